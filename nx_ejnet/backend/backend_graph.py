"""What stands for the graph in a call: a network, or a networkx graph that was recognised as one.

Nodes are in the caller's labels, and unknown ones are treated by networkx's rules.

A graph is recognised once, and the outcome is kept in its ``__networkx_cache__``. networkx clears that
only when a method of the graph runs to its end, so each call checks a hash of the edges too. The cache is
pickled with the graph, so it holds only builtins: ``(hash, shape)``, where a *shape* is a tuple such as
``("torus", 5, 4, 0)``, or None for a graph that is no lattice.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias

import networkx as nx

from nx_ejnet.arrays.integers import finite, inverse
from nx_ejnet.calls import limits
from nx_ejnet.errors import InvalidInputError, TooLargeError
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.lookup import NodeIndex
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.lattice.abelian import Lattice
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.network import checked_node
from nx_ejnet.lattice.triangular_torus import Torus
from nx_ejnet.recognition.identify import Placement, identify

NO_LATTICE = "the graph was not recognised as a lattice"
_KEY = "ejnet.shape"  # in the cache. A new form needs a new key, since stored graphs bring theirs along
_NETWORKS: dict[str, Callable[..., Torus | Lattice]] = {
    "ej": EJNetwork,
    "torus": lambda width, height, twist: Torus(width, height, twist=twist),
    "lattice": Lattice,
}


class Recognized:
    """A graph during one call. All nodes of a lattice are alike, so few analyses need their places."""

    def __init__(self, graph: "nx.Graph[Any]") -> None:
        self.graph = graph

    @cached_property
    def network(self) -> Torus | Lattice:
        """The network, whose shape `can_run` has just brought up to date if any is kept."""
        kept = _cache(self.graph).get(_KEY)
        shape = kept[1] if kept else current_shape(self.graph)
        if shape is None:
            raise NotImplementedError(NO_LATTICE)
        kind, *arguments = shape
        return _NETWORKS[kind](*arguments)

    def placed(self) -> tuple[EdgeTable, Placement]:
        """Return the graph's edges, and where its nodes lie. Places are not kept, so they are found anew."""
        table = EdgeTable.of(source_of(self.graph))
        placement = identify(table)
        assert placement
        return table, placement

    def disjoint_routes(self, u: Any, v: Any) -> list[list[Any]]:
        """Return the network's, in the graph's labels."""
        table, placement = self.placed()
        ends = placement.nodes[NodeIndex(table.labels).find_all([u, v])]
        try:
            routes = placement.network.disjoint_routes(*ends)
        except TooLargeError as error:
            raise NotImplementedError(str(error)) from None
        node_at = inverse(placement.nodes)
        return [table.labelled(node_at[route]) for route in routes]


BackendGraph: TypeAlias = Torus | Lattice | Recognized


def current_shape(graph: "nx.Graph[Any]") -> tuple[Any, ...] | None:
    """Return a graph's shape. Left to networkx, a failure would be repeated or warned of on each call."""
    cache = _cache(graph)
    cache.pop("nx_ejnet", None)  # a graph that 0.2.0 pickled has an Embedding here
    neighbors = chain.from_iterable(near for _, near in graph.adjacency())
    edges = hash((*graph, *neighbors))
    if _KEY not in cache or cache[_KEY][0] != edges:
        cache[_KEY] = edges, _shape(graph)
    shape: tuple[Any, ...] | None = cache[_KEY][1]
    return shape


def forget_conversions(graph: "nx.Graph[Any]") -> None:
    """Drop networkx's own store of converted graphs, which it would reuse unchecked and with a warning."""
    _cache(graph).get("backends", {}).pop("ejnet", None)


def neighbor_counts(graph: "nx.Graph[Any]") -> set[int]:
    """Return the numbers of neighbours that occur."""
    return {len(near) for _, near in graph.adjacency()}


def _cache(graph: "nx.Graph[Any]") -> dict[str, Any]:
    cache = getattr(graph, "__networkx_cache__", None)
    return cache if cache is not None and nx.config.cache_converted_graphs else {}


def _shape(graph: "nx.Graph[Any]") -> tuple[Any, ...] | None:
    if len(neighbor_counts(graph)) > 1:
        return None
    placement = None
    with suppress(InvalidInputError):  # a self-loop
        placement = identify(EdgeTable.of(source_of(graph)))
    if placement is None or not placement.is_whole:
        return None
    network = placement.network
    if isinstance(network, EJNetwork):
        return "ej", network.alpha
    if isinstance(network, Torus):
        return "torus", network.width, network.height, network.twist
    return "lattice", network.periods


def network_of(graph: BackendGraph) -> Torus | Lattice:
    """Return the network, without the labels."""
    return graph.network if isinstance(graph, Recognized) else graph


def degree(graph: BackendGraph) -> int:
    """Return the degree of every node in the simple graph."""
    return network_of(graph).degree


def has_node(graph: BackendGraph, node: object) -> bool:
    """Return whether any value is a node."""
    try:
        if isinstance(graph, Recognized):
            return node in graph.graph
        checked_node(graph, node)
    except (TypeError, InvalidInputError):
        return False
    return True


def nodes_of(graph: BackendGraph, nbunch: Any = None) -> Iterable[Any]:
    """Return all nodes, one node, or those of an iterable that are nodes."""
    if nbunch is None:
        if isinstance(graph, Recognized):
            return graph.graph
        limits.require(
            graph.order,
            limits.PYTHON_INTEGERS,
            of="nodes to answer for one by one",
            cure="Every node of a lattice has the same value, so ask about one, or call diameter.",
        )
        return range(graph.order)
    if has_node(graph, nbunch):
        return [nbunch]
    listed = list(finite(nbunch, of="nodes")) if isinstance(nbunch, Iterable) else nbunch
    list(nx.empty_graph().nbunch_iter(listed))  # raises if this is no nbunch
    return [node for node in listed if has_node(graph, node)]


def require_nodes(function: Callable[..., Any], graph: BackendGraph, *nodes: Any, **options: Any) -> None:
    """Raise what a function of networkx raises for an unknown node.

    That depends on the function, its options and the release, so networkx is left to say it, of
    a graph that has just the known ones among `nodes`.
    """
    known = [node for node in nodes if has_node(graph, node)]
    if len(known) < len(nodes):
        function(nx.empty_graph(known), *nodes, **options)
        raise NotImplementedError(f"networkx gives a meaning of its own to the nodes {nodes}")
