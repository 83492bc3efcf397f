"""A changing colouring of the edges, and alternating paths in it.

Edge e is two darts: 2e from u to v, and 2e + 1 back. So ``dart ^ 1`` is the reverse of a
dart, and ``dart >> 1`` is its edge.
"""

from collections.abc import Iterator

import numpy as np

from nx_ejnet.arrays import integers
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.instance import FREE, Instance


class Colouring:
    """Edge colours, all `FREE` at first, with the darts of each colour at each node."""

    def __init__(self, instance: Instance, seed: int, budget: Budget) -> None:
        self.order, self.k, self.budget = instance.order, instance.k, budget
        tails = np.column_stack([instance.u, instance.v]).ravel()
        self.head = integers(np.column_stack([instance.v, instance.u]).ravel().astype(np.int32))
        self.colours = [FREE] * len(instance.u)
        shuffle = np.random.default_rng(seed).permutation(len(tails))
        darts = np.argsort(tails * len(tails) + shuffle).tolist()
        stops = np.cumsum(np.bincount(tails)).tolist()
        # leaving[colour][node] lists darts. FREE is -1, so its lists come last.
        self.leaving: list[list[list[int]]] = []
        for _ in range(self.k):
            budget.spend(self.order)
            self.leaving.append([[] for _ in stops])
        self.leaving.append([darts[start:stop] for start, stop in zip([0, *stops], stops, strict=False)])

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
