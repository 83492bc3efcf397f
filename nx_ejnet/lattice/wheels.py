"""The cyclic order of the six neighbours of every node, found from the edges alone.

On a triangular torus a node's neighbours form a 6-cycle, its wheel. A wrap-around of length
3 adds chords to the wheel, but from 10 nodes up never a second 6-cycle. So one table, from
the 15 possible edges among six nodes to their only 6-cycle, serves thick and thin tori alike.
"""

from functools import cache
from itertools import combinations, pairwise, permutations

import numpy as np

from nx_ejnet.arrays import Array, blocks

SMALLEST_ORDER = 10

_PAIRS = list(combinations(range(6), 2))


def neighbour_rows(order: int, u: Array, v: Array) -> Array:
    """Return each node's neighbours in a six-regular graph, ascending, as an (n, 6) array."""
    arcs = np.append(u << 32 | v, v << 32 | u)
    arcs.sort()
    return arcs.astype(np.int32).reshape(order, 6)


def wheels(neighbours: Array) -> tuple[Array, Array]:
    """Return the rows in cyclic order, either way round, and the nodes that have no such order."""
    codes = np.zeros(len(neighbours), dtype=np.uint16)
    for block in blocks(len(neighbours)):
        near = neighbours[block].T.copy()  # (6, block)
        for i in range(5):
            far = neighbours.take(near[i], axis=0).T.copy()  # (6, block)
            for j in range(i + 1, 6):
                codes[block] |= (far == near[j]).any(axis=0) * np.uint16(1 << _PAIRS.index((i, j)))
    cycles, counts = _six_cycles()
    return np.take_along_axis(neighbours, cycles[codes], axis=1), np.flatnonzero(counts[codes] != 1)


@cache
def _six_cycles() -> tuple[Array, Array]:
    """Return, for each set of edges among six nodes, a 6-cycle in it and how many there are."""
    codes = np.arange(1 << len(_PAIRS))
    cycles, counts = np.zeros((len(codes), 6), dtype=np.int8), np.zeros(len(codes), dtype=np.int8)
    for rest in permutations(range(1, 6)):
        if rest[0] < rest[-1]:
            needed = sum(1 << _PAIRS.index((min(edge), max(edge))) for edge in pairwise((0, *rest, 0)))
            holds = codes & needed == needed
            cycles[holds] = (0, *rest)
            counts += holds
    return cycles, counts


def straight_on(wheel: Array) -> Array:
    """Return the arc that continues each arc. Arc ``6*node + i`` leads to ``wheel[node, i]``."""
    following = np.empty_like(wheel)
    opposite = np.array([3, 4, 5, 0, 1, 2], dtype=wheel.dtype)
    for block in blocks(len(wheel)):
        heads = wheel[block]  # (block, 6)
        leads_back = wheel.take(heads, axis=0) == np.arange(block.start, block.stop)[:, None, None]
        following[block] = 6 * heads + opposite[leads_back.argmax(axis=2)]
    return following.ravel()
