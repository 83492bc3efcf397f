"""The minimum cuts that bound rings and trees, by maximum flows in exact integers.

Every tree enters each set of nodes that lacks its root. Every ring enters and leaves each set of nodes:
by one arc each way if it is one-way, and otherwise by two links. So no more of them fit than the narrowest
such cut has room for.

Links have *widths*, which are whole numbers: their multiplicities, or their capacities in a unit that is
small enough. So nothing is rounded, and no bound depends on the order of the nodes or of the links.

To find the narrowest cut, each node is the sink once and then joins the sources, as in Hao and Orlin's
algorithm. A cut is met when the first node behind it is the sink. The flow to earlier sinks stays in place:
it begins and ends at sources, so it takes nothing from any cut. That keeps most augmenting paths short.
scipy's flows would start afresh for each sink, and in 32 bits.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from fractions import Fraction
from itertools import pairwise

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal, chunks, integers
from nx_ejnet.arrays.traversals import adjacency, pair_codes
from nx_ejnet.calls.budget import Budget
from nx_ejnet.graphs.edge_table import EdgeTable


class Cuts(ABC):
    """The cuts that are known: at first those round single nodes, and then those that flows have found."""

    def __init__(self, table: EdgeTable, links: Array, cuts: Array, crossings: int) -> None:
        self.table = table
        self.links = links  # (members,) the links of all the cuts
        self.cuts = cuts  # (members,) the cut that each is in, from 0 with no gaps
        self.crossings = crossings  # the links that a ring or tree has in each cut, at least

    def room(self, widths: Array) -> Fraction:
        """Return how many rings or trees of width 1 the known cuts allow."""
        return Fraction(int(self._totals(widths).min()), self.crossings)

    @abstractmethod
    def learn(self, widths: Array, enough: Fraction | int, budget: Budget) -> None:
        """Add the narrowest cut of all, unless it has room for `enough`. If time runs out, add none."""

    def _totals(self, widths: Array) -> Array:
        return _sums(self.cuts, widths[self.links])

    def _add(self, links: Array) -> None:
        cut = self.cuts.max() + 1
        self.links = np.append(self.links, links)
        self.cuts = np.append(self.cuts, np.full(len(links), cut))


class TreeCuts(Cuts):
    """The cuts between a root and the other nodes, in a table of arcs."""

    def __init__(self, table: EdgeTable, root: int) -> None:
        # The cut of the root is the arcs out of it, and that of any other node the arcs into it.
        entering = np.flatnonzero(table.v != root)
        leaving = np.flatnonzero(table.u == root)
        nodes = np.append(table.v[entering], table.u[leaving])
        super().__init__(table, np.append(entering, leaving), nodes, crossings=1)
        self.root = root
        self.behind = list(range(table.order))  # a node behind each cut
        self.behind[root] = (root + 1) % table.order

    def learn(self, widths: Array, enough: Fraction | int, budget: Budget) -> None:
        """Find the narrowest cut by flows from the root."""
        order, u, v = self.table.order, self.table.u, self.table.v
        behind = behind_narrowest_cut(order, u, v, widths, self.root, int(enough), budget)
        if behind:
            self._add(_arcs_into(behind, u, v))
            self.behind.append(behind[0])

    def bottleneck(self, widths: Array) -> int:
        """Return a node behind the narrowest cut that is known."""
        return self.behind[int(self._totals(widths).argmin())]


class RingCuts(Cuts):
    """All the cuts of a graph or a digraph."""

    def __init__(self, table: EdgeTable) -> None:
        links = np.tile(np.arange(len(table.u)), 2)  # each link at its tail, and then at its head
        at_heads = table.order + table.v if table.directed else table.v  # arcs in and out are two cuts
        cuts = np.append(table.u, at_heads)
        super().__init__(table, links, cuts, crossings=1 if table.directed else 2)

        # A *bundle* is all the links between two nodes. A ring of two nodes takes two different links of it.
        codes = pair_codes(table.order, table.u, table.v)
        if table.order == 2:
            codes = np.arange(len(codes))
        _, firsts, self.bundles = np.unique(codes, return_index=True, return_inverse=True)
        self.bundle_ends = np.append(table.u[firsts], table.v[firsts])

    def room(self, widths: Array) -> Fraction:
        """Heed also that a ring comes and goes by different bundles, so one is not its node's widest."""
        at_ends = np.tile(_sums(self.bundles, widths), 2)
        widest = np.zeros(self.table.order, dtype=widths.dtype)
        np.maximum.at(widest, self.bundle_ends, at_ends)
        others = _sums(self.bundle_ends, at_ends) - widest
        return min(super().room(widths), Fraction(int(others.min())))

    def learn(self, widths: Array, enough: Fraction | int, budget: Budget) -> None:
        """Find the narrowest cut by flows from node 0 and, if that could differ, by flows to it."""
        table = self.table
        tails, heads = table.as_arcs()
        widths = np.resize(widths, len(tails))  # for each arc
        ways = [(tails, heads)]
        if not _is_balanced(tails, heads, widths):
            ways.append((heads, tails))

        least_width = int(enough * self.crossings)
        found = []
        for u, v in ways:
            behind = behind_narrowest_cut(table.order, u, v, widths, 0, least_width, budget)
            if behind:
                found.append(_arcs_into(behind, u, v))
        for arcs in found:
            self._add(arcs % len(table.u))  # an undirected link is two arcs


