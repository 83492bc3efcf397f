"""All that one picture shows: which rings or trees, with what switches, changes and routes.

Nothing here has a size in points yet. Switches are found in the rings themselves, so they show on any graph.
A ring runs along lines of one direction, its *home*. At a switch it leaves out two opposite sides of a
parallelogram that point that way, and takes the two *foreign* sides instead.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import permutations
from typing import Any, NamedTuple, Self

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.drawing.grid import Grid, summed_steps
from nx_ejnet.drawing.layout import Layout
from nx_ejnet.drawing.link_groups import Colouring, Routes
from nx_ejnet.drawing.sheet import STUB, Sheet, sheet_of
from nx_ejnet.errors import NotATorusError


@dataclass(frozen=True, eq=False)
class Scene:
    """Rings or trees on a sheet, and what lies under and over them."""

    sheet: Sheet
    shown: Colouring  # one ring or tree, or all
    framed: Colouring  # what the frame has room for, so that the panels of one graph come out alike
    routes: Routes | None
    switches: list[Array]  # (switches, 4, 2) parallelograms, for each ring that has them
    least_extent: Array  # (2,) of the nodes, for which the frame has room too
    changes: Array  # the `_codes` of the uses that a repair has added

    @classmethod
    def of(
        cls,
        whole: Colouring,
        shown: Colouring,
        routes: Routes | None,
        layout: Layout | None,
        pos: Mapping[Any, Any] | None,
        *,
        has_switches: bool,
        result: Any,
    ) -> Self:
        """Lay out a graph. A tree alone is unwrapped, if its stubs could be followed only by numbers."""
        sheet = sheet_of(whole, layout, pos)
        switches = _switches(layout, sheet, whole) if has_switches else []
        framed, least_extent = whole, np.zeros(2)
        is_one_tree = shown.are_trees and len(shown.used_marks) == 1
        may_unwrap = is_one_tree and not (sheet.is_slanting.any() or has_switches)
        if may_unwrap and sheet.grid and len(sheet.tagged):
            least_extent = _largest_extent(sheet.grid, whole)
            framed = shown = shown.only(shown.used_marks[0])  # other links would be mostly stubs
            unwrapped = Sheet.on(_unwrapped(sheet.grid, shown), whole.table, is_square=sheet.is_square)
            sheet = unwrapped.with_tags_on(shown.links)
        if routes:
            sheet = sheet.with_tags_on(routes.colouring.links)
        return cls(sheet, shown, framed, routes, switches, least_extent, _changes(whole, result))

    def is_changed(self, colouring: Colouring) -> Array:
        """Return whether a repair has added each use of some of the rings or trees."""
        return np.isin(_codes(colouring), self.changes)

    def landmarks(self, *, is_labelled: bool) -> Array:
        """Return the (n, 2) points that must be in the picture."""
        sheet, damage = self.sheet, self.sheet.damage
        links = self.framed.links
        if self.routes:
            links = np.append(links, self.routes.colouring.links)
        wraps = links[sheet.wraps[links]]
        reach = 1 if is_labelled else STUB
        stubs = sheet.off_the_ends(wraps, reach * sheet.steps[wraps])
        dead_stubs = [damage.tails + STUB * damage.steps, damage.heads - STUB * damage.steps]
        captions = [(x, y) for x, y, _ in sheet.captions(is_labelled=is_labelled)]
        corners = [shapes.reshape(-1, 2) for shapes in self.switches]
        tags = sheet.tags().points
        points = np.vstack([sheet.points, stubs, tags, damage.nodes, *dead_stubs, *captions, *corners])
        if not self.least_extent.any():
            return points
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        return np.vstack([points, middle - self.least_extent / 2, middle + self.least_extent / 2])


def _codes(colouring: Colouring) -> Array:
    """Return a number for each use, which tells its group and its link."""
    return colouring.groups.astype(np.int64) * len(colouring.table.u) + colouring.links


def _changes(whole: Colouring, result: Any) -> Array:
    """Return the `_codes` of what a repair's result lists as changed. Its `edges` are the first uses."""
    is_new = []
    if getattr(result, "changed", None):
        for edges, changed in zip(result.edges, map(set, result.changed), strict=True):
            is_new += [edge in changed for edge in edges]
    return _codes(whole)[np.flatnonzero(is_new)]


def _unwrapped(grid: Grid, tree: Colouring) -> Grid:
    """Move each node to where its path in a tree leads, if no step wraps around.

    That moves it by a period. So no two nodes meet, and no two links of the tree cross.
    """
    u, v = tree.table.u[tree.links], tree.table.v[tree.links]
    root = u[0] if tree.root is None else tree.root
    return grid.with_places(summed_steps(grid.places, u, v, grid.moves[tree.links], root))


