from itertools import islice
from random import Random

import networkx as nx
import numpy as np
import pytest

from nx_ejnet.rings.search.undirected import exchanges
from nx_ejnet.rings.search.undirected.exchanges import _Subcycles
from nx_ejnet.rings.search.undirected.two_factors import EdgeColouring
from tests.rings.search import cases


@pytest.mark.parametrize("seed", range(5))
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
