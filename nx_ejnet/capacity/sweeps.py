"""Rings on fast groups and slow links, by negotiated congestion, as the routers of chips fit wires.

A ring that *sweeps* each group, entering it only once, takes the fewest slow links. Its *tour*, the order of
its groups, is then a ring of the quotient graph, in which each group is one node. So there are four steps:

1. `find_groups` tells the groups from the capacities.
2. The tours are found, as the usual problem on the much smaller quotient.
3. `hamiltonian_paths` lays in a stock of paths through each group.
4. `_negotiate` chooses each ring's slow links, and its paths between them. A *bundle* is all the links that
   can serve one step, and is what has a price.

Every ring is Hamiltonian throughout, and only the loads may be too high. What fits is a start for the search.
No ring can sweep servers in a line, or a torus whose fast side is even and whose slow side is odd.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array, inverse
from nx_ejnet.arrays.traversals import components, distinct, grouped, matched, spans
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.capacity.multiplicities import as_multigraph
from nx_ejnet.errors import NoDecompositionError
from nx_ejnet.graphs.edge_table import EdgeTable

_FEWEST_NODES = 8  # below which the exact methods are quicker
_LARGEST_GROUP = 128  # nodes. The stock of paths through a larger one would have few of its pairs of ends
_LARGEST_SHARE = 0.75  # of the nodes. A larger group is the machine itself, less some badly linked nodes
_MOST_RINGS = 1024  # that get a start, since the search compares each ring of a start with each of its own
_TOUR_STEPS, _TOUR_STEPS_PER_LINK = 5_000, 100  # for some number of tours, which come easily if at all

_FASTER = 1.25  # times a slow link, at least, is a fast one. Much less would mistake noise for groups

_WALKS_PER_ARC = 8  # so that most pairs of ends have a choice of paths, and no way round a cycle is missed
_MOST_SCORES = 2**22  # for all the walks through a group, which takes about a tenth of a second
_WARNSDORFF = 3  # a neighbour's chance falls by this power of its ways on

# Prices, where a ring too many on a bundle costs 1. A third or three times any of them does about as well.
_HISTORY = 0.3  # for each pass that has left the bundle overloaded
_SPREAD = 0.05  # for a bundle that is about to be full, so that rings spread out before they clash
_NOISE = 0.01  # at most, to break ties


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

    def rings(self, multiplicities: Array, k: int, find_tours: Callable[[EdgeTable, int], Array]) -> Array:
        """Return the copies of links in at most `k` rings, (rings, order), with -1 for a step that got none.

        `find_tours` gives the nodes of so many rings of a graph, or raises `NoDecompositionError`.
        """
        order = self.table.order
        no_rings = np.empty((0, order), dtype=np.int64)
        if k > _MOST_RINGS or not self._is_grouped:
            return no_rings
        links, multigraph = as_multigraph(self.table, multiplicities)
        tours = self._tours(multigraph, k, find_tours)
        if tours is None:
            return no_rings
        rings = _negotiate(self._legs, tours, multiplicities, self.rng, self.budget)
        copies = matched(rings.ravel(), self._legs.bundle_of[links])
        return copies.reshape(-1, order)

    @property
    def _is_grouped(self) -> bool:
        order, largest = self.table.order, int(self.sizes.max())
        return order >= _FEWEST_NODES and 1 < largest <= min(_LARGEST_GROUP, _LARGEST_SHARE * order)

    def _tours(self, graph: EdgeTable, k: int, find: Callable[[EdgeTable, int], Array]) -> Array | None:
        """Return `k` rings of the quotient, or else fewer, as a dead link may leave."""
        u, v = self.group_of[graph.u], self.group_of[graph.v]
        is_between = u != v
        u, v = u[is_between], v[is_between]
        quotient = EdgeTable.bare(len(self.sizes), u, v, directed=graph.directed)
        steps = _TOUR_STEPS + _TOUR_STEPS_PER_LINK * k * quotient.order
        for question, number, copies in _tour_questions(quotient, k):
            with suppress(NoDecompositionError), self.budget.clock.within(steps):
                return np.repeat(find(question, number), copies, axis=0)
        return None

    @cached_property
    def _legs(self) -> "_Legs":
        from scipy.sparse import coo_array

        order = self.table.order
        tails, heads = self.table.as_arcs()
        members, bounds = grouped(self.group_of, len(self.sizes))
        places = inverse(members)  # in this order, each group is a block on the diagonal
        capacities = np.resize(self.capacities, len(tails))
        ends = places[tails], places[heads]
        widths = coo_array((capacities, ends), shape=(order, order)).tocsr()
        for group in range(len(self.paths), len(self.sizes)):
            block = slice(*bounds[group : group + 2])
            paths = hamiltonian_paths(widths[block, block].toarray(), self.rng, self.budget)
            self.paths.append(members[block][paths])
        return _Legs(self.table, self.group_of, self.paths)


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


def find_groups(table: EdgeTable, capacities: Array) -> Array:
    """Return the group of each node: its strong component by the fast links. There are at least two.

    The *slow* speed is the greatest at which the graph hangs together, as in Kruskal's algorithm.
    So a few links that are slower still, or dead, change nothing.
    """

    def parts(speed: float) -> Array:
        is_kept = capacities >= speed
        return components(table.order, table.u[is_kept], table.v[is_kept], strong=table.directed)

    speeds = np.unique(capacities)
    first_apart = bisect_left(speeds, True, key=lambda speed: bool(parts(speed).any()))
    return parts(_FASTER * speeds[first_apart - 1]).astype(np.int64)


def hamiltonian_paths(widths: Array, rng: np.random.Generator, budget: Budget) -> Array:
    """Return different paths as (paths, size) nodes, given the (size, size) capacity from node to node.

    They are self-avoiding random walks, which all advance at once. A walk prefers wide links and, by
    Warnsdorff's rule, the neighbours that have few ways on. Those that get stuck are dropped.
    """
    size = len(widths)
    is_arc = widths > 0
    count = min(size + _WALKS_PER_ARC * int(is_arc.sum()), _MOST_SCORES // size**2)
    budget.spend(100 * size + count * size**2 // 30)
    liking = np.log(widths, out=np.full(widths.shape, -np.inf), where=is_arc)

    paths = (np.arange(count) % size)[:, None]
    is_free = np.ones((count, size), dtype=bool)  # by walk and node
    ways_on = np.tile(is_arc.sum(axis=1), (count, 1))  # likewise: the arcs to free nodes
    for _ in range(size - 1):
        heads = paths[:, -1]
        is_free[np.arange(len(paths)), heads] = False
        ways_on -= is_arc.T[heads]

        # With Gumbel noise added, the highest score is a random choice by weight.
        scores = liking[heads] - _WARNSDORFF * np.log1p(ways_on) + rng.gumbel(size=is_free.shape)
        scores[~is_free] = -np.inf
        goes_on = scores.max(axis=1) > -np.inf
        paths = np.column_stack([paths, scores.argmax(axis=1)])[goes_on]
        is_free, ways_on = is_free[goes_on], ways_on[goes_on]
    return np.unique(paths, axis=0)


class _Legs:
    """All the legs of a machine, among which the cheapest ring for a tour is a shortest path.

    A *leg* is a Hamiltonian path through a group, or a slow link to the next. Node x is three *stops*: the
    entry x, the exit order + x, and the finish 2 * order + x, which stands for the entry when the ring comes
    back to its first group. The legs between the same two stops are one *choice*.

        entry x --path--> exit y --link--> entry z --path--> ... --link--> finish x
    """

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
        targets = (self.targets + 2 * order * is_last).astype(np.int32)
        stops = 3 * order
        starts = np.searchsorted(self.sources[is_kept], np.arange(stops + 1))
        rows = least[is_kept], targets[is_kept], starts.astype(np.int32)
        return csr_array(rows, shape=(stops, stops))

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

    row_counts, row_lengths = np.transpose([block.shape for block in blocks])
    lengths = np.repeat(row_lengths, row_counts)
    starts = np.append(0, np.cumsum(lengths))
    columns = np.concatenate(blocks, axis=None)
    ones = np.ones(len(columns))
    return csr_array((ones, columns, starts), shape=(len(lengths), width))


def _negotiate(
    legs: _Legs, tours: Array, multiplicities: Array, rng: np.random.Generator, budget: Budget
) -> Array:
    """Return the (rings, order) bundles of a ring for each tour that has one. They may overload some.

    Each ring that is on an overloaded bundle is taken up, and laid again in the cheapest way. A bundle is
    dear if it is full now, and gets dearer for good with each pass that leaves it overloaded. So the rings
    that have another way yield to those that have none.
    """
    room = np.bincount(legs.bundle_of, multiplicities)
    loads = np.zeros(len(room))
    history = np.zeros(len(room))

    def laid(tour: Array) -> Array | None:
        excess = np.maximum(loads + 1 - room, 0)
        prices = history + (1 + history) * excess
        prices += _SPREAD * loads / (room + 1) + _NOISE * rng.random(len(room))
        ring = legs.cheapest_ring(tour, prices, budget)
        if ring is not None:
            loads[ring] += 1
        return ring

    tried = [(tour, laid(tour)) for tour in rng.permutation(tours)]
    rings = [(tour, ring) for tour, ring in tried if ring is not None]

    # A clash wanders until it meets a free copy, which takes longer on a larger machine.
    patience = legs.order + 2 * len(rings)
    record, stale = np.inf, 0  # the least overload so far, and the rings laid since
    while stale < patience:
        excess = np.maximum(loads - room, 0)
        if not excess.any():
            break
        if excess.sum() < record:
            record, stale = excess.sum(), 0
        history += _HISTORY * (excess > 0)
        for index in rng.permutation(len(rings)):
            tour, ring = rings[index]
            if (loads[ring] > room[ring]).any():
                loads[ring] -= 1
                ring[:] = laid(tour)
                stale += 1
    bundles = [ring for _, ring in rings]
    return np.array(bundles, dtype=np.int64).reshape(-1, legs.order)
