"""The graph objects of networkx, igraph and rustworkx, which say what they are and can hold marks."""

import numbers
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain, compress
from operator import attrgetter
from typing import Any

import networkx as nx
import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.interrupts import all_or_nothing
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import is_instance, sort_key
from nx_ejnet.graphs.source import KEY, LABEL, Advice, Columns, Listing, Source, columns_of, split_ends

# By whether the graph is directed, and whether it has parallel edges.
CLASSES = {
    (False, False): nx.Graph,
    (False, True): nx.MultiGraph,
    (True, False): nx.DiGraph,
    (True, True): nx.MultiDiGraph,
}
_ABSENT = object()
# GML allows only letters and digits in a name, so igraph writes those two as these.
IN_GML = {LABEL: "igraphnxname", KEY: "igraphnxmultiedgekey"}
# igraph lists edges quickest all at once, but as tuples that take more memory than its graph does. Past
# this many edges, or this many vertices, they are read one at a time, which takes three times as long.
_LISTED_AT_ONCE, _VERTICES_AT_ONCE = 10_000_000, 1_500_000
_IGRAPH_ADVICE = Advice(
    two_arcs="G.to_directed()",
    every_arc="G = ej.to_igraph(G, directed=False)",
    paired_arcs='G.to_undirected(mode="mutual", combine_edges="first")',
    no_loops="G.delete_edges(G.es.select(_is_loop=True))",
    default_of_one="G.es.select(lambda edge: edge[{name}] is None)[{name}] = 1",
)