def _arcs_into(nodes: list[int], tails: Array, heads: Array) -> Array:
    return np.flatnonzero(np.isin(heads, nodes) & ~np.isin(tails, nodes))


def _is_balanced(tails: Array, heads: Array, widths: Array) -> bool:
    """Return whether as much leaves each node as enters it. The same then holds for each set of nodes."""
    return are_equal(_sums(tails, widths), _sums(heads, widths))


def _sums(keys: Array, values: Array) -> Array:
    """Return the sum of the values with each key. Unlike `np.bincount`, it takes integers of any size."""
    sums = np.zeros(keys.max() + 1, dtype=values.dtype)
    np.add.at(sums, keys, values)
    return sums


def behind_narrowest_cut(
    order: int, tails: Array, heads: Array, widths: Array, root: int, enough: int, budget: Budget
) -> list[int]:
    """Return the nodes behind the narrowest cut, or none if it is wide `enough`. Arcs lead to every node.

    The sinks are taken depth first. By breadth, they would alternate between the two ends of a chain of
    groups, and the flow would have to turn round each time.
    """
    budget.spend(500)
    residual = _Residual(order, tails, heads, widths, budget)
    behind = []
    for source, sink in pairwise(_depth_first(order, tails, heads, root)):
        residual.is_source[source] = True
        flow, reached = residual.draw(sink, enough)
        if flow < enough:
            behind, enough = reached, flow
    return behind


def _depth_first(order: int, tails: Array, heads: Array, root: int) -> Iterator[int]:
    """Yield the nodes in preorder. scipy's search takes time that is quadratic in the degree of a hub."""
    arcs = adjacency(order, tails, heads)
    successors, starts = integers(arcs.indices), integers(arcs.indptr)
    is_seen = [False] * order
    stack = [root]
    while stack:
        node = stack.pop()
        if not is_seen[node]:
            is_seen[node] = True
            yield node
            stack += reversed(successors[starts[node] : starts[node + 1]])


class _Residual:
    """The room that the flows so far have left on each arc."""

    def __init__(self, order: int, tails: Array, heads: Array, widths: Array, budget: Budget) -> None:
        self.budget = budget
        self.is_source = [False] * order
        self.room: list[dict[int, int]] = [{} for _ in range(order)]  # by head, and then by tail
        for chunk in chunks(len(tails)):
            budget.spend(chunk.stop - chunk.start)
            columns = (column[chunk].tolist() for column in (tails, heads, widths))
            for tail, head, width in zip(*columns, strict=True):
                self.room[head][tail] = self.room[head].get(tail, 0) + width
                self.room[tail].setdefault(head, 0)

    def draw(self, sink: int, wanted: int) -> tuple[int, list[int]]:
        """Return how much flow comes to the sink and, if that is too little, the nodes behind a full cut.

        Wide arcs are used first, which is *capacity scaling*. Otherwise, where capacities are noisy, each
        path would fill just one more arc, and there would be about as many paths as arcs.
        """
        flow, least_room = 0, wanted
        while flow < wanted:
            more, reached = self._draw_once(sink, wanted - flow, least_room)
            flow += more
            if not more:
                widest = self._widest_into(reached)
                if not widest:
                    return flow, list(reached)
                least_room = (widest + 1) // 2
        return flow, []

    def _draw_once(self, sink: int, wanted: int, least_room: int) -> tuple[int, dict[int, int]]:
        """Bring flow from the nearest sources, by one breadth-first search backwards over wide enough arcs.

        Return how much, and the next node towards the sink from each that the search reached.
        """
        onward = {sink: sink}
        level = [sink]
        drawn = 0
        while level and not drawn:
            heads, level = level, []
            self.budget.spend(sum(2 + len(self.room[head]) // 8 for head in heads))
            for head in heads:
                for tail, room in self.room[head].items():
                    if room < least_room or tail in onward:
                        continue
                    if not self.is_source[tail]:
                        onward[tail] = head
                        level.append(tail)
                        continue
                    sent = self._send([tail, head], onward, wanted - drawn)
                    drawn += sent
                    if sent < room:  # the way on from this head is full
                        break
        return drawn, onward

    def _widest_into(self, nodes: Collection[int]) -> int:
        """Return the most room on any arc that enters a set of nodes."""
        arcs = (arc for head in nodes for arc in self.room[head].items())
        return max(room for tail, room in arcs if tail not in nodes)

    def _send(self, path: list[int], onward: dict[int, int], wanted: int) -> int:
        """Lead a path on to the sink, send as much along it as fits and is wanted, and return that."""
        while onward[path[-1]] != path[-1]:
            path.append(onward[path[-1]])
        self.budget.spend(2 + len(path))
        rooms = [self.room[head][tail] for tail, head in pairwise(path)]
        sent = min(wanted, *rooms)
        for tail, head in pairwise(path):
            self.room[head][tail] -= sent
            self.room[tail][head] += sent
        return sent
