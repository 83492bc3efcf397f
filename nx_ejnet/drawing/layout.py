"""Find the lattice that a graph lies on, and choose how to cut it open.

The lattice is the one that a generator wrote into the graph, or else is recognised from the links.

Labels that are pairs of integers may then fix the origin and the axes. Most links join labels that are one
step apart. Any other wraps around, so its labels differ by a step and a period. The labels are coordinates
if some periods explain all those links, and make no two labels one.
"""

import json
import re
from contextlib import suppress
from functools import partial
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array, inverse, whole_numbers
from nx_ejnet.arrays.traversals import components
from nx_ejnet.drawing.grid import Grid, with_isolated_nodes_in_holes
from nx_ejnet.drawing.grid_cuts import OnTorus, in_layers, in_one_layer
from nx_ejnet.errors import InvalidInputError, NotATorusError, TooLargeError
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, Listing, Source
from nx_ejnet.lattice.abelian import Lattice, as_torus, line_length, product_of
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.hermite import Rows, hermite_form, into_box
from nx_ejnet.lattice.triangular_grid import COMPASS, ONTO_H
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of
from nx_ejnet.recognition.identify import identify

_LARGEST_STORED = 2**40  # nodes; coordinates stay exact as floats
_LATTICE_PER_NODE = 4  # a smaller part of a `Lattice` is not worth a cut of all its nodes
_MOST_STEPS = 3  # two within a layer, and one from layer to layer

_TRIANGULAR_STEPS = np.array(COMPASS)
_SQUARE_STEPS = np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
# Where the labels (1, 0) and (0, 1) lie on the triangular grid, if their axes are at 120 or at 60 degrees.
_AT_120 = np.array([(1, 0), (0, 1)])
_AT_60 = np.array([(1, 0), (1, 1)])
_LARGEST_LABEL = 2**13  # coordinate: a Hermite form multiplies up to four, which must fit a machine integer
_MORE_STUBS = 2  # times: labels that need more than another cut does are a thin strip, and no good picture


class Layout(NamedTuple):
    """A graph on its grid."""

    grid: Grid
    torus: OnTorus | None  # if the grid is triangular
    is_piece: bool = False  # whether it was recognised as less than a whole lattice


