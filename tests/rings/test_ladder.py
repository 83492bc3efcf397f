"""The most rings on lattices: whole, or with dead links and dead nodes."""

from random import Random

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

import nx_ejnet as ej
from benchmarks import families
from tests import oracle, samples
from tests.lattices import LATTICES, torus
from tests.samples import shuffled

# A plain cycle has no squares to switch on.
WITH_SQUARES = [name for name in LATTICES if name != "cycle"]


def degree(graph):
    return 2 * graph.number_of_edges() // len(graph)


def are_rings(graph, result, k):
    edges = (graph.to_directed() if result.directed else graph).edges()
    return len(result.cycles) == k and oracle.are_disjoint_cycles(
        graph, edges, result.cycles, directed=result.directed
    )


@pytest.mark.parametrize("name", WITH_SQUARES)
def test_a_shuffled_lattice_is_split_and_named(name):
    graph = shuffled(LATTICES[name](), label=str)
    result = ej.decompose(graph)
    assert are_rings(graph, result, degree(graph) // 2)
    network, mapping = result.embedding.network, result.embedding.mapping
    image = nx.relabel_nodes(graph, mapping)
    assert nx.utils.edges_equal(image.edges, ej.lattice_graph(network, cycles=False).edges)
    assert repr(result).startswith(f"<Decomposition by {result.algorithm}: ")
    assert f"nodes of {network}" in repr(result)


def test_other_graphs_have_no_lattice():
    assert ej.decompose(nx.wheel_graph(7), k=1).embedding is None


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", ["square", "twisted 3D", "circulant"])
def test_any_number_of_rings(name, directed):
    graph = shuffled(LATTICES[name]())
    most = degree(graph) if directed else degree(graph) // 2
    for k in [*range(1, most + 1), "max"]:
        result = ej.decompose(graph, k=k, directed=directed)
        assert are_rings(graph, result, most if k == "max" else k)
        assert result.embedding
    with pytest.raises(ej.NoDecompositionError, match="degree"):
        ej.decompose(graph, k=most + 1, directed=directed)


def test_one_way_rings_use_the_matching_of_an_odd_degree():
    graph = shuffled(LATTICES["hypercube"]())
    result = ej.decompose(graph, directed=True)
    assert are_rings(graph, result, 5)
    assert result.embedding


@pytest.mark.parametrize(("sides", "axis"), [((5, 6), 0), ((3, 4, 5), 1), ((2, 6, 5), 2)])
def test_a_doubled_direction_gives_more_rings(sides, axis):
    graph = nx.MultiGraph(torus(*sides))
    graph.add_edges_from([(u, v) for u, v in graph.edges() if u[axis] != v[axis]])
    graph = shuffled(graph)
    result = ej.annotate(graph)
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"), range(degree(graph) // 2))
    assert result.embedding


@pytest.mark.parametrize(("directed", "k"), [(False, 2), (False, 3), (True, 3), (True, 6)])
def test_annotate_marks_the_rings(directed, k):
    graph = shuffled(LATTICES["twisted 3D"]())
    graph = graph.to_directed() if directed else graph
    assert ej.annotate(graph, k=k, directed=directed).embedding
    marks = graph.edges(data="cycle")
    assert oracle.marks_are_hamiltonian(graph, marks, range(k), directed=directed)
    assert {mark for *_, mark in marks} - {-1} == set(range(k))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", LATTICES)
def test_one_hamiltonian_cycle(name, directed):
    graph = shuffled(LATTICES[name]())
    assert oracle.are_disjoint_cycles(graph, graph.edges, [ej.hamiltonian_cycle(graph, directed=directed)])


@pytest.mark.parametrize("function", [ej.decompose, ej.annotate, ej.hamiltonian_cycle])
def test_switches_heed_the_time_limit(function):
    with pytest.raises(ej.SearchTimeoutError, match="time_limit"):
        function(shuffled(torus(12, 10)), time_limit=1e-9)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("graph", [torus(6, 7), torus(3, 4, 5), ej.ej_graph((3, 4))], ids=["2D", "3D", "EJ"])
def test_a_path_with_a_free_end_is_a_ring_cut_open(graph, directed, monkeypatch):
    monkeypatch.delattr("nx_ejnet.rings.ladder.find_cycles")
    monkeypatch.delattr("nx_ejnet.tours.longest._search")
    graph = shuffled(graph)
    for source, target in (None, None), (5, None), (None, 5):
        whole = ej.hamiltonian_path(graph, source, target, directed=directed)
        tours = [
            ej.longest_path(graph, source, target, at_most=most, directed=directed) for most in (None, 9, 1)
        ]
        assert [tour.upper_bound for tour in tours] == [len(graph), 9, 1]
        for path, length in [(whole, len(graph)), *((tour.nodes, tour.upper_bound) for tour in tours)]:
            assert nx.is_simple_path(graph, path)
            assert (len(path), source in (None, path[0]), target in (None, path[-1])) == (length, True, True)
    assert len(ej.longest_cycle(graph, directed=directed).nodes) == len(graph)


def test_a_one_way_torus_is_not_taken_for_a_two_way_one():
    graph = nx.cartesian_product(nx.cycle_graph(5, nx.DiGraph), nx.cycle_graph(7, nx.DiGraph))
    assert nx.is_simple_path(graph, ej.hamiltonian_path(graph))
    assert len(ej.longest_cycle(graph).nodes) < 35


def test_each_algorithm_has_its_name():
    marked = ej.lattice_graph([3, 5, 6])
    results = [ej.decompose(ej.ej_graph((3, 4))), ej.decompose(marked), ej.repair(marked)]
    results.append(ej.decompose(nx.complete_graph(9)))
    for result, word in zip(results, ["formula", "lattice", "already right", "local search"], strict=True):
        assert word in result.algorithm
        assert result.algorithm in repr(result)


SMALL = [[3, 4], [4, 4], [2, 5], [2, 2, 3], [2, 2, 2]]
LARGE = [
    ej.Lattice([20, 20]),
    ej.Lattice([19, 21]),
    ej.Lattice([5, 6, 7]),
    ej.Lattice([[4, 0, 4], [0, 4, 4], [0, 0, 8]]),
    ej.Lattice.gaussian((12, 19)),
    ej.Lattice.eisenstein((8, 9)),
]


def has_rings(graph, k):
    """Whether there are k rings, by an integer programme that cuts off sub-cycles as they appear."""
    edges, nodes = np.array(graph.edges), np.array(graph)
    tails, heads = (ends == nodes[:, None] for ends in edges.T)
    degrees, need = (np.vstack([tails, heads]), 1) if graph.is_directed() else (tails | heads, 2)
    rules = [
        LinearConstraint(np.kron(np.eye(k), degrees), need, need),
        LinearConstraint(np.kron(np.ones(k), np.eye(len(edges))), 0, 1),
    ]
    while (solution := milp(np.zeros(k * len(edges)), constraints=rules, integrality=1).x) is not None:
        factors = (nx.Graph(edges[chosen].tolist()) for chosen in solution.reshape(k, -1) > 0.5)
        short = [part for f in factors for part in nx.connected_components(f) if len(part) < len(nodes)]
        if not short:
            return True
        for part in short:
            inside = np.isin(edges, list(part)).all(axis=1)
            rules.append(LinearConstraint(np.kron(np.eye(k), inside), 0, len(part) - 1))
    return False


def most_rings(graph, **options):
    result = ej.decompose(graph, "max", time_limit=None, **options)
    directed = options["directed"]
    edges = (graph.to_directed() if directed else graph).edges
    assert oracle.are_disjoint_cycles(graph, edges, result.cycles, directed=directed)
    assert result.upper_bound == len(result.cycles)
    return result.upper_bound


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("periods", SMALL, ids=str)
def test_small_ones_against_an_integer_programme(periods, directed):
    for seed, (links, nodes) in enumerate([(1, 0), (3, 0), (1, 1)]):
        graph, rng = ej.lattice_graph(periods, cycles=False), Random(seed)
        graph.remove_nodes_from(rng.sample(list(graph), nodes))
        graph.remove_edges_from(rng.sample(list(graph.edges), links))
        try:
            most = most_rings(graph, directed=directed, seed=seed)
        except ej.NoDecompositionError:
            most = 0
        assert not has_rings(graph.to_directed() if directed else graph, most + 1)


def test_the_integer_programme_finds_rings_and_refutes_them():
    cube = nx.convert_node_labels_to_integers(nx.hypercube_graph(3)).to_directed()
    assert [has_rings(cube, k) for k in (2, 3)] == [True, False]
    assert [has_rings(graph, 1) for graph in (nx.cycle_graph(10), nx.petersen_graph())] == [True, False]


@pytest.mark.parametrize(
    ("without", "seed"), [(families.without_touching_links, 0), (families.without_links, 1)]
)
@pytest.mark.parametrize("lattice", LARGE, ids=repr)
def test_large_ones_reach_the_degree_bound(lattice, without, seed):
    graph = without(ej.lattice_graph(lattice, cycles=False), 0.005, seed)
    graph = samples.shuffled(graph, seed, str) if seed else graph
    assert most_rings(graph, directed=True, seed=seed) == min(degree for _, degree in graph.degree)


@pytest.mark.parametrize("lattice", LARGE, ids=repr)
def test_undirected_rings_go_round_dead_links(lattice):
    graph = samples.shuffled(families.without_links(ej.lattice_graph(lattice, cycles=False), 0.005, 0))
    assert most_rings(graph, directed=False) == len(lattice.steps) - 1


@pytest.mark.parametrize("lattice", [ej.Lattice([7, 7, 7]), ej.Lattice.eisenstein((8, 9))], ids=repr)
def test_a_dead_node_costs_one_ring(lattice):
    graph = ej.lattice_graph(lattice, cycles=False)
    graph.remove_node(11)
    assert most_rings(samples.shuffled(graph), directed=True) == 5


@pytest.mark.parametrize(("sides", "rings"), [([16, 16], 3), ([8, 8, 8], 5)])
def test_a_dead_block_costs_one_ring(sides, rings):
    graph = families.without_block(sides, 2)
    assert most_rings(samples.shuffled(graph), directed=True) == rings


@pytest.mark.parametrize(("sides", "rings"), [([8, 8, 2], 5), ([2] * 5, 5), ([2] * 7, 7), ([2] * 3, 2)])
def test_whole_lattices_of_odd_degree(sides, rings):
    assert most_rings(samples.shuffled(ej.lattice_graph(sides, cycles=False)), directed=True) == rings


@pytest.mark.parametrize(("lattice", "share"), [*zip(LARGE, [0.8] * 4 + [0.7, 0.8], strict=True)], ids=repr)
def test_repair_keeps_most_one_way_marks(lattice, share):
    graph = ej.lattice_graph(lattice, cycles=False).to_directed()
    k = len(ej.annotate(graph, directed=True).cycles)
    u, v = next(iter(graph.edges))
    graph.remove_edges_from([(u, v), (v, u)])
    before = nx.get_edge_attributes(graph, "cycle")
    marks = ej.repair(graph, directed=True, time_limit=None).marks
    assert len(marks) == k - 1
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"), marks, directed=True)
    kept = [graph.edges[arc]["cycle"] == mark for arc, mark in before.items() if mark in marks]
    assert np.mean(kept) > share
