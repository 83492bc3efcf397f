from collections import Counter
from itertools import permutations, product
from math import inf
from random import Random

import networkx as nx
import pytest

from nx_ejnet.rings.search.instance import FREE, ImpossibleError
from nx_ejnet.rings.search.one_way import cycle_covers
from nx_ejnet.rings.search.one_way.kempe_chains import SHORT
from tests import oracle, samples
from tests.rings.search import cases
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
    while min(outcomes[True], outcomes[False]) < 40:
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


def test_kempe_changes_keep_the_parity():
    arcs = list(permutations(range(9), 2))
    colouring, excesses = digraphs.filled(9, arcs, 8, 0), set()
    for step in range(200):
        colouring.make(colouring.change_near(step % 9, 2, inf))
        excesses.add(digraphs.excess(colouring))
    assert len(excesses) > 2
    assert len({excess % 2 for excess in excesses}) == 1


@pytest.mark.parametrize(("order", "k"), [(8, 7), (20, 3), (60, 5)])
def test_a_deal_puts_the_parity_right(order, k):
    were_wrong = 0
    for seed in range(10):
        arcs = samples.regular_arcs(order, k, Random(seed))
        colouring = digraphs.filled(order, arcs, k, seed)
        were_wrong += digraphs.excess(colouring) % 2
        assert cases.finished(cycle_covers.correct_parity(colouring))
        assert digraphs.splits_into_permutations(colouring, arcs)
        assert digraphs.excess(colouring) % 2 == 0
    assert were_wrong > 1


def test_two_rings_are_refuted_only_where_brute_force_finds_none():
    rng, outcomes = Random(0), Counter()
    for seed in range(220):
        order = rng.randint(2, 8)
        arcs = samples.regular_arcs(order, 2, rng)
        exists = oracle.has_disjoint_cycles(range(order), arcs, 2, directed=True)
        try:
            cases.finished(cycle_covers.correct_parity(digraphs.filled(order, arcs, 2, seed)))
        except ImpossibleError:
            outcomes["refuted", exists] += 1
        else:
            outcomes["passed", exists] += 1
    assert outcomes["refuted", True] == 0
    assert min(outcomes["refuted", False], outcomes["passed", True]) > 50


def cycle_counts(order, arcs):
    """Return the number of cycles in each cycle cover."""
    choices = [{head for tail, head in arcs if tail == node} for node in range(order)]
    covers = (heads for heads in product(*choices) if len(set(heads)) == order)
    return {nx.number_connected_components(nx.Graph(enumerate(heads))) for heads in covers}


@pytest.mark.parametrize("extra", [0, 1, 2])
def test_one_ring_is_refuted_only_where_every_cover_is_even(extra):
    rng, outcomes = Random(extra), Counter()
    for seed in range(180):
        order = rng.randint(4, 7)
        arcs = samples.regular_arcs(order, 1 + seed % 2, rng)
        arcs += [tuple(rng.sample(range(order), 2)) for _ in range(extra)]
        are_even = not any(count % 2 for count in cycle_counts(order, arcs))
        try:
            cycle_covers._check_covers(digraphs.filled(order, arcs, 1, seed))
        except ImpossibleError:
            outcomes["refuted", are_even] += 1
        else:
            outcomes["passed", are_even] += 1
    assert outcomes["refuted", False] == 0
    assert min(outcomes["refuted", True], outcomes["passed", False]) > 20
    assert extra or outcomes["passed", True] == 0  # with two arcs at each node, the test is exact
