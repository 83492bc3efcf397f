from types import SimpleNamespace

import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet.calls.budget import Budget
from nx_ejnet.rings import ladder
from tests import oracle


@pytest.fixture
def time_ends_at(monkeypatch):
    """Stop the clock, and let all the time pass once a search is asked for some number of cycles."""
    clock, find_cycles = SimpleNamespace(now=0), ladder.find_cycles
    monkeypatch.setattr("nx_ejnet.calls.budget.time", SimpleNamespace(monotonic=lambda: clock.now))

    def arrange(k):
        def late(instance, *arguments, **options):
            clock.now += 1000 * (instance.k >= k)
            return find_cycles(instance, *arguments, **options)

        monkeypatch.setattr(ladder, "find_cycles", late)

    return arrange


@pytest.mark.parametrize("hard", [2, 6])
def test_the_most_cycles_so_far_come_back_when_time_is_up(hard, time_ends_at):
    graph = nx.complete_graph(13)
    time_ends_at(hard)
    result = ej.annotate(graph, k="max")
    assert hard // 2 <= len(result.cycles) < hard
    assert result.upper_bound == 6
    assert "up to 6 cycles may exist" in repr(result)
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"), result.marks)


def test_with_no_cycle_so_far_it_is_a_time_out(time_ends_at):
    time_ends_at(1)
    with pytest.raises(ej.SearchTimeoutError):
        ej.decompose(nx.complete_graph(13), k="max")


def test_giving_up_on_a_stride_proves_nothing(monkeypatch):
    monkeypatch.setattr("nx_ejnet.calls.most._PATIENCE", 0)
    result = ej.decompose(nx.complete_graph(9), k="max", time_limit=None)
    assert len(result.cycles) == result.upper_bound == 4


@pytest.mark.parametrize(("order", "easy"), [(11, 4), (13, 5), (31, 14), (31, 11)])
def test_a_hard_number_does_not_cost_an_easy_one(order, easy, monkeypatch):
    """A second passes with each step, and the numbers above `easy` take for ever."""
    clock, find_cycles = SimpleNamespace(steps=0), ladder.find_cycles
    monkeypatch.setattr("nx_ejnet.calls.budget.time", SimpleNamespace(monotonic=lambda: clock.steps))

    def slow(instance, seed, own, fresh_starts):
        nonlocal clock
        clock = own
        while instance.k > easy:
            Budget(clock, "test").spend(100)
        return find_cycles(instance, seed, clock, fresh_starts)

    monkeypatch.setattr(ladder, "find_cycles", slow)
    ej.decompose(nx.complete_graph(order), easy, time_limit=None)
    limit, clock = 2 * clock.steps + 100_000, SimpleNamespace(steps=0)
    assert len(ej.decompose(nx.complete_graph(order), "max", time_limit=limit).cycles) == easy
