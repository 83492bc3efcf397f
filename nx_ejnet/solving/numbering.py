"""Number new cycles after the old ones that they share most links with. That is an assignment problem."""

import numpy as np

from nx_ejnet.arrays import Array, are_equal
from nx_ejnet.connectivity import NO_CYCLE, relabelled


def numbers_like(cycle_of: Array, start: Array, k: int) -> list[int]:
    """Return a number for each of `k` cycles, so that most links keep the one that they have in `start`."""
    from scipy.optimize import linear_sum_assignment

    in_both = (cycle_of != NO_CYCLE) & (start != NO_CYCLE)
    pairs = k * cycle_of[in_both] + start[in_both]
    shared = np.bincount(pairs, minlength=k * k).reshape(k, k)
    tie_break = np.eye(k) / (k + 1)  # worth less than one link in all, for cycles that keep their numbers
    _, numbers = linear_sum_assignment(shared + tie_break, maximize=True)
    return [int(number) for number in numbers]


def renumbered(cycle_of: Array, start: Array, k: int) -> Array:
    """Return the cycle of each link under those numbers."""
    return relabelled(cycle_of, np.array(numbers_like(cycle_of, start, k)))


def keeps_start(cycle_of: Array, start: Array, k: int) -> bool:
    """Return whether, under those numbers, no link leaves the cycle that `start` puts it in."""
    is_marked = start != NO_CYCLE
    return are_equal(renumbered(cycle_of, start, k)[is_marked], start[is_marked])
