"""A plan keeps its meaning when it is saved, when it changes library, and when its graph is damaged."""

import csv
import io
import itertools
import random

import igraph
import networkx as nx
import pandas as pd
import pytest

import nx_ejnet as ej

G = ej.ej_graph((3, 4), cycles=False)


def saved(result, separator=","):
    text = pd.DataFrame(result.to_table()).to_csv(index=False)
    return pd.read_csv(io.StringIO(text.replace(",", separator)))


def named_igraph(names=None):
    graph = igraph.Graph(list(G.edges))
    graph.vs["name"] = names or [f"n{vertex}" for vertex in range(len(G))]
    return graph


def named_arcs(graph, trees):
    names = graph.vs["name"]
    return [{(names[parent], names[child]) for child, parent in tree.items()} for tree in trees.parents]


def test_a_plan_with_a_rate_is_not_valid_over_a_dead_link():
    graph = nx.complete_graph(5)
    nx.set_edge_attributes(graph, 10, "speed")
    rings, trees = ej.decompose(graph, 2, capacity="speed"), ej.broadcast_trees(graph, 0, capacity="speed")
    assert ej.is_hamiltonian_decomposition(graph, saved(rings))
    assert ej.get_decomposition(graph, saved(rings)).rate == 10
    graph.edges[0, 1]["speed"] = 0
    assert ej.verify_trees(graph, saved(trees)).problems[0].kind == "overloaded-edge"
    for form in rings, saved(rings):
        assert ej.verify(graph, form).problems[0].kind == "overloaded-edge"
        assert not ej.is_hamiltonian_decomposition(graph, form)
        with pytest.raises(ej.InvalidInputError, match=r"\(0, 1\), which is dead"):
            ej.annotate(graph, form)
    assert not nx.get_edge_attributes(graph, "cycle")


def test_a_table_says_that_a_matrix_holds_capacities():
    matrix = nx.to_numpy_array(nx.complete_graph(4)) * 9
    matrix[0, 1] = matrix[1, 0] = matrix[2, 2] = 50
    table = saved(ej.decompose(matrix, 2, capacity="weight"))
    for form in table, table.to_dict("list"), table.to_dict("records"):
        assert "within each link's 'weight'" in str(ej.verify(matrix, form))


def test_saved_independent_trees_stay_independent():
    table = saved(ej.broadcast_trees(G, 0, independent=True))
    damaged = nx.restricted_view(G, [6], [])
    assert ej.verify_trees(damaged, ej.repair_trees(damaged, table).parents, independent=True)


def test_saved_one_way_rings_mark_only_their_own_arcs():
    graph = nx.complete_graph(5, nx.DiGraph)
    ej.annotate(graph, saved(ej.decompose(graph, 1, directed=True)))
    assert [mark for *_, mark in graph.edges(data="cycle")].count(0) == 5


def test_completely_independent_trees_are_mended_only_if_less_will_do():
    trees = ej.completely_independent_trees(G)
    damaged = nx.restricted_view(G, [], trees.edges[0][:1])
    for form in trees, saved(trees):
        with pytest.raises(ej.InvalidInputError, match="pass independent=True"):
            ej.repair_trees(damaged, form)
        assert ej.repair_trees(damaged, form, 2, independent=True).independent


@pytest.mark.parametrize(
    "spell", ["n{}".format, "{:03}".format, lambda vertex: 36 - vertex, lambda v: (v, "a")]
)
def test_the_root_of_an_igraph_keeps_its_name(spell):
    graph = named_igraph([spell(vertex) for vertex in range(37)])
    trees = ej.broadcast_trees(graph, 20, 2)
    before = named_arcs(graph, trees)
    graph.delete_vertices(3)
    for form in trees, saved(trees):
        mended = ej.repair_trees(graph, form, 2)
        assert graph.vs[mended.root]["name"] == spell(20)
        for old, new, changed in zip(before, named_arcs(graph, mended), mended.changed, strict=True):
            assert len(new - old) == len(changed) < 10


@pytest.mark.parametrize("odd_name", [None, "n8", ""])
def test_the_root_keeps_its_name_though_another_vertex_has_none(odd_name):
    graph = named_igraph()
    graph.vs[7]["name"] = odd_name
    trees = ej.broadcast_trees(graph, "n20", 2)
    assert ej.verify_trees(graph, saved(trees))
    neighbours = graph.vs[graph.neighbors(3)]["name"]
    graph.delete_vertices("n3")
    graph.add_vertex("n3")
    graph.add_edges([("n3", name) for name in neighbours if name not in (odd_name, None)])
    for form in trees, saved(trees):
        assert graph.vs[ej.repair_trees(graph, form, 2).root]["name"] == "n20"


def test_vertices_that_cannot_be_matched_are_refused():
    graph = igraph.Graph(list(G.edges))
    trees = ej.broadcast_trees(graph, 20, 2)
    graph.delete_vertices(3)
    for form in trees, saved(trees):
        with pytest.raises(ej.InvalidInputError, match="give each a name"):
            ej.repair_trees(graph, form)

    graph = named_igraph()
    trees = ej.broadcast_trees(graph, 20, 2)
    graph.vs[3]["name"] = "n4"
    for form in trees, saved(trees):
        with pytest.raises(ej.InvalidInputError, match="Several vertices have the name 'n4'"):
            ej.verify_trees(graph, form)


