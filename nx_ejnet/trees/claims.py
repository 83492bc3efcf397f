"""What the trees that a caller gave claim of the graph as it is now: a root, parents, and parallel links."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import matched
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.parallel import links_named
from nx_ejnet.given.plan import Plan
from nx_ejnet.graphs.lookup import UNKNOWN
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.search.trees.former import NO_PARENT
from nx_ejnet.verification.verify_trees import arcs_of

_UNNAMED = -1  # as `links_named` and `matched` have it
_START_ANEW = "Call broadcast_trees(graph, root) to start anew."


@dataclass(frozen=True, eq=False)
class Claims:
    """Each array is (trees, order), with the trees in the order of their marks."""

    table: EdgeTable
    root: int
    marks: list[int]
    parents: Array  # NO_PARENT if the tree lacks the node, or the parent or the keyed link is gone
    named: Array  # which of the table's arcs the step's key names, or _UNNAMED

    @classmethod
    def of(cls, table: EdgeTable, plan: Plan, *, keys_last: bool) -> Self:
        """Read a plan. If `keys_last`, a link keeps its key when others go, so a key that is gone is dead."""
        if not plan.parts:
            if table.order != 1:
                raise InvalidInputError(
                    f"trees is empty, so there is no root and nothing to mend. {_START_ANEW}"
                )
            # The one tree of a lone root has no arcs, so its table has no rows.
            parents = np.array([[NO_PARENT]])
            named = np.array([[_UNNAMED]])
            return cls(table, root=0, marks=[0], parents=parents, named=named)
        root = _root(table, plan)
        steps = arcs_of(plan)
        keys = [key for tree in plan.parts for key in tree.keys or [None] * len(tree.tails)]
        is_live = (steps.tails != UNKNOWN) & (steps.heads != UNKNOWN)
        arcs = np.full(len(keys), _UNNAMED)
        if table.keys is not None and any(tree.keys for tree in plan.parts):
            arcs = links_named(table.one_way(), steps.tails, steps.heads, keys)
            if keys_last:
                has_key = np.array([key is not None for key in keys], dtype=bool)
                is_live &= ~has_key | (arcs != _UNNAMED)

        places = steps.trees[is_live], steps.heads[is_live]
        parents = np.full((len(plan.parts), table.order), NO_PARENT)
        parents[places] = steps.tails[is_live]
        named = np.full(parents.shape, _UNNAMED)
        named[places] = arcs[is_live]
        return cls(table, root, plan.marks, parents, named)

    def arcs_for(self, parents: Array, origins: Array) -> tuple[Array, Array]:
        """Return an arc of the table for each step of some spanning trees, and whether the step is new.

        `origins` has the former tree that each comes from, or -1. A step that stays keeps its parallel link.
        """
        order = self.table.order
        is_kept = (parents == self.parents[origins]) & (origins >= 0)[:, None]
        wishes = np.where(is_kept, self.named[origins], _UNNAMED).ravel()
        tails, heads = self.table.as_arcs()
        arcs = matched(wishes, np.arange(len(tails)))  # of two steps that name one arc, the first gets it

        waiting = np.flatnonzero(arcs == _UNNAMED)
        wanted = parents.ravel()[waiting] * order + waiting % order
        offered = tails * order + heads
        offered[arcs[arcs != _UNNAMED]] = -1
        arcs[waiting] = matched(wanted, offered)

        is_moved = (wishes != _UNNAMED) & (wishes != arcs)
        is_new = ~is_kept | is_moved.reshape(parents.shape)
        is_new[:, self.root] = False
        return arcs.reshape(parents.shape), is_new

    def marks_for(self, origins: Array) -> list[int]:
        """Return the mark of each tree's origin. New trees get the lowest numbers that no former one had."""
        taken = set(self.marks)
        unused = (mark for mark in range(len(taken) + len(origins)) if mark not in taken)
        return [self.marks[origin] if origin >= 0 else next(unused) for origin in origins.tolist()]


def _root(table: EdgeTable, plan: Plan) -> int:
    """Return the node to which no tree gives a parent. If rows are missing, that with the most children."""
    if plan.root == UNKNOWN:
        before: EdgeTable = plan.result._table
        raise _dead_root(before.in_words(plan.result._root))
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
