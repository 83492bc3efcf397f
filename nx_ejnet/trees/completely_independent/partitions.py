"""Completely independent trees as a partition of the nodes, in which part i holds the inner nodes of tree i.

Trees are completely independent just if they share no edge, and no node is inner in two (Hasunuma).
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
from nx_ejnet.arrays.traversals import adjacency, components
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


def hung_trees(question: Partitioning, parts: Array, root: int) -> Array:
    """Return the (trees, order) parents for a partition with no fault. The root is its own parent.

    Each part is searched breadth first, from the root or from the node on which the root hangs. So its nodes
    are as near to that as the part allows, and a leaf is one hop beyond one of them.
    """
    order, k = question.order, question.k
    is_within = parts[question.u] == parts[question.v]
    crossing = question.slot_edges(parts)[:, ~is_within]
    above = _own_edges(order * k, crossing)

    root_slots = root * k + np.arange(k)
    tops = above[root_slots] // k
    depths, inner_parents = _breadth_first(order, question.u[is_within], question.v[is_within], tops)
    inner_parents[tops] = root

    _lift_leaves(above, crossing, np.repeat(depths, k))
    parents = above // k
    parents[question.inner_slots(parts)] = inner_parents
    parents[root_slots] = root
    return np.ascontiguousarray(parents.reshape(order, k).T)


def _own_edges(slots: int, edges: Array) -> Array:
    """Give each slot one of its (2, n) edges, no edge twice, and return the other ends. One with none stays.

    In each component, one edge outside a spanning tree goes to its first end. All other slots take their
    edge of the tree towards that one.
    """
    first, second = edges
    component_of = components(slots, first, second)
    _, anchors = np.unique(component_of, return_index=True)
    _, towards = _breadth_first(slots, first, second, anchors)
    is_spare = _is_spare(towards, edges)

    _, chosen = np.unique(component_of[first[is_spare]], return_index=True)
    starts, ends = edges[:, is_spare][:, chosen]
    _, above = _breadth_first(slots, first[~is_spare], second[~is_spare], starts)
    above[starts] = ends
    return above


def _lift_leaves(above: Array, edges: Array, depths: Array) -> None:
    """Offer each spare edge to the end that it would lift more, and let each slot take its best offer."""
    spare = edges[:, _is_spare(above, edges)]
    gains = depths[above[spare]] - depths[spare[::-1]]  # (2, spare edges)
    first_gains_more = gains[0] >= gains[1]
    slots, offers = np.where(first_gains_more, spare, spare[::-1])
    gain = gains.max(axis=0)

    best_first = np.argsort(-gain, kind="stable")
    _, firsts = np.unique(slots[best_first], return_index=True)
    best = best_first[firsts]
    taken = best[gain[best] > 0]
    above[slots[taken]] = offers[taken]


def _is_spare(above: Array, edges: Array) -> Array:
    """Return which edges neither of their ends has taken."""
    first, second = edges
    return np.asarray((above[first] != second) & (above[second] != first))


def _breadth_first(size: int, u: Array, v: Array, sources: Array) -> tuple[Array, Array]:
    """Return the hops from the nearest source, and the step towards it. With no such step, a node stays."""
    from scipy.sparse.csgraph import dijkstra

    graph = adjacency(size, u, v)
    hops, steps, _ = dijkstra(
        graph, directed=False, indices=sources, unweighted=True, min_only=True, return_predecessors=True
    )
    return hops, np.where(steps < 0, np.arange(size), steps)
