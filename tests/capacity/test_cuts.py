"""The bounds on bandwidth, against a linear programme over all rings and against networkx's cuts."""

from itertools import combinations, permutations
from random import Random

import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet.capacity import rate_search
from tests.capacity.brute_force import all_rings, fractional_optimum
from tests.capacity.machines import shuffled


@pytest.fixture
def only_bounds(monkeypatch):
    """Leave out the search for a good plan, on which the bound for "max" does not depend."""
    monkeypatch.setattr(rate_search._Search, "run", rate_search._Search._lower_ceiling)


def two_clusters(seed):
    """A graph of 5 to 7 nodes that has a ring. Slow links join its first three nodes to the rest."""
    rng = Random(seed)
    graph = [nx.Graph, nx.DiGraph, nx.MultiGraph][seed % 3]()
    nx.add_cycle(graph, range(rng.choice([5, 6, 6, 7])))
    pairs = list((permutations if graph.is_directed() else combinations)(graph, 2))
    graph.add_edges_from(rng.sample(pairs, 3 * len(pairs) // 4))
    for u, v, data in graph.edges(data=True):
        data["bw"] = rng.uniform(0.1, 1) * (10 if (u < 3) == (v < 3) else rng.choice([1, 1, 3]))
    return graph


@pytest.mark.usefixtures("only_bounds")
@pytest.mark.parametrize("directed", [False, True])
def test_the_bound_on_rings_lies_between_their_linear_programme_and_the_least_cut(directed):
    reached = 0
    for seed in range(15):
        graph = two_clusters(seed)
        is_one_way = directed or graph.is_directed()
        bound = ej.decompose(graph, capacity="bw", directed=is_one_way).bandwidth_bound
        optimum = fractional_optimum(*all_rings(graph, is_one_way))
        sets = (nodes for size in range(1, len(graph)) for nodes in combinations(graph, size))
        least_cut = min(sum(c for *_, c in nx.edge_boundary(graph, nodes, data="bw")) for nodes in sets)
        assert optimum * (1 - 1e-9) <= bound <= least_cut / (1 if is_one_way else 2) * (1 + 1e-9), seed
        reached += bound == pytest.approx(optimum)
    assert reached > 3


@pytest.mark.usefixtures("only_bounds")
def test_the_bound_on_trees_is_the_least_flow_which_leads_to_the_bottleneck():
    for seed in range(1, 60, 3):
        graph = two_clusters(seed)
        trees = ej.broadcast_trees(graph, 0, capacity="bw")
        flows = {node: nx.maximum_flow_value(graph, 0, node, "bw") for node in graph if node}
        assert trees.bandwidth_bound == pytest.approx(min(flows.values())) == flows[trees.bottleneck]


@pytest.mark.usefixtures("only_bounds")
def test_no_bound_depends_on_the_order_of_nodes_or_rows_even_in_its_last_digit():
    for seed in range(4):
        graph = two_clusters(seed)
        for *_, data in graph.edges(data=True):
            data["bw"] = round(data["bw"], 1)  # sums that tie, but for rounding
        orders = [shuffled(graph, order) for order in range(3)]
        assert len({ej.decompose(g, capacity="bw", directed=True).bandwidth_bound for g in orders}) == 1
        assert len({ej.broadcast_trees(g, 0, capacity="bw").bandwidth_bound for g in orders}) == 1
