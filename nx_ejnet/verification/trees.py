"""Check claimed spanning trees, given as arrays of nodes. Nothing here knows how trees are found."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import adjacency, distinct, matched
from nx_ejnet.errors import InvalidInputError, counted, shown
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.verification.independence import Intervals, meeting


class Arcs(NamedTuple):
    """The arcs of all the trees, one tree after the other. There may be as many trees as links."""

    numbers: Sequence[int]  # what each tree is called
    trees: Array  # (arcs,) indices into `numbers`
    tails: Array  # (arcs,)
    heads: Array  # (arcs,)

    @classmethod
    def of(cls, parents: Array, root: int) -> "Arcs":
        """List the arcs of a (trees, order) array of parents."""
        count, order = parents.shape
        heads = np.delete(np.arange(order), root)
        trees = np.repeat(np.arange(count), len(heads))
        return cls(range(count), trees, parents[:, heads].ravel(), np.tile(heads, count))

    def in_tree(self, tree: int) -> tuple[Array, Array]:
        """Return the tails and the heads of one tree."""
        start, stop = np.searchsorted(self.trees, [tree, tree + 1])
        return self.tails[start:stop], self.heads[start:stop]


def check_trees(
    table: EdgeTable, arcs: Arcs, root: int, *, independent: bool, may_share: bool = False
) -> Report:
    """Check that trees span the graph from a root, and share no arc or, if `independent`, no inner node.

    Trees with rates `may_share` arcs. Their loads are checked elsewhere.
    """
    kind = "independent spanning tree" if independent else "arc-disjoint spanning tree"
    trees = counted(len(arcs.numbers), "spanning tree" if may_share else kind)
    claim = f"{trees} from {shown(table.labels[root])}, on {counted(table.order, 'node')}"

    misshapen = _misshapen(table.order, arcs, root)
    shapes = (_shape_problems(table, arcs, tree, root) for tree in misshapen.tolist())
    problems = chain(chain.from_iterable(shapes), _arc_problems(table, arcs, independent, may_share))
    report = report_on(problems, claim)
    if report and independent:
        return report_on(_meetings(table, arcs, root), claim)
    return report


def require_no_capacity(capacity: object) -> None:
    """Refuse a capacity for trees that are to be independent."""
    if capacity is not None:
        raise InvalidInputError(
            f"capacity is {shown(capacity)}, but independent trees share no link, whatever it carries. "
            "Leave out either capacity or independent."
        )


def _traversal(order: int, tails: Array, heads: Array, root: int) -> tuple[Array, Array]:
    """Return the nodes that some arcs reach from the root outward, and each node's parent."""
    from scipy.sparse.csgraph import breadth_first_order

    return breadth_first_order(adjacency(order, tails, heads), root)


def _misshapen(order: int, arcs: Arcs, root: int) -> Array:
    """Return the trees that do not span. One that does has order - 1 arcs, and they reach every node."""
    is_spanning = np.bincount(arcs.trees, minlength=len(arcs.numbers)) == order - 1
    is_kept = is_spanning[arcs.trees]

    # Each tree of the right size gets a copy of the nodes, and one search starts above all their roots.
    copies = int(is_spanning.sum())
    offsets = np.repeat(np.arange(copies) * order, order - 1)
    top = copies * order
    tails = np.append(offsets + arcs.tails[is_kept], np.full(copies, top))
    heads = np.append(offsets + arcs.heads[is_kept], np.arange(root, top, order))
    reached, _ = _traversal(top + 1, tails, heads, top)
    is_spanning[np.flatnonzero(is_spanning)] = np.bincount(reached[1:] // order, minlength=copies) == order
    return np.flatnonzero(~is_spanning)


def _shape_problems(table: EdgeTable, arcs: Arcs, tree: int, root: int) -> Iterator[Problem]:
    """Yield what keeps one tree from spanning the graph from this root."""
    name = f"tree {arcs.numbers[tree]}"
    tails, heads = arcs.in_tree(tree)
    parent_counts = np.bincount(heads, minlength=table.order)
    if parent_counts[root]:
        label = table.labels[root]
        yield Problem("wrong-root", label, f"{name} gives a parent to the root, {shown(label)}")
    parent_counts[root] = 1

    faults = [
        ("repeated-node", parent_counts > 1, "has more than one parent"),
        ("missing-node", parent_counts == 0, "has no parent, and is not the root"),
    ]
    if parent_counts.all():
        is_cut_off = np.ones(table.order, dtype=bool)
        reached, _ = _traversal(table.order, tails, heads, root)
        is_cut_off[reached] = False
        faults.append(("unreachable-node", is_cut_off, "has parents that lead round a cycle"))
    for kind, is_wrong, fault in faults:
        for label in table.labelled(np.flatnonzero(is_wrong)[:EACH_KIND]):
            yield Problem(kind, label, f"in {name}, node {shown(label)} {fault}")


def _arc_problems(table: EdgeTable, arcs: Arcs, independent: bool, may_share: bool) -> Iterator[Problem]:
    """Yield the arcs that the graph lacks, and those that more trees take than it has parallel links."""
    tails, heads = table.as_arcs()
    offered = tails * table.order + heads
    if independent:
        offered = distinct(offered)
    wanted = arcs.tails * table.order + arcs.heads
    unserved = np.flatnonzero(matched(wanted, offered) < 0)
    # A last code above all others gives every search a place to land.
    codes = np.append(np.sort(offered), table.order**2)
    exists = codes[np.searchsorted(codes, wanted[unserved])] == wanted[unserved]

    faults = [("missing-edge", unserved[~exists], "is not in the graph")]
    if not may_share:
        faults.append(("shared-edge", unserved[exists], "is already used"))
    for kind, wrong, fault in faults:
        for arc in wrong[:EACH_KIND].tolist():
            number = arcs.numbers[arcs.trees[arc]]
            pair = table.labels[arcs.tails[arc]], table.labels[arcs.heads[arc]]
            yield Problem(kind, pair, f"tree {number} takes the arc {shown(pair)}, which {fault}")


def _meetings(table: EdgeTable, arcs: Arcs, root: int) -> Iterator[Problem]:
    """Yield a witness for each two spanning trees that are not independent."""
    intervals = {}
    for tree, number in enumerate(arcs.numbers):
        outward, parents = _traversal(table.order, *arcs.in_tree(tree), root)
        intervals[number] = Intervals.of(outward, parents)
    for first, second in combinations(intervals, 2):
        nodes = meeting(intervals[first], intervals[second])
        if nodes:
            end, shared = table.labelled(np.array(nodes))
            message = f"in trees {first} and {second}, the paths to {shown(end)} both pass {shown(shared)}"
            yield Problem("shared-node", (end, shared), message)
