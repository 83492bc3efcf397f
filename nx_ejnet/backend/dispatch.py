"""Which calls the backend takes, and how graphs pass between it and networkx.

A graph is recognised once, and the outcome is kept in its ``__networkx_cache__``. networkx clears that
only when a method of the graph runs to its end, so each call checks a hash of the edges too, and looks
for weights afresh. The cache is pickled with the graph, so it holds only labels and builtins.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from inspect import Signature, signature
from itertools import chain, islice
from typing import Any

import networkx as nx

from nx_ejnet.backend import analyses
from nx_ejnet.backend.measured import Measured
from nx_ejnet.backend.nodes import Recognized
from nx_ejnet.errors import InvalidInputError, NotATorusError
from nx_ejnet.generators.triangular import torus_graph
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.torus import Torus, quotient_of
from nx_ejnet.recognition.identify import identify

# On a built graph, networkx finds one path in less time than recognition takes.
_ON_A_TORUS_ONLY = ("shortest_path", "shortest_path_length")
_NO_LATTICE = "the graph was not recognised as a lattice"
_GRAPHS = ("G", "G1", "G2")  # the parameters that take one
_NETWORKS: dict[str, Callable[..., Any]] = {"ej": EJNetwork, "torus": Torus, "lattice": Measured}


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Return True, or the reason to decline, which networkx logs."""
    if name in _ON_A_TORUS_ONLY and not isinstance(args[0] if args else kwargs["G"], Torus):
        return "single paths are answered only on a Torus"
    ours, theirs = _signatures(name)
    if ours.parameters.keys() - theirs.parameters.keys():
        return "this release of networkx has other parameters"
    try:
        call = theirs.bind(*args, **kwargs)
    except TypeError as error:
        return str(error)
    call.apply_defaults()
    given = call.arguments
    lacking = (parameter for key, parameter in theirs.parameters.items() if key not in ours.parameters)
    if declined := [each.name for each in lacking if given[each.name] is not each.default]:
        return f"it does not take {', '.join(declined)}"
    weight = given.get("weight", given.get("distance"))
    if not isinstance(weight, str | None):
        return "the weight is not the name of an attribute"
    graphs = [given[key] for key in _GRAPHS if key in given]
    for graph in graphs:
        if fault := _fault(graph, weight):
            return fault
    if not all(isinstance(graph, Torus) or _recognized(graph) for graph in graphs):
        return _NO_LATTICE
    return True


def entry(name: str) -> Callable[..., Any]:
    """Return an analysis as networkx calls it: with every argument, even those that it does without."""
    analysis = getattr(analyses, name)

    @wraps(analysis)
    def answer(*args: Any, **kwargs: Any) -> Any:
        ours, theirs = _signatures(name)
        given = theirs.bind(*args, **kwargs).arguments
        for key in _GRAPHS:
            if isinstance(given.get(key), tuple):
                labels, (kind, *shape) = given[key]
                given[key] = Recognized(_NETWORKS[kind](*shape), labels)
        return analysis(**{key: value for key, value in given.items() if key in ours.parameters})

    return answer


def convert_from_nx(graph: "nx.Graph[Any]", *_args: Any, **_kwargs: Any) -> tuple[Any, ...]:
    """Return the graph's labels and its shape. No attribute is kept, since none is used."""
    if shape := _kept(graph).get("ejnet", [None])[-1] or _recognized(graph):  # `can_run` has just checked it
        return dict.fromkeys(graph), shape
    raise NotImplementedError(_NO_LATTICE)


def convert_to_nx(value: Any, **_kwargs: Any) -> Any:
    """Build the graph of a `Torus`, for ``nx.config.fallback_to_nx``. Anything else is networkx's already."""
    if isinstance(value, Torus):
        return torus_graph(value.width, value.height, value.twist, cycles=False)
    return value


@cache
def _signatures(name: str) -> tuple[Signature, Signature]:
    """Return an analysis's signature, and that of networkx's function without the choice of backend."""
    theirs = signature(getattr(nx, name))
    kept = [parameter for key, parameter in theirs.parameters.items() if not key.startswith("backend")]
    return signature(getattr(analyses, name)), theirs.replace(parameters=kept)


def _fault(graph: Any, weight: str | None) -> str | None:
    """Return why the formulas do not hold for a graph, if that shows without recognising it."""
    if isinstance(graph, Torus):
        return None if quotient_of(graph).is_simple else "the torus is too small to be simple and six-regular"
    if not isinstance(graph, nx.Graph) or graph.is_directed() or graph.is_multigraph():
        return "the graph is not simple and undirected"
    if nx.is_frozen(graph) and hasattr(graph, "_graph"):
        return "the graph is a view"
    if len(graph) < 3 or not _starts_with_squares(graph):
        return _NO_LATTICE
    if weight is not None and any(weight in data for _, near in graph.adjacency() for data in near.values()):
        return f"the graph has weights in {weight!r}"
    return None


def _starts_with_squares(graph: "nx.Graph[Any]") -> bool:
    """Return whether one link lies on a square with each link beside it but its opposite, as in a lattice."""
    node, near = next(iter(graph.adjacency()))
    beyond = {far for first in islice(near, 1) for far in graph[first] if far != node}
    return sum(beyond.isdisjoint(graph[other]) for other in near) <= 1


def _kept(graph: "nx.Graph[Any]") -> dict[str, Any]:
    kept = getattr(graph, "__networkx_cache__", None)
    return kept if kept is not None and nx.config.cache_converted_graphs else {}


def _recognized(graph: "nx.Graph[Any]") -> Any:
    """Recognise a graph once. Left to networkx, a failure would be repeated or warned of on each call."""
    kept = _kept(graph)
    kept.get("backends", {}).pop("ejnet", None)  # networkx would reuse its own copy unchecked
    kept.pop("nx_ejnet", None)  # a graph that 0.2.0 pickled has an Embedding here
    edges = hash((*graph, *chain.from_iterable(near for _, near in graph.adjacency())))
    if kept.get("ejnet", [None])[0] != edges:
        kept["ejnet"] = edges, _shape(graph)
    return kept["ejnet"][1]


def _shape(graph: "nx.Graph[Any]") -> tuple[Any, ...] | None:
    """Return a key of `_NETWORKS` and the arguments that describe the graph, or None."""
    if len({len(near) for _, near in graph.adjacency()}) > 1:
        return None
    with suppress(NotATorusError, InvalidInputError):
        table = EdgeTable.of(source_of(graph))
        placement = None if table.has_parallel else identify(table)
        if not placement or not placement.is_whole:
            return None
        network = placement.network
        if isinstance(network, EJNetwork):
            return "ej", network.alpha
        if isinstance(network, Torus):
            return "torus", network.width, network.height, network.twist
        periods, node = network.periods, table.labels[0]
        counts = [len(layer) for layer in nx.bfs_layers(graph, [node])]
        return "lattice", periods, counts, nx.transitivity(graph.subgraph(graph[node])) > 0
    return None
