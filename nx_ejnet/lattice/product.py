"""A lattice as the Cartesian product of its factors, which is how it is measured.

The Hermite form of the relations among the steps is unique. So if the steps fall into groups with no
relation between them, its rows do too, and each group spans a factor. A path in a product is a path in each
factor: distances add, and their distributions convolve.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nx_ejnet.arrays import Array, Integers, dtype_for, exact
from nx_ejnet.lattice.factors import Factor, Swept, factor_of
from nx_ejnet.lattice.hermite import Rows, box_sides, in_steps, number_of, volume
from nx_ejnet.lattice.network import require_listable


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
