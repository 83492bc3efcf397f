"""Repairs that change the number or the direction of the rings."""

import random
from collections import Counter

import networkx as nx
import pytest

import nx_ejnet as ej
from tests import oracle, samples

COUNT = 18  # small graphs of each kind

DAMAGE = {
    "link": lambda graph: graph.remove_edges_from([(7, 8), (8, 7)]),
    "arc": lambda graph: graph.remove_edge(7, 8),
    "node": lambda graph: graph.remove_node(7),
}


def arcs_of(undirected):
    """The sorted arcs of each ring, and of each taken backwards."""
    tours = undirected.cycles + [nodes[::-1] for nodes in undirected.cycles]
    return [sorted(nx.utils.pairwise(nodes, cyclic=True)) for nodes in tours]


def assert_marked(graph, result, count):
    marked = list(graph.edges(data="cycle"))
    assert len(set(result.marks)) == count
    assert {mark for *_, mark in marked} - {-1} == set(result.marks)
    assert oracle.marks_are_hamiltonian(graph, marked, result.marks, directed=result.directed)
    for mark, edges in zip(result.marks, result.edges, strict=True):
        assert {graph.edges[edge]["cycle"] for edge in edges} == {mark}


def mark_at_random(graph, rng):
    """Scatter two marks, with at most two edges of each at a node, and fewer in all than there are nodes."""
    ends = Counter()
    for u, v, data in list(graph.edges(data=True))[: len(graph) - 1]:
        mark = rng.randrange(2)
        if ends[u, mark] < 2 and ends[v, mark] < 2:
            data["cycle"] = mark
            ends.update([(u, mark), (v, mark)])


@pytest.mark.parametrize(("marks", "kind"), [("undirected", nx.MultiDiGraph), ("directed", nx.DiGraph)])
@pytest.mark.parametrize("damage", DAMAGE)
def test_one_failure_costs_one_of_six_rings(damage, marks, kind):
    graph = ej.torus_graph(8, 6, create_using=kind)
    if marks == "directed":
        ej.annotate(graph, directed=True)
    DAMAGE[damage](graph)
    result = ej.repair(graph, directed=True, time_limit=None)
    assert (result.directed, result.upper_bound) == (True, 5)
    assert_marked(graph, result, 5)


def test_the_undirected_marks_of_an_intact_torus_become_six_rings():
    graph = ej.ej_graph((4, 4), create_using=nx.DiGraph)
    assert_marked(graph, ej.repair(graph, directed=True), 6)
    before = samples.snapshot(graph)
    ej.repair(graph, directed=True, time_limit=0)
    assert samples.snapshot(graph) == before


def test_one_wrong_arc_is_just_mended():
    graph = ej.torus_graph(4, 4, create_using=nx.DiGraph)
    graph.edges[0, 1]["cycle"] = -1
    ej.repair(graph)
    assert ej.verify(graph)


@pytest.mark.parametrize("function", [ej.annotate, ej.repair])
def test_an_undirected_graph_cannot_hold_one_way_marks(function):
    with pytest.raises(ej.InvalidInputError, match="to_directed"):
        function(ej.torus_graph(4, 4), directed=True)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("k", [None, "max"])
def test_any_marks_are_mended_into_as_many_rings_as_there_are(k, directed):
    rng, counts = random.Random(0), Counter()
    for order, edges in samples.small_graphs(COUNT, 3 if k else 2, directed=directed):
        graph = samples.graph_of(order, edges, directed=directed)
        mark_at_random(graph, rng)
        most, before = oracle.most_disjoint_cycles(graph, edges, directed=directed), samples.snapshot(graph)
        counts[most] += 1
        if most:
            assert_marked(graph, ej.repair(graph, k, directed=directed, time_limit=None), most)
        else:
            with pytest.raises(ej.NoDecompositionError, match="no (directed )?Hamiltonian cycle"):
                ej.repair(graph, k, directed=directed, time_limit=None)
            assert samples.snapshot(graph) == before
    assert {0, 1, 2} <= set(counts)


def test_it_steps_down_when_the_degrees_promise_too_much():
    graph = nx.MultiGraph([*nx.complete_graph(4).edges, *nx.complete_graph(range(4, 8)).edges] * 3)
    graph.add_edges_from([(0, 4), (1, 5), (2, 6), (3, 7)] * 2)
    assert len(ej.annotate(graph, k=4).marks) == 4
    graph.remove_edges_from([(0, 4), (0, 4), (1, 5), (1, 5), (2, 6)])
    with pytest.raises(ej.NoDecompositionError, match='k="max"'):
        ej.repair(graph, k=2)
    assert_marked(graph, ej.repair(graph), 1)


