"""The cheapest augmenting path of one ring, by Dijkstra's algorithm.

From a node that lacks the ring, the path *takes* an edge, *gives up* one of the ring's edges at its far
end, takes another from there, and so on, until it reaches a second node that lacks the ring. That closes
one gap, and opens one in each other ring from which an edge was taken.
"""

from collections.abc import Container
from heapq import heappop, heappush
from typing import NamedTuple

from nx_ejnet.rings.repair.draft import Draft
from nx_ejnet.rings.search.undirected.colouring import is_trail

# Prices are in units of one change.
_NOISE = 0.5  # at most, on each edge, so that tries differ among equal paths. Its size matters little
# An arc back to the ring's previous node mostly leaves a cycle of two. Yet it is also how a stretch of
# a ring is turned round, and with a prohibitive price, straight rings are hardly ever mended.
_U_TURN = 1.5

_NONE = -1  # in place of a node or a dart


class _Arrival(NamedTuple):
    """How a path arrives at a node."""

    price: float  # of the whole path
    node: int  # or _NONE, where the path ends
    taken: int
    given_up: int
    changes: int


def cheapest_path(
    draft: Draft, ring: int, start: int, tolls: dict[int, float], most: int, shunned: Container[int] = ()
) -> list[int]:
    """Return the darts of an augmenting path with at most `most` changes, or none if none is found.

    It may take edges of the colours in `tolls`, at that extra price. Its first leads to no `shunned` node.
    """
    head, marks, random = draft.head, draft.marks, draft.rng.random
    own = draft.leaving[ring]
    offers = [(draft.leaving[colour], toll) for colour, toll in tolls.items()]
    arrivals: dict[int, _Arrival] = {}
    heap = [_Arrival(0, start, _NONE, _NONE, 0)]
    while heap:
        step = heappop(heap)
        node = step.node
        if node == _NONE:
            path = _path_to(draft, step, arrivals)
            return path if is_trail(path) else []
        if node in arrivals:
            continue
        arrivals[node] = step
        draft.budget.spend(3 + 2 * len(offers))

        behind = _behind(draft, ring, node)
        for leaving, toll in offers:
            for taken in leaving[node]:
                far_end = head[taken]
                is_change = marks[taken // 2] != ring
                changes = step.changes + is_change
                if changes > most or (node == start and far_end in shunned):
                    continue
                price = step.price + is_change + toll + _NOISE * random()
                if far_end == behind:
                    price += _U_TURN
                held = len(own[far_end]) + (far_end == start)
                if held < draft.needs[ring][far_end]:
                    heappush(heap, _Arrival(price, _NONE, taken, _NONE, changes))
                for given_up in own[far_end]:
                    if head[given_up] not in arrivals:
                        heappush(heap, _Arrival(price, head[given_up], taken, given_up, changes))
    return []


def _behind(draft: Draft, ring: int, node: int) -> int:
    """Return the node to which an edge from this half of a split node would close a cycle of two."""
    half = draft.other_half[node]
    darts = draft.leaving[ring][half]
    if half == node or not darts:
        return _NONE
    return draft.other_half[draft.head[darts[0]]]


def _path_to(draft: Draft, last: _Arrival, arrivals: dict[int, _Arrival]) -> list[int]:
    path = [last.taken]
    while True:
        step = arrivals[draft.head[path[-1] ^ 1]]
        if step.taken == _NONE:
            return path[::-1]
        path += step.given_up, step.taken
