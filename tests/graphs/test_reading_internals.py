"""Sources, edge tables and the look-up of nodes, by their private names."""

import igraph
import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet.graphs import from_libraries
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.marks import Marks
from nx_ejnet.graphs.reading import source_of
from tests.graphs import kinds

DOUBLED = 2 * (1 - np.eye(4, dtype=int))


def names(graph, **options):
    table = EdgeTable.of(source_of(graph), **options)
    return table.names(np.arange(len(table.u)), table.u)


def test_arcs_are_named_in_their_direction():
    rows = [(0, 1, None), (1, 2, None), (1, 0, None)]
    assert names(kinds.triples(rows), directed=True) == [(0, 1), (1, 2), (1, 0)]
    assert names([(0, 1), (1, 0), (0, 1)], directed=True) == [(0, 1, 0), (1, 0, 1), (0, 1, 2)]
    assert names(kinds.in_igraph(rows), directed=True) == [0, 1, 2, 0, 1, 2]
    assert names(nx.MultiGraph([(0, 1, "a", {})]), directed=True) == [(0, 1, "a"), (1, 0, "a")]
    assert names({frozenset((0, 1))}, directed=True) == [(0, 1), (1, 0)]


@pytest.mark.parametrize(
    ("is_directed", "directed", "expected"),
    [(False, False, [1, 3]), (False, True, [1, 3, 1, 3]), (True, False, [1]), (True, True, [1, 3])],
)
def test_loops_can_be_ignored(is_directed, directed, expected):
    rows = [(0, 0, "a"), (0, 1, "b"), (1, 1, "c"), (1, 0, "b")]
    source = source_of(kinds.in_igraph(rows, is_directed))
    table = EdgeTable.of(source, directed=directed, ignore_loops=True)
    assert table.names(np.arange(len(table.u)), table.u) == expected
    marks = Marks.read(table, source.edge_column("cycle"))
    assert {marks.labels[cycle] for cycle in marks.cycles} == {"b"}


@pytest.mark.parametrize("kind", kinds.EVERY)
def test_a_tour_follows_whatever_arcs_there_are(kind):
    source = source_of(kinds.EVERY[kind]([(0, 1, 0), (1, 1, 0), (1, 2, 0), (2, 3, 0), (3, 0, 0)]))
    table = EdgeTable.to_travel(source)
    assert (table.directed, len(table.u)) == (kind in kinds.DIRECTED, 4)
    if kind not in kinds.BARE:
        table = EdgeTable.to_travel(source, directed=True)
        assert (table.directed, len(table.u)) == (True, 8 if kind in kinds.UNDIRECTED else 4)


@pytest.mark.parametrize("matrix", [DOUBLED // 2, DOUBLED * 1.25, DOUBLED * 1j, DOUBLED // 2 + 5 * np.eye(4)])
def test_other_entries_are_plainly_one_link(matrix):
    assert len(names(matrix, ignore_loops=True)) == 6


def test_a_proof_of_none_says_how_the_graph_was_read():
    with pytest.raises(ej.NoDecompositionError, match="arcs were paired.*directed=True"):
        ej.decompose(nx.complete_graph(8, nx.DiGraph), k=7)
    assert not EdgeTable.of(source_of(nx.complete_graph(8))).caveat
    assert not EdgeTable.of(source_of(nx.complete_graph(8)), directed=True).caveat


def test_a_large_igraph_is_read_alike_without_its_list_of_edges(monkeypatch):
    graph = ej.ej_igraph((2, 3))
    edges = graph.get_edgelist()
    monkeypatch.setattr(from_libraries, "_LISTED_AT_ONCE", 10)
    monkeypatch.setattr(graph, "get_edgelist", None)
    source = source_of(graph)
    assert list(zip(source.tails, source.heads, strict=True)) == edges


def node(graph, label):
    return EdgeTable.of(source_of(graph)).node(label, "root")


def test_an_index_a_name_and_a_vertex():
    graph = igraph.Graph.TupleList(["ab", "bc", "ca"])
    assert node(graph, 2) == node(graph, "c") == node(graph, graph.vs[2]) == 2
    assert node(ej.to_igraph(nx.grid_2d_graph(2, 2)), (1, 0)) == 2


def test_a_number_is_an_index_and_never_a_name():
    graph = igraph.Graph.TupleList([(1, 2), (2, 3), (3, 1)])
    assert node(graph, 1) == 1
    with pytest.raises(ej.InvalidInputError, match="root is 3, which is not a node"):
        node(graph, 3)


def test_a_shared_name_is_refused():
    graph = igraph.Graph.Ring(5)
    graph.vs["name"] = ["a", "b", "a", None, ["c"]]
    assert node(graph, "b") == 1
    with pytest.raises(ej.InvalidInputError, match="Several vertices have the name 'a'"):
        node(graph, "a")


@pytest.mark.parametrize("label", ["z", None, -1, {}, ([],)])
def test_what_is_no_node(label):
    with pytest.raises(ej.InvalidInputError, match="not a node"):
        node(igraph.Graph.TupleList(["ab", "bc", "ca"]), label)


@pytest.mark.parametrize(("nodes", "shown"), [([object() for _ in range(60)], 20), ([*"zyxwvuts"], 5)])
def test_other_views_keep_their_parents_order(nodes, shown):
    nodes = sorted(nodes, key=repr, reverse=True)
    assert source_of(nx.path_graph(nodes).subgraph(nodes[:shown])).labels == nodes[:shown]
