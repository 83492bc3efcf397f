"""`annotate` with a tour or trees."""

import io
from itertools import pairwise

import igraph
import networkx as nx
import pandas as pd
import pytest
import rustworkx as rx

import nx_ejnet as ej
from tests import oracle, samples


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
