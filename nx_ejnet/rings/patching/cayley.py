"""The Cayley graph of a lattice, laid out so that any square can be looked up.

A node has one link for each *generator*, and a generator points the same way at every node. Most steps
of a lattice give two generators, forward and back. An *involution*, a step of order 2, is its own
reverse and may give only one. Those come last, so that the generators 2f and 2f + 1 always make
a 2-factor: the *lines* of factor f.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any, Self

import numpy as np

from nx_ejnet.arrays.integers import Array, inverse, orbit
from nx_ejnet.rings.search.instance import FREE

NO_DART = -1


@dataclass(frozen=True, eq=False)
class CayleyGraph:
    """Link e is two darts: 2e from its first end to its second, and 2e + 1 back."""

    ends: Array  # (links, 2)
    generators: Array  # (links,) the one that leads from the first end to the second
    neighbours: Array  # (generators, nodes) the node that each leads to
    darts: Array  # (generators, nodes) the dart that leads there
    reverse: list[int]  # of each generator

    @classmethod
    def of(cls, moves: Array, involutions: Array) -> Self:
        """Return the graph with two links at each node for each of `moves`, and one for each involution.

        Both are (steps, nodes) arrays of the node that a step leads to.
        """
        order = moves.shape[1]
        rows: list[Array] = []
        reverse = []
        for move in moves:
            reverse += [len(rows) + 1, len(rows)]
            rows += [move, inverse(move)]
        for involution in involutions:
            reverse.append(len(rows))
            rows.append(involution)
        neighbours = np.array(rows, dtype=np.int32).reshape(-1, order)

        # A link's first end is where its forward generator starts, or the lower end of an involution's.
        is_first_end = np.zeros(neighbours.shape, dtype=bool)
        first_involution = 2 * len(moves)
        is_first_end[:first_involution:2] = True
        is_first_end[first_involution:] = np.arange(order) < neighbours[first_involution:]
        generators, tails = np.array(np.nonzero(is_first_end), dtype=np.int32)
        heads = neighbours[is_first_end]

        forward_darts = np.arange(0, 2 * len(tails), 2, dtype=np.int32)
        darts = np.empty_like(neighbours)
        darts[is_first_end] = forward_darts
        darts[np.array(reverse, dtype=np.int16)[generators], heads] = forward_darts + 1
        return cls(np.column_stack([tails, heads]), generators, neighbours, darts, reverse)

    @property
    def order(self) -> int:
        """The number of nodes."""
        return int(self.neighbours.shape[1])

    @property
    def degree(self) -> int:
        """The number of links at each node."""
        return len(self.neighbours)

    @property
    def forward(self) -> list[int]:
        """One generator of each step."""
        return [generator for generator, back in enumerate(self.reverse) if generator <= back]

    @cached_property
    def planes(self) -> list[tuple[int, int]]:
        """The pairs of steps that span squares. Steps with short lines, and so many, come first."""
        steps = sorted(self.forward, key=self.line_length)
        return [(i, j) for i, j in combinations(steps, 2) if self.span_squares(i, j)]

    def line_length(self, generator: int) -> int:
        """Return the number of nodes on each straight line of a generator."""
        return len(orbit(self.neighbours[generator], 0, self.order))

    def span_squares(self, i: int, j: int) -> bool:
        """Return whether two generators point along different lines."""
        from_origin = self.neighbours[:, 0]
        return from_origin[i] not in (from_origin[j], from_origin[self.reverse[j]])

    def square_sides(self, corners: Any, i: int, j: int) -> Array:
        """Return the darts of squares as a (2, 2, ...) array: the two along i, and the two along j."""
        along_i, along_j = self.darts[i], self.darts[j]
        after_i, after_j = self.neighbours[i, corners], self.neighbours[j, corners]
        sides_along_i = along_i[corners], along_i.take(after_j)
        sides_along_j = along_j[corners], along_j.take(after_i)
        return np.array([sides_along_i, sides_along_j])

    def lines(self, k: int) -> Array:
        """Return the factor of each link if it is one of the first `k`, and otherwise `FREE`."""
        factors = self.generators // 2
        return np.where(factors < k, factors, FREE).astype(np.int16)

    def darts_between(self, tails: Array, heads: Array, *, directed: bool) -> Array:
        """Return a dart for each of some links, or `NO_DART` if none is left.

        No dart is given twice and, unless `directed`, no link is.
        """
        found = np.full(len(tails), NO_DART)
        owner = np.full(self.darts.size, -1, dtype=np.int32)  # by dart, or else by a link's forward dart
        for neighbours, darts in zip(self.neighbours, self.darts, strict=True):
            links = np.flatnonzero((neighbours.take(tails) == heads) & (found == NO_DART))
            wanted = darts.take(tails[links])
            claims = wanted if directed else wanted - wanted % 2
            # Of several links that claim one that is free, the last to be written gets it.
            is_free = owner[claims] < 0
            owner[claims[is_free]] = links[is_free]
            has_won = owner[claims] == links
            found[links[has_won]] = wanted[has_won]
        return found
