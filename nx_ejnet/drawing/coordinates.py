"""Place a lattice by its labels, if they are pairs of integers that are its coordinates.

Most links then join labels that are one step apart. Any other wraps around, so its labels differ by a step
and a period. The labels are coordinates if some periods explain all those links, and make no two labels one.
"""

from numbers import Integral

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.drawing.grid import Grid
from nx_ejnet.drawing.layers import in_one_layer
from nx_ejnet.drawing.triangles import OnTorus
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.hermite import Rows, hermite_form, into_box
from nx_ejnet.lattice.plane import COMPASS

_TRIANGULAR_STEPS = np.array(COMPASS)
_SQUARE_STEPS = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
# Where the labels (1, 0) and (0, 1) lie on the triangular grid, if their axes are at 120 or at 60 degrees.
_AT_120 = np.array([(1, 0), (0, 1)])
_AT_60 = np.array([(1, 0), (1, 1)])
_LARGEST = 2**13  # coordinate: a Hermite form multiplies up to four, which must fit a machine integer
_MORE_STUBS = 2  # times: labels that need more than another cut does are a thin strip, and no good picture


def pairs_of(table: EdgeTable) -> Array | None:
    """Return the labels, or an igraph's names, as (nodes, 2) integers if that is what they are."""
    labels = table.labels if table.node_names is None else table.node_names
    if not all(map(_is_pair, labels)):
        return None
    return np.array(labels, dtype=np.int64).reshape(-1, 2)


def _is_pair(label: object) -> bool:
    if not isinstance(label, tuple) or len(label) != 2:
        return False
    return all(isinstance(part, Integral) and abs(int(part)) <= _LARGEST for part in label)


def on_triangles(pairs: Array, u: Array, v: Array) -> tuple[Grid, OnTorus] | None:
    """Place each node at its label, or in a hexagon round the origin if that would be on a torus's rim."""
    jumps = pairs[v] - pairs[u]
    axes = max(_AT_120, _AT_60, key=lambda axes: _is_step(jumps @ axes, _TRIANGULAR_STEPS).sum())
    points = pairs @ axes
    periods = _periods(points, u, v, _TRIANGULAR_STEPS)
    if periods is None:
        return None
    torus = OnTorus.at(points, periods, u, v)
    if len(periods) < 2:
        return torus.as_strip(points, periods).with_places(points), torus
    hexagon = torus.as_hexagon()
    surround_origin = all(axis.min() < 0 < axis.max() for axis in pairs.T)
    return hexagon.with_places(points) if surround_origin else hexagon, torus


def on_squares(pairs: Array, u: Array, v: Array, otherwise: Grid) -> Grid:
    """Place each node at its label, unless another grid is far plainer."""
    periods = _periods(pairs, u, v, _SQUARE_STEPS)
    if periods is None:
        return otherwise
    grid = in_one_layer(pairs, periods, u, v)
    is_plain = grid.wraps(u, v).sum() <= _MORE_STUBS * otherwise.wraps(u, v).sum()
    return grid if is_plain else otherwise


def _periods(points: Array, u: Array, v: Array, steps: Array) -> Rows | None:
    """Return the periods that make each link a step, or None if the points are no coordinates."""
    jumps = points[v] - points[u]
    is_plain = _is_step(jumps, steps)
    if 2 * is_plain.sum() <= len(jumps):
        return None
    return _explaining(np.unique(jumps[~is_plain], axis=0), (), points, steps)


def _explaining(jumps: Array, periods: Rows, points: Array, steps: Array) -> Rows | None:
    """Add periods until each jump is a step: try each step for the first that is not, and backtrack."""
    places = _folded(points, periods)
    if len(np.unique(places, axis=0)) < len(points):
        return None
    is_explained = _is_step(_folded(jumps, periods), _folded(steps, periods))
    if is_explained.all():
        return periods
    jump = jumps[is_explained.argmin()]
    for step in steps:
        found = _explaining(jumps, hermite_form([*periods, jump - step]), points, steps)
        if found is not None:
            return found
    return None


def _folded(points: Array, periods: Rows) -> Array:
    return into_box(points.T, periods).T


def _is_step(jumps: Array, steps: Array) -> Array:
    return np.asarray((jumps[:, None] == steps).all(axis=2).any(axis=1))
