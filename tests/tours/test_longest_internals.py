from collections import Counter

import networkx as nx
import pytest

import nx_ejnet as ej
from benchmarks import families
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.tours.longest import _Found
from tests import oracle
from tests.tours.questions import asked
from tests.tours.test_longest import FREE


@pytest.fixture
def steps(monkeypatch):
    """Count the steps of each method."""
    counts, spend = Counter(), Budget.spend

    def counted(budget, steps):
        counts[budget.method] += steps
        spend(budget, steps)

    monkeypatch.setattr(Budget, "spend", counted)
    return counts


def test_paths_of_a_large_ej_network_take_linear_work(steps):
    graph = ej.ej_graph((40, 41))
    assert asked(graph, (0, 777), 3000) == (3000, 3000)
    path = ej.hamiltonian_path(graph, 0, 777)
    assert oracle.is_hamiltonian_path(graph, graph.edges, path)
    assert (path[0], path[-1]) == (0, 777)
    assert steps.total() < 25 * len(graph)


def test_a_generalized_petersen_graph_has_a_path_through_all(steps):
    assert asked(families.generalized_petersen(503), FREE, time_limit=None) == (1006, 1006)
    assert steps.total() < 5_000_000


def stop_after(monkeypatch, steps, error):
    def check(clock, budget):
        if clock.steps > steps:
            raise error

    monkeypatch.setattr(Clock, "check", check)


def test_a_hard_block_leaves_time_for_the_others(monkeypatch):
    graph = nx.disjoint_union(nx.random_regular_graph(3, 400, seed=0), nx.cycle_graph(300))
    monkeypatch.setattr("nx_ejnet.tours.longest._FIRST_VISIT", -119_000)  # it has 1,200 arcs
    stop_after(monkeypatch, 2_000, ej.SearchTimeoutError)
    assert asked(graph)[0] >= 300


def test_an_interrupt_is_not_swallowed(monkeypatch):
    stop_after(monkeypatch, 5_000, KeyboardInterrupt)
    with pytest.raises(KeyboardInterrupt):
        ej.longest_path(nx.gnm_random_graph(300, 450, seed=0))


@pytest.mark.parametrize("answer", [([0, 1, 3], 4), ([0, 1, 2, 1], 4), ([0, 1, 2, 3], 3)])
def test_a_wrong_tour_never_leaves(answer, monkeypatch):
    monkeypatch.setattr("nx_ejnet.tours.longest._search", lambda *_, **__: _Found(*answer))
    with pytest.raises(AssertionError, match="wrong tour"):
        ej.longest_cycle(nx.lollipop_graph(3, 1))
