"""Traversals of graphs given as two arrays of edge ends."""

from typing import Any

import numpy as np

from nx_ejnet.arrays import Array

# The cycle of an edge that is in none. As an index it picks the entry after the last cycle's.
NO_CYCLE = -1


def degrees(order: int, u: Array, v: Array) -> Array:
    """Return the number of edges at each node."""
    return np.bincount(u, minlength=order) + np.bincount(v, minlength=order)


def pair_codes(order: int, u: Array, v: Array) -> Array:
    """Return one number for each edge, the same for edges between the same two nodes."""
    return np.asarray(np.minimum(u, v) * order + np.maximum(u, v))


def components(order: int, u: Array, v: Array) -> Array:
    """Return the number of each node's connected component."""
    from scipy.sparse.csgraph import connected_components

    return connected_components(_matrix(order, u, v), directed=False)[1]


def is_one_cycle(order: int, u: Array, v: Array) -> bool:
    """Return whether a graph with every degree 2 is connected.

    One traversal of a large shuffled graph waits for memory at every node. Here many walkers
    go at once, each from a random post to the next, and only the posts are traversed.
    """
    spacing = min(1 + order // 2048, 32)
    is_post = np.random.default_rng(0).integers(spacing, size=order, dtype=np.uint8) == 0
    tails, heads = np.append(u, v), np.append(v, u)
    both = np.zeros(order, dtype=np.int64)  # the sum of a node's two neighbours
    np.add.at(both, tails, heads)
    starts = np.flatnonzero(is_post[tails])
    origins = tails = tails[starts]
    heads, walked, stretches = heads[starts], 0, []
    while len(heads):
        walked += len(heads)
        arrived = is_post[heads]
        stretches.append(np.stack([origins[arrived], heads[arrived]]))
        origins, tails, heads = origins[~arrived], tails[~arrived], heads[~arrived]
        tails, heads = heads, both[heads] - tails
    # Every edge is walked both ways, unless some cycle has no post.
    if walked != 2 * order:
        return False
    first, last = (np.cumsum(is_post) - 1)[np.concatenate(stretches, axis=1)]
    return not components(int(is_post.sum()), first, last).any()


def depth_first(order: int, u: Array, v: Array) -> tuple[Array, Array]:
    """Return the nodes reached from node 0 in depth-first order, and each node's parent."""
    from scipy.sparse.csgraph import depth_first_order

    reached, parents = depth_first_order(_matrix(order, np.append(u, v), np.append(v, u)), 0)
    return reached.astype(np.int64), parents


def _matrix(order: int, u: Array, v: Array) -> Any:
    from scipy.sparse import csr_array

    return csr_array((np.ones(len(u)), (u.astype(np.int32), v.astype(np.int32))), shape=(order, order))
