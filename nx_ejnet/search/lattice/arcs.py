"""Colour the arcs of a digraph so that each node has one out and one in for each ring.

No node ever has two arcs out, or two in, of one colour. The first colours are the rings, and the
others are *spare*. Going forward along one colour and backward along another traces a *chain*, and
*swapping* the two along a whole chain keeps that rule. The shortest chain is a square::

    a --> b          a     b
                 ->  |     ^       The other colour changes the opposite way.
    c <-- d          v     |
                     c     d

A *trade* gives a ring an arc that it lacks. Along a path it takes spare arcs for ring arcs, and each
then gets a colour by a swap. That is how Kőnig coloured bipartite graphs, so it cannot fail. But a
long swap would scatter the orderly colours that make the rest easy, so a trade is undone if it needs one.
"""

from collections.abc import Sequence
from math import inf
from random import Random

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.instance import FREE, ImpossibleError

NONE = -1
_SHORT = 4  # tails on a chain that is swapped freely
_LENIENCE = 0.03  # how much longer it may be, for each arc of a trade that was undone
_STIRS = 4  # random short swaps before a trade is tried again, at most
_REMIXED = 4  # colours; with fewer, the result is one that swaps could reach
_ROAM = 3  # arcs from a node to one that counts as near it, at most
_TRIES = 4  # to find a chain to stir, for each colour

Change = tuple[int, int, int, bool]  # a colour, a tail, a head, and whether that arc was added or removed


