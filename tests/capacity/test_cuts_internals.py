from itertools import combinations
from random import Random

import networkx as nx
import numpy as np

import nx_ejnet as ej
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.capacity import rate_search
from nx_ejnet.capacity.cuts import behind_narrowest_cut
from tests.capacity.machines import product, shuffled


def width_into(nodes, arcs):
    return sum(width for tail, head, width in arcs if head in nodes and tail not in nodes)


def test_the_cut_is_the_narrowest_of_all_sets_of_nodes():
    rng, narrow = Random(0), 0
    for _ in range(200):
        order = rng.randint(2, 8)
        pairs = [(rng.randrange(node), node) for node in range(1, order)]
        pairs += [rng.sample(range(order), 2) for _ in range(rng.randrange(5 * order))]
        palette = rng.choice([[1], [0, 1, 2, 9], [10**30, 10**30 + 1, 3]])
        arcs = [(tail, head, rng.choice(palette)) for tail, head in pairs]
        sets = (nodes for size in range(1, order) for nodes in combinations(range(1, order), size))
        least = min(width_into(nodes, arcs) for nodes in sets)

        enough = least + rng.choice([0, 1, 10**40])
        tails, heads = np.array(pairs).T
        widths = np.array([width for *_, width in arcs], dtype=object)
        behind = behind_narrowest_cut(order, tails, heads, widths, 0, enough, Budget(Clock(), "flows"))
        if enough == least:
            assert behind == []
        else:
            assert behind
            assert 0 not in behind
            assert width_into(behind, arcs) == least
            narrow += len(behind) > 1
    assert narrow > 20


def test_the_bound_for_a_given_number_heeds_the_cuts_even_if_the_search_is_cut_short(monkeypatch):
    def run_out(*_):
        raise ej.SearchTimeoutError

    monkeypatch.setattr(rate_search._Search, "_answer", run_out)
    graph = product(nx.complete_graph(4), 300, nx.path_graph(2), 25)
    for seed in range(3):
        rings = ej.decompose(shuffled(graph, seed), 5, capacity="bw", directed=True)
        assert rings.bandwidth_bound == 5 * 12.5  # two of the five must share one of the four slow links
