"""Paint the links, nodes and texts of a sheet, once all is measured. Sizes are in points."""

import colorsys
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE
from nx_ejnet.drawing import canvas, signs
from nx_ejnet.drawing.colouring import Colouring
from nx_ejnet.drawing.fitting import Proportions, Style
from nx_ejnet.drawing.lettering import PADDING, Lettering
from nx_ejnet.drawing.sheet import Notes, Sheet
from nx_ejnet.drawing.strokes import Strokes

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
_COLOURS = ("#0072B2", "#E69F00", "#CC79A7", "#009E73", "#D55E00", "#56B4E9", "#000000", "#F0E442")
_GREY, _INK, _PALE_INK = "#CCCCCC", "#333333", "#4D4D4D"
_SHADE = 0.4  # the opacity of a switch
_LEGEND_ENTRIES = 25  # besides the signs: the 24 rings that capacities may give at degree 6, and grey
_TAG_SIZE, _CAPTION_SIZE, _LARGEST_NOTE = 0.25, 0.36, 11  # two shares of a link's length, and a size
_OUTLINE, _BOX_HEIGHT = 1 / 13, 1.65  # ems
_BOX = f"round,pad={PADDING},rounding_size={2.4 * PADDING}"
_GROUND = {"boxstyle": "round,pad=0.05", "facecolor": "white", "linewidth": 0}
_CENTRED: dict[str, Any] = {"ha": "center", "va": "center_baseline", "zorder": 4, **canvas.PLAIN_TEXT}


