"""A changing colouring of the edges, and alternating walks in it.

Edge e is the two darts 2e and 2e + 1. So ``dart // 2`` is the edge of a dart, and ``dart ^ 1`` its reverse.
"""

from collections.abc import Iterator
from itertools import compress, pairwise
from operator import lt
from random import Random

import numpy as np

from nx_ejnet.arrays.integers import CHUNK, Array, chunks, integers, numpy_rng
from nx_ejnet.arrays.traversals import grouped
from nx_ejnet.calls.budget import Budget
from nx_ejnet.rings.search.instance import FREE, Instance

_AT_ROOT = -1  # the dart by which a walk arrives where it starts


class EdgeColouring:
    """Edge colours, with the darts of each colour at each node. No node has more than it needs."""

    def __init__(self, instance: Instance, colours: Array, rng: Random, budget: Budget) -> None:
        self.instance = instance
        self.order = instance.order
        self.k = instance.k
        self.budget = budget
        heads = np.column_stack([instance.v, instance.u]).ravel()
        self.head = integers(heads.astype(np.int32))
        self.other_half = integers(instance.other_half)
        self.needs: list[list[int]] = self.k * [instance.needs.tolist()]  # by colour, and then by node

        shuffled_darts = numpy_rng(rng).permutation(len(self.head))
        colours = _trimmed(instance, colours, shuffled_darts)
        budget.spend(len(shuffled_darts) // 10)
        self.colours: list[int] = colours.tolist()

        # The groups are tuples, since the garbage collector keeps returning to lists.
        darts, bounds = _by_colour_and_tail(instance, colours, shuffled_darts)
        groups: list[tuple[int, ...]] = []
        for chunk in chunks(len(bounds) - 1):
            own_bounds = bounds[chunk.start : chunk.stop + 1]
            own_darts = tuple(darts[own_bounds[0] : own_bounds[-1]].tolist())
            offsets = (own_bounds - own_bounds[0]).tolist()
            groups += [own_darts[start:stop] for start, stop in pairwise(offsets)]
            budget.spend(len(offsets) // 3)
        # leaving[colour][node] holds darts. FREE is -1, so it comes last.
        self.leaving = [groups[chunk] for chunk in chunks(len(groups), self.order)]

    def lacking(self, colour: int) -> list[int]:
        """Return the nodes that have too few edges of a colour."""
        self.budget.spend(self.order // 10)
        counts = map(len, self.leaving[colour])
        return list(compress(range(self.order), map(lt, counts, self.needs[colour])))

    def lacks(self, colour: int, node: int) -> bool:
        """Return whether a node has too few edges of a colour."""
        return len(self.leaving[colour][node]) < self.needs[colour][node]

    def cycle(self, first: int) -> list[int]:
        """Return the darts of a cycle of a 2-factor, from this one on."""
        head, other_half = self.head, self.other_half
        leaving = self.leaving[self.colours[first // 2]]
        darts = []
        dart = first
        while True:
            darts.append(dart)
            if len(darts) % CHUNK == 0:
                self.budget.spend(CHUNK // 3)
            onward = leaving[other_half[head[dart]]]
            dart = onward[-1] if onward[0] == dart ^ 1 else onward[0]
            if dart == first:
                self.budget.spend(len(darts) % CHUNK // 3)
                return darts

    def paint(self, dart: int, colour: int) -> None:
        """Give a dart's edge another colour."""
        edge = dart // 2
        old, new = self.leaving[self.colours[edge]], self.leaving[colour]
        self.colours[edge] = colour
        for way in dart, dart ^ 1:
            tail = self.head[way ^ 1]
            place = old[tail].index(way)
            old[tail] = old[tail][:place] + old[tail][place + 1 :]
            new[tail] += (way,)

    def swap(self, trail: list[int], first: int, second: int) -> None:
        """Swap the colours along a trail whose darts are `first`, `second`, `first`, ..."""
        for step, dart in enumerate(trail):
            self.paint(dart, first if step % 2 else second)


def _trimmed(instance: Instance, colours: Array, shuffled_darts: Array) -> Array:
    """Return the colours, less those that a node has too often."""
    darts, bounds = _by_colour_and_tail(instance, colours, shuffled_darts)
    rank_in_group = np.arange(len(darts)) - np.repeat(bounds[:-1], np.diff(bounds))
    surplus = darts[rank_in_group >= instance.needs[instance.tails[darts]]]
    colours = colours.copy()
    colours[surplus // 2] = FREE
    return colours


def _by_colour_and_tail(instance: Instance, colours: Array, shuffled_darts: Array) -> tuple[Array, Array]:
    """Return the darts in groups, each in its shuffled order, and the bounds of the groups."""
    free_last = np.where(colours == FREE, instance.k, colours)
    group_of = np.repeat(free_last, 2) * instance.order + instance.tails
    ranked, bounds = grouped(group_of[shuffled_darts], (instance.k + 1) * instance.order)
    return shuffled_darts[ranked], bounds


class AlternatingTree:
    """A breadth-first tree of the walks from a root whose colours are `first`, `second`, `first`, ..."""

    def __init__(self, colouring: EdgeColouring, root: int, first: int, second: int) -> None:
        self.colouring = colouring
        self.colours = first, second
        # arrivals[length % 2][node] is the last dart of a walk to that node.
        self.arrivals: tuple[dict[int, int], dict[int, int]] = ({root: _AT_ROOT}, {})
        self.frontier = [root]
        self.depth = 0

    def grow(self) -> Iterator[int]:
        """Add a level, and yield each node as it is reached."""
        head = self.colouring.head
        leaving = self.colouring.leaving[self.colours[self.depth % 2]]
        self.colouring.budget.spend(len(self.frontier))
        self.depth += 1
        arrivals = self.arrivals[self.depth % 2]
        nodes, self.frontier = self.frontier, []
        for node in nodes:
            for dart in leaving[node]:
                reached = head[dart]
                if reached not in arrivals:
                    arrivals[reached] = dart
                    self.frontier.append(reached)
                    yield reached

    def walk_to(self, node: int, parity: int) -> list[int]:
        """Return the darts of the even or odd walk from the root to a node."""
        darts = []
        dart = self.arrivals[parity][node]
        while dart != _AT_ROOT:
            darts.append(dart)
            tail = self.colouring.head[dart ^ 1]
            parity = 1 - parity
            dart = self.arrivals[parity][tail]
        return darts[::-1]


def is_trail(walk: list[int]) -> bool:
    """Return whether a walk takes no edge twice."""
    return len({dart // 2 for dart in walk}) == len(walk)
