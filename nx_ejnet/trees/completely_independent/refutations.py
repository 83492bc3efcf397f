"""What can prove that there are no more trees: three counts, the node connectivity, and a SAT model.

Each raises or returns a `TreeBoundError` with its reason. The SAT model may also find the trees.
"""

from dataclasses import dataclass
from itertools import pairwise
from random import Random

import numpy as np

from nx_ejnet.arrays.blocks import biconnected_blocks
from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.sat_solver import Solver
from nx_ejnet.arrays.traversals import components, degrees, distinct, grouped
from nx_ejnet.calls import limits
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.errors import counted
from nx_ejnet.trees.bottlenecks import BottleneckError, require_paths
from nx_ejnet.trees.completely_independent.partitions import Partitioning
from nx_ejnet.trees.forest import RootedDigraph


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


def solve_by_sat(question: Partitioning, budget: Budget) -> Work[Array | None]:
    """Return the parts, or None if the model would be too large. Raise `TreeBoundError` if there are none.

    Each node is inner in one tree, and in each of the others it hangs on a neighbour that is inner there.
    Connectivity is a lazy constraint. Every node is in or next to every part, so a connected part has a node
    in any set that cuts the graph. When a part comes out in pieces, the neighbours of each are such a set.
    """
    k = question.k
    size = 2 * k * len(question.u)
    if size > limits.SAT_VARIABLES:
        return None
    with Solver(budget, size) as solver:
        is_inner = solver.variables(question.order, k)
        yield from solver.require_count(is_inner, 1, 1)
        yield from _require_leaf_edges(solver, question, is_inner)
        # Number the parts by their first nodes. Node j is then in no part above j.
        ruled_out = is_inner[np.triu_indices(k, 1)]
        solver.add([[-literal] for literal in ruled_out.tolist()])

        while (chosen := (yield from solver.solve(is_inner))) is not None:
            parts: Array = chosen.argmax(axis=1)
            separators = _separators(question, parts)
            if not separators:
                return parts
            for separator in separators:
                solver.add(is_inner[separator].T.tolist())
            budget.spend(500 + size // 4)
    raise TreeBoundError(k - 1, "an exhaustive search with a SAT solver rules out every choice")


def _require_leaf_edges(solver: Solver, question: Partitioning, is_inner: Array) -> Work[None]:
    """Give each node an edge of its own to each part but its own."""
    children = np.append(question.u, question.v)  # (darts,) the edges one way, and then the other
    parents = np.append(question.v, question.u)
    hangs = solver.variables(len(children), question.k)  # the child hangs on the parent, in this tree
    is_taken = solver.variables(len(children), 1)  # in any tree

    for consequence in is_inner[parents], -is_inner[children], is_taken:
        literals = np.broadcast_arrays(-hangs, consequence)
        yield from solver.add_array(np.stack(literals, axis=-1))
    yield from solver.require_count(is_taken.reshape(2, -1).T, 0, 1)

    darts, bounds = grouped(children, question.order)
    for node, (start, stop) in enumerate(pairwise(bounds.tolist())):
        ways = np.vstack([is_inner[node], hangs[darts[start:stop]]])  # (1 + degree, trees)
        yield from solver.add_array(ways.T)


def _separators(question: Partitioning, parts: Array) -> list[Array]:
    """Return the neighbours of each piece of the parts that are not connected."""
    order, u, v = question.order, question.u, question.v
    is_within = parts[u] == parts[v]
    piece_of = components(order, u[is_within], v[is_within])
    _, first_nodes = np.unique(piece_of, return_index=True)
    part_of_piece = parts[first_nodes]
    is_broken = np.bincount(part_of_piece)[part_of_piece] > 1

    inside = np.append(u[~is_within], v[~is_within])
    outside = np.append(v[~is_within], u[~is_within])
    darts, bounds = grouped(piece_of[inside], len(first_nodes))
    neighbours = np.split(outside[darts], bounds[1:-1])
    return [distinct(neighbours[piece]) for piece in np.flatnonzero(is_broken)]