def _largest_extent(grid: Grid, trees: Colouring) -> Array:
    """Return the width and height that hold any one of some trees, unwrapped."""
    grids = (_unwrapped(grid, trees.only(mark)) for mark in trees.used_marks)
    extents = [np.ptp(each.positions(), axis=0) for each in grids]
    return np.asarray(np.max(extents, axis=0))


def _switches(layout: Layout | None, sheet: Sheet, colouring: Colouring) -> list[Array]:
    """Return the switches of each ring but the last, which is what the others leave: (switches, 4, 2)."""
    directions = len(layout.grid.cut.steps) if layout else 0
    if layout is None or not (layout.torus or directions == 2):
        raise NotATorusError(
            "The graph is no triangular torus or lattice of two steps, so no switches show. "
            "Leave switches out."
        )
    grid = layout.grid
    beyond = [grid.fold(grid.places + step) for step in grid.cut.steps]
    following = np.column_stack([grid.nodes_at(places) for places in beyond])  # the link there may be dead
    rings = [_steps_taken(grid, colouring, ring) for ring in range(directions - 1)]
    shapes = []
    for reading in _best_readings(following, rings):
        shape = sheet.points[reading.corners]
        shapes.append(_in_one_piece(grid, reading, shape) if sheet.grid else shape)
    return shapes


class _Reading(NamedTuple):
    """The switches of one ring, if it has a certain home."""

    home: int
    foreign: Array  # (switches,) the direction of the sides that it takes
    corners: Array  # (switches, 4) nodes, in order round each from its seed
    unexplained: int  # foreign links that are on no switch


def _steps_taken(grid: Grid, colouring: Colouring, ring: int) -> Array:
    """Return whether a ring leaves each node forward in each direction. Row -1 is for a vacant place."""
    table, links = colouring.table, colouring.links[colouring.groups == ring]
    steps = grid.cut.steps
    is_taken = np.zeros((table.order + 1, len(steps)), dtype=bool)
    for direction, step in enumerate(steps):
        for sources, move in (table.u, step), (table.v, -step):
            is_along = (grid.moves[links] == move).all(axis=1)
            is_taken[sources[links[is_along]], direction] = True
    return is_taken


def _best_readings(following: Array, rings: list[Array]) -> list[_Reading]:
    """Give the rings different homes, so as to explain the most with the fewest switches."""
    directions = range(following.shape[1])
    by_home = [[_reading(following, ring, home) for home in directions] for ring in rings]
    choices = [
        [by_home[ring][home] for ring, home in enumerate(homes)]
        for homes in permutations(directions, len(rings))
    ]

    def cost(readings: list[_Reading]) -> tuple[int, int]:
        unexplained = sum(reading.unexplained for reading in readings)
        switches = sum(len(reading.corners) for reading in readings)
        return unexplained, switches

    return min(choices, key=cost)


def _reading(following: Array, is_taken: Array, home: int) -> _Reading:
    """Find where a ring has two foreign sides of a parallelogram, and not the other two."""
    seed, foreign = np.nonzero(is_taken)
    seed, foreign = seed[foreign != home], foreign[foreign != home]
    far = following[seed, foreign]
    beside = following[seed, home]
    opposite = following[far, home]

    has_home_side = is_taken[seed, home] | is_taken[far, home]
    is_switch = is_taken[beside, foreign] & ~has_home_side
    corners = np.column_stack([seed, beside, opposite, far])[is_switch]
    return _Reading(home, foreign[is_switch], corners, abs(len(seed) - 2 * len(corners)))


def _in_one_piece(grid: Grid, reading: _Reading, points: Array) -> Array:
    """Return whole parallelograms. One that wraps around goes where most of its corners lie."""
    vectors = grid.cut.vectors(grid.cut.steps)
    across = vectors[reading.foreign]
    along = np.broadcast_to(vectors[reading.home], across.shape)
    shapes = np.stack([0 * along, along, along + across, across], axis=1)

    seeds = points - shapes  # (switches, 4, 2) where each corner would put the seed
    agree = np.isclose(seeds[:, :, None], seeds[:, None]).all(axis=3)
    votes = agree.sum(axis=2)
    winners = votes.argmax(axis=1)
    chosen = seeds[np.arange(len(seeds)), winners]
    return np.asarray(chosen[:, None] + shapes)
