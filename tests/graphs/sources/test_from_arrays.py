"""Matrices whose entries may mislead, in every form that a matrix takes."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from scipy.spatial.distance import cdist

import nx_ejnet as ej
from tests import oracle

pytestmark = pytest.mark.filterwarnings("error::nx_ejnet.errors.AmbiguousGraphWarning")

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


def offers(warning, A):
    names = {"A": A, "np": np, "to_networkx": ej.to_networkx}
    return [eval(code, names) for code in re.findall("`(.*?)`", str(warning.message))]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("diagonal", [None, 0, np.inf])
@pytest.mark.parametrize(
    ("weights", "filler"),
    [(1.5, 1e7), (1, -1), (WEIGHTS, 99), (WEIGHTS / 7, -1), (-WEIGHTS, -1e30), (1, 1e-9), (1, 2**63 - 1)],
)
def test_a_value_that_stands_for_no_edge(weights, filler, diagonal, form):
    A = np.where(EDGE, weights, filler)
    A = FORMS[form](A if diagonal is None else np.where(np.eye(10), diagonal, A))
    with pytest.warns(ej.AmbiguousGraphWarning, match="far apart") as caught:
        ej.verify(A, [range(10)]) if diagonal is not None else ej.hamiltonian_cycle(A)
    dropped, kept = offers(caught[0], A)
    assert pairs(dropped) == pairs(PETERSEN)
    assert not ej.verify(dropped, [range(10)], complete=False)
    assert pairs(kept) >= pairs(nx.complete_graph(10))


def test_the_warning_comes_before_a_filled_diagonal_is_refused():
    with (
        pytest.warns(ej.AmbiguousGraphWarning, match="-1"),
        pytest.raises(ej.InvalidInputError, match="loop"),
    ):
        ej.decompose(np.where(EDGE, 1, -1))


@pytest.mark.parametrize("seed", range(20))
def test_distances_get_no_warning(seed):
    rng = np.random.default_rng(seed)
    points = rng.random((3 + seed, 2))
    points[: seed % 3] += 1000  # outliers
    grid = np.argwhere(np.ones((2 + seed % 4, 2))) / 7  # whose distances repeat
    for A in (cdist(points, points), cdist(grid, grid), 2.5 * (1 - np.eye(5))):
        assert ej.verify(A, [range(len(A))], complete=False)


@pytest.mark.parametrize("form", FORMS)
def test_an_edge_of_no_cost(form):
    A = nx.to_numpy_array(nx.cycle_graph(5), nonedge=np.inf)
    np.fill_diagonal(A, 0)
    assert len(ej.hamiltonian_cycle(FORMS[form](A))) == 5
    A[0, 1] = A[1, 0] = 0
    A = FORMS[form](A)
    refusal = pytest.raises(ej.NoDecompositionError, match="zeros.*read as no edge")
    with pytest.warns(ej.AmbiguousGraphWarning) as caught, refusal:
        ej.hamiltonian_cycle(A)
    with_zeros, without = offers(caught[0], A)
    assert pairs(with_zeros) == pairs(nx.cycle_graph(5)) == pairs(without) | {frozenset((0, 1))}
    assert len(pairs(without)) == 4
    assert ej.decompose(with_zeros).marks == [0]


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
        (nx.to_dict_of_dicts(nx.complete_graph(4), edge_data=0), 6),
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


@pytest.mark.parametrize("form", [nx.to_numpy_array, nx.to_scipy_sparse_array, nx.to_dict_of_lists])
def test_a_cycle_along_one_link_and_back_gives_a_warning(form):
    tree = form(nx.star_graph(3))
    with pytest.warns(ej.AmbiguousGraphWarning, match="to_networkx"):
        assert len(ej.longest_cycle(tree).nodes) == 2
    with pytest.raises(ej.NoDecompositionError):
        ej.longest_cycle(ej.to_networkx(tree))
    with pytest.warns(ej.AmbiguousGraphWarning, match="to_networkx"):
        ej.hamiltonian_cycle({0: [1], 1: [0]})
    assert len(ej.longest_cycle(tree, directed=True).nodes) == 2
    assert len(ej.longest_cycle(form(nx.DiGraph([(0, 1), (1, 0), (1, 2)]))).nodes) == 2


@pytest.mark.parametrize("function", [ej.hamiltonian_cycle, ej.hamiltonian_path])
def test_a_refusal_says_that_the_pairs_to_go_through_were_arcs(function):
    matrix, pairs = 1 - np.eye(4), [(0, 1), (2, 1)]
    with pytest.raises(ej.NoDecompositionError, match="read as arcs.*to_networkx"):
        function(matrix, through=pairs)
    assert len(function(ej.to_networkx(matrix), through=pairs)) == 4