@pytest.mark.parametrize("gone", range(5))
def test_a_tour_is_not_valid_once_a_vertex_is_replaced(gone):
    graph = igraph.Graph.Full(5)
    graph.vs["name"] = list("abcde")
    tour = ej.longest_cycle(graph)
    graph.delete_vertices(gone)
    graph.add_vertex("z")
    graph.add_edges([(4, other) for other in range(4)])
    for form in tour, saved(tour):
        assert [problem.witness for problem in ej.verify(graph, form).problems] == ["abcde"[gone]]


@pytest.mark.parametrize("nodes", [[4, 2, 0, 3, 1], "edcba", [(1, 0), (0, 1), (2, 0), (0, 0), (1, 1)]])
@pytest.mark.parametrize("has_own_names", [False, True])
def test_results_cross_between_networkx_and_igraph(nodes, has_own_names):
    graph = nx.complete_graph(nodes)
    rings = ej.annotate(graph)
    twin = igraph.Graph.from_networkx(graph)
    if has_own_names:
        twin.vs["name"] = ["v", "w", "x", "y", "z"]
        nx.set_node_attributes(graph, dict(zip(graph, "vwxyz", strict=True)), "name")
    marks = twin.es["cycle"]
    for form in rings, saved(rings):
        ej.annotate(twin, form)
        assert twin.es["cycle"] == marks
    theirs = ej.get_decomposition(twin)
    for form in theirs, saved(theirs):
        ej.annotate(graph, form)
        assert [mark for *_, mark in graph.edges(data="cycle")] == marks
    assert ej.repair_trees(twin, ej.broadcast_trees(graph, nodes[1])).root == 1
    assert ej.repair_trees(graph, ej.broadcast_trees(twin, 1)).root == nodes[1]


@pytest.mark.parametrize("capacity", [None, "speed"])
def test_results_on_parallel_edges_cross_too(capacity):
    graph = nx.MultiGraph(2 * list(nx.complete_graph([3, 1, 2, 0]).edges))
    nx.set_edge_attributes(graph, {edge: 10 if edge[2] else 1 for edge in graph.edges}, "speed")
    for origin, other in itertools.permutations([graph, igraph.Graph.from_networkx(graph)]):
        rings = ej.decompose(origin, 3, capacity=capacity)
        assert ej.verify(other, rings)
        assert ej.verify(other, saved(rings))


@pytest.mark.parametrize(
    "nodes",
    [[((0, 1), 2), (0, (1, 2)), (0, 1, 2)], [("a b", "c"), ("a", "b c"), ("1",), (1,)], [1.5, True, "x"]],
)
def test_csv_serves_for_any_nodes(nodes):
    graph = nx.cycle_graph(nodes)
    rings = ej.decompose(graph)
    assert ej.get_decomposition(graph, saved(rings)).cycles == rings.cycles


def test_names_that_were_given_later_leave_a_result_its_indices():
    graph = igraph.Graph(list(G.edges))
    trees = ej.broadcast_trees(graph, 20, 2)
    graph.vs["name"] = range(1, 38)
    assert ej.repair_trees(graph, trees, 2).parents == trees.parents


@pytest.mark.parametrize("separator", [",", ", "])
def test_text_and_numbers_in_one_column_move_no_arc(separator):
    graph = nx.relabel_nodes(G, {0: "hub"})
    trees = ej.broadcast_trees(graph, "hub")
    mended = ej.repair_trees(graph, saved(trees, separator))
    assert (mended.parents, mended.changed) == (trees.parents, [[]] * 6)


def test_trees_of_another_graph_are_not_mended():
    with pytest.raises(ej.InvalidInputError, match="lacks 36 of the trees' 37 nodes"):
        ej.repair_trees(nx.relabel_nodes(G, {node: -node for node in G}), ej.broadcast_trees(G, 0))


def test_a_ring_that_is_a_graph_is_read_by_its_edges():
    graph = nx.complete_graph(6)
    triangles = nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3))
    assert ej.verify(graph, [triangles], complete=False).problems[0].kind == "sub-cycles"
    assert ej.verify(graph, [nx.lollipop_graph(3, 3)], complete=False).problems[0].kind == "wrong-degree"
    assert ej.verify(graph, [graph.edge_subgraph(edges) for edges in ej.decompose(graph).edges])

    cables = nx.MultiGraph([(u, v, key, {}) for u, v in ("ab", "bc", "ca") for key in "xy"])
    first, second = (cables.edge_subgraph(edges) for edges in ej.decompose(cables).edges)
    assert ej.verify(cables, [first, second])
    assert ej.verify(cables, [first, first]).problems[0].kind == "shared-edge"

    arcs = nx.cycle_graph(4, nx.DiGraph)
    assert ej.verify(arcs, arcs, directed=True)
    assert not ej.verify(arcs, arcs.reverse(), directed=True)


