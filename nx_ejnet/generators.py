"""Networks as networkx and igraph graphs, with each edge marked by its ring."""

from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_ejnet import limits
from nx_ejnet.arguments import ceiling, flag
from nx_ejnet.arrays import Array, integers
from nx_ejnet.columns import link_ends, require_rows
from nx_ejnet.connectivity import pair_codes
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.lattice.alpha import Alpha, write_alpha
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.plane import DIRECTIONS
from nx_ejnet.lattice.torus import Torus, quotient_of
from nx_ejnet.switches.construction import link_marks


def ej_graph(
    alpha: Alpha | EJNetwork,
    b: int | None = None,
    *,
    cycles: bool = True,
    create_using: Any = None,
    max_nodes: int | None = 2_000_000,
) -> "nx.Graph[int]":
    """Return the Eisenstein-Jacobi network of alpha = a + b*rho, with its three rings marked.

    Nodes are ``0..N-1`` in order, as `EJNetwork` numbers them, with their coordinates in ``x``
    and ``y``. Edges have ``cycle`` (0, 1 or 2) and ``direction`` ("H", "V" or "D"). The graph
    has ``name`` and ``alpha``. Every value is a plain int or str. Time and memory are O(N).

    Parameters
    ----------
    alpha : pair of int, int or str
        ``(12, 30)`` or ``"12+30rho"``, in any orientation.
    b : int, optional
        If given, `alpha` is the integer a.
    cycles : bool
        If False, edges get no ``cycle``, and a network too small to be simple and six-regular
        is allowed: it gives its underlying simple graph, or all 3N links in a multigraph.
    create_using : networkx graph class or instance, optional
        An instance is cleared first. A directed graph gets both arcs of every link.
    max_nodes : int or None
        Refuse a larger network. None lifts the limit.

    Returns
    -------
    networkx.Graph

    Raises
    ------
    InvalidInputError
        If `alpha` is not a generator, or N is 1, 3 or 4 and `cycles` is true.
    TooLargeError
        Past `max_nodes`.

    Examples
    --------
    >>> G = ej.ej_graph((12, 30))
    >>> len(G), G.edges[0, 1]
    (1404, {'cycle': 2, 'direction': 'H'})
    """
    return _networkx(EJNetwork(_joined(alpha, b)), cycles, create_using, max_nodes)


def ej_igraph(
    alpha: Alpha | EJNetwork, b: int | None = None, *, cycles: bool = True, max_nodes: int | None = 20_000_000
) -> Any:
    """Return `ej_graph` as an ``igraph.Graph``, with the same numbering and attributes.

    Edges ``3*node``, ``3*node + 1`` and ``3*node + 2`` leave a node along H, V and D.

    Parameters
    ----------
    alpha, b, cycles, max_nodes
        As for `ej_graph`.

    Returns
    -------
    igraph.Graph

    Raises
    ------
    InvalidInputError, TooLargeError
        As for `ej_graph`.

    Examples
    --------
    >>> g = ej.ej_igraph("12+30rho")
    >>> g.vcount(), g.es["cycle"].count(0)
    (1404, 1404)
    """
    return _igraph(EJNetwork(_joined(alpha, b)), cycles, max_nodes)


def torus_graph(
    width: int,
    height: int,
    twist: int = 0,
    *,
    cycles: bool = True,
    create_using: Any = None,
    max_nodes: int | None = 2_000_000,
) -> "nx.Graph[int]":
    """Return a triangular torus with its three rings marked.

    It is like `ej_graph`, with ``width``, ``height`` and ``twist`` in place of ``alpha``.

    Parameters
    ----------
    width, height, twist : int
        As for `Torus`.
    cycles, create_using, max_nodes
        As for `ej_graph`.

    Returns
    -------
    networkx.Graph

    Raises
    ------
    InvalidInputError
        If the torus is too small to be simple and six-regular, and `cycles` is true.
    TooLargeError
        Past `max_nodes`.

    Examples
    --------
    >>> ej.verify(ej.torus_graph(48, 24))
    Valid: 3 edge-disjoint Hamiltonian cycles on 1152 nodes, with 0 edges left over.
    """
    return _networkx(Torus(width, height, twist), cycles, create_using, max_nodes)


