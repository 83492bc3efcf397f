"""Local search for undirected rings: make 2-factors, merge their cycles, and restart when stuck.

It is far faster than the exact methods at finding cycles. All that it can prove is a small edge
cut, which is often what it is stuck on.
"""

from random import Random

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget, restart_effort
from nx_ejnet.search.instance import FREE, Instance, Work
from nx_ejnet.search.obstructions import check_cuts
from nx_ejnet.search.undirected import exchanges, factors, windows
from nx_ejnet.search.undirected.colouring import EdgeColouring

_AFRESH = 3  # one attempt in so many does without the instance's start, in case that is what holds it back
_PATIENCE = 10_000  # steps without a record, after which a short attempt gives up a technique
_PATIENCE_PER_EDGE = 10  # and so many more for each edge
_TRIES = 8  # at a fault by windows, and one more each time that the effort doubles
_LONG_TRAILS = 6  # in an attempt with no marks to keep


def solve(instance: Instance, budget: Budget, rng: Random) -> Work[Array]:
    """Return the colours, from as many attempts as it takes."""
    number = 1
    while True:
        start = instance.start if number % _AFRESH else None
        colours, is_solved = yield from attempt(instance, start, restart_effort(number), rng, budget)
        if is_solved:
            return colours
        budget.forfeit()
        yield from check_subcycles(instance, colours, budget)
        number += 1


def attempt(
    instance: Instance, start: Array | None, effort: int, rng: Random, budget: Budget
) -> Work[tuple[Array, bool]]:
    """Return the colours as far as one attempt gets them, and whether they are a solution."""
    patience = effort * (_PATIENCE + _PATIENCE_PER_EDGE * len(instance.u))
    colours = np.full(len(instance.u), FREE) if start is None else start
    colours = yield from factors.from_matchings(instance, colours, rng, budget)
    colouring = EdgeColouring(instance, colours, rng, budget)
    has_factors = yield from factors.complete(colouring, rng, patience)
    if not has_factors:
        return np.array(colouring.colours), False

    long_trails = _LONG_TRAILS if start is None else 0
    is_solved = yield from exchanges.merge(colouring, rng, patience, long_trails)
    if not is_solved:
        is_solved = yield from windows.merge_cycles(colouring, rng, _TRIES + effort.bit_length())
    return np.array(colouring.colours), is_solved


def check_subcycles(instance: Instance, colours: Array, budget: Budget) -> Work[None]:
    """Raise `ImpossibleError` if too few edges leave one of the cycles that an attempt was stuck on."""
    for colour in range(instance.k):
        check_cuts(instance, instance.components(colours == colour))
        budget.spend(300 + len(colours) // 5)
        yield
