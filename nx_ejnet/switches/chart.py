"""Lay a network on the triangular grid, where the arc walk works, and carry its nodes there and back.

A lattice of two steps is a triangular torus without its diagonals, and a cycle is one row of such a torus.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol, Self, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Integers, exact
from nx_ejnet.lattice.abelian import Lattice, product_of
from nx_ejnet.lattice.alpha import Alpha
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.factors import Triangular
from nx_ejnet.lattice.hermite import Rows, box_sides, diagonal, number_of, point_of
from nx_ejnet.lattice.plane import STEPS, Symmetry
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of
from nx_ejnet.switches.switch import UNTURNED

AnyNetwork: TypeAlias = Torus | Lattice

_TRANSPOSED = Symmetry((0, 1), (1, 0))


def as_network(network: AnyNetwork | Alpha) -> AnyNetwork:
    """Return a `Torus` or `Lattice` as it is, and anything else as the alpha of an `EJNetwork`."""
    return network if isinstance(network, AnyNetwork) else EJNetwork(network)


def step_count(network: AnyNetwork) -> int:
    """Return the number of steps. A simple network has so many rings, and so many links for each node."""
    return len(network.steps if isinstance(network, Lattice) else STEPS)


def is_simple(network: AnyNetwork) -> bool:
    """Return whether each step leads to two neighbours of its own."""
    return network.degree == 2 * step_count(network)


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
