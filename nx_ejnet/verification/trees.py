"""Check claimed spanning trees, given as arrays of nodes. Nothing here knows how trees are found."""

from collections.abc import Iterator, Mapping
from itertools import chain, combinations
from typing import TypeAlias

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import adjacency
from nx_ejnet.errors import InvalidInputError, counted, shown
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.verification.independence import Intervals, meeting

Arcs: TypeAlias = tuple[Array, Array]  # the tails and the heads of one tree


def check_trees(
    table: EdgeTable, trees: Mapping[int, Arcs], root: int, *, independent: bool, may_share: bool = False
) -> Report:
    """Check that trees span the graph from a root, and share no arc or, if `independent`, no inner node.

    Trees with rates `may_share` arcs. Their loads are checked elsewhere.
    """
    shapes = (_shape_problems(table, tree, arcs, root) for tree, arcs in trees.items())
    arc_problems = _arc_problems(table, trees, independent)
    kind = "independent spanning tree" if independent else "arc-disjoint spanning tree"
    if may_share:
        arc_problems = (problem for problem in arc_problems if problem.kind != "shared-edge")
        kind = "spanning tree"
    problems = chain(chain.from_iterable(shapes), arc_problems)
    claim = f"{counted(len(trees), kind)} from {shown(table.labels[root])}, on {counted(table.order, 'node')}"
    report = report_on(problems, claim)
    if report and independent:
        return report_on(_meetings(table, trees, root), claim)
    return report


def require_no_capacity(capacity: object) -> None:
    """Refuse a capacity for trees that are to be independent."""
    if capacity is not None:
        raise InvalidInputError(
            f"capacity is {shown(capacity)}, but independent trees share no link, whatever it carries. "
            "Leave out either capacity or independent."
        )


def _traversal(order: int, arcs: Arcs, root: int) -> tuple[Array, Array]:
    """Return the nodes that a tree reaches from the root outward, and each node's parent."""
    from scipy.sparse.csgraph import breadth_first_order

    return breadth_first_order(adjacency(order, *arcs), root)


def _shape_problems(table: EdgeTable, tree: int, arcs: Arcs, root: int) -> Iterator[Problem]:
    """Yield what keeps some arcs from being a spanning tree with this root."""
    _, heads = arcs
    parent_counts = np.bincount(heads, minlength=table.order)
    if parent_counts[root]:
        label = table.labels[root]
        yield Problem("wrong-root", label, f"tree {tree} gives a parent to the root, {shown(label)}")
    parent_counts[root] = 1

    faults = [
        ("repeated-node", parent_counts > 1, "has more than one parent"),
        ("missing-node", parent_counts == 0, "has no parent, and is not the root"),
    ]
    if parent_counts.all():
        is_cut_off = np.ones(table.order, dtype=bool)
        reached, _ = _traversal(table.order, arcs, root)
        is_cut_off[reached] = False
        faults.append(("unreachable-node", is_cut_off, "has parents that lead round a cycle"))
    for kind, is_wrong, fault in faults:
        for label in table.labelled(np.flatnonzero(is_wrong)[:EACH_KIND]):
            yield Problem(kind, label, f"in tree {tree}, node {shown(label)} {fault}")


def _arc_problems(table: EdgeTable, trees: Mapping[int, Arcs], independent: bool) -> Iterator[Problem]:
    """Yield the arcs that the graph lacks, and those that more trees take than it has parallel links."""
    tails, heads = table.as_arcs()
    # A last code above all others gives every search a place to land.
    codes = np.append(tails * table.order + heads, table.order**2)
    codes, free_links = np.unique(codes, return_counts=True)
    if independent:
        free_links[:] = 1
    for tree, (tails, heads) in trees.items():
        steps = np.sort(tails * table.order + heads)
        places = np.searchsorted(codes, steps)
        exists = codes[places] == steps
        is_shared = exists & (free_links[places] <= 0)
        free_links[places[exists]] -= 1
        for kind, is_wrong, fault in (
            ("missing-edge", ~exists, "is not in the graph"),
            ("shared-edge", is_shared, "is already used"),
        ):
            for step in steps[is_wrong][:EACH_KIND].tolist():
                tail, head = divmod(step, table.order)
                pair = table.labels[tail], table.labels[head]
                yield Problem(kind, pair, f"tree {tree} takes the arc {shown(pair)}, which {fault}")


def _meetings(table: EdgeTable, trees: Mapping[int, Arcs], root: int) -> Iterator[Problem]:
    """Yield a witness for each two spanning trees that are not independent."""
    intervals = {tree: Intervals.of(*_traversal(table.order, arcs, root)) for tree, arcs in trees.items()}
    for first, second in combinations(trees, 2):
        nodes = meeting(intervals[first], intervals[second])
        if nodes:
            end, shared = table.labelled(np.array(nodes))
            message = f"in trees {first} and {second}, the paths to {shown(end)} both pass {shown(shared)}"
            yield Problem("shared-node", (end, shared), message)
