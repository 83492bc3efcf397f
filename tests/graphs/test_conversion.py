import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx

import nx_ejnet as ej


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    "labels", [[3, 2, 1, 0], [1, "1", (1,), frozenset()], [5, 6, 7, 8], [False, True, 2, 3]]
)
def test_round_trip(kind, labels):
    a, b, c, _ = labels
    graph = kind(name="mine", year=2026)
    graph.add_nodes_from((label, {"_igraph_index": 0, "own": repr(label)}) for label in labels)
    graph.nodes[b]["rare"] = [1, 2]
    graph.add_edges_from([(a, b, {"weight": 0}), (b, a, {"name": "x"}), (c, c), (b, c)])
    if graph.is_multigraph():
        graph.add_edge(a, b, key="spare")
    converted = ej.to_igraph(graph)
    named = converted.vs["_nx_name"] if labels != [3, 2, 1, 0] else range(4)
    assert converted.vs["own"] == list(map(repr, named))
    back = ej.to_networkx(converted)
    assert type(back) is kind
    assert nx.utils.graphs_equal(back, graph)
    assert set(map(repr, back)) == set(map(repr, graph))


def test_indices_need_no_names():
    assert ej.to_igraph(nx.path_graph([2, 0, 1])).vs.attributes() == []
    assert sorted(ej.to_igraph(nx.path_graph([2, 0, 1])).get_edgelist()) == [(0, 1), (0, 2)]


def test_igraphs_own_converter_reads_and_writes_the_same_names():
    graph = nx.MultiGraph([("a", "b", "k", {}), ("a", "b", "l", {}), ("b", "c", 0, {})])
    assert set(ej.to_igraph(graph).to_networkx().edges) == set(graph.edges)
    assert set(ej.to_networkx(igraph.Graph.from_networkx(graph)).edges) == set(graph.edges)


def test_empty_graphs():
    assert (
        ej.to_igraph(nx.Graph()).vcount()
        == len(ej.to_networkx(igraph.Graph()))
        == len(ej.to_networkx([]))
        == 0
    )


def test_results_are_copies():
    graph, twin = ej.ej_graph((1, 2)), ej.ej_igraph((1, 2))
    ej.to_networkx(graph).clear()
    ej.to_igraph(twin).delete_edges()
    assert graph.number_of_edges() == twin.ecount() == 21


def test_matrices_are_directed_unless_symmetric():
    for matrix, kind in (
        ([[1, 2, 0], [2, 0, 0], [0, 0, 0]], nx.Graph),
        ([[0, 2, 0], [3, 0, 0], [0, 0, 0]], nx.DiGraph),
    ):
        graph = ej.to_networkx(np.array(matrix))
        assert type(graph) is kind
        assert nx.to_numpy_array(graph).tolist() == matrix


def test_other_kinds_keep_their_attributes():
    frame = pd.DataFrame({"source": ["a", "a"], "target": ["b", "b"], "length": [1.5, 2.5]})
    assert list(ej.to_networkx(frame).edges(data="length")) == [("a", "b", 1.5), ("a", "b", 2.5)]
    graph = rx.PyGraph()
    graph.add_nodes_from([None, "gone", {"colour": "red"}])
    graph.add_edge(0, 2, 7)
    graph.remove_node(1)
    back = ej.to_networkx(ej.to_igraph(graph))
    assert (dict(back.nodes), back.edges[0, 2]) == ({0: {}, 2: {"colour": "red"}}, {"payload": 7})


def test_an_edge_added_in_igraph_gets_a_free_key():
    graph = igraph.Graph([(0, 1), (0, 1)], edge_attrs={"_nx_multiedge_key": [None, 0]})
    assert ej.to_networkx(graph).number_of_edges() == 2


@pytest.mark.parametrize(
    "attributes",
    [
        {"vertex_attrs": {"_nx_name": ["a", "a"]}},
        {"vertex_attrs": {"_nx_name": ["a", None]}},
        {"vertex_attrs": {"_nx_name": [[0], [1]]}},
        {"edge_attrs": {"_nx_multiedge_key": [0, 0]}},
        {"edge_attrs": {"_nx_multiedge_key": [[0], [1]]}},
    ],
)
def test_nothing_is_merged_silently(attributes):
    with pytest.raises(ej.InvalidInputError, match="_nx_"):
        ej.to_networkx(igraph.Graph([(0, 1), (0, 1)], **attributes))


@pytest.mark.parametrize("name", [7, "_nx_multiedge_key"])
def test_attribute_names_that_igraph_cannot_carry(name):
    with pytest.raises(ej.InvalidInputError, match="Rename"):
        ej.to_igraph(nx.Graph([(0, 1, {name: 0})]))
