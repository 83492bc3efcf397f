from types import MappingProxyType

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx

import nx_ejnet as ej
from tests import oracle, samples


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_only_the_marks_are_written(kind):
    graph = kind(nx.complete_graph(8))
    nx.set_edge_attributes(graph, 1.5, "weight")
    before = samples.snapshot(graph)
    result = ej.annotate(nx.freeze(graph), attr="ring")
    assert ej.verify(graph, attr="ring")
    for mark, edges in [*zip(result.marks, result.edges, strict=True), (-1, result.leftover)]:
        assert {graph.edges[edge]["ring"] for edge in edges} == {mark}
    assert {type(data.pop("ring")) for data in graph.edges.values()} == {int}
    assert samples.snapshot(graph) == before


def test_views_mark_their_parent_and_clear_its_cache():
    parent = nx.complete_graph(10)
    view = parent.subgraph(range(7)).to_directed(as_view=True)
    parent.__networkx_cache__["backends"] = view.__networkx_cache__["backends"] = "stale"
    ej.annotate(view)
    assert ej.verify(view)
    assert len(nx.get_edge_attributes(parent, "cycle")) == 21
    assert parent.__networkx_cache__ == view.__networkx_cache__ == {}


def test_an_undirected_view_of_a_digraph_is_refused():
    parent = nx.complete_graph(7, nx.DiGraph)
    with pytest.raises(ej.InvalidInputError, match="undirected view"):
        ej.annotate(parent.to_undirected(as_view=True).subgraph(range(5)))
    assert not nx.get_edge_attributes(parent, "cycle")


def test_edges_that_share_one_dict_are_refused():
    shared = {"weight": 1}

    class Thin(nx.Graph):
        def edge_attr_dict_factory(self):
            return shared

    with pytest.raises(ej.InvalidInputError, match="share"):
        ej.annotate(nx.complete_graph(5, Thin))
    assert shared == {"weight": 1}


def test_an_interrupted_write_is_undone():
    class Interrupting(dict):
        def __setitem__(self, key, value):
            raise KeyboardInterrupt

    graph = nx.complete_graph(5)
    graph.edges[0, 1]["cycle"] = 1
    graph.edge_attr_dict_factory = Interrupting
    graph.remove_edge(3, 4)
    graph.add_edge(3, 4)
    with pytest.raises(KeyboardInterrupt):
        ej.annotate(graph)
    assert nx.get_edge_attributes(graph, "cycle") == {(0, 1): 1}


def test_igraph_and_tables():
    edges = list(nx.complete_graph(6).edges)
    frame = pd.DataFrame(edges, columns=["source", "target"], index=range(50, 35, -1))
    graph, columns = igraph.Graph(edges), frame.to_dict("list")
    for holder, marks in ((graph, graph.es), (frame, frame), (columns, columns)):
        ej.annotate(holder)
        marked = [(*edge, mark) for edge, mark in zip(edges, marks["cycle"], strict=True)]
        assert oracle.marks_are_hamiltonian(range(6), marked, (0, 1))
    with pytest.raises(ej.InvalidInputError, match="holds the edges"):
        ej.annotate(frame, attr="source")
    with pytest.raises(ej.InvalidInputError, match="read-only"):
        ej.annotate(MappingProxyType(columns))


def test_rustworkx_with_a_hole_in_its_indices():
    graph = rx.generators.complete_graph(8)
    graph.remove_node(1)
    spoiled = graph.copy()
    result = ej.annotate(graph)
    assert sorted(result.cycles[0]) == [0, 2, 3, 4, 5, 6, 7]
    assert [graph.get_edge_data_by_index(edge) for edge in result.edges[2]] == [{"cycle": 2}] * 7
    assert ej.verify(graph)
    spoiled.update_edge(6, 7, 2.5)
    with pytest.raises(ej.InvalidInputError, match="payload 2.5"):
        ej.annotate(spoiled)
    assert set(spoiled.edges()) == {None, 2.5}


@pytest.mark.parametrize("function", [ej.annotate, ej.repair])
@pytest.mark.parametrize(
    "graph", [1 - np.eye(5), [(0, 1), (1, 2), (2, 0)], {0: [1, 2], 1: [0, 2], 2: [0, 1]}]
)
def test_kinds_that_hold_no_attributes(function, graph):
    with pytest.raises(ej.InvalidInputError, match="decompose"):
        function(graph)


def test_a_given_decomposition_is_checked():
    graph = nx.hypercube_graph(4)
    result, reordered = ej.decompose(graph), nx.Graph(list(graph.edges)[::-1])
    assert ej.annotate(reordered, result).edges == result.edges
    assert {reordered.edges[edge]["cycle"] for edge in result.edges[1]} == {1}
    graph.remove_edge(*result.edges[0][0])
    with pytest.raises(ej.InvalidInputError, match="does not fit.*missing-edge"):
        ej.annotate(graph, result)
    with pytest.raises(ej.InvalidInputError, match="contradicts"):
        ej.annotate(reordered, result, k=1)
    assert not nx.get_edge_attributes(graph, "cycle")


@pytest.mark.parametrize(("size", "seed"), [*(((48, 24), seed) for seed in range(12)), ((120, 120), 0)])
def test_repair_keeps_most_marks(size, seed):
    graph = samples.damaged(ej.torus_graph(*size), nodes=5, seed=seed)
    old = nx.get_edge_attributes(graph, "cycle")
    result = ej.repair(graph)
    assert len(result.cycles) == 2
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"), result.marks)
    kept = sum(old[u, v] == mark for u, v, mark in graph.edges(data="cycle") if mark != -1)
    assert kept >= 0.9 * 2 * len(graph)


def test_a_damaged_torus_without_marks():
    graph = samples.damaged(ej.torus_graph(48, 24, cycles=False), nodes=5, seed=0)
    assert oracle.are_disjoint_cycles(graph, graph.edges, ej.decompose(graph, k=2).cycles)
    with pytest.raises(ej.InvalidInputError, match="annotate"):
        ej.repair(graph)


def test_an_intact_graph_comes_back_unchanged():
    graph = ej.ej_graph((4, 8))
    nx.set_edge_attributes(graph, {(u, v): str(mark) for u, v, mark in graph.edges(data="cycle")}, "cycle")
    before = samples.snapshot(graph)
    assert ej.verify(graph, ej.repair(graph))
    assert samples.snapshot(graph) == before


def test_repair_keeps_the_labels_of_the_rings_that_lost_least():
    graph = ej.ej_igraph((4, 8))
    graph.es["cycle"] = [["red", "green", "blue"][mark] for mark in graph.es["cycle"]]
    graph.delete_edges(graph.es["cycle"].index("green"))
    before = graph.es["cycle"]
    assert ej.repair(graph).marks == ["blue", "red"]
    assert graph.es["cycle"] == ["-1" if mark == "green" else mark for mark in before]


def test_repair_adds_rings_and_joins_sub_cycles():
    graph = nx.complete_graph(9)
    nx.set_edge_attributes(graph, dict.fromkeys(nx.circulant_graph(9, [3]).edges, 1), "cycle")
    assert sorted(ej.repair(graph).marks) == [0, 1, 2, 3]
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"), range(4))


@pytest.mark.parametrize("k", [3, 10**30])
def test_a_failed_repair_changes_nothing(k):
    graph = ej.ej_graph((4, 8))
    graph.remove_node(0)
    before = samples.snapshot(graph)
    with pytest.raises(ej.NoDecompositionError, match="degree 5"):
        ej.repair(graph, k)
    assert samples.snapshot(graph) == before
