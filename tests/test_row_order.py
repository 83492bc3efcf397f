"""No bound or verdict depends on the order in which a graph lists its nodes and its rows."""

from itertools import combinations
from random import Random

import networkx as nx
import pytest

import nx_ejnet as ej

KINDS = [nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph]
CAPACITIES = [1, 1, 2, 6]  # with ties, and so far apart that the wrong parallel link shows


def random_graph(kind, rng):
    """Return a small graph with capacities. Most digraphs have a reverse for each arc, though not as fast."""
    graph = nx.empty_graph(rng.randint(2, 5), kind)
    is_two_way = graph.is_directed() and rng.random() < 0.7
    for pair in combinations(list(graph), 2):
        for _ in range(rng.choice([0, 1, 2, 2, 2, 3])):
            u, v = rng.sample(pair, 2)
            graph.add_edge(u, v, bw=rng.choice(CAPACITIES))
            if is_two_way:
                graph.add_edge(v, u, bw=rng.choice(CAPACITIES))
    return graph


def permuted(graph, rng):
    """Return the same graph, keys included, with its nodes and its rows in another order."""
    keys = {"keys": True} if graph.is_multigraph() else {}
    rows = list(graph.edges(data=True, **keys))
    copy = type(graph)()
    copy.add_nodes_from(rng.sample(list(graph), len(graph)))
    copy.add_edges_from(rng.sample(rows, len(rows)))
    return copy


def most_rings(graph, **options):
    rings = ej.decompose(graph, "max", **options)
    return len(rings.cycles), rings.upper_bound


def most_trees(graph, **options):
    trees = ej.broadcast_trees(graph, 0, **options)
    return len(trees.parents), trees.upper_bound


def longest(tour):
    return len(tour.nodes), tour.upper_bound


def widest(result):
    return round(result.bandwidth, 9), round(result.bandwidth_bound, 9)


QUESTIONS = {
    "two one-way rings": lambda graph: len(ej.decompose(graph, 2, directed=True).cycles),
    "most rings": most_rings,
    "most one-way rings": lambda graph: most_rings(graph, directed=True),
    "cycle": lambda graph: len(ej.hamiltonian_cycle(graph)),
    "path": lambda graph: len(ej.hamiltonian_path(graph, 0, 1)),
    "longest cycle": lambda graph: longest(ej.longest_cycle(graph)),
    "longest path": lambda graph: longest(ej.longest_path(graph, 0)),
    "trees": most_trees,
    "independent trees": lambda graph: most_trees(graph, independent=True),
    "completely independent trees": lambda graph: ej.completely_independent_trees(graph, "max").upper_bound,
    "wide rings": lambda graph: widest(ej.decompose(graph, 3, capacity="bw")),
    "wide one-way rings": lambda graph: widest(ej.decompose(graph, 3, directed=True, capacity="bw")),
    "wide trees": lambda graph: widest(ej.broadcast_trees(graph, 0, 3, capacity="bw")),
}
PLANNERS = {
    "rings": (lambda graph: ej.decompose(graph, "max"), ej.verify, {"complete": False}),
    "wide rings": (lambda graph: ej.decompose(graph, 3, capacity="bw"), ej.verify, {"capacity": "bw"}),
    "trees": (lambda graph: ej.broadcast_trees(graph, 0), ej.verify_trees, {}),
    "wide trees": (
        lambda graph: ej.broadcast_trees(graph, 0, 3, capacity="bw"),
        ej.verify_trees,
        {"capacity": "bw"},
    ),
}


def answer(question, graph):
    """Return what a question gives, or the kind of its refusal."""
    try:
        return question(graph)
    except (ej.NoDecompositionError, ej.InvalidInputError) as error:
        return type(error)


def cases(kind, count):
    for seed in range(count):
        rng = Random(seed)
        graph = random_graph(kind, rng)
        yield seed, graph, permuted(graph, rng)


@pytest.mark.parametrize("kind", KINDS)
def test_every_bound_and_verdict_is_the_same(kind):
    answered = set()
    for seed, graph, other in cases(kind, 4):
        for name, question in QUESTIONS.items():
            expected = answer(question, graph)
            assert answer(question, other) == expected, (seed, name)
            if not isinstance(expected, type):
                answered.add(name)
    assert answered == set(QUESTIONS)


def test_parallel_arcs_make_the_same_links():
    """Only here does the reading choose among rows, so this gets more graphs."""
    for seed, graph, other in cases(nx.MultiDiGraph, 25):
        assert answer(QUESTIONS["wide rings"], other) == answer(QUESTIONS["wide rings"], graph), seed


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", PLANNERS)
def test_a_plan_stays_valid(name, kind):
    planner, checker, options = PLANNERS[name]
    checked = 0
    for seed, graph, other in cases(kind, 6):
        plan = answer(planner, graph)
        if not isinstance(plan, type):
            assert checker(other, plan, **options), seed
            assert checker(other, plan.to_table(), **options), seed
            checked += 1
    assert checked
