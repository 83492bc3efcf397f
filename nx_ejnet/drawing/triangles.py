"""Lay a triangular lattice on the page: a torus as a hexagon, and an open piece in its own shape."""

from dataclasses import dataclass

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.drawing.grid import Caption, Grid, unrolled
from nx_ejnet.lattice.hermite import Rows
from nx_ejnet.lattice.plane import STEPS, Symmetry, cartesian
from nx_ejnet.lattice.quotient import Quotient


class _Triangles:
    """The triangular grid, as the page shows it."""

    steps = np.array(STEPS)

    def positions(self, places: Array) -> Array:
        return np.asarray(cartesian(*places.T), dtype=float)

    def vectors(self, moves: Array) -> Array:
        return self.positions(moves)

    def captions(self) -> list[Caption]:
        return []


@dataclass(frozen=True)
class _Hexagon(_Triangles):
    """The cut of a torus that puts each node as near the centre as it can."""

    quotient: Quotient

    def fold(self, points: Array) -> Array:
        return np.column_stack(self.quotient.nearest(*points.T))


@dataclass(frozen=True)
class _Strip(_Triangles):
    """The cut of a cylinder, at right angles to its one period. A patch has none, and stays as it is."""

    periods: Rows

    def fold(self, points: Array) -> Array:
        if not self.periods:
            return points
        (period,) = self.periods
        laps = _product(*points.T, *period) // _product(*period, *period)
        return points - np.outer(laps, period)


def _product(x: Array | int, y: Array | int, other_x: int, other_y: int) -> Array | int:
    """Return twice the dot product of two vectors on the page, which is an integer."""
    return x * (2 * other_x - other_y) + y * (2 * other_y - other_x)


@dataclass(frozen=True, eq=False)
class OnTorus:
    """A graph whose links are among those of a triangular torus."""

    quotient: Quotient
    nodes: Array  # the torus's node for each node of the graph
    u: Array  # (links,) nodes of the graph
    v: Array

    @classmethod
    def at(cls, points: Array, periods: Rows, u: Array, v: Array) -> "OnTorus":
        """Put a graph on the torus of some periods. An open side is closed far beyond its (n, 2) points."""
        far = 2 * int(np.ptp(points)) + 3
        vectors = [(x, y) for x, y in periods] or [(far, 0)]
        if len(vectors) == 1:
            x, y = vectors[0]
            vectors.append((-far * y, far * x))
        quotient = Quotient.spanned_by(*vectors)
        return cls(quotient, quotient.node(*points.T), u, v)

    def links(self) -> Array:
        """Return the torus's link for each link of the graph, or -1 if it has none."""
        return self.quotient.links(self.nodes[self.u], self.nodes[self.v])

    def turned(self, turn: Symmetry) -> "OnTorus":
        """Return the same graph on the torus's image."""
        quotient = self.quotient.turned(turn)
        nodes = quotient.node(*turn(*self.quotient.point(self.nodes)))
        return OnTorus(quotient, nodes, self.u, self.v)

    def as_hexagon(self) -> Grid:
        """Place the graph as on the whole torus."""
        cut = _Hexagon(self.quotient)
        places = cut.fold(np.column_stack(self.quotient.point(self.nodes)))
        return Grid(cut, places, self._moves(), is_open=False)

    def in_own_shape(self) -> Grid:
        """Place a connected graph so that no open side lies within the picture."""
        hexagon = self.as_hexagon()
        points, periods = unrolled(hexagon.places, self.u, self.v, hexagon.moves)
        return hexagon if len(periods) == 2 else self.as_strip(points, periods)

    def as_strip(self, points: Array, periods: Rows) -> Grid:
        """Place a cylinder or a patch, given its (n, 2) points and its one period, if any."""
        cut = _Strip(periods)
        return Grid(cut, cut.fold(points), self._moves(), is_open=True)

    def _moves(self) -> Array:
        sources, directions = np.divmod(self.links(), len(STEPS))
        signs = np.where(self.nodes[self.u] == sources, 1, -1)
        return np.asarray(_Triangles.steps[directions] * signs[:, None])