def lattice_layout(graph: Graph) -> dict[Any, tuple[float, float]]:
    """Return a dict from each node to its position on the graph's lattice, for ``nx.draw``.

    On a triangular torus each node lies as near the centre as it can, so an EJ network is a
    hexagon-like patch. A lattice with two steps lies on the square grid, a Gaussian network as the diamond
    round node 0, and one with three steps as layers side by side. An edge within a layer has length 1,
    unless it wraps around. A side that does not wrap around lies at the border, so an open mesh or patch
    keeps its shape.

    If the labels are pairs of integers that are the lattice's coordinates, (0, 0) is the origin, (1, 0) lies
    to its right, and (0, 1) at 60, 90 or 120 degrees, as the edges say.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes. Only which nodes are joined matters, not how often or in
        which direction. It may be any large piece of a lattice, with dead links, nodes or blocks, or open
        sides. A generated graph is placed by its coordinates, if every edge agrees with them.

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
    table = EdgeTable.of(source, directed=True, ignore_loops=True)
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
    pairs = _pairs_of(table)
    if layout is None or pairs is None:
        return layout
    if layout.torus:
        labelled = _on_triangles(pairs, table.u, table.v)
        return Layout(*labelled, layout.is_piece) if labelled else layout
    if len(layout.grid.cut.steps) == 2:
        return layout._replace(grid=_on_squares(pairs, table.u, table.v, otherwise=layout.grid))
    return layout


def network_positions(network: Torus | Lattice) -> Array:
    """Return the (nodes, 2) positions that `lattice_layout` gives to the generated graph of a network."""
    nodes = np.arange(network.order)
    no_links = EdgeTable.bare(network.order, nodes[:0], nodes[:0])
    layout = _on_network(*_in_unit_steps(network, nodes), no_links, nodes, may_be_open=False)
    return layout.grid.positions()


def require_flat(lattice: Lattice) -> None:
    """Refuse positions for a lattice that has too many steps for the page."""
    if not _is_flat(lattice):
        raise InvalidInputError(
            f"with_positions is True, but {lattice} has more than {_MOST_STEPS} different steps, so it has "
            "no grid on the page. Leave it out: draw lays out any graph, as does nx.kamada_kawai_layout."
        )


def _is_flat(network: Torus | Lattice) -> bool:
    return isinstance(network, Torus) or len(product_of(network).steps) <= _MOST_STEPS


def _by_links(source: Source, table: EdgeTable) -> Layout | None:
    """Place a graph by its stored coordinates if its links agree, or else by recognising it."""
    generated = _as_generated(source, table)
    if generated:
        network, nodes = generated
        may_be_open = _may_be_open(table, network)
        return _on_network(*_in_unit_steps(network, nodes), table, nodes, may_be_open=may_be_open)

    # The recogniser starts from the lowest nodes. By name, that does not depend on the order of the rows.
    ranks = _ranks_by_name(table)
    by_name = EdgeTable.bare(table.order, ranks[table.u], ranks[table.v], directed=table.directed)
    placement = identify(by_name)
    if placement is None:
        return None
    network, is_piece = placement.network, not placement.is_whole
    if isinstance(network, Lattice) and not 1 < len(network.steps) <= _MOST_STEPS:
        return None
    grid, torus, _ = _on_network(network, placement.nodes[ranks], table, ranks, may_be_open=is_piece)
    if torus and grid.is_open:
        grid, torus, _ = _upright(torus)
    return Layout(with_isolated_nodes_in_holes(grid, table.u, table.v), torus, is_piece)


def _on_network(
    network: Torus | Lattice, nodes: Array, table: EdgeTable, ranks: Array, *, may_be_open: bool
) -> Layout:
    """Place a graph on some `nodes` of a torus, or of a lattice whose steps are up to three unit vectors."""
    if isinstance(network, Lattice):
        triangular = as_torus(network)
        if not triangular:
            grid = in_layers(network, nodes, table.u, table.v, ranks, is_whole=not may_be_open)
            return Layout(grid, None)
        network, node_on_torus = triangular
        nodes = node_on_torus[nodes]
    torus = OnTorus(quotient_of(network), nodes, table.u, table.v)
    return Layout(torus.in_own_shape() if may_be_open else torus.as_hexagon(), torus)


def _in_unit_steps(network: Torus | Lattice, nodes: Array) -> tuple[Torus | Lattice, Array]:
    """Rewrite a lattice, and some of its nodes, with an axis for each different step.

    The last axis runs to the right. It has the longest lines or, of equal ones, the first step.
    """
    if isinstance(network, Torus):
        return network, nodes
    if network.order == 1:  # which has no step
        return Lattice([1]), nodes
    product = product_of(network)
    lattice = Lattice(product.relations)
    taken = product.steps_along(network.coordinates(nodes))
    if as_torus(lattice):  # its steps are H, V and D as they stand
        return lattice, lattice.node(*taken)
    last_step_first = range(len(taken) - 1, -1, -1)
    axes = sorted(last_step_first, key=partial(line_length, lattice))
    lattice = Lattice(np.array(product.relations)[:, axes])
    return lattice, lattice.node(*(taken[axis] for axis in axes))


def _ranks_by_name(table: EdgeTable) -> Array:
    """Return each node's place among the sorted names, or its own if they cannot be sorted."""
    names = table.labels if table.node_names is None else table.node_names
    nodes = list(range(table.order))
    with suppress(TypeError):
        nodes = sorted(nodes, key=names.__getitem__)
    return inverse(np.array(nodes, dtype=np.int64))


def _as_generated(source: Source, table: EdgeTable) -> tuple[Torus | Lattice, Array] | None:
    """Return the network that a generator wrote into the graph, and its node for each, if all edges agree."""
    with suppress(KeyError, InvalidInputError, TooLargeError, json.JSONDecodeError, RecursionError):
        network, names = _described(source.graph_attributes())
        most_nodes = _LARGEST_STORED if isinstance(network, Torus) else _LATTICE_PER_NODE * table.order
        if network.order > most_nodes or not _is_flat(network):
            return None
        columns = source.node_columns()
        point = [whole_numbers(columns[name], name) for name in names]
        if any(coordinates.ndim != 1 for coordinates in point):
            return None
        nodes = network.node(*point)
        is_one_to_one = len(np.unique(nodes)) == table.order
        tails, heads = nodes[table.u], nodes[table.v]
        is_link = (network.neighbors(tails) == heads[:, None]).any(axis=1)
        if is_one_to_one and is_link.all():
            return network, nodes
    return None


