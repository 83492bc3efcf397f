"""Parallel classes: the sets of darts that squares show to point the same way.

On a square torus, one class holds all the darts that cross from one column to the next. A dart that lies
on no square is a class by itself.

A torus that is four nodes wide has lines a b c d that close after four links, and so look like squares.
Mostly they may count as squares: ab is then parallel to dc, and bc to ad, as if there were two axes of
length 2. That fails if the torus is twisted by one, as here:

    b  c  d  a     the top row is the bottom row again, shifted by one node
    |  |  |  |
    .  .  .  .
    |  |  |  |
    a  b  c  d     so true squares lead up from ab to bc, and the two axes become one

Such a line is called *turned*. It shows as a square whose two axes are the same.
"""

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import components, grouped
from nx_ejnet.recognition.squares import Adjacency

_MOSTLY = 0.9  # of a class's darts; damage makes some look as if they lay on a straight line


class ParallelClasses:
    """The classes of a graph's darts, by some of its (2, 2, n) `squares`."""

    def __init__(self, graph: Adjacency, squares: Array) -> None:
        self.graph = graph
        self.squares = squares
        sides, opposite_sides = squares[:, 0].ravel(), squares[:, 1].ravel()
        first = np.append(sides, graph.reverse[sides])
        second = np.append(opposite_sides, graph.reverse[opposite_sides])
        self.of_dart = components(graph.neighbours.size, first, second)
        self.count = int(self.of_dart.max()) + 1
        self.darts, self.bounds = grouped(self.of_dart, self.count)  # class by class
        self.reverse = np.empty(self.count, dtype=np.int64)
        self.reverse[self.of_dart] = self.of_dart[graph.reverse]

        # A class and its reverse lie on one axis. The two axes of a square *cross*.
        self.axis = np.minimum(np.arange(self.count), self.reverse)
        self.crossings = self.axis[self.of_dart[squares[:, 0]]]  # (2, squares)
        square_sides = np.bincount(squares.ravel(), minlength=graph.neighbours.size)
        self.squares_on = (square_sides + square_sides[graph.reverse]).reshape(graph.neighbours.shape)

    def best_roots(self) -> Array:
        """Return the nodes that have all their links, those on the most squares first."""
        nodes = np.flatnonzero(self.graph.is_link[:, -1])
        return nodes[np.argsort(-self.squares_on[nodes].sum(axis=1), kind="stable")]

    def may_be_opposite(self, node: int) -> Array:
        """Return whether each two slots of a node are on axes that never cross."""
        degree = self.graph.degree
        axes = self.axis[self.of_dart[node * degree : (node + 1) * degree]]
        is_near = np.isin(self.crossings, axes).all(axis=0)
        are_apart = ~np.eye(degree, dtype=bool)
        for one, other in set(zip(*self.crossings[:, is_near].tolist(), strict=True)):
            are_apart[np.ix_(axes == one, axes == other)] = False
        return np.asarray(are_apart & are_apart.T)

    def without_turned_lines(self) -> "ParallelClasses":
        """Return the classes without the squares whose axis crosses itself. Those are lines of four."""
        return self._without(self.crossings[0] == self.crossings[1])

    def without_possible_lines(self, is_suspect: Array) -> "ParallelClasses":
        """Return the classes without any square that may be a line of four, in case damage hides the turn.

        In 2D, a dart on a long line lies on 2 squares, and its tail has 3 other links: it shares no square
        with the one behind it. On a line of four, the line itself is a third square. Classes that
        `is_suspect` count as lines of four too.
        """
        other_links = self.graph.is_link.sum(axis=1, keepdims=True) - 1
        is_on_long_line = (self.squares_on < other_links).ravel()  # by dart
        share_on_long_lines = np.bincount(self.of_dart, is_on_long_line) / np.diff(self.bounds)  # by class
        is_long = (share_on_long_lines >= _MOSTLY) & ~is_suspect
        has_long_side = is_long[self.crossings].any(axis=0)  # by square
        return self._without(np.asarray(~has_long_side))

    def _without(self, is_dropped: Array) -> "ParallelClasses":
        return ParallelClasses(self.graph, self.squares[:, :, ~is_dropped]) if is_dropped.any() else self
