import itertools
import random

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from tests import oracle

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
