"""The rings that damage has left, and which of them a repair keeps."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, balanced, degrees, pair_codes, relabelled
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.rings.search.instance import Instance
from nx_ejnet.rings.search.one_way.kempe_chains import Digraph
from nx_ejnet.verification.ring_checks import check_marks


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
            instance = Instance.of_table(table, 0, ring_of)
            ring_of = _split_marks(Digraph.of(instance))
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
    u, v = table.u[links], table.v[links]
    alone = EdgeTable.bare(table.order, u, v, directed=table.directed)
    return bool(check_marks(alone, [0], np.zeros_like(u), complete=False))


def _split_marks(digraph: Digraph) -> Array:
    """Return the marks, with a new one for one direction of each ring that is marked both ways."""
    marks = digraph.marks.copy()
    count = int(marks.max(initial=NO_CYCLE)) + 1
    there, back = marks[digraph.link_arcs]
    agrees = (there == back) & (there != NO_CYCLE)
    marked_both_ways = 2 * np.bincount(there[agrees], minlength=count)
    sizes = np.bincount(marks[marks != NO_CYCLE], minlength=count)
    # A one-way ring has no more arcs than nodes, unless some are wrong.
    is_undirected = (2 * marked_both_ways > sizes) & (sizes > digraph.order)
    for new_mark, mark in enumerate(np.flatnonzero(is_undirected), start=count):
        arcs = np.flatnonzero(digraph.marks == mark)
        is_forward = _is_forward(digraph, digraph.tails[arcs], digraph.heads[arcs])
        marks[arcs[~is_forward]] = new_mark
    return marks


def _is_forward(digraph: Digraph, tails: Array, heads: Array) -> Array:
    """Choose a way round an undirected ring, and return which of its arcs point that way.

    Dummy edges lead across its gaps, so that all its paths run the same way.
    """
    order = digraph.order
    codes, link_of = np.unique(pair_codes(order, tails, heads), return_inverse=True)
    ends = np.stack(np.divmod(codes, order))
    is_loose = degrees(order, *ends) % 2
    if digraph.is_linked:
        ends = np.hstack([ends, digraph.dummy_edges(is_loose, Budget(Clock(), "reading"))])
    still_loose = np.flatnonzero(degrees(order, *ends) % 2)
    is_rising = balanced(np.vstack([ends.T, still_loose.reshape(-1, 2)]))
    return np.asarray(is_rising[link_of] == (tails < heads))
