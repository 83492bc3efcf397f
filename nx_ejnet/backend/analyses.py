"""networkx's analyses of a lattice, under networkx's own names.

They are answered for its simple graph. That looks the same from every node, so the distances from one
node, or the spectrum, answer them all. On N nodes, distances take O(N) and the spectrum O(N log N). An EJ
network has formulas for its distances, and a product costs only its factors.

A parameter of networkx's that is missing here must have its default, or `dispatch.can_run`
declines the call. One that is here but unused cannot change the answer.
"""

import math
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.backend.backend_graph import (
    BackendGraph,
    Recognized,
    degree,
    has_node,
    network_of,
    nodes_of,
    require_nodes,
)
from nx_ejnet.backend.isomorphism import are_isomorphic
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import length
from nx_ejnet.errors import InvalidInputError, TooLargeError, shown
from nx_ejnet.lattice import spectrum
from nx_ejnet.lattice.abelian import Lattice, as_lattice, product_of
from nx_ejnet.lattice.network import checked_nodes, total_distance
from nx_ejnet.lattice.triangular_torus import Torus

_PATH_METHODS = ("dijkstra", "bellman-ford")
_ALL_PAIRS_METHODS = (None, "unweighted", *_PATH_METHODS, "floyd-warshall", "floyd-warshall-numpy")
_EIGENVALUE_METHODS = ("tracemin", "tracemin_pcg", "tracemin_lu", "lanczos", "lobpcg")


def diameter(G: BackendGraph, usebounds: bool = False, weight: str | None = None) -> int:
    """Return the eccentricity that all nodes share."""
    return network_of(G).diameter()


def center(G: BackendGraph, usebounds: bool = False, weight: str | None = None) -> list[Any]:
    """Return every node."""
    return list(nodes_of(G))


radius, periphery = diameter, center


def eccentricity(G: BackendGraph, v: Any = None, weight: str | None = None) -> Any:
    """Return the diameter, for one node or for each."""
    if has_node(G, v):
        return diameter(G)
    return dict.fromkeys(nodes_of(G, v), diameter(G))


def average_shortest_path_length(
    G: BackendGraph, weight: str | None = None, method: str | None = None
) -> float:
    """Return the mean distance from one node."""
    _require_method(method, _ALL_PAIRS_METHODS)
    return network_of(G).average_distance()


def wiener_index(G: BackendGraph, weight: str | None = None) -> float:
    """Return the sum of the distances from one node, N/2 times."""
    network = network_of(G)
    try:
        return network.order * _total(G) / 2
    except OverflowError:
        raise TooLargeError(
            f"The Wiener index of {network} is past the limit of a float, about 1e308. "
            "Use diameter, which is an exact integer."
        ) from None


def global_efficiency(G: BackendGraph) -> float:
    """Return the mean of 1/distance from one node."""
    return _harmonic_sum(G) / (network_of(G).order - 1)


def closeness_centrality(
    G: BackendGraph, u: Any = None, distance: str | None = None, wf_improved: bool = True
) -> Any:
    """Return 1 over the mean distance, for one node or for each."""
    network = network_of(G)
    if u is None:
        return dict.fromkeys(nodes_of(G), (network.order - 1) / _total(G))
    require_nodes(nx.closeness_centrality, G, u, distance=distance)
    return (network.order - 1) / _total(G)


def harmonic_centrality(G: BackendGraph, nbunch: Any = None, distance: str | None = None) -> dict[Any, float]:
    """Return the sum of 1/distance, for each node."""
    return dict.fromkeys(nodes_of(G, nbunch), _harmonic_sum(G))


def betweenness_centrality(
    G: BackendGraph,
    normalized: bool = True,
    weight: str | None = None,
    endpoints: bool = False,
    seed: Any = None,
) -> dict[Any, float]:
    """Share out equally the inner nodes of the shortest paths: one of d hops has d - 1."""
    nodes = nodes_of(G)
    order = network_of(G).order
    others = order - 1
    if endpoints:
        visits, pairs = _total(G) + others, order * others
    else:
        visits, pairs = _total(G) - others, others * (others - 1)
    return dict.fromkeys(nodes, visits / (pairs if normalized else 2))


