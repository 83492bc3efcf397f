"""Local search: make 2-factors, merge their cycles, and start again when stuck.

It is far faster than the exact methods at finding cycles. All that it can prove is a small edge
cut, which is often what it is stuck on.
"""

from functools import partial
from itertools import count
from random import Random

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.instance import FREE, Instance, Work
from nx_ejnet.search.local import exchanges, factors, two_way, windows
from nx_ejnet.search.local.colouring import Colouring
from nx_ejnet.search.obstructions import check_cuts

_LONG_TRAILS = 6  # in an attempt with no marks to keep


def solve(instance: Instance, budget: Budget, rng: Random) -> Work[Array]:
    """Return the colours. Most attempts go back to the instance's start, and some do without it."""
    attempts = count(1)
    while True:
        number = next(attempts)
        effort = number & -number  # 1, 2, 1, 4, 1, 2, 1, 8, ...: mostly short, and now and then long
        try_from = partial(_attempt, effort=effort, rng=rng, budget=budget)
        start = instance.start if number % 3 else None
        if instance.directed:
            start = yield from two_way.doubled(instance, start, try_from, budget)
        colours, is_solved = yield from try_from(instance, start)
        if is_solved:
            return colours
        budget.forfeit()
        for colour in range(instance.k):
            check_cuts(instance, instance.components(colours == colour))
            budget.spend(300 + len(colours) // 5)
            yield


def _attempt(
    instance: Instance, start: Array | None, effort: int, rng: Random, budget: Budget
) -> Work[tuple[Array, bool]]:
    """Return the colours as far as one attempt gets them, and whether they are a solution."""
    patience, tries = effort * (10_000 + 10 * len(instance.u)), 8 + effort.bit_length()
    colours = np.full(len(instance.u), FREE) if start is None else start
    has_one_way_rings = instance.directed and start is not None  # which long trails would break up
    if not has_one_way_rings:
        colours = yield from factors.from_matchings(instance, colours, rng, budget)
    colouring = Colouring(instance, colours, rng, budget)
    is_solved = (
        (not has_one_way_rings or (yield from windows.close_gaps(colouring, rng, tries)))
        and (yield from factors.complete(colouring, rng, patience))
        and (
            (yield from exchanges.merge(colouring, rng, patience, _LONG_TRAILS if start is None else 0))
            or (yield from windows.merge_cycles(colouring, rng, tries))
        )
    )
    return np.array(colouring.colours), is_solved
