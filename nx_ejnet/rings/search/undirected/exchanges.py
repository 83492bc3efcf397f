"""Cycle patching by alternating trails: merge the cycles of the 2-factors until each is Hamiltonian.

An *exchange* swaps two colours along a closed trail that alternates between them, which leaves both
2-factors. With four edges, that is a 2-opt move in each. The trail starts with an edge that leaves
a short cycle, so it tends to merge that cycle with another. Free edges are a colour with nothing to lose.

The search is hill climbing on the total number of cycles. An exchange that lowers it is always made.
One that does not is made now and then, to get out of dead ends.

On a bipartite torus, short trails keep the parity of the number of cycles, which may be the wrong
one. So the first few dead ends are left by a trail to the far side of the graph and back.
"""

from collections.abc import Iterator
from itertools import count, groupby, islice
from operator import itemgetter
from random import Random
from typing import TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, integers
from nx_ejnet.calls.budget import Work
from nx_ejnet.rings.search.instance import FREE
from nx_ejnet.rings.search.undirected.two_factors import AlternatingTree, EdgeColouring, is_trail

# An edge's *address* is ``cycle * _PER_CYCLE + 2 * position + way``, where way is 0 or 1 for the dart
# that its cycle takes. With one number for all three, indexing a new cycle is one write.
_PER_CYCLE = 2**32

_Cut: TypeAlias = tuple[int, int, int]  # the cycle, the position in it, and the end at which it arrives
_Segment: TypeAlias = tuple[int, int]  # the end by which a new cycle enters it, and the end where it leaves


_CANDIDATES = 12  # trails that are scored from one starting edge; later ones are longer, and rarely better
_WALKS = 60  # walks that are looked at for them, since many repeat an edge
_BEFORE_A_TIE = 4  # failures in a row, before an exchange is made that gains nothing
_BEFORE_A_LOSS = 200  # and before one that loses
_CREDIT = 1_000  # steps at most for each record, and more on a large graph


