"""The graph as the trees see it: a simple digraph with a root, whose arcs have lanes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nx_ejnet.arrays.integers import Array, chunks, integers
from nx_ejnet.arrays.traversals import adjacency, grouped, spans

NO_ARC = -1
# Looking for the way straight on costs the square of the degree, and no lattice in use has more than this.
_LATTICE_DEGREE = 12


@dataclass(frozen=True, eq=False)
class RootedDigraph:
    """Parallel arcs are one arc with several *lanes*, each of which one tree may use.

    The arcs are sorted by tail and then by head, so those out of node x are ``starts[x]:starts[x + 1]``.
    """

    order: int
    root: int
    independent: bool  # whether the paths to a node must share no inner node either
    tails: Array  # (arcs,)
    heads: Array  # (arcs,)
    lanes: Array  # (arcs,)
    starts: Array  # (order + 1,)

    @classmethod
    def of(cls, order: int, tails: Array, heads: Array, root: int, *, independent: bool) -> "RootedDigraph":
        """Merge parallel arcs. They give independent trees no second path, and so count once."""
        codes, lanes = np.unique(tails * order + heads, return_counts=True)
        if independent:
            lanes = np.ones_like(lanes)
        tails, heads = np.divmod(codes, order)
        starts = np.searchsorted(tails, np.arange(order + 1))
        return cls(order, root, independent, tails, heads, lanes, starts)

    def entering(self, node: int) -> Sequence[int]:
        """Return the arcs into a node."""
        arcs, bounds = self._by_head
        return arcs[bounds[node] : bounds[node + 1]]

    def arcs_between(self, tails: Array, heads: Array) -> Array:
        """Return the arc from each tail to its head, or `NO_ARC`. A tail may be -1, which has no arcs."""
        # A last code above all others gives every search a place to land.
        codes = np.append(self.tails * self.order + self.heads, self.order**2)
        wanted = tails * self.order + heads
        arcs = np.searchsorted(codes, wanted)
        return np.where(codes[arcs] == wanted, arcs, NO_ARC)

    def parents_by(self, arcs: Array) -> Array:
        """Return the tail of each arc. For `NO_ARC`, which is -1, the root stands in."""
        return np.asarray(np.append(self.tails, self.root)[arcs])

    @cached_property
    def _by_head(self) -> tuple[Sequence[int], Sequence[int]]:
        arcs, bounds = grouped(self.heads, self.order)
        return integers(arcs), integers(bounds)

    @cached_property
    def eccentricity(self) -> int:
        """The most hops from the root to a node that it can reach."""
        from scipy.sparse.csgraph import dijkstra

        arcs = adjacency(self.order, self.tails, self.heads)
        distances = dijkstra(arcs, indices=[self.root], unweighted=True)
        return int(distances[np.isfinite(distances)].max())

    @cached_property
    def ahead(self) -> Array:
        """For each arc, the one that goes straight on from it, or `NO_ARC`.

        No lattice need be recognised for this. Two steps round a corner can be taken in either order, so
        a pair of steps is straight if no other pair joins its two ends.
        """
        ahead = np.full(len(self.tails), NO_ARC, dtype=np.int32)
        is_sparse = np.diff(self.starts) <= _LATTICE_DEGREE
        for chunk in chunks(self.order, 1024):
            first = np.arange(self.starts[chunk.start], self.starts[chunk.stop])
            first = first[is_sparse[self.tails[first]] & is_sparse[self.heads[first]]]
            middles = self.heads[first]
            begin, end = self.starts[middles], self.starts[middles + 1]
            first = np.repeat(first, end - begin)
            second = spans(begin, end)

            ends = self.tails[first] * self.order + self.heads[second]
            _, pairs, ways = np.unique(ends, return_index=True, return_counts=True)
            straight = pairs[ways == 1]
            ahead[first[straight]] = second[straight]
        return ahead
