"""`degree`, `neighbors`, `next_hop` and `disjoint_routes`, against graphs that are built without them."""

from itertools import pairwise
from random import Random

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet import limits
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
THIN = [
    ej.Torus(40, 3),
    ej.Torus(50, 1, twist=3),
    ej.Lattice([31]),
    ej.Lattice([2, 30]),
    ej.Lattice([2, 2, 2, 9]),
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
    assert network.next_hop([u, 0], [v, 0]).tolist() == [network.route(u, v)[1], 0]
    assert network.next_hop([0], 1).tolist() == [1]
    routes = checked_routes(network, u, v, lambda *step: network.distance(*step) == 1)
    assert len(routes) == network.degree
    assert len(routes[-1]) - 1 <= network.distance(u, v) + 10


def test_there_are_as_many_routes_as_networkx_finds():
    rng = Random(0)
    for network in SMALL + THIN + BELOW_THEIR_DEGREE:
        if 1 < network.order <= 120:
            graph = graph_of(network)
            u, v = rng.sample(range(network.order), 2)
            assert len(checked_routes(network, u, v, graph.has_edge)) == nx.node_connectivity(graph, u, v)


@pytest.mark.parametrize("network", BELOW_THEIR_DEGREE, ids=str)
def test_a_cut_that_is_smaller_than_the_degree(network):
    graph = graph_of(network)
    counts = {
        v: len(checked_routes(network, 0, v, graph.has_edge)) for v in {*graph[0], network.order // 2 + 3}
    }
    assert counts == {v: nx.node_connectivity(graph, 0, v) for v in counts}
    assert min(counts.values()) < max(counts.values()) == network.degree


def test_a_small_cut_is_found_without_looking_far(monkeypatch):
    monkeypatch.setattr(limits, "ROUTED_NODES", 2000)
    doubled = ej.Lattice([100, 100, 2], BELOW_THEIR_DEGREE[-1].steps)
    assert (len(doubled.disjoint_routes(0, 4)), doubled.degree) == (8, 9)


def test_the_routes_have_the_least_total_length_on_a_small_torus():
    network = ej.Torus(12, 12)
    flows = nx.DiGraph()
    flows.add_edges_from(((node, ~node) for node in range(1, network.order)), capacity=1)
    flows.add_edges_from(((~u, v) for u, v in graph_of(network).to_directed().edges), capacity=1, weight=1)
    for v in (1, 14, 27):
        least = nx.cost_of_flow(flows, nx.max_flow_min_cost(flows, ~0, v))
        assert sum(len(route) - 1 for route in network.disjoint_routes(0, v)) == least


def test_too_many_nodes_to_look_at(monkeypatch):
    with pytest.raises(ej.TooLargeError, match="disjoint routes.*tree_parent"):
        HUGE[0].disjoint_routes(0, 10**9)
    monkeypatch.setattr(limits, "ROUTED_NODES", 2000)
    with pytest.raises(ej.TooLargeError, match="thin"):
        ej.Torus(10**12, 3).disjoint_routes(0, 1)


@pytest.mark.parametrize("network", [ej.Torus(5, 4), ej.Lattice([2, 2, 5])], ids=str)
def test_bad_nodes(network):
    point = network.coordinates(3)
    for wrong, message in (20, "not a node"), (point, "lattice point"), ("a", "not a whole number"):
        for method in (network.next_hop, network.disjoint_routes, lambda _, node: network.neighbors(node)):
            with pytest.raises(ej.InvalidInputError, match=message):
                method(0, wrong)
    with pytest.raises(ej.InvalidInputError, match="both 3"):
        network.disjoint_routes(3, 3)
