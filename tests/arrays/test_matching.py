import networkx as nx
import numpy as np

from benchmarks.families import one_way_torus
from nx_ejnet.arrays.matching import match
from tests.rings.search import cases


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


def test_the_numbers_of_the_nodes_decide_nothing():
    """A matching that followed them made the one-way 8 x 9 x 9 torus ten times as slow as a shuffled one."""
    rng = np.random.default_rng(0)
    torus = one_way_torus([8, 9, 9])
    arcs = rng.permutation(np.array(torus.edges))
    chosen = []
    for numbers in np.arange(len(torus)), rng.permutation(len(torus)):
        arc_from = np.full(len(torus), -1)
        cases.finished(match(arc_from, *numbers[arcs].T, cases.budget()))
        chosen.append(arc_from[numbers].tolist())
    assert chosen[0] == chosen[1]
