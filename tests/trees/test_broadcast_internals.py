from itertools import count
from random import Random
from unittest.mock import Mock

import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet.calls import budget
from nx_ejnet.trees import tree_search
from tests.trees.test_broadcast import bridged, is_right


def test_a_chain_of_narrow_cuts_is_crossed_by_routes(monkeypatch):
    route = Mock(wraps=tree_search.route)
    monkeypatch.setattr(tree_search, "route", route)
    rng, block = Random(0), ej.ej_graph((4, 5))
    size = len(block)
    graph = nx.MultiDiGraph(nx.disjoint_union_all([block] * 6))
    for start in range(size, len(graph), size):
        graph.add_edges_from((start - 1 - rng.randrange(size), start + rng.randrange(size)) for _ in range(4))
    assert is_right(graph, ej.broadcast_trees(graph, 0, 4))
    assert route.called


@pytest.mark.parametrize("part", [nx.complete_graph(30), nx.random_regular_graph(8, 200, seed=0)])
def test_a_narrow_cut_is_found_before_any_independent_trees_are_grown(monkeypatch, part):
    planted = Mock(wraps=tree_search.planted)
    monkeypatch.setattr(tree_search, "planted", planted)
    trees = ej.broadcast_trees(bridged(part, 3), 0, independent=True)
    assert len(trees.parents) == trees.upper_bound == 3
    assert {call.args[1] for call in planted.call_args_list} == {3}


@pytest.mark.parametrize("independent", [False, True])
def test_time_may_end_at_any_moment(monkeypatch, independent):
    graph, numbers = bridged(nx.complete_graph(16), 3), set()
    monkeypatch.setattr(budget.time, "monotonic", count().__next__)
    for power in range(0, 19, 2):
        trees = ej.broadcast_trees(graph, 0, independent=independent, time_limit=2**power)
        assert is_right(graph, trees)
        assert trees.upper_bound >= 3
        numbers.add(len(trees.parents))
    assert numbers >= {1, 3}
