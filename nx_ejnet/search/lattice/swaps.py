"""Merge the cycles of each one-way ring by swaps.

In each of its two colours, a swap on a square joins two cycles or splits one. So every cycle but
the longest looks for a swap that joins it to another. The best also joins in the other colour, or
uses a spare. Failing that, a split there will do, since it may be easier to mend. Beside a dead link
a short cycle can resist every swap, and then the colours round it are stirred. Where two dead links
meet corner to corner, no change nearby will do, so the last resort is a *kick*: a swap on a long chain.
"""

from collections import deque
from collections.abc import Iterator
from itertools import islice
from math import inf

from nx_ejnet.search.lattice.arcs import NONE, Arcs, Change

_CHOICES = 40  # chains that a cycle looks at, for one that surely helps
_LONGEST = 24  # tails on such a chain; longer ones tend to split off more cycles than they join
_PATIENCE = 12  # sweeps in a row without fewer cycles, before a fresh start is the better bet
_FEW = 4  # cycles left over, with which kicks are a better bet still
_KICK = 60  # such sweeps between two kicks, since each leaves much to mend
_RETREAT = 6  # such sweeps before going back to the best, where there is no spare to take up the disorder
_WORTH = 400  # nodes, for which a fresh start costs about as much as a kick
_RECENT = 8  # swaps that are not undone while it is stuck
_REMIXES = 200  # tries to change the parity, of which about one in ten does
_OFFSET = 200  # the most nodes that are passed over, so that a cycle is not always looked at from one place


def merge(arcs: Arcs, effort: int) -> bool:
    """Try to make each ring's colour one cycle, and return whether that succeeded."""
    cycles, recent = _Cycles(arcs), deque[set[int]](maxlen=_RECENT)
    _set_parity(cycles)
    fewest, failures = cycles.excess, 0
    kicks = 2 + len(arcs.after[0]) // _WORTH
    while cycles.excess and failures < effort * (kicks * _KICK if fewest <= _FEW else _PATIENCE):
        arcs.budget.subcycles = cycles.excess
        if not failures:
            cycles.history.clear()
        elif not failures % (_KICK if arcs.spare else _RETREAT):
            if cycles.excess > fewest:
                cycles.go_back()
            if arcs.spare and fewest <= _FEW:
                arcs.stir(arcs.rng.choice(list(cycles.shorter()))[1], _LONGEST, inf)
                cycles.catch_up()
        for ring, node in cycles.shorter():
            harm, tails, other = _best(cycles, ring, node, recent)
            is_hot = failures % 2  # the sweeps between are for mending what these break
            if harm <= 0 or (is_hot and tails and arcs.rng.getrandbits(1)):
                arcs.swap(tails, ring, other)
            elif is_hot:
                arcs.stir(node)
            if failures and arcs.changes:
                recent.append({tail for _, tail, _, _ in arcs.changes})
            cycles.catch_up()
        fewest, failures = min(fewest, cycles.excess), 0 if cycles.excess < fewest else failures + 1
    return not cycles.excess


def _set_parity(cycles: "_Cycles") -> None:
    """Make the number of cycles left over even. With no spare, every swap keeps that parity."""
    arcs = cycles.arcs
    for _ in range(_REMIXES):
        if arcs.spare or not cycles.excess % 2:
            break
        arcs.remix(arcs.rng.randrange(len(arcs.after[0])))
        if not cycles.changes_parity():
            arcs.undo()
        cycles.catch_up()


def _best(cycles: "_Cycles", ring: int, node: int, banned: deque[set[int]]) -> tuple[int, list[int], int]:
    """Return the best swap out of a node's cycle: how many cycles it can add, its chain and its colour."""
    arcs, best = cycles.arcs, (4 * _LONGEST, list[int](), ring)
    for tail, other in islice(cycles.exits(ring, node), _CHOICES):
        arcs.budget.spend(3)
        if (tails := arcs.loop(tail, ring, other, _LONGEST)) and set(tails) not in banned:
            # A chain joins the different cycles that it meets, and each further meeting may split.
            met = [{cycles.number[colour][t] for t in tails} for colour in (ring, other) if colour < arcs.k]
            if (harm := sum(len(tails) + 1 - 2 * len(numbers) for numbers in met)) < best[0]:
                best = harm, tails, other
            if harm < 0:
                break
    return best


