"""Charts: lay a network on the triangular grid, where the arc walk works, and carry its nodes there and back.

A lattice of two steps is a triangular torus without its diagonals, and a cycle is one row of such a torus.

A Cartesian product needs two *halves*: factors that have equally many rings. Ring i of one times ring i of
the other is a square torus, the *plane*, which holds every node of the product. The planes share no link, and
together they have all. They are alike, so one staircase splits each into two rings. A node of such a ring
takes three look-ups: one in the plane, and one in each half's ring.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, NamedTuple, Protocol, Self, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, Integers, exact
from nx_ejnet.lattice.abelian import Lattice, as_lattice, product_of
from nx_ejnet.lattice.eisenstein import Alpha, EJNetwork
from nx_ejnet.lattice.factors import Triangular
from nx_ejnet.lattice.hermite import Rows, box_sides, diagonal, number_of, point_of
from nx_ejnet.lattice.network import is_simple, step_count
from nx_ejnet.lattice.triangular_grid import Quotient, Symmetry
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of
from nx_ejnet.switches.switch import UNTURNED

if TYPE_CHECKING:
    from nx_ejnet.switches.lazy_ring import Ring

AnyNetwork: TypeAlias = Torus | Lattice

_TRANSPOSED = Symmetry((0, 1), (1, 0))


def as_network(network: AnyNetwork | Alpha) -> AnyNetwork:
    """Return a `Torus` or `Lattice` as it is, and anything else as the alpha of an `EJNetwork`."""
    return network if isinstance(network, AnyNetwork) else EJNetwork(network)


@dataclass(frozen=True)
class Homomorphism:
    """A linear map from the nodes of one lattice to those of another. Both are given by their periods."""

    source: Rows
    target: Rows
    images: Rows  # of the source's unit vectors, as points of the target's box

    @classmethod
    def of_axes(cls, source: Rows, target: Rows, vectors: Sequence[Sequence[int]]) -> Self:
        """Return the map that takes each unit vector of the source to a vector of the target."""
        images = tuple(point_of(number_of(vector, target), target) for vector in vectors)
        return cls(source, target, images)

    @classmethod
    def of_steps(cls, source: Lattice, target: Rows, vectors: Sequence[Sequence[int]]) -> Self:
        """Return the map that takes each step of a simple lattice to a vector of the target."""
        counts = np.array(product_of(source).counts, dtype=object)  # (steps, axes)
        of_axes = counts.T @ np.array(vectors, dtype=object)
        return cls.of_axes(source.periods, target, of_axes.tolist())

    def __call__(self, nodes: Integers) -> Integers:
        bound = sum(box_sides(self.source)) * max(box_sides(self.target))
        point = [exact(x, bound) for x in point_of(nodes, self.source)]
        image = [0 * point[0]] * len(self.target)
        for x, vector in zip(point, self.images, strict=True):
            image = [y + x * dy if dy else y for y, dy in zip(image, vector, strict=True)]
        return number_of(image, self.target)


class Numbering(Protocol):
    """How a network's nodes correspond to those of a quotient. Node 0 is node 0."""

    def to_network(self, nodes: Integers, /) -> Integers: ...

    def to_quotient(self, node: int, /) -> int: ...


@dataclass(frozen=True)
class _Isomorphism:
    to_network: Homomorphism
    to_quotient: Homomorphism


@dataclass(frozen=True, eq=False)
class Chart:
    """A simple network of up to three steps, as some directions of a quotient."""

    quotient: Quotient
    turn: Symmetry = UNTURNED  # from the network's H and V to the quotient's. It is its own inverse
    numbering: Numbering | None = None  # None if the nodes have the same numbers in both

    def numbered(self, nodes: Integers) -> Integers:
        """Return the network's numbers for nodes of the quotient."""
        return self.numbering.to_network(nodes) if self.numbering else nodes


@lru_cache(maxsize=16)  # each candidate asks again, and each factor of a product
def chart_of(network: AnyNetwork) -> Chart | None:
    """Return the chart of a simple network, or None if it has more steps than the grid has directions."""
    if isinstance(network, Torus):
        return Chart(quotient_of(network))
    if network.steps == diagonal([1, 1]):
        return Chart(_flat_quotient(network.periods), _TRANSPOSED)

    # `on_grid` has the quotient's vector for each step, as (y, x). `axes` has the lattice's for y and for x.
    product = product_of(network)
    factor, _ = product.factors[0]
    steps = np.array(network.steps, dtype=object)
    if len(steps) == 1:
        quotient, turn = Quotient(network.order, 1, 0), UNTURNED
        on_grid = [(0, 1)]
        axes = [0 * steps[0], steps[0]]
    elif len(steps) == 2:
        quotient, turn = _flat_quotient(product.relations), _TRANSPOSED
        on_grid = [(1, 0), (0, 1)]
        axes = [steps[0], steps[1]]
    elif len(steps) == 3 and isinstance(factor, Triangular):
        quotient, turn = factor.quotient, UNTURNED
        sign_v, sign_d = factor.signs
        on_grid = [(0, 1), (sign_v, 0), (sign_d, sign_d)]
        axes = [sign_v * steps[1], steps[0]]
    else:
        return None
    to_network = Homomorphism.of_axes(quotient.periods, network.periods, list(map(tuple, axes)))
    to_quotient = Homomorphism.of_steps(network, quotient.periods, on_grid)
    return Chart(quotient, turn, _Isomorphism(to_network, to_quotient))


