from collections import Counter
from random import Random

import networkx as nx
import pytest

from nx_ejnet.rings.search.instance import FREE, ImpossibleError
from nx_ejnet.rings.search.one_way.kempe_chains import SHORT
from tests.rings.search.one_way import digraphs


def has_factor(order, arcs, k):
    """Whether some arcs give each node k out and k in, by a maximum flow."""
    network = nx.DiGraph()
    network.add_edges_from([("source", ("out", node)) for node in range(order)], capacity=k)
    network.add_edges_from([(("in", node), "sink") for node in range(order)], capacity=k)
    network.add_edges_from((("out", u), ("in", v), {"capacity": n}) for (u, v), n in Counter(arcs).items())
    return nx.maximum_flow_value(network, "source", "sink") == k * order


def test_filling_fails_exactly_where_no_flow_gives_the_rings_their_arcs():
    rng, outcomes = Random(0), Counter()
    while min(outcomes[True], outcomes[False]) < 100:
        order, k = rng.randint(3, 7), rng.randint(1, 3)
        arcs = [tuple(rng.sample(range(order), 2)) for _ in range(order * (k + 2))]
        if any(Counter(ends)[node] < k for ends in zip(*arcs, strict=True) for node in range(order)):
            continue
        start = [rng.randrange(FREE, k) for _ in arcs]  # with clashes
        is_possible = has_factor(order, arcs, k)
        outcomes[is_possible] += 1
        if is_possible:
            assert digraphs.splits_into_permutations(digraphs.filled(order, arcs, k, 0, start, SHORT), arcs)
        else:
            with pytest.raises(ImpossibleError, match="too few arcs"):
                digraphs.filled(order, arcs, k, 0, start, SHORT)
