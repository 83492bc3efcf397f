"""Pictures of marked graphs, with matplotlib."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import attribute_name, flag
from nx_ejnet.calls.extras import optional
from nx_ejnet.drawing import canvas
from nx_ejnet.drawing.layout import on_lattice
from nx_ejnet.drawing.lettering import LEGIBLE, Labels, lettering_of, require_short
from nx_ejnet.drawing.link_groups import of_given, of_marks, read_routes
from nx_ejnet.drawing.painting import Painter
from nx_ejnet.drawing.scene import Scene
from nx_ejnet.drawing.sheet import Sheet
from nx_ejnet.drawing.styles import Pens, Style, link_widths, node_colours, node_sizes
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.source import Graph
from nx_ejnet.plans.plan import GivenPlan
from nx_ejnet.plans.plan_reader import source_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Sizes = float | Sequence[float] | Mapping[Any, float] | Array


def draw(
    graph: Graph,
    decomposition: GivenPlan = None,
    *,
    attr: str = "cycle",
    cycle: Any = None,
    switches: bool = False,
    pos: Mapping[Any, Any] | None = None,
    ax: "Axes | None" = None,
    directed: bool = False,
    with_labels: bool = False,
    labels: Labels | None = None,
    node_size: Sizes | None = None,
    font_size: Sizes | None = None,
    routes: Iterable[Any] | None = None,
    node_color: Any = None,
    edge_color: Any = None,
    style: Any = None,
    width: float | Iterable[float] | None = None,
    cmap: Any = None,
) -> "Axes":
    """Draw a graph with a colour for each ring or tree, and other edges in grey. Return matplotlib's axes.

    A lattice, or a piece of one, is drawn as `lattice_layout` places it, with red signs on dead links and
    nodes. A link that wraps around is two stubs, which share a number where they would be hard to pair. There
    a tree that is shown alone is unwrapped instead: each node lies where its path from the root leads. A
    slanting stub leads to another layer. Any other graph is laid out by its distances, the same way each
    time. Parallel edges lie side by side, and an edge bends round nodes in its way. Needs the ``draw`` extra.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes.
    decomposition : rings or trees, optional
        What to draw in place of the marks: rings or trees, in any form that `verify` or `verify_trees`
        takes. A result says whether it is directed. A tour is drawn as the path or cycle that it is.
        Rings or trees that were found with ``capacity`` lie side by side on the links that they share, and
        are dashed on slow links. Completely independent trees have no root, and colour their inner nodes.
        The edges that a repair has changed are bold and, if they are few, outlined.
    attr : str
        The edge attribute with the marks.
    cycle : mark, optional
        Show this ring or tree alone, at the same scale as any other.
    switches : bool
        Shade the parallelograms at which the rings change lines.
    pos : dict, optional
        A position for every node. Edges are then drawn as whole lines, and damage gets no signs.
    ax : matplotlib.axes.Axes, optional
        The default is a new figure.
    directed : bool
        Draw each arc by itself with an arrowhead, and opposite arcs side by side.
    with_labels : bool
        Write each node's label, or an igraph's vertex name, on it and at the end of each stub that leads
        to it. Labels and marks are plain text, never mathematics. A new figure grows to fit them.
    labels : mapping or function, optional
        The text of each node, such as `EJNetwork.label`. It implies `with_labels`. A node that a
        mapping leaves out has no label.
    node_size, font_size : number, list or dict, optional
        As in networkx: a node's area in square points, and a label's size in points. A list, dict or
        Series has one for each node. The default suits the room.
    routes : list of nodes, or several, optional
        Lay each over the picture in a colour of its own, from a circle to a square. The rings or trees fade.
    node_color : colour, list or dict, optional
        As in networkx: one colour, or a list with a colour or a number for each node. Numbers span `cmap`.
        A dict or a Series goes by node, and may leave some out.
    edge_color, style : one value, list or dict, optional
        matplotlib's colour and line style for the rings or trees: one for all, a list with one for each, or
        a dict by mark. Other edges stay grey, unless there are no rings or trees.
    width : number or list, optional
        As in networkx: the width of the lines in points, or of each edge in the graph's order.
    cmap : matplotlib colour map or its name, optional
        For numbers in `node_color`. The default is matplotlib's current one.

    Raises
    ------
    InvalidInputError
        If `attr` or `cycle` is given and on no edge, `pos` lacks a node, `decomposition` does
        not fit, a step of a route is no edge, or `directed` is asked of an undirected graph or result.
        Also if opposite arcs have different marks without `directed`, or a colour, style or size is wrong.
    NotATorusError
        If `switches` is asked of a graph that is no triangular torus or lattice of two steps.
    TooLargeError
        Past 300,000 edges, 500 rings, trees or routes, or 1,000 letters in a label or mark.

    Warns
    -----
    UserWarning
        If labels must be smaller than 6 points to fit. It says how large the axes would have to be.

    Examples
    --------
    >>> ax = ej.draw(ej.ej_graph((4, 4)), switches=True)
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['cycle 0', 'cycle 1', 'cycle 2']
    >>> G = nx.complete_graph(5)
    >>> ax = ej.draw(G, ej.decompose(G, directed=True), with_labels=True)
    >>> G = nx.petersen_graph()
    >>> ax = ej.draw(G, routes=nx.node_disjoint_paths(G, 0, 7), node_color={5: "red"})
    """
    attr = attribute_name(attr)
    switches = flag(switches, "switches")
    directed = flag(directed, "directed")
    with_labels = flag(with_labels, "with_labels")
    pyplot = optional("matplotlib.pyplot", extra="draw")
    if ax is not None and not isinstance(ax, pyplot.Axes):
        raise InvalidInputError(f"ax is {shown(ax)}, which is not a matplotlib Axes. Pass one, or nothing.")

    source, _ = source_for(graph, decomposition)
    if decomposition is None:
        colouring = of_marks(source, attr, directed)
    else:
        colouring = of_given(source, decomposition, attr, directed)
    table = colouring.table
    limits.require(len(table.u), limits.DRAWN_EDGES, of="edges to draw", cure="Draw a subgraph.")
    require_short(colouring.names, "the name of a ring or tree", "Give them shorter marks.")
    visible = colouring if cycle is None else colouring.only(cycle)
    look = Style(
        lettering_of(table, labels) if with_labels or labels is not None else None,
        node_sizes(table, node_size, "node_size"),
        node_sizes(table, font_size, "font_size"),
        node_colours(table, node_color, cmap),
        Pens.of(colouring.marks, edge_color, style),
        link_widths(table, len(source.tails), width),
    )
    overlay = None if routes is None else read_routes(table, routes)

    layout = on_lattice(source, table) if pos is None or switches else None
    scene = Scene.of(colouring, visible, overlay, layout, pos, has_switches=switches, result=decomposition)
    landmarks = scene.landmarks(is_labelled=bool(look.lettering))
    extent = np.ptp(landmarks, axis=0) if len(landmarks) else np.zeros(2)

    room = canvas.own_room(scene.sheet, look, extent) if ax is None else canvas.room_of(ax)
    fit = canvas.Proportions.of(scene.sheet, look, extent, room)
    _warn_if_illegible(scene.sheet, look, extent, fit)
    axes = ax or canvas.new_axes(room)
    Painter(axes, scene, look, fit).paint(landmarks)
    return axes


def _warn_if_illegible(sheet: Sheet, style: Style, extent: Array, fit: canvas.Proportions) -> None:
    if style.lettering and style.font_sizes is None and fit.font_size < LEGIBLE:
        room = canvas.room_for_labels(sheet, style.lettering, extent, LEGIBLE, tight=True)
        width, height = np.ceil(10 * room / canvas.INCH) / 10
        warnings.warn(
            f"The labels fit only at {fit.font_size:.1f} points, which is too small to read. For {LEGIBLE:g} "
            f"points, pass an ax of {width:g} x {height:g} inches. Or pass shorter labels, draw a subgraph, "
            "or choose font_size yourself.",
            stacklevel=3,
        )
