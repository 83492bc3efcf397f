"""Run the code that each message offers, just as it stands, and check the rings against the real links."""

import random
import re
from pathlib import Path
from types import MappingProxyType

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import nx_ejnet as ej
from tests import oracle
from tests.graphs import kinds
from tests.graphs.refusals import followed, meanings, refusal

RINGS = [[step * i % 7 for i in range(7)] for step in (1, 2, 3)]
K7 = [(*step, mark) for mark, ring in enumerate(RINGS) for step in oracle.steps_of(ring)]


def assert_has_just(graph, rows):
    """Check that a graph is read as these links, each once, and gets rings that are right for them."""
    result = ej.decompose(graph, k=2)
    assert oracle.are_disjoint_cycles(range(7), rows, result.cycles)
    assert 2 * 7 + len(result.leftover) == len(rows)
    links = ej.to_networkx(graph).edges()
    assert sorted(map(sorted, links)) == sorted(sorted(row[:2]) for row in rows)


@pytest.mark.parametrize("kind", kinds.DIRECTED)
def test_a_lost_arc(kind):
    graph = kinds.DIRECTED[kind](kinds.both_ways(K7)[1:])
    message = refusal(ej.decompose, graph)
    assert "arc (1, 0)" in message
    assert "directed=True" in message
    assert ej.verify(graph, [RINGS[0][::-1]], directed=True, complete=False)
    mended, whole = meanings(message, graph)
    assert_has_just(mended, K7[1:])
    assert_has_just(whole, K7)
    if kind not in kinds.UNMARKED:
        assert ej.repair(mended).marks == [1, 2]


@pytest.mark.parametrize("kind", ["MultiDiGraph", "directed igraph", "PyDiGraph"])
def test_a_lost_arc_among_parallel_ones(kind):
    graph = kinds.DIRECTED[kind](kinds.both_ways(K7 * 2)[1:])
    assert_has_just(followed(refusal(ej.decompose, graph), graph), (K7 * 2)[1:])


@pytest.mark.parametrize("convert", [nx.MultiDiGraph, ej.to_igraph])
def test_opposite_arcs_whose_keys_differ(convert):
    graph = nx.MultiDiGraph()
    graph.add_edges_from(
        (u, v, key, {"cycle": mark}) for key, (u, v, mark) in enumerate(kinds.both_ways(K7 * 2))
    )
    graph.remove_edge(0, 1, 0)
    graph = convert(graph)
    mended = followed(refusal(ej.decompose, graph), graph)
    assert_has_just(mended, (K7 * 2)[1:])
    assert {mark for *_, mark in ej.to_networkx(mended).edges(data="cycle")} == {0, 1, 2}


@pytest.mark.parametrize("kind", kinds.DIRECTED)
def test_each_link_listed_one_way(kind):
    graph = kinds.DIRECTED[kind](K7)
    assert_has_just(followed(refusal(ej.decompose, graph), graph), K7)


@pytest.mark.parametrize("kind", kinds.BARE)
def test_links_that_are_listed_once_are_not_taken_for_arcs(kind):
    graph = kinds.BARE[kind](K7)
    message = refusal(ej.decompose, graph, "max", directed=True)
    assert "(0, 1)" in message
    assert refusal(ej.hamiltonian_cycle, graph, directed=True) == message
    assert refusal(ej.verify, graph, RINGS, directed=True) == message
    links, arcs = meanings(message, graph)
    rings = ej.decompose(links, directed=True).cycles
    steps = [step for ring in rings for step in oracle.steps_of(ring)]
    assert sorted(steps) == sorted(nx.complete_graph(7, nx.DiGraph).edges)
    assert sorted(arcs.edges()) == sorted(row[:2] for row in K7)
    assert len(ej.decompose(arcs, "max", directed=True).cycles) == 3


@pytest.mark.parametrize("arcs", [nx.DiGraph([(0, 1), (1, 2), (0, 2)]), [(0, 1), (1, 0), (1, 2)]])
def test_arcs_that_are_plainly_arcs_get_no_such_advice(arcs):
    with pytest.raises(ej.NoDecompositionError) as caught:
        ej.decompose(arcs, 1, directed=True)
    assert "two-way" not in str(caught.value)