def _described(stored: dict[Any, Any]) -> tuple[Torus | Lattice, list[str]]:
    """Return the network in a generated graph's attributes, and the names of its nodes' coordinates."""
    if "alpha" in stored:
        return EJNetwork(stored["alpha"]), ["x", "y"]
    written = re.fullmatch(r"Lattice\((\[.+)\)", str(stored.get("name")))
    if written:
        periods, *steps = json.loads(f"[{written[1]}]")
        lattice = Lattice(periods, *steps[:1])
        return lattice, [f"x{axis}" for axis in range(len(lattice.periods))]
    return Torus(stored["width"], stored["height"], twist=stored["twist"]), ["x", "y"]


def _may_be_open(table: EdgeTable, network: Torus | Lattice) -> bool:
    """Return whether a part of a network is connected, and neither whole nor a mere skeleton.

    With half the links or fewer, as a ring or a tree has, it has no shape of its own.
    """
    u, v = table.simple_edges
    degree = 2 * len(u) / max(table.order, 1)
    has_most_links = network.degree / 2 < degree < network.degree
    return has_most_links and not components(table.order, u, v).any()


def _upright(torus: OnTorus) -> Layout:
    """Turn an open piece of a triangular torus so that it takes the least room."""
    layouts = [Layout(turned.in_own_shape(), turned) for turned in map(torus.turned, ONTO_H)]

    def area(layout: Layout) -> float:
        width, height = np.ptp(layout.grid.positions()[torus.u], axis=0)
        return float(width * height)

    return min(layouts, key=area)


def _pairs_of(table: EdgeTable) -> Array | None:
    """Return the labels, or an igraph's names, as (nodes, 2) integers if that is what they are."""
    labels = table.labels if table.node_names is None else table.node_names
    if not all(map(_is_pair, labels)):
        return None
    return np.array(labels, dtype=np.int64).reshape(-1, 2)


def _is_pair(label: object) -> bool:
    if not isinstance(label, tuple) or len(label) != 2:
        return False
    return all(isinstance(part, Integral) and abs(int(part)) <= _LARGEST_LABEL for part in label)


def _on_triangles(pairs: Array, u: Array, v: Array) -> tuple[Grid, OnTorus] | None:
    """Place each node at its label, or in a hexagon round the origin if that would be on a torus's rim."""
    jumps = pairs[v] - pairs[u]
    axes = max(_AT_120, _AT_60, key=lambda axes: _is_step(jumps @ axes, _TRIANGULAR_STEPS).sum())
    points = pairs @ axes
    periods = _periods(points, u, v, _TRIANGULAR_STEPS)
    if periods is None:
        return None
    torus = OnTorus.at(points, periods, u, v)
    if len(periods) < 2:
        return torus.as_strip(points, periods).with_places(points), torus
    hexagon = torus.as_hexagon()
    surround_origin = all(axis.min() < 0 < axis.max() for axis in pairs.T)
    return hexagon.with_places(points) if surround_origin else hexagon, torus


def _on_squares(pairs: Array, u: Array, v: Array, otherwise: Grid) -> Grid:
    """Place each node at its label, unless another grid is far plainer."""
    periods = _periods(pairs, u, v, _SQUARE_STEPS)
    if periods is None:
        return otherwise
    grid = in_one_layer(pairs, periods, u, v)
    is_plain = grid.wraps(u, v).sum() <= _MORE_STUBS * otherwise.wraps(u, v).sum()
    return grid if is_plain else otherwise


def _periods(points: Array, u: Array, v: Array, steps: Array) -> Rows | None:
    """Return the periods that make each link a step, or None if the points are no coordinates."""
    jumps = points[v] - points[u]
    is_plain = _is_step(jumps, steps)
    if 2 * is_plain.sum() <= len(jumps):
        return None
    return _explaining(np.unique(jumps[~is_plain], axis=0), (), points, steps)


def _explaining(jumps: Array, periods: Rows, points: Array, steps: Array) -> Rows | None:
    """Add periods until each jump is a step: try each step for the first that is not, and backtrack."""
    places = _folded(points, periods)
    if len(np.unique(places, axis=0)) < len(points):
        return None
    is_explained = _is_step(_folded(jumps, periods), _folded(steps, periods))
    if is_explained.all():
        return periods
    jump = jumps[is_explained.argmin()]
    for step in steps:
        found = _explaining(jumps, hermite_form([*periods, jump - step]), points, steps)
        if found is not None:
            return found
    return None


def _folded(points: Array, periods: Rows) -> Array:
    return into_box(points.T, periods).T


def _is_step(jumps: Array, steps: Array) -> Array:
    is_same = (jumps[:, None] == steps).all(axis=2)  # (jumps, steps)
    return np.asarray(is_same.any(axis=1))
