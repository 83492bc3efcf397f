from collections import Counter
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import eigvals_banded

import nx_ejnet as ej
from tests import oracle, samples


def check_distances(network):
    graph = samples.torus((network.width, network.height, network.twist))
    source = network.order // 3
    hops = nx.single_source_shortest_path_length(graph, source)
    assert network.distance(source, np.arange(network.order)).tolist() == [hops[node] for node in graph]
    assert network.diameter() == max(hops.values())
    assert network.average_distance() == pytest.approx(sum(hops.values()) / max(network.order - 1, 1))
    assert network.distance_distribution() == [count for _, count in sorted(Counter(hops.values()).items())]
    for target in range(0, network.order, network.order // 5 + 1):
        route = network.route(source, target)
        assert (route[0], route[-1]) == (source, target)
        assert len(route) - 1 == hops[target] == network.distance(source, target)
        assert all(graph.has_edge(u, v) for u, v in pairwise(route))
    return graph


def check_spectrum(network, graph):
    # In breadth-first order the matrix is a band, whose eigenvalues cost far less.
    matrix = nx.to_numpy_array(graph, [0, *(node for _, node in nx.bfs_edges(graph, 0))])
    matrix += np.diag(matrix.diagonal())
    width = np.subtract(*matrix.nonzero()).max()
    band = np.zeros((width + 1, len(matrix)))
    for offset, row in enumerate(band):
        row[: len(row) - offset] = matrix.diagonal(offset)
    np.testing.assert_allclose(network.spectrum(), eigvals_banded(band, lower=True), atol=1e-9)


@pytest.mark.parametrize("order", [*range(1, 26), 36])
def test_every_small_torus(order):
    for shape in oracle.shapes(order):
        torus = ej.Torus(*shape[:2], twist=shape[2])
        check_spectrum(torus, check_distances(torus))


@pytest.mark.parametrize(
    "shape",
    [
        (3, 400, 1),
        (4, 300, 0),
        (500, 3, 250),
        (1201, 1, 600),
        (997, 1, 3),
        (600, 2, 299),
        (301, 5, 298),
        (7, 150, 5),
    ],
)
def test_long_thin_and_twisted_tori(shape):
    torus = ej.Torus(*shape[:2], twist=shape[2])
    check_spectrum(torus, check_distances(torus))


@pytest.mark.parametrize("b", range(1, 13))
def test_closed_forms_for_ej_networks(b):
    lowest = -b if b <= 7 else 0  # a negative a gives a network of smaller b again, turned
    for a in range(lowest, b + 1):
        check_distances(ej.EJNetwork((a, b)))


@pytest.mark.parametrize("n", [*range(2, 16), 2**31, 2**53 + 1, 2**63, 10**40])
def test_hexagonal_meshes(n):
    mesh = ej.EJNetwork((n - 1, n))
    assert (mesh.order, mesh.diameter()) == (3 * n * n - 3 * n + 1, n - 1)
    assert mesh.average_distance() == (2 * n - 1) / 3


def test_published_values():
    assert ej.EJNetwork((0, 6)).distance_distribution() == [1, 6, 12, 15, 2]  # OEIS A322041
    assert ej.EJNetwork((4, 4)).distance_distribution() == [1, 6, 12, 18, 11]
    np.testing.assert_allclose(ej.EJNetwork((0, 4)).spectrum(), [-2] * 9 + [2] * 6 + [6])  # Shrikhande


@pytest.mark.parametrize("side", [2**15, 2**30, 2**31 + 1, 10**20])
def test_a_short_route_on_a_huge_network(side):
    network = ej.EJNetwork((side, side + 1))
    route = network.route(network.node(-3, -5), network.node(4, 1))
    assert len(route) == 8
    assert all(v in network.neighbors(u) for u, v in pairwise(route))