@dataclass(frozen=True, eq=False)
class Painter:
    """One picture, on its axes."""

    axes: "Axes"
    sheet: Sheet
    colouring: Colouring
    style: Style
    fit: Proportions

    def paint(self, shown: Colouring, switches: list[Array], landmarks: Array) -> None:
        """Paint one ring or tree, or all of them, in a frame that is the same either way."""
        axes, sheet, colouring = self.axes, self.sheet, self.colouring
        handles = axes.get_legend_handles_labels()[0]
        whole = Strokes.of(sheet, colouring, self.fit)
        bowed = whole.paths(np.flatnonzero(whole.bows.any(axis=1)))
        strokes = whole if shown is colouring else Strokes.of(sheet, shown, self.fit)

        for group in np.unique(shown.groups).tolist():
            if 0 <= group < len(switches):
                self._shade(switches[group], group)
            handles.append(self._lines(strokes, shown.groups[strokes.owners] == group, group))
        self._nodes(strokes.dot)
        self._notes(shown.links)

        handles = _abridged(handles) + signs.mark_damage(axes, sheet.damage, self.fit)
        if colouring.root is not None:
            is_labelled = bool(self.style.lettering and self.style.lettering.texts[colouring.root])
            point = sheet.points[colouring.root]
            handles.append(signs.mark_root(axes, point, strokes.dot, is_labelled=is_labelled))
        ends = whole.lines.reshape(-1, 2)  # the outer lanes of a stub reach further than its landmark
        canvas.frame(axes, np.concatenate([landmarks, ends, *bowed]), self.fit.padding)
        canvas.add_legend(axes, handles, self.fit.room[0])

    def _shade(self, outlines: Array, ring: int) -> None:
        from matplotlib.collections import PolyCollection

        colour = _colour(self.colouring.marks, ring)
        shades = PolyCollection(list(outlines), facecolor=colour, alpha=_SHADE, zorder=0)
        self.axes.add_collection(shades)

    def _lines(self, strokes: Strokes, chosen: Array, group: int) -> "Artist":
        from matplotlib.collections import LineCollection, PolyCollection

        colour = _colour(self.colouring.marks, group)
        lines = LineCollection(strokes.paths(chosen), color=colour, linewidth=strokes.width, capstyle="round")
        lines.set_label(self.colouring.names[group])
        self.axes.add_collection(lines)
        if self.colouring.has_arrows(group):
            heads = list(strokes.arrowheads(chosen))
            self.axes.add_collection(PolyCollection(heads, facecolor=colour, linewidth=0, zorder=2.5))
        return lines

    def _nodes(self, dot: float) -> None:
        """Paint each node as a dot, or as a disc or box that holds its label."""
        lettering, sizes, points = self.style.lettering, self.style.node_sizes, self.sheet.points
        texts = lettering.texts if lettering else [""] * len(points)
        is_labelled = np.array([bool(text) for text in texts], dtype=bool)
        if not is_labelled.all():
            areas = dot**2 if sizes is None else sizes[~is_labelled]
            canvas.scatter(self.axes, points[~is_labelled], areas, color=_INK, linewidths=0, zorder=3)
        if lettering and is_labelled.any():
            self._labels(np.flatnonzero(is_labelled), lettering, dot)

    def _labels(self, nodes: Array, lettering: Lettering, dot: float) -> None:
        style, font_size = self.style, self.fit.font_size
        points = self.sheet.points[nodes]
        texts = [lettering.texts[node] for node in nodes]
        fonts = np.full(len(nodes), font_size)
        if style.font_sizes is not None:
            fonts = style.font_sizes[nodes]
        grounds = np.where(nodes == self.colouring.root, signs.GOLD, "white")
        outline: dict[str, Any] = {"edgecolor": _INK, "linewidth": _OUTLINE * font_size}

        # Long labels lie in boxes, unless those are too low to cover the ends of the lines.
        is_disc = np.ones(len(nodes), dtype=bool)
        if style.node_sizes is not None:
            areas = style.node_sizes[nodes]
        elif lettering.is_round or dot > _BOX_HEIGHT * font_size:
            areas = np.maximum(fonts * lettering.width, dot) ** 2
        else:
            areas = (fonts * _BOX_HEIGHT) ** 2
            is_disc = np.array([len(text) == 1 for text in texts])

        look = {"color": grounds[is_disc], "zorder": 3, "clip_on": False, **outline}
        canvas.scatter(self.axes, points[is_disc], areas[is_disc], **look)
        for i, (x, y) in enumerate(points.tolist()):
            box = None if is_disc[i] else {"boxstyle": _BOX, "facecolor": grounds[i], **outline}
            self.axes.text(x, y, texts[i], size=fonts[i], bbox=box, **_CENTRED)

    def _notes(self, links: Array) -> None:
        """Write the captions, and what the stubs of some links lead to."""
        sheet, fit, lettering = self.sheet, self.fit, self.style.lettering
        if not sheet.is_grid or not fit.scale:
            return
        size = min(_CAPTION_SIZE / fit.scale, _LARGEST_NOTE)
        for x, y, text in sheet.captions:
            self.axes.text(x, y, text, size=size, color=_INK, **_CENTRED)

        if lettering and all(lettering.texts):
            notes = lettering.destinations(sheet, fit.box_width)
            self._write(notes, links, size=fit.font_size, color=_PALE_INK, style="italic", bbox=_GROUND)
        else:
            size = min(_TAG_SIZE / fit.scale, _LARGEST_NOTE)
            self._write(sheet.tags(), links, size=size, color=_INK)

    def _write(self, notes: Notes, links: Array, **font: Any) -> None:
        """Write the notes of some links. Stubs that lead to one place share a note."""
        chosen = np.flatnonzero(np.isin(notes.links, links))
        places = map(tuple, notes.points[chosen].round(6).tolist())
        note_at = dict(zip(places, chosen, strict=True))
        for (x, y), note in note_at.items():
            self.axes.text(x, y, notes.texts[note], **font, **_CENTRED)


def _abridged(handles: "list[Artist]") -> "list[Artist]":
    """Return as many entries as a legend holds. If some are left out, the last says so."""
    from matplotlib.lines import Line2D

    if len(handles) <= _LEGEND_ENTRIES:
        return handles
    kept = handles[: _LEGEND_ENTRIES - 1]
    rest = Line2D([], [], linestyle="none", label=f"{len(handles) - len(kept)} more")
    return [*kept, rest]


def _colour(marks: list[Any], group: int) -> Any:
    if group == NO_CYCLE:
        return _GREY
    if len(marks) > len(_COLOURS):
        brightness = 0.6 if group % 2 else 0.9
        hue = 0.65 - 0.58 * group / len(marks)  # from blue to orange, since red is for damage
        return colorsys.hsv_to_rgb(hue, 0.85, brightness)
    # Ring 2 keeps its colour when repair has given up ring 1.
    are_numbers = all(mark in range(len(_COLOURS)) for mark in marks)
    return _COLOURS[int(marks[group]) if are_numbers else group]
