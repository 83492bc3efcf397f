"""Local search for undirected rings: make 2-factors, merge their cycles, and restart when stuck.

It is far faster than the exact methods at finding cycles. All that it can prove is a small edge
cut, which is often what it is stuck on. Where such cuts are just large enough, it solves their sides apart.
"""

from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.budget import Budget, Work, restart_effort
from nx_ejnet.rings.search.instance import FREE, Instance
from nx_ejnet.rings.search.obstructions import check_cuts
from nx_ejnet.rings.search.undirected import exchanges, factors, tight_cuts
from nx_ejnet.rings.search.undirected.colouring import EdgeColouring

_AFRESH = 3  # one attempt in so many does without the instance's start, in case that is what holds it back
_PATIENCE = 10_000  # steps without a record, after which a short attempt gives up a technique
_PATIENCE_PER_EDGE = 10  # and so many more for each edge
_LONG_TRAILS = 6  # in an attempt with no marks to keep


def solve(instance: Instance, budget: Budget, rng: Random) -> Work[Array]:
    """Return the colours, from as many attempts as it takes."""
    number = 1
    is_on_cut = np.zeros(len(instance.u), dtype=bool)  # the edges of the tight cuts that have been met
    while True:
        start = instance.start if number % _AFRESH else None
        colours, is_solved = yield from attempt(instance, start, restart_effort(number), rng, budget)
        if is_solved:
            return colours
        budget.forfeit()
        yield from check_subcycles(instance, colours, budget)

        is_on_cut |= tight_cuts.round_subcycles(instance, colours, budget)
        if is_on_cut.any():
            solution = yield from _attempt_apart(instance, is_on_cut, restart_effort(number), rng, budget)
            if solution is not None:
                return solution
            budget.forfeit()
        number += 1


def attempt(
    instance: Instance, start: Array | None, effort: int, rng: Random, budget: Budget
) -> Work[tuple[Array, bool]]:
    """Return the colours as far as one attempt gets them, and whether they are a solution."""
    patience = _patience(instance, effort)
    colours = np.full(len(instance.u), FREE) if start is None else start
    colours = yield from factors.from_matchings(instance, colours, rng, budget)
    colouring = EdgeColouring(instance, colours, rng, budget)
    has_factors = yield from factors.complete(colouring, rng, patience)
    if not has_factors:
        return np.array(colouring.colours), False

    long_trails = _LONG_TRAILS if start is None else 0
    is_solved = yield from exchanges.merge(colouring, rng, patience, long_trails)
    return np.array(colouring.colours), is_solved


def _attempt_apart(
    instance: Instance, is_on_cut: Array, effort: int, rng: Random, budget: Budget
) -> Work[Array | None]:
    """Colour the edges of some tight cuts first, and then the parts between them."""
    part_of = instance.components(~is_on_cut)
    outline, edges = tight_cuts.contracted(instance, part_of)
    crossings, is_solved = yield from attempt(outline, None, effort, rng, budget)
    if not is_solved:
        return None
    fixed = np.full(len(instance.u), FREE)
    fixed[edges] = crossings
    start = yield from tight_cuts.filled_in(instance, fixed, rng, budget, _patience(instance, effort))
    colours, is_solved = yield from attempt(instance, start, effort, rng, budget)
    return colours if is_solved else None


def _patience(instance: Instance, effort: int) -> int:
    return effort * (_PATIENCE + _PATIENCE_PER_EDGE * len(instance.u))


def check_subcycles(instance: Instance, colours: Array, budget: Budget) -> Work[None]:
    """Raise `ImpossibleError` if too few edges leave one of the cycles that an attempt was stuck on."""
    for colour in range(instance.k):
        check_cuts(instance, instance.components(colours == colour))
        budget.spend(300 + len(colours) // 5)
        yield
