"""Direct the lines of a lattice like Manhattan's streets, so that neighbours run opposite ways.

Each 2-factor and its reverse are then two colours of the arcs, and every unit square offers a swap
between them. An odd number of lines leaves a seam, where two neighbours run the same way.
"""

from itertools import permutations
from math import isqrt
from random import Random

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import components, trails
from nx_ejnet.search.instance import FREE
from nx_ejnet.search.lattice.cayley import CayleyGraph

_FEW = 4  # lines of one step, below which too many neighbours are turns of the same spiral


def streets(mesh: CayleyGraph, rng: Random) -> Array:
    """Return a colour for each dart, such that every node has one dart out and one in of each."""
    factors = mesh.lines(mesh.degree // 2)
    for bearing in range(0, mesh.degree - 1, 2):
        if trails(mesh.ends[mesh.generators // 2 == bearing // 2]).max() < 2 * (_FEW - 1):
            _add_ladder(mesh, factors, bearing, rng)
    ways, held = np.zeros((len(factors), 2), dtype=np.int64), factors != FREE
    ways[held] = trails(mesh.ends[held] + mesh.order * factors[held, None].astype(np.int64))
    factors, lines, senses = np.repeat(factors, 2), np.repeat(ways.min(axis=1), 2), np.less(*ways.T)
    senses = np.column_stack([senses, ~senses]).ravel()
    # (2, pairs): the darts along opposite sides of each square, where both have one colour.
    planes = [(i, j) for i, j in permutations(mesh.forward, 2) if mesh.span_squares(i, j)]
    beside = np.hstack([[mesh.darts[i], mesh.darts[i, mesh.neighbours[j]]] for i, j in planes])
    beside = beside[:, np.equal(*factors[beside])]
    turned = _to_turn(int(ways.max()) + 1, lines[beside], np.equal(*senses[beside]), rng)
    colours = np.where(factors == FREE, mesh.degree - 1, 2 * factors + (senses ^ turned[lines]))
    return np.array(rng.sample(range(mesh.degree), mesh.degree))[colours]


def _add_ladder(mesh: CayleyGraph, factors: Array, along: int, rng: Random) -> None:
    """Switch every other square on a way across some lines, so that they turn back on one another."""
    across, corner = (along + 2) % mesh.degree, rng.randrange(mesh.order)
    for _ in range(isqrt(mesh.order) // 2 * mesh.span_squares(along, across)):
        sides = mesh.square_sides(corner, along, across).ravel() >> 1
        a, b, c, d = factors[sides]
        if a == b and c == d:
            factors[sides] = c, c, a, a
        corner = mesh.neighbours[across, mesh.neighbours[across, corner]]


def _to_turn(count: int, pairs: Array, run_alike: Array, rng: Random) -> Array:
    """Return which lines to turn round, given (2, n) pairs of neighbours and whether each runs one way.

    Each pair votes. The clearest votes that do not contradict one another form a spanning tree.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import minimum_spanning_tree

    names = np.random.default_rng(rng.getrandbits(64)).permutation(count)  # so that the seams move
    first, second = np.sort(names[pairs], axis=0).astype(np.int32)
    votes = coo_array((np.where(run_alike, 1.0, -1.0), (first, second)), shape=(count, count)).tocsr()
    votes.eliminate_zeros()
    first, second = minimum_spanning_tree(-abs(votes)).nonzero()
    differ = votes[first, second] > 0 if len(first) else 0
    # Line i is the node 2i as it runs, and 2i + 1 turned round.
    parts = components(
        2 * count,
        np.append(2 * first, 2 * first + 1),
        np.append(2 * second + differ, 2 * second + 1 - differ),
    )
    return np.asarray(parts[::2] < parts[1::2])[names]
