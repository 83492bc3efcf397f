"""networkx graphs of any class, frozen ones and views included."""

from functools import cached_property
from itertools import chain
from typing import Any

from nx_ejnet.errors import InvalidInputError
from nx_ejnet.graphs.advice import NETWORKX
from nx_ejnet.graphs.source import Columns, Listing, Source, columns_of, split_ends

_ABSENT = object()


class NetworkxSource(Source):
    """A networkx graph. Edges are named (u, v), or (u, v, key) in a multigraph."""

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        # networkx has no public way from a view to the graph that it shows.
        self.lineage = [graph]
        while hasattr(self.lineage[-1], "_graph") and hasattr(self.lineage[-1]._graph, "adj"):
            self.lineage.append(self.lineage[-1]._graph)
        # A subgraph view may list its nodes in the order of a set, which differs between processes.
        is_view = len(self.lineage) > 1
        labels = [node for node in self.lineage[-1] if node in graph] if is_view else list(graph)
        self.nbunch = labels if is_view else None
        index = {label: position for position, label in enumerate(labels)}
        ends = list(chain.from_iterable(graph.edges(self.nbunch)))
        super().__init__(
            labels,
            *split_ends(map(index.__getitem__, ends), len(ends) // 2),
            Listing.DIRECTED if graph.is_directed() else Listing.UNDIRECTED,
            [edge[2] for edge in graph.edges(self.nbunch, keys=True)] if graph.is_multigraph() else None,
            advice=NETWORKX,
            bare=False,
        )

    @cached_property
    def records(self) -> list[dict[Any, Any]]:
        """The graph's own attribute dict for each row."""
        return [edge[2] for edge in self.graph.edges(self.nbunch, data=True)]

    def graph_attributes(self) -> dict[Any, Any]:
        return dict(self.graph.graph)

    def node_columns(self) -> Columns:
        return columns_of([self.graph.nodes[label] for label in self.labels])

    def edge_columns(self) -> Columns:
        return columns_of(self.records)

    def edge_column(self, name: Any) -> list[Any]:
        return [record.get(name) for record in self.records]

    def require_writable(self, name: str) -> None:
        if self.lineage[-1].is_directed() and not all(graph.is_directed() for graph in self.lineage):
            raise InvalidInputError(
                f"{self.graph} is an undirected view of a directed graph, so {name!r} would reach only "
                "one arc of each pair. Mark the directed graph itself, or a copy: nx.Graph(view)."
            )

    def write(self, name: str, values: list[Any]) -> None:
        before = [record.get(name, _ABSENT) for record in self.records]
        try:
            self._set(name, values)
            if self.edge_column(name) != values:
                raise InvalidInputError(
                    f"The edges of {self.graph} share their attribute dicts, so each cannot have "
                    f"its own {name!r}. Mark a copy, nx.Graph(graph), or call decompose."
                )
        except BaseException:
            self._set(name, before)
            raise
        finally:
            for graph in self.lineage:
                (getattr(graph, "__networkx_cache__", None) or {}).clear()

    def _set(self, name: str, values: list[Any]) -> None:
        for record, value in zip(self.records, values, strict=True):
            if value is _ABSENT:
                record.pop(name, None)
            else:
                record[name] = value
