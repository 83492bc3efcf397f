"""The question that every method for Hamiltonian cycles works on, and the two ways to answer it.

An answer is a colour for each edge, or an `ImpossibleError`.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, components, degrees
from nx_ejnet.graphs.edge_table import EdgeTable

FREE = NO_CYCLE  # the colour of an edge in no cycle


class ImpossibleError(Exception):
    """A proof that there is no solution: the reason as a clause, then a node for each ``{}`` in it."""

    def __init__(self, reason: str, *nodes: int | np.integer, separator: Array | None = None) -> None:
        super().__init__(reason, *nodes)
        self.separator = separator


@dataclass(frozen=True, eq=False)
class Instance:
    """Colour edges with ``0..k-1`` or `FREE`, so that each colour is a Hamiltonian cycle.

    A node may be *split* into two halves: every cycle that arrives at one half goes on from the
    other. That is the usual reduction of a digraph to an undirected graph. Each node becomes an exit
    and an entrance, and the arc a -> b an edge from a's exit to b's entrance. The two ends of a path
    that every cycle must take are a split node too. So each method is written once.
    """

    u: Array  # (edges,)
    v: Array  # (edges,)
    k: int
    other_half: Array  # (nodes,) of a split node, or else the node itself
    origins: Array  # (nodes,) the node of the caller's graph that each stands for
    directed: bool = False  # whether u holds only exits, and v only entrances
    start: Array | None = None  # (edges,) colours to keep where possible

    @classmethod
    def of(
        cls, order: int, u: Array, v: Array, k: int, start: Array | None = None, *, directed: bool = False
    ) -> Self:
        """Return the instance for the edges or arcs of a graph."""
        nodes = np.arange(order)
        if not directed:
            lower, higher = np.minimum(u, v), np.maximum(u, v)
            return cls(lower, higher, k, nodes, nodes, directed, start)
        exits, entrances = nodes, nodes + order
        other_half = np.append(entrances, exits)
        origins = np.append(nodes, nodes)
        return cls(u, v + order, k, other_half, origins, directed, start)

    @classmethod
    def of_table(cls, table: EdgeTable, k: int, start: Array | None) -> Self:
        """Return the instance for all the links of a table."""
        return cls.of(table.order, table.u, table.v, k, start, directed=table.directed)

    @property
    def order(self) -> int:
        """The number of nodes, counting each half as one."""
        return len(self.other_half)

    @property
    def tails(self) -> Array:
        """The tail of each dart. Edge e is two darts: 2e from u to v, and 2e + 1 back."""
        return np.column_stack([self.u, self.v]).ravel()

    @property
    def length(self) -> int:
        """The number of edges in each cycle."""
        return self.order - len(self.split_nodes[0])

    @property
    def whole_nodes(self) -> Array:
        """A number for each node, the same for the halves of a split one: the lower of theirs."""
        return np.asarray(np.minimum(np.arange(self.order), self.other_half))

    @cached_property
    def split_nodes(self) -> Array:
        """The two halves of each split node, as a (2, split nodes) array."""
        lower = np.flatnonzero(np.arange(self.order) < self.other_half)
        return np.stack([lower, self.other_half[lower]])

    @cached_property
    def needs(self) -> Array:
        """The number of edges that each colour needs at each node: 2, or 1 at a half."""
        is_whole = self.other_half == np.arange(self.order)
        return np.where(is_whole, 2, 1)

    @cached_property
    def spare(self) -> Array:
        """The number of edges at each node that stay free."""
        return np.asarray(degrees(self.order, self.u, self.v) - self.k * self.needs)

    def components(self, edges: Array) -> Array:
        """Return the number of each node's component along these edges. Two halves are always in one."""
        lower, upper = self.split_nodes
        u = np.append(self.u[edges], lower)
        v = np.append(self.v[edges], upper)
        return components(self.order, u, v)

    def restricted(self, edges: Array) -> Self:
        """Return the instance with only these edges, in this order."""
        start = None if self.start is None else self.start[edges]
        return replace(self, u=self.u[edges], v=self.v[edges], start=start)
