import copy
import random
from collections import Counter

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


COUNTED = [
    (0, 1, {"links": 2, "w": 5}),
    (1, 2, {"w": 6}),
    (2, 3, {"links": 0, "w": 7}),
    (0, 2, {"links": 3.0}),
]


@pytest.mark.parametrize(
    "make",
    [
        list,
        nx.Graph,
        nx.MultiGraph,
        lambda edges: ej.to_igraph(edges),
        lambda edges: nx.to_dict_of_dicts(nx.Graph(edges)),
        lambda edges: nx.to_pandas_edgelist(nx.Graph(edges)).fillna({"w": 0}),
    ],
)
def test_multiplicity(make):
    graph = ej.to_networkx(make(COUNTED), multiplicity="links")
    twin = ej.to_networkx(ej.to_igraph(make(COUNTED), multiplicity="links"))
    for result in (graph, twin):
        assert (type(result), sorted(result)) == (nx.MultiGraph, [0, 1, 2, 3])
        assert sorted(result.edges(data="w", default=0)) == [(0, 1, 5)] * 2 + [(0, 2, 0)] * 3 + [(1, 2, 6)]
        assert not nx.get_edge_attributes(result, "links")
    assert graph.edges[0, 1, 0] is not graph.edges[0, 1, 1]


def test_multiplicity_keeps_labels_arcs_and_loops():
    graph = nx.DiGraph([("a", "b", {"n": '"2"'}), ("b", "b", {"n": 2}), ("b", "a")], name="mine")
    graph.nodes["a"]["colour"] = "red"
    for given in (graph, ej.to_igraph(graph)):
        for result in (ej.to_networkx(given, multiplicity="n"), ej.to_igraph(given, multiplicity="n")):
            result = ej.to_networkx(result)
            assert sorted(map("".join, result.edges())) == ["ab", "ab", "ba", "bb", "bb"]
            assert (type(result), result.name, result.nodes["a"]) == (
                nx.MultiDiGraph,
                "mine",
                {"colour": "red"},
            )
    assert type(ej.to_networkx(1 - np.eye(3), multiplicity="weight")) is nx.MultiGraph


@pytest.mark.parametrize("convert", [ej.to_networkx, ej.to_igraph])
def test_counts_that_are_refused(convert):
    for count in (-1, 1.5, np.inf, "two", [2], 1j):
        with pytest.raises(ej.InvalidInputError, match=r"\(1, 2\).*not a number of links"):
            convert([(0, 1, {"n": 1}), (1, 2, {"n": count})], multiplicity="n")
    with pytest.raises(ej.InvalidInputError, match=r"no edge has.*\['links', 'w'\]"):
        convert(COUNTED, multiplicity="weight")
    with pytest.raises(ej.InvalidInputError, match="string"):
        convert(COUNTED, multiplicity=True)
    for count in (10_000_001, 2**63, 1e300):
        with pytest.raises(ej.TooLargeError):
            convert([(0, 1, {"n": count}), (1, 2, {"n": count})], multiplicity="n")


def test_defaults_of_a_file_are_converted():
    graph = nx.Graph([(0, 1), (1, 2, {"n": 1})], edge_default={"n": 2}, node_default={"size": 3})
    assert (ej.to_igraph(graph).es["n"], ej.to_igraph(graph).vs["size"]) == ([2, 1], [3, 3, 3])
    assert ej.to_igraph(graph, multiplicity="n").ecount() == 3


def test_labels_and_keys_come_back_from_gml(tmp_path):
    graph = nx.MultiGraph([("a", "b", "fast", {}), ("a", "b", "slow", {}), ("b", "c", "fast", {})])
    ej.to_igraph(graph).write_gml(str(tmp_path / "graph.gml"))
    back = ej.to_networkx(igraph.Graph.Read_GML(str(tmp_path / "graph.gml")))
    assert list(back.edges(keys=True, data=True)) == list(graph.edges(keys=True, data=True))


def test_an_attribute_becomes_the_labels():
    graph = igraph.Graph.TupleList([("a", "b", 2), ("b", "c", 3)], weights=True)
    for kind in graph, ej.to_networkx(graph):
        named = ej.to_networkx(kind, labels="name")
        assert list(named.edges(data="weight")) == [("a", "b", 2), ("b", "c", 3)]
        assert named.nodes["a"] == {}
    with pytest.raises(ej.InvalidInputError, match=r"labels is 'Name'.*\['name'\]"):
        ej.to_networkx(graph, labels="Name")


