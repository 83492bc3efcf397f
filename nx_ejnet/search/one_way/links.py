"""Start one-way rings from undirected ones, which are far easier to find, by taking each both ways.

Only *links* take part: pairs of opposite arcs. Where a node has too few of them, a *dummy edge* joins it
to a near node in the same plight. A ring that uses one is left with a short gap.
"""

from random import Random

import numpy as np

from nx_ejnet.arrays import Array, integers
from nx_ejnet.budget import Budget
from nx_ejnet.connectivity import both_ways, degrees, grouped
from nx_ejnet.search.instance import FREE, Instance, Work
from nx_ejnet.search.one_way.digraph import Digraph
from nx_ejnet.search.undirected.attempts import attempt

_REACH = 300  # nodes among which the other end of a dummy edge is sought


def rings_both_ways(
    digraph: Digraph, k: int, effort: int, rng: Random, budget: Budget, *, keep_marks: bool
) -> Work[Array]:
    """Return colours for the arcs: about k / 2 undirected rings one way, and then the same the other way.

    All are `FREE` if no such rings are found.
    """
    colours = np.full(len(digraph.tails), FREE)
    if not digraph.is_linked:
        return colours
    marks = digraph.marks if keep_marks else colours
    link_marks = marks[digraph.link_arcs].max(axis=0)
    instance = _undirected(digraph, link_marks, (k + 1) // 2, budget)
    if not instance.k:
        return colours

    link_colours, is_solved = yield from attempt(instance, instance.start, effort, rng, budget)
    if is_solved:
        by_dart = both_ways(np.column_stack([instance.u, instance.v]), link_colours, instance.k)
        colours[digraph.link_arcs] = by_dart[: len(link_marks)].T  # the dummy edges come last
    return colours


def _undirected(digraph: Digraph, marks: Array, rings: int, budget: Budget) -> Instance:
    """Return the instance for so many rings, or for all the marked ones if they are more.

    While that would take many dummy edges, it is for one ring fewer.
    """
    order, ends = digraph.order, digraph.link_ends
    rings = max(rings, int(marks.max()) + 1)
    while _are_many(np.maximum(2 * rings - digraph.link_degrees, 0)):
        budget.spend(10 + order // 50)
        rings -= 1
    marks = np.where(marks < rings, marks, FREE)

    if digraph.link_degrees.min() < 2 * rings:
        # A marked ring gets dummy edges of its own, across its gaps.
        for ring in range(marks.max() + 1):
            lacking = np.maximum(2 - degrees(order, *ends[:, marks == ring]), 0)
            if not _are_many(lacking):
                dummies = _dummy_edges(digraph, lacking, budget)
                ends = np.hstack([ends, dummies])
                marks = np.append(marks, np.full(dummies.shape[1], ring))
        lacking = np.maximum(2 * rings - degrees(order, *ends), 0)
        dummies = _dummy_edges(digraph, lacking, budget)
        ends = np.hstack([ends, dummies])
        marks = np.append(marks, np.full(dummies.shape[1], FREE))
    u, v = ends
    has_marks = (marks != FREE).any()
    return Instance.of(order, u, v, rings, marks if has_marks else None)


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
