from random import Random

import networkx as nx
import numpy as np

from benchmarks import families
from nx_ejnet.rings.search.instance import FREE
from nx_ejnet.rings.search.undirected import exchanges, two_factors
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
