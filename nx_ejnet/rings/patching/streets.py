"""Direct the lines of a lattice like Manhattan's streets, so that neighbours run opposite ways.

Each 2-factor and its reverse are then two colours of the arcs, and every unit square is a Kempe chain:
its two colours can be swapped, and each node keeps one arc of each out and in.
An odd number of lines leaves a *seam*, where two neighbours run the same way.
"""

from itertools import permutations
from math import isqrt
from random import Random
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array, inverse, numpy_rng
from nx_ejnet.arrays.traversals import components, sweep_order, trails
from nx_ejnet.rings.patching.cayley import CayleyGraph
from nx_ejnet.rings.search.instance import FREE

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

    side, opposite, rung = _squares(cayley, factor_of, rng)
    is_whole = is_alive[side] & is_alive[opposite] & is_alive[rung]
    ballots = np.where(is_against[side] == is_against[opposite], 1.0, -1.0)
    pairs = np.stack([line_of[side], line_of[opposite]])
    is_turned = _lines_to_turn(int(trail_of.max()) + 1, pairs, ballots, is_whole, rng)
    is_against ^= is_turned[line_of]

    # An odd degree leaves a perfect matching, whose arcs are the last colour.
    colours = np.where(factor_of == FREE, cayley.degree - 1, 2 * factor_of + is_against)
    colours = colours[darts]
    sizes = np.bincount(colours, minlength=cayley.degree)
    jitter = numpy_rng(rng).uniform(1, 1 + _JITTER, cayley.degree)
    fullest_last = np.argsort(sizes * jitter)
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


def _squares(cayley: CayleyGraph, factor_of: Array, rng: Random) -> Array:
    """Return (3, squares) darts: two parallel sides that are in one factor, and a rung between them."""
    planes = [plane for plane in permutations(cayley.forward, 2) if cayley.span_squares(*plane)]
    if len(planes) > _MOST_PLANES:
        planes = rng.sample(planes, _MOST_PLANES)
    side = np.concatenate([cayley.darts[along] for along, _ in planes])
    opposite = np.concatenate([cayley.darts[along, cayley.neighbours[across]] for along, across in planes])
    rung = np.concatenate([cayley.darts[across] for _, across in planes])
    is_one_factor = factor_of[side] == factor_of[opposite]
    return np.asarray(np.stack([side, opposite, rung])[:, is_one_factor])


def _lines_to_turn(count: int, pairs: Array, ballots: Array, is_whole: Array, rng: Random) -> Array:
    """Return which lines to turn round.

    Each square votes on its pair of lines: 1 if they run one way, and otherwise -1. The clearest votes
    that do not contradict one another are a maximum spanning tree, and the seams are what it overrules.
    """
    from scipy.sparse.csgraph import minimum_spanning_tree

    # Ties go to early names. So each seam forms where two fronts meet, and is short and straight.
    names = _breadth_first_names(count, pairs[:, is_whole], rng)
    votes = _votes(count, names[pairs], ballots, is_whole)
    costs = -abs(votes)
    tie_breaks = costs.indices / count  # each less than one vote
    costs.data += tie_breaks
    lower, higher = minimum_spanning_tree(costs).nonzero()
    if not len(lower):
        return np.zeros(count, dtype=bool)
    turn_just_one = votes[lower, higher] > 0

    # Line i is the node 2i as it runs, and 2i + 1 turned round. Each vote joins the nodes that go together.
    u = np.append(2 * lower, 2 * lower + 1)
    v = np.append(2 * higher + turn_just_one, 2 * higher + 1 - turn_just_one)
    as_it_runs, turned = components(2 * count, u, v).reshape(-1, 2).T
    return np.asarray(as_it_runs < turned)[names]


def _breadth_first_names(count: int, neighbours: Array, rng: Random) -> Array:
    """Return a new number for each line, which rises with its distance from a random one."""
    shuffled = numpy_rng(rng).permutation(count)
    first, second = shuffled[neighbours]
    farthest_first = sweep_order(count, np.append(first, second), np.append(second, first))
    return np.asarray(inverse(farthest_first[::-1])[shuffled])


def _votes(count: int, pairs: Array, ballots: Array, is_whole: Array) -> Any:
    """Return the sum of the ballots on each pair of lines, as an upper triangular csr_array."""
    from scipy.sparse import coo_array

    lower, higher = np.sort(pairs, axis=0).astype(np.int32)

    def tally(values: Array) -> Any:
        return coo_array((values, (lower, higher)), shape=(count, count)).tocsr()

    # A dead link is hard to mend on a seam, so a broken square votes twice.
    votes = tally(np.where(is_whole, ballots, 2 * ballots))
    # Lines with no whole square between them are no neighbours: an open side takes the place of a seam.
    are_neighbours = tally(is_whole)  # booleans, which add up to whether there is any
    votes = votes.multiply(are_neighbours).tocsr()
    votes.eliminate_zeros()
    return votes
