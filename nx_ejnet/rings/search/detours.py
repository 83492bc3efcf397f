"""Close the gaps of damaged rings by rip-up and reroute, along the cheapest augmenting paths.

From a node that lacks the ring, an augmenting path *takes* an edge, *gives up* one of the ring's edges at its
far end, takes another from there, and so on, until it reaches a second node that lacks the ring. That closes
one gap, and opens one in each other ring that it *robs* of an edge. Dijkstra's algorithm finds the cheapest.

The robbed rings follow one by one, and each may rob only those that come after it. So the last must make do
with the free edges, and in the end there is one gap fewer. A *try* draws those rings, their order and the
penalty for robbing each at random. Rings may fall into several cycles on the way, for a later merge.

The paths go as far as they must. Where one-way rings are straight lines, as on an EJ network with coprime
sides, that is round the torus: any other step gains less ground, so no detour can rejoin the line nearby.
"""

from collections.abc import Container
from heapq import heappop, heappush
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.instance import FREE, Instance
from nx_ejnet.rings.search.undirected.two_factors import EdgeColouring, is_trail

# Prices are in units of one change.
_NOISE = 0.5  # at most, on each edge, so that tries differ among equal paths. Its size matters little
# An arc back to the ring's previous node mostly leaves a cycle of two. Yet it is also how a stretch of
# a ring is turned round, and with a prohibitive price, straight rings are hardly ever mended.
_U_TURN = 1.5

# Half or twice each of these three does as well on damaged tori.
FIRST_LIMIT = 6  # changes that the first try at a gap may make
_LAST_LIMIT = 200  # past which `close_gaps` leaves a gap open
_PENALTY = 2  # at most, in changes, for each edge that is robbed

GROWTH = 1.15  # of the limit after each failure. Slow growth finds the cheap ways first
_LEFT_OPEN = 3  # gaps, after which `close_gaps` leaves all the others too, since each failure takes long

# How many rings a try may rob, drawn at random. Each must be mended in turn, so with more, most tries fail.
_ROBBED = 0, 1, 1, 1, 2

_NONE = -1  # in place of a node or a dart

_Gap: TypeAlias = tuple[int, ...]  # its ends, as far as they are known


class Draft(EdgeColouring):
    """Rings that may have gaps. A *change* is an edge in a ring whose mark it did not have."""

    def __init__(self, instance: Instance, marks: Array, rng: Random, budget: Budget) -> None:
        super().__init__(instance, marks, rng, budget)
        self.rng = rng
        self.marks: list[int] = marks.tolist()
        self.changes = 0
        self.old_colours: dict[int, int] = {}  # of each edge that was painted since the last `commit`

    def paint(self, dart: int, colour: int) -> None:
        """Give a dart's edge another colour."""
        edge = dart // 2
        old_colour = self.colours[edge]
        unchanged = FREE, self.marks[edge]
        self.changes += (colour not in unchanged) - (old_colour not in unchanged)
        self.old_colours.setdefault(edge, old_colour)
        self.budget.spend(2)
        super().paint(dart, colour)

    def commit(self) -> None:
        """Keep what was painted so far."""
        self.old_colours = {}

    def roll_back(self) -> dict[int, int]:
        """Undo what was painted since the last `commit`. Return the colours that those edges had got."""
        undone = {edge: self.colours[edge] for edge in self.old_colours}
        self.repaint(self.old_colours)
        return undone

    def repaint(self, colours: dict[int, int]) -> None:
        """Give some edges these colours, and commit."""
        for edge, colour in list(colours.items()):
            self.paint(2 * edge, colour)
        self.commit()

    def gap_ends(self) -> list[tuple[int, int]]:
        """Return the ring and the node for each end of a gap, in random order."""
        ends = [(ring, node) for ring in range(self.k) for node in self.lacking(ring)]
        self.rng.shuffle(ends)
        return ends

    def ends(self, dart: int) -> tuple[int, int]:
        """Return the tail and the head of a dart."""
        return self.head[dart ^ 1], self.head[dart]