def test_a_time_out_is_no_reason_to_step_down():
    graph = ej.torus_graph(6, 6)
    graph.remove_node(0)
    with pytest.raises(ej.SearchTimeoutError):
        ej.repair(graph, time_limit=0)


def test_one_ring_of_a_thin_torus_is_made_up_to_three_by_switches():
    graph = ej.torus_graph(1000, 3)
    ej.annotate(graph, k=1)
    first = {edge for edge, data in graph.edges.items() if data["cycle"] == 0}
    result = ej.repair(graph, time_limit=0)
    assert result.algorithm == "the switch formula"
    assert_marked(graph, result, 3)
    assert {graph.edges[edge]["cycle"] for edge in first} == {0}


@pytest.mark.parametrize("kept", ["ab", "bc", "c"])
def test_switches_keep_the_names_of_the_rings_that_are_left(kept):
    graph = ej.torus_graph(6, 6)
    old = {(u, v): "cab"[mark] for u, v, mark in graph.edges(data="cycle") if "cab"[mark] in kept}
    nx.set_edge_attributes(graph, "-1", "cycle")
    nx.set_edge_attributes(graph, old, "cycle")
    assert_marked(graph, ej.repair(graph), 3)
    assert old.items() <= nx.get_edge_attributes(graph, "cycle").items()


@pytest.mark.parametrize("arc", [(0, 1), (1, 0)])
def test_two_arcs_of_a_link_that_disagree_are_both_marked_again(arc):
    graph = ej.torus_graph(6, 6, create_using=nx.DiGraph)
    before = samples.snapshot(graph)
    graph.edges[arc]["cycle"] = (graph.edges[arc]["cycle"] + 1) % 3
    ej.repair(graph)
    assert samples.snapshot(graph) == before


def test_dead_links_side_by_side():
    """Three dead links make a fourth useless, and leave their ends more than one way to pair off."""
    graph = ej.torus_graph(24, 12)
    graph.remove_edges_from([(82, 106), (108, 132), (131, 155)])
    graph = graph.to_directed()
    assert_marked(graph, ej.repair(graph, directed=True, time_limit=None), 5)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("k", [1, 2, 3])
def test_whole_rings_outlast_any_time_limit(k, directed):
    graph = nx.complete_graph(9, nx.DiGraph if directed else nx.Graph)
    ej.annotate(graph, k=k, directed=directed)
    before = samples.snapshot(graph)
    spare = [data for data in graph.edges.values() if data["cycle"] == -1]
    for data in spare[:2]:  # a mark that is no ring
        data["cycle"] = 4
    assert_marked(graph, ej.repair(graph, "max", directed=directed, time_limit=0), k)
    assert samples.snapshot(graph) == before


def test_a_whole_undirected_ring_counts_as_two_one_way_rings():
    graph = nx.complete_graph(9, nx.DiGraph)
    before = arcs_of(ej.annotate(graph, k=2))
    result = ej.repair(graph, "max", directed=True, time_limit=0)
    assert_marked(graph, result, 4)
    assert result.changed == [[], [], *result.edges[2:]]
    assert sorted(map(sorted, result.edges)) == sorted(before)


def test_what_was_proved_on_the_way_down_is_kept():
    graph = nx.line_graph(nx.petersen_graph())
    ej.annotate(graph, k=1)
    assert [ej.repair(graph, k).upper_bound for k in (None, "max", 1)] == [1, 1, 2]


@pytest.mark.parametrize("k", [None, 1, 2])
def test_changed_lists_just_the_arcs_whose_mark_is_new(k):
    whole = nx.complete_graph(5)
    ej.annotate(whole)
    for link in whole.edges:
        graph = nx.restricted_view(whole, [], [link]).to_directed()
        old = nx.get_edge_attributes(graph, "cycle")
        result = ej.repair(graph, k, directed=True)
        for mark, arcs, changed in zip(result.marks, result.edges, result.changed, strict=True):
            assert changed == [arc for arc in arcs if old[arc] != mark]


@pytest.mark.parametrize("arc", [(0, 1), (1, 0)])
def test_whichever_way_of_an_undirected_ring_is_left_keeps_its_mark(arc):
    graph = nx.cycle_graph(5).to_directed()
    ej.annotate(graph)
    graph.remove_edge(*arc)
    result = ej.repair(graph, directed=True)
    assert (result.marks, result.changed) == ([0], [[]])
