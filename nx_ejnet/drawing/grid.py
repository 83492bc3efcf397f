"""A graph on a grid of integer points, and how to tell its open sides from those that wrap around.

A lattice is the grid modulo some periods, so many points stand for one node. A *cut* chooses one of
them, the node's *place*, and says where that lies on the page.

Recognition closes an open side, as if its wrap-around links were dead. `unrolled` undoes that, by
keeping only the periods that the graph's own links go round.
"""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import adjacency, along_tree, matched
from nx_ejnet.lattice.hermite import Rows, hermite_form

Caption = tuple[float, float, str]  # x, y and the text


class Cut(Protocol):
    """One way to cut a lattice open and lay it flat."""

    @property
    def steps(self) -> Array:
        """The forward step of each direction: (directions, axes)."""

    def fold(self, points: Array) -> Array:
        """Return the place of each of (n, axes) points."""

    def positions(self, places: Array) -> Array:
        """Return where (n, axes) places lie on the page: (n, 2)."""

    def vectors(self, moves: Array) -> Array:
        """Return which way (m, axes) steps point on the page: (m, 2)."""

    def captions(self) -> list[Caption]:
        """Return the name of each layer, at the middle of its top row."""


@dataclass(frozen=True, eq=False)
class Grid:
    """A graph on a lattice that is cut open."""

    cut: Cut
    places: Array  # (nodes, axes)
    moves: Array  # (links, axes) the step from u towards v
    is_open: bool  # whether some side does not wrap around

    def positions(self) -> Array:
        """Return where the nodes lie on the page: (nodes, 2)."""
        return self.cut.positions(self.places)

    def wraps(self, u: Array, v: Array) -> Array:
        """Return whether each link's step misses the place of its head."""
        return np.asarray((self.places[u] + self.moves != self.places[v]).any(axis=1))

    def with_places(self, places: Array) -> "Grid":
        """Return the grid with other points that stand for the same nodes."""
        return replace(self, cut=_Recut(self.cut, self.places, places), places=places)


@dataclass(frozen=True, eq=False)
class _Recut:
    """A cut whose nodes have moved by periods. A vacant place has moved with the node nearest to it."""

    cut: Cut
    before: Array  # (nodes, axes) places
    after: Array

    @property
    def steps(self) -> Array:
        return self.cut.steps

    def fold(self, points: Array) -> Array:
        from scipy.spatial import KDTree

        places = self.cut.fold(points)
        _, nearest = KDTree(self.before).query(places)
        return np.asarray(places + self.after[nearest] - self.before[nearest])

    def positions(self, places: Array) -> Array:
        return self.cut.positions(places)

    def vectors(self, moves: Array) -> Array:
        return self.cut.vectors(moves)

    def captions(self) -> list[Caption]:
        return self.cut.captions()


def unrolled(places: Array, u: Array, v: Array, moves: Array) -> tuple[Array, Rows]:
    """Return new points for the nodes that the first link leads to, and the periods that links go round.

    A link arrives at its head's new point, or misses it by a period.
    """
    points = summed_steps(places, u, v, moves, u[0])
    misses = points[u] + moves - points[v]
    misses = misses[misses.any(axis=1)]
    return points, hermite_form(np.unique(misses, axis=0))


def summed_steps(places: Array, u: Array, v: Array, moves: Array, root: int) -> Array:
    """Return points that add up the steps along a breadth-first tree, so that none of its links wraps around.

    The root keeps its place, as does a node that it does not reach.
    """
    from scipy.sparse.csgraph import breadth_first_order

    order = len(places)
    reached, parent_of = breadth_first_order(adjacency(order, u, v), root, directed=False)
    children = reached[1:].astype(np.int64)
    parents = parent_of[children].astype(np.int64)

    darts = np.append(u * order + v, v * order + u)
    dart_moves = np.concatenate([moves, -moves])
    tree_moves = dart_moves[matched(parents * order + children, darts)]

    rank = np.zeros(order, dtype=np.int64)
    rank[reached] = np.arange(len(reached))
    offsets = np.vstack([np.zeros_like(places[root]), tree_moves])
    offsets = along_tree(np.append(0, rank[parents]), offsets, np.add)
    points = places.copy()
    points[reached] = places[root] + offsets
    return points
