"""Rip-up and reroute with few changes: close one gap at a time, each by the cheapest of some tries.

The tries are those of `search/detours.py`, with a stronger invariant: whenever one ends, each ring is one
Hamiltonian cycle or a set of paths. Where a path would close a shorter cycle, the ring leaves that cycle by
one more augmenting path. So no merge has to follow and scatter the marks, but many gaps take long.
"""

from collections.abc import Iterable
from math import isqrt

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.budget import Work
from nx_ejnet.rings.search.detours import FIRST_LIMIT, GROWTH, Draft, Try
from nx_ejnet.rings.search.instance import FREE

_MORE_TRIES = 8  # at a gap, to better the first success


def reroute(draft: Draft, most: int) -> Work[Array | None]:
    """Return Hamiltonian cycles with at most `most` changes, or None. It may go on for ever."""
    _open_short_cycles(draft)
    while gaps := draft.gap_ends():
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
        one_edge_of_each = edges[firsts[is_closed]].tolist()
        if piece_of.any():
            draft.repaint(dict.fromkeys(one_edge_of_each, FREE))


def _close_gap(draft: Draft, ring: int, node: int, most: int) -> Work[None]:
    """Leave one gap fewer, by the cheapest of some tries."""
    changes_before = draft.changes
    limit = float(min(FIRST_LIMIT, most))
    while not _MergingTry(draft, ring, int(limit)).closes(node):
        draft.roll_back()
        limit = min(limit * GROWTH, most)
        yield

    least = draft.changes - changes_before
    best = draft.roll_back()
    for _ in range(_MORE_TRIES if least > 1 else 0):
        if _MergingTry(draft, ring, least - 1).closes(node):
            least = draft.changes - changes_before
            best = draft.roll_back()
        draft.roll_back()
        yield
    draft.repaint(best)


class _MergingTry(Try):
    """A try that fails rather than leave a short cycle."""

    def _mend(self, ring: int) -> bool:
        return super()._mend(ring) and self._merge(ring)

    def _merge(self, ring: int) -> bool:
        """Get rid of the short cycles that a ring's new edges have closed."""
        draft = self.draft
        for _ in range(2 + isqrt(self.limit)):  # a long path may close many, as it turns stretches round
            cycle = _short_cycle(draft, ring, self.taken)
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
        return not _short_cycle(draft, ring, self.taken)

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
            for colour in FREE, *self.waiting:
                if any(draft.head[offer] not in nodes for offer in draft.leaving[colour][tail]):
                    return dart
        return None


def _short_cycle(draft: Draft, ring: int, darts: Iterable[int]) -> list[int]:
    """Return the darts of the shortest cycle of a ring through any of these, unless it is Hamiltonian."""
    seen: set[int] = set()
    cycles = []
    for first in darts:
        is_seen = first in seen or first ^ 1 in seen
        if draft.colours[first // 2] == ring and not is_seen:
            walk, is_closed = _walk(draft, first, seen)
            seen.update(walk)
            if is_closed and len(walk) < draft.instance.length:
                cycles.append(walk)
    return min(cycles, key=len, default=[])


def _walk(draft: Draft, first: int, seen: set[int]) -> tuple[list[int], bool]:
    """Follow a ring to a gap, a dart that was seen, or its start. Return the darts, and if it closed."""
    head, other_half = draft.head, draft.other_half
    leaving = draft.leaving[draft.colours[first // 2]]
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
    draft.budget.spend(len(walk) // 3)
    return walk, is_closed
