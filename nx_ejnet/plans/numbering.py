"""Give new rings or trees the marks of the old ones that they are most like: an assignment problem."""

from collections.abc import Sequence
from itertools import count
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal
from nx_ejnet.arrays.traversals import NO_CYCLE, relabelled
from nx_ejnet.graphs.marks import label_of

NEW = -1  # the origin of a ring or tree that takes the place of no old one


def origins_by(shared: Array) -> Array:
    """Return the old part that each new one comes from, or `NEW`, so that they have the most in common.

    `shared` is (new, old), and counts what each two have in common.
    """
    from scipy.optimize import linear_sum_assignment

    new, old = shared.shape
    tie_break = np.eye(new, old) / (new + 1)  # worth less than one link in all, for parts that stay in place
    rows, columns = linear_sum_assignment(shared + tie_break, maximize=True)
    origins = np.full(new, NEW)
    origins[rows] = columns
    return origins


def inherited(marks: Sequence[Any], origins: Array) -> list[Any]:
    """Return the mark of each part's origin. `NEW` parts get the lowest numbers that no old one had."""
    taken = {label_of(mark) for mark in marks}
    unused = (number for number in count() if number not in taken)
    return [next(unused) if origin == NEW else marks[origin] for origin in origins.tolist()]


def numbers_like(cycle_of: Array, start: Array, k: int) -> list[int]:
    """Return a number for each of `k` cycles, so that most links keep the one that they have in `start`."""
    in_both = (cycle_of != NO_CYCLE) & (start != NO_CYCLE)
    pairs = k * cycle_of[in_both] + start[in_both]
    shared = np.bincount(pairs, minlength=k * k).reshape(k, k)
    numbers: list[int] = origins_by(shared).tolist()
    return numbers


def renumbered(cycle_of: Array, start: Array, k: int) -> Array:
    """Return the cycle of each link under those numbers."""
    return relabelled(cycle_of, np.array(numbers_like(cycle_of, start, k)))


def keeps_start(cycle_of: Array, start: Array, k: int) -> bool:
    """Return whether, under those numbers, no link leaves the cycle that `start` puts it in."""
    is_marked = start != NO_CYCLE
    return are_equal(renumbered(cycle_of, start, k)[is_marked], start[is_marked])
