"""Kempe chains in a changing colouring of the arcs of a digraph.

No node ever has two arcs out, or two in, of one colour. So a colour that every node has is a permutation
of the nodes. The colours are called *rings*, since each is to become one. Arcs with no colour are *free*.

Going forward along one colour and backward along another traces a *Kempe chain*, which is named by the
tails of its arcs. A *Kempe change* swaps the two colours all along it. The shortest is on a square::

    a --> b          a     b
                 ->  |     ^       The tails are a and d.
    c <-- d          v     |       The other colour changes the opposite way.
                     c     d

The free arcs can stand in for the second colour. A node may have many of them, so their chains branch.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from random import Random
from typing import NamedTuple, Self

import numpy as np

from nx_ejnet.arrays.integers import Array, chunks, integers, numpy_rng
from nx_ejnet.arrays.traversals import components, degrees, grouped, matched, opposites
from nx_ejnet.calls.budget import Budget
from nx_ejnet.rings.search.instance import FREE, Instance

NONE = -1  # in place of a node, where an arc is lacking
SHORT = 4  # tails on a chain that disturbs little

_ROAM = 3  # arcs from a node to one that counts as near it, at most
_TRIES = 20  # to find a change near a node
_REACH = 300  # nodes among which the other end of a dummy edge is sought


@dataclass(frozen=True, eq=False)
class Digraph:
    """A directed instance, with the halves of each split node put together again.

    Its arcs are the instance's edges, in the same order. A *link* is a pair of opposite arcs.
    """

    order: int
    tails: Array  # (arcs,)
    heads: Array  # (arcs,)
    marks: Array  # (arcs,) colours to keep where possible
    origins: Array  # (nodes,) the node of the caller's graph that each stands for

    @classmethod
    def of(cls, instance: Instance) -> Self:
        """Return the digraph of a directed instance."""
        halves, node_of = np.unique(instance.whole_nodes, return_inverse=True)
        marks = np.full(len(instance.u), FREE) if instance.start is None else instance.start
        tails, heads = node_of[instance.u], node_of[instance.v]
        return cls(len(halves), tails, heads, marks, instance.origins[halves])

    @cached_property
    def link_arcs(self) -> Array:
        """The two arcs of each link: (2, links)."""
        return opposites(self.order, self.tails, self.heads, self.marks)

    @cached_property
    def link_ends(self) -> Array:
        """The two ends of each link, the lower first: (2, links)."""
        return np.asarray(self.tails[self.link_arcs])

    @cached_property
    def link_degrees(self) -> Array:
        """The number of links at each node."""
        return degrees(self.order, *self.link_ends)

    @cached_property
    def is_linked(self) -> bool:
        """Whether the links connect all nodes, and there are enough of those for an undirected ring."""
        return self.order > 2 and not components(self.order, *self.link_ends).any()

    def has_links_for(self, k: int) -> bool:
        """Return whether the degrees allow undirected rings that give all of `k` one-way rings."""
        most_rings = int(self.link_degrees.min()) // 2
        return self.is_linked and k <= 2 * most_rings

    def dummy_edges(self, lacking: Array, budget: Budget) -> Array:
        """Return (2, edges) between near nodes, which give each at least as many as it is `lacking`."""
        darts, bounds = grouped(self.link_ends.ravel(), self.order)
        neighbours = integers(self.link_ends[::-1].ravel()[darts])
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


class Change(NamedTuple):
    """A Kempe change on a closed chain.

    In `ring`, each tail gets the head that the next one had. In `other`, it gets that of the one before.
    """

    ring: int
    other: int  # a ring, or FREE
    tails: list[int]


class ArcColouring:
    """The successor and predecessor of each node in each ring, and the free arcs. Changes can be undone."""

    def __init__(self, digraph: Digraph, k: int, colours: Array, rng: Random, budget: Budget) -> None:
        """Start from these colours. Of arcs that clash at a node, one keeps its colour."""
        order, tails, heads = digraph.order, digraph.tails, digraph.heads
        self.digraph = digraph
        self.order = order
        self.rings = range(k)
        self.rng = rng
        self.budget = budget
        self._undo_log: list[Callable[[], None]] = []

        shuffled = numpy_rng(rng).permutation(len(tails))
        kept = shuffled[colours[shuffled] != FREE]
        for ends in tails, heads:
            _, firsts = np.unique(colours[kept] * order + ends[kept], return_index=True)
            kept = kept[firsts]
            budget.spend(100 + len(kept) // 5)

        after, before = np.full((2, k, order), NONE)
        after[colours[kept], tails[kept]] = heads[kept]
        before[colours[kept], heads[kept]] = tails[kept]
        self.after: list[list[int]] = after.tolist()  # by ring, and then by node
        self.before: list[list[int]] = before.tolist()

        free = shuffled[~np.isin(shuffled, kept)]
        self.free_heads = _lists(order, tails[free], heads[free], budget)  # by tail
        self.free_tails = _lists(order, heads[free], tails[free], budget)  # by head
        self.has_spare_arcs = len(tails) > k * order

    def colours(self) -> Array:
        """Return the colour of each arc, once every node has every ring."""
        ring_codes = np.arange(self.order) * self.order + np.array(self.after)  # (rings, nodes)
        arc_codes = self.digraph.tails * self.order + self.digraph.heads
        places = matched(arc_codes, ring_codes.ravel())
        return np.where(places < 0, FREE, places // self.order)

    def paint(self, ring: int, tail: int, head: int) -> None:
        """Give a free arc to a ring that both its ends lack."""
        scanned = len(self.free_heads[tail]) + len(self.free_tails[head])
        self.budget.spend(3 + scanned // 50)
        self.free_heads[tail].remove(head)
        self.free_tails[head].remove(tail)
        self.after[ring][tail] = head
        self.before[ring][head] = tail
        self._undo_log.append(partial(self.release, ring, tail))

    def release(self, ring: int, tail: int) -> None:
        """Free the arc by which a ring leaves a node."""
        head = self.after[ring][tail]
        self.after[ring][tail] = NONE
        self.before[ring][head] = NONE
        self.free_heads[tail].append(head)
        self.free_tails[head].append(tail)
        self._undo_log.append(partial(self.paint, ring, tail, head))

    def swap(self, first: int, second: int, tails: list[int]) -> None:
        """Swap two rings on the arcs that leave the tails of a whole chain, closed or not.

        All the old predecessors are cleared before any new one is written, since the arcs share heads.
        """
        self.budget.spend(5 + 2 * len(tails))
        for tail in tails:
            heads = self.after[first][tail], self.after[second][tail]
            self.after[second][tail], self.after[first][tail] = heads
            for head in heads:
                if head != NONE:
                    self.before[first][head] = self.before[second][head] = NONE
        for ring in first, second:
            for tail in tails:
                head = self.after[ring][tail]
                if head != NONE:
                    self.before[ring][head] = tail
        self._undo_log.append(partial(self.swap, first, second, tails))

    def make(self, change: Change) -> None:
        """Make a Kempe change."""
        ring, other, tails = change
        if other != FREE:
            self.swap(ring, other, tails)
            return
        heads = [self.after[ring][tail] for tail in tails]
        for tail in tails:
            self.release(ring, tail)
        for place, head in enumerate(heads):
            self.paint(ring, tails[place - 1], head)

    def commit(self) -> None:
        """Keep the changes so far."""
        self._undo_log.clear()

    def roll_back(self) -> None:
        """Undo the changes since the last `commit`."""
        for undo in self._undo_log[::-1]:
            undo()
        self.commit()

    def arcs_from(self, tail: int) -> list[tuple[int, int]]:
        """Return the colour and the head of each arc that leaves a node, the free ones first."""
        arcs = [(FREE, head) for head in self.free_heads[tail]]
        for ring, after in enumerate(self.after):
            if after[tail] != NONE:
                arcs.append((ring, after[tail]))
        self.budget.spend(2 + len(arcs) // 3)
        return arcs

    def chain(self, ring: int, other: int, start: int, longest: float) -> list[int] | None:
        """Return the tails from `start` on, forward by `other` and back by `ring`, or None if too many."""
        forward, backward = self.after[other], self.before[ring]
        tails = [start]
        head = forward[start]
        while head != NONE and len(tails) <= longest:
            tail = backward[head]
            if tail in (start, NONE):
                break
            tails.append(tail)
            head = forward[tail]
        self.budget.spend(2 + len(tails) // 2)
        return tails if len(tails) <= longest else None

    def change_by(self, ring: int, tail: int, other: int, head: int, longest: float) -> Change | None:
        """Return the shortest change that gives a ring this arc of another colour, if it is short enough."""
        if other == FREE:
            tails = self._free_chain(ring, tail, head, longest)
            return Change(ring, other, tails) if tails else None
        tails = self.chain(ring, other, tail, longest)
        if not tails:
            return None
        # A closed chain ends at the head that the ring gives up.
        last_head = self.after[other][tails[-1]]
        is_closed = last_head != NONE and last_head == self.after[ring][tail]
        return Change(ring, other, tails) if is_closed else None

    def change_near(self, node: int, shortest: int, longest: float) -> Change | None:
        """Return a random change near a node, on so many tails, if one of a few tries finds one."""
        for _ in range(_TRIES):
            tail = node
            for _ in range(self.rng.randint(0, _ROAM)):
                _, tail = self.rng.choice(self.arcs_from(tail))
            other, head = self.rng.choice(self.arcs_from(tail))
            ring = self.rng.choice(self.rings)
            change = None if ring == other else self.change_by(ring, tail, other, head, longest)
            if change and len(change.tails) >= shortest:
                return change
        return None

    def _free_chain(self, ring: int, tail: int, head: int, longest: float) -> list[int] | None:
        """Return the tails of a shortest closed chain of a ring and free arcs, which starts with this arc."""
        before = self.before[ring]
        tails = [tail]
        following = before[head]
        longest = min(longest, self.order)  # the walk may run into a loop that misses its start
        while following != tail:
            if following == NONE or len(tails) >= longest or not self.free_heads[following]:
                self.budget.spend(2 + len(tails) // 2)
                return None
            if len(self.free_heads[following]) > 1:
                return self._branching_chain(ring, tail, head, longest)
            tails.append(following)
            following = before[self.free_heads[following][0]]
        return tails

    def _branching_chain(self, ring: int, tail: int, head: int, longest: float) -> list[int] | None:
        """Do the same by a bidirectional breadth-first search, which in an expander sees sqrt(n) nodes."""
        after, before = self.after[ring], self.before[ring]
        free_heads, free_tails = self.free_heads, self.free_tails
        second = before[head]
        if after[tail] == NONE:
            return None
        earlier = {second: NONE}  # the tree that grows along the chain
        later = {tail: NONE}  # the tree that grows against it
        ahead, behind = [second], [tail]
        length = 1
        while ahead and behind and length < longest:
            length += 1
            if len(ahead) <= len(behind):
                steps = [(here, before[end]) for here in ahead for end in free_heads[here]]
                ahead = reached = _grow(earlier, steps)
            else:
                behind = [here for here in behind if after[here] != NONE]  # a gap has no head to hand on
                steps = [(here, end) for here in behind for end in free_tails[after[here]]]
                behind = reached = _grow(later, steps)
            self.budget.spend(4 + len(steps))
            for node in reached:
                if node in earlier and node in later:
                    way_out = _to_root(earlier, node)[::-1]
                    way_back = _to_root(later, node)[1:]
                    return [tail, *(way_out + way_back)[:-1]]
        return None


def _grow(parents: dict[int, int], steps: list[tuple[int, int]]) -> list[int]:
    """Add a level to a tree, from pairs of a leaf and a node beyond it. Return the nodes that are new."""
    level = []
    for leaf, node in steps:
        if node != NONE and node not in parents:
            parents[node] = leaf
            level.append(node)
    return level


def _to_root(parents: dict[int, int], node: int) -> list[int]:
    path = []
    while node != NONE:
        path.append(node)
        node = parents[node]
    return path


def _lists(order: int, keys: Array, values: Array, budget: Budget) -> list[list[int]]:
    """Return the values that belong to each node."""
    ranked, bounds = grouped(keys, order)
    flat = values[ranked].tolist()
    lists = []
    for chunk in chunks(order):
        own_bounds = bounds[chunk.start : chunk.stop + 1].tolist()
        lists += [flat[start:stop] for start, stop in pairwise(own_bounds)]
        budget.spend(len(own_bounds) // 3)
    return lists
