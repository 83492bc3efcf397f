"""From a machine's capacities to rings that sweep its groups.

A ring that enters each group only once takes the fewest slow links. Its *tour*, the order of its groups,
is then a ring of the *quotient*, in which each group is one node. So the tours are found first, as the usual
problem on a much smaller graph. Negotiation then chooses each ring's slow links, and its paths between them.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np

from nx_ejnet.arrays import Array, inverse
from nx_ejnet.budget import Budget, Clock
from nx_ejnet.connectivity import grouped, matched
from nx_ejnet.errors import NoDecompositionError
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.rates.lanes import on_lanes
from nx_ejnet.rates.sweeps.groups import find_groups
from nx_ejnet.rates.sweeps.legs import Legs
from nx_ejnet.rates.sweeps.negotiation import negotiate
from nx_ejnet.rates.sweeps.paths import hamiltonian_paths

_FEWEST_NODES = 8  # below which the exact methods are quicker
_LARGEST_GROUP = 128  # nodes. The stock of paths through a larger one would have few of its pairs of ends
_LARGEST_SHARE = 0.75  # of the nodes. A larger group is the machine itself, less some badly linked nodes
_MOST_RINGS = 1024  # that get a start, since the search compares each ring of a start with each of its own
_TOUR_STEPS, _TOUR_STEPS_PER_LINK = 5_000, 100  # for some number of tours, which come easily if at all


class Sweeps:
    """The groups of a machine, and what is known of the paths through them."""

    def __init__(self, table: EdgeTable, capacities: Array, seed: int, clock: Clock) -> None:
        self.table = table
        self.capacities = capacities
        self.rng = np.random.default_rng(abs(seed))
        self.budget = Budget(clock, "sweeps")
        self.group_of = find_groups(table, capacities)
        self.sizes = np.bincount(self.group_of)
        self.paths: list[Array] = []  # by group. They are kept if a question is given up halfway

    def rings(self, lanes: Array, k: int, find_tours: Callable[[EdgeTable, int], Array]) -> Array:
        """Return the (rings, order) lanes of at most `k` rings, with -1 for each step that got no lane.

        `find_tours` gives the nodes of so many rings of a graph, or raises `NoDecompositionError`.
        """
        order = self.table.order
        no_rings = np.empty((0, order), dtype=np.int64)
        if k > _MOST_RINGS or not self._is_grouped:
            return no_rings
        links, multigraph = on_lanes(self.table, lanes)
        tours = self._tours(multigraph, k, find_tours)
        if tours is None:
            return no_rings
        rings = negotiate(self._legs, tours, lanes, self.rng, self.budget)
        return matched(rings.ravel(), self._legs.bundle_of[links]).reshape(-1, order)

    @property
    def _is_grouped(self) -> bool:
        order, largest = self.table.order, int(self.sizes.max())
        return order >= _FEWEST_NODES and 1 < largest <= min(_LARGEST_GROUP, _LARGEST_SHARE * order)

    def _tours(self, graph: EdgeTable, k: int, find: Callable[[EdgeTable, int], Array]) -> Array | None:
        """Return `k` rings of the quotient, or else fewer, as a dead link may leave."""
        u, v = self.group_of[graph.u], self.group_of[graph.v]
        is_between = u != v
        quotient = EdgeTable.bare(len(self.sizes), u[is_between], v[is_between], directed=graph.directed)
        steps = _TOUR_STEPS + _TOUR_STEPS_PER_LINK * k * quotient.order
        for question, number, copies in _tour_questions(quotient, k):
            with suppress(NoDecompositionError), self.budget.clock.within(steps):
                return np.repeat(find(question, number), copies, axis=0)
        return None

    @cached_property
    def _legs(self) -> Legs:
        from scipy.sparse import coo_array

        order = self.table.order
        tails, heads = self.table.as_arcs()
        members, bounds = grouped(self.group_of, len(self.sizes))
        places = inverse(members)  # in this order, each group is a block on the diagonal
        capacities = np.resize(self.capacities, len(tails))
        widths = coo_array((capacities, (places[tails], places[heads])), shape=(order, order)).tocsr()
        for group in range(len(self.paths), len(self.sizes)):
            block = slice(*bounds[group : group + 2])
            paths = hamiltonian_paths(widths[block, block].toarray(), self.rng, self.budget)
            self.paths.append(members[block][paths])
        return Legs(self.table, self.group_of, self.paths)


def _tour_questions(quotient: EdgeTable, k: int) -> Iterator[tuple[EdgeTable, int, int]]:
    """Yield a graph, the number of rings to seek in it, and how many tours each of those stands for.

    A factor that `k` shares with the size of every bundle is divided out first, which leaves far less to
    find. A factor of 2 stays, since one-way rings come more easily in opposite pairs.
    """
    codes = quotient.codes(quotient.u, quotient.v)
    _, sizes = np.unique(codes, return_counts=True)
    factor = math.gcd(k, *sizes.tolist())
    copies = factor if factor % 2 else factor // 2
    if copies > 1:
        kept = np.argsort(codes)[::copies]
        u, v = quotient.u[kept], quotient.v[kept]
        yield EdgeTable.bare(quotient.order, u, v, directed=quotient.directed), k // copies, copies

    fewer = 0  # 0, 1, 2, 4, ...
    while 2 * fewer < k:
        yield quotient, k - fewer, 1
        fewer = max(2 * fewer, 1)
