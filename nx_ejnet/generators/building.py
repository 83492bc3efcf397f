"""Build a networkx or an igraph graph from arrays."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import networkx as nx
import numpy as np

from nx_ejnet.arrays.integers import Array, integers
from nx_ejnet.arrays.traversals import NO_CYCLE
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import ceiling
from nx_ejnet.calls.interrupts import all_or_nothing
from nx_ejnet.errors import InvalidInputError, shown

if TYPE_CHECKING:  # which always has typing_extensions. Python's own TypeVar takes a default only from 3.13
    from typing_extensions import TypeVar

    GraphClass = TypeVar("GraphClass", bound=nx.Graph[Any], default=nx.Graph[int])


class Blueprint(NamedTuple):
    """All that a generated graph holds."""

    order: int
    description: dict[str, int | str]
    coordinates: dict[str, Array]  # each (nodes,)
    u: Array
    v: Array
    directions: Array  # (edges,) indices into `names`
    names: Sequence[int | str]
    cycles: Array | None
    positions: list[tuple[float, float]] | None = None
    wraps: Array | None = None  # (edges,) given with the positions

    def placed(self, positions: Array) -> "Blueprint":
        """Add (nodes, 2) positions, among which an edge has length 1 unless it leaves the picture."""
        x, y = positions.T
        lengths = np.linalg.norm(positions[self.u] - positions[self.v], axis=1)
        pairs = list(zip(x.tolist(), y.tolist(), strict=True))
        return self._replace(positions=pairs, wraps=~np.isclose(lengths, 1))


def require_nodes(network: Any, max_nodes: int | None, instead: str) -> None:
    """Refuse a network that is larger than the caller allows, and say what to do `instead`."""
    limits.require(
        network.order,
        ceiling(max_nodes, "max_nodes"),
        of=f"nodes in the graph of {network}",
        cure=f"Raise max_nodes (igraph holds ten times as many as networkx), or {instead}.",
    )


def as_networkx(
    create_using: "type[GraphClass] | nx.Graph[Any] | None",
    planned: Callable[..., Blueprint],
    *arguments: Any,
) -> "GraphClass":
    """Fill a graph with ``planned(*arguments, parallel=...)``. On any failure, it stays as it was."""
    model = nx.Graph if create_using is None else create_using
    graph = model() if isinstance(model, type) and issubclass(model, nx.Graph) else model
    if not isinstance(graph, nx.Graph) or nx.is_frozen(graph):
        raise InvalidInputError(
            f"create_using is {shown(create_using)}, which cannot be filled. "
            "Pass a networkx graph class, such as nx.MultiGraph, or an instance that is not frozen."
        )
    blueprint = planned(*arguments, parallel=graph.is_multigraph())
    restore = _restorer(graph)
    all_or_nothing(lambda: _fill(graph, blueprint), undo=restore)
    return cast("GraphClass", graph)


def _restorer(graph: "nx.Graph[Any]") -> Callable[[], None]:
    """Return a function that gives a graph back what it holds now."""
    description = dict(graph.graph)
    nodes = list(graph.nodes(data=True))
    with_keys: dict[str, Any] = {"keys": True} if graph.is_multigraph() else {}
    edges = list(graph.edges(data=True, **with_keys))

    def restore() -> None:
        graph.clear()
        graph.graph.update(description)
        graph.add_nodes_from(nodes)
        graph.add_edges_from(edges)

    return restore


def _fill(graph: "nx.Graph[int]", blueprint: Blueprint) -> None:
    graph.clear()
    nodes = list(range(blueprint.order))
    graph.graph.update(blueprint.description)
    graph.add_nodes_from(nodes)
    columns = {name: values.tolist() for name, values in blueprint.coordinates.items()}
    if blueprint.positions is not None:
        columns["pos"] = blueprint.positions
    for name, values in columns.items():
        for data, value in zip(graph.nodes.values(), values, strict=True):
            data[name] = value

    kinds, attributes = _kinds_of_edge(blueprint)
    ways = [(blueprint.u, blueprint.v)]
    if graph.is_directed():
        ways.append((blueprint.v, blueprint.u))
    for u, v in ways:
        # Taking the ends from `nodes` keeps one int object for each node, not seven.
        tails = map(nodes.__getitem__, integers(u))
        heads = map(nodes.__getitem__, integers(v))
        contents = map(attributes.__getitem__, integers(kinds))
        graph.add_edges_from(zip(tails, heads, contents, strict=True))


def _kinds_of_edge(blueprint: Blueprint) -> tuple[Array, list[dict[str, Any]]]:
    """Return each edge's place in a list of attribute dicts. networkx copies them, so a few serve all."""
    kinds = blueprint.directions.astype(np.int16)
    attributes: list[dict[str, Any]] = [{"direction": name} for name in blueprint.names]
    if blueprint.cycles is not None:
        rings = range(NO_CYCLE, int(blueprint.cycles.max(initial=NO_CYCLE)) + 1)
        kinds += len(attributes) * (blueprint.cycles.astype(np.int16) - NO_CYCLE)
        attributes = [{"cycle": ring, **others} for ring in rings for others in attributes]
    if blueprint.wraps is not None:
        kinds += len(attributes) * blueprint.wraps
        attributes = [{**others, "wraps": wraps} for wraps in (False, True) for others in attributes]
    return kinds, attributes


def as_igraph(blueprint: Blueprint) -> Any:
    """Return the blueprint as an ``igraph.Graph``."""
    import igraph

    pairs = zip(integers(blueprint.u), integers(blueprint.v), strict=True)
    graph = igraph.Graph(blueprint.order, pairs, graph_attrs=blueprint.description)
    for name, values in blueprint.coordinates.items():
        graph.vs[name] = integers(values)
    if blueprint.cycles is not None:
        graph.es["cycle"] = integers(blueprint.cycles)
    names = np.array(blueprint.names, dtype=object)
    graph.es["direction"] = names[blueprint.directions].tolist()
    if blueprint.wraps is not None:
        graph["layout"] = blueprint.positions
        graph.es["wraps"] = blueprint.wraps.tolist()
    return graph
