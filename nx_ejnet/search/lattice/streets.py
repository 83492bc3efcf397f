"""Direct the lines of a lattice like Manhattan's streets, so that neighbours run opposite ways.

Each 2-factor and its reverse are then two colours of the arcs, and every unit square is a Kempe chain.
An odd number of lines leaves a *seam*, where two neighbours run the same way.
"""

from itertools import permutations
from math import isqrt
from random import Random

import numpy as np

from nx_ejnet.arrays import Array, inverse, numpy_rng
from nx_ejnet.connectivity import components, trails
from nx_ejnet.search.instance import FREE
from nx_ejnet.search.lattice.cayley import CayleyGraph

_FEW = 4  # lines of one step, below which too many neighbours are turns of the same spiral
_JITTER = 0.02  # colours whose sizes differ by less than this share may come in either order
_MOST_PLANES = 200  # in which lines are compared with their neighbours; a torus of 14 dimensions has 182


def streets(cayley: CayleyGraph, darts: Array, rng: Random) -> Array:
    """Return a colour for each of the darts that a graph has. No node has two out, or two in, of one colour.

    The fullest colours come last, and so are left spare. At an open side, their arcs lead from the end
    of each street straight to the start of the next.
    """
    is_alive = np.zeros(cayley.darts.size, dtype=bool)
    is_alive[darts] = True
    factors = _factors(cayley, rng)  # (links,)

    # A line is two closed trails, one each way. It is named by the lower number, and first runs that way.
    in_factor = factors != FREE
    own_copies = cayley.ends[in_factor] + cayley.order * factors[in_factor, None].astype(np.int64)
    trail_of = np.zeros((len(factors), 2), dtype=np.int64)
    trail_of[in_factor] = trails(own_copies)

    # From here on, arrays are by dart.
    line_of = np.repeat(trail_of.min(axis=1), 2)
    is_against = trail_of.ravel() != line_of
    factor_of = np.repeat(factors, 2)

    side, opposite = _opposite_sides(cayley, factor_of, is_alive, rng)
    run_alike = is_against[side] == is_against[opposite]
    line_count = int(trail_of.max()) + 1
    is_turned = _lines_to_turn(line_count, line_of[side], line_of[opposite], run_alike, rng)
    is_against ^= is_turned[line_of]

    # An odd degree leaves a perfect matching, whose arcs are the last colour.
    colours = np.where(factor_of == FREE, cayley.degree - 1, 2 * factor_of + is_against)
    colours = colours[darts]
    sizes = np.bincount(colours, minlength=cayley.degree)
    fullest_last = np.argsort(sizes * numpy_rng(rng).uniform(1, 1 + _JITTER, cayley.degree))
    return np.asarray(inverse(fullest_last)[colours])


def _factors(cayley: CayleyGraph, rng: Random) -> Array:
    """Return the 2-factor of each link: the straight lines, cut shorter where they are few."""
    factors = cayley.lines(cayley.degree // 2)
    for factor in range(cayley.degree // 2):
        links = cayley.ends[cayley.generators // 2 == factor]
        line_count = (trails(links).max() + 1) // 2
        if line_count < _FEW:
            _add_ladder(cayley, factors, 2 * factor, rng)
    return factors


def _add_ladder(cayley: CayleyGraph, factors: Array, along: int, rng: Random) -> None:
    """Switch every other square on a way across some lines, so that they turn back on one another."""
    across = (along + 2) % cayley.degree
    corner = rng.randrange(cayley.order)
    if not cayley.span_squares(along, across):
        return
    next_across = cayley.neighbours[across]
    for _ in range(isqrt(cayley.order) // 2):
        links = cayley.square_sides(corner, along, across).ravel() // 2
        bottom, top, left, right = factors[links]
        if bottom == top and left == right:
            factors[links] = left, right, bottom, top
        corner = next_across[next_across[corner]]


def _opposite_sides(cayley: CayleyGraph, factor_of: Array, is_alive: Array, rng: Random) -> tuple[Array, Array]:
    """Return pairs of darts that point one way along opposite sides of a square, and are in one factor.

    A dead link does not make two lines neighbours, so an open side takes the place of a seam.
    """
    planes = [plane for plane in permutations(cayley.forward, 2) if cayley.span_squares(*plane)]
    if len(planes) > _MOST_PLANES:
        planes = rng.sample(planes, _MOST_PLANES)
    side = np.concatenate([cayley.darts[along] for along, _ in planes])
    opposite = np.concatenate([cayley.darts[along, cayley.neighbours[across]] for along, across in planes])
    rung = np.concatenate([cayley.darts[across] for _, across in planes])
    is_pair = (factor_of[side] == factor_of[opposite]) & is_alive[rung]
    return side[is_pair], opposite[is_pair]


def _lines_to_turn(count: int, first: Array, second: Array, run_alike: Array, rng: Random) -> Array:
    """Return which lines to turn round, given pairs of neighbours and whether each pair runs one way.

    Each pair votes. The clearest votes that do not contradict one another are a maximum spanning tree.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import minimum_spanning_tree

    names = numpy_rng(rng).permutation(count)  # so that ties fall differently, and the seams move
    lower, higher = np.sort(names[np.stack([first, second])], axis=0).astype(np.int32)
    ballots = np.where(run_alike, 1.0, -1.0)
    votes = coo_array((ballots, (lower, higher)), shape=(count, count)).tocsr()
    votes.eliminate_zeros()
    lower, higher = minimum_spanning_tree(-abs(votes)).nonzero()
    if not len(lower):
        return np.zeros(count, dtype=bool)
    turn_just_one = votes[lower, higher] > 0

    # Line i is the node 2i as it runs, and 2i + 1 turned round. Each vote joins the nodes that go together.
    u = np.append(2 * lower, 2 * lower + 1)
    v = np.append(2 * higher + turn_just_one, 2 * higher + 1 - turn_just_one)
    as_it_runs, turned = components(2 * count, u, v).reshape(-1, 2).T
    return np.asarray(as_it_runs < turned)[names]
