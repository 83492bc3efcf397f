import itertools
import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from tests import oracle, tree_oracle

K5 = nx.complete_graph("abcde")
RING, STAR = list("abcde"), list("acebd")


def problems(*arguments, **options):
    report = ej.verify(*arguments, **options)
    assert bool(report) == (not report.problems)
    return [(problem.kind, problem.witness) for problem in report.problems]


def test_open_and_closed_sequences():
    assert ej.verify(K5, [RING, [*STAR, "a"]])
    assert ej.verify(K5, (iter(cycle) for cycle in (RING, STAR)))
    assert ej.verify(K5, np.array([RING, STAR]))
    assert ej.is_hamiltonian_decomposition(ej.ej_igraph((4, 8)), ej.certificate((4, 8)).rings) is True
    assert ej.is_hamiltonian_decomposition(K5, [RING]) is False


def test_wrong_sequences():
    assert problems(nx.path_graph(RING), [RING]) == [("missing-edge", ("e", "a"))]
    assert problems(K5, [RING] * 3)[0] == ("shared-edge", ("a", "b"))
    assert problems(K5, [list("abcdz")]) == [("unknown-node", "z"), ("missing-node", "e")]
    assert problems(K5, [list("abcbde")]) == [("repeated-node", "b")]
    assert problems(K5, [itertools.cycle(RING)])[0] == ("repeated-node", "a")
    assert problems(K5, []) == problems(nx.Graph(), [[]]) == [("no-cycles", None)]
    assert problems(nx.path_graph(2), [[0, 1]]) == [("shared-edge", (1, 0))]
    assert problems(nx.path_graph(1), [[0]]) == [("missing-edge", (0, 0))]


def test_wrong_marks():
    assert problems(K5) == [("no-cycles", "cycle")]
    graph = ej.ej_graph((2, 2))
    assert "['cycle', 'direction']" in str(ej.verify(graph, attr="Cycle"))
    assert problems(graph, attr="direction") == [("sub-cycles", [6, 6])] * 3
    graph.edges[0, 1]["cycle"] = 1.5
    assert problems(graph) == [("stray-mark", (0, 1)), ("wrong-degree", 0), ("wrong-degree", 1)]


@pytest.mark.parametrize("small", [3, 40, 25_000])
def test_a_sub_cycle_in_a_large_graph(small):
    nodes = np.random.default_rng(0).permutation(50_000)
    table = {"source": nodes, "target": np.roll(nodes, 1), "cycle": np.zeros(50_000)}
    assert ej.verify(table)
    table["target"] = np.append(np.roll(nodes[:small], 1), np.roll(nodes[small:], 1))
    assert problems(table) == [("sub-cycles", [50_000 - small, small])]


def test_leftover_edges():
    assert ej.verify(K5, [RING], complete=False)
    assert problems(K5, [RING]) == [("leftover", ("a", "c"))]
    assert "complete=False" in str(ej.verify(K5, [RING]))
    assert ej.verify(nx.complete_graph(4), [range(4)])
    assert ej.verify(nx.diamond_graph(), [[0, 1, 3, 2]])
    assert not ej.verify(nx.diamond_graph(), [[0, 1, 3, 2]], complete=True)


def test_reports_are_capped():
    graph = ej.ej_graph((10, 11))
    nx.set_edge_attributes(graph, dict(zip(graph.edges, itertools.count())), "cycle")
    report = ej.verify(graph)
    assert len(report.problems) == 20
    assert str(report).endswith("stops at 20 problems.")


@pytest.mark.parametrize(
    "cycles", [set(RING), K5, [0, 1, 2], "cycle", [set(RING)], {0: RING}, 3, [[["a"]]], [RING, "a"]]
)
def test_malformed_cycles_raise(cycles):
    with pytest.raises(ej.InvalidInputError):
        ej.verify(K5, cycles)


def test_random_claims_against_the_oracle():
    rng, verdicts = random.Random(0), []
    for _ in range(350):
        nodes = range(rng.randint(2, 7))
        cycles = [rng.sample(nodes, len(nodes)) for _ in range(rng.randint(1, 3))]
        edges = [[*step, mark] for mark, cycle in enumerate(cycles) for step in oracle.steps_of(cycle)]
        first, second = rng.choice(edges), rng.choice(edges)
        column = rng.choice([1, 2])
        first[column], second[column] = second[column], first[column]
        if all(u != v for u, v, _ in edges):
            graph = nx.MultiGraph([(u, v, {"cycle": mark}) for u, v, mark in edges])
            verdicts.append(bool(ej.verify(graph)))
            assert verdicts[-1] == oracle.marks_are_hamiltonian(nodes, edges, range(len(cycles)))
            assert bool(ej.verify(graph, cycles)) == oracle.are_disjoint_cycles(nodes, edges, cycles)
    assert 80 < sum(verdicts) < len(verdicts) - 80


