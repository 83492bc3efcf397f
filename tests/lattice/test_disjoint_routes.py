"""`degree`, `neighbors`, `next_hop` and `disjoint_routes`, against graphs that are built without them."""

from itertools import pairwise

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from tests import oracle, samples
from tests.lattices import all_links, awkward

SMALL = [
    *(
        ej.Torus(*shape[:2], twist=shape[2])
        for order in (1, 2, 3, 4, 6, 8, 12, 21)
        for shape in oracle.shapes(order)
    ),
    *map(awkward, range(40)),
]
BELOW_THEIR_DEGREE = [
    ej.Torus(2, 15),
    ej.Lattice([24], [1, 11, 12]),
    ej.Lattice([30], [1, 9, 10, 11]),
    ej.Lattice([5, 6, 2], [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]]),
]
HUGE = [
    ej.EJNetwork((10**15, 3 * 10**14)),
    ej.Torus(2**30, 2**30 - 1, twist=5),
    ej.Lattice([10**10, 2, 10**10]),
]


def graph_of(network):
    if isinstance(network, ej.Torus):
        graph = nx.Graph(samples.torus((network.width, network.height, network.twist)))
    else:
        graph = nx.Graph(all_links(network))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def checked_routes(network, u, v, are_joined):
    routes = network.disjoint_routes(u, v)
    assert {(route[0], route[-1]) for route in routes} == {(u, v)}
    assert all(are_joined(*step) for route in routes for step in pairwise(route))
    passed = [u, v, *(node for route in routes for node in route[1:-1])]
    assert len(set(passed)) == len(passed)
    assert {type(node) for node in passed} == {int}
    assert routes.count([u, v]) <= 1
    assert sorted(routes, key=len) == routes
    return routes


def test_degree_neighbors_and_next_hop():
    for network in SMALL:
        graph, nodes = graph_of(network), np.arange(network.order)
        assert network.degree == graph.degree[0]
        u = network.order // 2
        around = network.neighbors(nodes[None, :])[0].tolist()
        assert [set(row) - {node} for node, row in enumerate(around)] == [set(graph[node]) for node in nodes]
        assert network.neighbors(u) == tuple(around[u])
        table = network.next_hop(u, nodes).tolist()
        for v in {u, *range(0, network.order, network.order // 12 + 1)}:
            assert table[v] == network.next_hop(u, v) == network.route(u, v)[:2][-1]


def test_a_routing_table_of_all_pairs_leads_along_shortest_paths():
    for network in (ej.EJNetwork((4, 4)), ej.Lattice([[4, 0, 4], [0, 4, 4], [0, 0, 8]])):
        nodes = np.arange(network.order)
        hops = nx.floyd_warshall_numpy(graph_of(network), nodes)
        table = network.next_hop(nodes[:, None], nodes)
        assert np.array_equal(hops[table, nodes], np.maximum(hops - 1, 0))
        assert np.array_equal(hops[table, nodes[:, None]], hops > 0)


@pytest.mark.parametrize("network", HUGE, ids=str)
def test_networks_too_large_to_build(network):
    u = network.order - 7
    v = u
    for _ in range(9):
        v = network.neighbors(network.neighbors(v)[0])[2]
    assert network.neighbors([0, u]).tolist() == [list(network.neighbors(0)), list(network.neighbors(u))]
    assert network.neighbors([1]).tolist() == [list(network.neighbors(1))]
    assert network.next_hop([u, 0], [v, 0]).tolist() == [network.route(u, v)[1], 0]
    assert network.next_hop([0], 1).tolist() == [1]
    routes = checked_routes(network, u, v, lambda *step: network.distance(*step) == 1)
    assert len(routes) == network.degree
    assert len(routes[-1]) - 1 <= network.distance(u, v) + 10


@pytest.mark.parametrize("network", BELOW_THEIR_DEGREE, ids=str)
def test_a_cut_that_is_smaller_than_the_degree(network):
    graph = graph_of(network)
    counts = {
        v: len(checked_routes(network, 0, v, graph.has_edge)) for v in {*graph[0], network.order // 2 + 3}
    }
    assert counts == {v: nx.node_connectivity(graph, 0, v) for v in counts}
    assert min(counts.values()) < max(counts.values()) == network.degree


def test_a_route_goes_the_other_way_round_a_large_torus():
    lengths = [len(route) - 1 for route in ej.Lattice([10**6, 2004]).disjoint_routes(0, 1000)]
    assert lengths == [1000, 1002, 1002, 1004]


def test_too_many_nodes_to_look_at():
    with pytest.raises(ej.TooLargeError, match="disjoint routes.*tree_parent"):
        HUGE[0].disjoint_routes(0, 10**9)


def followed(network, u, hops):
    """The route that takes so many hops along each step, in the order that `route` documents."""
    if isinstance(network, ej.Torus):
        (h, v, d), slots = hops, [(1, 4), (0, 3), (2, 5)]
        hops = d, h, v
    else:
        slots = [(step, step + len(hops)) for step in range(len(hops))]
    route = [u]
    for times, (forward, back) in zip(hops, slots, strict=True):
        for _ in range(abs(times)):
            route.append(network.neighbors(route[-1])[forward if times > 0 else back])
    return route


def test_displacement_counts_the_hops_of_the_route():
    for network in SMALL[::3]:
        u, nodes = network.order // 2, np.arange(network.order)
        table = np.array(network.displacement(u, nodes[None, :]))[:, 0].T
        distances = nx.shortest_path_length(graph_of(network), u)
        assert abs(table).sum(axis=1).tolist() == [distances[v] for v in nodes]
        for v in range(0, network.order, network.order // 5 + 1):
            hops = network.displacement(u, v)
            assert hops == tuple(table[v])
            assert {type(times) for times in hops} == {int}
            assert followed(network, u, hops) == network.route(u, v)


def test_displacement_is_the_address_in_a_gaussian_network():
    network = ej.Lattice.gaussian(3 + 4j)
    addresses = set(zip(*network.displacement(0, range(25)), strict=True))
    assert addresses == {(x, y) for x in range(-3, 4) for y in range(-3, 4) if abs(x) + abs(y) <= 3}


@pytest.mark.parametrize("size", [10**8, 10**9, 10**20])
def test_displacement_at_any_size(size):
    x, y = size // 3, -size // 4
    for network, hops in (ej.Lattice.gaussian((size, size + 1)), (x, y)), (ej.EJNetwork(9 * size), (x, y, 0)):
        v = network.node(x, y)
        assert network.displacement(0, v) == hops
        assert [row.tolist() for row in network.displacement([0, v], v)] == [[times, 0] for times in hops]
        assert [row.shape for row in network.displacement(0, [])] == [(0,)] * len(hops)


@pytest.mark.parametrize("network", [ej.Torus(5, 4), ej.Lattice([2, 2, 5])], ids=str)
def test_bad_nodes(network):
    point = network.coordinates(3)
    for wrong, message in (20, "not a node"), (point, "lattice point"), ("a", "not a whole number"):
        for method in (network.next_hop, network.disjoint_routes, lambda _, node: network.neighbors(node)):
            with pytest.raises(ej.InvalidInputError, match=message):
                method(0, wrong)
    with pytest.raises(ej.InvalidInputError, match="both 3"):
        network.disjoint_routes(3, 3)
