"""The kinds of lattice that are no Cartesian product, each with its own way to measure distances.

A factor is given by the *relations* among its k distinct steps: the counts of steps that lead back to
where they began, as k rows in Hermite form. So it is the grid of k dimensions modulo those rows, with the
unit vectors as steps, and a point says how often each step is taken.
"""

from collections.abc import Sequence
from functools import cached_property, reduce
from itertools import product
from typing import Protocol

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array, Integers, exact, magnitude
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.hermite import Rows, box_sides, diagonal, hermite_form, number_of, point_of, volume
from nx_ejnet.lattice.network import total_distance
from nx_ejnet.lattice.plane import Point
from nx_ejnet.lattice.shells import Shells
from nx_ejnet.lattice.spectrum import laplacian_spectrum, least_eigenvalue
from nx_ejnet.lattice.sweep import distances_from_origin
from nx_ejnet.lattice.triangular_torus import Torus, algebraic_connectivity, quotient_of


class Factor(Protocol):
    """What a product asks of its factors. All distances are from node 0."""

    order: int

    def distance(self, point: Sequence[Integers]) -> Integers: ...

    def diameter(self) -> int: ...

    def total_distance(self) -> int: ...

    def distance_distribution(self) -> list[int]: ...

    def algebraic_connectivity(self) -> float: ...


def factor_of(relations: Rows) -> Factor:
    """Return the kind of factor that measures these relations most cheaply."""
    if len(relations) == 1:
        return Cycle(volume(relations))
    return Gaussian.of(relations) or Triangular.of(relations) or Swept(relations)


class _ClosedForm:
    """A factor whose shells are known."""

    shells: Shells

    def diameter(self) -> int:
        return self.shells.diameter()

    def total_distance(self) -> int:
        return self.shells.total_distance()

    def distance_distribution(self) -> list[int]:
        return self.shells.distance_distribution()


class Cycle(_ClosedForm):
    """One step: a cycle, or with two nodes a single link."""

    def __init__(self, order: int) -> None:
        self.order = order
        self.shells = Shells.of_cycle(order)

    def distance(self, point: Sequence[Integers]) -> Integers:
        half = self.order // 2
        return abs((point[0] + half) % self.order - half)

    def algebraic_connectivity(self) -> float:
        return 2.0 if self.order == 2 else least_eigenvalue(self.order, [[1]])


class Gaussian(_ClosedForm):
    """Two steps whose relations are the multiples of a Gaussian integer, alpha = a + bi."""

    def __init__(self, alpha: Point) -> None:
        self.alpha = alpha
        self.order = _norm(alpha)
        self.shells = Shells.of_gaussian(*sorted(map(abs, alpha)))

    @classmethod
    def of(cls, relations: Rows) -> "Gaussian | None":
        """Return the Gaussian network that has these relations, if one has."""
        if len(relations) != 2:
            return None
        (a, b), (c, d) = relations
        divisor, remainder = (a, b), (c, d)
        while remainder != (0, 0):  # Euclid's algorithm
            smaller = min(_remainders(*divisor, remainder), key=_norm)
            divisor, remainder = remainder, smaller
        # All relations are multiples of the divisor. They are all its multiples if the orders agree.
        return cls(divisor) if _norm(divisor) == volume(relations) else None

    def distance(self, point: Sequence[Integers]) -> Integers:
        """Return the hops to the nearest corner of the square of multiples of alpha around the point.

        One corner is within |alpha|/sqrt(2) in the plane, so within |alpha| hops. No other multiple is.
        """
        furthest = max(map(magnitude, point))
        bound = 4 * furthest * max(map(abs, self.alpha)) + self.order
        x, y = (exact(coordinate, bound) for coordinate in point)
        from_corners = _remainders(x, y, self.alpha)
        lengths = [abs(dx) + abs(dy) for dx, dy in from_corners]
        return reduce(np.minimum, lengths) if np.ndim(x) else min(lengths)

    def algebraic_connectivity(self) -> float:
        """Return the eigenvalue of the slowest characters, which are those of alpha and (1 + i)*alpha."""
        a, b = self.alpha
        return least_eigenvalue(self.order, [(a, b), (a - b, a + b)])


def _norm(number: Point) -> int:
    return number[0] ** 2 + number[1] ** 2


