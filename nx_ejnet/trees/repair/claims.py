"""What the trees that a caller gave claim of the graph as it is now: a root, parents, and parallel links."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import UNKNOWN
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.plan import Plan
from nx_ejnet.trees.repair.former import NO_PARENT
from nx_ejnet.verification.links import NO_LINK, links_of_steps, named_links
from nx_ejnet.verification.verify_trees import arcs_of

_START_ANEW = "Call broadcast_trees(graph, root) to start anew."


@dataclass(frozen=True, eq=False)
class Claims:
    """Each array is (trees, order), with the trees in the order of their marks."""

    table: EdgeTable
    root: int
    marks: list[int]
    parents: Array  # NO_PARENT if the tree lacks the node, or the parent or the keyed link is gone
    named: Array  # which of the table's arcs the step's key names, or NO_LINK

    @classmethod
    def of(cls, table: EdgeTable, plan: Plan) -> Self:
        """Read a plan."""
        if not plan.parts:
            raise InvalidInputError(f"trees is empty, so there is no root and nothing to mend. {_START_ANEW}")
        root = _root(table, plan)
        steps = arcs_of(plan)
        named_arcs = named_links(table.one_way(), plan)
        is_live = (steps.tails != UNKNOWN) & (steps.heads != UNKNOWN) & ~named_arcs.is_lost

        places = steps.trees[is_live], steps.heads[is_live]
        parents = np.full((len(plan.parts), table.order), NO_PARENT)
        parents[places] = steps.tails[is_live]
        named = np.full(parents.shape, NO_LINK)
        named[places] = named_arcs.links[is_live]
        return cls(table, root, plan.marks, parents, named)

    def arcs_for(self, parents: Array, origins: Array) -> tuple[Array, Array]:
        """Return an arc of the table for each step of some spanning trees, and whether the step is new.

        `origins` has the former tree that each comes from, or -1. A step that stays keeps its parallel link.
        """
        order = self.table.order
        is_kept = (parents == self.parents[origins]) & (origins >= 0)[:, None]
        wishes = np.where(is_kept, self.named[origins], NO_LINK).ravel()
        children = np.tile(np.arange(order), len(parents))
        arcs = links_of_steps(self.table.one_way(), parents.ravel(), children, wishes)

        is_moved = (wishes != NO_LINK) & (wishes != arcs)
        is_new = ~is_kept | is_moved.reshape(parents.shape)
        is_new[:, self.root] = False
        return arcs.reshape(parents.shape), is_new


def _root(table: EdgeTable, plan: Plan) -> int:
    """Return the node to which no tree gives a parent. If rows are missing, that with the most children."""
    if plan.root == UNKNOWN:
        raise _dead_root(plan.result._table.in_words(plan.result._root))
    if plan.root is not None:
        return plan.root
    steps = arcs_of(plan)
    children = np.bincount(steps.tails[steps.tails != UNKNOWN], minlength=table.order)
    children[steps.heads[steps.heads != UNKNOWN]] = 0
    if children.any():
        return int(children.argmax())

    # A dead root is a label that the graph lacks, and that is no child. As text, any label fits in a set.
    below = {shown(label) for tree in plan.parts for label in tree.labels[len(tree.tails) :]}
    for label in (label for tree in plan.parts for label in tree.strangers):
        if shown(label) not in below:
            raise _dead_root(shown(label))
    if table.order == 1 and not len(steps.tails):
        return 0
    raise InvalidInputError(
        f"The trees have no common root: a node with children and no parent. {_START_ANEW}"
    )


def _dead_root(root: str) -> InvalidInputError:
    return InvalidInputError(
        f"The trees start from {root}, which is not a node of the graph, and a repair cannot move "
        "the root. Call broadcast_trees(graph, root) with another."
    )
