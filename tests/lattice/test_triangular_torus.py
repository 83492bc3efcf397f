import pickle
import random
from collections import Counter
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import eigvals_banded

import nx_ejnet as ej
from tests import oracle, samples

AROUND_WORD_SIZES = [
    network
    for bits in (31, 32, 53, 59, 60, 62, 63, 64, 100)
    for root in [int(2 ** (bits / 2))]
    for network in (
        ej.Torus(root + 1, root, twist=root // 3),
        ej.Torus(2**bits - 1, 1, twist=2**bits // 3 + 12345),
        ej.Torus(5, 2**bits // 5 + 1, twist=2),
        ej.EJNetwork((int(root / 3**0.5), int(root / 3**0.5) + 1)),
    )
]


def test_values_are_equal_by_lattice():
    network = ej.EJNetwork((12, 30))
    plain = ej.Torus(234, 6, twist=network.twist - 234)
    assert network == plain == ej.EJNetwork((-12, -30)) != ej.EJNetwork((30, 12))
    assert len({network, plain}) == 1
    assert pickle.loads(pickle.dumps(network)).alpha == (12, 30)
    assert pickle.loads(pickle.dumps(plain)) == plain


@pytest.mark.parametrize("name", ["width", "order", "alpha", "other"])
def test_networks_are_immutable(name):
    with pytest.raises(AttributeError):
        setattr(ej.EJNetwork((1, 2)), name, 5)


def test_neighbours_go_counter_clockwise_from_h():
    compass = [(1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)]
    for shape in oracle.shapes(24):
        for node in range(24):
            y, x = divmod(node, shape[0])
            assert ej.Torus(*shape[:2], twist=shape[2]).coordinates(node) == (x, y)
            expected = tuple(oracle.torus_node(shape, x + dx, y + dy) for dx, dy in compass)
            assert ej.Torus(*shape[:2], twist=shape[2]).neighbors(node) == expected


@pytest.mark.parametrize("alpha", [(a, b) for a in range(-6, 7) for b in range(1, 6)])
def test_ej_coordinates_are_nearest_the_origin(alpha):
    def key(point):
        x, y = point
        return max(abs(x), abs(y), abs(x - y)), x * x - x * y + y * y, point

    nearest = {}
    for point in sorted(((x, y) for x in range(-9, 10) for y in range(-9, 10)), key=key):
        nearest.setdefault(oracle.residue(alpha, *point), point)
    network = ej.EJNetwork(alpha)
    points = [network.coordinates(node) for node in range(network.order)]
    assert sorted(points) == sorted(nearest.values())
    assert list(zip(*network.coordinates(np.arange(network.order)), strict=True)) == points
    assert [network.node(*point) for point in points] == list(range(network.order))


@pytest.mark.parametrize("network", AROUND_WORD_SIZES, ids=repr)
def test_arrays_agree_with_python_integers(network):
    rng, shape = random.Random(0), (network.width, network.height, network.twist)
    top = min(network.order, 2**63)
    u, v = ([0, top - 1, *(rng.randrange(top) for _ in range(30))] for _ in range(2))
    v.reverse()
    us, vs = np.array(u), np.array(v)
    assert network.node(us, -vs).tolist() == [
        oracle.torus_node(shape, x, -y) for x, y in zip(u, v, strict=True)
    ]
    assert network.distance(us, vs).tolist() == list(map(network.distance, u, v))
    xs, ys = network.coordinates(us)
    assert list(zip(xs.tolist(), ys.tolist(), strict=True)) == list(map(network.coordinates, u))
    # A distance is right if it is 0 at the goal and otherwise one more than the best neighbour's.
    for source, target in zip(u, v, strict=True):
        onward = min(network.distance(near, target) for near in network.neighbors(source))
        assert network.distance(source, target) == (onward + 1 if source != target else 0)


def test_array_shapes_are_kept():
    network = ej.EJNetwork((4, 4))
    grid = np.arange(6, dtype=np.uint8).reshape(2, 3)
    assert network.distance(0, grid).shape == network.coordinates(grid)[0].shape == (2, 3)
    assert network.distance(grid[:, :1], grid[0]).shape == network.node(grid, -1).shape == (2, 3)
    assert network.distance(0, np.array([], dtype=int)).shape == (0,)


@pytest.mark.parametrize("node", [-1, 48, 1.5, "3", None, True, (3, 3), np.array([0, 48]), np.array([0.5])])
def test_non_nodes_are_refused(node):
    with pytest.raises(ej.InvalidInputError):
        ej.EJNetwork((4, 4)).distance(0, node)


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (np.ma.array([1, 2], mask=[0, 1]), "masked"),
        ([np.zeros((2, 2)), np.zeros(2)], "ragged"),
        ([1, 2, 3], "shapes"),
    ],
)
def test_unusable_arrays(x, cause):
    with pytest.raises(ej.InvalidInputError, match=cause):
        ej.Torus(5, 4).node(x, [1, 2])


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


@pytest.mark.parametrize("order", [*range(1, 19), 24, 25])
def test_every_small_torus(order):
    for shape in oracle.shapes(order):
        torus = ej.Torus(*shape[:2], twist=shape[2])
        check_spectrum(torus, check_distances(torus))


@pytest.mark.parametrize(
    "shape",
    [
        (3, 200, 1),
        (4, 150, 0),
        (250, 3, 125),
        (601, 1, 300),
        (499, 1, 3),
        (300, 2, 149),
        (151, 5, 148),
        (7, 75, 5),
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