def _flat_quotient(relations: Rows) -> Quotient:
    """Return the quotient with V for the first step, since its numbers count y first, as a lattice's do."""
    (height, twist), (_, width) = relations
    return Quotient(width, height, twist)


class Half(NamedTuple):
    """Half of a product's steps, and the factor that they span."""

    steps: list[int]
    lattice: Lattice

    def is_like(self, network: AnyNetwork) -> bool:
        """Return whether a network is this factor, step for step, however it is written."""
        if not is_simple(network):
            return False
        return product_of(as_lattice(network)).relations == product_of(self.lattice).relations


def halves_of(network: AnyNetwork) -> list[Half]:
    """Split a simple network into two factors with equally many steps, or return nothing.

    The first half takes the factors with most steps and, among equals, those whose steps come first.
    """
    lattice = as_lattice(network)
    groups = [group for _, group in product_of(lattice).factors]
    groups.sort(key=lambda group: (-len(group), group))
    steps = [step for group in groups for step in group]
    middle = len(steps) / 2
    if middle not in np.cumsum([len(group) for group in groups]):
        return []
    first, second = sorted(steps[: int(middle)]), sorted(steps[int(middle) :])
    return [Half(own, _factor(lattice, own)) for own in (first, second)]


def _factor(lattice: Lattice, own: list[int]) -> Lattice:
    """Return the lattice that some steps span: on its own axes if it has some, and else by its relations."""
    steps = np.array(lattice.steps, dtype=object)
    periods = np.array(lattice.periods, dtype=object)
    is_own = (steps[own] != 0).any(axis=0)  # by axis
    own_periods, other_periods = periods[is_own], periods[~is_own]
    other_steps = np.delete(steps, own, axis=0)
    shared = own_periods[:, ~is_own], other_periods[:, is_own], other_steps[:, is_own]
    if not any(block.any() for block in shared):
        return Lattice(own_periods[:, is_own], steps[own][:, is_own])
    relations = np.array(product_of(lattice).relations, dtype=object)
    return Lattice(relations[own][:, own])


class FactorMaps(NamedTuple):
    """The maps between the nodes of a product and those of one factor."""

    lift: Homomorphism  # to the copy of the factor through node 0
    project: Homomorphism

    @classmethod
    def of(cls, product: Lattice, steps: list[int], factor: AnyNetwork) -> Self:
        """Return the maps for the factor that has these steps of the product."""
        lattice = as_lattice(factor)
        lifted = [product.steps[step] for step in steps]
        projected = np.zeros((step_count(product), len(lattice.periods)), dtype=object)
        projected[steps] = lattice.steps
        lift = Homomorphism.of_steps(lattice, product.periods, lifted)
        return cls(lift, Homomorphism.of_steps(product, lattice.periods, projected.tolist()))


@dataclass(frozen=True, eq=False)
class Plane:
    """The `Numbering` of one plane: its node (p, q) has rank p on the first ring, and q on the second.

    The two rings are listed on first use. Neither has more nodes than the staircase has switches, plus one.
    """

    periods: Rows  # of the product
    sides: list[tuple["Ring", FactorMaps]]

    @cached_property
    def _lifted(self) -> list[Array]:
        return [maps.lift(ring[:]) for ring, maps in self.sides]

    @cached_property
    def _has_own_axes(self) -> bool:
        """Whether no axis serves both factors. Then two lifted nodes add up as plain numbers."""
        points = [point_of(nodes, self.periods) for nodes in self._lifted]
        in_first, in_second = (np.any(point, axis=1) for point in points)  # by axis
        return not (in_first & in_second).any()

    def to_network(self, nodes: Integers) -> Integers:
        if not np.ndim(nodes):
            return int(self.to_network(np.array([nodes]))[0])
        first, second = self._lifted
        p = nodes // len(second)
        q = nodes - p * len(second)
        if self._has_own_axes:
            return first[p] + second[q]
        one = point_of(first[p], self.periods)
        other = point_of(second[q], self.periods)
        return number_of(list(np.add(one, other)), self.periods)

    def to_quotient(self, node: int) -> int:
        p, q = (ring.index(maps.project(node)) for ring, maps in self.sides)
        second_ring, _ = self.sides[1]
        return p * second_ring.size + q
