"""`annotate` with rings, a tour or trees, and the marks that `repair` writes."""

import io
from itertools import pairwise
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


def saved(result):
    return pd.read_csv(io.StringIO(pd.DataFrame(result.to_table()).to_csv(index=False)))


def as_rustworkx(graph):
    copy = rx.PyDiGraph() if graph.is_directed() else rx.PyGraph()
    copy.extend_from_edge_list(list(graph.edges))
    return copy


def marked_rows(graph, attr):
    """Each row's ends and mark, read by the graph's own library."""
    if isinstance(graph, nx.Graph):
        return list(graph.edges(data=attr))
    if isinstance(graph, igraph.Graph):
        return [(*edge.tuple, edge[attr]) for edge in graph.es]
    if isinstance(graph, pd.DataFrame):
        return list(zip(graph["source"], graph["target"], graph[attr], strict=True))
    return [(u, v, data[attr]) for u, v, data in graph.weighted_edge_list()]


def assert_marks(graph, attr, steps_by_mark, *, directed=False):
    spell = tuple if directed else sorted
    found = {}
    for *ends, mark in marked_rows(graph, attr):
        found.setdefault(mark, []).append(spell(ends))
    found.pop(-1, None)
    assert {mark: sorted(rows) for mark, rows in found.items()} == {
        mark: sorted(map(spell, steps)) for mark, steps in steps_by_mark.items()
    }


def arcs_of(trees):
    parents = zip(trees.marks, trees.parents, strict=True)
    return {mark: [(parent, child) for child, parent in tree.items()] for mark, tree in parents}


LIBRARIES = pytest.mark.parametrize(
    "make", [lambda graph: graph, ej.to_igraph, as_rustworkx, nx.to_pandas_edgelist]
)
FORMS = pytest.mark.parametrize("form", [lambda result: result, saved], ids=["result", "saved"])


@LIBRARIES
@FORMS
def test_the_longest_cycle_and_a_tree_of_the_karate_club(form, make):
    graph = make(nx.karate_club_graph())
    tour, trees = ej.longest_cycle(graph), ej.broadcast_trees(graph, 0)
    marked_tour, marked_trees = ej.annotate(graph, form(tour)), ej.annotate(graph, form(trees))
    assert (type(marked_tour), marked_tour.nodes) == (ej.Tour, tour.nodes)
    assert (type(marked_trees), marked_trees.edges) == (ej.Trees, trees.edges)
    assert_marks(graph, "tour", {0: oracle.steps_of(tour.nodes)})
    assert_marks(graph, "tree", arcs_of(trees))


@LIBRARIES
@FORMS
def test_each_arc_gets_its_tree(form, make):
    graph = make(ej.ej_graph((2, 3), cycles=False).to_directed())
    trees = ej.broadcast_trees(graph, 4, independent=True)
    result = ej.annotate(graph, form(trees))
    assert (result.root, result.independent, result.parents) == (4, True, trees.parents)
    assert_marks(graph, "tree", arcs_of(trees), directed=True)


@FORMS
def test_trees_that_share_a_link_need_a_directed_graph(form):
    graph = ej.ej_graph((2, 3))
    trees, before = ej.broadcast_trees(graph, 0), samples.snapshot(graph)
    with pytest.raises(ej.InvalidInputError, match=r"directed graph.*to_directed\(\)"):
        ej.annotate(graph, form(trees))
    assert samples.snapshot(graph) == before
    arcs = graph.to_directed()
    ej.annotate(arcs, form(trees))
    assert_marks(arcs, "tree", arcs_of(trees), directed=True)


def test_trees_take_parallel_links_where_there_are_some():
    graph = nx.MultiGraph([*nx.cycle_graph(3).edges] * 2)
    trees = ej.annotate(graph, [{1: 0, 2: 1}, {2: 0, 1: 2}])
    assert_marks(graph, "tree", {0: [(0, 1), (1, 2)], 1: [(0, 2), (2, 1)]})
    for mark, edges in enumerate(trees.edges):
        assert {graph.edges[edge]["tree"] for edge in edges} == {mark}


@FORMS
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_completely_independent_trees_take_whole_links(kind, form):
    graph = nx.complete_graph(6, kind)
    trees = ej.completely_independent_trees(graph, 3)
    assert ej.annotate(graph, form(trees)).completely_independent
    copies = 2 if graph.is_directed() else 1
    assert_marks(graph, "tree", {mark: arcs * copies for mark, arcs in arcs_of(trees).items()})


@pytest.mark.parametrize("tree_of", [nx.minimum_spanning_tree, lambda graph: nx.bfs_tree(graph, 5)])
def test_a_tree_that_networkx_found(tree_of):
    graph = nx.karate_club_graph()
    tree = tree_of(graph)
    assert ej.verify_trees(graph, ej.annotate(graph, tree))
    assert_marks(graph, "tree", {0: tree.edges})


