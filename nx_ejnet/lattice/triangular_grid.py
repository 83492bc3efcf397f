"""The triangular grid, and its `Quotient` by a lattice: the unchecked arithmetic behind `Torus`.

A point (x, y) is x + y*tau, where tau is the unit at 120 degrees. Formulas here take Python integers or
arrays of one shape, and are exact for both.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import permutations
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, Integers, chunks, dtype_for, exact, magnitude
from nx_ejnet.lattice.hermite import Rows, reduced_basis

Point: TypeAlias = tuple[int, int]

H, V, D = range(3)
DIRECTIONS = ("H", "V", "D")
STEPS: tuple[Point, ...] = ((1, 0), (0, 1), (1, 1))
_BACK = tuple((-x, -y) for x, y in STEPS)
COMPASS = (  # the six steps from a node, counter-clockwise
    STEPS[H],  # (1, 0)
    STEPS[D],  # (1, 1)
    STEPS[V],  # (0, 1)
    _BACK[H],  # (-1, 0)
    _BACK[D],  # (-1, -1)
    _BACK[V],  # (0, -1)
)


def hops(x: Integers, y: Integers) -> Integers:
    """Return the number of steps from the origin to (x, y)."""
    return (abs(x) + abs(y) + abs(x - y)) // 2


def norm(x: Integers, y: Integers) -> Integers:
    """Return the squared Euclidean length of (x, y)."""
    return x * (x - y) + y * y


def cartesian(x: Integers, y: Integers) -> Integers:
    """Return points as a (..., 2) array of positions on the page."""
    across = x - y / 2
    up = y * np.sqrt(3) / 2
    return np.stack([across, up], axis=-1)


class Symmetry(NamedTuple):
    """A linear map of the grid onto itself, given by the images of H and V."""

    h: Point
    v: Point

    def __call__(self, x: Integers, y: Integers) -> tuple[Integers, Integers]:
        (a, b), (c, d) = self
        return x * a + y * c, x * b + y * d

    def inverse(self) -> "Symmetry":
        """Return the map that undoes this one."""
        (a, b), (c, d) = self
        sign = a * d - b * c
        return Symmetry((sign * d, -sign * b), (-sign * c, sign * a))

    def image(self, direction: int) -> tuple[int, bool]:
        """Return where a direction goes, and whether it arrives reversed."""
        x, y = self(*STEPS[direction])
        return STEPS.index((abs(x), abs(y))), x + y < 0


# H, V and -D sum to zero, so every permutation of them is linear. The identity comes first.
_TRIANGLE = STEPS[H], STEPS[V], _BACK[D]
PERMUTATIONS = tuple(Symmetry(h, v) for h, v in permutations(_TRIANGLE, 2))
# The other six add a half turn, which leaves every lattice as it was.
_HALF_TURNED = tuple(Symmetry(turn(-1, 0), turn(0, -1)) for turn in PERMUTATIONS)
SYMMETRIES = PERMUTATIONS + _HALF_TURNED
# ONTO_H[direction] lays that direction along H.
ONTO_H = tuple(next(turn for turn in SYMMETRIES if turn(*step) == STEPS[H]) for step in STEPS)


_LINK_ENDS = np.array(STEPS).T[:, :, None] * [0, 1]  # (axis, direction, end), from the link's source
_COMPASS = np.array(COMPASS).T  # (axis, direction)


@dataclass(frozen=True)
class Quotient:
    """The grid modulo (width, 0) and (twist, height), with 0 <= twist < width.

    Every lattice has exactly one such basis, its Hermite form. Node ``y*width + x`` is the
    class of the point (x, y), and link ``3*node + direction`` leads one step on from it.
    """

    width: int
    height: int
    twist: int

    @classmethod
    def spanned_by(cls, first: Point, second: Point) -> "Quotient":
        """Return the quotient by the lattice of two independent vectors."""
        x0, y0 = first
        x1, y1 = second
        while y0:  # Euclid's algorithm on y, until the first vector lies along H
            times = y1 // y0
            x0, x1 = x1 - times * x0, x0
            y0, y1 = y1 - times * y0, y0
        if y1 < 0:
            x1, y1 = -x1, -y1
        width = abs(x0)
        return cls(width, y1, x1 % width)

    @classmethod
    def modulo(cls, a: int, b: int) -> "Quotient":
        """Return Z[rho]/(a + b*rho), whose lattice is spanned by alpha and tau*alpha."""
        return cls.spanned_by((a + b, b), (-b, a))

    def turned(self, turn: Symmetry) -> "Quotient":
        """Return the quotient by the image of the lattice."""
        return Quotient.spanned_by(turn(self.width, 0), turn(self.twist, self.height))

    @property
    def order(self) -> int:
        """The number of nodes."""
        return self.width * self.height

    @property
    def periods(self) -> Rows:
        """The Hermite form with y before x, whose box numbers the nodes in the same way."""
        return (self.height, self.twist), (0, self.width)

    @property
    def is_simple(self) -> bool:
        """Whether a node's six steps lead to six different nodes."""
        return len({self.node(*step) for step in COMPASS}) == len(COMPASS)

    @property
    def line_counts(self) -> tuple[int, int, int]:
        """The number of closed straight lines along H, V and D."""
        along_v = math.gcd(self.width, self.twist)
        along_d = math.gcd(self.width, self.twist - self.height)
        return self.height, along_v, along_d

    @cached_property
    def rows(self) -> tuple["Quotient", ...]:
        """For each direction, this quotient turned so that those lines are its rows."""
        return tuple(self.turned(turn) for turn in ONTO_H)

    @cached_property
    def basis(self) -> tuple[Point, Point]:
        """The two shortest independent lattice vectors."""
        # The squares of x, y and x - y add up to twice the norm, so in that space lengths are the usual ones.
        periods = (self.width, 0), (self.twist, self.height)
        in_space = [(x, y, x - y) for x, y in periods]
        short, other = reduced_basis(*in_space)
        return (short[0], short[1]), (other[0], other[1])

    @property
    def alpha(self) -> Point | None:
        """A generator of this very lattice, if a 60-degree turn leaves it as it is."""
        x, y = self.basis[0]
        alpha = x - y, y
        return alpha if Quotient.modulo(*alpha) == self else None

    @property
    def normalized_alpha(self) -> Point | None:
        """That generator, rotated or reflected so that ``0 <= A <= B``."""
        alpha = self.alpha
        return normalize(*alpha) if alpha else None

    def node(self, x: Integers, y: Integers) -> Integers:
        """Return the node of any point."""
        most_laps = magnitude(y) // self.height + 1
        bound = magnitude(x) + most_laps * (self.twist + self.height) + self.order
        x, y = exact(x, bound), exact(y, bound)
        laps = y // self.height
        x = x - laps * self.twist
        row = y - laps * self.height
        # This is row*width + x % width. numpy divides several times faster than it takes a remainder.
        number = (row - x // self.width) * self.width + x
        return exact(number, self.order)

    def point(self, node: Integers) -> tuple[Integers, Integers]:
        """Return a node's point in the width-by-height rectangle."""
        node = exact(node, self.order)
        y = node // self.width
        return node - y * self.width, y

    def neighbor(self, node: Integers, direction: Integers) -> Integers:
        """Return the node one step away, in a direction of the `COMPASS`."""
        x, y = self.point(node)
        dx, dy = COMPASS[direction] if isinstance(node, int) else _COMPASS.take(direction, axis=1)
        return self.node(x + dx, y + dy)

    def direction(self, u: Array, v: Array) -> Array:
        """Return the direction of the `COMPASS` that leads from each node to a given neighbour."""
        step = self.node(*self.displacement(u, v))
        return np.select([step == self.node(*move) for move in COMPASS], range(len(COMPASS)))

    def targets(self, nodes: Array) -> Array:
        """Return the far ends of the nodes' links, as an (n, 3) array."""
        result: Array = np.empty((len(nodes), 3), dtype=dtype_for(self.order))
        for chunk in chunks(len(nodes)):
            x, y = self.point(nodes[chunk])
            for direction, (dx, dy) in enumerate(STEPS):
                result[chunk, direction] = self.node(x + dx, y + dy)
        return result

    def ends(self, links: Array) -> Array:
        """Return the two nodes of each link, as an (m, 2) array."""
        return np.asarray(self.node(*self.end_points(links)))

    def end_points(self, links: Array) -> tuple[Array, Array]:
        """Return x and y of two adjacent points at the ends of each link, as (m, 2) arrays."""
        x, y = self.point(links[:, None] // 3)
        dx, dy = _LINK_ENDS[:, (links % 3).astype(int)]
        return x + dx, y + dy

    def links(self, u: Array, v: Array) -> Array:
        """Return the link between each two nodes, or -1 where there is none."""
        links = np.full(len(u), -1)
        for chunk in chunks(len(u)):
            ends = u[chunk], v[chunk]
            for tails, heads in (ends, ends[::-1]):
                leads_there = self.targets(tails) == heads[:, None]  # (pairs, directions)
                pairs, directions = np.divmod(np.flatnonzero(leads_there), 3)
                links[chunk][pairs] = 3 * tails[pairs] + directions
        return links

    def displacement(self, u: Integers, v: Integers) -> tuple[Integers, Integers]:
        """Return a vector from one node to another."""
        ux, uy = self.point(u)
        vx, vy = self.point(v)
        return vx - ux, vy - uy

    def distance(self, x: Integers, y: Integers) -> Integers:
        """Return the hops from node 0 to the node of (x, y)."""
        lengths = [hops(*point) for point in self._candidates(x, y)]
        if not np.ndim(x):
            return min(lengths)
        return exact(reduce(np.minimum, lengths), self.order)

    def nearest(self, x: Integers, y: Integers) -> tuple[Integers, Integers]:
        """Return the point of the same node with the fewest hops; ties go by norm, x, y."""
        if not np.ndim(x):
            return min(self._candidates(x, y), key=_preference)
        result = np.empty((2, x.size), dtype=dtype_for(self.order))
        xs, ys = x.ravel(), y.ravel()
        for chunk in chunks(x.size):
            candidates = self._candidates(xs[chunk], ys[chunk])
            result[:, chunk] = _nearest_of(list(candidates))
        return result[0].reshape(x.shape), result[1].reshape(x.shape)

    @cached_property
    def _fastest_term(self) -> Point:
        """Which of x, y and x - y changes most along the shortest lattice vector, as its two coefficients."""
        a, b = self.basis[0]
        changes = {
            (1, 0): abs(a),  # of x
            (0, 1): abs(b),  # of y
            (1, -1): abs(a - b),  # of x - y
        }
        return max(changes, key=changes.__getitem__)

    def _candidates(self, x: Integers, y: Integers) -> Iterator[tuple[Integers, Integers]]:
        """Yield four points of the node of (x, y), one of them with the fewest hops.

        The points lie in rows along the shortest lattice vector, and the basis is reduced,
        so only the row on each side of the origin matters. Along a row, twice the hop count
        is |x| + |y| + |x - y|. The fastest of these terms changes as fast as the other two
        together, so the minimum lies where that term changes sign. On a long thin torus this
        can be far from the point that is nearest in the plane.
        """
        (a, b), (c, d) = self.basis
        size = magnitude(x) + magnitude(y)
        bound = 8 * (hops(a, b) * size + 4 * norm(c, d))
        x, y = exact(x, bound), exact(y, bound)
        p, q = self._fastest_term

        # Move into the strip between the origin's row and the next.
        row = (a * y - b * x) // (a * d - b * c)
        x, y = x - row * c, y - row * d
        for u, v in ((x, y), (x - c, y - d)):
            along = (p * u + q * v) // (p * a + q * b)
            near_x, near_y = u - along * a, v - along * b
            yield near_x, near_y
            yield near_x - a, near_y - b


def normalize(a: int, b: int) -> Point:
    """Return the one member of alpha's twelve-fold orbit with 0 <= A <= B."""
    orbit = (turn(a + b, b) for turn in SYMMETRIES)
    return next((x - y, y) for x, y in orbit if 0 <= x - y <= y)


def _preference(point: tuple[Integers, Integers]) -> tuple[Integers, ...]:
    return hops(*point), norm(*point), *point


def _nearest_of(candidates: list[tuple[Array, Array]]) -> tuple[Array, Array]:
    """Return the most preferred point, entry by entry."""
    (x, y), *others = candidates
    least = hops(x, y)
    for other_x, other_y in others:
        length = hops(other_x, other_y)
        better = length < least
        # Ties arise only on the border, so the rest of the key is found for them alone.
        tied = np.flatnonzero(length == least)
        if len(tied):
            theirs = _preference((other_x[tied], other_y[tied]))
            mine = _preference((x[tied], y[tied]))
            better[tied] = _comes_first(theirs, mine)
        np.copyto(x, other_x, where=better)
        np.copyto(y, other_y, where=better)
        np.copyto(least, length, where=better)
    return x, y


def _comes_first(keys: tuple[Array, ...], others: tuple[Array, ...]) -> Array:
    """Return ``keys < others`` as for tuples, entry by entry."""
    is_less = np.zeros(len(keys[0]), dtype=bool)
    for key, other in zip(reversed(keys), reversed(others), strict=True):
        is_less = np.where(key == other, is_less, key < other)
    return is_less
