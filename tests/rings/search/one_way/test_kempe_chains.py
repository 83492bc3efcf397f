from collections import Counter
from random import Random

import numpy as np

from nx_ejnet.rings.search.instance import FREE
from nx_ejnet.rings.search.one_way.kempe_chains import NONE, ArcColouring, Digraph
from tests import samples
from tests.rings.search import cases


def test_a_chain_of_free_arcs_goes_round_the_gaps_of_a_ring():
    changes = 0
    for rng in map(Random, range(150)):
        arcs = samples.regular_arcs(12, 3, rng)
        start = [0 if arc < 12 and rng.random() < 0.8 else FREE for arc in range(len(arcs))]
        digraph = Digraph.of(cases.instance_of(12, arcs, 1, directed=True))
        colouring = ArcColouring(digraph, 1, np.array(start), rng, cases.budget())
        gaps = [head == NONE for head in colouring.after[0]]
        for tail in range(12):
            change = colouring.change_by(0, tail, FREE, rng.choice(colouring.free_heads[tail]), 8)
            if change:
                colouring.make(change)
                changes += 1
        assert [head == NONE for head in colouring.after[0]] == gaps
        assert Counter(
            (tail, head) for tail in range(12) for _, head in colouring.arcs_from(tail)
        ) == Counter(arcs)
    assert changes > 500
