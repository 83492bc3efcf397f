"""Develop a graph onto the integer grid, given the direction of each dart, and find how it wraps around.

Adding up the steps along a spanning tree gives each node a point. Any other link then leads to its
head's point, or misses it by a vector that must be a *period*. So modulo the periods, every link is
one step. If no two nodes then lie on one point, the graph is a subgraph of that lattice.

That is the whole proof. The directions may come from anywhere: wrong ones, as on a Klein bottle, give
so many periods that the grid collapses.

The periods are kept as the rows of a triangular matrix, their Hermite form. The first entry of a row that
is not 0 is its *pivot*: the length of that axis. With the rows (6, 2) and (0, 5), `into_box` takes every
point into a box of 6 by 5. With only the first of those rows, the second axis is *open*, as on a cylinder.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from nx_ejnet.arrays.integers import INT64_BOUND, Array, chunks
from nx_ejnet.arrays.traversals import along_tree, spanning_tree
from nx_ejnet.calls.budget import Budget
from nx_ejnet.lattice.abelian import Lattice, line_length, sides_of
from nx_ejnet.lattice.hermite import Rows, hermite_form, into_box, pivots
from nx_ejnet.recognition.squares import UNLIKE, not_a_lattice

UNKNOWN = -1  # the direction of a dart that has none yet, and of an empty slot
NOBODY = -1  # the node at a point that is vacant


def step_vectors(opposite: list[int]) -> Array:
    """Return the step of each direction, as a (directions, axes) array. Opposite directions share an axis."""
    forward = [direction for direction, back in enumerate(opposite) if direction <= back]
    vectors = np.zeros((len(opposite), len(forward)), dtype=np.int32)
    for axis, direction in enumerate(forward):
        vectors[opposite[direction], axis] = -1
        vectors[direction, axis] = 1
    return vectors


@dataclass(frozen=True, eq=False)
class Development:
    """Some nodes of a graph, each on its own point of a grid. An axis without a pivot is open."""

    points: Array  # (axes, nodes)
    is_placed: Array  # (nodes,) whether known directions lead to it
    periods: Rows  # in Hermite form

    def node_at(self, points: Array) -> Array:
        """Return the node at each of (axes, n) points, or `NOBODY`."""
        codes, nodes = self._nodes_by_code
        wanted = self._codes(points)
        places = np.searchsorted(codes, wanted).clip(max=len(codes) - 1)
        return np.where(codes[places] == wanted, nodes[places], NOBODY)

    def require_distinct_points(self) -> None:
        """Raise `NotATorusError` if two nodes lie on one point."""
        placed = self.points.compress(self.is_placed, axis=1)
        codes = np.sort(self._codes(placed))
        if (codes[1:] == codes[:-1]).any():
            raise not_a_lattice(UNLIKE)

    @cached_property
    def _nodes_by_code(self) -> tuple[Array, Array]:
        nodes = np.flatnonzero(self.is_placed)
        codes = self._codes(self.points[:, nodes])
        ranked = np.argsort(codes)
        return codes[ranked], nodes[ranked]

    def _codes(self, points: Array) -> Array:
        """Return one number for each point, the same for points that differ by periods."""
        lows, sides = self._bounds
        inside = into_box(points, self.periods) - lows[:, None]
        is_past_a_side = (inside < 0) | (inside >= sides[:, None])  # (axes, points)
        is_outside = is_past_a_side.any(axis=0)
        codes = np.ravel_multi_index(tuple(inside), tuple(sides), mode="clip")
        return np.where(is_outside, -1, codes)

    @cached_property
    def _bounds(self) -> tuple[Array, Array]:
        """The lowest corner and the sides of a box that holds the nodes."""
        inside = into_box(self.points.compress(self.is_placed, axis=1), self.periods)
        sides = np.ptp(inside, axis=1) + 1
        if math.prod(sides.tolist()) > INT64_BOUND:
            raise not_a_lattice(UNLIKE)
        return inside.min(axis=1), sides


def summed_directions(neighbours: Array, directions: Array, vectors: Array, root: int) -> tuple[Array, Array]:
    """Add up the steps along a breadth-first tree. Return the (nodes, axes) points, and which it reaches."""
    order = len(neighbours)
    is_known = directions != UNKNOWN
    # A dart with no direction is made a loop, which leads nowhere.
    itself = np.arange(order, dtype=np.int32)[:, None]
    known_neighbours = np.where(is_known, neighbours, itself)
    reached, parents = spanning_tree(known_neighbours, root)

    tails = reached[parents]
    leads_to_child = known_neighbours.take(tails, axis=0) == reached[:, None]  # (reached, slots)
    slots = leads_to_child.argmax(axis=1)
    steps = vectors.take(directions[tails, slots], axis=0)
    steps[0] = 0
    points = np.zeros((order, vectors.shape[1]), dtype=np.int32)
    points[reached] = along_tree(parents, steps, np.add)
    is_placed = np.zeros(order, dtype=bool)
    is_placed[reached] = True
    return points, is_placed


def develop(
    neighbours: Array, directions: Array, opposite: list[int], root: int, budget: Budget
) -> Development:
    """Place the nodes that the root reaches by known `directions`, which has one for each slot."""
    vectors = step_vectors(opposite)
    points, is_placed = summed_directions(neighbours, directions, vectors, root)

    # A step that is its own opposite comes back after two.
    own_opposites = [way for way, back in enumerate(opposite) if way == back]
    periods = hermite_form([2 * vectors[way] for way in own_opposites])
    for chunk in chunks(len(neighbours)):
        nodes = np.arange(chunk.start, chunk.stop)
        is_rising = neighbours[chunk] > nodes[:, None]  # so each link is taken once
        is_known = directions[chunk] != UNKNOWN
        rows, slots = np.nonzero(is_rising & is_known & is_placed[chunk, None])
        tails = nodes[rows]
        steps = vectors.take(directions[tails, slots], axis=0)
        arrivals = points.take(tails, axis=0) + steps
        misses = arrivals - points.take(neighbours[tails, slots], axis=0)
        periods = _with_periods(periods, misses.T)
        budget.spend(0)
    return Development(points.T.copy(), is_placed, periods)


def _with_periods(periods: Rows, vectors: Array) -> Rows:
    """Return the periods, with as few of some (axes, n) vectors as make all of them sums."""
    while True:
        vectors = into_box(vectors, periods)
        vectors = vectors.compress(vectors.any(axis=0), axis=1)
        if not vectors.size:
            return periods
        periods = hermite_form([*periods, vectors[:, 0].tolist()])


def enclosing_lattice(development: Development) -> tuple[Lattice, Array]:
    """Return a lattice that holds a whole development, and each node's number in it.

    Short axes come first, and the graph's first node lies at 0 along those that wrap around.
    """
    points = development.points - development.points[:, :1]
    periods = np.array(development.periods, dtype=object).reshape(-1, len(points))
    points, periods = _with_sides_of_four(points, periods)
    points, periods = _closed(points, periods)
    lattice = Lattice(periods)
    axes = sorted(range(len(points)), key=lambda axis: line_length(lattice, axis))
    lattice = Lattice(periods[:, axes])
    inside = into_box(points[axes], lattice.periods)
    return lattice, np.ravel_multi_index(tuple(inside), sides_of(lattice))


def _with_sides_of_four(points: Array, periods: Array) -> tuple[Array, Array]:
    """Read two axes of length 2 as one of length 4, since a square is a cycle of four.

    The Gray code goes round the square:    (p, q)    (0, 0)  (1, 0)  (1, 1)  (0, 1)
                                            number       0       1       2       3

    It turns a move by (1, 1) into one by 2, so a period that is odd on both axes gets 2 on the new one.
    But it turns a move by (1, 0) into a reflection. So no period may be odd on just one of them.
    """
    units = np.eye(len(points), dtype=np.int64)
    is_longer = into_box(2 * units, hermite_form(periods)).any(axis=0)
    for p, q in combinations(np.flatnonzero(~is_longer), 2):
        reflects = (periods[:, p] - periods[:, q]) % 2
        if reflects.any():
            continue
        high_bit = points[q] % 2
        low_bit = (points[p] + points[q]) % 2
        points = points.copy()
        points[p] = 2 * high_bit + low_bit
        periods = periods.copy()
        periods[:, p] = 2 * (periods[:, q] % 2)
        periods = np.vstack([periods, 4 * units[p]])  # the new side of four
        points = np.delete(points, q, axis=0)
        periods = np.delete(periods, q, axis=1)
        return _with_sides_of_four(points, periods)
    return points, periods


def _closed(points: Array, periods: Array) -> tuple[Array, Array]:
    """Wrap each open side round just past the last node, so that there is a period for every axis.

    With the one period (6, 2), either axis can take the pivot, and leave the other open. So each is tried
    first, for the smallest lattice. The axes come back in that order.
    """
    count = len(points)
    if len(hermite_form(periods)) == count:
        return points, np.array(hermite_form(periods), dtype=object)
    choices = []
    for first in range(count):
        axes = np.roll(np.arange(count), -first)
        rows = hermite_form(periods[:, axes])
        inside = into_box(points[axes], rows)
        is_open = ~np.isin(np.arange(count), list(pivots(rows)))
        inside[is_open] -= inside[is_open].min(axis=1, keepdims=True)
        wraps = np.diag(inside.max(axis=1) + 1)[is_open]
        rows = hermite_form([*rows, *wraps])
        order = math.prod(pivots(rows).values())
        choices.append((order, inside, np.array(rows, dtype=object)))
    _, points, periods = min(choices, key=lambda choice: choice[0])
    return points, periods
