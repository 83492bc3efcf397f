"""Start one-way rings from undirected ones, which are far easier to find, by taking each both ways.

Only *links* take part: pairs of opposite arcs. Where a node has too few of them, a *dummy edge* joins it
to a near node in the same plight. A ring that uses one is left with a short gap.

Local search for one-way rings: take a start, fill its gaps, merge its cycles, and restart when stuck.

Kempe changes work best where chains are short, and that depends on the start. There are four kinds:

- the *marks*, which `repair` should mostly keep, and whose gaps are closed by rerouting;
- a *fresh* start that suits the graph, such as the streets of a lattice;
- undirected rings, taken *both ways*;
- plain *matchings*, which suit any digraph.
"""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import cycle
from math import inf
from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array, integers
from nx_ejnet.arrays.traversals import balanced, both_ways, degrees, grouped, pair_codes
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
    number = 0
    while True:
        number += 1
        start, effort = next(starts), restart_effort(number)
        if start == _Start.FRESH and fresh_starts:
            colours = next(fresh_starts)
            budget.spend(2_000 + arc_count)
        elif start == _Start.BOTH_WAYS:
            colours = yield from rings_both_ways(digraph, k, effort, rng, budget)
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

    has_right_parity = yield from cycle_covers.put_right(colouring)
    if has_right_parity:
        is_merged = yield from merging.merge(colouring, effort)
        if is_merged:
            return colouring.colours()
    yield from check_subcycles(instance, colouring.colours(), budget)
    return None


_REACH = 300  # nodes among which the other end of a dummy edge is sought


def rings_both_ways(digraph: Digraph, k: int, effort: int, rng: Random, budget: Budget) -> Work[Array]:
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


def split_marks(digraph: Digraph, budget: Budget) -> Array:
    """Return the marks, with a new one for one direction of each ring that is marked both ways."""
    marks = digraph.marks.copy()
    count = int(marks.max(initial=FREE)) + 1
    there, back = marks[digraph.link_arcs]
    marked_both_ways = 2 * np.bincount(there[(there == back) & (there != FREE)], minlength=count)
    sizes = np.bincount(marks[marks != FREE], minlength=count)
    # A one-way ring has no more arcs than nodes, unless some are wrong.
    is_undirected = (2 * marked_both_ways > sizes) & (sizes > digraph.order)
    for new_mark, mark in enumerate(np.flatnonzero(is_undirected), start=count):
        arcs = np.flatnonzero(digraph.marks == mark)
        is_forward = _is_forward(digraph, digraph.tails[arcs], digraph.heads[arcs], budget)
        marks[arcs[~is_forward]] = new_mark
    return marks


def _is_forward(digraph: Digraph, tails: Array, heads: Array, budget: Budget) -> Array:
    """Choose a way round an undirected ring, and return which of its arcs point that way.

    Dummy edges lead across its gaps, so that all its paths run the same way.
    """
    order = digraph.order
    codes, link_of = np.unique(pair_codes(order, tails, heads), return_inverse=True)
    ends = np.stack(np.divmod(codes, order))
    is_loose = degrees(order, *ends) % 2
    if digraph.is_linked:
        ends = np.hstack([ends, _dummy_edges(digraph, is_loose, budget)])
    still_loose = np.flatnonzero(degrees(order, *ends) % 2)
    is_rising = balanced(np.vstack([ends.T, still_loose.reshape(-1, 2)]))
    return np.asarray(is_rising[link_of] == (tails < heads))


def _undirected(digraph: Digraph, rings: int, budget: Budget) -> Instance:
    """Return the instance for so many rings or, while that would take many dummy edges, for one fewer."""
    while _are_many(lacking := np.maximum(2 * rings - digraph.link_degrees, 0)):
        budget.spend(10 + digraph.order // 50)
        rings -= 1
    ends = digraph.link_ends
    if lacking.any():
        ends = np.hstack([ends, _dummy_edges(digraph, lacking, budget)])
    u, v = ends
    return Instance.of(digraph.order, u, v, rings)


def _are_many(lacking: Array) -> bool:
    """Return whether the nodes lack more than half an edge each."""
    return bool(lacking.mean() > 1 / 2)


def _dummy_edges(digraph: Digraph, lacking: Array, budget: Budget) -> Array:
    """Return (2, edges) that give each node at least as many more as it is `lacking`."""
    darts, bounds = grouped(digraph.link_ends.ravel(), digraph.order)
    neighbours = integers(digraph.link_ends[::-1].ravel()[darts])
    starts = integers(bounds)
    budget.spend(100 + len(darts) // 10)
    left = lacking.tolist()

    def partner_of(node: int) -> int:
        """Return the nearest node that lacks an edge too, or else a neighbour."""
        seen, reached = {node}, [node]
        for here in reached:
            budget.spend(1 + starts[here + 1] - starts[here])
            for other in neighbours[starts[here] : starts[here + 1]]:
                if other not in seen:
                    if left[other] > 0:
                        return other
                    seen.add(other)
                    reached.append(other)
            if len(reached) > _REACH:
                break
        return reached[1]

    edges = []
    for node in np.flatnonzero(lacking).tolist():
        while left[node] > 0:
            partner = partner_of(node)
            edges.append((node, partner))
            left[node] -= 1
            left[partner] -= 1
    return np.array(edges, dtype=np.int64).reshape(-1, 2).T
