import random
from collections import Counter
from itertools import combinations

import networkx as nx
import pytest

import nx_ejnet as ej
from benchmarks.lattices import awkward
from tests import samples


def check(graph):
    embedding = ej.recognize_lattice(graph)
    place, whole = embedding.mapping, ej.lattice_graph(embedding.network, cycles=False)
    assert {frozenset((place[u], place[v])) for u, v in graph.edges} == set(map(frozenset, whole.edges))
    assert sorted(embedding.mapping.values()) == list(range(embedding.network.order))
    return embedding.network


@pytest.mark.parametrize("sides", [[1], [2], [3], [4], [2, 9], [3, 3], [4, 4, 8], [3, 4, 5], [3, 3000]])
def test_a_product_comes_back_with_its_sides(sides):
    assert check(samples.shuffled(ej.lattice_graph(sides, cycles=False), label=str)) == ej.Lattice(sides)


@pytest.mark.parametrize(
    "periods",
    [
        [[7, 1], [0, 4]],
        [[5, 1, 1], [0, 4, 0], [0, 0, 4]],
        [[5, 0, 0, 1], [0, 4, 0, 0], [0, 0, 2, 0], [0, 0, 0, 4]],
        [[1, 1, 1, 1, 1], *([4 * (i == j) for j in range(5)] for i in range(1, 5))],
    ],
)
def test_a_lap_may_turn_a_side_of_four(periods):
    for seed in range(4):
        check(samples.shuffled(ej.lattice_graph(periods, cycles=False), seed))


def test_every_lattice_is_found_unless_nodes_share_three_neighbours():
    rng, outcomes = random.Random(0), Counter()
    for seed in range(70):
        graph = samples.shuffled(ej.lattice_graph(awkward(rng, 200), cycles=False), seed)
        shared = Counter(far for near in graph[0] for far in graph[near] if far != 0)
        outcomes[is_plain := max(shared.values(), default=0) <= 2] += 1
        if is_plain:
            check(graph)
        else:
            with pytest.raises(ej.NotATorusError, match="three common neighbours"):
                ej.recognize_lattice(graph)
    assert min(outcomes[True], outcomes[False]) > 15


def square_klein_bottle(width, height):
    graph = nx.grid_2d_graph(width, height, periodic=(True, False))
    graph.add_edges_from(((x, height - 1), (-x % width, 0)) for x in range(width))
    return graph


@pytest.mark.parametrize(
    ("graph", "reason"),
    [
        (square_klein_bottle(8, 9), "do not fit"),
        (square_klein_bottle(7, 4), "do not fit"),
        (samples.klein_bottle(8, 8), "do not fit"),
        (nx.disjoint_union(*[nx.hypercube_graph(3)] * 2), "disconnected"),
        (nx.petersen_graph(), "too few squares"),
        (nx.path_graph(3), "node 0 has degree 1, while node 1 has degree 2"),
        (nx.Graph(), "no edges"),
        (nx.MultiGraph([*nx.cycle_graph(5).edges] * 2), "parallel"),
    ],
)
def test_other_graphs_are_declined(graph, reason):
    with pytest.raises(ej.NotATorusError, match=reason):
        ej.recognize_lattice(graph)


@pytest.mark.parametrize("sides", [[7, 8], [4, 4, 5], [2] * 5])
def test_two_links_crossed_over_are_noticed_anywhere(sides):
    intact, rng = ej.lattice_graph(sides, cycles=False), random.Random(0)
    for (a, b), (c, d) in rng.sample(list(combinations(intact.edges, 2)), 40):
        if len({a, b, c, d}) == 4 and not intact.has_edge(a, d) and not intact.has_edge(c, b):
            graph = nx.restricted_view(intact, [], [(a, b), (c, d)]).copy()
            graph.add_edges_from([(a, d), (c, b)])
            with pytest.raises(ej.NotATorusError):
                ej.recognize_lattice(graph)
