"""Pictures of marked graphs, with matplotlib."""

import math
from collections.abc import Hashable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arguments import attribute_name, flag
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE
from nx_ejnet.drawing.layout import Patch, free_layout, straight_lines
from nx_ejnet.errors import InvalidInputError, NotATorusError, shown
from nx_ejnet.extras import optional
from nx_ejnet.graphs.marks import Marks, label_of
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.graphs.table import EdgeTable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
_COLOURS = ("#0072B2", "#E69F00", "#CC79A7", "#009E73", "#D55E00", "#56B4E9", "#000000", "#F0E442")
_GREY = "#CCCCCC"
_LEGEND_ENTRIES = 12


def draw(
    graph: Graph,
    *,
    attr: str = "cycle",
    cycle: Any = None,
    switches: bool = False,
    pos: Mapping[Any, Any] | None = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw a graph with a colour for each mark, and unmarked edges in grey.

    A torus is drawn as `lattice_layout` places it, with the links that wrap around as short
    stubs. Any other graph gets a force-directed layout. Needs the ``draw`` extra.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes.
    attr : str
        The edge attribute with the marks.
    cycle : mark, optional
        Show this ring alone.
    switches : bool
        Shade the parallelograms at which the first two rings change lines.
    pos : dict, optional
        A position for every node. Edges are then drawn as whole lines.
    ax : matplotlib.axes.Axes, optional
        The default is a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InvalidInputError
        If `attr` or `cycle` is given and on no edge, or `pos` lacks a node.
    NotATorusError
        If `switches` is asked of a graph that lies on no lattice.
    TooLargeError
        Past 300,000 edges or 500 different marks.

    Examples
    --------
    >>> ax = ej.draw(ej.ej_graph((4, 4)), switches=True)
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['cycle 0', 'cycle 1', 'cycle 2']
    """
    attr, shaded = attribute_name(attr), flag(switches, "switches")
    pyplot, shapes = (optional(f"matplotlib.{module}", extra="draw") for module in ("pyplot", "collections"))
    if ax is not None and not isinstance(ax, pyplot.Axes):
        raise InvalidInputError(f"ax is {shown(ax)}, which is not a matplotlib Axes. Pass one, or nothing.")
    source = source_of(graph)
    table = EdgeTable.of(source)
    limits.require(len(table.u), limits.DRAWN_EDGES, of="edges to draw", cure="Draw a subgraph.")
    marks = Marks.read(table, source.edge_column(attr))
    limits.require(
        len(marks.labels), limits.DRAWN_MARKS, of=f"marks in {attr!r}", cure="Pass the right attr."
    )
    if attr != "cycle" and not marks.labels:
        raise InvalidInputError(
            f"No edge has a mark in {attr!r}. Check its spelling, or call annotate first."
        )
    cycles = [NO_CYCLE, *range(len(marks.labels))] if cycle is None else [_index(marks, cycle)]
    try:
        patch = Patch.of(source, table)
    except NotATorusError:
        if shaded:
            raise
        patch = None
    points = _given(table, pos) if pos is not None else patch.points() if patch else free_layout(table)
    whole_lines = straight_lines(table, points)
    outlines = _outlines(patch, marks, None if pos is None else points) if patch and shaded else {}

    axes: Axes = ax or pyplot.subplots(figsize=(8, 7), layout="constrained")[1]
    width = min(max(60 / math.sqrt(len(table.u) + 1), 0.15), 2.6)
    for index in cycles:
        chosen = marks.cycles == index
        colour = _colour(marks, index)
        if index in outlines:
            axes.add_collection(shapes.PolyCollection(outlines[index], facecolor=colour, alpha=0.4, zorder=0))
        if chosen.any():
            lines = patch.segments(chosen) if patch and pos is None else whole_lines[chosen]
            name = "no cycle" if index == NO_CYCLE else f"{attr} {marks.labels[index]}"
            style = {"color": colour, "linewidth": width, "capstyle": "round", "label": name}
            axes.add_collection(shapes.LineCollection(lines, **style))
    axes.scatter(points[:, 0], points[:, 1], s=(2.2 * width) ** 2, color="#333333", linewidths=0, zorder=3)
    _finish(axes)
    return axes


def _index(marks: Marks, cycle: Any) -> int:
    if isinstance(cycle, Hashable) and label_of(cycle) in marks.labels:
        return marks.labels.index(label_of(cycle))
    raise InvalidInputError(
        f"cycle is {shown(cycle)}, and no edge has that mark. Pass one of {shown(marks.labels)}, or nothing."
    )


def _colour(marks: Marks, index: int) -> str:
    if index == NO_CYCLE:
        return _GREY
    # Ring 2 keeps its colour when repair has given up ring 1.
    numbered = all(label in range(len(_COLOURS)) for label in marks.labels)
    return _COLOURS[int(marks.labels[index]) if numbered else index % len(_COLOURS)]


def _given(table: EdgeTable, pos: Any) -> Array:
    points = np.empty((table.order, 2))
    for node, label in enumerate(table.labels):
        point = np.array([])
        with suppress(LookupError, TypeError, ValueError, OverflowError):
            point = np.array(pos[label], dtype=float)
        if point.shape != (2,) or not np.isfinite(point).all():
            raise InvalidInputError(
                f"pos is {shown(pos)}, which gives node {shown(label)} no point (x, y). "
                "Pass a dict with two finite numbers for every node."
            )
        points[node] = point
    return points


def _outlines(patch: Patch, marks: Marks, points: Array | None) -> dict[int, Array]:
    """Return each ring's parallelograms: on the lattice, or else through the graph's `points`."""
    ranked = np.argsort(patch.nodes)
    return {
        ring: patch.outlines(corners)
        if points is None
        else points[ranked[np.searchsorted(patch.nodes[ranked], corners)]]
        for ring, corners in enumerate(patch.switches(marks.cycles))
    }


def _finish(axes: "Axes") -> None:
    axes.set_aspect("equal")
    axes.margins(0.03)
    axes.autoscale_view()
    axes.set_axis_off()
    handles = axes.get_legend_handles_labels()[0][:_LEGEND_ENTRIES]
    if handles:
        legend = axes.legend(
            handles=handles, loc="upper center", bbox_to_anchor=(0.5, 0), ncols=4, frameon=False
        )
        for line in legend.get_lines():
            line.set_linewidth(2.6)
