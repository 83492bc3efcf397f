"""The signs that must catch the eye: damage, a repair's changes, the root, and the ends of routes.

They do not shrink with the picture, and each lies in a halo that shows from afar. Sizes are in points.
"""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.drawing.canvas import LEGEND_LINE, plot, scatter
from nx_ejnet.drawing.damage import Damage
from nx_ejnet.drawing.fitting import Proportions
from nx_ejnet.drawing.nodes import NodePainter
from nx_ejnet.drawing.routes import Routes
from nx_ejnet.drawing.sheet import STUB, arrives
from nx_ejnet.drawing.strokes import Strokes
from nx_ejnet.drawing.styles import GOLD, INK

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

_RED, _PINK, _CREAM = "#D7001E", "#FFC9CF", "#FFF7B8"
_SMALLEST, _LARGEST, _SHARE = 7.0, 11.0, 0.45  # a sign's width, and that as a share of a link's length
# A halo's width: a share of a link's length or of the picture, whichever is more, up to a limit.
_HALO_OF_LINK, _HALO_OF_PICTURE, _LARGEST_HALO = 0.7, 1 / 17, 28
_INK_OF_HALOS = 0.06  # the share of the picture that they may cover
_SIGN_IN_HALO = 0.6  # the most of its width
_ROOT, _STAR_OVER_DOT = 15.0, 2.2  # the least width of a star, and the times that it outgrows a node
_STAR_BEHIND_NODE = 2.6  # so that its points show
_ROUND_AN_END = 3.5  # from the first or last node of a route to the line round it
_BESIDE_A_CHANGE, _RIM_OF_BAND = 2.2, 0.8  # how much of its band shows beside a line, and then of ink
_MOST_BANDS = 1 / 5  # of the lines. More bands would hide the picture, so changes are then only bold
_BEHIND_NODES, _OVER_AN_END = 2.2, 2.3  # zorders: over lines, and under arrowheads


def mark_damage(axes: "Axes", damage: Damage, fit: Proportions) -> "list[Artist]":
    """Put a cross on each dead link, or on both its stubs, and a square on each dead node."""
    if not damage:
        return []
    starts, crosses, ends = _dead_lines(damage)
    spots = np.concatenate([crosses, damage.nodes])
    link_length = 1 / fit.scale
    halo = _halo(len(spots), link_length, fit.room)
    scatter(axes, spots, halo**2, color=_PINK, linewidths=0, zorder=-1, clip_on=False)

    width = float(np.clip(_SHARE * link_length, _SMALLEST, _LARGEST))
    width = min(width, _SIGN_IN_HALO * halo)
    style: dict[str, Any] = {"color": _RED, "edgecolor": "white", "linewidths": width / 14, "zorder": 5}
    handles = []
    if len(crosses):
        plot(axes, np.stack([starts, ends], axis=1), color=_RED, linestyle=":", linewidth=width / 9)
        handles.append(scatter(axes, crosses, width**2, marker="X", label="dead link", **style))
    if len(damage.nodes):
        area = (0.8 * width) ** 2  # a square looks larger than a cross
        handles.append(scatter(axes, damage.nodes, area, marker="s", label="dead node", **style))
    return handles


def _dead_lines(damage: Damage) -> tuple[Array, Array, Array]:
    """Return the start, the cross and the end of a line for each dead link, or of each of its stubs."""
    tails, heads, steps = damage.tails, damage.heads, damage.steps
    wraps = ~arrives(tails, steps, heads)
    starts = np.concatenate([tails, heads[wraps]])
    ways = np.concatenate([steps, -steps[wraps]])
    is_stub = np.append(wraps, wraps[wraps])[:, None]
    crosses = starts + np.where(is_stub, STUB, 0.5) * ways
    ends = starts + np.where(is_stub, STUB, 1) * ways
    return starts, crosses, ends


def _halo(count: int, link_length: float, room: Array) -> float:
    """Return the width of each of so many halos."""
    allowed = math.sqrt(_INK_OF_HALOS * room.prod() / count)
    from_afar = min(_HALO_OF_PICTURE * float(room.min()), allowed)
    return min(max(_HALO_OF_LINK * link_length, from_afar), _LARGEST_HALO)


def mark_changes(axes: "Axes", strokes: Strokes) -> "list[Artist]":
    """Put a pale band with a dark rim under each line that a repair has changed, if those are few."""
    from matplotlib.lines import Line2D
    from matplotlib.patheffects import withStroke

    if not strokes.is_changed.any():
        return []
    bold = withStroke(linewidth=LEGEND_LINE + 2 * _RIM_OF_BAND, foreground=INK)
    if strokes.is_changed.mean() > _MOST_BANDS:
        return [Line2D([], [], color=INK, path_effects=[bold], label="changed")]
    paths = strokes.paths(strokes.is_changed)
    band = float(strokes.widths[strokes.is_changed].max()) + 2 * _BESIDE_A_CHANGE
    plot(axes, paths, color=INK, linewidth=band + 2 * _RIM_OF_BAND, solid_capstyle="round", zorder=0.5)
    plot(axes, paths, color=_CREAM, linewidth=band, solid_capstyle="round", zorder=0.6)
    return [Line2D([], [], color=_CREAM, path_effects=[bold], label="changed")]


def mark_root(nodes: NodePainter, root: int) -> "Artist":
    """Put a star on the root, or behind it if it has a colour. A label is golden, and hides a disc."""
    width = nodes.width(root)
    if nodes.colours.get(root) == GOLD:
        marker, size, order = "o", _SMALLEST, 2.0  # for the legend alone
    elif root in nodes.colours:
        marker, size, order = "*", max(_ROOT, _STAR_BEHIND_NODE * width), _BEHIND_NODES
    else:
        marker, size, order = "*", max(_ROOT, _STAR_OVER_DOT * nodes.dot), 5
    style: dict[str, Any] = {"color": GOLD, "edgecolor": "black", "linewidths": 0.7, "clip_on": False}
    point = nodes.sheet.points[[root]]
    return scatter(nodes.axes, point, size**2, marker=marker, label="root", zorder=order, **style)


def mark_ends(nodes: NodePainter, routes: Routes) -> "list[Artist]":
    """Put a circle round the first node of each route, and a square round its last."""
    style: dict[str, Any] = {"color": "white", "edgecolor": "black", "linewidths": 1.3, "clip_on": False}
    handles = []
    firsts, lasts = routes.ends.T
    for name, marker, ends, order in ("start", "o", firsts, _OVER_AN_END), ("end", "s", lasts, _BEHIND_NODES):
        if len(ends):
            marked = np.unique(ends)
            widths = np.array([nodes.width(node) for node in marked]) + 2 * _ROUND_AN_END
            look = {"marker": marker, "label": name, "zorder": order, **style}
            handles.append(scatter(nodes.axes, nodes.sheet.points[marked], widths**2, **look))
    return handles
