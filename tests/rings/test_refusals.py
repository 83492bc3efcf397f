"""The call that a refusal advises must work, and its separator is a proof that anyone can check."""

import pickle
import re
from pathlib import Path

import networkx as nx
import pytest

import nx_ejnet as ej
from tests import samples


@pytest.mark.parametrize("k", [None, 1, 2, "max"])
@pytest.mark.parametrize(
    ("graph", "advised", "length"),
    [
        (nx.star_graph(4), "longest_path", 3),
        (nx.empty_graph(3), "longest_path", 1),
        (nx.lollipop_graph(5, 1), "longest_cycle", 5),
        (nx.DiGraph([(0, 1), (1, 2), (0, 2)]), "longest_path", 3),
        (nx.DiGraph([(0, 1), (1, 0), (0, 2)]), "longest_cycle", 2),
    ],
)
def test_longest_cycle_is_advised_only_where_there_is_a_cycle(graph, advised, length, k):
    is_irregular = k is None and len(graph.edges) > 0
    with pytest.raises(ej.InvalidInputError if is_irregular else ej.NoDecompositionError) as caught:
        ej.decompose(graph, k, directed=graph.is_directed())
    assert re.findall(r'longest_\w+|"max"', str(caught.value)) == [advised]
    assert len(getattr(ej, advised)(graph).nodes) == length


def test_longest_path_is_advised_with_both_ends_only_where_a_path_joins_them():
    graph = nx.DiGraph([(0, 1), (0, 2)])
    with pytest.raises(ej.NoDecompositionError, match="longest_path finds"):
        ej.hamiltonian_path(graph, 0, 1)
    with pytest.raises(ej.NoDecompositionError, match="longest_path with no target finds"):
        ej.hamiltonian_path(graph, 1, 2)


def hubs_and_cliques(hubs, cliques, size):
    graph = nx.disjoint_union_all([nx.complete_graph(size)] * cliques)
    graph.add_edges_from([(f"hub {hub}", node) for hub in range(hubs) for node in graph])
    return graph


def refusal(function, graph, **options):
    with pytest.raises(ej.NoDecompositionError) as caught:
        function(graph, **options)
    return caught.value


def surplus(graph, separator):
    assert len(set(separator) & set(graph)) == len(separator)
    rest = nx.restricted_view(graph.to_undirected(), separator, [])
    return nx.number_connected_components(rest) - len(separator)


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph, nx.DiGraph])
@pytest.mark.parametrize(
    ("graph", "size"),
    [
        (hubs_and_cliques(2, 3, 15), 2),
        (hubs_and_cliques(10, 11, 3), 10),
        (nx.barbell_graph(5, 0), 1),
        (nx.lollipop_graph(5, 1), 1),
        (nx.grid_2d_graph(5, 5), 12),
        (nx.Graph(["ab", "bc", "ca", "xy", "yz", "zx"]), 0),
        (nx.empty_graph(2), 0),
    ],
)
def test_a_cycle_is_refuted_with_no_search(graph, size, kind):
    error = refusal(ej.hamiltonian_cycle, kind(graph), time_limit=0)
    assert len(error.separator) == size
    assert surplus(graph, error.separator) >= 1
    assert refusal(ej.decompose, graph, k="max", time_limit=0).separator == error.separator
    copy = pickle.loads(pickle.dumps(error))
    assert (copy.separator, str(copy)) == (error.separator, str(error))


@pytest.mark.parametrize(
    "graph", [hubs_and_cliques(2, 4, 15), nx.windmill_graph(3, 4), nx.complete_bipartite_graph(3, 5)]
)
def test_a_path_needs_two_more_components(graph):
    assert surplus(graph, refusal(ej.hamiltonian_path, graph, time_limit=0).separator) >= 2


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("function", "needed"), [(ej.hamiltonian_cycle, 1), (ej.hamiltonian_path, 2)])
def test_every_separator_of_a_small_graph_is_a_proof(function, needed, directed):
    separators = []
    for order, edges in samples.small_graphs(66, 1, directed=directed):
        graph = samples.graph_of(order, edges[order // 2 :], directed=directed)
        try:
            function(graph)
        except ej.NoDecompositionError as error:
            separators += [] if error.separator is None else [(graph, error.separator)]
    assert len(separators) > 20
    assert all(surplus(*proof) >= needed for proof in separators)


def test_other_refusals_have_none():
    old = pickle.loads((Path(__file__).parents[1] / "stored" / "error-0.2.0.pickle").read_bytes())
    assert old.separator is None
    assert refusal(ej.decompose, nx.petersen_graph()).separator is None
    assert refusal(ej.hamiltonian_path, nx.path_graph(3), source=1).separator is None
