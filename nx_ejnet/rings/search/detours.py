"""Close the gaps of damaged rings one at a time, by rip-up and reroute.

The ring with the gap takes its cheapest augmenting path, and may *rob* a few other rings of edges. Those
follow one by one, and each may rob only the ones that come after it. So the last must make do with the free
edges. A *try* draws those rings, their order and the toll for robbing at random, and the cheapest is kept.

In `reroute`, each ring is one Hamiltonian cycle or a set of paths whenever a try ends. Where a path would
close a shorter cycle, the ring leaves that cycle by one more augmenting path. That is slow for many gaps.
`close_gaps` takes the first try that succeeds, and leaves the short cycles for another method to merge.

The paths go as far as they must. Where one-way rings are straight lines, as on an EJ network with coprime
sides, that is round the torus: any other step gains less ground, so no detour can rejoin the line nearby.

The cheapest augmenting path of one ring, by Dijkstra's algorithm.

From a node that lacks the ring, the path *takes* an edge, *gives up* one of the ring's edges at its far
end, takes another from there, and so on, until it reaches a second node that lacks the ring. That closes
one gap, and opens one in each other ring from which an edge was taken.

A colouring that counts its changes against the old marks, and can take them back.
"""

from collections.abc import Container, Iterable
from heapq import heappop, heappush
from math import isqrt
from random import Random
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.instance import FREE, Instance
from nx_ejnet.rings.search.undirected.two_factors import EdgeColouring, is_trail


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

    def ends(self, dart: int) -> tuple[int, int]:
        """Return the tail and the head of a dart."""
        return self.head[dart ^ 1], self.head[dart]

    def short_cycle(self, ring: int, darts: Iterable[int]) -> list[int]:
        """Return the darts of the shortest cycle of a ring through any of these, unless it is Hamiltonian."""
        seen: set[int] = set()
        cycles = []
        for first in darts:
            if self.colours[first // 2] == ring and first not in seen and first ^ 1 not in seen:
                walk, is_closed = self._walk(first, seen)
                seen.update(walk)
                if is_closed and len(walk) < self.instance.length:
                    cycles.append(walk)
        return min(cycles, key=len, default=[])

    def _walk(self, first: int, seen: set[int]) -> tuple[list[int], bool]:
        """Follow a ring to a gap, a dart that was seen, or its start. Return the darts, and if it closed."""
        head, other_half = self.head, self.other_half
        leaving = self.leaving[self.colours[first // 2]]
        walk = []
        dart = first
        while True:
            walk.append(dart)
            back = dart ^ 1
            onward = leaving[other_half[head[dart]]]
            if not onward or onward == (back,):
                is_closed = False
                break
            dart = onward[-1] if onward[0] == back else onward[0]
            if dart == first or dart in seen:
                is_closed = dart == first
                break
        self.budget.spend(len(walk) // 3)
        return walk, is_closed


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


# Half or twice each of these three does as well on damaged tori.
_FIRST_LIMIT = 6  # changes that the first try at a gap may make
_LAST_LIMIT = 200  # past which `close_gaps` leaves a gap open
_TOLL = 2  # at most, in changes, for each edge that is robbed

_GROWTH = 1.15  # of the limit after each failure. Slow growth finds the cheap ways first
_LEFT_OPEN = 3  # gaps, after which `close_gaps` leaves all the others too, since each failure takes long
_MORE_TRIES = 8  # at a gap, by which `reroute` seeks to better its first success

# The rings that a try may rob, drawn at random. Each must end as one cycle, so with more, most tries fail.
_ROBBED = 0, 1, 1, 1, 2


def close_gaps(draft: Draft) -> Work[Array]:
    """Close those gaps that take few changes, and return the colours. A ring may get several cycles."""
    failures = 0
    for ring, node in _gaps(draft):
        limit = float(_FIRST_LIMIT)
        while draft.lacks(ring, node) and limit < _LAST_LIMIT:
            if _Try(draft, ring, int(limit), merges=False).closes(node):
                draft.commit()
            else:
                draft.roll_back()
                limit *= _GROWTH
            yield
        failures += draft.lacks(ring, node)
        if failures == _LEFT_OPEN:
            break
    return np.array(draft.colours)


def _gaps(draft: Draft) -> list[tuple[int, int]]:
    """Return the ring and the node for each end of a gap, in random order."""
    gaps = [(ring, node) for ring in range(draft.k) for node in draft.lacking(ring)]
    draft.rng.shuffle(gaps)
    return gaps


def reroute(draft: Draft, most: int) -> Work[Array | None]:
    """Return Hamiltonian cycles with at most `most` changes, or None. It may go on for ever."""
    _open_short_cycles(draft)
    while gaps := _gaps(draft):
        if draft.changes >= most:
            return None
        ring, node = gaps[0]
        yield from _close_gap(draft, ring, node, most - draft.changes)
    return np.array(draft.colours)


def _open_short_cycles(draft: Draft) -> None:
    """Free one edge of each cycle that misses some nodes, as wrong marks or new nodes leave them."""
    instance, colours = draft.instance, np.array(draft.colours)
    for ring in range(draft.k):
        draft.budget.spend(300 + len(colours) // 10)
        edges = np.flatnonzero(colours == ring)
        piece_of = instance.components(edges)
        pieces, firsts = np.unique(piece_of[instance.u[edges]], return_index=True)
        is_closed = ~np.isin(pieces, piece_of[draft.lacking(ring)])
        if piece_of.any():
            draft.repaint(dict.fromkeys(edges[firsts[is_closed]].tolist(), FREE))


def _close_gap(draft: Draft, ring: int, node: int, most: int) -> Work[None]:
    """Leave one gap fewer, by the cheapest of some tries."""
    changes_before = draft.changes
    limit = float(min(_FIRST_LIMIT, most))
    while not _Try(draft, ring, int(limit)).closes(node):
        draft.roll_back()
        limit = min(limit * _GROWTH, most)
        yield

    least = draft.changes - changes_before
    best = draft.roll_back()
    for _ in range(_MORE_TRIES if least > 1 else 0):
        if _Try(draft, ring, least - 1).closes(node):
            least = draft.changes - changes_before
            best = draft.roll_back()
        draft.roll_back()
        yield
    draft.repaint(best)


class _Try:
    """One try at a gap. Whether it fails or not, it leaves its work in the draft."""

    def __init__(self, draft: Draft, ring: int, limit: int, *, merges: bool = True) -> None:
        rng = draft.rng
        others = [other for other in range(draft.k) if other != ring]
        robbed = min(rng.choice(_ROBBED), len(others))
        self.draft = draft
        self.waiting = [ring, *rng.sample(others, robbed)]
        self.tolls = {other: _TOLL * rng.random() for other in self.waiting}
        self.ceiling = draft.changes + limit
        self.limit, self.merges = limit, merges
        self.gaps: dict[int, list[tuple[int, ...]]] = {ring: [] for ring in self.waiting}  # by their ends
        self.taken: list[int] = []  # darts, by the ring whose turn it is
        draft.budget.spend(20 + draft.k)

    def closes(self, node: int) -> bool:
        """Close the first ring's gap at a node, and all those which that opens. Return whether it did."""
        self.gaps[self.waiting[0]].append((node,))
        while self.waiting:
            ring = self.waiting.pop(0)
            self.taken = []
            if not self._close_gaps(ring):
                return False
            if self.merges and not self._merge(ring):
                return False
        return True

    def _close_gaps(self, ring: int) -> bool:
        """Close as many gaps as were opened. A path may end at any gap, so it need not be the same ones."""
        ends = [end for gap in self.gaps[ring] for end in gap]
        self.draft.rng.shuffle(ends)
        for _ in self.gaps[ring]:
            while not self.draft.lacks(ring, ends[-1]):
                ends.pop()
            if not self._augment(ring, ends[-1], frozenset()):
                return False
        return True

    def _merge(self, ring: int) -> bool:
        """Get rid of the short cycles that a ring's new edges have closed."""
        draft = self.draft
        for _ in range(2 + isqrt(self.limit)):  # a long path may close many, as it turns stretches round
            cycle = draft.short_cycle(ring, self.taken)
            if not cycle:
                return True
            nodes = frozenset(end for dart in cycle for end in draft.ends(dart))
            dart = self._way_out(cycle, nodes)
            if dart is None:
                return False
            draft.paint(dart, FREE)
            tail, _ = draft.ends(dart)
            if not self._augment(ring, tail, nodes):
                return False
        return not draft.short_cycle(ring, self.taken)

    def _way_out(self, cycle: list[int], nodes: frozenset[int]) -> int | None:
        """Return a dart of a cycle from whose tail the ring could leave it.

        Half of those looked at are new, since the lines are least orderly there, and paths shortest.
        """
        draft = self.draft
        draft.budget.spend(len(cycle))
        new = [dart for dart in cycle if dart // 2 in draft.old_colours]
        darts = new + draft.rng.choices(cycle, k=len(new))
        darts += [dart ^ 1 for dart in darts]
        draft.rng.shuffle(darts)
        for dart in darts:
            tail, _ = draft.ends(dart)
            offered = [offer for colour in (FREE, *self.waiting) for offer in draft.leaving[colour][tail]]
            if any(draft.head[offer] not in nodes for offer in offered):
                return dart
        return None

    def _augment(self, ring: int, node: int, shunned: frozenset[int]) -> bool:
        """Follow the cheapest augmenting path from a node, if there is one within the limit."""
        draft = self.draft
        tolls = {FREE: 0.0} | {other: self.tolls[other] for other in self.waiting}
        path = cheapest_path(draft, ring, node, tolls, self.ceiling - draft.changes, shunned)
        for dart in path[1::2]:
            draft.paint(dart, FREE)
        for dart in path[::2]:
            victim = draft.colours[dart // 2]
            if victim != FREE:
                self.gaps[victim].append(draft.ends(dart))
            draft.paint(dart, ring)
        self.taken += path[::2]
        return bool(path)
