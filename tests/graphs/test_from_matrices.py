"""Matrices whose entries may mislead, in every form that a matrix takes."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import nx_ejnet as ej
from tests import oracle
from tests.graphs.refusals import followed, meanings, refusal

PETERSEN = nx.petersen_graph()
EDGE = nx.to_numpy_array(PETERSEN) > 0
WEIGHTS = np.add.outer(np.arange(10), np.arange(10)) + 1
FORMS = {
    "array": np.array,
    "float32": np.float32,
    "sparse": sp.coo_matrix,
    "dict of dicts": lambda A: pd.DataFrame(A).to_dict(),
    "dict of lists": lambda A: pd.DataFrame(A).to_dict("list"),
    "dict of series": lambda A: pd.DataFrame(A).to_dict("series"),
}


def pairs(graph):
    return {frozenset(edge) for edge in ej.to_networkx(graph).edges()}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("weights", "filler", "diagonal"),
    [
        (1.5, 9999, 0),
        (1.5, 99, None),
        (1.5, 2.1, np.inf),
        (1.5, -1, 0),
        (WEIGHTS, 99, np.inf),
        (-WEIGHTS, -1e30, None),
        (1, 1e-9, None),
    ],
)
def test_a_value_that_stands_for_no_edge(weights, filler, diagonal, form):
    A = np.where(EDGE, weights, filler)
    A = FORMS[form](A if diagonal is None else np.where(np.eye(10), diagonal, A))
    message = refusal(ej.hamiltonian_cycle, A)
    assert refusal(ej.verify, A, [range(10)]) == message
    every, *without = (followed(message, A, choice) for choice in range(3))
    assert pairs(every) >= pairs(nx.complete_graph(10))
    assert pairs(without[0 if filler > np.max(weights) else 1]) == pairs(PETERSEN)


@pytest.mark.parametrize("form", FORMS)
def test_a_matrix_with_one_value_or_with_a_capacity_is_plain(form):
    assert len(ej.decompose(FORMS[form](2.5 * (1 - np.eye(5)))).cycles) == 2
    assert ej.decompose(FORMS[form](WEIGHTS[:3, :3]), capacity="weight").bandwidth == 2


@pytest.mark.parametrize("form", FORMS)
def test_an_edge_of_no_cost(form):
    A = nx.to_numpy_array(nx.cycle_graph(5), nonedge=np.inf)
    np.fill_diagonal(A, 0)
    assert len(ej.hamiltonian_cycle(FORMS[form](A))) == 5
    A[0, 1] = A[1, 0] = 0
    A = FORMS[form](A)
    without, with_zeros = meanings(refusal(ej.hamiltonian_cycle, A), A)
    assert pairs(with_zeros) == pairs(nx.cycle_graph(5)) == pairs(without) | {frozenset((0, 1))}
    assert len(pairs(without)) == 4
    assert ej.decompose(with_zeros).marks == [0]


@pytest.mark.parametrize("form", FORMS)
def test_entries_that_may_count_links(form):
    A = FORMS[form](2 * nx.to_numpy_array(nx.cycle_graph(5)))
    ring = ej.hamiltonian_cycle(A)
    assert ej.verify(A, ring)
    assert len(ej.decompose(A, 1).cycles) == len(ej.broadcast_trees(A, 0, 1).parents) == 1
    message = refusal(ej.decompose, A)
    assert refusal(ej.broadcast_trees, A, 0) == refusal(ej.completely_independent_trees, A) == message
    assert refusal(ej.verify, A, [ring, ring]) == message
    assert [len(ej.decompose(graph).cycles) for graph in meanings(message, A)] == [2, 1]


def test_a_dict_of_numbers_may_leave_entries_out():
    rows = {"a": {"b": 1, "c": 0}, "b": {"a": 1, "c": 1}, "c": {"a": 0, "b": 1}}
    assert pairs(rows) == pairs(nx.path_graph("abc"))
    with pytest.raises(ej.NoDecompositionError):
        ej.hamiltonian_cycle(rows)
    rows["c"]["a"] = None
    assert "('c', 'a') is None" in refusal(ej.hamiltonian_cycle, rows)


def test_two_by_two():
    A = np.array([[0, 1], [2, 0]])
    edges, matrix = meanings(refusal(ej.to_networkx, A), A)
    assert pairs(edges) == pairs(nx.path_graph([1, 0, 2]))
    assert list(ej.to_networkx(matrix).edges(data="weight")) == [(0, 1, 1), (1, 0, 2)]


@pytest.mark.parametrize("orient", ["dict", "index", "list", "series"])
@pytest.mark.parametrize("names", [range(10), "jihgfedcba"])
@pytest.mark.parametrize("absent", [0, np.inf, False])
def test_a_full_square_is_a_matrix(absent, names, orient):
    graph = nx.relabel_nodes(PETERSEN, dict(enumerate(names)))
    frame = nx.to_pandas_adjacency(graph, nonedge=absent, dtype=bool if absent is False else float)
    square = frame.to_dict(orient)
    assert pairs(square) == pairs(graph)
    assert not ej.verify(square, [list(names)], complete=False)


def test_the_outer_key_is_the_tail_whatever_the_order_of_the_inner_ones():
    square = {"a": {"c": 0, "b": 0.5, "a": 0}, "b": {"a": 0, "b": 0, "c": 1}, "c": {"b": 0, "a": 1, "c": 0}}
    assert oracle.steps_of(ej.hamiltonian_path(square, "a"))[:2] == [("a", "b"), ("b", "c")]
    assert ej.to_networkx(square).edges["a", "b"] == {"weight": 0.5}
    square["b"]["a"] = np.nan
    with pytest.raises(ej.InvalidInputError, match=r"\('b', 'a'\) of the matrix is NaN"):
        ej.decompose(square)


@pytest.mark.parametrize(
    ("neighbours", "edges"),
    [
        ({0: [1]}, 1),
        ({0: [1, 1], 1: [0, 0]}, 2),
        ({u: list(range(4)) for u in range(4)}, 10),
        ({u: [(u + 1) % 4, (u - 1) % 4] * 2 for u in range(4)}, 8),
        ({u: {v: {} for v in range(3)} for u in range(3)}, 6),
        (nx.to_dict_of_dicts(nx.complete_graph(4), edge_data=0), 0),
    ],
)
def test_neighbours_that_happen_to_fill_a_square(neighbours, edges):
    assert ej.to_networkx(neighbours).number_of_edges() == edges


@pytest.mark.parametrize("function", [ej.decompose, ej.hamiltonian_path, ej.verify, ej.to_igraph])
@pytest.mark.parametrize("form", ["coo", "dok"])
def test_a_vast_and_almost_empty_matrix(function, form):
    matrix = sp.coo_array(([1, 1], ([0, 10**9], [10**9, 0])), shape=(10**10, 10**10)).asformat(form)
    with pytest.raises(ej.TooLargeError, match="isolated nodes.*from 0 with no gaps"):
        function(matrix)


@pytest.mark.parametrize(
    "form", [nx.to_numpy_array, nx.to_scipy_sparse_array, nx.to_dict_of_lists, nx.to_dict_of_dicts]
)
def test_a_symmetric_matrix_or_dict_is_undirected(form):
    tree = form(nx.path_graph(4))
    with pytest.raises(ej.NoDecompositionError):
        ej.longest_cycle(tree)
    assert len(ej.hamiltonian_path(tree, through=[(0, 1), (2, 1)])) == 4
    assert len(ej.longest_cycle(tree, directed=True).nodes) == 2
    assert len(ej.longest_cycle(form(nx.DiGraph([(0, 1), (1, 0), (1, 2)]))).nodes) == 2


def test_an_entry_that_is_too_large_for_a_float():
    assert "too large for a float" in refusal(ej.to_networkx, {"a": {"b": 10**400}, "b": {"a": 1}})
