"""Tell what kind of graph the caller passed."""

import sys
from collections.abc import Mapping
from os import PathLike
from typing import Any

import networkx as nx
import numpy as np
from networkx.classes.reportviews import OutEdgeView

from nx_ejnet.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import is_instance
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.graphs.sources.from_arrays import array_source, sparse_source, square_source
from nx_ejnet.graphs.sources.from_edges import edges_source, neighbours_source
from nx_ejnet.graphs.sources.from_igraph import IgraphSource
from nx_ejnet.graphs.sources.from_networkx import NetworkxSource
from nx_ejnet.graphs.sources.from_rustworkx import RustworkxSource
from nx_ejnet.graphs.sources.from_tables import ColumnsSource, frame_source, holds_columns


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
        return RustworkxSource(graph, directed=is_instance(graph, "rustworkx", "PyDiGraph"))
    if is_instance(graph, "scipy.sparse", "sparray", "spmatrix"):
        return sparse_source(graph, capacities=has_capacities)
    frame = frame_of(graph)
    if frame:
        return frame
    if isinstance(graph, np.ndarray):
        return array_source(graph, capacities=has_capacities)
    if isinstance(graph, OutEdgeView):  # G.edges, which is a mapping too
        return edges_source(graph(data=True))
    if isinstance(graph, Mapping):
        if holds_columns(graph):
            return ColumnsSource(graph)
        return square_source(graph, capacities=has_capacities) or neighbours_source(graph)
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
            "or lattice_igraph for a large one. A triangular torus of any size also has a certificate."
        )
    raise InvalidInputError(
        f"{shown(graph)} ({type(graph).__name__}) is not a graph. Pass a networkx, igraph or rustworkx "
        "graph, an adjacency matrix, a dict of neighbours, edges, or a table with 'source' and 'target'. "
        "lattice_graph builds the graph of a network, and verify_certificate checks a certificate."
    )


def frame_of(table: Any) -> ColumnsSource | None:
    """Read a data frame of any library, or return None if this is none."""
    if is_instance(table, "pandas", "DataFrame"):
        return ColumnsSource(table)
    if is_instance(table, "dask.dataframe", "DataFrame"):
        raise InvalidInputError(
            "The table is a lazy Dask frame, which may not fit in memory. Load it: `G = G.compute()`."
        )
    if is_instance(table, "pyarrow", "RecordBatch", "RecordBatchReader"):
        table = sys.modules["pyarrow"].table(table)
    return frame_source(table) if hasattr(type(table), "columns") else None