def test_a_tree_that_is_a_multigraph_is_read_by_its_keys():
    graph = nx.MultiGraph([("a", "b", key, {}) for key in "xy"])
    first, second = (nx.MultiDiGraph([("a", "b", key, {})]) for key in "xy")
    assert ej.verify_trees(graph, [first, second])
    assert ej.verify_trees(graph, [first, first]).problems[0].kind == "shared-edge"


def test_a_result_is_judged_by_the_lists_that_its_caller_sees():
    rings, trees = ej.decompose(G), ej.broadcast_trees(G, 0)
    rings.cycles.append([0, 0, 0])
    trees.parents.append({1: 2})
    assert not ej.verify(G, rings)
    assert not ej.verify_trees(G, trees)
    for function, result in (ej.get_decomposition, rings), (ej.annotate, rings), (ej.annotate, trees):
        with pytest.raises(ej.InvalidInputError):
            function(G.copy(), result)


def test_the_checker_passes_our_results_and_still_misses_a_lost_ring():
    one, every = ej.decompose(G, 1), saved(ej.decompose(G))
    assert ej.verify(G, one)
    assert ej.verify(G, saved(one))
    for lost in every.query("cycle < 2"), every.query("cycle < 2").drop(columns="kind"), one.cycles:
        assert ej.verify(G, lost).problems[0].kind == "leftover"
        assert ej.verify(G, lost, complete=False)
    assert not ej.verify(G, one, complete=True)

    graph = ej.ej_graph((3, 4))
    graph.remove_edge(0, 1)
    ej.repair(graph)
    assert ej.verify(graph)


@pytest.mark.parametrize("seed", range(12))
def test_deleting_an_idle_edge_of_an_igraph_moves_no_tree(seed):
    rng = random.Random(seed)
    edges = sorted(3 * list(nx.cycle_graph(6).edges))
    if seed % 2:
        rng.shuffle(edges)
    graph = igraph.Graph(edges, edge_attrs={"cable": range(len(edges))})
    trees = ej.broadcast_trees(graph, 0, 3, seed=seed)
    cables = [sorted(graph.es[tree]["cable"]) for tree in trees.edges]
    graph.delete_edges(rng.choice(sorted(set(range(len(edges))).difference(*trees.edges))))
    for form in trees, saved(trees):
        assert ej.verify_trees(graph, form)
        mended = ej.repair_trees(graph, form, 3)
        assert [sorted(graph.es[tree]["cable"]) for tree in mended.edges] == cables
        assert mended.changed == [[]] * 3


def test_a_dead_cable_fails_the_check_though_it_has_a_spare():
    graph = nx.MultiGraph([(u, v, key, {}) for u, v in ("ab", "bc", "ca") for key in "xy"])
    ring = ej.decompose(graph, 1)
    assert ej.verify(nx.MultiGraph(list(graph.edges())), ring)  # which is a copy with other keys
    graph.remove_edge(*ring.edges[0][0])
    for form in ring, saved(ring):
        assert ej.verify(graph, form).problems[0].witness == ring.edges[0][0]
        assert ej.verify(graph, ej.get_decomposition(graph, form))


def test_a_cycle_is_taken_in_a_graph_with_a_loop():
    graph = nx.cycle_graph(5)
    graph.add_edge(2, 2)
    cycle = ej.hamiltonian_cycle(graph)
    for form in cycle, [cycle], ej.longest_cycle(graph):
        assert ej.verify(graph, form)
        assert ej.get_decomposition(graph, form).leftover == []
    ej.annotate(graph, cycle)
    assert [mark for *_, mark in graph.edges(data="cycle")].count(0) == 5
    ej.draw(graph, cycle)


def test_trees_that_count_the_rows_are_refused_at_once():
    graph = nx.cycle_graph(2000)
    table = ej.broadcast_trees(graph, 0, 1).to_table() | {"tree": list(range(1999))}
    with pytest.raises(ej.TooLargeError, match="1,999 trees"):
        ej.repair_trees(graph, table)


ENDLESS = {
    "rows": lambda: csv.DictReader(itertools.chain(["source,target"], itertools.repeat("0,1"))),
    "arcs": lambda: [itertools.repeat((0, 1))],
    "trees": lambda: itertools.repeat({1: 0, 2: 1}),
    "empty trees": lambda: itertools.repeat([]),
    "indices": lambda: [range(10**18)],
}


@pytest.mark.parametrize("function", [ej.verify_trees, ej.repair_trees])
@pytest.mark.parametrize("stream", ENDLESS)
def test_an_endless_plan_is_refused(function, stream, monkeypatch):
    monkeypatch.setattr("nx_ejnet.calls.limits.SURPLUS_STEPS", 100)
    with pytest.raises(ej.TooLargeError, match="the limit is 104"):
        function(nx.path_graph(3), ENDLESS[stream]())


def test_a_result_whose_last_ring_was_dropped_is_no_longer_complete():
    graph = nx.complete_graph(7)
    result = ej.decompose(graph)
    result.cycles.pop()
    result.marks.pop()
    assert [problem.kind for problem in ej.verify(graph, result).problems] == ["leftover"]
    assert ej.annotate(graph, result).cycles == result.cycles
