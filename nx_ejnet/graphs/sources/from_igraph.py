"""igraph graphs."""

from itertools import chain
from typing import Any

from nx_ejnet.graphs.advice import IGRAPH
from nx_ejnet.graphs.source import Columns, Listing, Source, split_ends

# The attributes in which igraph's own converter keeps networkx's labels and keys.
LABEL, KEY = "_nx_name", "_nx_multiedge_key"
# GML allows only letters and digits in a name, so igraph writes those two as these.
IN_GML = {LABEL: "igraphnxname", KEY: "igraphnxmultiedgekey"}


class IgraphSource(Source):
    """An ``igraph.Graph``. Nodes and edges are named by their indices."""

    def __init__(self, graph: Any) -> None:
        self.graph = graph
        super().__init__(
            range(graph.vcount()),
            *split_ends(chain.from_iterable(graph.get_edgelist()), graph.ecount()),
            Listing.DIRECTED if graph.is_directed() else Listing.UNDIRECTED,
            keys=range(graph.ecount()),
            named_by_key=True,
            advice=IGRAPH,
            node_names=_vertex_names(graph),
        )

    def graph_attributes(self) -> dict[Any, Any]:
        return {name: self.graph[name] for name in self.graph.attributes()}

    def node_columns(self) -> Columns:
        return {name: self.graph.vs[name] for name in self.graph.vs.attributes()}

    def edge_columns(self) -> Columns:
        return {name: self.graph.es[name] for name in self.graph.es.attributes()}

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
