from itertools import combinations, permutations
from random import Random

import pytest

from nx_ejnet.rings.search import set_packing
from nx_ejnet.rings.search.instance import ImpossibleError
from tests import oracle
from tests.rings.search import cases


def solve(order, edges, k, directed):
    return cases.finished(set_packing.solve(cases.instance_of(order, edges, k, directed), cases.budget()))


@pytest.mark.parametrize("directed", [False, True])
def test_alone_it_agrees_with_brute_force(directed):
    below_the_degrees = 0
    for rng in map(Random, range(70)):
        order = rng.randint(3, 5)
        pairs = list((permutations if directed else combinations)(range(order), 2))
        edges = [
            pair for pair in pairs for _ in range(rng.choice([0, 1, 2] if directed else [0, 1, 4]))
        ] + 2 * pairs[:1]
        rng.shuffle(edges)
        most = oracle.most_disjoint_cycles(range(order), edges, directed=directed)
        if most > 1:
            assert cases.solves(order, edges, solve(order, edges, most, directed), most, directed)
        if most:
            with pytest.raises(ImpossibleError):
                solve(order, edges, most + 1, directed)
            below_the_degrees += cases.instance_of(order, edges, most + 1, directed).spare.min() >= 0
    assert below_the_degrees >= 3


def test_it_branches_where_only_fractions_of_cycles_fit():
    """Each arc of K4 is in two of its six rings, but three rings fill it only when it is doubled."""
    arcs = list(permutations(range(4), 2))
    with pytest.raises(ImpossibleError):
        solve(4, 3 * arcs, 9, True)
    assert cases.solves(4, 2 * arcs, solve(4, 2 * arcs, 6, True), 6, True)


def test_it_drops_out_where_cycles_are_many():
    assert solve(10, 2 * list(combinations(range(10), 2)), 9, False) is None
