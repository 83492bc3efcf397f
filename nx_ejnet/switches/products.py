"""The rings of a Cartesian product, from those of two factors that have equally many.

Ring i of one factor times ring i of the other is a square torus, the *plane*, which holds every node of the
product. The planes share no link, and together they have all. They are alike, so one staircase splits each
into two rings. A node of such a ring takes three look-ups: one in the plane, and one in each factor's ring.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from nx_ejnet.arrays.integers import Array, Integers
from nx_ejnet.lattice.abelian import Lattice, as_lattice, product_of
from nx_ejnet.lattice.hermite import Rows, number_of, point_of
from nx_ejnet.switches.chart import AnyNetwork, Homomorphism, is_simple, step_count
from nx_ejnet.switches.ring import Ring


class Half(NamedTuple):
    """Half of a product's steps, and the factor that they span."""

    steps: list[int]
    lattice: Lattice

    def is_like(self, network: AnyNetwork) -> bool:
        """Return whether a network is this factor, step for step, however it is written."""
        if not is_simple(network):
            return False
        return product_of(as_lattice(network)).relations == product_of(self.lattice).relations


def halves_of(lattice: Lattice) -> list[Half]:
    """Split a simple lattice into two factors with equally many steps, or return nothing.

    The first half takes the factors with most steps and, among equals, those whose steps come first.
    """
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
    sides: list[tuple[Ring, FactorMaps]]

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
