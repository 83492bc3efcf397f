"""Find the lattice that a graph lies on, and choose how to cut it open."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays import Array, inverse, whole_numbers
from nx_ejnet.connectivity import components
from nx_ejnet.drawing.coordinates import on_squares, on_triangles, pairs_of
from nx_ejnet.drawing.damage import with_isolated_nodes_in_holes
from nx_ejnet.drawing.grid import Grid
from nx_ejnet.drawing.layers import in_layers
from nx_ejnet.drawing.triangles import OnTorus
from nx_ejnet.errors import InvalidInputError, NotATorusError
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, Listing, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.plane import ONTO_H
from nx_ejnet.lattice.triangular import as_torus
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of
from nx_ejnet.recognition.identify import identify

_LARGEST_STORED = 2**40  # nodes; coordinates stay exact as floats
_LEAST_PATCH_DEGREE = 3  # on average. A ring or a tree has no shape of its own, and stays on its torus


class Layout(NamedTuple):
    """A graph on its grid."""

    grid: Grid
    torus: OnTorus | None  # if the grid is triangular
    is_piece: bool = False  # whether it was recognised as less than a whole lattice


def lattice_layout(graph: Graph) -> dict[Any, tuple[float, float]]:
    """Return a dict from each node to its position on the graph's lattice, for ``nx.draw``.

    On a triangular torus each node lies as near the centre as it can, so an EJ network is a
    hexagon-like patch. A lattice with two steps lies on the square grid, and one with three as
    layers side by side. An edge within a layer has length 1, unless it wraps around. A side that does
    not wrap around lies at the border, so an open mesh or patch keeps its shape.

    If the labels are pairs of integers that are the lattice's coordinates, (0, 0) is the origin, (1, 0) lies
    to its right, and (0, 1) at 60, 90 or 120 degrees, as the edges say.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes. Only which nodes are joined matters, not how often or in
        which direction. It may be any large piece of a lattice, with dead links, nodes or blocks, or open
        sides. A generated triangular torus may have lost any amount: its coordinates are used if every
        edge agrees with them.

    Raises
    ------
    NotATorusError
        If the graph has no place on a lattice of two or three steps.

    Examples
    --------
    >>> pos = ej.lattice_layout(ej.ej_graph((5, 6)))
    >>> pos[0], pos[1]
    ((0.0, 0.0), (1.0, 0.0))
    """
    source = source_of(graph)
    source.listing = Listing.DIRECTED  # each row by itself, whatever it means
    table = EdgeTable.of(source, directed=True)
    layout = on_lattice(source, table)
    if layout is None:
        raise NotATorusError(
            "The graph was not recognised as a lattice of two or three steps, or a large piece of one. "
            "draw lays out any graph, as does networkx.kamada_kawai_layout."
        )
    positions = map(tuple, layout.grid.positions().tolist())
    return dict(zip(table.labels, positions, strict=True))


def on_lattice(source: Source, table: EdgeTable) -> Layout | None:
    """Place a graph on its lattice, with the origin and axes of its labels if those are coordinates."""
    layout = _by_links(source, table)
    pairs = pairs_of(table)
    if layout is None or pairs is None:
        return layout
    if layout.torus:
        labelled = on_triangles(pairs, table.u, table.v)
        return Layout(*labelled, layout.is_piece) if labelled else layout
    if len(layout.grid.cut.steps) == 2:
        return layout._replace(grid=on_squares(pairs, table.u, table.v, otherwise=layout.grid))
    return layout


def _by_links(source: Source, table: EdgeTable) -> Layout | None:
    """Place a graph by its stored coordinates if its links agree, or else by recognising it."""
    stored = _by_coordinates(source, table)
    if stored:
        grid = stored.in_own_shape() if _may_be_open(table) else stored.as_hexagon()
        return Layout(grid, stored)

    # The recogniser starts from the lowest nodes. By name, that does not depend on the order of the rows.
    ranks = _ranks_by_name(table)
    by_name = EdgeTable.bare(table.order, ranks[table.u], ranks[table.v], directed=table.directed)
    placement = identify(by_name)
    if placement is None:
        return None
    network, nodes, u, v = placement.network, placement.nodes[ranks], table.u, table.v
    if isinstance(network, Torus):
        torus = OnTorus(quotient_of(network), nodes, u, v)
        return Layout(torus.as_hexagon(), torus)
    if len(network.steps) not in (2, 3):
        return None

    triangular = as_torus(network)
    if triangular:
        network, node_on_torus = triangular
        layout = _upright(OnTorus(quotient_of(network), node_on_torus[nodes], u, v))
    else:
        layout = Layout(in_layers(network, nodes, u, v, ranks, is_whole=placement.is_whole), None)
    grid = with_isolated_nodes_in_holes(layout.grid, u, v)
    return Layout(grid, layout.torus, is_piece=not placement.is_whole)


def _ranks_by_name(table: EdgeTable) -> Array:
    """Return each node's place among the sorted names, or its own if they cannot be sorted."""
    names = table.labels if table.node_names is None else table.node_names
    nodes = list(range(table.order))
    with suppress(TypeError):
        nodes = sorted(nodes, key=names.__getitem__)
    return inverse(np.array(nodes, dtype=np.int64))


def _by_coordinates(source: Source, table: EdgeTable) -> OnTorus | None:
    """Return the torus that a generator wrote into the graph, if every node and edge agrees with it."""
    with suppress(KeyError, InvalidInputError):
        stored = source.graph_attributes()
        if "alpha" in stored:
            quotient = quotient_of(EJNetwork(stored["alpha"]))
        else:
            quotient = quotient_of(Torus(stored["width"], stored["height"], twist=stored["twist"]))
        columns = source.node_columns()
        x = whole_numbers(columns["x"], "x")
        y = whole_numbers(columns["y"], "y")
        if x.ndim == y.ndim == 1 and quotient.order <= _LARGEST_STORED:
            torus = OnTorus(quotient, quotient.node(x, y), table.u, table.v)
            is_one_to_one = len(np.unique(torus.nodes)) == table.order
            if is_one_to_one and (torus.links() >= 0).all():
                return torus
    return None


def _may_be_open(table: EdgeTable) -> bool:
    """Return whether a part of a triangular torus is connected, and neither whole nor a mere skeleton."""
    u, v = table.simple_edges
    degree = 2 * len(u) / max(table.order, 1)
    return _LEAST_PATCH_DEGREE < degree < 6 and not components(table.order, u, v).any()


def _upright(torus: OnTorus) -> Layout:
    """Place a piece of a triangular torus. Turn an open one so that it takes the least room."""
    grid = torus.in_own_shape()
    if not grid.is_open:
        return Layout(grid, torus)
    layouts = [Layout(turned.in_own_shape(), turned) for turned in map(torus.turned, ONTO_H)]

    def area(layout: Layout) -> float:
        width, height = np.ptp(layout.grid.positions()[torus.u], axis=0)
        return float(width * height)

    return min(layouts, key=area)
