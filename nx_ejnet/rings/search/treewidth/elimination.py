"""A tree decomposition of low width, from the greedy min-fill elimination ordering.

Eliminating a node joins its neighbours to one another. Those neighbours are its *boundary*: all
that separates it, and the nodes eliminated into it, from the rest. The node and its boundary are a
*bag* of the decomposition. The greedy rule takes the node that adds the fewest edges. Ties go by a
sweep across the graph, so that where the graph repeats itself the ordering does too.
"""

import heapq
from typing import TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, chunks, inverse
from nx_ejnet.arrays.traversals import degrees, distinct, pair_codes, sweep_order
from nx_ejnet.calls.budget import Budget, Work

_SAMPLE = 2_000  # nodes of a large graph that are tried first, since a wide patch would show only at the end

Boundaries: TypeAlias = dict[int, set[int]]  # by node, in order of elimination
_Score: TypeAlias = tuple[int, int, int, int]  # fill, degree, rank in the sweep, node: the least goes first


def eliminate(order: int, u: Array, v: Array, width: int, budget: Budget) -> Work[Boundaries | None]:
    """Return each node's boundary, or None if one would have more than `width` nodes."""
    if len(distinct(pair_codes(order, u, v))) > width * order:
        return None

    # The sweep leaves out hubs, which would put every node next to every other.
    is_small = degrees(order, u, v) <= width
    kept = is_small[u] & is_small[v]
    sweep_rank = inverse(sweep_order(order, u[kept], v[kept]))

    if order > 5 * _SAMPLE:
        rank_from_end = order - 1 - sweep_rank
        first, second = rank_from_end[u], rank_from_end[v]
        inside = np.maximum(first, second) < _SAMPLE
        sample = yield from eliminate(_SAMPLE, first[inside], second[inside], width, budget)
        if sample is None:
            return None
    return (yield from _by_min_fill(u, v, sweep_rank.tolist(), width, budget))


def _by_min_fill(
    u: Array, v: Array, sweep_rank: list[int], width: int, budget: Budget
) -> Work[Boundaries | None]:
    order = len(sweep_rank)
    neighbours: list[set[int]] = [set() for _ in range(order)]
    for chunk in chunks(len(u)):
        for first, second in zip(u[chunk].tolist(), v[chunk].tolist(), strict=True):
            neighbours[first].add(second)
            neighbours[second].add(first)
        budget.spend(chunk.stop - chunk.start)
        yield

    # The heap keeps old scores too. One counts only if it is still its node's.
    scores: list[_Score | None] = [None] * order
    heap: list[_Score] = []

    def rescore(node: int) -> None:
        boundary = neighbours[node]
        scores[node] = None
        if len(boundary) <= width:
            fill = sum([len(boundary - neighbours[other]) - 1 for other in boundary])
            scores[node] = score = fill, len(boundary), sweep_rank[node], node
            heapq.heappush(heap, score)
            budget.spend(2 + len(boundary))

    for node in range(order):
        rescore(node)
        yield

    boundaries = {}
    while heap:
        score = heapq.heappop(heap)
        node = score[-1]
        if scores[node] != score:
            continue
        scores[node] = None
        boundaries[node] = neighbours[node]
        for changed in _join_neighbours(neighbours, node):
            rescore(changed)
        yield
    return boundaries if len(boundaries) == order else None


def _join_neighbours(neighbours: list[set[int]], node: int) -> set[int]:
    """Take a node out of the graph, and return the nodes whose scores that changes."""
    boundary = neighbours[node]
    changed = set(boundary)
    for first in boundary:
        neighbours[first].remove(node)
    for first in boundary:
        for second in boundary - neighbours[first] - {first}:
            changed |= neighbours[first] & neighbours[second]
            neighbours[first].add(second)
            neighbours[second].add(first)
    return changed
