"""All that one picture shows, and where. Nothing here has a size in points yet."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.drawing.colouring import Colouring
from nx_ejnet.drawing.grid import Grid, summed_steps
from nx_ejnet.drawing.layout import Layout
from nx_ejnet.drawing.routes import Routes
from nx_ejnet.drawing.sheet import STUB, Sheet, sheet_of
from nx_ejnet.drawing.switches import outlines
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
    directions = len(layout.grid.cut.steps) if layout else 0
    if layout is None or not (layout.torus or directions == 2):
        raise NotATorusError(
            "The graph is no triangular torus or lattice of two steps, so no switches show. "
            "Leave switches out."
        )
    # The last ring is what the others leave.
    rings = [colouring.links[colouring.groups == ring] for ring in range(directions - 1)]
    table = colouring.table
    return outlines(layout.grid, table.u, table.v, rings, sheet.points, on_grid=sheet.grid is not None)
