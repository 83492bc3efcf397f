from dataclasses import replace
from random import Random

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet.calls import limits
from nx_ejnet.rings.search import subtour_sat
from tests import oracle
from tests.rings.search import cases


def solve(instance):
    return cases.finished(subtour_sat.solve(instance, cases.budget()))


@cases.every_kind
def test_alone_it_agrees_with_brute_force(k, directed):
    rng = Random(k)

    def from_any_start(instance):
        start = np.array([rng.randrange(-1, k) for _ in instance.u])
        return solve(replace(instance, start=rng.choice([None, start])))

    assert cases.agrees(from_any_start, k, directed)


@pytest.mark.parametrize(("order", "k"), [(12, 1), (12, 5), (15, 7)])
def test_high_degrees_and_many_colours(order, k):
    edges = nx.complete_graph(order).edges
    assert cases.solves(order, edges, solve(cases.instance_of(order, edges, k)), k)


def test_a_model_past_the_limit_is_declined(monkeypatch):
    instance = cases.instance_of(5, nx.complete_graph(5).edges, 2)
    monkeypatch.setattr(limits, "SAT_VARIABLES", 20)
    assert solve(instance) is not None
    monkeypatch.setattr(limits, "SAT_VARIABLES", 19)
    assert solve(instance) is None


def test_an_exact_method_answers_when_the_search_is_stuck(monkeypatch):
    def stuck(instance, budget, **_):
        while True:
            yield budget.spend(1000)

    monkeypatch.setattr("nx_ejnet.rings.search.undirected.local_search.solve", stuck)
    graph = ej.torus_graph(6, 6)
    graph.remove_node(7)
    result = ej.annotate(graph, k=2)
    assert (result.algorithm, len(result.marks)) == ("the SAT solver", 2)
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"), result.marks)
