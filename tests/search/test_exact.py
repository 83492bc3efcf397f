import random

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.exact import solve_exactly
from nx_ejnet.search.instance import Instance
from tests import oracle


def solved(graph, k):
    u, v = np.array(list(graph.edges())).T
    try:
        *_, colours = solve_exactly(Instance(range(len(graph)), u, v, k), Budget(np.inf))
    except ej.NoDecompositionError:
        return False
    assert oracle.marks_are_hamiltonian(graph, zip(u, v, colours, strict=True), range(k))
    return True


@pytest.mark.parametrize("k", [1, 2, 3])
def test_the_solver_alone_agrees_with_brute_force(k):
    rng, verdicts = random.Random(k), []
    while len(verdicts) < 150:
        graph = nx.empty_graph(rng.randint(2, 7 - k // 3), nx.MultiGraph)
        while needy := [node for node, degree in graph.degree if degree < 2 * k]:
            graph.add_edge(needy[0], rng.choice([node for node in graph if node != needy[0]]))
        verdicts.append(solved(graph, k))
        assert verdicts[-1] == oracle.has_disjoint_cycles(graph, graph.edges(), k)
    assert 15 < sum(verdicts) < 135


@pytest.mark.parametrize(("order", "k"), [(12, 1), (12, 5), (19, 9)])
def test_high_degrees_and_many_colours(order, k):
    assert solved(nx.complete_graph(order), k)


def test_the_solver_answers_when_the_search_is_stuck(monkeypatch):
    def stuck(colouring, rng):
        while True:
            yield colouring.budget.spend(1000)

    monkeypatch.setattr("nx_ejnet.search.exchanges.merge", stuck)
    graph = ej.torus_graph(6, 6)
    graph.remove_node(7)
    assert ej.repair(graph).method == "exact"
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"), ej.repair(graph).marks)