def merge(colouring: EdgeColouring, rng: Random, patience: int, long_trails: int) -> Work[bool]:
    """Make exchanges until every colour is one cycle. Give up after `patience` steps without a record."""
    budget = colouring.budget
    subcycles = _Subcycles(colouring)
    budget.subcycles = record = subcycles.excess
    record_at = budget.steps
    failures = 0
    while subcycles.excess:
        broken = [colour for colour, cycles in enumerate(subcycles.cycles) if len(cycles) > 1]
        colour = rng.choice(broken)
        for dart in _exits(subcycles, colour, rng):
            gain, trail = _best_trail(subcycles, dart, colour, rng)
            failures = 0 if gain > 0 else failures + 1

            is_stalled = gain <= 0 and budget.steps > record_at + patience // 4
            if is_stalled and long_trails:
                long_trail = _long_trail(colouring, dart, colour)
                if long_trail:
                    subcycles.exchange(long_trail)
                long_trails -= 1
                record, record_at = subcycles.excess, budget.steps
            elif trail and _is_accepted(gain, failures):
                subcycles.exchange(trail)

            budget.subcycles = subcycles.excess
            if subcycles.excess < record:
                budget.credit(min(budget.steps - record_at, _CREDIT + colouring.order // 5))
                record, record_at = subcycles.excess, budget.steps
            elif budget.steps > record_at + patience:
                return False
            yield
    return True


def _is_accepted(gain: int, failures: int) -> bool:
    if gain > 0 or failures % _BEFORE_A_LOSS == 0:
        return True
    return gain == 0 and failures > _BEFORE_A_TIE


class _Subcycles:
    """The cycles of every colour, as arrays of darts, under numbers that are never used again.

    This is the array representation of a tour, which scores a k-opt move without making it. An exchange
    *cuts* a few darts of a factor, and *joins* the head of each to the tail of the next. Cut j has the *ends*
    2j, its tail, and 2j + 1, its head. Sorting the cuts round their cycles tells which ends the *segments* in
    between connect. Following segments and joins in turn then gives the new cycles, in O(c log c) for c cuts,
    however long the cycles are. On the cycle a b c d e f:

        cuts       ends 0 1 2 3   segments   joins      result
        a>b, d>e   a b d e        1-2, 3-0   1-2, 3-0   b c d and e f a: a gain of -1
        a>b, e>d   a b e d        1-3, 2-0   1-2, 3-0   b c d a f e: a gain of 0
    """

    def __init__(self, colouring: EdgeColouring) -> None:
        self.colouring = colouring
        self.cycles: list[dict[int, Array]] = [{} for _ in range(colouring.k)]
        self.excess = -colouring.k  # the number of cycles beyond one for each colour
        self._addresses = np.zeros(len(colouring.colours), dtype=np.int64)
        self._address = integers(self._addresses)  # the same, for reading one at a time
        self._numbers = count(1)  # so address 0 is that of an edge not yet indexed
        for colour in range(colouring.k):
            for darts in colouring.leaving[colour]:
                if not self._address[darts[0] // 2]:
                    self._add(colour, np.array(colouring.cycle(darts[0])))

    def cycle_at(self, colour: int, node: int) -> int:
        """Return the number of the cycle that passes a node."""
        dart = self.colouring.leaving[colour][node][0]
        return self._address[dart // 2] // _PER_CYCLE

    def gain(self, darts: list[int]) -> int:
        """Return how many cycles fewer a factor has, once these darts are cut and joined in turn."""
        cuts = self._located(darts)
        old_cycles = {cycle for cycle, _, _ in cuts}
        return len(old_cycles) - len(_rejoined(cuts))

    def exchange(self, trail: list[int]) -> None:
        """Swap the two colours along a closed alternating trail, and index their cycles anew."""
        first = self.colouring.colours[trail[0] // 2]
        second = self.colouring.colours[trail[1] // 2]
        even, odd = trail[::2], trail[1::2]
        # An edge that one factor cuts joins the other, so all addresses are read before any is written.
        new_cycles = {}
        if first != FREE:
            new_cycles[first] = self._spliced(first, even, joins=odd)
        if second != FREE:
            new_cycles[second] = self._spliced(second, odd, joins=even[1:] + even[:1])
        self.colouring.swap(trail, first, second)
        for colour, cycles in new_cycles.items():
            for darts in cycles:
                self._add(colour, darts)

    def _add(self, colour: int, darts: Array) -> None:
        number = next(self._numbers)
        self.cycles[colour][number] = darts
        self.excess += 1
        edges, ways = darts >> 1, darts & 1
        base = number * _PER_CYCLE
        self._addresses[edges] = np.arange(base, base + 2 * len(darts), 2) + ways
        self.colouring.budget.spend(10 + len(darts) // 100)

    def _located(self, darts: list[int]) -> list[_Cut]:
        """Unpack the addresses of some darts. A cycle that runs along its cut arrives at the tail."""
        cuts = []
        for j, dart in enumerate(darts):
            cycle, rest = divmod(self._address[dart // 2], _PER_CYCLE)
            runs_along = rest % 2 == dart % 2
            arrival = 2 * j if runs_along else 2 * j + 1
            cuts.append((cycle, rest // 2, arrival))
        return cuts

    def _spliced(self, colour: int, darts: list[int], joins: list[int]) -> list[Array]:
        """Take the cycles of some darts out of the index, and return the new ones. Join j follows cut j."""
        cuts = self._located(darts)
        numbers = {cycle for cycle, _, _ in cuts}
        old_cycles = {number: self.cycles[colour].pop(number) for number in numbers}
        self.excess -= len(old_cycles)

        new_cycles = []
        for segments in _rejoined(cuts):
            runs = []
            for entered, left in segments:
                cycle, start, arrival = cuts[entered // 2]
                _, stop, _ = cuts[left // 2]
                if entered == arrival:  # the segment lies behind this cut, so it is taken backwards
                    behind = _between(old_cycles[cycle], stop, start)
                    runs.append(behind[::-1] ^ 1)
                else:
                    runs.append(_between(old_cycles[cycle], start, stop))
                # A head goes on by its own join, and a tail backwards by the join before.
                j, is_head = divmod(left, 2)
                join = joins[j] if is_head else joins[j - 1] ^ 1
                runs.append(np.array([join]))
            new_cycles.append(np.concatenate(runs))
        return new_cycles


def _rejoined(cuts: list[_Cut]) -> list[list[_Segment]]:
    """Return each new cycle as its segments."""
    # A segment runs from where its cycle leaves one cut to where it arrives at the next.
    far_end = {}
    for _, on_one_cycle in groupby(sorted(cuts), key=itemgetter(0)):
        arrivals = [arrival for _, _, arrival in on_one_cycle]
        for i, arrival in enumerate(arrivals):
            departure = arrivals[i - 1] ^ 1  # the other end of the cut before
            far_end[departure] = arrival
            far_end[arrival] = departure

    ends = 2 * len(cuts)
    cycles = []
    while far_end:
        segments = []
        entered = next(iter(far_end))
        while entered in far_end:
            left = far_end.pop(entered)
            del far_end[left]
            segments.append((entered, left))
            # A join leads from a head on to the next tail, or from a tail back to the head before.
            entered = (left + 1 if left % 2 else left - 1) % ends
        cycles.append(segments)
    return cycles


def _between(darts: Array, start: int, stop: int) -> Array:
    """Return the darts of a cycle strictly between two positions, going forward."""
    if start < stop:
        return darts[start + 1 : stop]
    return np.append(darts[start + 1 :], darts[:stop])


def _exits(subcycles: _Subcycles, colour: int, rng: Random) -> Iterator[int]:
    """Yield a random dart from one cycle of a colour to another, for each cycle but the longest.

    Exchanges go on between the yields, so a cycle may be gone by the time its turn comes.
    """
    colouring, cycles = subcycles.colouring, subcycles.cycles[colour]
    head = colouring.head
    shortest_first = sorted(cycles, key=lambda number: len(cycles[number]))
    for number in shortest_first[:-1]:
        exits: list[int] = []
        while number in cycles and not exits:
            colouring.budget.spend(5 * colouring.k)
            on_cycle = cycles[number][rng.randrange(len(cycles[number]))]
            node = head[on_cycle ^ rng.getrandbits(1)]  # either end of it
            darts = [dart for leaving in colouring.leaving for dart in leaving[node]]
            exits = [dart for dart in darts if subcycles.cycle_at(colour, head[dart]) != number]
        if exits:
            yield rng.choice(exits)


def _best_trail(subcycles: _Subcycles, dart: int, colour: int, rng: Random) -> tuple[int, list[int]]:
    """Return the first trail from a dart that has a gain, or else a random one of those that lose least."""
    colouring = subcycles.colouring
    other = colouring.colours[dart // 2]
    scored = []
    for trail in islice(_trails(colouring, dart, colour), _CANDIDATES):
        colouring.budget.spend(4 * len(trail))
        gain = subcycles.gain(trail[1::2])
        if other != FREE:
            gain += subcycles.gain(trail[::2])
        if gain > 0:
            return gain, trail
        scored.append((gain, rng.random(), trail))
    gain, _, trail = max(scored, default=(0, 0, []))
    return gain, trail


def _trails(colouring: EdgeColouring, dart: int, colour: int) -> Iterator[list[int]]:
    """Yield those of the first few closed walks that take no edge twice, each once."""
    seen = set()
    for walk in islice(_closed_walks(colouring, dart, colour), _WALKS):
        if is_trail(walk) and tuple(walk) not in seen:
            seen.add(tuple(walk))
            yield walk


def _closed_walks(colouring: EdgeColouring, dart: int, colour: int) -> Iterator[list[int]]:
    """Yield closed walks that start with a dart and alternate with a colour, short ones first.

    It is a bidirectional search: a tree grows from each end of the dart. In an expander they meet
    after about sqrt(n) nodes. The colours alternate at the meeting if one walk is even and one odd.
    """
    ahead, behind = _trees(colouring, dart, colour)
    while ahead.frontier and behind.frontier:
        for node in ahead.grow():
            parity = ahead.depth % 2
            if node in behind.arrivals[1 - parity]:
                yield _walk_through(dart, ahead, behind, node, parity)
        for node in behind.grow():
            parity = 1 - behind.depth % 2
            if node in ahead.arrivals[parity]:
                yield _walk_through(dart, ahead, behind, node, parity)


def _long_trail(colouring: EdgeColouring, dart: int, colour: int) -> list[int] | None:
    """Return a closed trail like those, but through one of the nodes that are farthest away."""
    ahead, behind = _trees(colouring, dart, colour)
    for tree in ahead, behind:
        while tree.frontier:
            list(tree.grow())
    meetings = (node for node in reversed(ahead.arrivals[0]) if node in behind.arrivals[1])
    for node in islice(meetings, _WALKS):
        walk = _walk_through(dart, ahead, behind, node, 0)
        if is_trail(walk):
            return walk
    return None


def _trees(colouring: EdgeColouring, dart: int, colour: int) -> tuple[AlternatingTree, AlternatingTree]:
    """Return the trees that grow from the head of a dart, and from its tail."""
    other = colouring.colours[dart // 2]
    head, tail = colouring.head[dart], colouring.head[dart ^ 1]
    return AlternatingTree(colouring, head, colour, other), AlternatingTree(colouring, tail, colour, other)


def _walk_through(
    dart: int, ahead: AlternatingTree, behind: AlternatingTree, node: int, parity: int
) -> list[int]:
    """Return the walk along a dart, out to a node by a walk of that parity, and back by the other tree."""
    out = ahead.walk_to(node, parity)
    back = [step ^ 1 for step in reversed(behind.walk_to(node, 1 - parity))]
    walk = [dart, *out, *back]
    ahead.colouring.budget.spend(len(walk))
    return walk
