from random import Random

import networkx as nx
import pytest

from benchmarks import families
from nx_ejnet.calls import limits
from nx_ejnet.rings.search import bucket_elimination
from nx_ejnet.rings.search.instance import ImpossibleError
from tests import oracle
from tests.rings.search import cases


def solve(instance):
    return cases.finished(bucket_elimination.solve(instance, cases.budget()))


def colours_of(graph, k=1):
    return solve(cases.instance_of(len(graph), graph.edges(), k))


@cases.every_kind
def test_alone_it_agrees_with_brute_force(k, directed):
    assert cases.agrees(solve, k, directed)


@pytest.mark.parametrize("n", range(5, 12))
def test_generalized_petersen_graphs(n):
    graph = families.generalized_petersen(n)
    if n % 6 == 5:
        with pytest.raises(ImpossibleError):
            colours_of(graph)
    else:
        assert cases.solves(2 * n, graph.edges, colours_of(graph), 1)


@pytest.mark.parametrize(("order", "k", "extra", "directed"), [(20, 1, 40, True), (14, 2, 0, False)])
def test_planted_cycles_are_found_among_many_pairings(order, k, extra, directed):
    """Tables here are wider than those of the graphs that brute force can judge."""
    for rng in map(Random, range(20)):
        edges = [step for _ in range(k) for step in oracle.steps_of(rng.sample(range(order), order))]
        edges += [rng.sample(range(order), 2) for _ in range(extra)]
        rng.shuffle(edges)
        assert cases.solves(order, edges, solve(cases.instance_of(order, edges, k, directed)), k, directed)


def test_two_cycles_of_a_long_graph():
    graph = nx.circulant_graph(200, [1, 2])
    assert cases.solves(200, graph.edges, colours_of(graph, 2), 2)


@pytest.mark.parametrize(
    ("graph", "k"),
    [(nx.complete_graph(40), 1), (nx.random_regular_graph(3, 200, seed=0), 1), (nx.complete_graph(9), 4)],
)
def test_a_wide_graph_is_declined(graph, k):
    assert colours_of(graph, k) is None


@pytest.mark.parametrize("limit", ["TABLE_ROWS", "KEPT_ROWS"])
def test_tables_past_a_limit_are_declined(limit, monkeypatch):
    graph = nx.complete_graph(8)
    assert cases.solves(8, graph.edges, colours_of(graph), 1)
    monkeypatch.setattr(limits, limit, 50)
    assert colours_of(graph) is None


def test_a_large_wide_graph_is_declined_from_a_sample(monkeypatch):
    monkeypatch.setattr(bucket_elimination, "_SAMPLE", 500)
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(100, 100))
    instance, budget = cases.instance_of(len(graph), graph.edges, 1), cases.budget()
    assert cases.finished(bucket_elimination.solve(instance, budget)) is None
    assert budget.steps < 5 * len(graph)
