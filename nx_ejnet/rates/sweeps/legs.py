"""The cheapest ring that sweeps the groups in a given order, as a shortest path.

Such a ring is made of *legs*: a Hamiltonian path through a group, a slow link to the next group, and so on.
They lead from stop to stop. Node x is three *stops*: the entry x, the exit order + x, and the finish
2 * order + x, which stands for the entry when the ring comes back to its first group.

    entry x --path--> exit y --link--> entry z --path--> ... --link--> finish x

All the links that can serve one step are a *bundle*, which is what has a price.
"""

from typing import Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget
from nx_ejnet.connectivity import distinct, grouped, spans
from nx_ejnet.graphs.table import EdgeTable


class Legs:
    """All the legs of a machine. Those between the same two stops are one *choice*."""

    def __init__(self, table: EdgeTable, group_of: Array, paths: list[Array]) -> None:
        """Take the (paths, size) nodes of some Hamiltonian paths through each group."""
        self.order = order = table.order
        self.group_of = group_of
        bundles, self.bundle_of = np.unique(table.codes(table.u, table.v), return_inverse=True)

        # The bundles that each leg takes, and its two stops: first of the paths, and then of the slow links.
        slow = _slow_steps(table, group_of)
        taken, codes = [], []
        for nodes in [*paths, slow]:
            steps = table.codes(nodes[:, :-1], nodes[:, 1:])
            taken.append(np.searchsorted(bundles, steps))
            first, last = nodes[:, 0], nodes[:, -1]
            stops = (order + first, last) if nodes is slow else (first, order + last)
            codes.append(self._code(*stops))

        self.choices, choice_of = np.unique(np.concatenate(codes), return_inverse=True)
        self.sources, self.targets = np.divmod(self.choices, 2 * order)
        by_choice, self.bounds = grouped(choice_of, len(self.choices))
        self.takes = _incidence(taken, len(bundles))[by_choice]  # (legs, bundles)

    def cheapest_ring(self, tour: Array, prices: Array, budget: Budget) -> Array | None:
        """Return the bundles of the cheapest ring that takes the groups in this order, if there is one."""
        from scipy.sparse.csgraph import dijkstra

        entries = np.flatnonzero(self.group_of == tour[0])
        budget.spend(300 + self.takes.nnz // 500 + len(entries) * len(self.choices) // 100)
        costs = self.takes @ prices  # (legs,)
        graph = self._graph(tour, costs)
        distances, before = dijkstra(graph, indices=entries, return_predecessors=True)

        finishes = 2 * self.order + entries
        totals = distances[:, finishes].diagonal()
        best = totals.argmin()
        if np.isinf(totals[best]):
            return None

        legs = []
        stop = int(finishes[best])
        while stop != entries[best]:
            previous = int(before[best, stop])
            legs.append(self._cheapest_leg(previous, stop, costs))
            stop = previous
        starts, ends = self.takes.indptr[:-1], self.takes.indptr[1:]
        return np.asarray(self.takes.indices[spans(starts[legs], ends[legs])])

    def _graph(self, tour: Array, costs: Array) -> Any:
        """Return the csr_array of the stops, with the least cost of each choice that keeps to a tour."""
        from scipy.sparse import csr_array

        order = self.order
        following = np.empty_like(tour)
        following[tour] = np.roll(tour, -1)
        left = self.group_of[self.sources % order]
        entered = self.group_of[self.targets % order]
        is_link = self.sources >= order
        is_kept = ~is_link | (entered == following[left])
        is_last = is_link & (entered == tour[0])

        least = np.minimum.reduceat(costs, self.bounds[:-1])
        targets = np.where(is_last, 2 * order + self.targets, self.targets).astype(np.int32)
        starts = np.searchsorted(self.sources[is_kept], np.arange(3 * order + 1)).astype(np.int32)
        return csr_array((least[is_kept], targets[is_kept], starts), shape=(3 * order, 3 * order))

    def _cheapest_leg(self, source: int, target: int, costs: Array) -> int:
        choice = self.choices.searchsorted(self._code(source, target))
        first, end = self.bounds[choice : choice + 2]
        return int(first + costs[first:end].argmin())

    def _code(self, sources: Array | int, targets: Array | int) -> Array | int:
        """Return one number for each two stops. A finish counts as its entry."""
        return sources * 2 * self.order + targets % (2 * self.order)


def _slow_steps(table: EdgeTable, group_of: Array) -> Array:
    """Return the (steps, 2) tail and head of each different step from one group to another."""
    tails, heads = table.as_arcs()
    is_slow = group_of[tails] != group_of[heads]
    codes = distinct(tails[is_slow] * table.order + heads[is_slow])
    return np.column_stack(np.divmod(codes, table.order))


def _incidence(blocks: list[Array], width: int) -> Any:
    """Return a csr_array with a row for each row of some blocks, and a 1 in each column that it lists."""
    from scipy.sparse import csr_array

    lengths = np.concatenate([np.full(len(block), block.shape[1]) for block in blocks])
    starts = np.append(0, np.cumsum(lengths))
    columns = np.concatenate(blocks, axis=None)
    return csr_array((np.ones(len(columns)), columns, starts), shape=(len(lengths), width))