@pytest.mark.parametrize("name", ["a", None, "", float("nan"), []])
def test_labels_that_are_repeated_or_missing(name):
    graph = igraph.Graph(3, vertex_attrs={"name": ["a", "b", name]})
    with pytest.raises(ej.InvalidInputError, match="for vertex 2"):
        ej.to_networkx(graph, labels="name")


@pytest.mark.parametrize("graph", [[("a", "b", 10)], {"a": {"b": 10}, "b": {"a": 10}}])
def test_a_bare_value_is_the_weight(graph):
    assert repr(list(ej.to_networkx(graph).edges(data=True))) == "[('a', 'b', {'weight': 10})]"
    assert ej.to_igraph(graph).es["weight"] == [10]
    assert ej.broadcast_trees(graph, "a", capacity="weight").bandwidth == 10


def test_keys_are_kept():
    graph = nx.MultiGraph([("a", "b", "fast", {"speed": 9}), ("a", "b", "slow", {})])
    for edges in graph.edges(keys=True), list(graph.edges(keys=True, data=True)):
        assert nx.utils.graphs_equal(ej.to_networkx(edges), graph)


@pytest.mark.parametrize("seed", range(30))
def test_directed_says_what_a_row_is(seed):
    rng = random.Random(seed)
    rows = [(rng.randrange(4), rng.randrange(4), {"id": row}) for row in range(rng.randint(1, 12))]
    arcs = Counter(row[:2] for row in rows)
    links = {frozenset((u, v)): max(arcs[u, v], arcs[v, u]) for u, v in arcs}
    for graph in rows, nx.MultiDiGraph(rows), ej.to_igraph(rows, directed=True):
        assert Counter(list(ej.to_networkx(graph, directed=True).edges())) == arcs
        undirected = ej.to_networkx(ej.to_igraph(graph, directed=False))
        assert not undirected.is_directed()
        assert Counter(map(frozenset, undirected.edges())) == links
        assert all({u, v} == set(rows[row][:2]) for u, v, row in undirected.edges(data="id"))
        assert nx.utils.graphs_equal(ej.to_networkx(undirected, directed=True), undirected.to_directed())


@pytest.mark.parametrize("values", [(1, 2), (np.nan, 1), ([1], {"a": 1}), (np.arange(3), np.arange(2))])
def test_a_row_and_its_reverse_stay_arcs_if_they_differ(values):
    first, second = values
    rows = [(0, 1, {"x": first}), (0, 1, {"x": second}), (1, 0, {"x": second})]
    assert type(ej.to_networkx([*rows, (1, 0, {"x": copy.deepcopy(first)})])) is nx.MultiGraph
    assert type(ej.to_networkx([*rows, (1, 0, {"x": second})])) is nx.MultiDiGraph
    assert ej.to_networkx([rows[2], rows[0]], directed=False).edges[0, 1]["x"] is second


@pytest.mark.parametrize("heading", ["Links", " LINKS "])
def test_the_heading_of_the_multiplicity(heading):
    graph = ej.to_networkx({"source": [0], "target": [1], heading: [2]}, multiplicity="links")
    assert list(graph.edges(data=True)) == [(0, 1, {})] * 2


def test_text_labels_are_igraphs_names():
    graph = nx.path_graph("abc")
    assert ej.to_igraph(graph).vs["name"] == ["a", "b", "c"]
    assert nx.utils.graphs_equal(ej.to_networkx(ej.to_igraph(graph)), graph)
    assert "name" not in ej.to_igraph(nx.path_graph(["a", 1])).vs.attributes()
    graph.nodes["b"]["name"] = "Bern"
    assert ej.to_igraph(graph).vs["name"] == [None, "Bern", None]
    assert nx.utils.graphs_equal(ej.to_networkx(ej.to_igraph(graph)), graph)


@pytest.mark.parametrize(("back", "is_directed"), [((2, 1), False), ((1, 2), False), ((2, 2), True)])
def test_parallel_rows_pair_off_by_their_values(back, is_directed):
    rows = [("a", "b", 1), ("a", "b", 2), *(("b", "a", weight) for weight in back)]
    assert ej.to_networkx(rows).is_directed() == is_directed