def close_gaps(draft: Draft) -> Work[Array]:
    """Close those gaps that take few changes, and return the colours. A ring may get several cycles."""
    failures = 0
    for ring, node in draft.gap_ends():
        limit = float(FIRST_LIMIT)
        while draft.lacks(ring, node) and limit < _LAST_LIMIT:
            if Try(draft, ring, int(limit)).closes(node):
                draft.commit()
            else:
                draft.roll_back()
                limit *= GROWTH
            yield
        failures += draft.lacks(ring, node)
        if failures == _LEFT_OPEN:
            break
    return np.array(draft.colours)


class Try:
    """One try at a gap. Whether it fails or not, it leaves its work in the draft."""

    def __init__(self, draft: Draft, ring: int, limit: int) -> None:
        rng = draft.rng
        others = [other for other in range(draft.k) if other != ring]
        robbed = min(rng.choice(_ROBBED), len(others))
        self.draft = draft
        self.waiting = [ring, *rng.sample(others, robbed)]
        self.penalties = {other: _PENALTY * rng.random() for other in self.waiting}
        self.penalties[FREE] = 0
        self.ceiling = draft.changes + limit
        self.limit = limit
        self.gaps: dict[int, list[_Gap]] = {ring: [] for ring in self.waiting}
        self.taken: list[int] = []  # darts, by the ring whose turn it is
        draft.budget.spend(20 + draft.k)

    def closes(self, node: int) -> bool:
        """Close the first ring's gap at a node, and all those which that opens. Return whether it did."""
        self.gaps[self.waiting[0]].append((node,))
        while self.waiting:
            ring = self.waiting.pop(0)
            self.taken = []
            if not self._mend(ring):
                return False
        return True

    def _mend(self, ring: int) -> bool:
        """Close as many gaps as were opened. A path may end at any gap, so it need not be the same ones."""
        ends = [end for gap in self.gaps[ring] for end in gap]
        self.draft.rng.shuffle(ends)
        for _ in self.gaps[ring]:
            while not self.draft.lacks(ring, ends[-1]):
                ends.pop()
            if not self._augment(ring, ends[-1]):
                return False
        return True

    def _augment(self, ring: int, node: int, shunned: Container[int] = ()) -> bool:
        """Follow the cheapest augmenting path from a node, if there is one within the limit."""
        draft = self.draft
        penalties = {other: self.penalties[other] for other in (FREE, *self.waiting)}
        path = _cheapest_path(draft, ring, node, penalties, self.ceiling - draft.changes, shunned)
        for dart in path[1::2]:
            draft.paint(dart, FREE)
        for dart in path[::2]:
            victim = draft.colours[dart // 2]
            if victim != FREE:
                self.gaps[victim].append(draft.ends(dart))
            draft.paint(dart, ring)
        self.taken += path[::2]
        return bool(path)


class _Arrival(NamedTuple):
    """How a path arrives at a node."""

    price: float  # of the whole path
    node: int  # or _NONE, where the path ends
    taken: int
    given_up: int
    changes: int


def _cheapest_path(
    draft: Draft, ring: int, start: int, penalties: dict[int, float], most: int, shunned: Container[int]
) -> list[int]:
    """Return the darts of an augmenting path with at most `most` changes, or none if none is found.

    It takes edges of the colours in `penalties`, at that extra price. The first leads to no `shunned` node.
    """
    head, marks, random = draft.head, draft.marks, draft.rng.random
    own = draft.leaving[ring]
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
        draft.budget.spend(3 + 2 * len(penalties))

        behind = _behind(draft, ring, node)
        for colour, penalty in penalties.items():
            for taken in draft.leaving[colour][node]:
                far_end = head[taken]
                is_change = marks[taken // 2] != ring
                changes = step.changes + is_change
                if changes > most or (node == start and far_end in shunned):
                    continue
                price = step.price + is_change + penalty + _NOISE * random()
                if far_end == behind:
                    price += _U_TURN
                edges_there = len(own[far_end]) + (far_end == start)
                if edges_there < draft.needs[ring][far_end]:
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
