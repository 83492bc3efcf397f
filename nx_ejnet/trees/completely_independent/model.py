"""A SAT model of the partition, with lazy constraints for its connectivity. It can prove that there is none.

Each node is inner in one tree, and in each of the others it hangs on a neighbour that is inner there.
So every node is in or next to every part, and a connected part must have a node in any set that cuts the
graph. When a part comes out in pieces, the neighbours of each piece are such a set, and give new clauses.
"""

from itertools import pairwise

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.sat_solver import Solver
from nx_ejnet.arrays.traversals import components, distinct, grouped
from nx_ejnet.calls import limits
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.trees.completely_independent.bounds import TreeBoundError
from nx_ejnet.trees.completely_independent.parts import Partitioning


def solve(question: Partitioning, budget: Budget) -> Work[Array | None]:
    """Return the parts, or None if the model would be too large. Raise `TreeBoundError` if there are none."""
    k = question.k
    size = 2 * k * len(question.u)
    if size > limits.SAT_VARIABLES:
        return None
    with Solver(budget, size) as solver:
        is_inner = solver.variables(question.order, k)
        yield from solver.require_count(is_inner, 1, 1)
        yield from _require_leaf_edges(solver, question, is_inner)
        # Number the parts by their first nodes. Node j is then in no part above j.
        solver.add([[-literal] for literal in is_inner[np.triu_indices(k, 1)].tolist()])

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
        yield from solver.add_array(np.stack(np.broadcast_arrays(-hangs, consequence), axis=-1))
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
