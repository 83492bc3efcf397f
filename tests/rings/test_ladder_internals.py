import signal
from itertools import count
from types import SimpleNamespace

import networkx as nx
import pytest

import nx_ejnet as ej
from benchmarks import families
from nx_ejnet.calls.budget import Budget
from nx_ejnet.rings import job, ladder
from tests import oracle, samples
from tests.lattices import torus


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


def test_a_torus_that_no_rule_fits_is_searched(monkeypatch):
    monkeypatch.setattr("nx_ejnet.switches.construction._candidates", lambda *given: [])
    graph = samples.torus((6, 4, 0))
    result = ej.decompose(graph)
    assert result.certificate is None
    assert oracle.are_disjoint_cycles(graph, graph.edges, result.cycles)


def test_wrong_cycles_are_never_returned(monkeypatch):
    def idle(*_, **__):
        yield
        return True

    monkeypatch.setattr("nx_ejnet.rings.search.undirected.exchanges.merge", idle)
    with pytest.raises(AssertionError, match="sub-cycles"):
        ej.decompose(nx.random_regular_graph(6, 200, seed=1))
    monkeypatch.setattr("nx_ejnet.rings.job.switch_lines", lambda g, k, *_: (g.lines(k), True))
    with pytest.raises(AssertionError, match="sub-cycles"):
        ej.decompose(nx.hypercube_graph(6))


@pytest.mark.parametrize("time_limit", [0, 500])
def test_running_out_of_time_proves_nothing(time_limit, monkeypatch):
    monkeypatch.setattr("nx_ejnet.calls.budget.time", SimpleNamespace(monotonic=count().__next__))
    graph = samples.hard_to_refute()
    before = samples.snapshot(graph)
    with pytest.raises(ej.SearchTimeoutError, match="unknown") as caught:
        ej.annotate(graph, time_limit=time_limit)
    assert not isinstance(caught.value, nx.NetworkXUnfeasible)
    assert samples.snapshot(graph) == before


@pytest.mark.parametrize("method", ["local search", "matching", "the dynamic programme", "the SAT solver"])
def test_ctrl_c_in_any_turn(method, monkeypatch):
    def spend(budget, more):
        budget.steps += more
        if budget.method == method:
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(Budget, "spend", spend)
    graph = samples.hard_to_refute()
    before = samples.snapshot(graph)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            ej.annotate(graph)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert samples.snapshot(graph) == before


@pytest.mark.parametrize("checks", [3, 30, 300, 3_000])
def test_a_time_limit_stops_the_search(checks, monkeypatch):
    """Time is counted in looks at the clock, so the test does not depend on the machine."""
    graph = families.without_links(ej.lattice_graph([30, 30], cycles=False), 0.05, 0)
    looks = count()
    monkeypatch.setattr("nx_ejnet.calls.budget.time", SimpleNamespace(monotonic=lambda: next(looks)))
    with pytest.raises(ej.SearchTimeoutError, match=f"time_limit={checks}"):
        ej.decompose(graph, 3, directed=True, time_limit=checks)
    assert next(looks) < checks + 10


def test_the_most_rings_within_a_time_limit_are_right_though_fewer(monkeypatch):
    graph = families.without_links(ej.lattice_graph([30, 30], cycles=False), 0.05, 0)
    looks = count()
    monkeypatch.setattr("nx_ejnet.calls.budget.time", SimpleNamespace(monotonic=lambda: next(looks)))
    result = ej.decompose(graph, "max", directed=True, time_limit=30_000)
    assert 0 < len(result.cycles) < result.upper_bound == 3
    assert oracle.are_disjoint_cycles(graph, graph.to_directed().edges, result.cycles, directed=True)
    assert next(looks) < 30_010


@pytest.mark.parametrize(
    "call", [lambda G: ej.decompose(G, "max", directed=True), ej.hamiltonian_path, ej.longest_path]
)
@pytest.mark.parametrize("dead", [0, 1])
def test_a_call_identifies_its_graph_at_most_once(call, dead, monkeypatch):
    graph, calls, identify = torus(6, 6), [], job.identify
    graph.remove_edges_from(list(graph.edges)[:dead])
    monkeypatch.setattr(job, "identify", lambda *given: calls.append(1) or identify(*given))
    call(graph)
    assert len(calls) == 1 or (dead and call is ej.longest_path and not calls)
