"""Where everything lies on the page, whichever ring is shown."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, pair_codes
from nx_ejnet.drawing.colouring import Colouring
from nx_ejnet.drawing.damage import NO_DAMAGE, Damage, damage_of
from nx_ejnet.drawing.free_layout import ON_A_CIRCLE, free_layout
from nx_ejnet.drawing.grid import Caption, Grid
from nx_ejnet.drawing.layout import Layout
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.table import EdgeTable

STUB = 0.42  # of a link's length, so that two never meet
_TAG, _TAG_WIDTH = 0.64, 0.36  # of a link's length: just past the end of its stub, and two digits
_BESIDE_A_SLANT = (0.37, 0.33)  # from a node to where a text at the end of its slanting stub begins
_ABOVE_STUBS, _ABOVE_LABELS = 1.1, 1.5  # the height of a caption over its layer
_ROUNDING = 0.01  # of a link's length: more than floats lose, and less than any two places are apart
_MOST_TAGS = 400  # more could not be read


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
        return cls(table, grid.positions(), steps, grid, is_square, damage=damage_of(grid, table.u, table.v))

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
    points = free_layout(table, colouring.slow) if pos is None else _given(table, pos)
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
    if layout.is_piece and table.order <= ON_A_CIRCLE:
        return not sheet.wraps.any() and not sheet.damage
    # Where each node is joined to half of the others, a square grid would be mostly stubs.
    links = len(table.simple_edges[0])
    return bool(layout.torus) or 4 * links < table.order**2


def _given(table: EdgeTable, pos: Any) -> Array:
    points = np.empty((table.order, 2))
    for node, label in enumerate(table.labels):
        point = np.array([])
        with suppress(LookupError, TypeError, ValueError, OverflowError):
            point = np.array(pos[label], dtype=float)
        if point.shape != (2,) or not np.isfinite(point).all():
            raise InvalidInputError(
                f"pos is {shown(pos)}, which gives node {shown(label)} no point (x, y). "
                "Pass a dict with two finite numbers for every node."
            )
        points[node] = point
    return points