def test_one_cycle_of_tuples():
    square = [(0, 0), (0, 1), (1, 1), (1, 0)]
    with pytest.raises(ej.InvalidInputError, match="one node.*list of cycles"):
        ej.verify(nx.grid_2d_graph(2, 2), [square, square[0]])
    assert ej.verify(nx.grid_2d_graph(2, 2), square)
    assert ej.verify(nx.grid_2d_graph(2, 2), [square])


def test_wrong_directed_rings():
    arcs = [*oracle.steps_of(RING), *oracle.steps_of(STAR)]
    graph = nx.DiGraph(arcs)
    assert ej.is_hamiltonian_decomposition(graph, [RING, STAR], directed=True)
    assert problems(graph, [RING[::-1], STAR], directed=True)[0] == ("missing-edge", ("e", "d"))
    assert problems(nx.DiGraph(arcs[1:]), [RING, STAR], directed=True) == [("missing-edge", ("a", "b"))]
    assert problems(K5, [RING, list("abdce")], directed=True) == [
        ("shared-edge", ("a", "b")),
        ("shared-edge", ("e", "a")),
    ]
    assert ej.verify(K5, [RING, RING[::-1]], directed=True, complete=False)
    assert ej.verify(nx.path_graph(2), [[0, 1]], directed=True)


def test_one_way_rings_leave_no_arc_over():
    graph = nx.DiGraph([*oracle.steps_of([0, 1, 2, 3]), (0, 2), (1, 3)])
    assert problems(graph, [range(4)], directed=True, complete=True) == [("leftover", (0, 2))]


def test_a_directed_result_is_checked_as_directed():
    result = ej.decompose(K5, directed=True)
    assert ej.verify(K5, result)
    assert not ej.verify(K5, result.cycles)
    ring = nx.cycle_graph(5, nx.DiGraph)
    assert not ej.verify(ring.reverse(), ej.decompose(ring, directed=True))


def test_random_directed_claims_against_the_oracle():
    rng, verdicts = random.Random(0), []
    for _ in range(250):
        nodes = range(rng.randint(2, 6))
        cycles = [rng.sample(nodes, len(nodes)) for _ in range(rng.randint(1, 3))]
        arcs = [[*step, mark] for mark, cycle in enumerate(cycles) for step in oracle.steps_of(cycle)]
        first, second = rng.choice(arcs), rng.choice(arcs)
        column = rng.randrange(4)
        if column == 3:
            first[:2] = first[1::-1]
        else:
            first[column], second[column] = second[column], first[column]
        if all(u != v for u, v, _ in arcs):
            graph = nx.MultiDiGraph([(u, v, {"cycle": mark}) for u, v, mark in arcs])
            every_ring = [sorted(oracle.steps_of([0, *rest])) for rest in itertools.permutations(nodes[1:])]
            marked = (sorted((u, v) for u, v, m in arcs if m == mark) for mark in range(len(cycles)))
            verdicts.append(bool(ej.verify(graph, directed=True)))
            assert verdicts[-1] == all(ring in every_ring for ring in marked)
            steps = sorted(step for cycle in cycles for step in oracle.steps_of(cycle))
            assert bool(ej.verify(graph, cycles, directed=True)) == (steps == sorted(graph.edges()))
    assert 60 < sum(verdicts) < len(verdicts) - 60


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
    rng, verdicts = random.Random(0), Counter()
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
    rng, verdicts = random.Random(1), Counter()
    for _ in range(150):
        # Trees that climb a numbering from opposite ends are independent, until one arc goes against it.
        order = rng.randint(8, 40)
        up = {node: max(node - rng.randint(1, 3), 0) for node in range(1, order)}
        down = {node: min(node + rng.randint(1, 3), order) % order for node in range(1, order)}
        node, parent = rng.sample(range(1, order), 2)
        if node not in tree_oracle.path_to(down, 0, parent):
            down[node] = parent
        graph = nx.Graph(itertools.combinations(range(order), 2))
        trees = tree_oracle.as_arcs([up, down])
        report = ej.verify_trees(graph, trees, independent=True)
        assert bool(report) == tree_oracle.are_trees(graph, 0, trees, independent=True)
        verdicts[bool(report)] += 1
        for kind, (end, shared) in findings(report):
            if kind == "shared-node":
                assert all(shared in tree_oracle.path_to(tree, 0, end)[1:-1] for tree in (up, down))
    assert min(verdicts[False], verdicts[True]) > 20
