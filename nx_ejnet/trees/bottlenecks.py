"""Upper bounds on the number of trees, by degrees and by maximum flows.

Each tree has its own path to a node, so k trees need k disjoint paths from the root to every node. For
arc-disjoint trees that is also enough. Independent trees of a digraph can fall short of it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import adjacency
from nx_ejnet.calls.budget import Budget
from nx_ejnet.trees.forest import Forest, RootedDigraph

_PROBES = 6  # flows before a search. A part that they miss is found after a growth, by `probe_gap`.


@dataclass
class BottleneckError(Exception):
    """No more than `paths` disjoint paths lead from the root to `node`, which is fewer than are needed."""

    node: int
    paths: int


def degree_bound(order: int, tails: Array, heads: Array, root: int) -> tuple[int, int]:
    """Return the node with the fewest arcs into it, and their number or, if less, those out of the root."""
    arcs_in = np.bincount(heads, minlength=order)
    arcs_in[root] = len(heads) + 1
    node = int(arcs_in.argmin())
    return node, min(int(arcs_in[node]), int(np.count_nonzero(tails == root)))


def probe_far_nodes(graph: RootedDigraph, budget: Budget) -> Iterator[tuple[int, int]]:
    """Yield a few nodes, each with the number of disjoint paths to it. Every node is within reach.

    Each is the farthest from the root and from those before it: a farthest-first traversal. Few ways lead
    behind a narrow cut, so a large part there tends to stay far away until one of its nodes is taken.
    """
    from scipy.sparse.csgraph import dijkstra

    arcs = adjacency(graph.order, graph.tails, graph.heads)
    taken = [graph.root]
    for _ in range(min(_PROBES, graph.order - 1)):
        distances = dijkstra(arcs, indices=taken, unweighted=True, min_only=True)
        node = int(distances.argmax())
        taken.append(node)
        yield node, _disjoint_paths(graph, node, budget)


def probe_gap(forest: Forest, rng: Random) -> None:
    """Raise `BottleneckError` if too few paths lead to a random node that some tree lacks.

    A node with too few paths is always shut out, so sooner or later it is the one that is tested.
    """
    _, node = rng.choice(forest.empty_places())
    require_paths(forest.graph, node, forest.k, forest.budget)


def require_paths(graph: RootedDigraph, node: int, k: int, budget: Budget) -> None:
    """Raise `BottleneckError` unless `k` disjoint paths lead from the root to a node."""
    paths = _disjoint_paths(graph, node, budget)
    if paths < k:
        raise BottleneckError(node, paths)


def _disjoint_paths(graph: RootedDigraph, node: int, budget: Budget) -> int:
    """Count the disjoint paths from the root to a node, by a maximum flow."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import maximum_flow

    budget.spend(500 + len(graph.tails) // 2)
    tails, heads, widths = graph.tails, graph.heads, graph.multiplicities
    source = graph.root
    size = graph.order
    if graph.independent:
        # Each node is split: paths arrive at x and leave from order + x, and one arc joins the two.
        nodes = np.arange(graph.order)
        tails = np.append(graph.order + tails, nodes)
        heads = np.append(heads, graph.order + nodes)
        widths = np.ones(len(tails))
        source += graph.order
        size += graph.order
    ends = tails.astype(np.int32), heads.astype(np.int32)
    capacities = coo_array((widths, ends), shape=(size, size), dtype=np.int32)
    return int(maximum_flow(capacities.tocsr(), source, node).flow_value)
