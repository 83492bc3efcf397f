import csv
from itertools import repeat

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import rustworkx as rx
import scipy.sparse as sp

import nx_ejnet as ej
from tests import oracle, samples

GRAPH = samples.shuffled(samples.torus((6, 4, 1)))
EDGES = list(GRAPH.edges)
MATRIX = nx.to_numpy_array(GRAPH, nodelist=range(24))
COLUMNS = dict(zip(("source", "target"), np.array(EDGES).T, strict=True))


def rustworkx_graph(kind, edges):
    graph = kind()
    graph.extend_from_edge_list(list(edges))
    return graph


KINDS = {
    "Graph": lambda: GRAPH,
    "DiGraph": lambda: nx.DiGraph(GRAPH),
    "MultiGraph": lambda: nx.MultiGraph(GRAPH),
    "MultiDiGraph": lambda: nx.MultiDiGraph(GRAPH),
    "frozen": lambda: nx.freeze(GRAPH.copy()),
    "subgraph view": lambda: nx.compose(GRAPH, nx.star_graph(range(23, 99))).subgraph(range(24)),
    "undirected view": lambda: nx.DiGraph(EDGES).to_undirected(as_view=True),
    "edge view": lambda: GRAPH.edges,
    "arc view": lambda: nx.DiGraph(GRAPH).in_edges(data="weight"),
    "multi-edge view": lambda: nx.MultiGraph(GRAPH).edges,
    "adjacency view": lambda: GRAPH.adj,
    "igraph": lambda: igraph.Graph(EDGES),
    "directed igraph": lambda: igraph.Graph(EDGES).as_directed(),
    "PyGraph": lambda: rustworkx_graph(rx.PyGraph, EDGES),
    "PyDiGraph": lambda: rustworkx_graph(rx.PyDiGraph, nx.DiGraph(GRAPH).edges),
    "matrix": lambda: MATRIX,
    "boolean matrix": lambda: MATRIX > 0,
    "weighted csr": lambda: sp.csr_array(2.5 * MATRIX),
    "lil matrix": lambda: sp.lil_matrix(MATRIX),
    "explicit zeros": lambda: sp.coo_array((MATRIX.ravel(), np.divmod(np.arange(24 * 24), 24))),
    "lists": lambda: nx.to_dict_of_lists(GRAPH),
    "sets": lambda: {node: set(GRAPH[node]) for node in GRAPH},
    "edge list": lambda: EDGES,
    "triples": lambda: GRAPH.edges(data=True),
    "frozensets": lambda: set(map(frozenset, EDGES)),
    "keyed edges": lambda: list(nx.MultiGraph(GRAPH).edges),
    "generator": lambda: (edge for edge in EDGES),
    "edge array": lambda: np.array(EDGES, dtype=np.uint8),
    "both ways": lambda: np.argwhere(MATRIX),
    "columns": lambda: COLUMNS,
    "DataFrame": lambda: pd.DataFrame(COLUMNS, index=range(100, 172)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_helper_takes_every_kind(kind):
    make = KINDS[kind]
    result = ej.decompose(make())
    assert result.algorithm == "the switch formula"
    assert oracle.are_disjoint_cycles(GRAPH, EDGES, result.cycles)
    assert {type(node) for node in result.cycles[0]} == {int}
    assert (len(result.edges), result.leftover) == (3, [])
    assert ej.verify(make(), result)
    assert not ej.verify(make(), result.cycles[:2])
    assert ej.recognize(make()).network == result.embedding.network
    assert not ej.is_ej_graph(make())
    assert set(ej.lattice_layout(make())) == set(GRAPH)
    assert nx.utils.edges_equal(nx.Graph(ej.to_networkx(make())).edges, EDGES)
    assert set(map(frozenset, ej.to_igraph(make()).get_edgelist())) == set(map(frozenset, EDGES))


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        (np.array([[0, 1], [1, 0]]), "matrix or two edges"),
        (np.array(EDGES).T, "Transpose"),
        (np.zeros(4), "shape"),
        (np.where(MATRIX, np.nan, 0), "NaN"),
        (np.full((3, 3), "a"), "numeric"),
        (np.triu(MATRIX), "directed"),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], "numpy array"),
        (["ab", "bc", "ca"], "not an edge"),
        ([(0, 1), (0, 1), (1, 0)], "no reverse"),
        ([(0, None)], "missing"),
        ([(0, [1])], "hashable"),
        ({0: [1, 2], 1: [2], 2: []}, "directed"),
        ({0: 1, 1: 0}, "neighbours"),
        ({"source": ["target"], "target": ["source"]}, "could be a table"),
        ({"source": [0, 1], "target": [1]}, "one length"),
        (nx.to_dict_of_dicts(nx.MultiGraph([(0, 1), (0, 1)])), "parallel edges"),
        (pd.DataFrame({"source": [0, 1], "target": [1, None]}), "missing"),
        ({"source": np.ma.array([0, 1], mask=[0, 1]), "target": np.array([1, 2])}, "missing"),
        ({"Source": [0], "source ": [1], "Target": [2]}, "one 'source'"),
        (pl.DataFrame({"Source": [0], "SOURCE": [1], "Target": [2]}), "one 'source'"),
        (pa.table([[0], [1], [2]], names=["source", "target", "target"]), "Rename"),
        ({"source": {0, 1}, "target": {2, 3}}, "one value for each edge"),
        (pd.DataFrame(COLUMNS).itertuples(), "row number"),
        ([{0, 1, 2}] * 4, "not an edge"),
        (nx.cycle_graph(4, nx.DiGraph), "directed.*directed=False"),
        (nx.Graph([(0, 1), ("loop", "loop")]), "'loop' has a self-loop"),
        ("graph.gml", "not a graph"),
        (ej.EJNetwork((1, 2)), "lattice_graph"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(graph, cause):
    with pytest.raises(ej.InvalidInputError, match=cause):
        ej.decompose(graph)


def test_a_flow_network_is_not_taken_for_a_table():
    graph = nx.cycle_graph(["source", "a", "target", "b"])
    graph.add_edge("source", "c")
    assert nx.utils.edges_equal(ej.to_networkx(nx.to_dict_of_lists(graph)).edges, graph.edges)


def test_reading_leaves_a_matrix_as_it_was():
    matrix = KINDS["explicit zeros"]()
    ej.decompose(matrix)
    assert matrix.nnz == 24 * 24


@pytest.mark.parametrize(
    "label", [str, lambda i: (i, "x"), lambda i: [i, str(i), (i,), frozenset([i])][i % 4]]
)
@pytest.mark.parametrize("graph", [GRAPH, nx.complete_graph(6)], ids=["torus", "searched"])
def test_results_are_in_the_users_labels(graph, label):
    graph = samples.shuffled(graph, label=label)
    nx.set_node_attributes(graph, 0, "_igraph_index")
    result = ej.decompose(graph)
    assert oracle.are_disjoint_cycles(graph, graph.edges, result.cycles)
    assert result.edges == [oracle.steps_of(cycle) for cycle in result.cycles]


@pytest.mark.parametrize("order", [2, 5])
def test_parallel_edges_have_names_of_their_own(order):
    edges = oracle.steps_of(list(range(order))) * 2
    multigraph = nx.MultiGraph(edges)
    for graph in (multigraph, multigraph.to_directed(), igraph.Graph(edges), list(multigraph.edges())):
        result = ej.decompose(graph)
        assert len({name for cycle in result.edges for name in cycle}) == len(edges)
        for cycle, names in zip(result.cycles, result.edges, strict=True):
            for step, name in zip(oracle.steps_of(cycle), names, strict=True):
                if isinstance(graph, nx.Graph):
                    assert name[:2] == step
                    assert graph.has_edge(*name)
                else:
                    assert set(step) == set(graph[name[2]] if isinstance(graph, list) else edges[name])


def test_plain_containers_keep_their_marks():
    graph = ej.ej_graph((2, 2))
    for given in (nx.to_dict_of_dicts(graph), nx.to_edgelist(graph)):
        assert ej.verify(given)
        assert nx.utils.edges_equal(ej.to_networkx(given).edges(data=True), graph.edges(data=True))


@pytest.mark.parametrize("make", [np.array, sp.csr_array])
@pytest.mark.parametrize("infinity", [np.inf, -np.inf])
def test_an_infinite_entry_is_no_edge(make, infinity):
    matrix = nx.to_numpy_array(nx.petersen_graph(), nonedge=infinity)
    np.fill_diagonal(matrix, 0)
    with pytest.raises(ej.NoDecompositionError):
        ej.decompose(make(matrix), k=1)


@pytest.mark.parametrize("make", [pl.DataFrame, pa.table, lambda t: {k: pa.array(t[k]) for k in t}])
def test_frames_give_their_rows(make):
    assert list(ej.to_networkx(make({"source": [0, 1], "target": [2, 3]})).edges) == [(0, 2), (1, 3)]
    assert list(ej.to_networkx(make({"source": ["a"], "target": ["b"]})).edges) == [("a", "b")]
    assert ej.verify(make(ej.edge_table((2, 3))))
    with pytest.raises(ej.InvalidInputError, match="missing"):
        ej.verify(make({"source": [0, 1], "target": [2, None]}))


def test_exact_names_come_before_loose_ones():
    table = {"source": [0], "target": [1], "Source": ["a survey"]}
    assert list(ej.to_networkx(table).edges(data=True)) == [(0, 1, {"Source": "a survey"})]
    triangle = nx.cycle_graph(["Source", "Target", "relay"])
    assert nx.utils.edges_equal(ej.to_networkx(nx.to_dict_of_lists(triangle)).edges, triangle.edges)


def test_ends_of_two_integer_types_are_not_rounded():
    table = {"source": np.array([2**63 + 1], dtype=np.uint64), "target": np.array([-1])}
    assert list(ej.to_networkx(table).edges) == [(2**63 + 1, -1)]


def test_a_third_item_is_not_a_mark():
    rows = list(nx.cycle_graph(5, nx.MultiGraph).edges)
    assert [problem.kind for problem in ej.verify(rows).problems] == ["no-cycles"]
    assert ej.verify([("a", "b", 1), ("b", "c", 1), ("c", "a", 1)], [["a", "b", "c"]])


def test_repeated_sparse_entries_are_added():
    ends = np.array([[0, 1, 1, 2, 1, 2], [1, 0, 2, 1, 2, 1]])
    matrix = sp.coo_array(([1, 1, 1, 1, -1, -1], ends), shape=(3, 3))
    assert list(ej.to_networkx(matrix).edges) == [(0, 1)]


VIEWS = {
    "edges": lambda graph: graph.edges,
    "called": lambda graph: graph.edges(),
    "data": lambda graph: graph.edges(data=True),
    "one attribute": lambda graph: graph.edges.data("speed"),
    "some nodes": lambda graph: graph.edges([0, 1]),
    "in": lambda graph: graph.in_edges if graph.is_directed() else graph.edges,
}


@pytest.mark.parametrize("view", VIEWS.values(), ids=VIEWS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_a_view_of_edges_is_as_its_graph_is(kind, view):
    graph = kind([(0, 1, {"speed": 5}), (1, 2), (0, 2)])
    if graph.is_multigraph():
        graph.add_edge(0, 1, key="spare", speed=7)
    copy = ej.to_networkx(view(graph))
    assert type(copy) is kind
    assert nx.utils.graphs_equal(copy, graph)
    if graph.is_directed():
        with pytest.raises(ej.NoDecompositionError):
            ej.hamiltonian_cycle(view(graph))
    else:
        assert all(graph.has_edge(*edge) for edge in ej.decompose(view(graph), 1).edges[0])


def test_a_view_keeps_its_nodes_and_its_default():
    view = nx.path_graph(5).edges([0, 1], data="speed", default=3)
    assert list(ej.to_networkx(view).edges(data="speed")) == [(0, 1, 3), (1, 2, 3)]


def endless_batches():
    batch = pa.record_batch(COLUMNS)
    return pa.RecordBatchReader.from_batches(batch.schema, repeat(batch))


@pytest.mark.parametrize(
    "make",
    [
        lambda: repeat((0, 1)),
        lambda: [repeat(0)],
        lambda: {0: repeat(1)},
        lambda: dict.fromkeys(["source", "target"], range(10**18)),
        endless_batches,
    ],
)
def test_a_graph_without_end(make):
    with pytest.raises(ej.TooLargeError, match="the limit is"):
        ej.verify(make())


def test_the_heading_of_a_file_is_not_taken_for_a_link():
    rows = list(csv.reader(["Source, Target", "a, b", "b, c", "c, a"]))
    with pytest.raises(ej.InvalidInputError, match="may be a heading"):
        ej.hamiltonian_cycle(rows)
    assert ej.hamiltonian_cycle(dict(zip(rows[0], zip(*rows[1:], strict=True), strict=True))) == [*"abc"]
    assert len(ej.hamiltonian_cycle([("source", "target"), ("target", "a"), ("a", "source")])) == 3


@pytest.mark.parametrize("function", [ej.hamiltonian_cycle, ej.to_networkx])
def test_columns_with_other_headings_are_not_taken_for_neighbours(function):
    with pytest.raises(ej.InvalidInputError, match="may be the headings"):
        function({"from": [0, 1, 2], "to": [1, 2, 0]})
    assert len(function({"from": ["to", "x"], "to": ["x", "from"], "x": ["from", "to"]})) == 3
