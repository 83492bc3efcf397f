"""Tell what kind of graph the caller passed."""

from collections.abc import Mapping
from os import PathLike

import networkx as nx
import numpy as np
from networkx.classes.reportviews import OutEdgeDataView, OutEdgeView

from nx_ejnet.calls.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.from_edges import edges_source, neighbours_source, view_source
from nx_ejnet.graphs.from_libraries import IgraphSource, NetworkxSource, RustworkxSource
from nx_ejnet.graphs.from_matrices import array_source, named_rows_source, sparse_source
from nx_ejnet.graphs.from_tables import Cells, ColumnsSource, cells_of, holds_columns
from nx_ejnet.graphs.lookup import is_instance
from nx_ejnet.graphs.source import Graph, Source


def source_of(graph: Graph, capacity: object = None) -> Source:
    """Read any kind of graph as it is, arcs and loops included.

    Pass on the caller's `capacity`, since it settles what a matrix means.
    """
    has_capacities = capacity is not None
    if isinstance(graph, nx.Graph):
        return NetworkxSource(graph)
    if is_instance(graph, "igraph", "Graph"):
        return IgraphSource(graph)
    if is_instance(graph, "rustworkx", "PyGraph", "PyDiGraph"):
        return RustworkxSource(graph)
    if is_instance(graph, "scipy.sparse", "sparray", "spmatrix"):
        return sparse_source(graph, has_capacities)
    cells = cells_of(graph)
    if cells:
        return ColumnsSource(cells)
    if isinstance(graph, np.ndarray):
        return array_source(graph, has_capacities)
    if isinstance(graph, OutEdgeView | OutEdgeDataView):  # G.edges, which is a mapping too
        return view_source(graph)
    if isinstance(graph, Mapping):
        if holds_columns(graph):
            return ColumnsSource(Cells(graph))
        return named_rows_source(graph, has_capacities) or neighbours_source(graph)
    if isinstance(graph, str | PathLike):
        raise InvalidInputError(
            f"{shown(graph)} is not a graph. If it names a file, read that first, with a function such as "
            "networkx.read_graphml or pandas.read_csv."
        )
    if is_collection(graph):
        return edges_source(graph)
    if getattr(graph, "__networkx_backend__", None) == "ejnet":  # a Lattice or a Torus
        raise InvalidInputError(
            f"{shown(graph)} is a network, which lists no edges. Build its graph: `G = ej.lattice_graph(G)`, "
            "or lattice_igraph for a large one. Many have a certificate, which needs no graph."
        )
    raise InvalidInputError(
        f"{shown(graph)} ({type(graph).__name__}) is not a graph. Pass a networkx, igraph or rustworkx "
        "graph, an adjacency matrix, a dict of neighbours, edges, or a table with 'source' and 'target'. "
        "lattice_graph builds the graph of a network, and verify_certificate checks a certificate."
    )
