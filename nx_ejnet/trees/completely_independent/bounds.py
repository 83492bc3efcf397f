"""Upper bounds on the number of trees: three by counting, and the node connectivity."""

from dataclasses import dataclass
from random import Random

import numpy as np

from nx_ejnet.arrays.blocks import biconnected_blocks
from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import components, degrees
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.errors import counted
from nx_ejnet.trees.completely_independent.parts import Partitioning
from nx_ejnet.trees.search.bounds import BottleneckError, require_paths
from nx_ejnet.trees.search.digraph import RootedDigraph


@dataclass
class TreeBoundError(Exception):
    """A proof that there are no more than so many `trees`."""

    trees: int
    reason: str  # a clause, with a ``{}`` for each of the `nodes`
    nodes: tuple[int, ...] = ()
    bottleneck: int | None = None  # if the proof is that no more disjoint paths lead there from the root


def quick_bound(order: int, u: Array, v: Array, root: int) -> TreeBoundError:
    """Return the lowest of the bounds that take no search, for a simple graph with a node."""
    if order == 1:
        return TreeBoundError(1, "it has only one node")
    component_of = components(order, u, v)
    if component_of.any():
        stray = int(np.argmax(component_of != component_of[root]))
        return TreeBoundError(0, "no path joins {} and {}", (root, stray))
    degree = degrees(order, u, v)
    bounds = [edge_bound(degree), degree_bound(degree), inner_node_bound(degree)]
    return min(bounds, key=lambda bound: bound.trees)


def edge_bound(degree: Array) -> TreeBoundError:
    """Each tree takes edges of its own."""
    edges, each = int(degree.sum()) // 2, len(degree) - 1
    return TreeBoundError(edges // each, f"each needs {counted(each, 'edge')} of its own, out of {edges}")


def degree_bound(degree: Array) -> TreeBoundError:
    """Each tree takes an edge at each node."""
    node = int(degree.argmin())
    lowest = int(degree[node])
    return TreeBoundError(lowest, f"{{}} has {counted(lowest, 'neighbour')}, and each needs one", (node,))


def inner_node_bound(degree: Array) -> TreeBoundError:
    """Each tree takes inner nodes of its own.

    In a tree of N nodes, the degrees less 1 add up to N - 2. An inner node keeps k - 1 edges for the other
    trees, so it adds at most its degree less k. Even those of highest degree may then be too few for k trees.
    """
    order = len(degree)
    highest_first = np.sort(degree)[::-1]
    k = 2
    while k <= order:
        share = highest_first[: order // k]  # some tree has no more inner nodes than this
        if np.maximum(share - k, 0).sum() < order - 2:
            break
        k += 1
    reason = f"one of {k} would have at most {counted(order // k, 'inner node')}, too few to join all nodes"
    return TreeBoundError(k - 1, reason)


def check_connectivity(question: Partitioning, root: int, rng: Random, budget: Budget) -> Work[None]:
    """Raise `TreeBoundError` if fewer than k disjoint paths join some two nodes.

    Fewer than k nodes would then cut the graph. Any k sources include one outside that cut, and a maximum
    flow from there finds it. A cut of one node is found at once, by the blocks.
    """
    order, u, v, k = question.order, question.u, question.v, question.k
    blocks, _ = biconnected_blocks(order, u, v, budget)
    if len(blocks) > 1:
        cut_node = int(np.bincount(np.concatenate(blocks)).argmax())
        raise TreeBoundError(1, "{} is a cut node, which would be inner in each", (cut_node,))
    if k == 2:
        return

    others = [node for node in range(order) if node != root]
    rng.shuffle(others)  # so that a cut with many nodes behind it is met soon
    nodes = [root, *others]
    tails, heads = np.append(u, v), np.append(v, u)
    for place, source in enumerate(nodes[:k]):
        graph = RootedDigraph.of(order, tails, heads, source, independent=True)
        for sink in nodes[place + 1 :]:
            try:
                require_paths(graph, sink, k, budget)
            except BottleneckError as cut:
                reason = f"{{}} has at most {counted(cut.paths, 'node-disjoint path')} to {{}}"
                bottleneck = sink if source == root else None
                raise TreeBoundError(cut.paths, reason, (source, sink), bottleneck) from None
            yield
