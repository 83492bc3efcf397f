"""Find the lattice that a graph lies on, and lay a triangular torus and its switches on the page."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import permutations
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array, whole_numbers
from nx_ejnet.drawing.layers import Sheet, in_layers
from nx_ejnet.errors import InvalidInputError, NotATorusError
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, Listing, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.abelian import Lattice, translations
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.plane import STEPS, cartesian
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.lattice.torus import Torus, quotient_of
from nx_ejnet.recognition.identify import identify
from nx_ejnet.recognition.unfolding import unfold

_LARGEST_STORED = 2**40  # nodes; coordinates stay exact as floats


def lattice_layout(graph: Graph) -> dict[Any, tuple[float, float]]:
    """Return a dict from each node to its position on the graph's lattice, for ``nx.draw``.

    On a triangular torus each node lies as near the centre as it can, so an EJ network is a
    hexagon-like patch. A lattice with two steps lies on the square grid, and one with three as
    layers side by side. An edge within a layer has length 1, unless it wraps around.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes. Only which nodes are joined matters, not how often or in
        which direction, and a few links or nodes may be dead. A generated triangular torus may have lost any
        number: its coordinates are used if every edge agrees with them.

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
    return dict(zip(table.labels, map(tuple, on_lattice(source, table)[0].points.tolist()), strict=True))


def on_lattice(source: Source, table: EdgeTable) -> tuple[Sheet, "Patch | None"]:
    """Place a graph by its stored coordinates if they fit, or else by recognising it."""
    with suppress(KeyError, InvalidInputError):
        stored, columns = source.graph_attributes(), source.node_columns()
        shape = (stored[name] for name in ("width", "height", "twist"))
        quotient = quotient_of(EJNetwork(stored["alpha"]) if "alpha" in stored else Torus(*shape))
        x, y = (whole_numbers(columns[axis], axis) for axis in "xy")
        if x.ndim == y.ndim == 1 and quotient.order <= _LARGEST_STORED:
            nodes = quotient.node(x, y)
            links = quotient.links(nodes[table.u], nodes[table.v])
            if len(np.unique(nodes)) == len(nodes) and links.min(initial=0) >= 0:
                return _on_triangles(table, quotient, nodes)
    placement = identify(table)
    if placement and isinstance(placement.network, Torus):
        return _on_triangles(table, quotient_of(placement.network), placement.nodes)
    if (
        not placement
        or not isinstance(placement.network, Lattice)
        or len(placement.network.steps) not in (2, 3)
    ):
        raise NotATorusError(
            "The graph was not recognised as a lattice of two or three steps, whole or with a few links or "
            "nodes dead. draw lays out any graph, as does networkx.kamada_kawai_layout."
        )
    lattice, nodes = placement.network, placement.nodes
    with suppress(NotATorusError):  # it may be a triangular torus, once it is whole
        tails, heads = np.broadcast_arrays(np.arange(lattice.order), translations(lattice))
        network, places = unfold(range(lattice.order), tails.ravel(), heads.ravel())
        return _on_triangles(table, quotient_of(network), places[nodes])
    return in_layers(lattice, nodes, table.u, table.v), None


def _on_triangles(table: EdgeTable, quotient: Quotient, nodes: Array) -> tuple[Sheet, "Patch"]:
    patch = Patch(quotient, nodes, quotient.links(nodes[table.u], nodes[table.v]))
    signs = np.where(nodes[table.u] == patch.links // 3, 1, -1)
    return Sheet(patch.points(nodes), _steps(patch.links % 3) * signs[:, None]), patch


@dataclass(frozen=True, eq=False)
class Patch:
    """A graph laid on one copy of a triangular torus in the plane."""

    quotient: Quotient
    nodes: Array  # the torus's node for each node of the graph
    links: Array  # the torus's link for each link of the table

    def points(self, nodes: Array) -> Array:
        """Return the positions of nodes of the torus: (..., 2)."""
        return np.asarray(cartesian(*self.quotient.nearest(*self.quotient.point(nodes))))

    def switches(self, cycle_of: Array) -> list[Array]:
        """Return the switches of the first two cycles, each as its (s, 4) corner nodes.

        They are read off the marks, with each ring grown from the direction that explains most.
        """
        rings = [self.links[cycle_of == cycle] for cycle in range(2)]
        readings = [[self._switches(held, home) for home in range(3)] for held in rings]

        def cost(homes: tuple[int, ...]) -> tuple[int, int]:
            first, second = (readings[ring][home] for ring, home in enumerate(homes))
            return first[1] + second[1], len(first[0]) + len(second[0])

        return [readings[ring][home][0] for ring, home in enumerate(min(permutations(range(3), 2), key=cost))]

    def _switches(self, held: Array, home: int) -> tuple[Array, int]:
        """Return where a ring has two foreign sides and not the two of its own, and how many are left."""
        foreign = held[held % 3 != home]
        seeds, far = self.quotient.ends(foreign).T
        beside, opposite = (self.quotient.targets(nodes)[:, home] for nodes in (seeds, far))
        kept = np.isin(3 * np.stack([seeds, far]) + home, held).any(axis=0)
        found = np.isin(3 * beside + foreign % 3, held) & ~kept
        corners = np.stack([seeds, beside, opposite, far], axis=1)[found]
        return corners, abs(len(foreign) - 2 * len(corners))

    def outlines(self, corners: Array) -> Array:
        """Return whole parallelograms, (s, 4, 2). One on the border goes where most of it lies."""
        along, across = (_steps(self.quotient.links(corners[:, 0], corners[:, j]) % 3) for j in (1, 3))
        shapes = np.stack([0 * along, along, along + across, across], axis=1)
        seeds = self.points(corners) - shapes  # where each corner would put the seed
        votes = np.isclose(seeds[:, :, None], seeds[:, None]).all(axis=3).sum(axis=2)
        return np.asarray(seeds[np.arange(len(seeds)), votes.argmax(axis=1), None] + shapes)


def _steps(directions: Array) -> Array:
    return np.asarray(cartesian(*np.array(STEPS)[directions].T))
