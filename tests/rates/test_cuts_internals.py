from itertools import combinations
from random import Random

import numpy as np

from nx_ejnet.budget import Budget, Clock
from nx_ejnet.rates.cuts import behind_narrowest_cut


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
