"""The distances in a lattice, from its factors as a Cartesian product.

The *relations* among k distinct steps are the counts of steps that lead back to where they began, as k rows
in Hermite form. That form is unique. So if the steps fall into groups with no relation between them, its
rows do too, and each group spans a factor. A path in a product is a path in each factor: distances add, and
their distributions convolve.

A factor is the grid modulo its own relations, with the unit vectors as steps, so a point says how often each
step is taken. Cycles, Gaussian networks and triangular tori have closed forms. Any other factor is swept.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import product
from typing import TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, Integers, dtype_for, exact, magnitude
from nx_ejnet.calls import limits
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.hermite import (
    Rows,
    box_sides,
    diagonal,
    hermite_form,
    in_steps,
    number_of,
    point_of,
    reduced_basis,
    volume,
)
from nx_ejnet.lattice.network import require_listable, total_distance
from nx_ejnet.lattice.shells import Shells
from nx_ejnet.lattice.spectrum import laplacian_spectrum, least_eigenvalue
from nx_ejnet.lattice.triangular_grid import Point
from nx_ejnet.lattice.triangular_torus import Torus, algebraic_connectivity, quotient_of

# Each has an `order`, and answers as a `Product` does, but for `steps_along` and `hops`.
Factor: TypeAlias = "Cycle | Gaussian | Triangular | Swept"


@dataclass(frozen=True)
class Product:
    """The simple graph of a lattice, split into factors. All distances are from node 0."""

    periods: Rows
    steps: Rows  # with no loop, and no step that repeats or reverses another
    relations: Rows  # (steps, steps): the counts of steps that lead back, in Hermite form
    counts: Rows  # (steps, axes): how often to take each step, to move by 1 along each axis
    factors: tuple[tuple[Factor, list[int]], ...]  # each with the indices of its steps

    @classmethod
    def of(cls, periods: Rows, steps: Rows) -> "Product":
        """Split a lattice, whose periods are in Hermite form and whose steps reach every node."""
        steps = _distinct(periods, steps)
        counts, relations = in_steps(periods, steps)
        matrix = np.array(relations, dtype=object)
        factors = []
        for group in _groups(relations):
            block = matrix[np.ix_(group, group)]
            factors.append((factor_of(tuple(map(tuple, block))), group))
        # The longest search goes first, so that one past the limit is refused before any work is done.
        factors.sort(key=lambda pair: _nodes_to_search(pair[0]), reverse=True)
        return cls(periods, steps, relations, counts, tuple(factors))

    def steps_along(self, vector: Sequence[Integers]) -> list[Integers]:
        """Return how often to take each step, on some way along a vector between two points of the box."""
        most_often = max(map(max, self.counts), default=0)
        longest = sum(box_sides(self.periods))
        bound = most_often * longest + volume(self.periods)
        vector = [exact(dx, bound) for dx in vector]
        return [_dot(row, vector) for row in self.counts]

    def distance(self, vector: Sequence[Integers]) -> Integers:
        """Return the fewest hops along such a vector."""
        taken = self.steps_along(vector)
        hops = 0 * vector[0]
        for factor, group in self.factors:
            hops = hops + factor.distance([taken[step] for step in group])
        return hops

    def hops(self, vector: Sequence[Integers]) -> list[Integers]:
        """Return the signed hops along each step, on a shortest path along such a vector.

        Each step is taken for as long as it helps. Steps commute, so after that it cannot help again.
        """
        taken = self.steps_along(vector)
        hops = [0 * times for times in taken]
        for factor, group in self.factors:
            point = [taken[step] for step in group]
            for (axis, step), sign in product(enumerate(group), (1, -1)):
                times = sign * _hops_straight_on(factor, point, axis, sign)
                hops[step] = hops[step] + times
                point[axis] = point[axis] - times
        return hops

    def diameter(self) -> int:
        return sum(factor.diameter() for factor, _ in self.factors)

    def total_distance(self) -> int:
        order = volume(self.periods)
        return sum(order // factor.order * factor.total_distance() for factor, _ in self.factors)

    def distance_distribution(self) -> list[int]:
        require_listable(self.diameter() + 1)
        counts: Array = np.ones(1, dtype=dtype_for(volume(self.periods)))
        distributions = [factor.distance_distribution() for factor, _ in self.factors]
        for distribution in sorted(distributions, key=len):
            counts = _convolve(counts, np.array(distribution, dtype=counts.dtype))
        return list(counts.tolist())

    def algebraic_connectivity(self) -> float:
        return min(factor.algebraic_connectivity() for factor, _ in self.factors)


def _hops_straight_on(factor: Factor, point: list[Integers], axis: int, sign: int) -> Integers:
    """Return how many hops from node 0 along one axis each lead nearer to a point, by binary search."""
    distance = factor.distance(point)

    def is_shortest(times: Integers) -> Integers:
        rest = point.copy()
        rest[axis] = point[axis] - sign * times
        return times + factor.distance(rest) == distance

    times = 0 * point[axis]
    if np.any(is_shortest(times + 1)):
        for bit in reversed(range(magnitude(distance).bit_length())):
            more = times + 2**bit
            times = times + (more - times) * is_shortest(more)
    return times


def _nodes_to_search(factor: Factor) -> int:
    return factor.order if isinstance(factor, Swept) else 0


def _dot(row: Sequence[int], vector: Sequence[Integers]) -> Integers:
    total = 0 * vector[0]  # of the vector's own type and shape
    for times, dx in zip(row, vector, strict=True):
        if times:
            total = total + times * dx
    return total


def _distinct(periods: Rows, steps: Rows) -> Rows:
    """Return the steps that lead from node 0 to a neighbour that no earlier step has."""
    seen = {0}
    kept = []
    for step in steps:
        forward = number_of(step, periods)
        backward = number_of([-dx for dx in step], periods)
        if forward not in seen:
            seen |= {forward, backward}
            kept.append(step)
    return tuple(kept)


def _groups(relations: Rows) -> list[list[int]]:
    """Return the smallest groups of steps such that each relation stays within one."""
    groups: list[set[int]] = []
    for row in relations:
        related = {step for step, times in enumerate(row) if times}
        touched = [group for group in groups if group & related]
        groups = [group for group in groups if group not in touched]
        groups.append(related.union(*touched))
    return [sorted(group) for group in groups]


def _convolve(first: Array, second: Array) -> Array:
    """Return the convolution of two distributions, exactly.

    A long distribution is linear in stretches, so nearly all its second differences are 0. Convolving with
    those and summing twice takes time in proportion to the length, and not to its square.
    """
    margin = np.zeros(2, dtype=second.dtype)
    bends = np.diff(second, n=2, prepend=margin, append=margin)
    result = np.zeros(len(first) + len(bends) - 1, dtype=first.dtype)
    for shift in np.flatnonzero(bends):
        result[shift : shift + len(first)] += bends[shift] * first
    return result.cumsum().cumsum()[:-2]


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
        (a, b), _ = reduced_basis(*relations)
        # If a quarter turn of the shortest relation is one too, those two span them all.
        return cls((a, b)) if number_of((-b, a), relations) == 0 else None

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
        return _distances_from_origin(*self._in_fewest_dimensions())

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


def _distances_from_origin(periods: Rows, steps: Rows) -> Array:
    """Return the hops to each node. The periods are in Hermite form, and the steps lie in their box.

    This is the separable distance transform. Steps commute, so some shortest path takes all its hops along
    the first step, then all along the second, and so on. After a sweep along the lines of each of i steps,
    each node has its distance by those steps alone. No edges are needed, and the diameter costs nothing.
    """
    order = volume(periods)
    hops = np.full(order, order, dtype=np.int32)  # further than any node that is reached
    hops[0] = 0
    for step in steps:
        lines = _lines(periods, step)
        along = hops[lines]
        _spread_forward(along)
        _spread_forward(along[:, ::-1])
        hops[lines] = along
    return hops


def _lines(periods: Rows, step: Sequence[int]) -> Array:
    """Return the nodes of each closed line of a step in order, as a (lines, length) array."""
    # With the step as one more period, the box holds one point of each line.
    sides = box_sides(hermite_form([*periods, step]))
    length = volume(periods) // int(np.prod(sides))
    *starts, taken = np.indices([*sides, length], sparse=True)
    point = [start + taken * dx if dx else start for start, dx in zip(starts, step, strict=True)]
    return np.reshape(number_of(point, periods), (-1, length))


def _spread_forward(hops: Array) -> None:
    """Lower each entry to at most 1 more than the one before it, round each row as a cycle."""
    position = np.arange(hops.shape[1], dtype=hops.dtype)
    hops -= position  # now a hop forward is free, so the best so far is a running minimum
    np.minimum.accumulate(hops, axis=1, out=hops)
    after_a_lap = hops[:, -1:] + len(position)
    np.minimum(hops, after_a_lap, out=hops)
    hops += position
