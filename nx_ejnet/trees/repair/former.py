"""Trees as they were before the graph changed, and a forest that counts how far it has moved from them."""

from array import array
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nx_ejnet.arrays.integers import Array, integers
from nx_ejnet.arrays.traversals import depths_and_roots
from nx_ejnet.calls.budget import Budget
from nx_ejnet.trees.search.digraph import NO_ARC, RootedDigraph
from nx_ejnet.trees.search.forest import MISSING, Forest, Move

NO_PARENT = -1


@dataclass(frozen=True, eq=False)
class FormerTrees:
    """What is left of some trees in a graph. All the arrays are (trees, order).

    An *orphan* is a node that is new, or has lost the arc from its parent. So each tree has fallen into
    *pieces*: one below the root, and one below each orphan. Parents that form a cycle are never rooted.
    """

    graph: RootedDigraph
    arcs: Array  # into each node, or NO_ARC. No arc has more trees than lanes.
    depths: Array  # below the top of the node's piece
    is_rooted: Array  # whether that top is the root

    @classmethod
    def of(cls, graph: RootedDigraph, parents: Array) -> "FormerTrees":
        """Read parents, or `NO_PARENT`. An arc with too few lanes goes to the first trees that claim it."""
        nodes = np.arange(graph.order)
        arcs = graph.arcs_between(parents, nodes)
        arcs[:, graph.root] = NO_ARC
        free_lanes = np.append(graph.lanes, 0)  # NO_ARC is -1, and so has none
        for row in arcs:
            row[free_lanes[row] <= 0] = NO_ARC
            free_lanes[row] -= 1

        depths, tops = depths_and_roots(np.where(arcs == NO_ARC, nodes, parents))
        return cls(graph, arcs, depths, tops == graph.root)

    def only(self, trees: list[int]) -> "FormerTrees":
        """Return some of the trees."""
        return FormerTrees(self.graph, self.arcs[trees], self.depths[trees], self.is_rooted[trees])

    @cached_property
    def orphans(self) -> Array:
        """How many each tree has. No repair of that tree makes fewer changes."""
        return np.asarray((self.arcs == NO_ARC).sum(axis=1) - 1)

    @cached_property
    def is_whole(self) -> Array:
        """Whether each tree still spans the graph."""
        return np.asarray(self.is_rooted.all(axis=1))

    @property
    def rooted_arcs(self) -> Array:
        """The arcs of the pieces below the root, and `NO_ARC` elsewhere."""
        return np.where(self.is_rooted, self.arcs, NO_ARC)


class MendedForest(Forest):
    """A forest whose first trees have a former self. Any others are new, and no arc of theirs is a change."""

    def __init__(self, former: FormerTrees, k: int, budget: Budget) -> None:
        super().__init__(former.graph, k, budget)
        self.lift_ceiling()  # few changes count for more than a low height
        self.former = former
        self.former_arcs = [integers(arcs) for arcs in former.arcs]
        self.former_depths = [integers(depths) for depths in former.depths]

    def is_change(self, tree: int, arc: int) -> bool:
        """Return whether this is a former tree, and it did not have an arc."""
        return tree < len(self.former_arcs) and self.former_arcs[tree][self.heads[arc]] != arc

    def attach(self, tree: int, arc: int) -> None:
        """Add an arc, and count it if it is a change."""
        super().attach(tree, arc)
        self.changes += self.is_change(tree, arc)

    def detach(self, tree: int, arc: int) -> None:
        """Remove an arc, and no longer count it."""
        super().detach(tree, arc)
        self.changes -= self.is_change(tree, arc)

    def changed_moves(self) -> list[Move]:
        """Return each former tree with each arc that it has, and did not have."""
        arcs = np.array(self.arcs[: len(self.former_arcs)])
        trees, nodes = np.nonzero((arcs != NO_ARC) & (arcs != self.former.arcs))
        return list(zip(trees.tolist(), arcs[trees, nodes].tolist(), strict=True))

    def restore_rooted_pieces(self) -> None:
        """Give each former tree, while it is bare, its piece below the root.

        This does what `attach` would do for each arc, but by arrays. It counts no turns, and tests nothing.
        """
        graph, former = self.graph, self.former
        arcs = former.rooted_arcs
        self.budget.spend(50 + arcs.size // 20)
        depths = np.where(former.is_rooted, former.depths, MISSING)
        parents = graph.parents_by(arcs)
        for tree in range(len(arcs)):
            self.arcs[tree] = _row(arcs[tree])
            self.depths[tree] = _row(depths[tree])
            self.parents[tree] = _row(parents[tree])
            self.lacking[tree] = int((depths[tree] == MISSING).sum())
            if graph.independent:
                self.budget.spend(graph.order // 4)
                by_depth = np.argsort(depths[tree])  # the missing nodes come first, and then the root
                for node in by_depth[self.lacking[tree] + 1 :].tolist():
                    self.note_stretch(tree, node)
        taken = np.bincount(arcs[arcs != NO_ARC], minlength=len(graph.lanes))
        self.free_lanes = (graph.lanes - taken).tolist()


def _row(values: Array) -> "array[int]":
    return array("i", values.astype(np.intc).tobytes())
