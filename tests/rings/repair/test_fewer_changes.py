"""The promises of `repair`: the most rings, whole ones left alone, few changes, and a list of those."""

from itertools import combinations, permutations
from random import Random

import networkx as nx
import pytest

import nx_ejnet as ej
from tests import oracle
from tests.step_clock import count_steps


def marks_of(graph):
    """The mark of each edge. An undirected one is listed both ways round."""
    edges = graph.edges(keys=True, data="cycle") if graph.is_multigraph() else graph.edges(data="cycle")
    marks = {tuple(edge): mark for *edge, mark in edges}
    if not graph.is_directed():
        marks |= {(v, u, *key): mark for (u, v, *key), mark in marks.items()}
    return marks


def checked_repair(graph, k=None, **options):
    """Repair a graph, and check the rings and the list of changes against its marks."""
    before, directed = marks_of(graph), graph.is_directed()
    result = ej.repair(graph, k, directed=directed, **{"time_limit": None, **options})
    after = marks_of(graph)
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"), result.marks, directed=directed)
    for mark, edges, changed in zip(result.marks, result.edges, result.changed, strict=True):
        assert {after[edge] for edge in edges} == {mark}
        assert changed == [edge for edge in edges if before[edge] != mark]
    return result


def total(result):
    return sum(map(len, result.changed))


def one_way(graph):
    graph = graph.to_directed()
    ej.annotate(graph, directed=True)
    return graph


def test_max_finds_as_many_rings_as_a_fresh_search(monkeypatch):
    """Time is counted in steps of work. The marks are straight lines, which resist mending."""
    graph = ej.ej_graph((6, 7)).to_directed()
    graph.remove_node(50)
    time = count_steps(monkeypatch)
    assert len(ej.decompose(graph, "max", directed=True, time_limit=None).marks) == 5
    twice_as_long = 2 * (time.now + 1)
    assert len(ej.repair(graph, "max", directed=True, time_limit=twice_as_long).marks) == 5
    assert ej.verify(graph, directed=True, complete=False)


def test_the_four_one_way_rings_that_a_dead_link_misses_stay():
    graph = ej.ej_graph((18, 19))
    hit = graph.edges[0, 1]["cycle"]
    missed = [nodes for mark, nodes in enumerate(ej.get_decomposition(graph).cycles) if mark != hit]
    graph.remove_edge(0, 1)
    result = ej.repair(graph.to_directed(), 4, directed=True)
    assert result.changed == [[], [], *result.edges[2:]]  # the two reverse rings have new marks
    expected = {frozenset(oracle.steps_of(nodes[::way])) for nodes in missed for way in (1, -1)}
    assert set(map(frozenset, result.edges)) == expected


def test_a_straight_ring_is_rerouted_round_the_torus():
    graph = one_way(ej.ej_graph((18, 19)))
    graph.remove_edges_from([(0, 1), (1, 0)])
    assert total(checked_repair(graph, 5)) <= 0.15 * 5 * len(graph)


@pytest.mark.parametrize("lattice", [ej.Lattice.eisenstein((10, 10)), ej.Lattice([6, 6, 6])], ids=repr)
def test_a_dead_link_changes_few_one_way_marks(lattice):
    graph = one_way(ej.lattice_graph(lattice, cycles=False))
    graph.remove_edges_from([(0, 1), (1, 0)])
    result = checked_repair(graph)
    assert len(result.marks) == 5
    assert 0 < total(result) <= 50


def test_whole_rings_stay_where_the_others_fit_beside_them():
    graph = nx.complete_graph(12, nx.DiGraph)
    old = ej.annotate(graph, k=9, directed=True)
    graph.remove_edges_from([old.edges[0][0], old.edges[1][5]])
    result = checked_repair(graph, 9)
    assert {mark for mark, edges in zip(result.marks, result.changed, strict=True) if edges} == {0, 1}


def test_right_marks_give_empty_changes_and_other_results_none():
    graph = ej.torus_graph(4, 4)
    assert ej.repair(graph).changed == [[], [], []]
    assert ej.decompose(graph).changed is None


def damage_or_restore(graph, spare_edges, rng):
    """Take out an edge or a node, or put back, unmarked, the edges that were taken out last."""
    if spare_edges and rng.random() < 0.4:
        graph.add_edges_from(spare_edges.pop())
    elif rng.random() < 0.3:
        node = rng.choice(list(graph))
        spare_edges.append([edge for edge in graph.edges() if node in edge])
        graph.remove_node(node)
    else:
        spare_edges.append([rng.choice(list(graph.edges()))])
        graph.remove_edge(*spare_edges[-1][0])


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_graphs_that_are_damaged_and_restored_step_after_step(kind):
    rng = Random(0)
    graph = kind(nx.gnp_random_graph(11, 0.8, seed=1))
    if graph.is_multigraph():
        graph.add_edges_from(rng.sample(list(graph.edges()), 15))
    ej.annotate(graph, k=2, directed=graph.is_directed())
    spare_edges, changes = [], 0
    for step in range(4):
        damage_or_restore(graph, spare_edges, rng)
        changes += total(checked_repair(graph, rng.choice([2, 2, "max"]), seed=step))
        assert total(checked_repair(graph, 2)) == 0
    assert changes


def all_rings(graph):
    """Every Hamiltonian cycle, as a set of edges that `marks_of` lists both ways round if undirected."""
    first, *others = graph
    tours = (list(oracle.steps_of([first, *rest])) for rest in permutations(others))
    rings = (steps for steps in tours if all(graph.has_edge(*step) for step in steps))
    if not graph.is_directed():
        rings = (steps + [(v, u) for u, v in steps] for steps in rings)
    return set(map(frozenset, rings))


def least_changes(graph):
    """The fewest changes of two rings, keeping a whole one if that can be. None if there are no two."""
    marks, rings = marks_of(graph), all_rings(graph)
    old = [frozenset(edge for edge in marks if marks[edge] == mark) for mark in (0, 1)]
    scores = [
        (first != old[0] and second != old[1], len(first - old[0]) + len(second - old[1]))
        for pair in combinations(rings, 2)
        if pair[0].isdisjoint(pair[1])
        for first, second in permutations(pair)
    ]
    return min(scores)[1] // (1 if graph.is_directed() else 2) if scores else None


def changes_and_least(seed, directed):
    """Mark two rings of a small random graph, and kill a few of their edges. None if too few are left."""
    rng = Random(seed)
    graph = nx.gnp_random_graph(7, 0.7 if directed else 0.9, seed=seed, directed=directed)
    if not oracle.has_disjoint_cycles(graph, graph.edges, 2, directed=directed):
        return None
    first, second = ej.annotate(graph, k=2, directed=directed).edges
    graph.remove_edges_from(rng.sample(first + second, rng.randint(1, 3)))
    least = least_changes(graph)
    return least and (total(checked_repair(graph, 2, seed=seed)), least)


@pytest.mark.parametrize("directed", [False, True])
def test_the_changes_against_the_least_by_brute_force(directed):
    pairs = [pair for seed in range(12) if (pair := changes_and_least(seed, directed))]
    assert len(pairs) >= 5
    assert all(found >= least for found, least in pairs)
    found, least = map(sum, zip(*pairs, strict=True))
    assert found <= 1.1 * least
