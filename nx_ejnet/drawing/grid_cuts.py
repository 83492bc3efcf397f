"""The ways to cut a lattice open and lay it on the square grid or the triangular one.

On squares, a *layer* is all that two of the steps reach from a node, so three give layers side by side.
Each is cut into a rectangle, upright or tilted. Of all the ways to choose those steps and that rectangle, the
one with the plainest links is taken. A Gaussian network is cut as papers draw it, into the diamond round
node 0. A place is (layer, y, x), so a plane is one layer, and a cycle one row.

On triangles, a torus is cut into the hexagon round node 0, and an open piece keeps its own shape.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.drawing.grid import Caption, Grid, unrolled
from nx_ejnet.lattice.abelian import Lattice, translations
from nx_ejnet.lattice.factors import Gaussian
from nx_ejnet.lattice.hermite import Rows, hermite_form, into_box, pivots, reduced_basis
from nx_ejnet.lattice.triangular_grid import STEPS, Quotient, Symmetry, cartesian

_LAYER = 0  # the axis
_UNITS = np.eye(3, dtype=np.int64)
# A step to the next layer, up and across. The slant is no diagonal, so two such stubs never line up.
_ON_THE_PAGE = np.array([[0.86, 0.76], [0, 1], [1, 0]])
_PLAINNESS = np.array([1, 2, 2])  # of a link along each axis that does not wrap around
_GAP = np.array([3, 3.4])  # between layers, with room for stubs, the labels at their ends, and a caption
_PAGE_SHAPE = 2  # its width, in heights
_MOST_CAPTIONS = 400  # more could not be read


@dataclass(frozen=True, eq=False)
class _Rectangle:
    """The shape that each layer is cut into: the box of the periods, or one that is tilted."""

    periods: Rows  # in Hermite form. An axis without a pivot is open
    is_tilted: bool

    def fold(self, points: Array) -> Array:
        places = into_box(points.T, self.periods).T
        if self.is_tilted:
            short, other = np.array(reduced_basis(*self.periods[-2:]))
            normal = np.array([0, short[2], -short[1]])
            for period, across in ((other, normal), (short, short)):
                laps = places @ across // (period @ across)
                places -= np.outer(laps, period)
        return places


class _Diamond(_Rectangle):
    """The shape of a Gaussian network: each node lies where its route from node 0 leads."""

    def fold(self, points: Array) -> Array:
        plane = Lattice([(x, y) for _, y, x in self.periods[1:]])
        layer, y, x = points.T
        x, y = plane.displacement(0, plane.node(x, y))
        return np.column_stack([layer, y, x])


_Choice = tuple[list[int], _Rectangle]  # an order of the axes, and the shape of a layer


@dataclass(frozen=True, eq=False)
class _Layers:
    """The cut: rectangles in rows, to fill a page."""

    rectangle: _Rectangle
    steps: Array
    lowest: Array  # (3,) corners of a box that holds the places
    highest: Array

    @property
    def count(self) -> int:
        return int(self.highest[_LAYER] - self.lowest[_LAYER]) + 1

    def fold(self, points: Array) -> Array:
        return self.rectangle.fold(points)

    def positions(self, places: Array) -> Array:
        layers, y, x = places.T
        origins = self._origins(layers - self.lowest[_LAYER])
        return np.asarray(origins + np.column_stack([x, y]))

    def vectors(self, moves: Array) -> Array:
        return np.asarray(moves @ _ON_THE_PAGE)

    def captions(self) -> list[Caption]:
        if not 1 < self.count <= _MOST_CAPTIONS:
            return []
        middle = (self.lowest[2] + self.highest[2]) / 2
        top = self.highest[1]
        points = self._origins(np.arange(self.count)) + np.array([middle, top])
        return [(x, y, self._name(layer)) for layer, (x, y) in enumerate(points)]

    def _name(self, layer: int) -> str:
        """Return a layer's number, and where its slanting stubs lead."""
        wraps = _LAYER in pivots(self.rectangle.periods)
        beside = {"↙": layer - 1, "↗": layer + 1}
        ways = []
        for arrow, other in beside.items():
            if wraps or 0 <= other < self.count:
                ways.append(f"{arrow} {other % self.count}")
        return f"layer {layer}  ({', '.join(ways)})"

    def _origins(self, layers: Array) -> Array:
        _, height, width = self.highest - self.lowest
        rows = round(math.sqrt(self.count * width / max(height, 1) / _PAGE_SHAPE))
        columns = math.ceil(self.count / max(rows, 1))
        row, column = np.divmod(layers, columns)
        pitch = np.array([width, height]) + _GAP
        return np.asarray(np.column_stack([column, -row]) * pitch)


