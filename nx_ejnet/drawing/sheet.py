"""Where everything lies on the page, whichever ring is shown: on a grid, by distances, or as given."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from nx_ejnet.arrays.integers import Array, inverse
from nx_ejnet.arrays.traversals import NO_CYCLE, components, distinct_pairs, pair_codes
from nx_ejnet.calls.arguments import is_collection
from nx_ejnet.drawing.grid import NO_DAMAGE, Caption, Damage, Grid, damage_of
from nx_ejnet.drawing.layout import Layout
from nx_ejnet.drawing.link_groups import Colouring, SlowLinks
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.edge_table import EdgeTable

STUB = 0.42  # of a link's length, so that two never meet
_TAG, _TAG_WIDTH = 0.64, 0.36  # of a link's length: just past the end of its stub, and two digits
_BESIDE_A_SLANT = (0.37, 0.33)  # from a node to where a text at the end of its slanting stub begins
_ABOVE_STUBS, _ABOVE_LABELS = 1.1, 1.5  # the height of a caption over its layer
_ROUNDING = 0.01  # of a link's length: more than floats lose, and less than any two places are apart
_MOST_TAGS = 400  # more could not be read

# For a graph on no lattice.
_ON_A_CIRCLE = 12  # nodes
_BY_ALL_DISTANCES = 2_000  # nodes; the Kamada-Kawai layout is quadratic
_LARGEST_GROUP = 16  # nodes; a larger one has a shape of its own
_BETWEEN_CENTRES = 3.2  # radii of a group's circle
_OFF_THE_AXES = 0.25  # of a seat, so that links between groups seldom run through nodes
_PIVOTS = 20
_JITTER = 1 / 2000  # of the picture's width


@dataclass(frozen=True, eq=False)
class Notes:
    """Texts beside stubs, which say where they lead."""

    links: Array  # (notes,) the link of each
    points: Array  # (notes, 2)
    texts: list[str]


NO_NOTES = Notes(np.arange(0), np.empty((0, 2)), [])


@dataclass(frozen=True, eq=False)
class Sheet:
    """A graph on the page."""

    table: EdgeTable
    points: Array  # (nodes, 2)
    steps: Array  # (links, 2) from u towards v. A link that does not arrive there is drawn as two stubs
    grid: Grid | None = None
    is_square: bool = False  # whether it is a square grid, or several as layers
    tagged: Array = field(default_factory=lambda: np.arange(0))  # the links whose two stubs share a number
    damage: Damage = NO_DAMAGE

    @classmethod
    def on(cls, grid: Grid, table: EdgeTable, *, is_square: bool) -> Self:
        """Return a graph on its grid, with no numbers at its stubs."""
        steps = grid.cut.vectors(grid.moves)
        damage = damage_of(grid, table.u, table.v)
        return cls(table, grid.positions(), steps, grid, is_square, damage=damage)

    @cached_property
    def wraps(self) -> Array:
        """Whether each link is drawn as two stubs."""
        if self.grid is None:
            return np.zeros(len(self.steps), dtype=bool)
        tails, heads = self.points[self.table.u], self.points[self.table.v]
        return ~arrives(tails, self.steps, heads)

    @cached_property
    def has_layers(self) -> bool:
        """Whether there are layers side by side, with captions."""
        return bool(self.grid and self.grid.cut.captions())

    def captions(self, *, is_labelled: bool) -> list[Caption]:
        """Return the name of each layer, and where it goes."""
        if self.grid is None:
            return []
        height = _ABOVE_LABELS if is_labelled else _ABOVE_STUBS
        return [(x, y + height, text) for x, y, text in self.grid.cut.captions()]

    @cached_property
    def spacing(self) -> float:
        """The usual distance from a node to the nearest other, or 0 if there is none."""
        from scipy.spatial import KDTree

        if len(self.points) < 2:
            return 0.0
        distances, _ = KDTree(self.points).query(self.points, [2])
        return float(np.median(distances))

    @cached_property
    def is_slanting(self) -> Array:
        """Whether each link takes the third step of a lattice, which leads to another layer."""
        return np.asarray(self.steps.all(axis=1) & self.is_square)

    def off_the_ends(self, links: Array, offsets: Array) -> Array:
        """Return points at (m, 2) offsets from the tails of some links, and then back from their heads."""
        tails = self.points[self.table.u[links]]
        heads = self.points[self.table.v[links]]
        return np.concatenate([tails + offsets, heads - offsets])

    def notes(self, links: Array, texts: list[str], share: float, width: float) -> Notes:
        """Put texts a share of a step along the stubs of some links, or beside those that slant."""
        steps = self.steps[links]
        beside = np.sign(steps) * np.add(_BESIDE_A_SLANT, [width / 2, 0])
        offsets = np.where(self.is_slanting[links, None], beside, share * steps)
        return Notes(np.tile(links, 2), self.off_the_ends(links, offsets), texts)

    def with_tags_on(self, links: Array) -> Self:
        """Return the sheet with numbers on the stubs of some links, but not on those that face on squares."""
        if self.grid is None:
            return self
        tagged = np.unique(links[self.wraps[links]])
        if self.is_square:
            places = self.grid.places
            jumps = places[self.table.v[tagged]] - places[self.table.u[tagged]]
            tagged = tagged[np.cross(jumps, self.grid.moves[tagged]).any(axis=1)]
        return replace(self, tagged=tagged)

    def tags(self) -> Notes:
        """Return one number for both stubs of each tagged link."""
        table, links = self.table, self.tagged
        pairs = pair_codes(table.order, table.u[links], table.v[links])
        distinct, numbers = np.unique(pairs, return_inverse=True)
        if 2 * len(distinct) > _MOST_TAGS:
            return NO_NOTES
        texts = [str(number + 1) for number in numbers.tolist()]
        return self.notes(links, 2 * texts, _TAG, _TAG_WIDTH)


def arrives(tails: Array, steps: Array, heads: Array) -> Array:
    """Return whether each step on a grid leads from its tail to its head."""
    misses = abs(tails + steps - heads)
    return np.asarray((misses < _ROUNDING).all(axis=1))


def sheet_of(colouring: Colouring, layout: Layout | None, pos: Mapping[Any, Any] | None) -> Sheet:
    """Place a graph where the caller says, or else on its grid, or else by its distances."""
    table = colouring.table
    if pos is None and layout:
        sheet = Sheet.on(layout.grid, table, is_square=not layout.torus)
        if _is_plain(sheet, layout):
            return sheet.with_tags_on(_to_follow(sheet, colouring))
    points = _free_layout(table, colouring.slow) if pos is None else _given(table, pos)
    return Sheet(table, points, points[table.v] - points[table.u])


def _to_follow(sheet: Sheet, colouring: Colouring) -> Array:
    """Return the links whose stubs may get numbers. On triangles all would, which only trees are worth."""
    if sheet.is_square:
        return colouring.links
    is_in_tree = colouring.are_trees & (colouring.groups != NO_CYCLE)
    return np.asarray(colouring.links[is_in_tree])


def _is_plain(sheet: Sheet, layout: Layout) -> bool:
    """Return whether a graph is plainer on its grid than in a free layout."""
    table = sheet.table
    if len(layout.grid.cut.steps) == 1:  # a cycle
        return False
    # Many tiny graphs are pieces of some lattice by chance.
    if layout.is_piece and table.order <= _ON_A_CIRCLE:
        return not sheet.wraps.any() and not sheet.damage
    # Where each node is joined to half of the others, a square grid would be mostly stubs.
    links = len(table.simple_edges[0])
    return bool(layout.torus) or 4 * links < table.order**2


def _given(table: EdgeTable, pos: Any) -> Array:
    points = np.full((table.order, 2), np.nan)
    for node, label in enumerate(table.labels):
        with suppress(LookupError, TypeError, ValueError, OverflowError):
            point = pos[label]
            if is_collection(point) and len(point) == 2 and not any(map(is_collection, point)):
                points[node] = point
        if not np.isfinite(points[node]).all():
            raise InvalidInputError(
                f"pos is {shown(pos)}, which gives node {shown(label)} no point (x, y). "
                "Pass a dict with two finite numbers for every node."
            )
    return points


def _free_layout(table: EdgeTable, slow: Sequence[SlowLinks]) -> Array:
    """Return (n, 2) positions for a graph on no lattice, the same each time and without global state.

    If the slowest links part the graph into small groups, each is a circle.
    """
    if slow:
        u, v = np.delete([table.u, table.v], slow[-1].links, axis=1)
        groups = components(table.order, u, v)
        sizes = np.bincount(groups)
        if len(sizes) > 1 and sizes.max() <= _LARGEST_GROUP:
            return _in_circles(groups, table.u, table.v)
    return _by_distances(table.order, table.u, table.v)


def _in_circles(groups: Array, u: Array, v: Array) -> Array:
    """Place each group on a circle of radius 1, and the circles as the nodes of a smaller graph."""
    from scipy.spatial import KDTree

    sizes = np.bincount(groups)
    joins = groups[u] != groups[v]
    joined = distinct_pairs(len(sizes), groups[u[joins]], groups[v[joins]])
    centres = _by_distances(len(sizes), *joined)
    to_nearest, _ = KDTree(centres).query(centres, [2])
    centres *= _BETWEEN_CENTRES / np.median(to_nearest)

    firsts = np.cumsum(sizes) - sizes
    seats = inverse(np.argsort(groups, kind="stable")) - firsts[groups]
    angles = 2 * np.pi * (seats + _OFF_THE_AXES) / sizes[groups]
    spokes = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.asarray(centres[groups] + spokes)


def _by_distances(order: int, u: Array, v: Array) -> Array:
    import igraph

    graph = igraph.Graph(order, np.column_stack([u, v]).tolist())
    if order > _BY_ALL_DISTANCES:
        return _by_pivots(graph)
    layout = graph.layout_circle() if order <= _ON_A_CIRCLE else graph.layout_kamada_kawai()
    return np.array(layout.coords).reshape(-1, 2)


def _by_pivots(graph: Any) -> Array:
    """Place nodes by classical scaling of their distances from a few pivots, each far from those before."""
    hops = np.empty((_PIVOTS, graph.vcount()))
    pivot = 0
    for row in range(_PIVOTS):
        hops[row] = graph.distances(source=pivot)[0]
        to_nearest_pivot = hops[: row + 1].min(axis=0)
        pivot = int(to_nearest_pivot.argmax())

    reached = np.isfinite(hops)
    squares = np.where(reached, hops, hops[reached].max() + 1) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    _, strengths, axes = np.linalg.svd(squares, full_matrices=False)
    points = axes[:2].T * np.sqrt(strengths[:2])

    # Nodes at the same distances from every pivot would hide each other.
    noise = np.random.default_rng(0).normal(size=points.shape)
    return np.asarray(points + _JITTER * np.ptp(points) * noise)
