from copy import deepcopy
from math import inf
from random import Random

import pytest

from nx_ejnet.rings.search.one_way.merging import _Permutations
from tests import samples
from tests.rings.search.one_way import digraphs


@pytest.mark.parametrize("k", [1, 3, 4], ids=["branching free chains", "one spare colour", "no spare"])
def test_gains_and_the_excess_follow_changes_and_their_undoing(k):
    arcs = samples.regular_arcs(30, 4, Random(k))
    colouring = digraphs.filled(30, arcs, k, 0)
    rings, start = _Permutations(colouring), deepcopy(colouring.after)
    gains = set()
    for step in range(150):
        change = colouring.change_near(step % 30, 1, inf)
        before, least_gain, gain = rings.excess, rings.least_gain(change), rings.gain(change)
        rings.make(change)
        assert rings.excess == digraphs.excess(colouring) == before - gain
        assert least_gain == gain if len(change.tails) <= 2 else least_gain <= gain
        assert digraphs.splits_into_permutations(colouring, arcs)
        gains.add(gain)
    assert min(gains) < 0 < max(gains)

    rings.roll_back()
    assert (colouring.after, rings.excess) == (start, digraphs.excess(colouring))