def edge_betweenness_centrality(
    G: BackendGraph, normalized: bool = True, weight: str | None = None, seed: Any = None
) -> dict[tuple[Any, Any], float]:
    """Return the same value for all the edges along one step."""
    if isinstance(G, Recognized):
        table, placement = G.placed()
        network = placement.network
        edges: Iterable[Any] = G.graph.edges
        u, v = placement.nodes[table.u], placement.nodes[table.v]
    else:
        cure = "Build the graph in igraph, or ask about a smaller network."
        limits.require(G.order * G.degree // 2, limits.PYTHON_INTEGERS, of="edges to answer for", cure=cure)
        network = G
        u, v = to_scipy_sparse_array(G).nonzero()
        u, v = u[u < v], v[u < v]
        edges = zip(u.tolist(), v.tolist(), strict=True)

    neighbors = _different_neighbors(network, np.arange(network.order))
    loads = _loads_of_moves(network, neighbors)
    if normalized:
        loads /= math.comb(network.order, 2)
    moves = (neighbors[u] == v[:, None]).argmax(axis=1)
    return dict(zip(edges, loads[moves].tolist(), strict=True))


def _loads_of_moves(network: Torus | Lattice, neighbors: Array) -> Array:
    """Return the betweenness of an edge along each move, given the (nodes, moves) neighbours.

    By symmetry, what all nodes send over one arc is what node 0 sends over all the arcs of its move. So
    one round of Brandes's algorithm does. It counts paths by their logarithms, which cannot overflow.
    """
    hops = network.distance(0, np.arange(network.order))
    is_inward = hops[neighbors] < hops[:, None]
    ends_of_levels = np.cumsum(np.bincount(hops))[:-1]
    _, *levels = np.split(np.argsort(hops), ends_of_levels)

    # Outward: which share of the shortest paths to a node arrives from each neighbour.
    log_paths = np.zeros(network.order)
    shares = np.zeros(neighbors.shape)
    for level in levels:
        arriving = np.where(is_inward[level], log_paths[neighbors[level]], -np.inf)
        log_paths[level] = np.logaddexp.reduce(arriving, axis=1)
        shares[level] = np.exp(arriving - log_paths[level, None])
    shares[1:] /= shares[1:].sum(axis=1, keepdims=True)  # or rounding would add up over many levels

    # Inward: each node passes on one unit of its own, and all that it was given.
    carried = np.ones(network.order)
    for level in reversed(levels):
        np.add.at(carried, neighbors[level], shares[level] * carried[level, None])
    return np.asarray(carried @ shares)


def to_scipy_sparse_array(
    G: Torus | Lattice,
    nodelist: Collection[int] | None = None,
    dtype: Any = None,
    weight: str | None = "weight",
    format: str = "csr",
) -> Any:
    """Return the adjacency matrix. With a `nodelist`, only those nodes are looked at."""
    from scipy.sparse import csr_array

    size = G.order if nodelist is None else length(nodelist)
    cure = "Pass some of the nodes as nodelist."
    limits.require(size * G.degree, limits.ARRAY_ENTRIES, of="entries in the matrix", cure=cure)
    if nodelist is None:
        columns = _different_neighbors(G, np.arange(size))
        is_entry = np.ones(columns.shape, dtype=bool)
    else:
        nodes = _nodelist(G, nodelist)
        neighbors = _different_neighbors(G, nodes)
        ranked = np.argsort(nodes)
        columns = ranked[np.searchsorted(nodes[ranked], neighbors) % size]
        is_entry = nodes[columns] == neighbors

    row_starts = np.append(0, is_entry.sum(axis=1).cumsum())
    ones = np.ones(row_starts[-1], dtype=int if dtype is None else dtype)
    matrix: Any = csr_array((ones, columns[is_entry], row_starts), shape=(size, size))
    matrix.sort_indices()
    try:
        return matrix.asformat(format)
    except ValueError:
        raise nx.NetworkXError(
            f"format is {shown(format)}, which scipy lacks. Pass 'csr' or 'coo'."
        ) from None


def adjacency_matrix(
    G: Torus | Lattice,
    nodelist: Collection[int] | None = None,
    dtype: Any = None,
    weight: str | None = "weight",
) -> Any:
    """Return the adjacency matrix, in compressed rows."""
    return to_scipy_sparse_array(G, nodelist, dtype)


def _nodelist(G: Torus | Lattice, nodelist: Collection[int]) -> Array:
    """Return the nodes as an array. If one is unknown or repeated, or there is none, networkx says so."""
    with suppress(InvalidInputError):
        nodes = np.asarray(checked_nodes(G, list(nodelist)))
        if nodes.ndim == 1 and 0 < len(np.unique(nodes)) == len(nodes):
            return nodes
    known = [node for node in nodelist if has_node(G, node)]
    nx.to_scipy_sparse_array(nx.empty_graph([0, *known]), nodelist)
    raise NotImplementedError(f"networkx gives a meaning of its own to the nodes {shown(nodelist)}")


def _different_neighbors(network: Torus | Lattice, nodes: Array) -> Array:
    """Return the (nodes, degree) neighbours in the simple graph. Each column is one move, at every node."""
    around_origin, columns = np.unique(network.neighbors([0]), return_index=True)
    return np.asarray(network.neighbors(nodes)[:, columns[around_origin != 0]])


def adjacency_spectrum(G: BackendGraph, weight: str | None = "weight") -> Array:
    """Return the eigenvalues as complex numbers, as networkx does."""
    return (degree(G) - laplacian_spectrum(G)[::-1]).astype(complex)


def laplacian_spectrum(G: BackendGraph, weight: str | None = "weight") -> Array:
    """Return the eigenvalues in ascending order."""
    lattice = as_lattice(network_of(G))
    return spectrum.laplacian_spectrum(lattice.periods, product_of(lattice).steps)


def normalized_laplacian_spectrum(G: BackendGraph, weight: str | None = "weight") -> Array:
    """Return the Laplacian's eigenvalues over the degree, in ascending order."""
    return laplacian_spectrum(G) / degree(G)


def algebraic_connectivity(
    G: BackendGraph,
    weight: str | None = "weight",
    normalized: bool = False,
    tol: float = 1e-8,
    method: str = "tracemin_pcg",
    seed: Any = None,
) -> float:
    """Return the least Laplacian eigenvalue above 0."""
    _require_method(method, _EIGENVALUE_METHODS)
    value = product_of(as_lattice(network_of(G))).algebraic_connectivity()
    return value / degree(G) if normalized else value


def effective_graph_resistance(
    G: BackendGraph, weight: str | None = None, invert_weight: bool = True
) -> float:
    """Return N times the sum of 1/eigenvalue."""
    if weight is not None and invert_weight:
        raise NotImplementedError(f"no edge has a {weight!r} to invert")
    return network_of(G).order * _inverse_eigenvalue_sum(G)


def kemeny_constant(G: BackendGraph, *, weight: str | None = None) -> float:
    """Return the degree times the sum of 1/eigenvalue."""
    return degree(G) * _inverse_eigenvalue_sum(G)


def node_connectivity(G: BackendGraph, s: Any = None, t: Any = None) -> int:
    """Return the degree, by Mader's theorem on graphs that look the same from each node and hold no K4.

    A smaller cut would have to cut off a subgroup, and on a triangular torus each has 6 neighbours or all.
    """
    network = network_of(G)
    if isinstance(network, Lattice) and _has_k4(network):
        raise NotImplementedError("a lattice with a K4 may have a cut that is smaller than its degree")
    _require_two_or_none(nx.node_connectivity, G, s, t)
    return degree(G)


def edge_connectivity(G: BackendGraph, s: Any = None, t: Any = None) -> int:
    """Return the degree, as for every connected graph that looks the same from each node."""
    _require_two_or_none(nx.edge_connectivity, G, s, t)
    return degree(G)


def node_disjoint_paths(G: BackendGraph, s: Any, t: Any) -> Iterator[list[Any]]:
    """Return a generator of the disjoint routes between two nodes."""
    known = [node for node in (s, t) if has_node(G, node)]
    if len(known) < 2:  # networkx's generator raises its error when it is first asked for a path
        return nx.node_disjoint_paths(nx.empty_graph(known), s, t)
    _require_two_or_none(nx.node_disjoint_paths, G, s, t)
    return (route for route in G.disjoint_routes(s, t))


def is_isomorphic(G1: BackendGraph, G2: BackendGraph) -> bool:
    """Return whether a symmetry of the grid carries one lattice to the other."""
    return are_isomorphic(G1, G2)


def shortest_path(
    G: Torus | Lattice,
    source: Any = None,
    target: Any = None,
    weight: str | None = None,
    method: str = "dijkstra",
) -> list[int]:
    """Return the route between two nodes."""
    _require_pair(nx.shortest_path, G, source, target, weight, method)
    return G.route(source, target)


def shortest_path_length(
    G: Torus | Lattice,
    source: Any = None,
    target: Any = None,
    weight: str | None = None,
    method: str = "dijkstra",
) -> int:
    """Return the distance between two nodes."""
    _require_pair(nx.shortest_path_length, G, source, target, weight, method)
    return int(G.distance(source, target))


def _has_k4(lattice: Lattice) -> bool:
    """Return whether the neighbours of a node hold a triangle."""
    around = set(lattice.neighbors(0)) - {0}
    joined = {node: around.intersection(lattice.neighbors(node)) - {node} for node in around}
    return any(joined[u] & joined[v] for u in around for v in joined[u])


def _total(G: BackendGraph) -> int:
    return total_distance(network_of(G))


def _harmonic_sum(G: BackendGraph) -> float:
    counts = network_of(G).distance_distribution()
    return math.fsum(counts[hops] / hops for hops in range(1, len(counts)))


def _inverse_eigenvalue_sum(G: BackendGraph) -> float:
    positive = laplacian_spectrum(G)[1:]
    return float(np.reciprocal(positive, out=positive).sum())


def _require_method(method: object, known: Collection[object]) -> None:
    if method not in known:
        raise NotImplementedError(f"the method {shown(method)} is unknown")


def _require_two_or_none(function: Any, G: BackendGraph, s: Any, t: Any) -> None:
    if s is not None or t is not None:
        require_nodes(function, G, s, t)
        if len({s, t}) == 1:  # == gives an array for a numpy integer and a tuple
            raise NotImplementedError("s and t are the same node")


def _require_pair(
    function: Any, G: Torus | Lattice, source: Any, target: Any, weight: str | None, method: str
) -> None:
    if source is None or target is None:
        raise NotImplementedError("only one pair of nodes is answered")
    _require_method(method, _PATH_METHODS)
    require_nodes(function, G, source, target, weight=weight, method=method)
