from random import Random

import numpy as np
import pytest

from nx_ejnet import limits
from nx_ejnet.search.instance import FREE
from nx_ejnet.search.undirected import windows
from nx_ejnet.search.undirected.colouring import EdgeColouring
from tests.search import cases


@pytest.mark.parametrize(("limit", "fits"), [(24, True), (23, False)])
def test_a_window_past_the_limit_is_declined(limit, fits, monkeypatch):
    """The even nodes and the odd ones are a cycle each, and the first window holds all 24 edges."""
    monkeypatch.setattr(limits, "SAT_VARIABLES", limit)
    edges, rng = [(node, (node + step) % 12) for step in (1, 2) for node in range(12)], Random(0)
    colouring = EdgeColouring(cases.instance_of(12, edges, 1), np.repeat([FREE, 0], 12), rng, cases.budget())
    assert cases.finished(windows.merge_cycles(colouring, rng, 1)) == fits
    assert cases.solves(12, edges, np.array(colouring.colours), 1) == fits
