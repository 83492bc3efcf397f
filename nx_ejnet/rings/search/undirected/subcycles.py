"""The cycles of each 2-factor, indexed so that an exchange can be scored without making it.

This is the array representation of a tour, as used for k-opt moves. An exchange *cuts* a few darts of a
factor, and *joins* the head of each to the tail of the next. Cut j has the *ends* 2j, its tail, and
2j + 1, its head. Sorting the cuts round their cycles tells which ends the *segments* in between connect.
Following segments and joins in turn then gives the new cycles, in O(c log c) for c cuts, however long
the cycles are. On the cycle a b c d e f:

    cuts       ends 0 1 2 3   segments   joins      result
    a>b, d>e   a b d e        1-2, 3-0   1-2, 3-0   b c d and e f a: a gain of -1
    a>b, e>d   a b e d        1-3, 2-0   1-2, 3-0   b c d a f e: a gain of 0
"""

from itertools import count, groupby
from operator import itemgetter
from typing import TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, integers
from nx_ejnet.rings.search.instance import FREE
from nx_ejnet.rings.search.undirected.colouring import EdgeColouring

# An edge's *address* is ``cycle * _PER_CYCLE + 2 * position + way``, where way is 0 or 1 for the dart
# that its cycle takes. With one number for all three, indexing a new cycle is one write.
_PER_CYCLE = 2**32

_Cut: TypeAlias = tuple[int, int, int]  # the cycle, the position in it, and the end at which it arrives
_Segment: TypeAlias = tuple[int, int]  # the end by which a new cycle enters it, and the end where it leaves


class Subcycles:
    """The cycles of every colour, as arrays of darts, under numbers that are never used again."""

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
                    runs.append(_between(old_cycles[cycle], stop, start)[::-1] ^ 1)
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
