"""The measures of a `Lattice`, against networkx on its graph."""

import pickle
from collections import Counter
from itertools import product

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import block_diag

import nx_ejnet as ej
from tests.lattices import all_links, awkward


def times(*lattices):
    periods = block_diag(*(np.array(lattice.periods, dtype=object) for lattice in lattices))
    return ej.Lattice(periods, block_diag(*(np.array(lattice.steps, dtype=object) for lattice in lattices)))


def check_distances(lattice):
    graph, source = all_links(lattice), lattice.order // 3
    hops = nx.single_source_shortest_path_length(graph, source)
    assert lattice.distance(source, np.arange(lattice.order)).tolist() == [hops[node] for node in graph]
    assert lattice.distance_distribution() == [count for _, count in sorted(Counter(hops.values()).items())]
    assert lattice.diameter() == max(hops.values())
    assert lattice.average_distance() == sum(hops.values()) / max(lattice.order - 1, 1)
    for target in (source, lattice.order - 1, max(hops, key=hops.get)):
        route = lattice.route(source, target)
        assert (route[0], route[-1]) == (source, target)
        assert len(route) - 1 == hops[target] == lattice.distance(source, target)
        assert nx.is_path(graph, route)
        assert {type(each) for each in (*route, lattice.distance(source, target))} == {int}
    return graph


def check_connectivity(lattice, graph):
    if 3 <= lattice.order <= 100:
        expected = nx.laplacian_spectrum(nx.Graph(graph), weight=None)[1]
        assert nx.algebraic_connectivity(lattice) == pytest.approx(expected)


@pytest.mark.parametrize("first", range(0, 120, 20))
def test_awkward_lattices(first):
    for lattice in map(awkward, range(first, first + 20)):
        graph = check_distances(lattice)
        check_connectivity(lattice, graph)
        matrix = nx.to_numpy_array(graph, range(lattice.order))
        matrix += np.diag(matrix.diagonal())  # a loop has two ends
        node = lattice.order // 2
        assert np.bincount(lattice.neighbors(node), minlength=lattice.order).tolist() == matrix[node].tolist()
        if lattice.order <= 100:
            np.testing.assert_allclose(lattice.spectrum(), np.linalg.eigvalsh(matrix), atol=1e-9)


def test_every_small_lattice_in_the_plane():
    for width, height in product(range(1, 9), range(1, 4)):
        for twist in range(width):
            for steps in (None, [[0, 1], [1, 0], [1, 1]]):
                check_distances(ej.Lattice([[height, twist], [0, width]], steps))


def test_a_product_of_every_kind_of_factor():
    torus = ej.Lattice([8], [1, 2, 3])
    check_distances(times(ej.Lattice([2]), ej.Lattice.gaussian((1, 2)), torus, ej.Lattice([7], [1, 2])))
    check_distances(ej.Lattice([3 * 5 * 7], [15, 21, 35]))  # a 3D torus in disguise
    check_distances(ej.Lattice([2001], [1, 2]))


def test_long_distributions_and_large_counts():
    side = 100_001
    counts = ej.Lattice([side, side]).distance_distribution()
    assert counts == [1, *(4 * min(s, side - s) for s in range(1, side))]
    expected = np.ones(1, dtype=object)
    for _ in range(32):
        expected = np.convolve(expected, [1, 2, 2, 2, 2, 1])
    assert ej.Lattice([10] * 32).distance_distribution() == expected.tolist()


def test_neighbours_and_routes_follow_the_steps():
    lattice = ej.Lattice([100], [1, 18])
    assert lattice == ej.Lattice([100], [[1], [18]])
    assert lattice.neighbors(0) == (1, 18, 99, 82)
    assert lattice.route(0, 34) == [0, 99, 98, 16, 34]


def test_a_point_is_not_taken_for_several_nodes():
    lattice = ej.Lattice([4, 4, 8])
    for method in (lattice.distance, lattice.route):
        with pytest.raises(ej.InvalidInputError, match="looks like a lattice point"):
            method((0, 0, 0), (1, 2, 3))
    assert lattice.distance(lattice.node(0, 0, 0), lattice.node(1, 2, 3)) == 6
    assert lattice.distance([], []).shape == (0,)


def test_a_search_is_not_pickled():
    lattice = ej.Lattice([1000], [1, 18])
    before = pickle.dumps(lattice)
    assert lattice.diameter() == pickle.loads(before).diameter()
    assert pickle.dumps(lattice) == before