class _Cycles:
    """The number of each node's cycle in each ring. Its own copy of the rings shows what changed."""

    def __init__(self, arcs: Arcs) -> None:
        self.arcs, self.rings = arcs, range(arcs.k)
        self.after, self.before = (
            [row.copy() for row in rows[: arcs.k]] for rows in (arcs.after, arcs.before)
        )
        self.number = [[NONE] * len(after) for after in self.after]
        self.history: list[Change] = []  # the changes that it has caught up with
        self.sizes: list[int] = []  # by number
        self.members: list[dict[int, int]] = [{} for _ in self.rings]  # a node of each cycle, by number
        for ring, numbers in enumerate(self.number):
            for node, number in enumerate(numbers):
                if number == NONE:
                    self._add(ring, node)

    @property
    def excess(self) -> int:
        """The number of cycles beyond one for each ring."""
        return sum(map(len, self.members)) - len(self.members)

    def shorter(self) -> Iterator[tuple[int, int]]:
        """Yield a ring and a node for each cycle, short ones first, unless it holds most nodes by then."""
        cycles = [
            (self.sizes[n], ring, node) for ring in self.rings for n, node in self.members[ring].items()
        ]
        for _, ring, node in sorted(cycles):
            if 2 * self.sizes[self.number[ring][node]] <= len(self.after[ring]):
                yield ring, node

    def exits(self, ring: int, node: int) -> Iterator[tuple[int, int]]:
        """Yield the tail and the colour of each arc that leaves a node's cycle, from a random place on."""
        rng, number, after = self.arcs.rng, self.number[ring], self.after[ring]
        others, size = (
            rng.sample(list(enumerate(self.arcs.after)), len(self.arcs.after)),
            self.sizes[number[node]],
        )
        for _ in range(rng.randrange(min(size, _OFFSET))):
            node = after[node]
        for _ in range(size):
            node = after[node]
            for other, heads in others:
                if heads[node] != NONE and number[heads[node]] != number[node]:
                    yield node, other

    def changes_parity(self) -> bool:
        """Return whether catching up would add or remove an odd number of cycles."""
        moved = {
            (ring, tail): self.before[ring][self.arcs.after[ring][tail]]
            for ring, tail, _, _ in self.arcs.changes
        }
        is_odd = False
        while moved:
            (ring, first), tail = moved.popitem()
            while tail != first:
                tail, is_odd = moved.pop((ring, tail)), not is_odd
        return is_odd

    def catch_up(self) -> None:
        """Follow the changes to the arcs, by exchanging the heads of two arcs at a time."""
        for ring, tail, _, _ in self.arcs.changes:
            if ring in self.rings and self.after[ring][tail] != (head := self.arcs.after[ring][tail]):
                self._cross(ring, tail, self.before[ring][head])
        self.history += self.arcs.changes
        self.arcs.changes.clear()

    def go_back(self) -> None:
        """Undo the changes in the `history`."""
        self.arcs.changes += self.history
        self.arcs.undo()
        self.arcs.changes += self.history  # they name the tails that have moved
        self.catch_up()
        self.history.clear()

    def _cross(self, ring: int, a: int, b: int) -> None:
        after, before, number = self.after[ring], self.before[ring], self.number[ring]
        if joins := number[a] != number[b]:
            small, large = sorted((a, b), key=lambda node: self.sizes[number[node]])
            del self.members[ring][number[small]]
            self._renumber(ring, small, number[large])
        after[a], after[b] = after[b], after[a]
        before[after[a]], before[after[b]] = a, b
        if not joins:
            x, y = after[a], after[b]
            while x != a and y != b:  # only as far as round the shorter half
                x, y = after[x], after[y]
            small, large = (a, b) if x == a else (b, a)
            self._add(ring, small)
            self.sizes[number[large]] -= self.sizes[-1]
            self.members[ring][number[large]] = large

    def _add(self, ring: int, node: int) -> None:
        self.members[ring][len(self.sizes)] = node
        self.sizes.append(0)
        self._renumber(ring, node, len(self.sizes) - 1)

    def _renumber(self, ring: int, node: int, new: int) -> None:
        number, after, size = self.number[ring], self.after[ring], 0
        while number[node] != new:
            number[node], node, size = new, after[node], size + 1
        self.sizes[new] += size
        self.arcs.budget.spend(5 + size // 10)
