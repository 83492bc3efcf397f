"""The ladder of methods for trees, and the best bound that has been proved on their number.

1. One tree is a breadth-first tree.
2. A whole EJ network has six trees by formula, which are independent.
3. A damaged EJ network gets four or more independent trees by a repair of those.
4. Anything else is searched.

A new method gets a rung in `TreeFinder._climb`. Whatever it returns is verified before a caller sees it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from random import Random
from typing import TypeVar

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import distinct, matched
from nx_ejnet.calls.budget import Budget
from nx_ejnet.calls.most import most
from nx_ejnet.calls.request import Request
from nx_ejnet.errors import NoDecompositionError, SearchTimeoutError, counted, shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.lattice.six_trees import TREES
from nx_ejnet.plans.tree_results import NO_LINK
from nx_ejnet.trees.bottlenecks import BottleneckError, degree_bound, probe_far_nodes
from nx_ejnet.trees.forest import RootedDigraph
from nx_ejnet.trees.regrowth import PreviousTrees, mendings
from nx_ejnet.trees.tree_formula import formula_trees, undamaged_parents
from nx_ejnet.trees.tree_search import breadth_first_tree, disjoint_trees

T = TypeVar("T")

BREADTH_FIRST = "breadth-first search"
_FORMULA = "the tree formula"
_MENDED_FORMULA = "the tree formula, repaired"
_SEARCH = "search"

_EASY = 3  # independent trees on a damaged EJ network, which the search finds as soon, and shallower


class TreeFinder:
    """The trees from one root, as a (trees, order) array of the link by which each enters each node.

    No more than `bound` trees exist, since no more disjoint paths lead to the node `bottleneck`.
    `algorithm` says what found the last trees that were returned.
    """

    def __init__(self, table: EdgeTable, root: int, request: Request, *, independent: bool = False) -> None:
        self.table = table
        self.root = root
        self.request = request
        self.independent = independent
        self.algorithm = BREADTH_FIRST
        self.has_probed = False
        self.bottleneck: int | None = None
        self.bound = 1
        if table.order > 1:
            tails, heads = table.as_arcs()
            if independent and table.has_parallel:
                tails, heads = np.divmod(distinct(tails * table.order + heads), table.order)
            self.bottleneck, self.bound = degree_bound(table.order, tails, heads, root)

    def trees(self, k: int) -> Array:
        """Return `k` trees, or raise `NoDecompositionError`."""
        links, self.algorithm = self._climb(k)
        return links

    def most_trees(self) -> Array:
        """Return as many trees as time allows, and at least one, or raise `NoDecompositionError`."""
        if self.has_formula(self.bound):
            return self.trees(self.bound)
        one_tree = self.trees(1)
        with suppress(SearchTimeoutError):
            self.seek_narrow_cut()
        return self.most_by(self.trees, one_tree, 1)

    def most_by(self, solve: Callable[[int], T | None], best: T, found: int) -> T:
        """Return the most trees that `solve` finds in time, given the `best` so far, which are `found`."""
        arcs = int(self.graph.multiplicities.sum())
        clock = self.request.clock
        best, _ = most(solve, best, found, self.bound, clock, arcs, leap=True)
        return best

    def require_reach(self) -> None:
        """Raise `NoDecompositionError` unless some path leads from the root to every node."""
        with self.noting_cuts():
            _ = self._breadth_first_tree
        if not self.bound:
            raise self._refusal(1)

    def seek_narrow_cut(self) -> None:
        """Lower the bound on independent trees by a few flows, before any are sought.

        Arc-disjoint trees need no such thing, since their exact completion finds any cut.
        """
        if self.independent and not self.has_probed:
            budget = Budget(self.request.clock, "narrow cuts")
            for node, paths in probe_far_nodes(self.graph, budget):
                if paths < self.bound:
                    self.bottleneck, self.bound = node, paths
            self.has_probed = True

    @contextmanager
    def noting_cuts(self) -> Iterator[None]:
        """End the ``with`` block in silence if it finds a bottleneck, and lower the bound to that."""
        try:
            yield
        except BottleneckError as proof:
            self.bottleneck, self.bound = proof.node, proof.paths

    @cached_property
    def graph(self) -> RootedDigraph:
        """The graph as the search sees it. The formula does without."""
        tails, heads = self.table.as_arcs()
        return RootedDigraph.of(self.table.order, tails, heads, self.root, independent=self.independent)

    def _climb(self, k: int) -> tuple[Array, str]:
        if self.has_formula(k):
            assert self._formula_links is not None
            return self._formula_links[:k], _FORMULA
        self.require_reach()
        if k == 1:
            return links_from(self.table, self._breadth_first_tree[None, :]), BREADTH_FIRST
        if k <= self.bound:
            self.seek_narrow_cut()
        if k <= self.bound:
            with self.noting_cuts():
                parents, algorithm = self._searched(k)
                return links_from(self.table, parents), algorithm
        raise self._refusal(k)

    def has_formula(self, k: int) -> bool:
        """Return whether the formula serves. Fewer than six arc-disjoint trees can be shallower than its."""
        is_wanted = 1 < k <= TREES if self.independent else k == TREES
        return is_wanted and self.bound >= TREES and self._formula_links is not None

    def _searched(self, k: int) -> tuple[Array, str]:
        """Return the parents in `k` trees and what found them, or raise `BottleneckError`."""
        seed, clock = self.request.seed, self.request.clock
        if self.independent and k > _EASY and self._damaged_formula:
            budget = Budget(clock, f"mending {k} trees")
            mended = next(mendings(self._damaged_formula, k, Random(seed), budget), None)
            if mended:
                return mended.parents, _MENDED_FORMULA
        return disjoint_trees(self.graph, k, seed, clock), _SEARCH

    @cached_property
    def _breadth_first_tree(self) -> Array:
        """Each node's parent. This takes linear time, and so needs no clock."""
        return breadth_first_tree(self.graph)

    @cached_property
    def _formula_links(self) -> Array | None:
        return formula_trees(self.table, self.root)

    @cached_property
    def _damaged_formula(self) -> PreviousTrees | None:
        parents = undamaged_parents(self.table, self.root, self.request.clock)
        Budget(self.request.clock, "recognition").spend(0)  # a None for lack of time must not be cached
        return None if parents is None else PreviousTrees.of(self.graph, parents)

    def _refusal(self, k: int) -> NoDecompositionError:
        # Opposite rows are two arcs either way, so only a reading as arcs needs a word.
        caveat = self.table.caveat if self.table.directed else ""
        return NoDecompositionError(f"{self._reason(k)} {caveat}".strip())

    def _reason(self, k: int) -> str:
        if self.bottleneck is None:
            return f"A graph of one node has one tree, and not {shown(k)}. Pass k=1."
        root = self.table.in_words(self.root)
        node = self.table.in_words(self.bottleneck)
        if not self.bound:
            return (
                f"No tree spans the graph: the bottleneck is node {node}, which cannot be reached from the "
                f"root {root}. Remove the nodes that are out of reach, or choose another root."
            )
        trees, paths = ("independent", "node") if self.independent else ("arc-disjoint", "arc")
        return (
            f"The graph does not have {shown(k)} {trees} spanning trees: the bottleneck is node {node}, "
            f"which has at most {counted(self.bound, paths + '-disjoint path')} from the root {root}. "
            'Pass a lower k, or k="max" for as many as there are.'
        )


def links_from(table: EdgeTable, parents: Array) -> Array:
    """Give each of some trees an arc of its own from each node's parent, and return the links of those."""
    tails, heads = table.as_arcs()
    steps = parents * table.order + np.arange(table.order)
    arcs = matched(steps.ravel(), tails * table.order + heads)
    return links_of_arcs(table, arcs).reshape(parents.shape)


def links_of_arcs(table: EdgeTable, arcs: Array) -> Array:
    """Return the link of each of the table's arcs, and `NO_LINK` for the -1 that a root has."""
    # The second half of an undirected table's arcs are its links backwards.
    return np.where(arcs < 0, NO_LINK, arcs % max(len(table.u), 1))
