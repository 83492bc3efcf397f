"""Bounds on the number of trees. Each tree has its own path to a node, so k trees need k disjoint paths."""

from dataclasses import dataclass

import numpy as np

from nx_ejnet.budget import Budget
from nx_ejnet.search.trees.digraph import RootedDigraph


@dataclass
class BottleneckError(Exception):
    """No more than `paths` disjoint paths lead from the root to `node`, which is fewer than are needed."""

    node: int
    paths: int


def degree_bound(graph: RootedDigraph) -> tuple[int, int]:
    """Return the node with the fewest lanes into it, and their number or, if less, those out of the root."""
    lanes_in = np.bincount(graph.heads, graph.lanes, graph.order).astype(float)
    lanes_in[graph.root] = np.inf
    node = int(lanes_in.argmin())
    lanes_out = graph.lanes[graph.tails == graph.root].sum()
    return node, int(min(lanes_in[node], lanes_out))


def require_paths(graph: RootedDigraph, node: int, k: int, budget: Budget) -> None:
    """Raise `BottleneckError` unless a maximum flow finds `k` disjoint paths from the root to a node."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import maximum_flow

    budget.spend(500 + len(graph.tails) // 2)
    tails, heads, lanes = graph.tails, graph.heads, graph.lanes
    source = graph.root
    size = graph.order
    if graph.independent:
        # Each node is split: paths arrive at x and leave from order + x, and one lane joins the two.
        nodes = np.arange(graph.order)
        tails = np.append(graph.order + tails, nodes)
        heads = np.append(heads, graph.order + nodes)
        lanes = np.ones(len(tails))
        source += graph.order
        size += graph.order
    ends = tails.astype(np.int32), heads.astype(np.int32)
    capacities = coo_array((lanes.astype(np.int32), ends), shape=(size, size)).tocsr()
    paths = int(maximum_flow(capacities, source, node).flow_value)
    if paths < k:
        raise BottleneckError(node, paths)
