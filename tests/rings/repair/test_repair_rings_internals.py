from itertools import count
from types import SimpleNamespace

import pytest

import nx_ejnet as ej
from tests import samples
from tests.rings.repair.test_fewer_changes import checked_repair, one_way


@pytest.mark.parametrize("when", ["early", "late"])
@pytest.mark.parametrize("stop", ["time-out", "interrupt"])
def test_a_call_that_is_stopped_leaves_the_graph_as_it_was(stop, when, monkeypatch):
    """Once there are rings, though, a time-out only ends the search for fewer changes."""
    graph = one_way(ej.torus_graph(6, 6))
    graph.remove_edges_from([(0, 1), (1, 0)])
    before, looks = samples.snapshot(graph), count()
    monkeypatch.setattr("nx_ejnet.calls.budget.time", SimpleNamespace(monotonic=lambda: next(looks)))
    last_look = 10
    if when == "late":
        ej.repair(graph.copy(), 5, directed=True, time_limit=None)
        last_look = next(looks) - 100
    looks = count()

    def now():
        look = next(looks)
        if stop == "interrupt" and look == last_look:
            raise KeyboardInterrupt
        return look

    monkeypatch.setattr("nx_ejnet.calls.budget.time", SimpleNamespace(monotonic=now))
    limit = last_look if stop == "time-out" else None
    if stop == "time-out" and when == "late":
        checked_repair(graph, 5, time_limit=limit)
    else:
        with pytest.raises(ej.SearchTimeoutError if limit else KeyboardInterrupt):
            ej.repair(graph, 5, directed=True, time_limit=limit)
        assert samples.snapshot(graph) == before
