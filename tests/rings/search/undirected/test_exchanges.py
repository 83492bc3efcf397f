from itertools import islice
from random import Random

import networkx as nx
import numpy as np
import pytest

from benchmarks import families
from nx_ejnet.rings.search.instance import FREE
from nx_ejnet.rings.search.undirected import exchanges, two_factors
from nx_ejnet.rings.search.undirected.exchanges import _Subcycles
from nx_ejnet.rings.search.undirected.two_factors import EdgeColouring
from tests.rings.search import cases


def merges(graph, seed, long_trails):
    order, edges, rng = len(graph), list(graph.edges), Random(seed)
    colouring = EdgeColouring(
        cases.instance_of(order, edges, 2), np.full(len(edges), FREE), rng, cases.budget()
    )
    assert cases.finished(two_factors.complete(colouring, rng, 10**6))
    cases.finished(exchanges.merge(colouring, rng, 20_000, long_trails))
    return cases.solves(order, edges, np.array(colouring.colours), 2)


def test_long_trails_get_past_the_parity_that_short_ones_keep():
    graph = nx.convert_node_labels_to_integers(families.gaussian(3, 25))
    stalled = [seed for seed in range(12) if not merges(graph, seed, 0)]
    assert stalled
    assert all(merges(graph, seed, 12) for seed in stalled)


@pytest.mark.parametrize("seed", range(2))
def test_predicted_gains_are_what_networkx_counts(seed):
    rng = Random(seed)
    edges = [edge for part in range(2) for edge in nx.random_regular_graph(2, 14, seed=9 * seed + part).edges]
    colouring = EdgeColouring(cases.instance_of(14, edges, 2), np.repeat([0, 1], 14), rng, cases.budget())
    index, gains = _Subcycles(colouring), set()

    def cycles(colour):
        held = (edge for edge, own in zip(edges, colouring.colours, strict=True) if own == colour)
        return nx.number_connected_components(nx.Graph(held))

    for _ in range(200):
        dart = rng.randrange(2 * len(edges))
        other = colouring.colours[dart >> 1]
        for trail in list(islice(exchanges._trails(colouring, dart, 1 - other), rng.randint(1, 9)))[-1:]:
            expected = [cycles(other) - index.gain(trail[::2]), cycles(1 - other) - index.gain(trail[1::2])]
            gains.add(index.gain(trail[::2]))
            index.exchange(trail)
            assert [cycles(other), cycles(1 - other)] == expected
            assert list(map(len, index.cycles)) == [cycles(0), cycles(1)]
    assert {-1, 0, 1} <= gains
