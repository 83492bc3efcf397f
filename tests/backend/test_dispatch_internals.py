import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet import backend
from nx_ejnet.backend import analyses, backend_graph, dispatch
from tests.backend.test_dispatch import OTHERS, answers, plain_answers


@pytest.mark.parametrize("make", [lambda: nx.freeze(ej.torus_graph(6, 5)), OTHERS["Klein bottle"]])
def test_a_graph_is_recognised_once(make, first, monkeypatch):
    graph, calls = make(), []
    shape = backend_graph._shape
    monkeypatch.setattr(backend_graph, "_shape", lambda graph: calls.append(graph) or shape(graph))
    assert answers(graph) == plain_answers(graph)
    assert calls == [graph]


def test_a_glance_at_one_node_spares_most_graphs_recognition(first, monkeypatch):
    monkeypatch.delattr(backend_graph, "_shape")
    assert not nx.is_isomorphic(ej.torus_graph(6, 5), OTHERS["six-regular"]())
    assert nx.is_isomorphic(nx.Graph(), nx.Graph())


def test_graphs_of_other_orders_or_degrees_are_not_recognised(monkeypatch):
    monkeypatch.delattr(backend_graph, "_shape")
    others = ej.torus_graph(6, 6), nx.grid_2d_graph(6, 5, periodic=True), OTHERS["dead link"]()
    for other in (*others, ej.Lattice([6, 5]), ej.Lattice([10**20])):
        assert nx.is_isomorphic(ej.torus_graph(6, 5), other, backend="ejnet") is False


def test_a_new_parameter_is_declined_unless_it_has_its_default(monkeypatch):
    monkeypatch.setattr(nx, "radius", lambda G, e=None, usebounds=False, weight=None, new=True: None)
    monkeypatch.setattr(dispatch, "_signatures", dispatch._signatures.__wrapped__)
    assert backend.can_run("radius", (ej.Torus(5, 4),), {"new": False}) == "it does not take new"
    assert backend.can_run("radius", (ej.Torus(5, 4),), {"new": True}) is True
    expected = nx.diameter(ej.torus_graph(5, 4))
    assert backend.radius(ej.Torus(5, 4), None, False, None, new=True) == expected


def test_a_function_with_a_renamed_parameter_is_declined(monkeypatch):
    monkeypatch.setattr(nx, "radius", lambda G, e=None, usebounds=False, length="weight": None)
    monkeypatch.setattr(dispatch, "_signatures", dispatch._signatures.__wrapped__)
    assert "other parameters" in backend.can_run("radius", (ej.Torus(5, 4),), {})


def test_no_other_name_is_taken_for_a_function():
    known = set(nx.utils.backends._registered_algorithms)
    assert set(dir(backend)) & known == set(dir(analyses)) & known