def _remainders(x: Integers, y: Integers, divisor: Point) -> list[tuple[Integers, Integers]]:
    """Return x + yi less each of the four multiples of the divisor that lie around it."""
    a, b = divisor
    real = (a * x + b * y) // _norm(divisor)
    imaginary = (a * y - b * x) // _norm(divisor)
    x = x - a * real + b * imaginary
    y = y - b * real - a * imaginary
    corners = (0, 0), (a, b), (-b, a), (a - b, a + b)
    return [(x - corner_x, y - corner_y) for corner_x, corner_y in corners]


class Triangular:
    """Three steps that close a triangle: a simple triangular torus, which may be an EJ network."""

    def __init__(self, torus: Torus, signs: Point) -> None:
        self.order = torus.order
        self.torus = torus
        self.signs = signs  # the steps are H, signs[0] * V and signs[1] * D
        self.quotient = quotient_of(torus)
        alpha = self.quotient.normalized_alpha
        self.network = EJNetwork(alpha) if alpha else torus  # the same graph, perhaps turned

    @classmethod
    def of(cls, relations: Rows) -> "Triangular | None":
        """Return the simple triangular torus that has these relations, if one has."""
        if len(relations) != 3:
            return None
        for sign_v, sign_d in product((1, -1), repeat=2):
            if number_of((1, sign_v, -sign_d), relations) == 0:  # H + V = D
                signs = sign_v, sign_d
                periods = [_in_the_plane(row, signs)[::-1] for row in relations]
                (height, twist), (_, width) = hermite_form(periods)
                torus = Torus(width, height, twist=twist)
                return cls(torus, signs) if quotient_of(torus).is_simple else None
        return None

    def node(self, point: Sequence[Integers]) -> Integers:
        """Return the node of `torus` at a point."""
        return self.quotient.node(*_in_the_plane(point, self.signs))

    def distance(self, point: Sequence[Integers]) -> Integers:
        return self.quotient.distance(*_in_the_plane(point, self.signs))

    def diameter(self) -> int:
        return self.network.diameter()

    def total_distance(self) -> int:
        return total_distance(self.network)

    def distance_distribution(self) -> list[int]:
        return self.network.distance_distribution()

    def algebraic_connectivity(self) -> float:
        return algebraic_connectivity(self.network)


def _in_the_plane(point: Sequence[Integers], signs: Point) -> tuple[Integers, Integers]:
    """Return where so many of each of three steps lead on the triangular grid."""
    along_h = point[0]
    along_v = signs[0] * point[1]
    along_d = signs[1] * point[2]
    return along_h + along_d, along_v + along_d


class Swept:
    """Any other factor. The distance of every node is found when first needed, and kept."""

    def __init__(self, relations: Rows) -> None:
        self.order = volume(relations)
        self.relations = relations

    @cached_property
    def _hops(self) -> Array:
        limits.require(
            self.order,
            limits.SEARCHED_NODES,
            of="nodes to search in a lattice, or a factor of one, that has no closed form",
            cure="Use a smaller one. Products of cycles, Gaussian and EJ networks are exact at any size.",
        )
        return distances_from_origin(*self._in_fewest_dimensions())

    def _in_fewest_dimensions(self) -> tuple[Rows, Rows]:
        """Return periods and steps without the axes whose side is 1. The nodes keep their numbers."""
        sides = box_sides(self.relations)
        axes = [axis for axis, side in enumerate(sides) if side > 1]
        kept = np.array(self.relations, dtype=object)[np.ix_(axes, axes)]
        periods = tuple(map(tuple, kept))
        units = diagonal([1] * len(sides))
        neighbors = [number_of(unit, self.relations) for unit in units]
        return periods, tuple(point_of(node, periods) for node in neighbors)

    def distance(self, point: Sequence[Integers]) -> Integers:
        hops = self._hops[number_of(point, self.relations)]
        return hops if np.ndim(hops) else int(hops)

    def diameter(self) -> int:
        return int(self._hops.max())

    def total_distance(self) -> int:
        return int(self._hops.sum(dtype=np.int64))

    def distance_distribution(self) -> list[int]:
        return list(np.bincount(self._hops).tolist())

    def algebraic_connectivity(self) -> float:
        return float(laplacian_spectrum(*self._in_fewest_dimensions())[1])
