from collections import Counter
from itertools import combinations
from random import Random

import networkx as nx
import pytest

import nx_ejnet as ej
from tests import tree_oracle

K4 = nx.complete_graph(4)
CHAIN = [(0, 1), (1, 2), (2, 3)]
BACK = [(0, 3), (3, 2), (2, 1)]
WRONG = {
    "no-trees": (K4, [], None),
    "unknown-node": (K4, [[(0, 1), (1, 2), (2, 9)]], 9),
    "wrong-root": (K4, [CHAIN, BACK, [(2, 0), (0, 2), (1, 3), (3, 1)]], 0),
    "repeated-node": (K4, [[*CHAIN, (0, 2)]], 2),
    "missing-node": (K4, [CHAIN, BACK[:2]], 1),
    "unreachable-node": (K4, [[(0, 1), (2, 3), (3, 2)]], 2),
    "missing-edge": (nx.DiGraph(CHAIN), [[(0, 1), (1, 2), (1, 3)]], (1, 3)),
    "shared-edge": (K4, [CHAIN, [(0, 2), (2, 1), (2, 3)]], (2, 3)),
    "shared-node": (K4, [CHAIN, [(0, 2), (2, 1), (1, 3)]], (3, 2)),
}


def findings(report):
    return [(problem.kind, problem.witness) for problem in report.problems]


@pytest.mark.parametrize("kind", WRONG)
def test_each_kind_of_wrong_answer(kind):
    graph, trees, witness = WRONG[kind]
    report = ej.verify_trees(graph, trees, independent=True)
    assert not report
    assert findings(report)[0] == (kind, witness)
    assert not tree_oracle.are_trees(graph, 0, trees, independent=True)
    is_arc_disjoint = kind == "shared-node"
    assert bool(ej.verify_trees(graph, trees)) == tree_oracle.are_trees(graph, 0, trees) == is_arc_disjoint


def test_trees_from_two_roots_are_wrong():
    assert ej.verify_trees(K4, [CHAIN, BACK], independent=True)
    assert not ej.verify_trees(K4, [CHAIN, [(3, 2), (2, 1), (1, 0)]])


def test_parallel_links_count_once_for_independent_trees():
    graph = nx.MultiGraph([(0, 1), (0, 1)])
    assert ej.verify_trees(graph, [{1: 0}] * 2)
    assert findings(ej.verify_trees(graph, [{1: 0}] * 3)) == [("shared-edge", (0, 1))]
    assert findings(ej.verify_trees(graph, [{1: 0}] * 2, independent=True)) == [("shared-edge", (0, 1))]


def test_a_result_is_held_to_its_own_claim():
    trees = ej.broadcast_trees(K4, 0, 2, independent=True)
    trees.parents[:] = {1: 0, 2: 1, 3: 2}, {2: 0, 1: 2, 3: 1}
    assert ej.verify_trees(K4, trees.parents)
    assert ej.verify_trees(K4, trees).problems[0].kind == "shared-node"


def test_a_key_names_one_way_along_one_edge():
    graph = nx.MultiGraph([(u, v, key, {}) for u, v in ("ab", "bc", "ca") for key in "xy"])
    onward = [("a", "b", "x"), ("b", "c", "x")]
    assert ej.verify_trees(graph, [onward, [("a", "c", "x"), ("c", "b", "x")]])
    assert ej.verify_trees(graph, [[("a", "b"), ("b", "c")], onward])
    twice = ej.verify_trees(graph, [onward, [("a", "b", "y"), ("b", "c", "x")]])
    assert findings(twice) == [("shared-edge", ("b", "c", "x"))]
    absent = ej.verify_trees(graph, [[("a", "b", "z"), ("b", "c", "x")]])
    assert findings(absent) == [("missing-edge", ("a", "b", "z"))]


def test_a_report_is_short_however_much_is_wrong():
    assert len(ej.verify_trees(nx.path_graph(5000), [[]] * 5000).problems) == 20


def mutated(rng, graph, trees):
    trees = [list(tree) for tree in trees]
    for _ in range(rng.randint(1, 2)):
        tree = rng.choice(trees)
        parent, child = tree.pop(rng.randrange(len(tree)))
        neighbour = rng.choice(list(graph[child]))
        anyone = rng.choice(list(graph))
        others = [[], [(child, parent)], [(anyone, child)], [(parent, anyone)], [(parent, child)] * 2]
        tree += [(neighbour, child)] if rng.random() < 0.7 else rng.choice(others)
    return trees


def test_mutated_trees_are_judged_as_by_the_definitions():
    rng, verdicts = Random(0), Counter()
    for seed in range(30):
        graph = nx.MultiGraph(nx.circulant_graph(rng.randint(5, 9), [1, 2]))
        graph.add_edges_from(rng.sample(list(graph.edges()), 4))
        found = ej.broadcast_trees(graph, 0, rng.randint(1, 3), independent=True, seed=seed)
        for _ in range(20):
            trees = mutated(rng, graph, tree_oracle.as_arcs(found.parents))
            verdict = tuple(bool(ej.verify_trees(graph, trees, independent=flag)) for flag in (False, True))
            assert verdict == tuple(
                any(tree_oracle.are_trees(graph, root, trees, independent=flag) for root in graph)
                for flag in (False, True)
            )
            verdicts[verdict] += 1
    assert min(verdicts[False, False], verdicts[True, False], verdicts[True, True]) > 15


def test_one_meeting_is_found_among_deep_paths():
    rng, verdicts = Random(1), Counter()
    for _ in range(150):
        # Trees that climb a numbering from opposite ends are independent, until one arc goes against it.
        order = rng.randint(8, 40)
        up = {node: max(node - rng.randint(1, 3), 0) for node in range(1, order)}
        down = {node: min(node + rng.randint(1, 3), order) % order for node in range(1, order)}
        node, parent = rng.sample(range(1, order), 2)
        if node not in tree_oracle.path_to(down, 0, parent):
            down[node] = parent
        graph = nx.Graph(combinations(range(order), 2))
        trees = tree_oracle.as_arcs([up, down])
        report = ej.verify_trees(graph, trees, independent=True)
        assert bool(report) == tree_oracle.are_trees(graph, 0, trees, independent=True)
        verdicts[bool(report)] += 1
        for kind, (end, shared) in findings(report):
            if kind == "shared-node":
                assert all(shared in tree_oracle.path_to(tree, 0, end)[1:-1] for tree in (up, down))
    assert min(verdicts[False], verdicts[True]) > 20
