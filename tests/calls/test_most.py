"""Asked for "max", a finder secures what is cheap. Time limits are in steps."""

import pytest

import nx_ejnet as ej
from benchmarks.most import damaged, finders, found, is_beaten, numbers_above
from tests.step_clock import count_steps


@pytest.fixture
def time(monkeypatch):
    return count_steps(monkeypatch)


def test_a_hard_fifth_tree_does_not_cost_the_other_four(time):
    graph = damaged(ej.ej_graph((7, 33), cycles=False), 14, seed=1)
    ej.broadcast_trees(graph, 0, 4, independent=True, time_limit=None)
    trees = ej.broadcast_trees(graph, 0, independent=True, time_limit=5 * time.now)
    assert (len(trees.marks), trees.upper_bound) == (4, 5)


@pytest.mark.usefixtures("time")
@pytest.mark.parametrize("limit", [2_000, 12_000])
def test_no_finder_returns_fewer_than_a_fifth_of_the_time_gives(limit):
    intact = ej.lattice_graph([3, 3, 3, 4], time_limit=None)
    numbers = []
    for name, find in finders(intact, damaged(intact, 2, seed=2)).items():
        numbers.append(found(find, "max", limit))
        assert not is_beaten(find, numbers[-1], numbers_above(numbers[-1], 7), limit), name
    assert max(numbers) > 2


@pytest.mark.usefixtures("time")
@pytest.mark.parametrize(("limit", "least"), [(0, 1), (30_000, 2), (100_000, 3)])
def test_a_repair_that_runs_out_of_time_mends_some_of_the_old_trees(limit, least):
    intact = ej.ej_graph((7, 33), cycles=False)
    before = ej.broadcast_trees(intact, 0, independent=True)
    after = ej.repair_trees(damaged(intact, 14, seed=1), before, time_limit=limit)
    assert least <= len(after.marks) < after.upper_bound
    assert after.algorithm == "repair"
    assert max(map(len, after.changed)) <= 3 * 14
