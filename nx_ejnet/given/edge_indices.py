"""Read trees that are lists of edge indices, as `Trees.edges` has them for igraph and rustworkx.

The index of an undirected edge does not say which way it runs. But a result lists each tree from the root
outward, level by level, and that order gives away both the root and the directions.
"""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import components
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.plan import Kind, Part, Plan
from nx_ejnet.given.terms import Terms
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex
from nx_ejnet.graphs.source import Listing


class _Hung(NamedTuple):
    """One tree's edges, each turned away from a root as far as their order shows."""

    ends: Array  # (2, edges) the parents and the children
    is_outward: bool  # whether each edge hangs on the root or on an earlier one
    is_by_level: bool


def read_edge_indices(trees: list[list[int]], terms: Terms) -> Plan:
    """Read trees of a graph whose edges are named by an index alone."""
    source = terms.source
    row_of = NodeIndex(source.keys or ())
    ends = [_ends(number, indices, row_of, terms) for number, indices in enumerate(trees)]

    unoriented = None
    if source.listing is Listing.UNDIRECTED:
        hung = _from_likeliest_root(ends)
        ends = [tree.ends for tree in hung]
        # What is no tree is wrong from any root, and the checker can say why.
        if all(_is_spanning(terms.order, tree) for tree in ends):
            unoriented = next((number for number, tree in enumerate(hung) if not tree.is_outward), None)

    parts = []
    for number, (indices, tree) in enumerate(zip(trees, ends, strict=True)):
        nodes = tree.ravel()
        labels = [source.labels[node] for node in nodes.tolist()]
        parts.append(replace(Part.tree(number, labels, nodes), keys=indices))
    return Plan(Kind.TREES, parts, unoriented=unoriented)


def _ends(number: int, indices: list[int], row_of: NodeIndex, terms: Terms) -> Array:
    """Return the (2, edges) ends of one tree's edges, as the graph lists them."""
    rows = row_of.find_all(indices)
    if UNKNOWN in rows:
        index = indices[int(np.argmax(rows == UNKNOWN))]
        raise InvalidInputError(
            f"Tree {number} holds {shown(index)}, which is not the index of an edge. Indices change when "
            "edges are deleted, so pass the Trees themselves, or their parents."
        )
    return np.stack([terms.source.tails[rows], terms.source.heads[rows]])


def _from_likeliest_root(trees: list[Array]) -> list[_Hung]:
    """Hang the trees from that end of their first edge which suits the order of all the edges."""
    first_edge = next(ends[:, 0] for ends in trees if ends.size)
    choices = [[_hung(ends, root) for ends in trees] for root in first_edge.tolist()]
    return max(choices, key=lambda hung: sum(tree.is_outward + tree.is_by_level for tree in hung))


def _hung(ends: Array, root: int) -> _Hung:
    depth_of = {root: 0}
    arcs, depths = [], []
    is_outward = True
    for u, v in ends.T.tolist():
        parent, child = (u, v) if u in depth_of else (v, u)
        is_outward &= parent in depth_of
        depth_of[child] = depth_of.get(parent, 0) + 1
        arcs.append((parent, child))
        depths.append(depth_of[child])
    is_by_level = is_outward and all(earlier <= later for earlier, later in pairwise(depths))
    return _Hung(np.array(arcs, dtype=np.int64).reshape(-1, 2).T, is_outward, is_by_level)


def _is_spanning(order: int, ends: Array) -> bool:
    u, v = ends
    return len(u) == order - 1 and not components(order, u, v).any()