def in_layers(lattice: Lattice, nodes: Array, u: Array, v: Array, ranks: Array, *, is_whole: bool) -> Grid:
    """Place the links between some `nodes` of a lattice whose steps are up to three unit vectors.

    An open side is mirrored so that the `ranks` of the nodes ascend along it, if they follow it at all.
    """
    dimensions = len(lattice.steps)
    extra = 3 - dimensions  # a plane or a row gets first axes of length 1
    periods = _UNITS.copy()
    periods[extra:, extra:] = lattice.periods
    points = np.zeros((lattice.order, 3), dtype=np.int64)
    every_node = np.arange(lattice.order)
    points[:, extra:] = np.column_stack(lattice.coordinates(every_node))

    # All links are judged, dead or alive, so that damage changes no place.
    tails = np.tile(every_node, dimensions)
    heads = translations(lattice).ravel()
    choices: Iterable[_Choice] = _choices(periods, dimensions)
    gaussian = Gaussian.of(lattice.periods)
    if gaussian is not None and all(gaussian.alpha):  # and so no plain square
        choices = [([0, 1, 2], _Diamond(hermite_form(periods), is_tilted=True))]
    _, cut, places = _plainest(choices, points, tails, heads, dimensions)
    places = places[nodes]
    moves = _moves(places[v] - places[u], cut)
    closed = Grid(cut, places, moves, is_open=False)
    if is_whole:
        return closed

    points, own_periods = unrolled(places, u, v, moves)
    if len(own_periods) == dimensions:
        return closed

    periods = np.vstack([_UNITS[:extra], *own_periods]).astype(np.int64)
    in_box = into_box(points.T, hermite_form(periods))
    signs = np.where(in_box @ (ranks - ranks.mean()) < 0, -1, 1)
    choices = _choices(periods * signs, dimensions)
    axes, cut, places = _plainest(choices, points * signs, u, v, dimensions)
    return Grid(cut, places, (moves * signs)[:, axes], is_open=True)


def in_one_layer(points: Array, periods: Rows, u: Array, v: Array) -> Grid:
    """Place the links of a square lattice with each node at its own of some (x, y) points."""
    to_place = np.array([(0, 0, 1), (0, 1, 0)])  # from (x, y) to (layer, y, x)
    places = points @ to_place
    rows = hermite_form([_UNITS[_LAYER], *(period @ to_place for period in periods)])
    lowest, highest = places.min(axis=0), places.max(axis=0)
    cut = _Layers(_Rectangle(rows, is_tilted=False), _UNITS[1:], lowest, highest)
    moves = _moves(places[v] - places[u], cut)
    in_box = Grid(cut, cut.fold(places), moves, is_open=len(periods) < 2)
    return in_box.with_places(places)


def _plainest(
    choices: Iterable[_Choice], points: Array, u: Array, v: Array, dimensions: int
) -> tuple[list[int], _Layers, Array]:
    """Return the order of the axes and the cut with the plainest links, and the place of each point."""

    def plainness(choice: _Choice) -> int:
        axes, rectangle = choice
        places = rectangle.fold(points[:, axes])
        jumps = abs(places[v] - places[u])
        plain_links = jumps[jumps.sum(axis=1) == 1].sum(axis=0)
        return int(plain_links @ _PLAINNESS)

    axes, rectangle = max(choices, key=plainness)
    places = rectangle.fold(points[:, axes])
    linked = places[np.append(u, v)]
    lowest, highest = linked.min(axis=0), linked.max(axis=0)
    return axes, _Layers(rectangle, _UNITS[-dimensions:], lowest, highest), places


def _choices(periods: Array, dimensions: int) -> Iterator[_Choice]:
    """Yield each order of the axes with its upright rectangle, and its tilted one if layers are tori."""
    extra = 3 - dimensions  # axes of length 1, which stay first
    for axes in map(list, permutations(range(3))):
        if axes[:extra] == list(range(extra)):
            rows = hermite_form(periods[:, axes])
            yield axes, _Rectangle(rows, is_tilted=False)
            if {1, 2} <= pivots(rows).keys():
                yield axes, _Rectangle(rows, is_tilted=True)


def _moves(jumps: Array, cut: _Layers) -> Array:
    """Return the step that each link takes, given the jump from one of its places to the other."""
    moves = jumps.copy()
    wrapping = np.flatnonzero(abs(jumps).sum(axis=1) != 1)
    for step in np.concatenate([cut.steps, -cut.steps]):
        misses = into_box((jumps[wrapping] - step).T, cut.rectangle.periods)
        moves[wrapping[~misses.any(axis=0)]] = step
    return moves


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
        tails, heads = self.nodes[self.u], self.nodes[self.v]
        sources, directions = np.divmod(self.quotient.links(tails, heads), len(STEPS))
        signs = np.where(tails == sources, 1, -1)
        return np.asarray(_Triangles.steps[directions] * signs[:, None])
