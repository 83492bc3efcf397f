"""Fit a picture onto its axes: the room, the scale, the sizes of labels and nodes, the frame and the legend.

Sizes are in typographic points. None depends on which ring is shown, so panels of one graph come out alike.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.drawing.lettering import COMFORTABLE, LEGIBLE, Lettering
from nx_ejnet.drawing.sheet import Sheet
from nx_ejnet.drawing.styles import Style

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

_PADDING = 7  # points round a picture, which hold half of a sign or a caption
_LEAST_SHARE = 0.5  # of its room that a picture keeps, however large its nodes are

INCH = 72
PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
CENTRED: dict[str, Any] = {"ha": "center", "va": "center_baseline", "zorder": 4, **PLAIN_TEXT}

_FIGURE = np.array([8.0, 7.0]) * INCH
_WIDE_FIGURE = np.array([14.0, 8.0]) * INCH  # for layers side by side
_LARGEST_FIGURE = 40 * INCH  # either way
_MARGINS = np.array([8, 44])  # that a layout engine leaves round axes, with a title and a legend
_SHORT_LEGEND = 2  # rows
LEGEND_LINE = 2.6
_LEGEND_SIGN = 1.3  # ems: a wider sign would cover its name
# The parts of an entry in the legend, in ems: its line, the pad before its name, a letter, and the gap after.
_HANDLE, _PAD, _LETTER, _GAP = 1.4, 0.5, 0.55, 1.3
_DASHED_HANDLE = 3  # ems: long enough to tell one line style from another


@dataclass(frozen=True, eq=False)
class Proportions:
    """The sizes of a picture, in points."""

    room: Array  # (2,) width and height
    scale: float  # the length of one point, in the units of the sheet
    font_size: float  # the largest, or 0 without labels
    node_width: float  # the widest, or 0 if nodes are dots that suit the lines
    node_height: float

    @classmethod
    def of(cls, sheet: Sheet, style: Style, extent: Array, room: Array) -> "Proportions":
        """Fit a sheet that is (2,) `extent` wide and high."""
        font_size = node_width = node_height = 0.0
        if style.lettering:
            if style.font_sizes is None:
                inner = extent + sheet.spacing / 2  # with the outer halves of the outermost labels
                font_size = style.lettering.font_size(sheet, _scale(inner, room, _PADDING))
            else:
                font_size = float(style.font_sizes.max(initial=0))
            node_width = font_size * style.lettering.width
            node_height = font_size * style.lettering.height
        if style.node_sizes is not None:
            diameter = float(np.sqrt(style.node_sizes.max(initial=0)))
            node_width, node_height = max(node_width, diameter), max(node_height, diameter)
        scale = _scale(extent, room, _padding(node_width))
        return cls(room, scale, font_size, node_width, node_height)

    def node_breadths(self, directions: Array) -> Array:
        """Return how broad the largest node is along (n, 2) unit vectors. It is a box with round ends."""
        straight_part = self.node_width - self.node_height
        return np.asarray(self.node_height + straight_part * abs(directions[:, 0]))

    @property
    def box_width(self) -> float:
        """The width of the widest node, in the units of the sheet."""
        return self.node_width * self.scale

    @property
    def padding(self) -> float:
        """The space round the picture, in the units of the sheet."""
        return _padding(self.node_width) * self.scale


def _padding(node_width: float) -> float:
    return max(_PADDING, node_width / 2 + 1)


def _scale(extent: Array, room: Array, padding: float) -> float:
    inside = np.maximum(room - 2 * padding, _LEAST_SHARE * room)
    return float((extent / inside).max())


def room_for_labels(sheet: Sheet, lettering: Lettering, extent: Array, size: float, *, tight: bool) -> Array:
    """Return the width and height in which labels of a font size fit."""
    if not sheet.spacing:
        return np.zeros(2)
    points_between_nodes = size * lettering.ems_between_nodes(sheet, tight=tight)
    spacings = extent / sheet.spacing + 1 / 2  # with the outer halves of the outermost labels
    return np.asarray(np.ceil(spacings * points_between_nodes) + 2 * _PADDING)


def own_room(sheet: Sheet, style: Style, extent: Array) -> Array:
    """Return the room of a new figure: the usual, or as much more as labels need, within reason."""
    usual: Array = (_WIDE_FIGURE if sheet.has_layers else _FIGURE) - _MARGINS
    if style.lettering:
        choices = [(COMFORTABLE, False), (LEGIBLE, True)]  # a font size, and whether it may fit tightly
        if style.font_sizes is not None:
            chosen = float(style.font_sizes.max(initial=0))
            choices = [(chosen, False), (chosen, True)]
        for size, tight in choices:
            room = room_for_labels(sheet, style.lettering, extent, size, tight=tight)
            if (room + _MARGINS <= _LARGEST_FIGURE).all():
                return np.asarray(np.maximum(room, usual))
    return usual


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
    pieces = [np.vstack([path, lift_of_pen]) for path in paths]
    x, y = np.concatenate(pieces).T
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
