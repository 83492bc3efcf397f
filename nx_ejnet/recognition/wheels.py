"""The cyclic order of the six neighbours of every node, found from the edges alone.

On a triangular torus a node's neighbours form a 6-cycle, its wheel. A wrap-around of length
3 adds chords to the wheel, but from 10 nodes up never a second 6-cycle. So one table, from
the 15 possible edges among six nodes to their only 6-cycle, serves thick and thin tori alike.
"""

from functools import cache
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array, chunks

SMALLEST_ORDER = 10

# A node's *code* has a bit for each two of its slots whose neighbours are joined.
_BITS = {pair: 1 << place for place, pair in enumerate(combinations(range(6), 2))}


class Wheels:
    """Arcs and their turns. Arc ``6*node + slot`` leads to ``neighbours[node, slot]``, which ascend."""

    def __init__(self, neighbours: Array) -> None:
        self.heads = neighbours.ravel()
        self.codes = np.zeros(len(neighbours), dtype=np.uint16)
        self.reverses = 6 * neighbours
        for chunk in chunks(len(neighbours)):
            nodes = np.arange(chunk.start, chunk.stop, dtype=neighbours.dtype)
            near = neighbours[chunk].T.copy()  # (6, chunk)
            for slot in range(6):
                far = neighbours.take(near[slot], axis=0).T.copy()  # (6, chunk)
                slot_back = (far < nodes).sum(axis=0, dtype=np.int8)  # since the neighbours ascend
                self.reverses[chunk, slot] += slot_back
                for other in range(slot + 1, 6):
                    are_joined = (far == near[other]).any(axis=0)
                    self.codes[chunk] |= are_joined * np.uint16(_BITS[slot, other])

    def missing(self) -> Array:
        """Return the nodes whose neighbours do not form exactly one 6-cycle."""
        return np.flatnonzero(_six_cycles().counts[self.codes] != 1)

    def turned(self, arcs: Array, sixths: int) -> Array:
        """Return arcs turned about their tails. Which way is positive differs from node to node."""
        nodes = arcs // 6
        slots = arcs - 6 * nodes
        codes = self.codes.take(nodes).astype(np.int32)
        new_slots = _six_cycles().turns[sixths].take(6 * codes + slots)
        return np.asarray(6 * nodes + new_slots)

    def straight_on(self) -> Array:
        """Return the arc that continues each arc: a permutation, if no wheel is missing."""
        reverses = self.reverses.ravel()
        return np.concatenate([self.turned(reverses[chunk], 3) for chunk in chunks(len(reverses))])


class _SixCycles(NamedTuple):
    """The 6-cycles that each code holds."""

    turns: Array  # (sixths, codes, slots) the slot that is so many sixths further round one of them
    counts: Array  # (codes,)


@cache
def _six_cycles() -> _SixCycles:
    codes = np.arange(1 << len(_BITS))
    turns = np.zeros((6, len(codes), 6), dtype=np.int8)
    counts = np.zeros(len(codes), dtype=np.int8)
    for rest in permutations(range(1, 6)):
        if rest[0] > rest[-1]:  # the same cycle, backwards
            continue
        cycle = (0, *rest)
        needed = sum(_BITS[min(edge), max(edge)] for edge in pairwise((*cycle, 0)))
        holding = np.flatnonzero(codes & needed == needed)
        counts[holding] += 1
        for sixths in range(6):
            turns[sixths, holding[:, None], cycle] = np.roll(cycle, -sixths)
    return _SixCycles(turns, counts)
