"""Grouped machines, through `decompose`."""

import networkx as nx
import pytest

import nx_ejnet as ej
from tests.capacity.brute_force import overloads
from tests.capacity.machines import product, shuffled

K, C = nx.complete_graph, nx.cycle_graph


def planned(graph, k="max", directed=True):
    rings = ej.decompose(graph, k, capacity="bw", directed=directed)
    assert all(sorted(cycle) == sorted(graph) for cycle in rings.cycles)
    assert not overloads(graph, rings.edges, rings.rate, directed)
    return rings


@pytest.mark.parametrize(
    ("graph", "k", "bandwidth"),
    [
        (product(K(8), 300, K(2), 25), 8, 200),
        (product(K(4), 200, C(6), 10), 8, 80),
        (product(C(5), 150, C(5), 6.25), 10, 62.5),
        (product(C(8), 150, C(8), 6.25), 16, 100),
        (product(C(16), 150, C(16), 6.25), 32, 200),
        (product(C(4, nx.DiGraph), 100, C(4, nx.DiGraph), 10), 4, 40),
    ],
)
def test_sweeps_reach_the_bound_with_the_fewest(graph, k, bandwidth):
    rings = planned(shuffled(graph, k))
    assert (len(rings.cycles), rings.bandwidth, rings.bandwidth_bound) == (k, bandwidth, bandwidth)
    assert rings.algorithm == "sweeps through groups"


def test_fully_meshed_servers_fill_every_slow_link():
    graph = K(32)
    for u, v, data in graph.edges(data=True):
        data["bw"] = 300 if u // 8 == v // 8 else 5
    rings = planned(graph)
    assert (len(rings.cycles), rings.bandwidth, rings.bandwidth_bound) == (192, 960, 960)


def test_undirected_rings_cross_a_cut_twice():
    rings = planned(product(C(8), 150, C(8), 6.25), directed=False)
    assert (len(rings.cycles), rings.bandwidth, rings.bandwidth_bound) == (8, 50, 50)


@pytest.mark.parametrize(("link", "k"), [([(0, 0), (1, 0)], 12), ([(0, 0), (0, 1)], 10)])
@pytest.mark.parametrize("is_listed", [False, True])
def test_a_dead_link_is_avoided(link, k, is_listed):
    graph = product(K(6), 200, C(6), 10)
    graph.edges[link]["bw"] = 0
    if not is_listed:
        graph.remove_edge(*link)
    rings = planned(shuffled(graph, 0), k)
    assert (rings.rate, rings.algorithm) == (10, "sweeps through groups")


def test_groups_may_differ_in_size_and_be_single_nodes():
    graph = K(10)
    for u, v, data in graph.edges(data=True):
        data["bw"] = 100 if max(u, v) < 5 or 5 <= min(u, v) <= max(u, v) < 9 else 1
    rings = planned(graph, 8)
    assert (rings.bandwidth, rings.bandwidth_bound, rings.algorithm) == (8, 8, "sweeps through groups")


def test_groups_in_a_line_which_no_ring_can_sweep_are_left_to_the_search():
    rings = planned(product(K(4), 100, nx.path_graph(3), 10))
    assert rings.bandwidth == rings.bandwidth_bound == 40


def test_a_seed_repeats():
    graph = product(K(4), 200, C(3), 10)
    first, again, other = (ej.decompose(graph, capacity="bw", seed=seed).cycles for seed in (-5, -5, 6))
    assert first == again != other
