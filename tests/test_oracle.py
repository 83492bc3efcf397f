"""The oracle must itself say no to wrong answers."""

import networkx as nx

from tests import oracle


def test_hamiltonian_cycles():
    assert oracle.is_hamiltonian(range(4), [(0, 1), (1, 2), (2, 3), (3, 0)])
    assert not oracle.is_hamiltonian(range(4), [(0, 1), (1, 2), (2, 3)])
    assert not oracle.is_hamiltonian(range(4), [(0, 1), (1, 2), (2, 0)])
    assert not oracle.is_hamiltonian(range(6), [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)])


def test_disjoint_cycles():
    graph, ring = nx.complete_graph(5), [0, 1, 2, 3, 4]
    assert oracle.are_disjoint_cycles(graph, graph.edges, [ring, [0, 2, 4, 1, 3]])
    for wrong in ([], [ring, ring], [ring[:4]], [[0, 1, 2, 3, 3]]):
        assert not oracle.are_disjoint_cycles(graph, graph.edges, wrong)


def test_the_quotient_is_told_from_its_mirror_image():
    points = {x: (x, 0) for x in range(7)}
    edges = [(x, (x + step) % 7, name) for x in range(7) for name, step in zip("HVD", (1, 2, 3), strict=True)]
    assert oracle.is_ej_network((1, 2), points, edges)
    assert not oracle.is_ej_network((2, 1), points, edges)
    assert not oracle.is_ej_network((1, 2), points, edges[1:])


def test_switches():
    assert oracle.switches_decompose((7, 1, 5), [])
    assert not oracle.switches_decompose((6, 2, 2), [])
    assert oracle.switched((6, 6, 0), [("H", "V", (0, 0))]) is None


def test_brute_force():
    petersen, k5 = nx.petersen_graph(), nx.complete_graph(5)
    assert not oracle.has_disjoint_cycles(petersen, petersen.edges, 1)
    assert oracle.has_disjoint_cycles(k5, k5.edges, 2)
    assert not oracle.has_disjoint_cycles(k5, list(k5.edges)[1:], 2)


def test_one_way_rings():
    ring = oracle.steps_of([0, 1, 2])
    assert oracle.is_one_way_ring(range(3), ring)
    assert not oracle.is_one_way_ring(range(3), [(0, 1), (1, 2), (0, 2)])
    assert oracle.are_disjoint_cycles(range(3), ring, [[1, 2, 0]], directed=True)
    assert not oracle.are_disjoint_cycles(range(3), ring, [[2, 1, 0]], directed=True)


def test_the_most_cycles():
    def most(graph):
        return oracle.most_disjoint_cycles(graph, graph.edges(), directed=graph.is_directed())

    assert [most(nx.complete_graph(order)) for order in range(7)] == [0, 0, 0, 1, 1, 2, 2]
    assert [most(nx.complete_graph(order, nx.DiGraph)) for order in range(6)] == [0, 0, 1, 2, 2, 4]
    assert most(nx.MultiGraph([(0, 1)] * 5)) == 2
    assert most(nx.DiGraph([(0, 1), (1, 2), (0, 2), (2, 2)])) == 0


def test_paths():
    edges = [(0, 1), (1, 2), (2, 3), (1, 3)]
    assert oracle.path_ends(range(4), edges) == {(0, 2), (0, 3), (2, 0), (3, 0)}
    assert oracle.path_ends(range(4), edges, directed=True) == {(0, 3)}
    assert oracle.path_ends([7], []) == {(7, 7)}
    assert oracle.is_hamiltonian_path(range(4), edges, [0, 1, 3, 2])
    assert not oracle.is_hamiltonian_path(range(4), edges, [0, 1, 3, 2], directed=True)
    for wrong in ([0, 1, 2], [0, 2, 1, 3], [0, 1, 2, 3, 1]):
        assert not oracle.is_hamiltonian_path(range(4), edges, wrong)
