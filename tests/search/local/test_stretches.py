from random import Random

import numpy as np
import pytest

from nx_ejnet.search.instance import FREE
from nx_ejnet.search.local.colouring import Colouring
from nx_ejnet.search.local.stretches import Stretches
from tests.search import cases


def walked(colouring, window, dart):
    darts = [dart]
    while colouring.head[darts[-1]] not in window and (onward := colouring.after(darts[-1])) is not None:
        darts.append(onward)
    return darts


def recolour(colouring, window, rng):
    """Free a few of a window's edges, and fill the gaps in it at random."""
    darts = [dart for own in colouring.leaving for node in window for dart in own[node]]
    darts = [dart for dart in darts if colouring.head[dart] in window]
    for dart in rng.sample(darts, min(len(darts), 3)):
        colouring.paint(dart, FREE)
    for dart in rng.sample(darts, len(darts)):
        colour, ends = rng.randrange(colouring.k), (colouring.head[dart], colouring.head[dart ^ 1])
        if colouring.colours[dart >> 1] == FREE and all(colouring.lacks(colour, end) for end in ends):
            colouring.paint(dart, colour)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_remembered_stretches_end_where_walking_does(seed, directed):
    rng, order, walks = Random(seed), 601, 0
    edges = [(node, (node + step) % order) for step in (1, 2, 3) for node in range(order)]
    colours = np.repeat([0, 1, FREE], order)
    colouring = Colouring(cases.instance_of(order, edges, 2, directed), colours, rng, cases.budget())
    stretches = Stretches(colouring)
    for _ in range(150):
        first = rng.randrange(order)
        nodes = [(first + step) % order for step in range(rng.randint(1, 8))]
        window = {end for node in nodes for end in (node, colouring.other_half[node])}
        stretches.open(window)
        for dart in (dart for own in colouring.leaving[:FREE] for node in window for dart in own[node]):
            if colouring.head[dart] not in window:
                darts = walked(colouring, window, dart)
                assert (stretches.end(dart), stretches.end(dart, reach=20)) == (darts[-1], darts[:21][-1])
                walks += 1
        if rng.random() < 0.2:
            recolour(colouring, window, rng)
    assert walks > 500