@pytest.mark.parametrize("kind", kinds.EVERY)
def test_loops(kind):
    rows = kinds.both_ways(K7) if kind in kinds.DIRECTED else K7
    graph = kinds.EVERY[kind]([(3, 3, 0), *rows, (3, 3, 0), (5, 5, 1)])
    mended = followed(refusal(ej.decompose, graph), graph)
    assert oracle.are_disjoint_cycles(range(7), K7, ej.decompose(mended).cycles)
    assert bool(ej.verify(mended)) == (kind not in kinds.UNMARKED)


@pytest.mark.parametrize("kind", kinds.UNDIRECTED)
def test_one_way_marks_need_arcs(kind):
    graph = kinds.UNDIRECTED[kind](K7)
    message = refusal(ej.verify, graph, directed=True)
    assert "to_directed()" in message
    graph = followed(message, graph)
    assert len(ej.annotate(graph, directed=True).cycles) == 6
    assert ej.verify(graph, directed=True)


@pytest.mark.parametrize("kind", kinds.BARE)
@pytest.mark.parametrize("twice", [1, 20])
def test_some_rows_both_ways(kind, twice):
    rows = [*K7, *[(v, u, mark) for u, v, mark in K7[:twice]]]
    graph = kinds.BARE[kind](rows)
    message = refusal(ej.decompose, graph)
    assert "row (0, 1) stands in both directions" in message
    assert refusal(ej.to_networkx, graph) == refusal(ej.verify, graph, RINGS) == message
    links, arcs, parallel = meanings(message, graph)
    assert_has_just(links, K7)
    assert_has_just(parallel, rows)
    assert sorted(arcs.edges()) == sorted(row[:2] for row in rows)
    assert ej.verify(graph, RINGS, directed=True, complete=False)


@pytest.mark.parametrize("seed", range(3))
def test_a_bridge_that_is_listed_from_both_ends(seed):
    rows = [*nx.barbell_graph(4, 0).edges, (4, 3)]
    random.Random(seed).shuffle(rows)
    message = refusal(ej.broadcast_trees, rows, 0, 2)
    assert len(ej.broadcast_trees(followed(message, rows), 0).parents) == 1


def test_trees_of_a_digraph_are_not_valid_on_rows_that_run_against_them():
    trees = ej.broadcast_trees(nx.DiGraph([(0, 1), (1, 2)]), 0)
    rows = [(1, 0), (2, 1)]
    for plan in trees, trees.to_table():
        links, arcs = meanings(refusal(ej.verify_trees, rows, plan), rows)
        assert ej.verify_trees(links, plan)
        assert not ej.verify_trees(arcs, plan)


@pytest.mark.parametrize("kind", kinds.EVERY)
def test_a_cycle_is_taken_with_the_loops_that_its_finder_ignored(kind):
    rows = kinds.both_ways(K7) if kind in kinds.DIRECTED else K7
    graph = kinds.EVERY[kind]([(3, 3, 0), *rows])
    cycle = ej.hamiltonian_cycle(graph)
    assert ej.verify(graph, cycle, complete=False)
    assert not ej.verify(graph, cycle[1:], complete=False)


def sharing_one_dict(rows):
    shared = {}

    class Thin(nx.DiGraph):
        def edge_attr_dict_factory(self):
            return shared

    return kinds.networkx(kinds.both_ways(rows), Thin)


UNWRITABLE = {
    "polars": kinds.BARE["polars"],
    "pyarrow": kinds.BARE["pyarrow"],
    "pairs": kinds.BARE["pairs"],
    "matrix": lambda rows: kinds.matrix(kinds.both_ways(rows)),
    "read-only": lambda rows: MappingProxyType(kinds.columns(rows)),
    "undirected view": lambda rows: kinds.networkx(rows, nx.DiGraph).to_undirected(as_view=True),
    "shared dicts": sharing_one_dict,
}


@pytest.mark.parametrize("kind", UNWRITABLE)
def test_graphs_that_cannot_be_marked(kind):
    graph = UNWRITABLE[kind](K7)
    graph = followed(refusal(ej.annotate, graph, attr="ring"), graph)
    ej.annotate(graph, attr="ring")
    if kind == "polars":
        graph = pl.DataFrame(graph)
    marked = nx.Graph(ej.to_networkx(graph)).edges(data="ring")
    assert oracle.marks_are_hamiltonian(range(7), marked)


