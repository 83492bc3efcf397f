"""Paint the links, nodes and texts of a sheet, once all is measured. Sizes are in points."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE
from nx_ejnet.drawing import canvas, signs
from nx_ejnet.drawing.colouring import Colouring
from nx_ejnet.drawing.fitting import Proportions, Style
from nx_ejnet.drawing.nodes import NodePainter
from nx_ejnet.drawing.palette import GOLD, INK, PALE_INK, colour_of, paler
from nx_ejnet.drawing.routes import Routes
from nx_ejnet.drawing.sheet import Notes, Sheet
from nx_ejnet.drawing.strokes import Strokes

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

_SHADE = 0.4  # the opacity of a switch
_FADED, _FADED_GREY = 0.22, 0.6  # what is left of a colour under routes
_LEGEND_ENTRIES = 25  # besides the signs: the 24 rings that capacities may give at degree 6, and grey
_TAG_SIZE, _CAPTION_SIZE, _LARGEST_NOTE = 0.25, 0.36, 11  # two shares of a link's length, and a size
_GROUND = {"boxstyle": "round,pad=0.05", "facecolor": "white", "linewidth": 0}


@dataclass(frozen=True, eq=False)
class Painter:
    """One picture, on its axes."""

    axes: "Axes"
    sheet: Sheet
    colouring: Colouring
    style: Style
    fit: Proportions

    def paint(self, shown: Colouring, routes: Routes | None, switches: list[Array], landmarks: Array) -> None:
        """Paint one ring or tree, or all of them, in a frame that is the same either way."""
        axes, sheet, colouring = self.axes, self.sheet, self.colouring
        handles = axes.get_legend_handles_labels()[0]
        whole = Strokes.of(sheet, colouring, self.fit)
        strokes = whole if shown is colouring else Strokes.of(sheet, shown, self.fit)

        for ring, outlines in enumerate(switches):
            if ring in shown.groups:
                self._shade(outlines, ring)
        lines = self._lines(strokes, shown, is_faded=routes is not None)
        if routes:
            over = Strokes.of(sheet, routes.colouring, self.fit, is_route=True).along(strokes)
            lines = self._lines(over, routes.colouring, is_faded=False) + lines
        handles = _abridged(handles + lines)

        nodes = NodePainter(axes, sheet, self.style, self.fit, strokes.dot, self._node_colours())
        nodes.paint()
        self._notes(routes.colouring.links if routes else shown.links)

        handles += signs.mark_damage(axes, sheet.damage, self.fit)
        if colouring.root is not None:
            handles.append(signs.mark_root(nodes, colouring.root))
        if routes:
            handles += signs.mark_ends(nodes, routes)
        ends = whole.lines.reshape(-1, 2)  # the outer lanes of a stub reach further than its landmark
        bowed = whole.paths(np.flatnonzero(whole.bows.any(axis=1)))
        canvas.frame(axes, np.concatenate([landmarks, ends, *bowed]), self.fit.padding)
        canvas.add_legend(axes, handles, self.fit.room[0])

    def _shade(self, outlines: Array, ring: int) -> None:
        from matplotlib.collections import PolyCollection

        colour = colour_of(self.colouring.marks, ring)
        shades = PolyCollection(list(outlines), facecolor=colour, alpha=_SHADE, zorder=0)
        self.axes.add_collection(shades)

    def _lines(self, strokes: Strokes, colouring: Colouring, *, is_faded: bool) -> "list[Artist]":
        """Paint each group, and return its entry for the legend."""
        from matplotlib.collections import LineCollection, PolyCollection

        handles: list[Artist] = []
        for group in np.unique(colouring.groups).tolist():
            chosen = colouring.groups[strokes.owners] == group
            colour = colour_of(colouring.marks, group)
            if is_faded:
                colour = paler(colour, _FADED_GREY if group == NO_CYCLE else _FADED)
            paths = strokes.paths(chosen)
            lines = LineCollection(paths, color=colour, linewidth=strokes.width, capstyle="round")
            lines.set_label(colouring.names[group])
            handles.append(self.axes.add_collection(lines))
            if colouring.has_arrows(group):
                heads = list(strokes.arrowheads(chosen))
                order = 2 if is_faded else 2.5  # over all lines, unless those are routes
                self.axes.add_collection(PolyCollection(heads, facecolor=colour, linewidth=0, zorder=order))
        return handles

    def _node_colours(self) -> dict[int, Any]:
        """Return the colour of each node that has one. What the caller chose prevails."""
        colours = {}
        root, lettering = self.colouring.root, self.style.lettering
        if root is not None and lettering and lettering.texts[root]:
            colours[root] = GOLD
        return colours | self.style.node_colours

    def _notes(self, links: Array) -> None:
        """Write the captions, and what the stubs of some links lead to."""
        sheet, fit, lettering = self.sheet, self.fit, self.style.lettering
        if not sheet.is_grid or not fit.scale:
            return
        size = min(_CAPTION_SIZE / fit.scale, _LARGEST_NOTE)
        for x, y, text in sheet.captions:
            self.axes.text(x, y, text, size=size, color=INK, **canvas.CENTRED)

        if lettering and all(lettering.texts):
            notes = lettering.destinations(sheet, fit.box_width)
            self._write(notes, links, size=fit.font_size, color=PALE_INK, style="italic", bbox=_GROUND)
        else:
            size = min(_TAG_SIZE / fit.scale, _LARGEST_NOTE)
            self._write(sheet.tags(), links, size=size, color=INK)

    def _write(self, notes: Notes, links: Array, **font: Any) -> None:
        """Write the notes of some links. Stubs that lead to one place share a note."""
        chosen = np.flatnonzero(np.isin(notes.links, links))
        places = map(tuple, notes.points[chosen].round(6).tolist())
        note_at = dict(zip(places, chosen, strict=True))
        for (x, y), note in note_at.items():
            self.axes.text(x, y, notes.texts[note], **font, **canvas.CENTRED)


def _abridged(handles: "list[Artist]") -> "list[Artist]":
    """Return as many entries as a legend holds. If some are left out, the last says so."""
    from matplotlib.lines import Line2D

    if len(handles) <= _LEGEND_ENTRIES:
        return handles
    kept = handles[: _LEGEND_ENTRIES - 1]
    rest = Line2D([], [], linestyle="none", label=f"{len(handles) - len(kept)} more")
    return [*kept, rest]
