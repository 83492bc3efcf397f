"""Paint each node as a dot, or as a disc or box that holds its label. Sizes are in points."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.drawing import canvas
from nx_ejnet.drawing.fitting import Proportions, Style
from nx_ejnet.drawing.lettering import PADDING, Lettering
from nx_ejnet.drawing.sheet import Sheet
from nx_ejnet.drawing.styles import INK, ink_on

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_OUTLINE, _BOX_HEIGHT = 1 / 13, 1.65  # ems
_BOX = f"round,pad={PADDING},rounding_size={2.4 * PADDING}"
# A dot needs some area to show its colour: a share of the way to the next node, up to a limit.
_COLOURED_SHARE, _LARGEST_COLOURED = 0.42, 13
_RIM = 1 / 16  # of a coloured dot's diameter, so that a pale one shows


@dataclass(frozen=True, eq=False)
class NodePainter:
    """The nodes of one picture."""

    axes: "Axes"
    sheet: Sheet
    style: Style
    fit: Proportions
    dot: float  # the diameter that covers the ends of all the lines at a node
    colours: dict[int, Any]  # of the nodes that have one

    def paint(self) -> None:
        """Paint them all."""
        lettering = self.style.lettering
        nodes = np.arange(len(self.sheet.points))
        is_labelled: Array = np.array([self.has_label(node) for node in nodes.tolist()], dtype=bool)
        is_coloured = np.isin(nodes, list(self.colours))
        plain, coloured = nodes[~is_labelled & ~is_coloured], nodes[~is_labelled & is_coloured]
        if len(plain):
            self._dots(plain, self.dot, color=INK, linewidths=0)
        if len(coloured):
            fills = [self.colours[node] for node in coloured]
            diameter = self._coloured_dot
            self._dots(coloured, diameter, color=fills, edgecolor=INK, linewidths=_RIM * diameter)
        if lettering and is_labelled.any():
            self._labels(nodes[is_labelled], lettering)

    def has_label(self, node: int) -> bool:
        """Return whether a node has a text."""
        return bool(self.style.lettering and self.style.lettering.texts[node])

    def width(self, node: int) -> float:
        """Return how wide a node is at most."""
        if self.has_label(node):
            return max(self.fit.node_width, self.dot)
        if self.style.node_sizes is not None:
            return float(np.sqrt(self.style.node_sizes[node]))
        return self._coloured_dot if node in self.colours else self.dot

    @property
    def _coloured_dot(self) -> float:
        spacing = self.sheet.spacing / self.fit.scale if self.sheet.spacing else np.inf
        return max(self.dot, min(_COLOURED_SHARE * spacing, _LARGEST_COLOURED))

    def _dots(self, nodes: Array, diameter: float, **look: Any) -> None:
        sizes = self.style.node_sizes
        areas = diameter**2 if sizes is None else sizes[nodes]
        canvas.scatter(self.axes, self.sheet.points[nodes], areas, zorder=3, **look)

    def _labels(self, nodes: Array, lettering: Lettering) -> None:
        from matplotlib.colors import to_rgba_array

        style, font_size = self.style, self.fit.font_size
        points = self.sheet.points[nodes]
        texts = [lettering.texts[node] for node in nodes]
        fonts = np.full(len(nodes), font_size)
        if style.font_sizes is not None:
            fonts = style.font_sizes[nodes]
        grounds = to_rgba_array([self.colours.get(node, "white") for node in nodes])
        outline: dict[str, Any] = {"edgecolor": INK, "linewidth": _OUTLINE * font_size}

        # Long labels lie in boxes, unless those are too low to cover the ends of the lines.
        is_disc = np.ones(len(nodes), dtype=bool)
        if style.node_sizes is not None:
            areas = style.node_sizes[nodes]
        elif lettering.is_round or self.dot > _BOX_HEIGHT * font_size:
            areas = np.maximum(fonts * lettering.width, self.dot) ** 2
        else:
            areas = (fonts * _BOX_HEIGHT) ** 2
            is_disc = np.array([len(text) == 1 for text in texts])

        look = {"color": grounds[is_disc], "zorder": 3, "clip_on": False, **outline}
        canvas.scatter(self.axes, points[is_disc], areas[is_disc], **look)
        for i, (x, y) in enumerate(points.tolist()):
            box = None if is_disc[i] else {"boxstyle": _BOX, "facecolor": grounds[i], **outline}
            ink = ink_on(grounds[i])
            self.axes.text(x, y, texts[i], size=fonts[i], color=ink, bbox=box, **canvas.CENTRED)