@pytest.mark.parametrize(
    ("graph", "choice", "links"),
    [
        ([(0, 1), (1, 2, 5), (2, 0), (0, 3), (3, 1)], 0, nx.Graph([(0, 1), (1, 2), (2, 0), (0, 3), (3, 1)])),
        (pl.LazyFrame(kinds.columns(K7)), 0, nx.complete_graph(7)),
        (pd.DataFrame(kinds.columns(K7)).to_dict("records"), 0, nx.complete_graph(7)),
        (ej.to_dask((1, 2)), 0, nx.complete_graph(7)),
        (pd.DataFrame(1 - np.eye(7)), 0, nx.complete_graph(7)),
        (pl.DataFrame(1 - np.eye(7)), 0, nx.complete_graph(7)),
        ((1 - np.eye(7)).tolist(), 0, nx.complete_graph(7)),
        ([(0, 1, 0), (1, 2, 0), (2, 0, 0)], 0, nx.cycle_graph(3)),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], 1, nx.cycle_graph(3)),
        ([[*near] for near in nx.cubical_graph().adj.values()], 2, nx.cubical_graph()),
        ([[*near] for near in nx.diamond_graph().adj.values()], 2, nx.diamond_graph()),
    ],
)
def test_shapes_that_are_not_read(graph, choice, links):
    result = ej.decompose(followed(refusal(ej.decompose, graph), graph, choice), k=1)
    assert oracle.are_disjoint_cycles(links, links.edges, result.cycles)
    assert len(links) + len(result.leftover) == links.number_of_edges()


ADJACENCY = kinds.matrix(kinds.both_ways(K7[1:]))
ENDS = np.array(K7[1:])[:, :2]


@pytest.mark.parametrize(
    ("graph", "words", "follow"),
    [
        (ENDS.T, "Transpose", np.transpose),
        (np.array(K7[1:]), "leave out any column of weights", lambda G: G[:, :2]),
        (np.where(ADJACENCY, 1, np.nan), "Use 0 for no edge", np.nan_to_num),
        (np.ma.masked_equal(ADJACENCY, 0), "Fill them", lambda G: G.filled(0)),
        (ADJACENCY.astype(str), "astype", lambda G: G.astype(float)),
        (pd.DataFrame([*ENDS, (0, None)], columns=["source", "target"]), "Drop", pd.DataFrame.dropna),
        (pd.DataFrame(ENDS), "Rename", lambda G: G.set_axis(["source", "target"], axis=1)),
        (
            nx.to_dict_of_dicts(kinds.networkx(K7[1:], nx.MultiGraph)),
            "list a neighbour once for each edge",
            lambda G: {u: [v for v in G[u] for _ in G[u][v]] for u in G},
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_advice_in_words(graph, words, follow):
    assert words in refusal(ej.decompose, graph)
    assert_has_just(follow(graph), K7[1:])


@pytest.mark.parametrize("name", [str, Path])
def test_the_name_of_a_file(tmp_path, name):
    nx.write_graphml(kinds.networkx(K7), tmp_path / "k7")
    assert "networkx.read_graphml" in refusal(ej.decompose, name(tmp_path / "k7"))
    assert_has_just(nx.read_graphml(tmp_path / "k7", node_type=int), K7)


def test_one_way_rings_that_were_checked_as_undirected():
    graph, rings = nx.cycle_graph(3), [[0, 1, 2], [2, 1, 0]]
    assert "directed=True" in str(ej.verify(graph, rings))
    assert ej.verify(graph, rings, directed=True)


def test_a_file_that_counts_from_one(tmp_path):
    nx.write_edgelist(nx.complete_graph(range(1, 8)), tmp_path / "k7", data=False)
    graph = igraph.Graph.Read_Edgelist(str(tmp_path / "k7"))
    message = refusal(ej.decompose, graph)
    assert re.search("directed.*vertex 0 is isolated.*delete it", message)
    graph = followed(message, graph)
    graph.delete_vertices(0)
    assert_has_just(graph, K7)
