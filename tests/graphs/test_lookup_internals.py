import igraph
import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.table import EdgeTable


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
