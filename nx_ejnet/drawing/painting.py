"""Paint a scene once all is measured: its lines, texts and nodes, and then the signs.

The signs are for damage, a repair's changes, the root of the trees and the ends of routes.
Sizes are in points.
"""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE
from nx_ejnet.drawing import canvas
from nx_ejnet.drawing.canvas import Proportions, plot, scatter
from nx_ejnet.drawing.grid import Damage
from nx_ejnet.drawing.lettering import PADDING, Lettering
from nx_ejnet.drawing.link_groups import Colouring, Routes
from nx_ejnet.drawing.scene import Scene
from nx_ejnet.drawing.sheet import STUB, Notes, Sheet, arrives
from nx_ejnet.drawing.strokes import Strokes
from nx_ejnet.drawing.styles import GOLD, INK, PALE_INK, Pens, Style, ink_on, paler

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes

# Lines and texts.
_SHADE = 0.4  # the opacity of a switch
_FADED, _FADED_GREY = 0.22, 0.6  # what is left of a colour under routes
_LEGEND_ENTRIES = 25  # of rings or trees, and grey; more would take over the figure
_SAMPLES = 6  # that a legend names in place of too many
_DASHES = np.array([(6, 2.5), (1.2, 2)])  # a dash and its gap: on slow links, and on the slowest
_DASHES_IN_LEGEND = (2.2, 1), (0.8, 0.8)  # in line widths, so that an entry has two or more
_TAG_SIZE, _CAPTION_SIZE, _LARGEST_NOTE = 0.25, 0.36, 11  # two shares of a link's length, and a size
_GROUND = {"boxstyle": "round,pad=0.05", "facecolor": "white", "linewidth": 0}

# Nodes.
_OUTLINE, _BOX_HEIGHT = 1 / 13, 1.65  # ems
_BOX = f"round,pad={PADDING},rounding_size={2.4 * PADDING}"
# A dot needs some area to show its colour: a share of the way to the next node, up to a limit.
_COLOURED_SHARE, _LARGEST_COLOURED = 0.42, 13
_RIM = 1 / 16  # of a coloured dot's diameter, so that a pale one shows

# Signs must catch the eye, so they do not shrink with the picture.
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
_UNDER_LINES = 0.5  # a zorder
_BEHIND_NODES, _OVER_AN_END = 2.2, 2.3  # zorders: over lines, and under arrowheads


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
        widths = self.style.widths
        framed = Strokes.of(scene, scene.framed, fit, widths)
        strokes = framed if shown is scene.framed else Strokes.of(scene, shown, fit, widths)

        for ring, outlines in enumerate(scene.switches):
            if ring in shown.groups:
                self._shade(outlines, ring)
        lines = self._lines(strokes, shown, self.style.pens, is_faded=routes is not None)
        if not shown.marks and (routes or self.style.node_colours):
            lines = []  # the picture is not about rings, so the legend need not say that there are none
        if routes:
            over = Strokes.of(scene, routes.colouring, fit).along(strokes)
            pens = Pens.of(routes.colouring.marks, edge_color=None, style=None)
            lines = self._lines(over, routes.colouring, pens, is_faded=False) + lines
        handles += lines + _slow_entries(shown) + _mark_changes(axes, strokes)

        nodes = _NodePainter(axes, sheet, self.style, fit, strokes.dot, self._node_colours())
        nodes.paint()
        self._notes(routes.colouring.links if routes else shown.links)

        handles += _mark_damage(axes, sheet.damage, fit)
        if shown.root is not None:
            handles.append(_mark_root(nodes, shown.root))
        if routes:
            handles += _mark_ends(nodes, routes)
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
                inner = shown.inner_nodes(tree).tolist()
                colours |= dict.fromkeys(inner, self.style.pens.colours[tree])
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


@dataclass(frozen=True, eq=False)
class _NodePainter:
    """The nodes of one picture, each as a dot, or as a disc or box that holds its label."""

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
        scatter(self.axes, self.sheet.points[nodes], areas, zorder=3, **look)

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
        scatter(self.axes, points[is_disc], areas[is_disc], **look)
        for i, (x, y) in enumerate(points.tolist()):
            box = None if is_disc[i] else {"boxstyle": _BOX, "facecolor": grounds[i], **outline}
            font = {"size": fonts[i], "color": ink_on(grounds[i]), **canvas.CENTRED}
            self.axes.text(x, y, texts[i], bbox=box, **font)


def _mark_damage(axes: "Axes", damage: Damage, fit: Proportions) -> "list[Artist]":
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
        lines = np.stack([starts, ends], axis=1)
        plot(axes, lines, color=_RED, linestyle=":", linewidth=width / 9)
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


def _mark_changes(axes: "Axes", strokes: Strokes) -> "list[Artist]":
    """Put a pale band with a dark rim under each line that a repair has changed, if those are few."""
    from matplotlib.lines import Line2D
    from matplotlib.patheffects import withStroke

    if not strokes.is_changed.any():
        return []
    bold = withStroke(linewidth=canvas.LEGEND_LINE + 2 * _RIM_OF_BAND, foreground=INK)
    if strokes.is_changed.mean() > _MOST_BANDS:
        return [Line2D([], [], color=INK, path_effects=[bold], label="changed")]
    paths = strokes.paths(strokes.is_changed)
    band = float(strokes.widths[strokes.is_changed].max()) + 2 * _BESIDE_A_CHANGE
    for colour, width in (INK, band + 2 * _RIM_OF_BAND), (_CREAM, band):
        plot(axes, paths, color=colour, linewidth=width, solid_capstyle="round", zorder=_UNDER_LINES)
    return [Line2D([], [], color=_CREAM, path_effects=[bold], label="changed")]


def _mark_root(nodes: _NodePainter, root: int) -> "Artist":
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


def _mark_ends(nodes: _NodePainter, routes: Routes) -> "list[Artist]":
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
