import pickle
import random
from collections import Counter

import networkx as nx
import pytest

import nx_ejnet as ej
from tests import oracle, samples


def two_random_cycles(order):
    rng = random.Random(order)
    return nx.MultiGraph(
        [step for _ in range(2) for step in oracle.steps_of(rng.sample(range(order), order))]
    )


FAMILIES = {
    "complete": lambda: map(nx.complete_graph, [*range(3, 21), 50, 51]),
    "hypercubes": lambda: map(nx.hypercube_graph, range(2, 11)),
    "square tori": lambda: (
        nx.grid_2d_graph(*size, periodic=True) for size in [(3, 3), (4, 7), (31, 40), (100, 100)]
    ),
    "cubic torus": lambda: [nx.grid_graph([16, 16, 16], periodic=True)],
    "Paley": lambda: (nx.Graph(nx.paley_graph(p)) for p in (5, 13, 17, 29, 37, 101)),
    "Klein bottles": lambda: (samples.klein_bottle(*size) for size in [(4, 4), (5, 8), (9, 5), (40, 30)]),
    "EJ squared": lambda: [nx.cartesian_product(ej.ej_graph((2, 4)), ej.ej_graph((2, 4)))],
    "random": lambda: (nx.random_regular_graph(degree, 3000, seed=0) for degree in (3, 4, 6, 8)),
    "two cycles": lambda: map(two_random_cycles, (2, 3, 5, 8, 20, 1000)),
}


@pytest.mark.parametrize("family", FAMILIES)
def test_families_that_decompose(family):
    for graph in FAMILIES[family]():
        result, degree = ej.decompose(graph, time_limit=None), 2 * graph.number_of_edges() // len(graph)
        assert len(result.cycles) == degree // 2
        assert result.marks == list(range(degree // 2))
        assert oracle.are_disjoint_cycles(graph, graph.edges, result.cycles)
        assert Counter(node for edge in result.leftover for node in edge[:2]) == Counter(
            list(graph) * (degree % 2)
        )
        assert (result.certificate is None) == (result.algorithm != "the switch formula")


def test_fewer_cycles_of_a_torus():
    graph = ej.torus_graph(9, 6)
    result = ej.decompose(graph, k=2)
    assert (result.algorithm, len(result.cycles), len(result.leftover)) == ("the switch formula", 2, 54)
    assert oracle.are_disjoint_cycles(graph, graph.edges, result.cycles)


@pytest.mark.parametrize(
    ("graph", "k", "reason"),
    [
        (nx.petersen_graph(), None, "exhaustive"),
        (nx.line_graph(nx.petersen_graph()), None, "exhaustive"),
        (samples.meredith(), None, "exhaustive"),
        (nx.disjoint_union(nx.complete_graph(7), nx.complete_graph(7)), None, "disconnected"),
        (nx.Graph(), 1, "no nodes"),
        (nx.empty_graph(1), None, "degree 0"),
        (nx.path_graph(2), None, "degree 1"),
        (nx.path_graph(5), 1, "longest_path"),
        (nx.complete_graph(7), 4, "degree 6"),
        (nx.complete_graph(7), 10**30, "degree 6"),
        (nx.barbell_graph(5, 0), 1, "cut node"),
        (nx.windmill_graph(2, 5), 1, "node 0 is a cut node"),
        (nx.grid_2d_graph(31, 31), 1, "bipartite"),
        (nx.compose(nx.barbell_graph(30, 0), nx.Graph([(0, 59), (1, 58)])), 2, "edge cut of only 3"),
    ],
)
def test_proofs_of_impossibility(graph, k, reason):
    with pytest.raises(ej.NoDecompositionError, match=reason) as caught:
        ej.decompose(graph, k, time_limit=None)
    assert isinstance(caught.value, nx.NetworkXUnfeasible)


@pytest.mark.parametrize(("graph", "reason"), [(nx.Graph(), "no nodes"), (nx.wheel_graph(5), "not regular")])
def test_a_graph_that_needs_k_is_no_proof(graph, reason):
    with pytest.raises(ej.InvalidInputError, match=reason) as caught:
        ej.decompose(graph)
    assert not isinstance(caught.value, nx.NetworkXUnfeasible)


def agrees_with_brute_force(graph, k):
    try:
        found = oracle.are_disjoint_cycles(graph, graph.edges, ej.decompose(graph, k, time_limit=None).cycles)
        assert found
    except ej.NoDecompositionError:
        found = False
    assert found == oracle.has_disjoint_cycles(
        graph, graph.edges(), k or max(graph.number_of_edges() // len(graph), 1)
    )
    return found


def test_hamiltonian_cycles_in_the_atlas():
    found = Counter(len(graph) for graph in nx.graph_atlas_g() if agrees_with_brute_force(graph, 1))
    assert found == {3: 1, 4: 3, 5: 8, 6: 48, 7: 383}  # OEIS A003216


def test_small_regular_graphs_and_multigraphs():
    graphs = [graph for graph in nx.graph_atlas_g()[1:] if nx.is_regular(graph)]
    for seed in range(30):
        graphs += (
            nx.random_regular_graph(d, n, seed=seed) for d, n in [(3, 8), (3, 10), (3, 12), (4, 9), (5, 8)]
        )
        graphs += (
            nx.configuration_model([d] * n, seed=seed) for d, n in [(3, 4), (3, 8), (4, 5), (4, 7), (5, 6)]
        )
    verdicts = Counter(
        agrees_with_brute_force(graph, None) for graph in graphs if not nx.number_of_selfloops(graph)
    )
    assert min(verdicts[True], verdicts[False]) > 15


def test_two_cycles_in_irregular_graphs():
    graphs = (nx.gnm_random_graph(8, 19, seed=seed) for seed in range(40))
    assert len({agrees_with_brute_force(graph, 2) for graph in graphs}) == 2


def test_switches_need_no_time():
    assert ej.decompose(ej.torus_graph(9, 6), time_limit=0).algorithm == "the switch formula"


def test_another_seed_gives_other_rings():
    assert (
        ej.decompose(nx.complete_graph(9), seed=1).cycles != ej.decompose(nx.complete_graph(9), seed=2).cycles
    )


def test_a_result_outlives_its_graph():
    graph = nx.complete_graph(7)
    result = ej.decompose(graph)
    graph.clear()
    assert ej.verify(nx.complete_graph(7), pickle.loads(pickle.dumps(result)))
