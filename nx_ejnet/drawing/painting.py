"""Paint the links, nodes and texts of a scene, once all is measured. Sizes are in points."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE
from nx_ejnet.drawing import canvas, signs
from nx_ejnet.drawing.colouring import Colouring
from nx_ejnet.drawing.fitting import Proportions, Style
from nx_ejnet.drawing.nodes import NodePainter
from nx_ejnet.drawing.scene import Scene
from nx_ejnet.drawing.sheet import Notes
from nx_ejnet.drawing.strokes import Strokes
from nx_ejnet.drawing.styles import GOLD, INK, PALE_INK, Pens, paler

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

_SHADE = 0.4  # the opacity of a switch
_FADED, _FADED_GREY = 0.22, 0.6  # what is left of a colour under routes
_LEGEND_ENTRIES = 25  # of rings or trees, and grey; more would take over the figure
_SAMPLES = 6  # that a legend names in place of too many
_DASHES = np.array([(6, 2.5), (1.2, 2)])  # a dash and its gap: on slow links, and on the slowest
_DASHES_IN_LEGEND = (2.2, 1), (0.8, 0.8)  # in line widths, so that an entry has two or more
_TAG_SIZE, _CAPTION_SIZE, _LARGEST_NOTE = 0.25, 0.36, 11  # two shares of a link's length, and a size
_GROUND = {"boxstyle": "round,pad=0.05", "facecolor": "white", "linewidth": 0}


@dataclass(frozen=True, eq=False)
class Painter:
    """One picture, on its axes."""

    axes: "Axes"
    scene: Scene
    style: Style
    fit: Proportions

    def paint(self, landmarks: Array) -> None:
        """Paint the scene from the ground up, in a frame round some (n, 2) points."""
        axes, scene, fit = self.axes, self.scene, self.fit
        sheet, shown, routes = scene.sheet, scene.shown, scene.routes
        handles = axes.get_legend_handles_labels()[0]
        framed = Strokes.of(scene, scene.framed, fit, self.style.widths)
        strokes = framed if shown is scene.framed else Strokes.of(scene, shown, fit, self.style.widths)

        for ring, outlines in enumerate(scene.switches):
            if ring in shown.groups:
                self._shade(outlines, ring)
        lines = self._lines(strokes, shown, self.style.pens, is_faded=routes is not None)
        if not shown.marks and (routes or self.style.node_colours):
            lines = []  # the picture is not about rings, so the legend need not say that there are none
        if routes:
            over = Strokes.of(scene, routes.colouring, fit).along(strokes)
            pens = Pens.of(routes.colouring.marks)
            lines = self._lines(over, routes.colouring, pens, is_faded=False) + lines
        handles += lines + _slow_entries(shown) + signs.mark_changes(axes, strokes)

        nodes = NodePainter(axes, sheet, self.style, fit, strokes.dot, self._node_colours())
        nodes.paint()
        self._notes(routes.colouring.links if routes else shown.links)

        handles += signs.mark_damage(axes, sheet.damage, fit)
        if shown.root is not None:
            handles.append(signs.mark_root(nodes, shown.root))
        if routes:
            handles += signs.mark_ends(nodes, routes)
        ends = framed.lines.reshape(-1, 2)  # the outer lanes of a stub reach further than its landmark
        bowed = framed.paths(np.flatnonzero(framed.bows.any(axis=1)))
        padding = max(fit.padding, fit.scale * framed.dot / 2)
        canvas.frame(axes, np.concatenate([landmarks, ends, *bowed]), padding)
        canvas.add_legend(axes, handles, fit.room, has_dashes=bool(self.style.pens.styles))

    def _shade(self, outlines: Array, ring: int) -> None:
        from matplotlib.collections import PolyCollection

        colour = self.style.pens.colours[ring]
        shades = PolyCollection(list(outlines), facecolor=colour, alpha=_SHADE, zorder=0)
        self.axes.add_collection(shades)

    def _lines(self, strokes: Strokes, colouring: Colouring, pens: Pens, *, is_faded: bool) -> "list[Artist]":
        """Paint each group, and return the entries for the legend."""
        from matplotlib.collections import LineCollection, PolyCollection
        from matplotlib.lines import Line2D

        handles: list[Artist] = []
        for group in np.unique(colouring.groups).tolist():
            chosen = colouring.groups[strokes.owners] == group
            colour, style = pens.colours[group], pens.styles.get(group, "solid")
            if is_faded:
                colour = paler(colour, _FADED_GREY if group == NO_CYCLE else _FADED)
            look: dict[str, Any] = {"color": colour, "linestyle": style, "label": colouring.names[group]}
            widths = strokes.widths[chosen]
            is_even = (widths == strokes.width).all()  # one width is far quicker to draw
            cap = "round" if style in ("solid", "-") else "butt"  # round ends would close the gaps of dashes
            lines = LineCollection(strokes.paths(chosen), capstyle=cap, **look)
            lines.set_linewidth(strokes.width if is_even else widths.tolist())
            if colouring.slow:
                lines.set_linestyle(_dashes(colouring, strokes.links[chosen], widths, style))
            self.axes.add_collection(lines)
            has_dots = colouring.has_inner_nodes and group != NO_CYCLE
            handles.append(Line2D([], [], marker="o" if has_dots else "", **look))
            if colouring.has_arrows(group):
                heads = list(strokes.arrowheads(chosen))
                order = 2 if is_faded else 2.5  # over all lines, unless those are routes
                self.axes.add_collection(PolyCollection(heads, facecolor=colour, linewidth=0, zorder=order))
        return _abridged(handles)

    def _node_colours(self) -> dict[int, Any]:
        """Return the colour of each node that has one. What the caller chose prevails."""
        shown = self.scene.shown
        colours: dict[int, Any] = {}
        if shown.has_inner_nodes:
            for tree in np.setdiff1d(shown.groups, NO_CYCLE).tolist():
                colours |= dict.fromkeys(shown.inner_nodes(tree).tolist(), self.style.pens.colours[tree])
        root, lettering = shown.root, self.style.lettering
        if root is not None and lettering and lettering.texts[root]:
            colours[root] = GOLD
        return colours | self.style.node_colours

    def _notes(self, links: Array) -> None:
        """Write the captions, and what the stubs of some links lead to."""
        sheet, fit, lettering = self.scene.sheet, self.fit, self.style.lettering
        if sheet.grid is None or not fit.scale:
            return
        size = min(_CAPTION_SIZE / fit.scale, _LARGEST_NOTE)
        for x, y, text in sheet.captions(is_labelled=bool(lettering)):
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


def _dashes(colouring: Colouring, links: Array, widths: Array, usual: Any) -> list[Any]:
    """Return the style of each of some lines, which is broken if its link is slow."""
    styles: list[Any] = [usual] * len(links)
    for kind, pattern in zip(colouring.slow, _DASHES, strict=False):
        for line in np.flatnonzero(np.isin(links, kind.links)):
            dash, gap = pattern / (widths[line] or 1)  # matplotlib counts in widths
            styles[line] = (0, (dash, gap + 1))  # the round ends take one
    return styles


def _abridged(handles: "list[Artist]") -> "list[Artist]":
    """Return entries for the legend: all, or of many a sample that shows how their colours run."""
    from matplotlib.lines import Line2D

    if len(handles) <= _LEGEND_ENTRIES:
        return handles
    between = np.linspace(1, len(handles) - 1, _SAMPLES).round().astype(int)
    kept = [handles[place] for place in (0, *between)]  # the first may be grey
    rest = Line2D([], [], linestyle="none", label=f"{len(handles) - len(kept)} more")
    return [*kept, rest]


def _slow_entries(colouring: Colouring) -> "list[Artist]":
    """Return an entry for each kind of slow link that has a line."""
    from matplotlib.lines import Line2D

    return [
        Line2D([], [], color=PALE_INK, linestyle=(0, dashes), label=kind.name)
        for kind, dashes in zip(colouring.slow, _DASHES_IN_LEGEND, strict=False)
        if np.isin(colouring.links, kind.links).any()
    ]
