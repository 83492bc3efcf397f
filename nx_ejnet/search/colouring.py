"""A changing colouring of the edges, and alternating paths in it.

Each edge is two darts, so ``dart ^ 1`` is the reverse of a dart, and ``dart >> 1`` is its edge.
"""

from collections.abc import Iterator
from itertools import pairwise
from random import Random

import numpy as np

from nx_ejnet.arrays import BLOCK, Array, blocks, integers
from nx_ejnet.connectivity import grouped
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.instance import FREE, Instance


class Colouring:
    """Edge colours, with the darts of each colour at each node. No node has more than it needs."""

    def __init__(self, instance: Instance, colours: Array, rng: Random, budget: Budget) -> None:
        self.instance, self.order, self.k, self.budget = instance, instance.order, instance.k, budget
        tails = instance.tails
        self.head = integers(tails.reshape(-1, 2)[:, ::-1].astype(np.int32).ravel())
        self.twin = integers(instance.twins)
        self.needs: list[int] = instance.needs.tolist()
        self.colours: list[int] = colours.tolist()
        shuffle = np.random.default_rng(rng.getrandbits(64)).permutation(len(tails))
        budget.spend(len(tails) // 10)
        places = np.repeat(colours % (self.k + 1), 2) * self.order + tails
        ranked, bounds = grouped(places[shuffle], (self.k + 1) * self.order)
        darts, lists = shuffle[ranked], []
        for block in blocks(len(bounds) - 1):
            cuts = bounds[block.start : block.stop + 1]
            some = darts[cuts[0] : cuts[-1]].tolist()
            lists += [some[start:stop] for start, stop in pairwise((cuts - cuts[0]).tolist())]
            budget.spend(len(cuts) // 3)
        # leaving[colour][node] lists darts. FREE is -1, so its lists come last.
        self.leaving: list[list[list[int]]] = [
            lists[start : start + self.order] for start in range(0, len(lists), self.order)
        ]
        excess = np.diff(bounds).reshape(-1, self.order)[:FREE] > instance.needs
        for colour, node in np.argwhere(excess).tolist():
            for dart in self.leaving[colour][node][self.needs[node] :]:
                self.paint(dart, FREE)
                budget.spend(2)

    def lacking(self, colour: int) -> list[int]:
        """Return the nodes that have too few edges of a colour."""
        self.budget.spend(self.order // 10)
        counts = np.fromiter(map(len, self.leaving[colour]), dtype=np.int64, count=self.order)
        return list(np.flatnonzero(counts < self.instance.needs).tolist())

    def lacks(self, colour: int, node: int) -> bool:
        """Return whether a node has too few edges of a colour."""
        return len(self.leaving[colour][node]) < self.needs[node]

    def after(self, dart: int) -> int | None:
        """Return the dart by which the colour of this one goes on, or None at a gap."""
        onward = self.leaving[self.colours[dart >> 1]][self.twin[self.head[dart]]]
        for other in onward:
            if other != dart ^ 1:
                return other
        return None

    def cycle(self, dart: int) -> list[int]:
        """Return the darts of a cycle of a 2-factor, from this one on."""
        head, twin, leaving = self.head, self.twin, self.leaving[self.colours[dart >> 1]]
        darts, first = list[int](), dart
        while not darts or dart != first:
            darts.append(dart)
            onward = leaving[twin[head[dart]]]
            dart = onward[-1] if onward[0] == dart ^ 1 else onward[0]
            if not len(darts) % BLOCK:
                self.budget.spend(BLOCK // 3)
        self.budget.spend(len(darts) % BLOCK // 3)
        return darts

    def paint(self, dart: int, colour: int) -> None:
        """Give a dart's edge another colour."""
        old, new = self.leaving[self.colours[dart >> 1]], self.leaving[colour]
        self.colours[dart >> 1] = colour
        tail, head = self.head[dart ^ 1], self.head[dart]
        old[tail].remove(dart)
        new[tail].append(dart)
        old[head].remove(dart ^ 1)
        new[head].append(dart ^ 1)

    def swap(self, trail: list[int], first: int, second: int) -> None:
        """Swap the colours along a trail whose darts are `first`, `second`, `first`, ..."""
        for step, dart in enumerate(trail):
            self.paint(dart, first if step % 2 else second)


class Tree:
    """A breadth-first tree of the walks from a root whose colours alternate."""

    def __init__(self, colouring: Colouring, root: int, first: int, second: int) -> None:
        self.colouring, self.colours = colouring, (first, second)
        # arrivals[length % 2][node] is the last dart of a walk to that node.
        self.arrivals: tuple[dict[int, int], dict[int, int]] = ({root: -1}, {})
        self.frontier = [root]
        self.depth = 0

    def grow(self) -> Iterator[int]:
        """Add a level, and yield each node as it is reached."""
        head, leaving = self.colouring.head, self.colouring.leaving[self.colours[self.depth % 2]]
        self.colouring.budget.spend(len(self.frontier))
        self.depth += 1
        arrivals, nodes = self.arrivals[self.depth % 2], self.frontier
        self.frontier = frontier = []
        for node in nodes:
            for dart in leaving[node]:
                if (reached := head[dart]) not in arrivals:
                    arrivals[reached] = dart
                    frontier.append(reached)
                    yield reached

    def walk_to(self, node: int, parity: int) -> list[int]:
        """Return the darts of the even or odd walk from the root to a node."""
        darts = []
        while (dart := self.arrivals[parity][node]) >= 0:
            darts.append(dart)
            node, parity = self.colouring.head[dart ^ 1], 1 - parity
        return darts[::-1]


def is_trail(walk: list[int]) -> bool:
    """Return whether a walk takes no edge twice."""
    return len({dart >> 1 for dart in walk}) == len(walk)
