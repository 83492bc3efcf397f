import copy
from itertools import count

import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet.calls import budget
from nx_ejnet.trees import repair_trees
from tests.trees.test_broadcast import is_right


def test_fresh_trees_take_over_and_are_matched_to_the_old_marks(monkeypatch):
    monkeypatch.setattr(repair_trees, "mendings", lambda *_: ())
    graph = nx.petersen_graph()
    fresh = ej.broadcast_trees(graph, 0).parents
    after = ej.repair_trees(graph, [fresh[2], fresh[0]])
    assert (after.algorithm, after.parents) == ("search", [fresh[2], fresh[0], fresh[1]])
    assert list(map(len, after.changed)) == [0, 0, 9]
    monkeypatch.setattr(repair_trees, "_MOST_ASSIGNED", 1)
    assert ej.repair_trees(graph, [fresh[2], fresh[0]]).parents == fresh


@pytest.mark.parametrize("independent", [False, True])
def test_time_may_end_at_any_moment_and_half_of_it_is_a_fresh_search(monkeypatch, independent):
    graph = nx.circulant_graph(20, [1, 2, 5])
    before = ej.broadcast_trees(graph, 0, 2, independent=independent)
    graph.remove_nodes_from([5, 12])
    untouched, numbers = copy.deepcopy(graph), set()
    monkeypatch.setattr(budget.time, "monotonic", count().__next__)
    for ticks in 0, 10, 100, 300, 1000, 10_000:
        after = ej.repair_trees(graph, before, time_limit=2 * ticks)
        fresh = ej.broadcast_trees(graph, 0, independent=independent, time_limit=ticks)
        assert is_right(graph, after)
        assert len(after.marks) >= len(fresh.marks)
        numbers.add(len(after.marks))
    assert len(numbers) > 1
    with pytest.raises(ej.SearchTimeoutError):
        ej.repair_trees(graph, before, 4, time_limit=0)
    assert nx.utils.graphs_equal(graph, untouched)
