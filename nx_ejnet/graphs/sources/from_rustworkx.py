"""rustworkx graphs, whose payloads count as attributes when they are dicts."""

from typing import Any

from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.advice import RUSTWORKX
from nx_ejnet.graphs.source import Columns, Listing, Source, columns_of, split_ends
from nx_ejnet.interrupts import all_or_nothing


class RustworkxSource(Source):
    """A ``PyGraph`` or ``PyDiGraph``. Nodes and edges are named by their indices, holes and all."""

    def __init__(self, graph: Any, *, directed: bool) -> None:
        self.graph = graph
        labels = list(graph.node_indices())
        index = {label: position for position, label in enumerate(labels)}
        self.ids = list(graph.edge_indices())
        self.payloads = list(graph.edges())
        ends = (index[end] for edge in graph.edge_list() for end in edge)
        super().__init__(
            labels,
            *split_ends(ends, len(self.ids)),
            Listing.DIRECTED if directed else Listing.UNDIRECTED,
            keys=self.ids,
            named_by_key=True,
            advice=RUSTWORKX,
        )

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
