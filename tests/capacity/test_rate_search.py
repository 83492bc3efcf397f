"""The search over rates, through `decompose` and `broadcast_trees`, against brute force."""

from functools import partial

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from tests.capacity.brute_force import overloads
from tests.capacity.machines import product


def assert_fits(graph, result, directed):
    assert not overloads(graph, result.edges, result.to_table()["rate"][0], directed)
    assert (ej.verify_trees if isinstance(result, ej.Trees) else ej.verify)(graph, result)


def test_the_bound_on_trees_is_the_least_cut():
    graph = nx.barbell_graph(4, 0)
    nx.set_edge_attributes(graph, 10.0, "bw")
    graph.add_edge(0, 7, bw=2.5)
    trees = ej.broadcast_trees(graph, 1, capacity="bw")
    assert trees.bandwidth == trees.bandwidth_bound == nx.maximum_flow_value(graph, 1, 5, "bw") == 12.5
    assert trees.bottleneck >= 4
    assert trees.algorithm == "search"
    assert ej.broadcast_trees(graph, 1, 1, capacity="bw").algorithm == "breadth-first search"


def test_the_number_passes_four_times_the_degree_to_reach_the_bound():
    quartets = nx.complete_graph(8)
    for u, v, data in quartets.edges(data=True):
        data["bw"] = 6 if u // 4 == v // 4 else 5
    torus = product(nx.cycle_graph(16), 150, nx.cycle_graph(16), 6.25)
    for graph, root, k, bandwidth in (quartets, 0, 38, 38), (torus, (0, 0), 32, 200):
        trees = ej.broadcast_trees(graph, root, capacity="bw")
        assert (len(trees.edges), trees.bandwidth, trees.bandwidth_bound) == (k, bandwidth, bandwidth)
        assert_fits(graph, trees, True)


@pytest.mark.parametrize(
    ("capacities", "k", "bandwidth"),
    [
        ([255, 1], 256, 256),  # a small gain, but to the bound
        ([256, 1], 1, 256),  # the bound would take too many
        ([100, 0.9], 1, 100),  # 113 would carry 100.8
        ([100, 5.01], 21, 105),
    ],
)
def test_a_high_number_must_reach_the_bound_or_be_worth_it(capacities, k, bandwidth):
    graph = nx.MultiDiGraph([(0, 1, {"bw": capacity}) for capacity in capacities])
    trees = ej.broadcast_trees(graph, 0, capacity="bw")
    assert (len(trees.edges), trees.bandwidth) == (k, bandwidth)


def test_too_many_are_refused_before_any_search():
    graph = nx.cycle_graph(3)
    nx.set_edge_attributes(graph, 10, "bw")
    for find in partial(ej.broadcast_trees, graph, 0), partial(ej.decompose, graph):
        with pytest.raises(ej.TooLargeError, match="the limit is 100,?000. Pass a smaller k"):
            find(2_000_000, capacity="bw", time_limit=0)


def test_a_slow_link_does_not_hold_back_the_machine():
    graph = ej.lattice_graph([4, 4])
    nx.set_edge_attributes(graph, 100, "bw")
    graph.edges[next(iter(graph.edges))]["bw"] = 25
    result = ej.decompose(graph, capacity="bw")
    assert (result.bandwidth, result.bandwidth_bound, len(result.cycles)) == (162.5, 162.5, 13)
    assert repr(result).endswith("bandwidth 162.5, which is the bound>")
    assert "bandwidth 100, which is the bound for so many" in repr(ej.decompose(graph, 1, capacity="bw"))


def test_no_time_gives_the_best_so_far():
    graph = ej.ej_graph((12, 12))
    rng = np.random.default_rng(0)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, rng.uniform(1, 9, graph.size()), strict=True)), "bw")
    for result in (
        ej.decompose(graph, capacity="bw", time_limit=0.2),
        ej.decompose(graph, 7, capacity="bw", time_limit=0.2),
        ej.broadcast_trees(graph, 0, capacity="bw", time_limit=0),
    ):
        assert 0 < result.bandwidth <= result.bandwidth_bound
        assert_fits(graph, result, isinstance(result, ej.Trees))


def test_progress_is_shown(capsys):
    graph = nx.complete_graph(5)
    nx.set_edge_attributes(graph, 2, "bw")
    ej.decompose(graph, capacity="bw", progress=True)
    assert "done" in capsys.readouterr().err


def test_a_one_way_ring_cannot_come_and_go_by_the_same_fast_link():
    graph = nx.complete_graph(4)
    nx.set_edge_attributes(graph, 100, "bw")
    graph.edges[0, 1]["bw"] = graph.edges[0, 2]["bw"] = 25
    result = ej.decompose(graph, capacity="bw", directed=True)
    assert result.bandwidth == result.bandwidth_bound == 100
