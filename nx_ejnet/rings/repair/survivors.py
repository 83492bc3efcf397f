"""The rings that damage has left, and which of them a repair keeps."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, relabelled
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.rings.search.instance import Instance
from nx_ejnet.rings.search.one_way.kempe_chains import Digraph
from nx_ejnet.rings.search.one_way.kempe_search import split_marks
from nx_ejnet.verification.marked import check_marks


@dataclass(frozen=True, eq=False)
class Survivors:
    """The old rings, whole or not."""

    ring_of: Array  # (links,) or NO_CYCLE
    sizes: Array  # (rings,) how many links each has left
    is_whole: Array  # (rings,)

    @classmethod
    def of(cls, table: EdgeTable, ring_of: Array) -> Self:
        """Return the survivors. Among one-way rings, an undirected one is two, and its reverse comes last."""
        if table.directed and table.order > 2:
            instance = Instance.of(table.order, table.u, table.v, 0, ring_of, directed=True)
            ring_of = split_marks(Digraph.of(instance), Budget(Clock(), "reading"))
        sizes = np.bincount(ring_of[ring_of != NO_CYCLE])
        is_whole = sizes == table.order
        for ring in np.flatnonzero(is_whole):
            is_whole[ring] = _is_ring(table, ring_of == ring)
        return cls(ring_of, sizes, is_whole)

    def best(self, k: int) -> Array:
        """Return `k` rings, or all, in their old order: whole ones first, then those with most links."""
        ranked = np.lexsort((-self.sizes, ~self.is_whole))
        return np.sort(ranked[:k])

    def start(self, k: int) -> Array:
        """Return the ring that each link starts in, with the best numbered from 0."""
        kept = self.best(k)
        numbers = np.full(len(self.sizes), NO_CYCLE)
        numbers[kept] = np.arange(len(kept))
        return relabelled(self.ring_of, numbers)

    def whole(self, k: int) -> Array:
        """Return the numbers that `start` gives to whole rings."""
        return np.flatnonzero(self.is_whole[self.best(k)])


def _is_ring(table: EdgeTable, links: Array) -> bool:
    alone = EdgeTable.bare(table.order, table.u[links], table.v[links], directed=table.directed)
    return bool(check_marks(alone, [0], np.zeros_like(alone.u), complete=False))