@FORMS
def test_a_one_way_path_is_marked_on_its_own_arcs_and_no_loop(form):
    graph = nx.path_graph(5).to_directed()
    graph.add_edge(2, 2)
    path = ej.longest_path(graph, 3)
    assert ej.annotate(graph, form(path)).nodes == [3, 2, 1, 0]
    assert_marks(graph, "tour", {0: pairwise([3, 2, 1, 0])}, directed=True)


def test_a_list_of_nodes_is_a_ring_or_else_a_hamiltonian_path():
    graph = nx.petersen_graph()
    path = ej.hamiltonian_path(graph)
    assert ej.annotate(graph, path).nodes == path
    assert_marks(graph, "tour", {0: pairwise(path)})
    with pytest.raises(ej.InvalidInputError, match="longest_path"):
        ej.annotate(graph, path[:-1])
    graph.add_edges_from([(path[0], path[-1]), (0, 0)])
    assert ej.annotate(graph, path).cycles == [path]
    assert graph.edges[0, 0]["cycle"] == -1


def test_the_marks_of_a_repair_replace_those_of_damaged_trees():
    graph = ej.ej_graph((3, 4), create_using=nx.DiGraph)
    trees = ej.annotate(graph, ej.broadcast_trees(graph, 0))
    graph.remove_node(9)
    mended = ej.repair_trees(graph, trees)
    assert ej.annotate(graph, saved(mended)).marks == mended.marks
    assert_marks(graph, "tree", arcs_of(mended), directed=True)


@pytest.mark.parametrize(
    "value_of",
    [lambda edge: "oak", lambda edge: 2000 + edge % 5, lambda edge: edge % 2, lambda edge: edge / 8],
)
@pytest.mark.parametrize("attr", ["tour", "tree"])
def test_the_callers_own_data_is_refused(attr, value_of):
    graph = nx.karate_club_graph()
    plan = ej.longest_cycle(graph, at_most=5) if attr == "tour" else ej.broadcast_trees(graph, 0)
    for edge, data in enumerate(graph.edges.values()):
        data[attr] = value_of(edge)
    before = samples.snapshot(graph)
    with pytest.raises(ej.InvalidInputError, match="not overwritten.*attr"):
        ej.annotate(graph, plan)
    assert samples.snapshot(graph) == before


@FORMS
@pytest.mark.parametrize("find", [ej.longest_cycle, lambda graph: ej.broadcast_trees(graph, 0, 1)])
def test_what_does_not_fit_is_refused(find, form):
    graph = nx.cycle_graph(5)
    plan = form(find(graph))
    with pytest.raises(ej.InvalidInputError, match="contradicts"):
        ej.annotate(graph, plan, k=2)
    graph.remove_edge(0, 1)
    with pytest.raises(ej.InvalidInputError, match="does not fit"):
        ej.annotate(graph, plan)
    assert not any(graph.edges.values())


def test_a_bound_holds_only_for_the_graph_that_it_was_proved_of():
    graph = nx.barbell_graph(3, 0)
    tour, trees = ej.longest_cycle(graph), ej.broadcast_trees(graph, 0)
    assert (ej.annotate(graph, tour).upper_bound, ej.annotate(graph, trees).upper_bound) == (3, 1)
    graph.add_edge(0, 5)
    assert (ej.annotate(graph, tour).upper_bound, ej.annotate(graph, trees).upper_bound) == (6, 2)


@FORMS
def test_trees_with_a_rate(form):
    graph = nx.cycle_graph(4).to_directed()
    nx.set_edge_attributes(graph, 10, "speed")
    trees = form(ej.broadcast_trees(graph, 0, 2, capacity="speed"))
    result = ej.annotate(graph, trees)
    assert (result.rate, result.bandwidth_bound) == (10, 20)
    assert_marks(graph, "tree", arcs_of(result), directed=True)
    with pytest.raises(ej.InvalidInputError, match="share arcs"):
        ej.annotate(graph, form(ej.broadcast_trees(graph, 0, 4, capacity="speed")))
    graph.edges[0, 1]["speed"] = 0
    with pytest.raises(ej.InvalidInputError, match="capacity is 0"):
        ej.annotate(graph, trees)


def test_a_named_igraph_is_followed_by_name():
    graph = ej.to_igraph(nx.lollipop_graph("abc", "de"))
    graph.vs["name"] = list("abcde")
    tour = ej.longest_cycle(graph)
    graph = graph.permute_vertices([4, 3, 2, 1, 0])
    result = ej.annotate(graph, tour)
    assert sorted(graph.vs[result.nodes]["name"]) == list("abc")
    assert_marks(graph, "tour", {0: oracle.steps_of(result.nodes)})


def test_the_marks_of_a_tour_lead_to_the_call_that_checks_it():
    graph = nx.petersen_graph()
    tour = ej.annotate(graph, ej.longest_cycle(graph))
    assert "'tour'" not in str(ej.verify(graph))
    assert "pass a tour itself" in ej.verify(graph, attr="tour").problems[0].message
    assert ej.verify(graph, tour)
