"""The axes that a picture goes on: how much room they have, their frame and their legend.

Sizes are in typographic points.
"""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_ejnet.arrays import Array

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

INCH = 72
PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
CENTRED: dict[str, Any] = {"ha": "center", "va": "center_baseline", "zorder": 4, **PLAIN_TEXT}

_FIGURE = np.array([8, 7]) * INCH
_WIDE_FIGURE = np.array([14, 8]) * INCH  # for layers side by side
_LARGEST_FIGURE = 40 * INCH  # either way
_MARGINS = np.array([8, 44])  # that a layout engine leaves round axes, with a title and a legend
_SHORT_LEGEND = 2  # rows
LEGEND_LINE = 2.6
_LEGEND_SIGN = 1.3  # ems: a wider sign would cover its name
# The parts of an entry in the legend, in ems: its line, the pad before its name, a letter, and the gap after.
_HANDLE, _PAD, _LETTER, _GAP = 1.4, 0.5, 0.55, 1.3
_DASHED_HANDLE = 3  # ems: long enough to tell one line style from another


def default_room(*, is_wide: bool) -> Array:
    """Return the width and height for a picture in a figure of its own."""
    return np.asarray((_WIDE_FIGURE if is_wide else _FIGURE) - _MARGINS, dtype=float)


def can_make(room: Array) -> bool:
    """Return whether a figure with so much room is still of a sensible size."""
    return bool((room + _MARGINS <= _LARGEST_FIGURE).all())


def new_axes(room: Array) -> "Axes":
    """Return the axes of a new figure."""
    from matplotlib import pyplot

    width, height = (room + _MARGINS) / INCH
    return pyplot.subplots(figsize=(width, height), layout="constrained")[1]


def room_of(axes: "Axes") -> Array:
    """Return the width and height that some axes will have. A layout engine will move them later."""
    figure: Any = axes.figure  # or a subfigure
    size = np.array(figure.bbox.size) * INCH / figure.dpi
    cell = axes.get_subplotspec()
    if cell is None or figure.figure.get_layout_engine() is None:
        return np.asarray(size * axes.get_position(original=True).size)

    # An engine gives the figure's wide default margins to the axes.
    bounds = cell.get_gridspec().get_subplot_params(figure)
    within_margins = np.array([bounds.right - bounds.left, bounds.top - bounds.bottom])
    share = cell.get_position(figure).size / within_margins
    return np.asarray(np.maximum(size * share - _MARGINS, size * share / 2))


def scatter(axes: "Axes", points: Array, areas: Array | float, **style: Any) -> "Artist":
    """Put a marker on each of (n, 2) points."""
    x, y = points.T
    return axes.scatter(x, y, s=areas, **style)


def plot(axes: "Axes", paths: Iterable[Array], **style: Any) -> None:
    """Draw one line in pieces, each through some (n, 2) points."""
    lift_of_pen = np.full((1, 2), np.nan)
    x, y = np.concatenate([part for path in paths for part in (path, lift_of_pen)]).T
    axes.plot(x, y, **style)


def frame(axes: "Axes", points: Array, padding: float) -> None:
    """Show (n, 2) points with some padding, undistorted and without axis lines."""
    axes.update_datalim(points - padding)
    axes.update_datalim(points + padding)
    axes.set_aspect("equal")
    axes.margins(0)
    axes.autoscale_view()
    axes.set_axis_off()


def add_legend(axes: "Axes", handles: "list[Artist]", room: Array, *, has_dashes: bool) -> None:
    """Name some artists below framed axes, in as many columns as fit their room."""
    from matplotlib import rcParams
    from matplotlib.collections import PathCollection
    from matplotlib.font_manager import FontProperties

    if not handles:
        return
    width, height = room
    names = [str(handle.get_label()) for handle in handles]
    em = FontProperties(size=rcParams["legend.fontsize"]).get_size()
    handle_length = _DASHED_HANDLE if has_dashes else _HANDLE
    column = handle_length + _PAD + _LETTER * max(map(len, names)) + _GAP
    most_columns = max((width / em + _GAP) // column, 1)  # the last needs no gap
    rows = math.ceil(len(names) / most_columns)
    spare_height = height - width * axes.get_data_ratio()
    if rows > _SHORT_LEGEND or spare_height < 2 * _MARGINS[1]:
        # A layout engine leaves too little room for it if some spare height, but not enough, lies below.
        axes.set_anchor("S")

    # matplotlib would leave out a name that starts with an underscore, so the names are set afterwards.
    legend = axes.legend(
        handles,
        ["name"] * len(names),
        scatteryoffsets=[0.5],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=math.ceil(len(names) / rows),
        frameon=False,
        handlelength=handle_length,
        handletextpad=_PAD,
        columnspacing=_GAP,
        borderaxespad=0.1,
    )
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=name, **PLAIN_TEXT)
    for line in legend.get_lines():
        line.set_linewidth(LEGEND_LINE)
    for sign in legend.legend_handles:
        if isinstance(sign, PathCollection):
            sign.set_sizes(np.minimum(sign.get_sizes(), (_LEGEND_SIGN * em) ** 2))