def torus_igraph(
    width: int, height: int, twist: int = 0, *, cycles: bool = True, max_nodes: int | None = 20_000_000
) -> Any:
    """Return `torus_graph` as an ``igraph.Graph``, with the same numbering and attributes.

    Parameters
    ----------
    width, height, twist, cycles, max_nodes
        As for `torus_graph`.

    Returns
    -------
    igraph.Graph

    Raises
    ------
    InvalidInputError, TooLargeError
        As for `torus_graph`.

    Examples
    --------
    >>> ej.torus_igraph(48, 24).ecount()
    3456
    """
    return _igraph(Torus(width, height, twist), cycles, max_nodes)


def _joined(alpha: Any, b: int | None) -> Any:
    return alpha if b is None else (alpha, b)


class _Links(NamedTuple):
    sources: Array
    targets: Array
    directions: Array
    cycles: Array | None


def _links(network: Torus, cycles: bool, max_nodes: int | None, *, parallel: bool) -> _Links:
    """Return the edges of the graph. Loops and repeats stay only if it takes `parallel` ones."""
    order, marked = network.order, flag(cycles, "cycles")
    limits.require(
        order,
        ceiling(max_nodes, "max_nodes"),
        of=f"nodes in the graph of {network}",
        cure="Raise max_nodes (igraph holds ten times as many as networkx), or use certificate, "
        "edge_table and the methods of Torus and EJNetwork, which need no graph.",
    )
    require_rows(network, order)
    marks = link_marks(network) if marked else None
    u, v = link_ends(quotient_of(network), 0, order)
    directions = np.tile(np.arange(3, dtype=np.int8), order)
    if parallel or quotient_of(network).is_simple:
        return _Links(u, v, directions, marks)
    firsts = np.sort(np.unique(pair_codes(order, u, v), return_index=True)[1])
    kept = firsts[u[firsts] != v[firsts]]
    return _Links(u[kept], v[kept], directions[kept], None)


def _description(network: Torus) -> dict[str, int | str]:
    if isinstance(network, EJNetwork):
        alpha = write_alpha(*network.alpha)
        return {"name": f"EJ network {alpha}", "alpha": alpha}
    return {"name": repr(network), "width": network.width, "height": network.height, "twist": network.twist}


def _networkx(network: Torus, cycles: bool, create_using: Any, max_nodes: int | None) -> "nx.Graph[int]":
    model = nx.Graph if create_using is None else create_using
    graph = model() if isinstance(model, type) and issubclass(model, nx.Graph) else model
    if not isinstance(graph, nx.Graph) or nx.is_frozen(graph):
        raise InvalidInputError(
            f"create_using is {shown(create_using)}, which cannot be filled. "
            "Pass a networkx graph class, such as nx.MultiGraph, or an instance that is not frozen."
        )
    u, v, directions, marks = _links(network, cycles, max_nodes, parallel=graph.is_multigraph())
    x, y = network.coordinates(np.arange(network.order))
    # networkx copies each edge's attributes, so a few dicts serve them all.
    if marks is None:
        kinds, attributes = directions, [{"direction": name} for name in DIRECTIONS]
    else:
        kinds = 3 * marks + directions
        attributes = [dict[str, Any](cycle=ring, direction=name) for ring in range(3) for name in DIRECTIONS]
    nodes = list(range(network.order))
    graph.clear()
    graph.graph.update(_description(network))
    graph.add_nodes_from(nodes)
    for data, column, row in zip(graph.nodes.values(), x.tolist(), y.tolist(), strict=True):
        data["x"], data["y"] = column, row
    for ends in ((u, v), (v, u)) if graph.is_directed() else ((u, v),):
        # Taking the ends from `nodes` keeps one int object for each node, not seven.
        tails, heads = (map(nodes.__getitem__, integers(end)) for end in ends)
        graph.add_edges_from(zip(tails, heads, map(attributes.__getitem__, integers(kinds)), strict=True))
    return graph


def _igraph(network: Torus, cycles: bool, max_nodes: int | None) -> Any:
    u, v, directions, marks = _links(network, cycles, max_nodes, parallel=False)
    import igraph  # only now, so that a refusal costs nothing

    graph = igraph.Graph(network.order, zip(integers(u), integers(v), strict=True))
    for name, value in _description(network).items():
        graph[name] = value
    graph.vs["x"], graph.vs["y"] = map(integers, network.coordinates(np.arange(network.order)))
    if marks is not None:
        graph.es["cycle"] = integers(marks)
    # igraph repeats a short list, and a simple network has all three directions at every node.
    pattern = directions[:3] if len(u) == 3 * network.order else directions
    graph.es["direction"] = [DIRECTIONS[direction] for direction in pattern]
    return graph
