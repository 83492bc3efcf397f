import pytest

import nx_ejnet as ej
from nx_ejnet.rings import job
from tests.lattices import torus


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
