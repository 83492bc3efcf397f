"""The question: split the nodes into k parts, of which part i holds the inner nodes of tree i.

Tree i is then a spanning tree of part i, on which every other node hangs as a leaf. So each part must be
connected, and each node needs an edge of its own to each other part.

A *slot* is a node's place in one tree, numbered ``node * k + tree``. An edge from u in part i to v in part j
joins the slots (u, j) and (v, i), and can fill either. So the slots make a graph, with one edge for each of
the graph's. Its *inner* slots, where the tree is the node's part, make up the parts themselves. The others
are *leaf* slots, and all of one component can be filled just if it has a cycle. That is Araki's condition.

A *fault* is a piece of a part beyond its first, or a component of leaf slots with no cycle.
The trees exist just if some partition has no fault.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import components
from nx_ejnet.calls.budget import Budget


class Faults(NamedTuple):
    """What is wrong with a partition."""

    number: int
    nodes: Array  # those that have a slot in a fault


@dataclass(frozen=True, eq=False)
class Partitioning:
    """A connected simple graph, to be split into `k` parts. An answer is the part of each node."""

    order: int
    u: Array
    v: Array
    k: int

    def slot_edges(self, parts: Array) -> Array:
        """Return the two slots that each edge joins: (2, edges)."""
        at_u = self.u * self.k + parts[self.v]
        at_v = self.v * self.k + parts[self.u]
        return np.stack([at_u, at_v])

    def inner_slots(self, parts: Array) -> Array:
        """Return each node's slot in the tree of its own part."""
        return np.asarray(np.arange(self.order) * self.k + parts)

    def faults(self, parts: Array, budget: Budget) -> Faults:
        """Find all the faults of a partition, in linear time."""
        budget.spend(500 + len(self.u) // 4)
        first, second = self.slot_edges(parts)
        component_of = components(self.order * self.k, first, second)
        sizes = np.bincount(component_of)
        is_fault = np.bincount(component_of[first], minlength=len(sizes)) < sizes

        # A piece needs no cycle, but only the largest of each part is no fault.
        piece_of = component_of[self.inner_slots(parts)]
        is_fault[piece_of] = True
        by_size = np.argsort(-sizes[piece_of], kind="stable")
        _, largest = np.unique(parts[by_size], return_index=True)
        is_fault[piece_of[by_size[largest]]] = False

        is_at_fault = is_fault[component_of].reshape(self.order, self.k).any(axis=1)
        return Faults(int(is_fault.sum()), np.flatnonzero(is_at_fault))
