"""The cyclic order of the six neighbours of every node, found from the edges alone.

On a triangular torus a node's neighbours form a 6-cycle, its wheel. A wrap-around of length
3 adds chords to the wheel, but from 10 nodes up never a second 6-cycle. So one table, from
the 15 possible edges among six nodes to their only 6-cycle, serves thick and thin tori alike.
"""

from functools import cache
from itertools import combinations, pairwise, permutations

import numpy as np

from nx_ejnet.arrays import Array, chunks

SMALLEST_ORDER = 10

_PAIRS = list(combinations(range(6), 2))


def neighbour_rows(order: int, u: Array, v: Array) -> Array:
    """Return each node's neighbours in a regular graph, ascending, as an (n, degree) array."""
    arcs = np.append(u << 32 | v, v << 32 | u)
    arcs.sort()
    return arcs.astype(np.int32).reshape(order, -1)


class Wheels:
    """Arcs, and turns between them. Arc ``6*node + slot`` leads to ``neighbours[node, slot]``."""

    def __init__(self, neighbours: Array) -> None:
        self.heads = neighbours.ravel()
        self.codes = np.zeros(len(neighbours), dtype=np.uint16)  # a bit for each edge among the six
        self.reverses = 6 * neighbours
        for chunk in chunks(len(neighbours)):
            nodes = np.arange(chunk.start, chunk.stop, dtype=neighbours.dtype)
            near = neighbours[chunk].T.copy()  # (6, chunk)
            for i in range(6):
                far = neighbours.take(near[i], axis=0).T.copy()  # (6, chunk)
                self.reverses[chunk, i] += (far < nodes).sum(axis=0, dtype=np.int8)
                for j in range(i + 1, 6):
                    self.codes[chunk] |= (far == near[j]).any(axis=0) * np.uint16(1 << _PAIRS.index((i, j)))

    def missing(self) -> Array:
        """Return the nodes whose neighbours do not form exactly one 6-cycle."""
        return np.flatnonzero(_six_cycles()[1][self.codes] != 1)

    def turned(self, arcs: Array, sixths: int) -> Array:
        """Return arcs turned about their tails. Which way is positive differs from node to node."""
        nodes = arcs // 6
        cells = 6 * self.codes.take(nodes).astype(np.int32) + (arcs - 6 * nodes)
        return np.asarray(6 * nodes + _six_cycles()[0][sixths].take(cells))

    def straight_on(self) -> Array:
        """Return the arc that continues each arc: a permutation, if no wheel is missing."""
        reverses = self.reverses.ravel()
        return np.concatenate([self.turned(reverses[chunk], 3) for chunk in chunks(len(reverses))])


@cache
def _six_cycles() -> tuple[Array, Array]:
    """Return ``turns[sixths, code, slot]`` round a 6-cycle of each code, and how many it holds."""
    codes = np.arange(1 << len(_PAIRS))
    turns, counts = np.zeros((6, len(codes), 6), dtype=np.int8), np.zeros(len(codes), dtype=np.int8)
    for cycle in ((0, *rest) for rest in permutations(range(1, 6)) if rest[0] < rest[-1]):
        needed = sum(1 << _PAIRS.index((min(edge), max(edge))) for edge in pairwise((*cycle, 0)))
        holding = np.flatnonzero(codes & needed == needed)
        turns[:, holding] = np.take(cycle, np.argsort(cycle) + np.arange(6)[:, None, None], mode="wrap")
        counts[holding] += 1
    return turns, counts
