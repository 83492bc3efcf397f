"""Eisenstein-Jacobi networks and other triangular tori, as graphs."""

from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from nx_ejnet.arrays.traversals import pair_codes
from nx_ejnet.calls.arguments import flag
from nx_ejnet.drawing.layout import network_positions
from nx_ejnet.generators.building import Blueprint, as_igraph, as_networkx, require_nodes
from nx_ejnet.generators.columns import require_rows
from nx_ejnet.lattice.eisenstein import Alpha, EJNetwork, write_alpha
from nx_ejnet.lattice.network import link_ends
from nx_ejnet.lattice.plane import DIRECTIONS
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of
from nx_ejnet.switches.construction import link_marks

if TYPE_CHECKING:
    from nx_ejnet.generators.building import GraphClass


def ej_graph(
    alpha: Alpha | Torus,
    b: int | None = None,
    *,
    cycles: bool = True,
    with_positions: bool = False,
    create_using: "type[GraphClass] | nx.Graph[Any] | None" = None,
    max_nodes: int | None = 2_000_000,
) -> "GraphClass":
    """Return the networkx graph of the Eisenstein-Jacobi network of a + b*rho, with its three rings marked.

    Nodes are ``0..N-1`` in order, as `EJNetwork` numbers them, with their coordinates in ``x``
    and ``y``. Edges have ``cycle`` (0, 1 or 2) and ``direction`` ("H", "V" or "D"). The graph
    has ``name`` and ``alpha``. Every value is a plain int or str. Time and memory are O(N).
    `get_decomposition` lists the marked rings in order.

    Parameters
    ----------
    alpha : pair of int, int, str or EJNetwork
        ``(12, 30)`` or ``"12+30rho"``, in any orientation.
    b : int, optional
        If given, `alpha` is the integer a.
    cycles : bool
        If False, edges get no ``cycle``, and a network too small to be simple and six-regular
        is allowed: it gives its underlying simple graph, or all 3N links in a multigraph.
    with_positions : bool
        Give each node ``pos``, where `lattice_layout` places it. Each edge gets ``wraps``, which is true if
        it leaves the picture.
    create_using : networkx graph class or instance, optional
        An instance is cleared first. A directed graph gets both arcs of every link.
    max_nodes : int or None
        Refuse a larger network. None lifts the limit.

    Raises
    ------
    InvalidInputError
        If `alpha` is not a generator, or `cycles` is true and the network is too small (N is 1, 3 or 4).
    TooLargeError
        Past `max_nodes`.

    Examples
    --------
    >>> G = ej.ej_graph((12, 30))
    >>> len(G), G.edges[0, 1]
    (1404, {'cycle': 2, 'direction': 'H'})
    """
    return as_networkx(create_using, _blueprint, _network(alpha, b), cycles, with_positions, max_nodes)


def ej_igraph(
    alpha: Alpha | Torus,
    b: int | None = None,
    *,
    cycles: bool = True,
    with_positions: bool = False,
    max_nodes: int | None = 20_000_000,
) -> Any:
    """Return `ej_graph` as an ``igraph.Graph``, with the same numbering, attributes and errors.

    Edges ``3*node``, ``3*node + 1`` and ``3*node + 2`` leave a node along H, V and D.
    `get_decomposition` lists the marked rings in order.

    Parameters
    ----------
    alpha, b, cycles, with_positions, max_nodes
        As for `ej_graph`. The positions are in the graph attribute ``layout``, for ``igraph.plot``.

    Examples
    --------
    >>> g = ej.ej_igraph("12+30rho")
    >>> g.vcount(), g.es["cycle"].count(0)
    (1404, 1404)
    """
    return as_igraph(_blueprint(_network(alpha, b), cycles, with_positions, max_nodes, parallel=False))


def torus_graph(
    width: int,
    height: int,
    *,
    twist: int = 0,
    cycles: bool = True,
    with_positions: bool = False,
    create_using: "type[GraphClass] | nx.Graph[Any] | None" = None,
    max_nodes: int | None = 2_000_000,
) -> "GraphClass":
    """Return the networkx graph of a triangular torus, with its three rings marked.

    It is like `ej_graph`, errors included, with ``width``, ``height`` and ``twist`` in place of ``alpha``.
    For square and 3D tori, call `lattice_graph`.
    `get_decomposition` lists the marked rings in order.

    Parameters
    ----------
    width, height, twist : int
        As for `Torus`.
    cycles, with_positions, create_using, max_nodes
        As for `ej_graph`.

    Examples
    --------
    >>> ej.verify(ej.torus_graph(48, 24))
    Valid: 3 edge-disjoint Hamiltonian cycles on 1152 nodes, with 0 edges left over.
    """
    torus = Torus(width, height, twist=twist)
    return as_networkx(create_using, _blueprint, torus, cycles, with_positions, max_nodes)


def torus_igraph(
    width: int,
    height: int,
    *,
    twist: int = 0,
    cycles: bool = True,
    with_positions: bool = False,
    max_nodes: int | None = 20_000_000,
) -> Any:
    """Return `torus_graph` as an ``igraph.Graph``, with the same numbering, attributes and errors.

    `get_decomposition` lists the marked rings in order.

    Parameters
    ----------
    width, height, twist, cycles, with_positions, max_nodes
        As for `torus_graph`. The positions are in the graph attribute ``layout``, for ``igraph.plot``.

    Examples
    --------
    >>> ej.torus_igraph(48, 24).ecount()
    3456
    """
    torus = Torus(width, height, twist=twist)
    return as_igraph(_blueprint(torus, cycles, with_positions, max_nodes, parallel=False))


def _network(alpha: Any, b: int | None) -> EJNetwork:
    return EJNetwork(alpha if b is None else (alpha, b))


def _blueprint(
    network: Torus, cycles: bool, with_positions: bool, max_nodes: int | None, *, parallel: bool
) -> Blueprint:
    """Return what the graph holds. Loops and repeats stay only if it takes `parallel` edges."""
    order, marked = network.order, flag(cycles, "cycles")
    placed = flag(with_positions, "with_positions")
    instead = "use certificate, edge_table and the methods of Torus and EJNetwork, which need no graph"
    require_nodes(network, max_nodes, instead)
    require_rows(network, order)
    marks = link_marks(network) if marked else None
    u, v = link_ends(network, 0, order)
    directions = np.tile(np.arange(3, dtype=np.int8), order)
    if not (parallel or quotient_of(network).is_simple):
        _, firsts = np.unique(pair_codes(order, u, v), return_index=True)
        firsts.sort()
        kept = firsts[u[firsts] != v[firsts]]
        u, v, directions = u[kept], v[kept], directions[kept]
    x, y = network.coordinates(np.arange(order))
    coordinates = {"x": x, "y": y}
    blueprint = Blueprint(order, _description(network), coordinates, u, v, directions, DIRECTIONS, marks)
    return blueprint.placed(network_positions(network)) if placed else blueprint


def _description(network: Torus) -> dict[str, int | str]:
    if isinstance(network, EJNetwork):
        alpha = write_alpha(*network.alpha)
        return {"name": f"EJ network {alpha}", "alpha": alpha}
    return {"name": repr(network), "width": network.width, "height": network.height, "twist": network.twist}
