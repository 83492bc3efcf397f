"""The 2-factors of a lattice, their cycles, and the switch on one square.

Where two opposite sides of a square have one colour and the other two another, a *switch* exchanges
them, and both colours stay 2-factors. For each of the two, it is a 2-opt move, which

- joins two cycles, if that colour's sides lie on different ones;
- keeps a cycle whole, if it runs through both sides the same way;
- and otherwise splits it.

The cycles are traced once, and from then on only the joins are followed, with a union-find. So a split
goes unseen until they are traced again, and a join can change which way a cycle runs.
"""

from enum import IntEnum
from typing import TypeAlias

import numpy as np

from nx_ejnet.arrays import Array, are_equal, integers
from nx_ejnet.budget import Budget
from nx_ejnet.connectivity import trails
from nx_ejnet.search.instance import FREE
from nx_ejnet.search.patching.cayley import CayleyGraph
from nx_ejnet.search.patching.region import FREE_CYCLE, Region

Square: TypeAlias = tuple[int, int, int]  # a corner, and the generators i and j of the sides that leave it
Sides: TypeAlias = tuple[int, int, int, int]  # its two links along i, and then its two along j


class Effect(IntEnum):
    """What a switch does to one colour, from worst to best."""

    SPLITS = 0
    KEEPS = 1
    JOINS = 2


class Factors:
    """The colours of the links, which it changes in place, and their cycles within a region."""

    def __init__(self, graph: CayleyGraph, colours: Array, region: Region, budget: Budget) -> None:
        self.graph = graph
        self.colours = colours
        self.corners = region.corners
        self.budget = budget

        # Each cycle gets two numbers, one for each way round it. ways[link] has those of its two darts.
        self.ways = np.full((len(colours), 2), FREE_CYCLE, dtype=np.int32)
        numbers_used = 1
        colours_inside = colours[region.links]
        for colour, dummy_edges in enumerate(region.dummy_edges):
            links = region.links[colours_inside == colour]
            ways = trails(np.vstack([graph.ends.take(links, axis=0), dummy_edges]))
            self.ways[links] = numbers_used + ways[: len(links)]
            numbers_used += int(ways.max()) + 1
            budget.spend(len(ways) // 10)
        k = len(region.dummy_edges)
        self.excess = numbers_used // 2 - k  # cycles beyond one for each colour
        self.cycles = np.minimum(*self.ways.T)  # of each link, as an element of the union-find
        self.parents = np.arange(numbers_used)

        # Views of the same arrays, for reading one entry at a time.
        self.neighbour = [integers(row) for row in graph.neighbours]
        self.dart = [integers(row) for row in graph.darts]
        self.colour = colours.data
        self._cycle = self.cycles.data
        self._parent = self.parents.data

    def are_worth_switching(self, sides: Array, least: Effect) -> Array:
        """Return which squares join in one colour and do `least` or better in the other.

        `sides` holds their darts: (2 directions, 2 opposite sides, squares).
        """
        self.budget.subcycles = self.excess
        self.budget.spend(50 + sides.size // 20)
        links = sides >> 1
        colours = self.colours.take(links)
        cycles = self._roots(self.cycles.take(links))
        ways = self.ways.take(sides)

        # These are (2 directions, squares).
        one_colour = colours[:, 0] == colours[:, 1]
        joins = cycles[:, 0] != cycles[:, 1]
        effects = np.where(ways[:, 0] == ways[:, 1], Effect.KEEPS, Effect.SPLITS)
        effects[joins | (colours[:, 0] == FREE)] = Effect.JOINS  # free links have no cycle to harm

        alternates = one_colour.all(axis=0) & (colours[0, 0] != colours[1, 0])
        return np.asarray(alternates & joins.any(axis=0) & (effects.min(axis=0) >= least))

    def try_switch(self, square: Square, least: Effect) -> bool:
        """Make a switch if it still joins in one colour and, when `least` asks that, in the other."""
        sides = self.alternating_sides(*square)
        if not sides:
            return False
        a, b, c, d = map(self.cycle_of, sides)
        if a == b and c == d:
            return False
        joins_both = (a != b or a == FREE_CYCLE) and (c != d or c == FREE_CYCLE)
        if least == Effect.JOINS and not joins_both:
            return False
        self.switch(sides)
        return True

    def alternating_sides(self, corner: int, i: int, j: int) -> Sides | None:
        """Return the sides of a square, if their colours allow a switch."""
        along_i, along_j, colour = self.dart[i], self.dart[j], self.colour
        a = along_i[corner] >> 1
        b = along_i[self.neighbour[j][corner]] >> 1
        if colour[a] != colour[b]:
            return None
        c = along_j[corner] >> 1
        d = along_j[self.neighbour[i][corner]] >> 1
        if colour[c] != colour[d] or colour[c] == colour[a]:
            return None
        return a, b, c, d

    def switch(self, sides: Sides) -> None:
        """Exchange the colours of a square's alternating sides."""
        a, b, c, d = sides
        colour, cycle = self.colour, self._cycle
        first, second = self._join(a, b), self._join(c, d)
        cycle[a] = cycle[b] = second
        cycle[c] = cycle[d] = first
        colour[a], colour[c] = colour[c], colour[a]
        colour[b], colour[d] = colour[d], colour[b]

    def cycle_of(self, link: int) -> int:
        """Return the number of a link's cycle: the union-find's root, with path halving."""
        parent = self._parent
        cycle: int = self._cycle[link]
        while parent[cycle] != cycle:
            parent[cycle] = parent[parent[cycle]]
            cycle = parent[cycle]
        return cycle

    def _join(self, link: int, other: int) -> int:
        """Record that two links are on one cycle, and return its number."""
        low, high = self.cycle_of(link), self.cycle_of(other)
        if low > high:
            low, high = high, low
        if low != high:
            self._parent[high] = low
            self.excess -= 1
        return low

    def _roots(self, cycles: Array) -> Array:
        """Do as `cycle_of` does, for an array of elements."""
        parents = self.parents.take(cycles)
        while not are_equal(parents, cycles):
            grandparents = self.parents.take(parents)
            self.parents[cycles] = grandparents
            cycles = grandparents
            parents = self.parents.take(cycles)
        return cycles
