"""The squares of a graph, which are all that shows of a lattice's directions.

On a lattice, two steps in different directions can be taken in either order. So a path of two links
either runs straight, or is half of one square, and the opposite sides of a square point the same way.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from nx_ejnet.arrays.integers import Array, chunks
from nx_ejnet.arrays.traversals import degrees, sorted_heads
from nx_ejnet.calls import limits
from nx_ejnet.calls.budget import Budget
from nx_ejnet.errors import NotATorusError

UNLIKE = "its squares do not fit together as a lattice's do"

_SAMPLE = 32  # nodes whose squares are counted before all the others are
_FEWEST_SQUARES = 0.25  # for each two links at a node. A whole lattice has 2/3 or more
_PATHS = 2**17  # of two links that are sorted at once, which is about what the processor's cache holds


def not_a_lattice(reason: str) -> NotATorusError:
    """Return the error for a graph that is no lattice."""
    return NotATorusError(
        f"The graph is not recognised as a lattice: {reason}. decompose takes other graphs too."
    )


@dataclass(frozen=True, eq=False)
class Adjacency:
    """A simple graph, with a row of *slots* for each node. Dart ``node * degree + slot`` leaves that node.

    A node of less than the highest degree has its own number in the slots that are left over.
    """

    neighbours: Array  # (nodes, degree), ascending but for those slots

    @classmethod
    def of(cls, order: int, u: Array, v: Array) -> Self:
        """Return the rows of a graph, or raise `NotATorusError` if its degrees are unlike a lattice's."""
        degree = degrees(order, u, v)
        highest = int(degree.max(initial=0))
        if not highest:
            raise not_a_lattice("it has no edges")
        if highest > 2 * limits.LATTICE_STEPS:
            raise not_a_lattice(f"it would have more than {limits.LATTICE_STEPS} steps")
        if highest > 2 * degree.mean():
            raise not_a_lattice(f"one node has {highest} links, which is over twice the average")

        heads = sorted_heads(u, v)
        if degree.min() == highest:
            return cls(heads.reshape(order, highest))
        nodes = np.arange(order, dtype=np.int32)
        neighbours = nodes.repeat(highest).reshape(order, highest)
        neighbours[np.arange(highest) < degree[:, None]] = heads
        return cls(neighbours)

    @property
    def order(self) -> int:
        """The number of nodes."""
        return len(self.neighbours)

    @property
    def degree(self) -> int:
        """The highest degree."""
        return int(self.neighbours.shape[1])

    @cached_property
    def is_link(self) -> Array:
        """Whether each slot holds a link: (nodes, degree)."""
        return np.asarray(self.neighbours != np.arange(self.order)[:, None])

    @cached_property
    def reverse(self) -> Array:
        """The reverse of each dart. An empty slot is its own."""
        darts = np.flatnonzero(self.is_link)
        reverse = np.arange(self.neighbours.size)
        heads = self.neighbours.take(darts)
        reverse[darts] = darts[np.argsort(heads, kind="stable")]
        return reverse

    def squares_at(self, corners: Array) -> Array:
        """Return the squares at some nodes as (2, 2, squares) darts: two pairs of opposite sides.

        The first dart of each pair leaves the corner. Raise `NotATorusError` if a corner is on two.
        """
        degree, paths = self.degree, self.degree**2
        # Path ``i * degree + j`` leaves its corner by slot i, and goes on by slot j.
        middles = self.neighbours[corners]
        ends = self.neighbours[middles].reshape(-1, paths).astype(np.int64)
        is_path = self.is_link[corners][:, :, None] & self.is_link[middles]
        is_path = is_path.reshape(-1, paths) & (ends != corners[:, None])
        ends[~is_path] = -1

        # Sorted by their ends, the two halves of a square come next to each other.
        numbered_ends = np.sort(ends * paths + np.arange(paths))
        ends, path_numbers = np.divmod(numbered_ends, paths)
        before, after = ends[:, :-1], ends[:, 1:]
        is_square = (before == after) & (after >= 0)
        if (is_square[:, 1:] & is_square[:, :-1]).any():
            raise not_a_lattice(
                "two of its nodes have three common neighbours, so its squares show no directions"
            )

        rows, places = np.nonzero(is_square)
        halves = path_numbers[rows, np.stack([places, places + 1])]  # (2, squares)
        first_slots, second_slots = np.divmod(halves, degree)
        first_darts = corners[rows] * degree + first_slots
        second_darts = middles[rows, first_slots].astype(np.int64) * degree + second_slots
        return np.stack([first_darts, second_darts[::-1]], axis=1)

    def squares(self, budget: Budget) -> Array:
        """Return every square once, as `squares_at` its lowest corner."""
        heads = self.neighbours.ravel()
        found = []
        for chunk in chunks(self.order, max(_PATHS // self.degree**2, 1)):
            squares = self.squares_at(np.arange(chunk.start, chunk.stop))
            corners = squares[0, 0] // self.degree
            is_lowest = (heads[squares] > corners).all(axis=(0, 1))
            found.append(squares[:, :, is_lowest].astype(np.int32))
            budget.spend(0)
        return np.concatenate(found, axis=2)

    def require_squares(self) -> None:
        """Decline, from a small sample, a graph that has too few squares or too many."""
        size = min(_SAMPLE, self.order)
        corners = np.linspace(0, self.order - 1, size, dtype=np.int64)
        degree = self.is_link[corners].sum(axis=1)
        pairs_of_links = (degree * (degree - 1) // 2).sum()
        squares = self.squares_at(corners).shape[2]
        if self.degree > 2 and squares < _FEWEST_SQUARES * pairs_of_links:
            raise not_a_lattice("its links lie on too few squares")
