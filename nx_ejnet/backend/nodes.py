"""The nodes of a backend graph, in the caller's labels and by networkx's rules."""

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import networkx as nx

from nx_ejnet import limits
from nx_ejnet.backend.recognized import Recognized
from nx_ejnet.errors import InvalidInputError
from nx_ejnet.lattice.abelian import Lattice
from nx_ejnet.lattice.network import checked_node
from nx_ejnet.lattice.triangular_torus import Torus

BackendGraph: TypeAlias = Torus | Lattice | Recognized


def network_of(graph: BackendGraph) -> Torus | Lattice:
    """Return the network, without the labels."""
    return graph.network if isinstance(graph, Recognized) else graph


def neighbors_of(graph: BackendGraph, node: int) -> set[int]:
    """Return the neighbours of a node of the network in its simple graph."""
    return set(network_of(graph).neighbors(node)) - {node}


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
    listed = list(nbunch) if isinstance(nbunch, Iterable) else nbunch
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
