"""One list of marked rows (u, v, mark) on the nodes 0..n-1, as every kind of graph."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import rustworkx as rx
import scipy.sparse as sp


def order_of(rows):
    return 1 + max(max(u, v) for u, v, _ in rows)


def both_ways(rows):
    return [arc for u, v, mark in rows for arc in ((u, v, mark), (v, u, mark))]


def triples(rows):
    return [(u, v, {} if mark is None else {"cycle": mark}) for u, v, mark in rows]


def columns(rows, names=("source", "target", "cycle")):
    return dict(zip(names, map(list, zip(*rows, strict=True)), strict=True))


def networkx(rows, kind=nx.Graph):
    graph = nx.empty_graph(order_of(rows), kind)
    graph.add_edges_from(triples(rows))
    return graph


def view(rows, kind):
    parent = networkx(rows, kind)
    parent.add_edges_from((0, node) for node in range(100, 150))
    return parent.subgraph(range(order_of(rows)))


def in_igraph(rows, directed=False):
    marks = {"cycle": [mark for *_, mark in rows]}
    return igraph.Graph([row[:2] for row in rows], directed=directed, edge_attrs=marks)


def rustworkx(rows, kind=rx.PyGraph):
    graph = kind()
    graph.extend_from_weighted_edge_list(triples(rows))
    return graph


def matrix(rows, absent=0):
    entries = np.where(np.eye(order_of(rows)), 0, absent)
    for u, v, _ in rows:
        entries[u, v] = 1
    return entries


# Each row is an edge.
UNDIRECTED = {
    "Graph": networkx,
    "MultiGraph": lambda rows: networkx(rows, nx.MultiGraph),
    "view": lambda rows: view(rows, nx.MultiGraph),
    "igraph": in_igraph,
    "PyGraph": rustworkx,
}
# Each row is an edge, or an arc.
BARE = {
    "triples": triples,
    "keyed rows": lambda rows: [(u, v, f"key {row}", data) for row, (u, v, data) in enumerate(triples(rows))],
    "columns": columns,
    "Gephi's columns": lambda rows: columns(rows, ("Source", "Target", "cycle")),
    "padded columns": lambda rows: pd.DataFrame(columns(rows, ("\ufeffsource ", " target", " cycle"))),
    "pandas": lambda rows: pd.DataFrame(columns(rows)),
    "polars": lambda rows: pl.DataFrame(columns(rows)),
    "polars columns": lambda rows: pl.DataFrame(columns(rows)).to_dict(),
    "pyarrow": lambda rows: pa.table(columns(rows)),
    "pyarrow columns": lambda rows: {name: pa.array(values) for name, values in columns(rows).items()},
    "chunked columns": lambda rows: {name: pa.chunked_array([v]) for name, v in columns(rows).items()},
    "pairs": lambda rows: [row[:2] for row in rows],
    "weighted rows": lambda rows: [(u, v, 2.5) for u, v, _ in rows],
    "edge array": lambda rows: np.array([row[:2] for row in rows]),
}
# Each row is an arc.
DIRECTED = {
    "DiGraph": lambda rows: networkx(rows, nx.DiGraph),
    "MultiDiGraph": lambda rows: networkx(rows, nx.MultiDiGraph),
    "directed view": lambda rows: view(rows, nx.DiGraph),
    "directed igraph": lambda rows: in_igraph(rows, directed=True),
    "PyDiGraph": lambda rows: rustworkx(rows, rx.PyDiGraph),
    "dict of dicts": lambda rows: nx.to_dict_of_dicts(networkx(rows, nx.DiGraph)),
    "dict of lists": lambda rows: nx.to_dict_of_lists(networkx(rows, nx.DiGraph)),
    "matrix": matrix,
    "distances": lambda rows: matrix(rows, np.inf),
    "sparse": lambda rows: sp.csr_array(matrix(rows)),
}
EVERY = UNDIRECTED | BARE | DIRECTED
UNMARKED = {"pairs", "weighted rows", "edge array", "dict of lists", "matrix", "distances", "sparse"}
