"""A directed instance as a plain digraph, with the halves of each split node put together again."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import components, degrees, opposites
from nx_ejnet.rings.search.instance import FREE, Instance


@dataclass(frozen=True, eq=False)
class Digraph:
    """Its arcs are the instance's edges, in the same order. A *link* is a pair of opposite arcs."""

    order: int
    tails: Array  # (arcs,)
    heads: Array  # (arcs,)
    marks: Array  # (arcs,) colours to keep where possible
    origins: Array  # (nodes,) the node of the caller's graph that each stands for

    @classmethod
    def of(cls, instance: Instance) -> Self:
        """Return the digraph of a directed instance."""
        halves, node_of = np.unique(instance.whole_nodes, return_inverse=True)
        marks = np.full(len(instance.u), FREE) if instance.start is None else instance.start
        tails, heads = node_of[instance.u], node_of[instance.v]
        return cls(len(halves), tails, heads, marks, instance.origins[halves])

    @cached_property
    def link_arcs(self) -> Array:
        """The two arcs of each link: (2, links)."""
        return opposites(self.order, self.tails, self.heads, self.marks)

    @cached_property
    def link_ends(self) -> Array:
        """The two ends of each link, the lower first: (2, links)."""
        return np.asarray(self.tails[self.link_arcs])

    @cached_property
    def link_degrees(self) -> Array:
        """The number of links at each node."""
        return degrees(self.order, *self.link_ends)

    @cached_property
    def is_linked(self) -> bool:
        """Whether the links connect all nodes, and there are enough of those for an undirected ring."""
        return self.order > 2 and not components(self.order, *self.link_ends).any()

    def has_links_for(self, k: int) -> bool:
        """Return whether the degrees allow undirected rings that give all of `k` one-way rings."""
        return self.is_linked and bool((k + 1) // 2 <= self.link_degrees.min() // 2)
