from itertools import count
from types import SimpleNamespace

import pytest

import nx_ejnet as ej
from benchmarks import families
from tests import oracle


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
