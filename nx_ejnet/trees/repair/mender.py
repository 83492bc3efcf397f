"""The ladder of a repair: the trees that are whole, then a mending, and last the fresh answer.

The mending has the first half of the time, in which `most` chooses the numbers to try. If it falls short, the
second half goes to the very search that `broadcast_trees` would make, whose trees are taken only if they are
more. However short the time, one old tree is mended.
"""

from functools import cached_property
from random import Random
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.errors import SearchTimeoutError
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.numbering import NEW, origins_by
from nx_ejnet.trees.finder import TreeFinder
from nx_ejnet.trees.repair.former import FormerTrees
from nx_ejnet.trees.repair.mending import made_independent, mendings
from nx_ejnet.verification.trees import Arcs, check_trees

KEPT = "trees that were already right"
MENDED = "repair"

_MOST_ASSIGNED = 1000  # trees. An assignment takes cubic time and heeds no clock, so more are paired in turn.


class Repaired(NamedTuple):
    """Spanning trees, and the former tree that each comes from."""

    parents: Array  # (trees, order)
    origins: Array  # (trees,)
    algorithm: str


class TreeMender:
    """Repairs trees that had these `parents`. The `finder` keeps the bound, and gives the fresh answer."""

    def __init__(self, finder: TreeFinder, parents: Array) -> None:
        self.finder = finder
        self.parents = parents
        self.former = FormerTrees.of(finder.graph, parents)
        self.clock = finder.request.clock

    def trees(self, k: int) -> Repaired:
        """Return `k` trees, or raise `NoDecompositionError`."""
        whole = self._whole_trees()
        if k <= len(whole.origins):
            return Repaired(whole.parents[:k], whole.origins[:k], KEPT)
        self.finder.require_reach()
        mended = None
        with self.clock.for_seconds(self.clock.left / 2):
            mended = self._mended(k)
        return mended or self._aligned(self.finder.trees(k))

    def most_trees(self) -> Repaired:
        """Return as many trees as time allows, and at least one, or raise `NoDecompositionError`."""
        finder = self.finder
        best = self._whole_trees()
        finder.require_reach()
        with self.clock.for_seconds(self.clock.left / 2):
            best = finder.most_by(self._mended, best, len(best.origins))
        if len(best.origins) == finder.bound:
            return best
        fresh = finder.most_trees()
        if len(fresh) > max(len(best.origins), 1):
            return self._aligned(fresh)
        return best if len(best.origins) else self._one_tree()

    def _one_tree(self) -> Repaired:
        """Return the least damaged tree, grown back. That is one pass, and so needs no clock."""
        least_damaged = int(self.former.orphans.argmin())
        budget = Budget(Clock(), "mending one tree")
        tree = next(mendings(self.former.only([least_damaged]), 1, self._rng(), budget))
        return Repaired(tree.parents, np.array([least_damaged]), MENDED)

    def _rng(self) -> Random:
        """Return the same random numbers for each number of trees, whichever were tried before."""
        return Random(self.finder.request.seed)

    def _whole_trees(self) -> Repaired:
        """Return the trees that the damage missed. That takes no search, and so no clock."""
        origins = np.flatnonzero(self.former.is_whole)[: self.finder.bound]  # a lone root has only one tree
        if self._has_crossings:
            origins = origins[:1]
        return Repaired(self.finder.graph.parents_by(self.former.arcs[origins]), origins, KEPT)

    def _mended(self, k: int) -> Repaired | None:
        """Return the closest `k` trees that time allows, or None if mending gives up or finds a cut."""
        if k > len(self.parents):
            extended = self._extended_by_formula(k)
            if extended:
                return extended
            self.finder.seek_narrow_cut()  # a new tree is a search, which should not run into one
        if k > self.finder.bound:
            return None
        best = None
        try:
            with self.finder.noting_cuts():
                for mended in mendings(
                    self._disjoint, k, self._rng(), Budget(self.clock, f"mending {k} trees")
                ):
                    origins = mended.kept + [NEW] * (k - len(mended.kept))
                    best = Repaired(mended.parents, np.array(origins), MENDED)
        except SearchTimeoutError:
            if not best:
                raise
        return best

    def _extended_by_formula(self, k: int) -> Repaired | None:
        """Return the formula's trees if all the former ones are among them. A search might miss those."""
        if not (self.former.is_whole.all() and self.finder.has_formula(k)):
            return None
        fresh = self._aligned(self.finder.trees(k))
        is_old = fresh.origins != NEW
        before = self.finder.graph.parents_by(self.former.arcs[fresh.origins[is_old]])
        return fresh if are_equal(fresh.parents[is_old], before) else None

    @cached_property
    def _has_crossings(self) -> bool:
        """Whether the trees are to be independent, and their rooted pieces are not."""
        graph = self.finder.graph
        leaves_root = self.former.is_rooted.sum(axis=1) > 1
        if not graph.independent or not leaves_root.any():
            return False
        # All other nodes hang from the root here. The checker then has spanning trees, and no more crossings.
        arcs = Arcs.of(graph.parents_by(self.former.rooted_arcs[leaves_root]), graph.root)
        union = EdgeTable.bare(graph.order, arcs.tails, arcs.heads, directed=True)
        return not check_trees(union, arcs, graph.root, independent=True, may_share=True)

    @cached_property
    def _disjoint(self) -> FormerTrees:
        """The former trees, less any arcs that keep them from being as disjoint as they are to be."""
        if not self._has_crossings:
            return self.former
        return made_independent(self.former, self._rng(), Budget(self.clock, "crossings"))

    def _aligned(self, links: Array) -> Repaired:
        """Return the finder's fresh trees, each in the place of the former one that is most like it."""
        table, root = self.finder.table, self.finder.root
        parents = np.full(links.shape, root)
        nodes = np.delete(np.arange(table.order), root)
        parents[:, nodes] = table.u[links[:, nodes]] + table.v[links[:, nodes]] - nodes
        return Repaired(parents, _origins(parents, self.parents), self.finder.algorithm)


def _origins(fresh: Array, former: Array) -> Array:
    """Return a former tree for each fresh one, or `NEW`, by a maximum assignment on their common parents."""
    pairs = min(len(fresh), len(former))
    if pairs <= _MOST_ASSIGNED:
        in_common = [(tree == former).sum(axis=1) for tree in fresh]
        return origins_by(np.array(in_common))
    origins = np.full(len(fresh), NEW)
    origins[:pairs] = np.arange(pairs)
    return origins
