"""The most rings on lattices with dead links and dead nodes."""

from random import Random

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

import nx_ejnet as ej
from benchmarks import families
from tests import oracle, samples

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
    for seed, (links, nodes) in enumerate([(1, 0), (2, 0), (3, 0), (0, 1), (1, 1)]):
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


@pytest.mark.parametrize("without", [families.without_links, families.without_touching_links])
@pytest.mark.parametrize("lattice", LARGE, ids=repr)
def test_large_ones_reach_the_degree_bound(lattice, without):
    for seed in range(2):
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
