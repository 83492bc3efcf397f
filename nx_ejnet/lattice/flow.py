"""The most paths between two nodes that share no other, of least total length: a minimum-cost flow.

Each node is split into an *entry* and an *exit*, joined by one arc, so that one path at most can pass it.
Paths are added by successive shortest paths in the residual graph, where an arc that is in use points
backwards and refunds its cost. Potentials keep all costs from being negative, so Dijkstra's search serves.
"""

from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays import Array, integers

OUTSIDE = -1  # a neighbour that is not among the nodes given


class DisjointPaths(NamedTuple):
    """The paths, and whether no nodes `OUTSIDE` could make room for another."""

    paths: list[list[int]]
    are_most: bool


def disjoint_paths(neighbors: Array, source: int, target: int) -> DisjointPaths:
    """Find the paths in a part of a simple graph, given as a (nodes, degree) array."""
    order, degree = neighbors.shape
    # Node i has the entry i and the exit order + i.
    nodes = np.arange(order, dtype=np.int32)
    is_inside = neighbors != OUTSIDE
    tails = np.append(nodes, np.repeat(order + nodes, is_inside.sum(axis=1)))
    heads = np.append(order + nodes, neighbors[is_inside].astype(np.int32))
    costs = np.ones(len(tails), dtype=np.int8)
    costs[:order] = 0  # only links count
    start = order + source

    potentials = np.zeros(2 * order)
    are_most = True
    for _ in range(degree):
        distances, previous = _dijkstra(tails, heads, costs, potentials, start)
        if np.isinf(distances[target]):
            # The exits in reach are one side of a cut. It holds in the whole graph if no link leaves them.
            are_most = bool(is_inside[np.isfinite(distances[order:])].all())
            break
        potentials += np.minimum(distances, distances[target])

        is_on_path = np.zeros(2 * order, dtype=bool)
        is_on_path[_followed(previous, target, start)] = True
        taken = np.flatnonzero(is_on_path[heads] & (previous[heads] == tails))
        tails[taken], heads[taken] = heads[taken], tails[taken]
        costs[taken] *= -1

    # Each link in use now points from the entry of a node to the exit of the one before it.
    later, earlier = tails[costs < 0], heads[costs < 0] - order
    following = np.zeros(order, dtype=np.int32)
    following[earlier] = later
    first_hops = later[earlier == source].tolist()
    return DisjointPaths([[source, *_followed(following, hop, target)] for hop in first_hops], are_most)


def _dijkstra(tails: Array, heads: Array, costs: Array, potentials: Array, start: int) -> tuple[Array, Array]:
    """Return each node's distance by the reduced costs, and the node before it."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import dijkstra

    reduced = costs + potentials[tails] - potentials[heads]
    size = len(potentials)
    graph = coo_array((reduced, (tails, heads)), shape=(size, size)).tocsr()  # a stored 0 is an arc too
    distances, previous = dijkstra(graph, indices=[start], return_predecessors=True)
    return distances[0], previous[0]


def _followed(pointers: Array, first: int, last: int) -> list[int]:
    """Return the nodes from one to another, each of which points to the next."""
    pointer_of = integers(pointers)
    path = [first]
    while path[-1] != last:
        path.append(pointer_of[path[-1]])
    return path