class NetworkxSource(Source):
    """A networkx graph. Edges are named (u, v), or (u, v, key) in a multigraph."""

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        self.lineage = _lineage(graph)
        self.base = self.lineage[-1]  # the graph that holds the data
        self.is_view = self.base is not graph
        self.labels = _nodes_of_view(graph, self.base) if self.is_view else list(graph)
        self.index = {label: position for position, label in enumerate(self.labels)}

        self._is_row: Array | None = None  # which entries of the adjacency are rows, if that is what was read
        if self.is_view or graph.is_multigraph():
            ends = list(chain.from_iterable(self._rows()))
            tails, heads = split_ends(map(self.index.__getitem__, ends), len(ends) // 2)
        else:
            tails, heads = self._read_adjacency()
        listing = Listing.of(is_directed=graph.is_directed())
        keys = [row[2] for row in self._rows(keys=True)] if graph.is_multigraph() else None
        super().__init__(self.labels, tails, heads, listing, keys)

    def _read_adjacency(self) -> tuple[Array, Array]:
        """Return the ends of ``graph.edges`` in its order, in half the time, with no tuple for each edge."""
        adjacency = dict(self.graph.adjacency())
        nodes = np.fromiter(map(self.index.__getitem__, adjacency), dtype=np.int64)
        tails = np.repeat(nodes, list(map(len, adjacency.values())))
        neighbours = chain.from_iterable(adjacency.values())
        heads = np.fromiter(map(self.index.__getitem__, neighbours), dtype=np.int64, count=len(tails))
        self._is_row = (tails <= heads) | self.graph.is_directed()  # an undirected edge is there twice
        return tails[self._is_row], heads[self._is_row]

    def _rows(self, **options: bool) -> Iterable[Any]:
        """List the edges. A view may list a node's neighbours in the order of a set, so they are sorted."""
        if not self.is_view:
            rows: Iterable[Any] = self.graph.edges(**options)
            return rows
        rows = iter(self.graph.edges(self.labels, **options))  # spares the view a pass to count its edges
        index = self.index
        return sorted(rows, key=lambda row: (index[row[0]], index[row[1]]))

    @cached_property
    def records(self) -> list[dict[Any, Any]]:
        """The graph's own attribute dict for each row."""
        if self._is_row is None:
            return [edge[2] for edge in self._rows(data=True)]
        entries = chain.from_iterable(neighbours.values() for _, neighbours in self.graph.adjacency())
        return list(compress(entries, self._is_row.tolist()))

    def _defaults(self, kind: str) -> Mapping[Any, Any]:
        """Return the default values that networkx read from a file, but did not give the nodes or edges."""
        defaults = self.graph.graph.get(f"{kind}_default")
        return defaults if isinstance(defaults, Mapping) else {}

    def graph_attributes(self) -> dict[Any, Any]:
        return dict(self.graph.graph)

    def node_columns(self) -> Columns:
        records = [self.graph.nodes[label] for label in self.labels]
        return columns_of(records, self._defaults("node"))

    def edge_columns(self) -> Columns:
        return columns_of(self.records, self._defaults("edge"))

    def edge_column(self, name: Any) -> list[Any]:
        default = self._defaults("edge").get(name)
        return [record.get(name, default) for record in self.records]

    def require_writable(self, name: str) -> None:
        is_directed_throughout = all(graph.is_directed() for graph in self.lineage)
        if self.base.is_directed() and not is_directed_throughout:
            raise InvalidInputError(
                f"{self.graph} is an undirected view of a directed graph, so {name!r} would reach only "
                "one arc of each pair. Mark the directed graph itself, or a copy: `G = G.copy()`."
            )

    def write(self, name: str, values: list[Any]) -> None:
        for graph in self.lineage:
            cache = getattr(graph, "__networkx_cache__", None)
            if cache:
                cache.clear()
        before = [record.get(name, _ABSENT) for record in self.records]
        all_or_nothing(lambda: self._set_and_check(name, values), undo=lambda: self._set(name, before))

    def _set_and_check(self, name: str, values: list[Any]) -> None:
        self._set(name, values)
        if self.edge_column(name) != values:
            plain = CLASSES[self.graph.is_directed(), self.graph.is_multigraph()]
            raise InvalidInputError(
                f"The edges of {self.graph} share their attribute dicts, so each cannot have "
                f"its own {name!r}. Call decompose, or mark a copy: `G = nx.{plain.__name__}(G)`."
            )

    def _set(self, name: str, values: list[Any]) -> None:
        for record, value in zip(self.records, values, strict=True):
            if value is _ABSENT:
                record.pop(name, None)
            else:
                record[name] = value


def _lineage(graph: Any) -> list[Any]:
    """Return a graph, the graph that it is a view of, and so on. networkx has no public way to them."""
    lineage = [graph]
    while nx.is_frozen(graph):
        graph = getattr(graph, "_graph", None)
        if not isinstance(graph, nx.Graph):
            break
        lineage.append(graph)
    return lineage


def _nodes_of_view(view: Any, parent: Any) -> list[Any]:
    """List a view's nodes in a fixed order: the parent's, unless it is cheaper to sort them."""
    nodes = list(view)
    if 2 * len(nodes) < len(parent) and all(map(_has_fixed_key, nodes)):
        return sorted(nodes, key=sort_key)
    members = set(nodes)
    in_order = [node for node in parent if node in members]
    return list(dict.fromkeys(in_order + nodes))  # any that the parent lacks come last


def _has_fixed_key(item: Any) -> bool:
    """Return whether `sort_key` is sure to depend on the value alone, and not on an address or a hash."""
    if isinstance(item, tuple | frozenset):
        return all(map(_has_fixed_key, item))
    return isinstance(item, str | bytes | numbers.Number)


class IgraphSource(Source):
    """An ``igraph.Graph``. Nodes and edges are named by their indices."""

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        is_large = graph.ecount() > _LISTED_AT_ONCE or graph.vcount() > _VERTICES_AT_ONCE
        edges = map(attrgetter("tuple"), graph.es) if is_large else graph.get_edgelist()
        super().__init__(
            range(graph.vcount()),
            *split_ends(chain.from_iterable(edges), graph.ecount()),
            Listing.of(is_directed=graph.is_directed()),
            keys=range(graph.ecount()),
            named_by_key=True,
            advice=_IGRAPH_ADVICE,
            node_names=_vertex_names(graph),
        )

    def graph_attributes(self) -> dict[Any, Any]:
        return {name: self.graph[name] for name in self.graph.attributes()}

    def node_columns(self) -> Columns:
        return {name: self.graph.vs[name] for name in self.graph.vs.attributes()}

    def edge_columns(self) -> Columns:
        return {name: self.graph.es[name] for name in self.graph.es.attributes()}

    def edge_column(self, name: Any) -> Sequence[Any]:
        edges = self.graph.es
        return edges[name] if name in edges.attributes() else [None] * len(self.tails)

    def require_writable(self, name: str) -> None:
        """Accept every igraph graph."""

    def write(self, name: str, values: list[Any]) -> None:
        self.graph.es[name] = values


def _vertex_names(graph: Any) -> list[Any] | None:
    """Return igraph's own names of the vertices, or else the labels that they had in networkx."""
    for attribute in ("name", LABEL, IN_GML[LABEL]):
        if attribute in graph.vs.attributes():
            return list(graph.vs[attribute])
    return None


class RustworkxSource(Source):
    """A rustworkx graph. Nodes and edges are named by their indices, and dict payloads are attributes."""

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        labels = list(graph.node_indices())
        index = {label: position for position, label in enumerate(labels)}
        self.ids = list(graph.edge_indices())
        self.payloads = list(graph.edges())
        ends = (index[end] for edge in graph.edge_list() for end in edge)
        listing = Listing.of(is_directed=is_instance(graph, "rustworkx", "PyDiGraph"))
        super().__init__(labels, *split_ends(ends, len(self.ids)), listing, self.ids, named_by_key=True)

    def graph_attributes(self) -> dict[Any, Any]:
        return dict(_record(self.graph.attrs))

    def node_columns(self) -> Columns:
        return columns_of([_record(payload) for payload in self.graph.nodes()])

    def edge_columns(self) -> Columns:
        return columns_of([_record(payload) for payload in self.payloads])

    def require_writable(self, name: str) -> None:
        for edge, payload in zip(self.ids, self.payloads, strict=True):
            if payload is not None and not isinstance(payload, dict):
                raise InvalidInputError(
                    f"Edge {edge} has the payload {shown(payload)}, which writing {name!r} would destroy. "
                    "Give the edges dict or None payloads, or call decompose, which changes nothing."
                )

    def write(self, name: str, values: list[Any]) -> None:
        # New dicts, because rustworkx shares payloads between edges and between copies of a graph.
        marked = [dict(_record(payload)) for payload in self.payloads]
        for record, value in zip(marked, values, strict=True):
            record[name] = value
        all_or_nothing(lambda: self._set(marked), undo=lambda: self._set(self.payloads))

    def _set(self, payloads: list[Any]) -> None:
        for edge, payload in zip(self.ids, payloads, strict=True):
            self.graph.update_edge_by_index(edge, payload)


def _record(payload: Any) -> dict[Any, Any]:
    if isinstance(payload, dict):
        return payload
    return {} if payload is None else {"payload": payload}
