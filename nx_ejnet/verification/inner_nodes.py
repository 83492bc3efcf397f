"""Check claimed completely independent spanning trees. Nothing here knows how they are found.

By definition, the paths between any two nodes, one in each tree, share no edge and no other node. A node
is *inner* in a tree where it has two edges or more, and only there does a path pass through it. So it is
enough that the trees share no edge, and no node is inner in two (Hasunuma). It is also needed: a node that
is inner in two trees splits the others in each of them, and some pair is split by both.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import components, degrees, pair_codes
from nx_ejnet.calls.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.errors import counted, shown
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.verification.trees import Arcs

_NO_TREE = -1


def check_completely_independent(table: EdgeTable, arcs: Arcs) -> Report:
    """Check that trees span an undirected graph, share no edge, and have no inner node in common.

    An edge may come either way round, so there need be no root. Parallel links count once.
    """
    trees = counted(len(arcs.numbers), "completely independent spanning tree")
    problems = chain(_rootless_shape_problems(table, arcs), _edge_problems(table, arcs))
    report = report_on(problems, f"{trees}, on {counted(table.order, 'node')}")
    # Only now is each tree known to be as large as the graph, so that a pass over the nodes is paid for.
    return report and report_on(_shared_inner_nodes(table, arcs), report._claim)


def _rootless_shape_problems(table: EdgeTable, arcs: Arcs) -> Iterator[Problem]:
    """Yield what keeps each tree from spanning the graph: it must join all nodes, with no edge to spare."""
    for tree, number in enumerate(arcs.numbers):
        u, v = arcs.in_tree(tree)
        piece_of = components(table.order, u, v)
        in_largest = piece_of == np.bincount(piece_of).argmax()
        anchor = table.labels[in_largest.argmax()]
        for label in table.labelled(np.flatnonzero(~in_largest)[:EACH_KIND]):
            message = f"tree {number} has no path from {shown(anchor)} to {shown(label)}"
            yield Problem("unreachable-node", label, message)
        if in_largest.all() and len(u) >= table.order:
            edge = _edge_on_cycle(table.order, u, v)
            pair = table.labels[u[edge]], table.labels[v[edge]]
            message = f"tree {number} is no tree: it joins the ends of {shown(pair)} in two ways"
            yield Problem("extra-edge", pair, message)


def _edge_on_cycle(order: int, u: Array, v: Array) -> int:
    """Return the first edge whose ends are joined by those before it. There must be one."""
    from scipy.cluster.hierarchy import DisjointSet

    joined = DisjointSet(range(order))
    edges = enumerate(zip(u.tolist(), v.tolist(), strict=True))
    return next(edge for edge, ends in edges if not joined.merge(*ends))


def _edge_problems(table: EdgeTable, arcs: Arcs) -> Iterator[Problem]:
    """Yield the edges that the graph lacks, and those that an earlier tree has."""
    codes = pair_codes(table.order, arcs.tails, arcs.heads)
    exists = np.isin(codes, pair_codes(table.order, table.u, table.v))
    _, first_arcs, edge_of = np.unique(codes, return_index=True, return_inverse=True)
    owners = arcs.trees[first_arcs[edge_of]]

    for arc in np.flatnonzero(~exists)[:EACH_KIND].tolist():
        pair = table.labels[arcs.tails[arc]], table.labels[arcs.heads[arc]]
        number = arcs.numbers[arcs.trees[arc]]
        message = f"tree {number} takes the edge {shown(pair)}, which is not in the graph"
        yield Problem("missing-edge", pair, message)
    for arc in np.flatnonzero(exists & (owners != arcs.trees))[:EACH_KIND].tolist():
        pair = table.labels[arcs.tails[arc]], table.labels[arcs.heads[arc]]
        first, second = arcs.numbers[owners[arc]], arcs.numbers[arcs.trees[arc]]
        yield Problem("shared-edge", pair, f"trees {first} and {second} both take the edge {shown(pair)}")


def _shared_inner_nodes(table: EdgeTable, arcs: Arcs) -> Iterator[Problem]:
    """Yield the nodes that are inner in a tree, and in an earlier one."""
    owners = np.full(table.order, _NO_TREE)
    for tree, number in enumerate(arcs.numbers):
        is_inner = degrees(table.order, *arcs.in_tree(tree)) > 1
        for node in np.flatnonzero(is_inner & (owners != _NO_TREE))[:EACH_KIND].tolist():
            label, earlier = table.labels[node], arcs.numbers[owners[node]]
            message = f"trees {earlier} and {number} both have paths through node {shown(label)}"
            yield Problem("shared-inner-node", label, message)
        owners[is_inner] = tree