class Arcs:
    """For each colour, the head of the arc out of each node and the tail of the arc into it, or `NONE`."""

    def __init__(
        self,
        order: int,
        u: Array,
        v: Array,
        colours: Array,
        rings: range,
        spare: range,
        rng: Random,
        budget: Budget,
    ) -> None:
        """Keep the colours that arcs have, and give those that are `FREE` a spare one where possible."""
        after, before = np.full((2, spare.stop, order), NONE)
        held = colours != FREE
        after[colours[held], u[held]], before[colours[held], v[held]] = v[held], u[held]
        self.after: list[list[int]] = after.tolist()
        self.before: list[list[int]] = before.tolist()
        self.k, self.rings, self.spare, self.rng, self.budget = len(rings), rings, spare, rng, budget
        self.changes: list[Change] = []
        for tail, head in zip(u[~held].tolist(), v[~held].tolist(), strict=True):
            _ = self._insert(tail, head, spare, inf) or self._insert(tail, head, range(spare.stop), inf)

    @staticmethod
    def can_keep(order: int, u: Array, v: Array, colours: Array) -> bool:
        """Return whether no node has two arcs out, or two in, of one colour."""
        return all(
            np.bincount((colours * order + ends)[colours != FREE]).max(initial=0) < 2 for ends in (u, v)
        )

    def chain(self, start: int, first: int, second: int, longest: float) -> list[int]:
        """Return the tails on a chain from `start`, which leaves it by `second`, or [] if too many."""
        out, back, tails = self.after[second], self.before[first], [start]
        while (head := out[tails[-1]]) != NONE and (tail := back[head]) not in (start, NONE):
            if len(tails) >= longest:
                return []
            tails.append(tail)
        return tails

    def loop(self, start: int, first: int, second: int, longest: float) -> list[int]:
        """Return the same if the chain closes, so that swapping it takes no colour from any node."""
        tails = self.chain(start, first, second, longest)
        head = self.after[second][tails[-1]] if tails else NONE
        return tails if head != NONE and self.before[first][head] == start else []

    def swap(self, tails: list[int], first: int, second: int) -> None:
        """Swap two colours on the arcs that leave these nodes."""
        self.budget.spend(5 * len(tails))
        ways = (first, second), (second, first)
        arcs = [(old, new, tail, self.after[old][tail]) for tail in tails for old, new in ways]
        for is_added in False, True:
            for old, new, tail, head in arcs:
                if head != NONE:
                    self._paint(new if is_added else old, tail, head, is_added)

    def fill(self) -> None:
        """Give each node its arcs of every ring, or raise `ImpossibleError`."""
        lacking = np.flatnonzero((np.array(self.after[: self.k]) == NONE).any(axis=0)).tolist()
        for node in self.rng.sample(lacking, len(lacking)):
            longest = float(_SHORT)
            while any(self.after[ring][node] == NONE for ring in self.rings):
                self.changes.clear()
                for _ in range(self.rng.randint(0, _STIRS) if longest > _SHORT else 0):
                    self.stir(node)
                trade = [
                    (old, tail, self.spare if old < self.k else self.rings) for old, tail in self._path(node)
                ]
                if not self._recolour(trade, longest):
                    longest *= min(1 + _LENIENCE * len(trade), 2)
        self.changes.clear()

    def stir(self, node: int, shortest: int = 1, longest: float = _SHORT) -> None:
        """Swap a closed chain of so many tails near a node, if one of a few tries finds one."""
        for _ in range(_TRIES * len(self.after)):
            self.budget.spend(10)
            first, second = self.rng.sample(range(len(self.after)), 2)
            if len(tails := self.loop(self._near(node), first, second, longest)) >= shortest:
                self.swap(tails, first, second)
                break

    def remix(self, node: int) -> None:
        """Deal a few colours anew to the arcs near a node. That can do what no swaps can."""
        palette = self.rng.sample(self.rings, min(_REMIXED, self.k))
        tails = {self.before[back][self.after[out][node]] for out in palette for back in palette}
        arcs = [(colour, tail, palette) for tail in sorted(tails) for colour in palette]
        self._recolour(self.rng.sample(arcs, len(arcs)), _SHORT**2)

    def undo(self) -> None:
        """Take back all `changes`."""
        for colour, tail, head, was_added in self.changes[::-1]:
            self._paint(colour, tail, head, not was_added)
        self.changes.clear()

    def _near(self, node: int) -> int:
        for _ in range(self.rng.randint(0, _ROAM)):
            node = self.rng.choice([after[node] for after in self.after if after[node] != NONE])
        return node

    def _path(self, start: int) -> list[tuple[int, int]]:
        """Return the shortest way, by spare arcs forward and ring arcs backward, to a head that lacks a ring.

        Each arc is its colour and its tail.
        """
        reached, came = [start], {start: (NONE, NONE, NONE)}
        rings = self.rng.sample(self.rings, len(self.rings))
        for tail in reached:
            self.budget.spend(len(self.after))
            for spare, ring in ((s, r) for s in self.spare if self.after[s][tail] != NONE for r in rings):
                if (other := self.before[ring][self.after[spare][tail]]) == NONE:
                    path = [(spare, tail)]
                    while tail != start:
                        ring, spare, earlier = came[tail]
                        path, tail = [*path, (ring, tail), (spare, earlier)], earlier
                    return path
                if other not in came:
                    came[other] = ring, spare, tail
                    reached.append(other)
        raise ImpossibleError("some set of nodes, {} among them, has too few arcs to go on by", start)

    def _recolour(self, arcs: Sequence[tuple[int, int, Sequence[int]]], longest: float) -> bool:
        """Give each arc, named by its colour and tail, a colour from its palette, or undo all `changes`."""
        heads = [self.after[colour][tail] for colour, tail, _ in arcs]
        for (colour, tail, _), head in zip(arcs, heads, strict=True):
            self._paint(colour, tail, head, False)
        for (_, tail, palette), head in zip(arcs, heads, strict=True):
            if not self._insert(tail, head, palette, longest):
                self.undo()
                return False
        return True

    def _insert(self, tail: int, head: int, palette: Sequence[int], longest: float) -> bool:
        """Give an arc a colour that its tail lacks, after swapping it for one that its head lacks."""
        outs = [colour for colour in palette if self.after[colour][tail] == NONE]
        ins = [colour for colour in palette if self.before[colour][head] == NONE]
        self.budget.spend(5)
        if not (outs and ins):
            return False
        new = self.rng.choice([colour for colour in outs if colour in ins] or outs)
        if new not in ins:
            if not (tails := self.chain(self.before[new][head], new, other := self.rng.choice(ins), longest)):
                return False
            self.swap(tails, new, other)
        self._paint(new, tail, head, True)
        return True

    def _paint(self, colour: int, tail: int, head: int, is_added: bool) -> None:
        self.changes.append((colour, tail, head, is_added))
        self.after[colour][tail], self.before[colour][head] = (head, tail) if is_added else (NONE, NONE)
