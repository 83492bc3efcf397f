from decimal import Decimal
from fractions import Fraction
from functools import partial

import igraph as ig
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx as rx
from scipy.sparse import csr_array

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


def igraph_of(graph):
    return ig.Graph.from_networkx(graph)


def frame_of(graph):
    return nx.to_pandas_edgelist(graph)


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


@pytest.mark.parametrize("form", [nx.MultiDiGraph, igraph_of, frame_of])
def test_a_fast_arc_pairs_with_the_fast_arc_back(form):
    graph = nx.MultiDiGraph()
    for u, v in (0, 1), (1, 2), (2, 0):
        graph.add_edges_from([(u, v, "fast", {"bw": 10}), (u, v, "slow", {"bw": 1})])
        graph.add_edges_from([(v, u, "slow", {"bw": 1}), (v, u, "fast", {"bw": 10})])
    graph = form(graph)
    one = ej.decompose(graph, 1, capacity="bw")
    eleven = ej.decompose(graph, 11, capacity="bw")
    assert (one.bandwidth, eleven.bandwidth, eleven.bandwidth_bound) == (10, 11, 11)
    assert ej.verify(graph, eleven)
    assert ej.verify(graph, eleven.to_table(), capacity="bw")


MATRICES = {
    "dense": np.array,
    "sparse": csr_array,
    "dict of lists": lambda rows: dict(enumerate(rows)),
    "dict of dicts": lambda rows: pd.DataFrame(rows).to_dict(),
}


@pytest.mark.parametrize("form", MATRICES)
@pytest.mark.parametrize(("order", "diagonal"), [(2, 1550.25), (3, 1550.25), (3, np.nan), (3, np.inf)])
def test_a_matrix_of_bandwidths_is_read_less_its_diagonal(order, diagonal, form):
    rows = np.full((order, order), 48.5)
    np.fill_diagonal(rows, diagonal + np.arange(order))
    matrix = MATRICES[form](rows.tolist())
    rings = ej.decompose(matrix, directed=True, capacity="weight")
    trees = ej.broadcast_trees(matrix, 0, capacity="weight")
    assert rings.bandwidth == trees.bandwidth == 48.5 * (order - 1)
    assert ej.verify(matrix, rings)
    assert ej.verify(matrix, rings.to_table(), directed=True, capacity="weight")
    assert ej.verify_trees(matrix, trees)
    assert ej.verify_trees(matrix, trees.to_table(), capacity="weight")


@pytest.mark.parametrize("form", [nx.Graph, nx.MultiGraph, igraph_of, nx.to_edgelist])
def test_the_edges_that_lack_a_capacity_are_counted(form):
    graph = nx.complete_graph(6)
    graph.edges[0, 1]["bw"] = 5
    scope = {"G": form(graph), "nx": nx, "ej": ej}
    with pytest.raises(ej.InvalidInputError, match=r"no 'bw' on 14 of the 15 edges.*\(0, 2") as caught:
        ej.decompose(scope["G"], capacity="bw")
    exec(str(caught.value).split("`")[1], scope)
    assert ej.decompose(scope["G"], 1, capacity="bw").bandwidth == 1


def test_the_empty_cells_of_a_frame_are_counted():
    frame = pd.DataFrame([(0, 1, 5), (1, 2, None), (2, 0, None)], columns=COLUMNS)
    with pytest.raises(ej.InvalidInputError, match=r"2 of the 3 edges.*fillna"):
        ej.decompose(frame, capacity="weight")


def test_a_missing_value_is_no_node_of_a_plan_with_rates():
    graph = graph_of([(0, 1, 1), (1, np.nan, 1), (np.nan, 0, 1)])
    for find in ej.decompose, partial(ej.broadcast_trees, root=0):
        with pytest.raises(ej.InvalidInputError, match="A node is nan"):
            find(graph, capacity="weight")


@pytest.mark.parametrize("capacity", [1e-290, 1e290])
def test_the_least_and_the_greatest_capacity_go_through_a_table(capacity):
    graph = graph_of([(u, v, capacity) for u, v in nx.cycle_graph(3).edges])
    rings = ej.decompose(graph, 3, capacity="weight")
    trees = ej.broadcast_trees(graph, 0, 5, capacity="weight")
    assert rings.bandwidth / capacity == pytest.approx(1)
    assert ej.verify(graph, rings.to_table(), capacity="weight")
    assert ej.verify_trees(graph, trees.to_table(), capacity="weight")
