"""Which calls the backend takes, and how graphs pass between it and networkx."""

from collections.abc import Callable
from functools import cache, wraps
from inspect import Signature, signature
from typing import Any

import networkx as nx

from nx_ejnet.backend import analyses
from nx_ejnet.backend.backend_graph import NO_LATTICE, Recognized, current_shape, forget_conversions
from nx_ejnet.backend.isomorphism import differ_at_a_glance
from nx_ejnet.generators.lattice_graphs import lattice_graph, torus_graph
from nx_ejnet.lattice.abelian import Lattice
from nx_ejnet.lattice.network import Network
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of

# On a built graph, networkx finds one path, or lists the edges, in less time than recognition takes.
_ON_A_NETWORK_ONLY = ("shortest_path", "shortest_path_length", "adjacency_matrix", "to_scipy_sparse_array")
_GRAPHS = ("G", "G1", "G2")  # the parameters that take one
_FEWEST_NODES = 3  # on fewer, networkx's averages have special cases


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Return True, or the reason to decline, which networkx logs."""
    if name in _ON_A_NETWORK_ONLY:
        graph = args[0] if args else kwargs["G"]
        if not isinstance(graph, Network):
            return "single paths and matrices are answered only on a Lattice or a Torus"

    ours, theirs = _signatures(name)
    if ours.parameters.keys() - theirs.parameters.keys():
        return "this release of networkx has other parameters"
    try:
        call = theirs.bind(*args, **kwargs)
    except TypeError as error:
        return str(error)
    call.apply_defaults()
    given = call.arguments

    # A parameter that the analysis lacks must be left at networkx's default.
    lacking = [key for key in theirs.parameters if key not in ours.parameters]
    declined = [key for key in lacking if given[key] is not theirs.parameters[key].default]
    if declined:
        return f"it does not take {', '.join(declined)}"

    weight = given.get("weight", given.get("distance"))
    if not isinstance(weight, str | None):
        return "the weight is not the name of an attribute"
    graphs = [given[key] for key in _GRAPHS if key in given]
    return _fault_among(graphs, weight) or True


def entry(name: str) -> Callable[..., Any]:
    """Return an analysis as networkx calls it: with every argument, even those that it does without."""
    analysis = getattr(analyses, name)

    @wraps(analysis)
    def answer(*args: Any, **kwargs: Any) -> Any:
        ours, theirs = _signatures(name)
        given = theirs.bind(*args, **kwargs).arguments
        taken = {key: value for key, value in given.items() if key in ours.parameters}
        return analysis(**taken)

    return answer


def convert_from_nx(graph: "nx.Graph[Any]", *_args: Any, **_kwargs: Any) -> Recognized:
    """Return the graph as the analyses take it. No attribute is kept, since none is used."""
    forget_conversions(graph)  # networkx has just opened the store for this result, and fills it in vain
    return Recognized(graph)


def convert_to_nx(value: Any, **_kwargs: Any) -> Any:
    """Build the graph of a network, for ``nx.config.fallback_to_nx``. Anything else is networkx's already."""
    if isinstance(value, Torus):
        return torus_graph(value.width, value.height, twist=value.twist, cycles=False)
    if isinstance(value, Lattice):
        return lattice_graph(value, cycles=False)
    return value


@cache
def _signatures(name: str) -> tuple[Signature, Signature]:
    """Return an analysis's signature, and that of networkx's function without the choice of backend."""
    theirs = signature(getattr(nx, name))
    kept = [parameter for key, parameter in theirs.parameters.items() if not key.startswith("backend")]
    return signature(getattr(analyses, name)), theirs.replace(parameters=kept)


def _fault_among(graphs: list[Any], weight: str | None) -> str | None:
    """Return why the formulas do not hold for the one or two graphs of a call, if they do not."""
    for graph in graphs:
        fault = _fault_of_network(graph) if isinstance(graph, Network) else _fault_of_graph(graph, weight)
        if fault:
            return fault
    distinct = {id(graph): graph for graph in graphs}.values()
    built = [graph for graph in distinct if not isinstance(graph, Network)]
    for graph in built:
        forget_conversions(graph)  # that an earlier release pickled
    if len(graphs) == 2 and differ_at_a_glance(*graphs):
        return None  # `is_isomorphic` will look no further
    return None if all(map(current_shape, built)) else NO_LATTICE


def _fault_of_network(network: Network) -> str | None:
    if isinstance(network, Torus) and not quotient_of(network).is_simple:
        return "the torus is too small to be simple and six-regular"
    if network.order < _FEWEST_NODES:
        return f"the lattice has fewer than {_FEWEST_NODES} nodes"
    return None


def _fault_of_graph(graph: Any, weight: str | None) -> str | None:
    """Return why the formulas do not hold for a graph, if that shows without recognising it."""
    if not isinstance(graph, nx.Graph) or graph.is_directed() or graph.is_multigraph():
        return "the graph is not simple and undirected"
    if nx.is_frozen(graph) and hasattr(graph, "_graph"):
        return "the graph is a view"
    if len(graph) < _FEWEST_NODES or not _starts_with_squares(graph):
        return NO_LATTICE
    if weight is not None and _has_attribute(graph, weight):
        return f"the graph has weights in {weight!r}"
    return None


def _has_attribute(graph: "nx.Graph[Any]", name: str) -> bool:
    return any(name in data for _, near in graph.adjacency() for data in near.values())


def _starts_with_squares(graph: "nx.Graph[Any]") -> bool:
    """Return whether one link lies on a square with each link beside it but its opposite, as in a lattice."""
    node, near = next(iter(graph.adjacency()))
    if not near:
        return True
    first = next(iter(near))
    far_corners = set(graph[first]) - {node}
    on_no_square = [other for other in near if far_corners.isdisjoint(graph[other])]
    return len(on_no_square) <= 1
