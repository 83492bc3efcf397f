"""Small instances with the verdict of brute force, and a way to run one method by itself."""

from functools import cache

import numpy as np
import pytest

from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.rings.search.instance import ImpossibleError, Instance
from tests import oracle, samples

COUNT = 84  # of each kind
MANY = 200  # for the quick checks, which few cases put to the test

every_kind = pytest.mark.parametrize(("k", "directed"), [(k, d) for k in (1, 2, 3) for d in (False, True)])


def finished(work):
    """Run a method to its end, giving no other a turn, and return its result."""
    while True:
        try:
            next(work)
        except StopIteration as end:
            return end.value


def budget():
    return Budget(Clock(), "test")


def instance_of(order, edges, k, directed=False):
    return Instance.of(order, *np.array(list(edges), dtype=np.int64).reshape(-1, 2).T, k, directed=directed)


@cache
def _all_judged(k, directed):
    return [
        (order, edges, oracle.has_disjoint_cycles(range(order), edges, k, directed=directed))
        for order, edges in samples.small_graphs(MANY, k, directed=directed)
    ]


def judged(k, directed, count=COUNT):
    """Return a list of (order, edges, whether there are k cycles)."""
    cases = _all_judged(k, directed)[:count]
    assert 0.2 < np.mean([exists for *_, exists in cases]) < 0.8
    return cases


def solves(order, edges, colours, k, directed=False):
    marked = [(*edge, colour) for edge, colour in zip(edges, colours.tolist(), strict=True)]
    is_right = oracle.marks_are_hamiltonian(range(order), marked, range(k), directed=directed)
    return is_right and set(colours.tolist()) <= {-1, *range(k)}


def agrees(solve, k, directed):
    """Whether a complete method solves each case that has a solution, and refutes the rest."""
    for order, edges, exists in judged(k, directed):
        try:
            colours = solve(instance_of(order, edges, k, directed))
        except ImpossibleError:
            assert not exists, (order, edges)
        else:
            assert solves(order, edges, colours, k, directed), (order, edges)
            assert exists, (order, edges)
    return True
