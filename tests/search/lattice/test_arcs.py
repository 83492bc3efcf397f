"""Streets, trades and swaps, each on its own."""

from collections import Counter
from itertools import combinations
from random import Random

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.recognition.identify import identify
from nx_ejnet.search.instance import FREE, ImpossibleError
from nx_ejnet.search.lattice import swaps
from nx_ejnet.search.lattice.arcs import NONE, Arcs
from nx_ejnet.search.lattice.streets import streets
from nx_ejnet.solving.embedding import CayleyEmbedding
from tests import oracle
from tests.search.cases import budget

LATTICES = [
    ej.Lattice([8, 10]),
    ej.Lattice([7, 9]),
    ej.Lattice([6, 5, 2]),
    ej.Lattice.gaussian((7, 10)),
]


def on_streets(graph, k, seed):
    table = EdgeTable.of(source_of(graph), directed=True)
    overlay, rng = CayleyEmbedding.of(table, identify(table)), Random(seed)
    colours = streets(overlay.cayley, rng)[overlay.darts]
    return Arcs(
        table.order, table.u, table.v, colours, range(k), range(k, overlay.cayley.degree), rng, budget()
    )


def arcs_of(arcs, colours):
    return [(tail, head) for c in colours for tail, head in enumerate(arcs.after[c]) if head != NONE]


def cycle_count(arcs):
    return sum(nx.number_connected_components(nx.Graph(arcs_of(arcs, [ring]))) for ring in arcs.rings)


@pytest.mark.parametrize("lattice", LATTICES, ids=repr)
def test_each_colour_of_the_streets_is_a_permutation(lattice):
    for seed in range(3):
        arcs = on_streets(ej.lattice_graph(lattice, cycles=False), 2, seed)
        assert all(sorted(after) == list(range(lattice.order)) for after in arcs.after)


def test_on_even_sides_every_square_is_a_swap():
    lattice = ej.Lattice([8, 10])
    arcs = on_streets(ej.lattice_graph(lattice, cycles=False), 4, 0)
    for node in range(lattice.order):
        squares = [arcs.loop(node, *colours, 2) for colours in combinations(range(4), 2)]
        assert sum(map(bool, squares)) == 4


def has_factor(order, pairs, k):
    """Whether some arcs give each node k out and k in, by a maximum flow."""
    network = nx.DiGraph()
    network.add_edges_from([("source", ("out", node)) for node in range(order)], capacity=k)
    network.add_edges_from([(("in", node), "sink") for node in range(order)], capacity=k)
    network.add_edges_from((("out", u), ("in", v), {"capacity": n}) for (u, v), n in Counter(pairs).items())
    return nx.maximum_flow_value(network, "source", "sink") == k * order


def test_filling_fails_exactly_where_no_flow_gives_the_rings_their_arcs():
    rng, outcomes = Random(0), Counter()
    while min(outcomes[True], outcomes[False]) < 100:
        order, k = rng.randint(3, 7), rng.randint(1, 3)
        pairs = [tuple(rng.sample(range(order), 2)) for _ in range(order * (k + 2))]
        u, v = np.array(pairs).T
        degrees = np.array([np.bincount(ends, minlength=order) for ends in (u, v)])
        if degrees.min() < k:
            continue
        arcs = Arcs(order, u, v, np.full(len(u), FREE), range(k), range(k, degrees.max()), rng, budget())
        outcomes[is_possible := has_factor(order, pairs, k)] += 1
        if is_possible:
            arcs.fill()
            assert all(sorted(arcs.after[ring]) == list(range(order)) for ring in range(k))
            assert Counter(arcs_of(arcs, range(degrees.max()))) == Counter(pairs)
        else:
            with pytest.raises(ImpossibleError):
                arcs.fill()


@pytest.mark.parametrize("lattice", LATTICES, ids=repr)
def test_the_count_of_cycles_follows_stirs_remixes_and_going_back(lattice):
    arcs = on_streets(ej.lattice_graph(lattice, cycles=False), 4, 1)
    cycles, start = swaps._Cycles(arcs), [after.copy() for after in arcs.after]
    for step in range(60):
        before = cycles.excess
        arcs.remix(step % lattice.order)
        is_odd = cycles.changes_parity()
        cycles.catch_up()
        assert (cycles.excess - before) % 2 == is_odd
        arcs.stir(step % lattice.order, 1, 50)
        cycles.catch_up()
        assert cycles.excess == cycle_count(arcs) - 4
    assert arcs.after != start
    cycles.go_back()
    assert (arcs.after, cycles.excess) == (start, cycle_count(arcs) - 4)


@pytest.mark.parametrize("lattice", LATTICES, ids=repr)
def test_swaps_alone_lose_only_one_ring_to_a_dead_link(lattice):
    graph = ej.lattice_graph(lattice, cycles=False)
    graph.remove_edge(*next(iter(graph.edges)))
    k, successes = min(degree for _, degree in graph.degree), 0
    for seed in range(4):
        arcs = on_streets(graph, k, seed)
        arcs.fill()
        is_merged = swaps.merge(arcs, 1)
        assert is_merged == all(oracle.is_one_way_ring(graph, arcs_of(arcs, [ring])) for ring in range(k))
        assert Counter(arcs_of(arcs, range(k + 1))) == Counter(list(graph.to_directed().edges))
        successes += is_merged
    assert successes
