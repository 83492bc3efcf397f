import pickle
from random import Random

import igraph
import networkx as nx
import pandas as pd
import pytest

import nx_ejnet as ej
from tests import tree_oracle
from tests.trees.test_broadcast import is_right


def by_mark(trees):
    return dict(zip(trees.marks, map(set, trees.edges), strict=True))


def difference(before, after):
    old = by_mark(before)
    return [
        [arc for arc in arcs if arc not in old.get(mark, ())]
        for mark, arcs in zip(after.marks, after.edges, strict=True)
    ]


def changes(trees):
    return sum(map(len, trees.changed))


def whole_trees(graph, trees):
    """Each tree that the damage missed, without the leaves that have died."""
    alive = {mark: {arc for arc in arcs if graph.has_edge(*arc)} for mark, arcs in by_mark(trees).items()}
    return {mark: arcs for mark, arcs in alive.items() if len(arcs) == len(graph) - 1}


def lives(rng, steps):
    """Yield a random graph, and again each time that some of its links or nodes have died or returned."""
    kind = rng.choice([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
    order = rng.randint(4, 9)
    intact = nx.cycle_graph(order, kind)
    intact.add_edges_from(rng.sample(range(order), 2) for _ in range(4 * order))
    yield intact
    dead_links, dead_nodes = set(), set()
    for _ in range(steps):
        if rng.random() < 0.3:
            dead_nodes ^= {rng.randint(1, 2)}
        elif dead_links and rng.random() < 0.4:
            dead_links.remove(rng.choice(sorted(dead_links)))
        else:
            dead_links.update(rng.sample(list(intact.edges), 2))
        graph = intact.copy()
        graph.remove_edges_from(dead_links)
        graph.remove_nodes_from(dead_nodes)
        if len(nx.descendants(graph, 0)) == len(graph) - 1:
            yield graph


def test_arc_disjoint_trees_through_damage_and_return():
    rng, gains, spared = Random(0), 0, 0
    for seed in range(16):
        graphs = lives(rng, 6)
        before = ej.broadcast_trees(next(graphs), 0)
        for graph in graphs:
            after = ej.repair_trees(graph, before, seed=seed)
            assert is_right(graph, after)
            assert ej.verify_trees(graph, after.to_table())
            assert len(after.marks) == after.upper_bound == tree_oracle.least_flow(graph, 0)
            assert after.changed == difference(before, after)
            gains += len(after.marks) > len(before.marks)

            # By Edmonds' theorem, the whole trees can stay just if the other arcs hold the other trees.
            whole = {mark: arcs for mark, arcs in whole_trees(graph, before).items() if mark in after.marks}
            rest = graph.to_directed()
            rest.remove_edges_from(arc for arcs in whole.values() for arc in arcs)
            if tree_oracle.least_flow(rest, 0) >= len(after.marks) - len(whole):
                assert whole.items() <= by_mark(after).items()
                spared += 0 < len(whole) < len(after.marks)
            before = after
    assert gains > 3
    assert spared > 12


def test_independent_trees_through_damage_and_return():
    rng = Random(1)
    for seed in range(15):
        graphs = (graph for graph in lives(rng, 5) if not graph.is_directed())
        before = None
        for graph in graphs:
            if before is None:
                before = ej.broadcast_trees(graph, 0, independent=True)
                continue
            after = ej.repair_trees(graph, before, seed=seed)
            assert after.independent
            assert is_right(graph, after)
            assert len(after.marks) == tree_oracle.paths(graph, 0, after.bottleneck, independent=True)
            assert after.changed == difference(before, after)
            before = after


@pytest.mark.parametrize("link", [(0, 1), (500, 501), (200, 201)])
def test_a_dead_link_of_an_ej_network_changes_one_or_two_parents(link):
    graph = ej.ej_graph((18, 19), cycles=False)
    before = ej.broadcast_trees(graph, 0)
    graph.remove_edge(*link)
    after = ej.repair_trees(graph, before)
    assert len(after.marks) == 5
    assert changes(after) <= 2
    assert after.changed == difference(before, after)


def test_the_trees_of_the_formula_stay_independent_with_few_changes():
    graph = ej.ej_graph((4, 9), cycles=False)
    before = ej.broadcast_trees(graph, 0, independent=True)
    rng = Random(0)
    for link in rng.sample(list(graph.edges), 3):
        damaged = nx.restricted_view(graph, [], [link])
        after = ej.repair_trees(damaged, before)
        assert (len(after.marks), after.algorithm) == (5, "repair")
        assert changes(after) <= 0.02 * 5 * len(graph)
        assert is_right(damaged, after)
    again = ej.repair_trees(graph, after)
    assert again.marks == list(range(6))
    assert is_right(graph, again)


def test_fewer_trees_are_those_that_were_missed():
    graph = nx.complete_graph(6)
    before = ej.broadcast_trees(graph, 0)
    graph.remove_edge(2, 3)
    missed = whole_trees(graph, before)
    after = ej.repair_trees(graph, before, len(missed))
    assert by_mark(after) == missed
    assert set(after.to_table()["tree"]) == set(missed)


FORMS = {
    "Trees": lambda trees: trees,
    "table": lambda trees: trees.to_table(),
    "frame": lambda trees: pd.DataFrame(trees.to_table()).sample(frac=1, random_state=0),
    "parents": lambda trees: trees.parents,
    "arcs": lambda trees: trees.edges,
    "digraphs": lambda trees: [nx.DiGraph(arcs) for arcs in trees.edges],
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_trees(form):
    graph = nx.petersen_graph()
    before = ej.broadcast_trees(graph, 4, independent=True)
    given = FORMS[form](before)
    same = ej.repair_trees(graph, given, independent=True, time_limit=0)
    assert (same.edges, same.marks, same.changed) == (before.edges, [0, 1, 2], [[], [], []])
    graph.remove_node(7)
    after = ej.repair_trees(graph, given, independent=True)
    assert is_right(graph, after)
    assert after.changed == difference(before, after)
    assert pickle.loads(pickle.dumps(after)).changed == after.changed
    graph.remove_node(4)
    with pytest.raises(ej.InvalidInputError, match=r"start from 4, which is not a node.*broadcast_trees"):
        ej.repair_trees(graph, given)


@pytest.mark.parametrize("independent", [False, True])
def test_any_parents_at_all_are_mended(independent):
    rng, graph = Random(2), nx.circulant_graph(9, [1, 2])
    for _ in range(7):
        given = [{node: rng.choice([*graph[node], 4, 99]) for node in range(2, 9)} for _ in range(3)]
        given[0][1] = 0
        after = ej.repair_trees(graph, [parents | {1: 0} for parents in given], independent=independent)
        assert after.marks == [0, 1, 2, 3]
        assert is_right(graph, after)


def test_some_trees_of_the_formula_are_joined_by_the_others():
    graph = ej.ej_graph((8, 9), cycles=False)
    after = ej.repair_trees(graph, ej.broadcast_trees(graph, 0, 3, independent=True))
    assert after.parents == ej.broadcast_trees(graph, 0).parents


@pytest.mark.parametrize("graph", [nx.cycle_graph(40), nx.grid_graph([5, 6, 7], periodic=True)])
def test_a_tree_that_has_all_the_arcs_of_the_root_makes_room_for_more(graph):
    root = next(iter(graph))
    after = ej.repair_trees(graph, ej.broadcast_trees(graph, root, 1))
    assert (len(after.marks), after.algorithm) == (graph.degree[root], "repair")
    assert is_right(graph, after)


def test_an_igraph_is_matched_by_name():
    graph = igraph.Graph.Full(6)
    nameless = ej.broadcast_trees(graph, 3)
    graph.vs["name"] = list("abcdef")
    before = ej.broadcast_trees(graph, "d")
    old = [{("abcdef"[u], "abcdef"[v]) for v, u in parents.items()} for parents in before.parents]
    graph.delete_vertices("b")
    after = ej.repair_trees(graph, before)
    assert graph.vs[after.root]["name"] == "d"
    for mark, parents, changed in zip(after.marks, after.parents, after.changed, strict=True):
        new = [(u, v) for v, u in parents.items() if ("acdef"[u], "acdef"[v]) not in old[mark]]
        assert changed == graph.get_eids(new)
    with pytest.raises(ej.InvalidInputError, match=r"made for 6 nodes, and this igraph has 5.*name"):
        ej.repair_trees(graph, nameless)
    graph.delete_vertices("d")
    with pytest.raises(ej.InvalidInputError, match=r"start from 3 \('d'\), which is not a node"):
        ej.repair_trees(graph, before)


@pytest.mark.parametrize("name", ["g", None])
def test_a_vertex_of_an_igraph_is_replaced(name):
    graph = igraph.Graph.Full(6)
    graph.vs["name"] = list("abcdef")
    before = ej.broadcast_trees(graph, "d")
    graph.delete_vertices("b")
    graph.add_vertex(name)
    graph.add_edges((5, other) for other in range(5))
    assert graph.vs[ej.repair_trees(graph, before).root]["name"] == "d"


def test_rows_that_were_one_way_stay_so():
    arcs = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3), (3, 2)]
    before = ej.broadcast_trees(arcs, 0, directed=True)
    assert ej.repair_trees(arcs, before).edges == before.edges
    with pytest.raises(ej.NoDecompositionError, match="node 1, which cannot be reached"):
        ej.repair_trees(arcs[1:], before)


def test_parallel_edges_that_are_only_renumbered_are_no_change():
    graph = igraph.Graph([(0, 2), *2 * [(0, 1), (1, 2)]])
    before = ej.repair_trees(graph, 2 * [{1: 0, 2: 1}], 2)
    graph.delete_edges(0)
    assert ej.repair_trees(graph, before).changed == [[], []]


def test_a_root_that_is_left_alone():
    lone = ej.repair_trees(nx.empty_graph(1), ej.broadcast_trees(nx.MultiGraph([(0, 1)] * 3), 0))
    assert (lone.parents, lone.upper_bound) == ([{}], 1)
    assert ej.repair_trees(nx.empty_graph(1), lone.to_table()).parents == [{}]
    assert ej.repair_trees(nx.path_graph(3), lone).changed == [[(0, 1), (1, 2)]]


@pytest.mark.parametrize(
    ("trees", "options", "error", "message"),
    [
        ([], {}, ej.InvalidInputError, "trees is empty"),
        ([{1: 0, 2: 1}, {0: 1, 2: 1}], {}, ej.InvalidInputError, "no common root"),
        ([nx.path_graph(3)], {}, ej.InvalidInputError, "undirected"),
        ({"source": [0], "target": [1], "rate": [2]}, {}, ej.InvalidInputError, "have rates.*capacity="),
        ([{1: 0}], {"k": None}, ej.InvalidInputError, "k is None"),
        ([{1: 0}], {"k": 2}, ej.NoDecompositionError, "at most 1 arc-disjoint path"),
        ([{1: 0}], {"k": 2, "independent": True}, ej.NoDecompositionError, "at most 1 node-disjoint path"),
    ],
)
def test_refusals(trees, options, error, message):
    with pytest.raises(error, match=message):
        ej.repair_trees(nx.barbell_graph(3, 0), trees, **options)


def test_a_node_that_is_cut_off_is_named():
    with pytest.raises(ej.NoDecompositionError, match="node 2, which cannot be reached"):
        ej.repair_trees(nx.Graph([(0, 1), (2, 3)]), [{1: 0, 2: 1, 3: 2}])


@pytest.mark.parametrize("end", ["source", "target"])
@pytest.mark.parametrize("misspelt", [str.upper, "{}.".format])
def test_a_misspelt_node_is_not_taken_for_a_dead_one(end, misspelt):
    graph = nx.complete_graph(["Oslo", "Bergen", "Alta", "Molde", "Bodø"])
    table = ej.broadcast_trees(graph, "Oslo").to_table()
    for row, node in enumerate(table[end]):
        cells = [*table[end][:row], misspelt(node), *table[end][row + 1 :]]
        with pytest.raises(ej.InvalidInputError, match=misspelt(node)):
            ej.repair_trees(graph, table | {end: cells})
    graph.remove_node("Alta")
    assert len(ej.repair_trees(graph, table).marks) == 3
