import networkx as nx
import numpy as np

from nx_ejnet.search.matching import match
from tests.search import cases


def test_matchings_are_as_large_as_those_of_networkx():
    rng, perfect = np.random.default_rng(0), 0
    for _ in range(300):
        order = rng.integers(1, 40)
        tails, heads = rng.integers(order, size=(2, rng.integers(6 * order)))
        arc_from = np.full(order, -1)
        cases.finished(match(arc_from, tails, heads, cases.budget()))
        matched = np.flatnonzero(arc_from >= 0)
        assert tails[arc_from[matched]].tolist() == matched.tolist()
        assert len(set(heads[arc_from[matched]])) == len(matched)
        graph = nx.Graph(zip(tails.tolist(), (~heads).tolist(), strict=True))
        assert 2 * len(matched) == len(nx.bipartite.maximum_matching(graph, set(tails.tolist())))
        perfect += len(matched) == order
    assert 30 < perfect < 270
