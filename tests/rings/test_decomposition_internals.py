import signal
from itertools import count
from types import SimpleNamespace

import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet.calls.budget import Budget
from tests import oracle, samples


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
