from decimal import Decimal
from fractions import Fraction

import igraph as ig
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx as rx

import nx_ejnet as ej

ROWS = [(0, 1, 4.0), (1, 2, 4.0), (2, 3, 4.0), (0, 3, 3.0), (0, 2, 1.0), (1, 3, 1.0)]
COLUMNS = ["source", "target", "weight"]


def graph_of(rows):
    graph = nx.Graph()
    graph.add_weighted_edges_from(rows)
    return graph


def rustworkx_of(rows):
    graph = rx.PyGraph()
    graph.extend_from_weighted_edge_list([(u, v, {"weight": weight}) for u, v, weight in rows])
    return graph


KINDS = {
    "networkx": graph_of,
    "both arcs": lambda rows: graph_of(rows).to_directed(),
    "igraph": lambda rows: ig.Graph.TupleList(rows, weights=True),
    "rustworkx": rustworkx_of,
    "pandas": lambda rows: pd.DataFrame(rows, columns=COLUMNS),
    "polars": lambda rows: pl.DataFrame(rows, schema=COLUMNS, orient="row"),
    "edges with data": lambda rows: list(graph_of(rows).edges(data=True)),
    "dict of dicts": lambda rows: nx.to_dict_of_dicts(graph_of(rows)),
    "dense": lambda rows: nx.to_numpy_array(graph_of(rows)),
    "sparse": lambda rows: nx.to_scipy_sparse_array(graph_of(rows)),
}


@pytest.mark.parametrize("make", KINDS.values(), ids=KINDS)
def test_every_kind_of_graph_has_capacities(make):
    graph = make(ROWS)
    ring = ej.decompose(graph, 1, capacity="weight")
    trees = ej.broadcast_trees(graph, 0, capacity="weight")
    assert (ring.bandwidth, trees.bandwidth) == (3, 8)
    assert ej.verify(graph, ring)
    assert ej.verify(graph, ring.to_table(), capacity="weight")
    assert ej.verify_trees(graph, trees.to_table(), capacity="weight")


@pytest.mark.parametrize("cell", ["2.5", " 2.5 ", "25e-1", Decimal("2.5"), Fraction(5, 2), np.float32(2.5)])
def test_any_number_is_a_capacity(cell):
    assert ej.decompose(graph_of([*ROWS, (0, 3, cell)]), 1, capacity="weight").bandwidth == 2.5


@pytest.mark.parametrize(
    "cell", [None, -1, np.nan, np.inf, "inf", "", "100G", "2,5", True, 1j, [1], 10**400, 1e-320, pd.NA]
)
def test_a_bad_capacity_names_its_edge(cell):
    graph = graph_of([*ROWS, (1, 3, cell)])
    with pytest.raises(ej.InvalidInputError, match=r"edge \(1, 3\)"):
        ej.decompose(graph, capacity="weight")
    with pytest.raises(ej.InvalidInputError, match=r"edge \(1, 3\)"):
        ej.broadcast_trees(graph, 0, capacity="weight")


def test_an_infinite_entry_of_a_matrix_is_named():
    with pytest.raises(ej.InvalidInputError, match=r"edge \(1, 3\)"):
        ej.decompose(KINDS["dense"]([*ROWS, (1, 3, np.inf)]), capacity="weight")


def test_a_wrong_name_lists_the_right_ones():
    with pytest.raises(ej.InvalidInputError, match=r"no 'speed'.*\['weight'\]"):
        ej.decompose(graph_of(ROWS), capacity="speed")
    with pytest.raises(ej.InvalidInputError, match="not a name"):
        ej.decompose(graph_of(ROWS), capacity=100)


def test_zero_is_a_dead_link():
    graph = graph_of([*ROWS, (0, 3, 0)])
    assert (0, 3) in ej.decompose(graph, capacity="weight").leftover
    graph.edges[0, 2]["weight"] = 0
    with pytest.raises(ej.NoDecompositionError, match="capacity 0"):
        ej.decompose(graph, capacity="weight")


def test_independent_trees_take_no_capacity():
    with pytest.raises(ej.InvalidInputError, match="independent"):
        ej.broadcast_trees(graph_of(ROWS), 0, independent=True, capacity="weight")


def test_without_capacity_there_is_no_bandwidth():
    for result in ej.decompose(graph_of(ROWS)), ej.broadcast_trees(graph_of(ROWS), 0):
        assert result.bandwidth is result.bandwidth_bound is None
        assert "rate" not in result.to_table()
