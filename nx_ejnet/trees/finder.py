"""Find trees in an edge table, and remember the best bound that has been proved on their number."""

from functools import cached_property

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import matched
from nx_ejnet.errors import NoDecompositionError, counted, shown
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.search.trees.attempts import disjoint_trees, shortest_paths
from nx_ejnet.search.trees.bounds import BottleneckError, degree_bound
from nx_ejnet.search.trees.digraph import RootedDigraph
from nx_ejnet.solving.most import most
from nx_ejnet.solving.request import Request
from nx_ejnet.tree_results import NO_LINK


class TreeFinder:
    """The trees from one root, as a (trees, order) array of the link by which each enters each node.

    No more than `bound` trees exist, since no more disjoint paths lead to the node `bottleneck`.
    """

    def __init__(self, table: EdgeTable, root: int, request: Request, *, independent: bool = False) -> None:
        self.table = table
        self.request = request
        self.tails, self.heads = table.as_arcs()
        self.graph = RootedDigraph.of(table.order, self.tails, self.heads, root, independent=independent)
        self.bottleneck: int | None = None
        self.bound = 1
        if table.order > 1:
            self.bottleneck, self.bound = degree_bound(self.graph)

    def trees(self, k: int) -> Array:
        """Return `k` trees, or raise `NoDecompositionError`."""
        return self._links(self._parents(k))

    def most_trees(self) -> Array:
        """Return as many trees as time allows, and at least one, or raise `NoDecompositionError`."""
        clock = self.request.clock
        one_tree = self._parents(1)
        parents, _ = most(self._parents, one_tree, 1, self.bound, clock, len(self.tails), leap=True)
        return self._links(parents)

    @cached_property
    def _breadth_first_tree(self) -> Array:
        """Each node's parent. This takes linear time, and so needs no clock."""
        return shortest_paths(self.graph)

    def _parents(self, k: int) -> Array:
        try:
            one_tree = self._breadth_first_tree  # it also shows that every node is within reach
            if k <= self.bound:
                if k == 1:
                    return one_tree[None, :]
                return disjoint_trees(self.graph, k, self.request.seed, self.request.clock)
        except BottleneckError as proof:
            self.bottleneck = proof.node
            self.bound = proof.paths
        raise NoDecompositionError(f"{self._refusal(k)} {self._caveat()}".strip())

    def _links(self, parents: Array) -> Array:
        """Give each tree a link of its own from each node's parent."""
        order = self.table.order
        steps = parents * order + np.arange(order)
        arcs = matched(steps.ravel(), self.tails * order + self.heads)
        # The second half of an undirected table's arcs are its links backwards. The root's step has no arc.
        links = np.where(arcs < 0, NO_LINK, arcs % max(len(self.table.u), 1))
        return links.reshape(parents.shape)

    def _refusal(self, k: int) -> str:
        if self.bottleneck is None:
            return f"A graph of one node has one tree, and not {shown(k)}. Pass k=1."
        root = self.table.in_words(self.graph.root)
        node = self.table.in_words(self.bottleneck)
        if not self.bound:
            return (
                f"No tree spans the graph: the bottleneck is node {node}, which cannot be reached from the "
                f"root {root}. Remove the nodes that are out of reach, or choose another root."
            )
        trees, paths = ("independent", "node") if self.graph.independent else ("arc-disjoint", "arc")
        return (
            f"The graph does not have {shown(k)} {trees} spanning trees: the bottleneck is node {node}, "
            f"which has at most {counted(self.bound, paths + '-disjoint path')} from the root {root}. "
            'Pass a lower k, or k="max" for as many as there are.'
        )

    def _caveat(self) -> str:
        """Say how the graph was read, if that was as arcs. Opposite rows are two arcs either way."""
        return self.table.caveat if self.table.directed else ""
