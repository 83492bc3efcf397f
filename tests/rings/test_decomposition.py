"""Yes, no and the most cycles, through the public functions."""

import math
import pickle
import random
from collections import Counter

import networkx as nx
import pytest

import nx_ejnet as ej
from benchmarks import families
from tests import oracle, samples


def two_random_cycles(order):
    rng = random.Random(order)
    return nx.MultiGraph(
        [step for _ in range(2) for step in oracle.steps_of(rng.sample(range(order), order))]
    )


FAMILIES = {
    "complete": lambda: map(nx.complete_graph, [*range(3, 21), 50, 51]),
    "hypercubes": lambda: map(nx.hypercube_graph, range(2, 9)),
    "square tori": lambda: (nx.grid_2d_graph(*size, periodic=True) for size in [(3, 3), (4, 7), (31, 40)]),
    "cubic torus": lambda: [nx.grid_graph([8, 8, 8], periodic=True)],
    "Paley": lambda: (nx.Graph(nx.paley_graph(p)) for p in (5, 13, 17, 29, 37, 101)),
    "Klein bottles": lambda: (samples.klein_bottle(*size) for size in [(4, 4), (5, 8), (9, 5), (40, 30)]),
    "EJ squared": lambda: [nx.cartesian_product(ej.ej_graph((2, 4)), ej.ej_graph((2, 4)))],
    "random": lambda: (nx.random_regular_graph(degree, 1000, seed=0) for degree in (3, 4, 6, 8)),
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
    simple, multiple = [(3, 8), (3, 10), (3, 12), (4, 9), (5, 8)], [(3, 4), (3, 8), (4, 5), (4, 7), (5, 6)]
    for seed in range(8):
        graphs += (nx.random_regular_graph(d, n, seed=seed) for d, n in simple)
    for seed in range(36):
        graphs += (nx.configuration_model([d] * n, seed=seed) for d, n in multiple)
    verdicts = Counter(
        agrees_with_brute_force(graph, None) for graph in graphs if not nx.number_of_selfloops(graph)
    )
    assert min(verdicts[True], verdicts[False]) > 15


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


COUNT = 18  # small graphs of each kind


def found(graph, k=None, *, directed=False):
    """Return the cycles, checked by the oracle, or none if they are refuted."""
    try:
        cycles = ej.decompose(graph, k, directed=directed, time_limit=None).cycles
    except ej.NoDecompositionError:
        return []
    edges = (graph.to_directed() if directed else graph).edges()
    assert oracle.are_disjoint_cycles(graph, edges, cycles, directed=directed)
    return cycles


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("k", [1, 2, 3])
def test_small_graphs_against_brute_force(k, directed):
    verdicts = Counter()
    for order, edges in samples.small_graphs(COUNT, k, directed=directed):
        graph = samples.graph_of(order, edges, directed=directed)
        most = oracle.most_disjoint_cycles(graph, edges, directed=directed)
        assert len(found(graph, k, directed=directed)) == (k if most >= k else 0), (order, edges)
        verdicts[most >= k] += 1
        if not most:
            assert not found(graph, "max", directed=directed)
            continue
        result = ej.decompose(graph, "max", directed=directed, time_limit=None)
        assert len(result.cycles) == result.upper_bound == most, (order, edges)
        assert oracle.are_disjoint_cycles(graph, edges, result.cycles, directed=directed)
        assert "may exist" not in repr(result)
        named = [edge for own in [*result.edges, result.leftover] for edge in own]
        assert len(named) == len({id(graph.edges[edge]) for edge in named}) == len(edges)
        assert [[edge[:2] for edge in own] for own in result.edges] == [*map(oracle.steps_of, result.cycles)]
    assert min(verdicts[True], verdicts[False]) > COUNT // 6


def test_the_one_way_rings_of_small_undirected_graphs():
    counts = Counter()
    for order, edges in samples.small_graphs(COUNT, 1, directed=False, largest=6):
        graph = samples.graph_of(order, edges, directed=False)
        most = oracle.most_disjoint_cycles(graph, graph.to_directed().edges(), directed=True)
        assert len(found(graph, "max", directed=True)) == most, (order, edges)
        counts[most] += 1
    assert {0, 2, 3} <= set(counts)


@pytest.mark.parametrize("order", [2, 3, 4, 5, 6, 7, 8, 10, 13, 16])
def test_complete_digraphs_decompose_but_for_four_and_six_nodes(order):
    """Tillson, 1980."""
    cycles = found(nx.complete_graph(order, nx.DiGraph), directed=True)
    assert len(cycles) == (0 if order in (4, 6) else order - 1)


@pytest.mark.parametrize(("m", "n"), [(2, 3), (3, 4), (5, 7), (8, 9), (3, 3), (4, 6), (8, 8)])
def test_a_directed_torus_needs_sides_with_a_common_factor(m, n):
    """Trotter and Erdős, 1978. A common factor is not always enough, but it is for these."""
    graph = nx.cartesian_product(nx.cycle_graph(m, nx.DiGraph), nx.cycle_graph(n, nx.DiGraph))
    assert bool(found(graph, 1, directed=True)) == (math.gcd(m, n) > 1)


def test_the_two_way_cube_has_two_rings_and_not_three():
    cube = nx.hypercube_graph(3)
    assert (len(found(cube, "max", directed=True)), found(cube, directed=True)) == (2, [])


@pytest.mark.parametrize("n", [*range(5, 12), 100, 101, 203])
def test_generalized_petersen_graphs(n):
    assert bool(found(families.generalized_petersen(n))) == (n % 6 != 5)


NOT_HAMILTONIAN = {
    "flower snarks": lambda: map(families.flower_snark, (5, 7, 15, 31)),
    "knights on four rows": lambda: (families.knights(4, n) for n in (3, 4, 5, 8, 15)),
    "too large an independent set": lambda: [nx.complete_multipartite_graph(10, 10, 21)],
}


@pytest.mark.parametrize("family", NOT_HAMILTONIAN)
def test_families_without_a_cycle(family):
    for graph in NOT_HAMILTONIAN[family]():
        assert not found(graph, 1)


def test_their_near_relations_have_one():
    snark = families.flower_snark(15)
    snark.remove_node(0)  # it is hypohamiltonian
    for graph in snark, families.knights(5, 8), families.knights(3, 10), nx.turan_graph(40, 3):
        assert found(graph, 1)
    assert found(nx.complete_multipartite_graph(10, 10, 20), 1)


@pytest.mark.parametrize(("a", "b"), [(1, 2), (0, 5), (3, 3), (4, 6), (5, 12), (7, 15), (19, 29)])
def test_gaussian_networks_split_into_two_cycles(a, b):
    graph = families.gaussian(a, b)
    assert len(graph) == a * a + b * b
    for seed in range(2):
        cycles = ej.decompose(graph, seed=seed, time_limit=None).cycles
        assert len(cycles) == 2
        assert oracle.are_disjoint_cycles(graph, graph.edges, cycles)


@pytest.mark.parametrize("shape", [(7, 1, 5), (6, 6, 0), (9, 6, 3), (3, 8, 1)])
def test_switches_give_a_torus_six_one_way_rings(shape):
    graph = samples.shuffled(samples.torus(shape))
    for given in graph, graph.to_directed():
        result = ej.decompose(given, directed=True, time_limit=0)
        assert (result.algorithm, result.directed, result.upper_bound) == ("the switch formula", True, 6)
        assert oracle.are_disjoint_cycles(graph, graph.to_directed().edges, result.cycles, directed=True)
        assert result.edges == [*map(oracle.steps_of, result.cycles)]
        for ring, reverse in zip(result.edges[:3], result.edges[3:], strict=True):
            assert {(v, u) for u, v in ring} == set(reverse)


@pytest.mark.parametrize("k", [1, 3, 4, 5, "max"])
def test_fewer_one_way_rings_of_a_torus_are_the_first_of_the_six(k):
    graph = samples.torus((6, 6, 0))
    six, result = ej.decompose(graph, directed=True), ej.decompose(graph, k, directed=True, time_limit=0)
    assert result.cycles == six.cycles[: 6 if k == "max" else k]


def test_with_any_other_k_the_bound_is_what_the_degrees_allow():
    graph = nx.line_graph(nx.petersen_graph())
    assert [ej.decompose(graph, k).upper_bound for k in (1, "max")] == [2, 1]
    assert ej.decompose(graph, 1, directed=True).upper_bound == 4


@pytest.mark.parametrize("joins", [3, 6])
def test_a_cut_bounds_the_cycles_far_below_the_degrees(joins):
    graph = nx.disjoint_union(nx.complete_graph(11), nx.complete_graph(11))
    graph.add_edges_from((node, node + 11) for node in range(joins))
    result = ej.decompose(graph, k="max", time_limit=None)
    assert len(result.cycles) == result.upper_bound == joins // 2


def test_hubs_bound_the_rings_of_a_sixfold_wheel():
    wheel = nx.MultiGraph(list(nx.wheel_graph(5).edges) * 6)
    with pytest.raises(ej.NoDecompositionError, match="3 links away from the 1 node .* only 16"):
        ej.decompose(wheel, 17, directed=True, time_limit=0)
    result = ej.decompose(wheel, "max", directed=True, time_limit=None)
    assert len(result.cycles) == result.upper_bound == 16
    assert oracle.are_disjoint_cycles(wheel, wheel.to_directed().edges(), result.cycles, directed=True)
