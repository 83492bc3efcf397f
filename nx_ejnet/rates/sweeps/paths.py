"""A stock of Hamiltonian paths through a group, from random walks that all advance at once.

A walk never returns to a node. It prefers wide links and, by Warnsdorff's rule, the neighbours that have
few ways on. Those that get stuck are dropped.
"""

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget

_WALKS_PER_ARC = 8  # so that most pairs of ends have a choice of paths, and no way round a cycle is missed
_MOST_SCORES = 2**22  # for all the walks through a group, which takes about a tenth of a second
_WARNSDORFF = 3  # a neighbour's chance falls by this power of its ways on


def hamiltonian_paths(widths: Array, rng: np.random.Generator, budget: Budget) -> Array:
    """Return different paths as (paths, size) nodes, given the (size, size) capacity from node to node."""
    size = len(widths)
    is_arc = widths > 0
    count = min(size + _WALKS_PER_ARC * int(is_arc.sum()), _MOST_SCORES // size**2)
    budget.spend(100 * size + count * size**2 // 30)
    liking = np.log(widths, out=np.full(widths.shape, -np.inf), where=is_arc)

    paths = (np.arange(count) % size)[:, None]
    is_free = np.ones((count, size), dtype=bool)  # by walk and node
    ways_on = np.tile(is_arc.sum(axis=1), (count, 1))  # likewise: the arcs to free nodes
    for _ in range(size - 1):
        heads = paths[:, -1]
        is_free[np.arange(len(paths)), heads] = False
        ways_on -= is_arc.T[heads]

        # With Gumbel noise added, the highest score is a random choice by weight.
        scores = liking[heads] - _WARNSDORFF * np.log1p(ways_on) + rng.gumbel(size=is_free.shape)
        scores[~is_free] = -np.inf
        goes_on = scores.max(axis=1) > -np.inf
        paths = np.column_stack([paths, scores.argmax(axis=1)])[goes_on]
        is_free, ways_on = is_free[goes_on], ways_on[goes_on]
    return np.unique(paths, axis=0)
