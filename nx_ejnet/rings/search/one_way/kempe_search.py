"""Local search for one-way rings, with restarts: take a start, fill its gaps, and merge its cycles.

Kempe changes work best where chains are short, and that depends on the start. There are four kinds:

- the *marks*, which should mostly be kept, and whose gaps are closed by detours;
- a *fresh* start that suits the graph, such as the streets of a lattice;
- undirected rings, which are far easier to find, each taken *both ways*. They use only links: pairs of
  opposite arcs. Where a node has too few, a dummy edge stands in, and leaves a short gap in its ring;
- plain *matchings*, which suit any digraph.

Sparse random graphs of odd degree have few short chains, and there the last ring is seldom found.
"""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import count, cycle
from math import inf
from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import both_ways
from nx_ejnet.calls.budget import Budget, Work, restart_effort
from nx_ejnet.rings.search.detours import Draft, close_gaps
from nx_ejnet.rings.search.instance import FREE, Instance
from nx_ejnet.rings.search.one_way import cycle_covers, merging
from nx_ejnet.rings.search.one_way.kempe_chains import SHORT, ArcColouring, Digraph
from nx_ejnet.rings.search.undirected.local_search import attempt, check_subcycles
from nx_ejnet.rings.search.undirected.two_factors import from_matchings

# Marks get so many attempts, of so many steps in all, before fresh starts replace them.
# If those fail, the rings are mostly spirals that offer no short chains.
_MENDING_ATTEMPTS = 5
_MENDING_STEPS, _MENDING_STEPS_PER_ARC = 80_000, 40

# One such attempt gets no more than this. By then a long chain has mostly scattered the marks, and
# starting again is both quicker and keeps more.
_ATTEMPT_STEPS, _ATTEMPT_STEPS_PER_ARC = 400_000, 3

_MOST_LACKING = 0.5  # ends of dummy edges for each node. With more, the gaps would spoil the start


class _Start(Enum):
    MARKS = auto()
    FRESH = auto()
    BOTH_WAYS = auto()
    MATCHINGS = auto()


def solve(
    instance: Instance, budget: Budget, rng: Random, fresh_starts: Iterator[Array] | None = None
) -> Work[Array]:
    """Return the colours of a directed instance, from as many attempts as it takes."""
    digraph, k = Digraph.of(instance), instance.k
    arc_count = len(digraph.tails)
    budget.spend(500 + arc_count // 2)

    starts = _starts(digraph, k, has_fresh_starts=fresh_starts is not None)
    mending_stop = budget.steps + _MENDING_STEPS + _MENDING_STEPS_PER_ARC * arc_count
    efforts = map(restart_effort, count(1))
    while True:
        start, effort = next(starts), next(efforts)
        if start == _Start.FRESH and fresh_starts:
            colours = next(fresh_starts)
            budget.spend(2_000 + arc_count)
        elif start == _Start.BOTH_WAYS:
            colours = yield from _rings_both_ways(digraph, k, effort, rng, budget)
        elif start == _Start.MARKS:
            colours = digraph.marks
        else:
            colours = np.full(arc_count, FREE)

        allowed = inf
        if start == _Start.MARKS and fresh_starts:
            allowed = min(mending_stop - budget.steps, _steps_for_marks(digraph))
        attempt = _attempt(instance, digraph, colours, effort, rng, budget)
        solution = yield from budget.run_within(allowed, attempt)
        if solution is not None:
            return solution
        budget.forfeit()


def from_marks(instance: Instance, rng: Random, budget: Budget) -> Work[Array | None]:
    """Return the colours from one attempt that starts with the marks, or None."""
    digraph = Digraph.of(instance)
    attempt = _attempt(instance, digraph, digraph.marks, 1, rng, budget)
    return budget.run_within(_steps_for_marks(digraph), attempt)


def _steps_for_marks(digraph: Digraph) -> int:
    return _ATTEMPT_STEPS + _ATTEMPT_STEPS_PER_ARC * len(digraph.tails)


def _starts(digraph: Digraph, k: int, *, has_fresh_starts: bool) -> Iterator[_Start]:
    """Yield the kind of start for each attempt. The likeliest comes most often, and none is relied on."""
    has_marks = (digraph.marks != FREE).any()
    if has_marks:
        yield from [_Start.MARKS] * _MENDING_ATTEMPTS

    directed = _Start.FRESH if has_fresh_starts else _Start.MATCHINGS
    if digraph.has_links_for(k):
        turns = [_Start.BOTH_WAYS, directed, _Start.BOTH_WAYS]
    else:
        turns = [directed, directed, directed, directed, _Start.BOTH_WAYS]
    if has_marks and not has_fresh_starts:
        turns += [_Start.MARKS] * 2
    yield from cycle(turns)


def _attempt(
    instance: Instance, digraph: Digraph, start: Array, effort: int, rng: Random, budget: Budget
) -> Work[Array | None]:
    """Return a solution that is made from these colours, or None."""
    is_from_marks = start is digraph.marks
    start = np.where(start < instance.k, start, FREE)
    longest = inf if (start == FREE).all() else SHORT  # an empty start has no order to lose
    start = yield from from_matchings(instance, start, rng, budget)
    if is_from_marks:  # Kempe chains would close the gaps too, but scatter many times as many marks
        start = yield from close_gaps(Draft(instance, start, rng, budget))
    colouring = ArcColouring(digraph, instance.k, start, rng, budget)
    yield from cycle_covers.fill(colouring, longest)

    has_right_parity = yield from cycle_covers.correct_parity(colouring)
    if has_right_parity:
        is_merged = yield from merging.merge(colouring, effort)
        if is_merged:
            return colouring.colours()
    yield from check_subcycles(instance, colouring.colours(), budget)
    return None


def _rings_both_ways(digraph: Digraph, k: int, effort: int, rng: Random, budget: Budget) -> Work[Array]:
    """Return colours for the arcs: about k / 2 undirected rings one way, and then the same the other way.

    All are `FREE` if no such rings are found.
    """
    colours = np.full(len(digraph.tails), FREE)
    if not digraph.is_linked:
        return colours
    instance = _undirected(digraph, (k + 1) // 2, budget)
    if not instance.k:
        return colours

    link_colours, is_solved = yield from attempt(instance, None, effort, rng, budget)
    if is_solved:
        by_dart = both_ways(np.column_stack([instance.u, instance.v]), link_colours, instance.k)
        colours[digraph.link_arcs] = by_dart[: digraph.link_arcs.shape[1]].T  # dummy edges come last
    return colours


def _undirected(digraph: Digraph, rings: int, budget: Budget) -> Instance:
    """Return the instance for so many rings or, while that would take many dummy edges, for one fewer."""
    while True:
        lacking = np.maximum(2 * rings - digraph.link_degrees, 0)
        if lacking.mean() <= _MOST_LACKING:
            break
        budget.spend(10 + digraph.order // 50)
        rings -= 1
    ends = digraph.link_ends
    if lacking.any():
        ends = np.hstack([ends, digraph.dummy_edges(lacking, budget)])
    u, v = ends
    return Instance.of(digraph.order, u, v, rings)
