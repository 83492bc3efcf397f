"""Fit a sheet into its room: the scale, and the sizes of labels and nodes.

Nothing here depends on which ring is shown, so panels of one graph come out alike.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.drawing import canvas
from nx_ejnet.drawing.lettering import COMFORTABLE, LEGIBLE, Lettering
from nx_ejnet.drawing.sheet import Sheet
from nx_ejnet.drawing.styles import Pens

_PADDING = 7  # points round a picture, which hold half of a sign or a caption
_LEAST_SHARE = 0.5  # of its room that a picture keeps, however large its nodes are


@dataclass(frozen=True, eq=False)
class Style:
    """What the caller asked of the nodes and the lines."""

    lettering: Lettering | None
    node_sizes: Array | None  # areas, in square points
    font_sizes: Array | None
    node_colours: dict[int, Any]  # of those that have one
    pens: Pens
    widths: Array | None  # of each link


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
    usual = canvas.default_room(is_wide=sheet.has_layers)
    if style.lettering:
        choices = [(COMFORTABLE, False), (LEGIBLE, True)]  # a font size, and whether it may fit tightly
        if style.font_sizes is not None:
            chosen = float(style.font_sizes.max(initial=0))
            choices = [(chosen, False), (chosen, True)]
        for size, tight in choices:
            room = room_for_labels(sheet, style.lettering, extent, size, tight=tight)
            if canvas.can_make(room):
                return np.asarray(np.maximum(room, usual))
    return usual
