"""Give the search and the exact solver their turns until one of them has the answer.

The search is far faster at finding cycles, but only the solver can prove that there are none.
"""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from random import Random

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array, inverse
from nx_ejnet.connectivity import components, pair_codes
from nx_ejnet.search import exchanges, factors
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.colouring import Colouring
from nx_ejnet.search.exact import solve_exactly
from nx_ejnet.search.instance import Instance
from nx_ejnet.search.obstructions import check_cuts, check_graph


def find_cycles(instance: Instance, seed: int, budget: Budget) -> tuple[Array, str]:
    """Return the colour of each edge, and the method that found them."""
    check_graph(instance)
    budget.spend(instance.order)
    # Sorted edges make the result independent of how the graph happened to list them.
    u, v = instance.u, instance.v
    edges = np.argsort(pair_codes(instance.order, u, v), kind="stable")
    u, v = np.minimum(u, v)[edges], np.maximum(u, v)[edges]
    start = None if instance.start is None else instance.start[edges]
    colours, method = _alternate(replace(instance, u=u, v=v, start=start), seed, budget)
    return colours[inverse(edges)], method


def _alternate(instance: Instance, seed: int, budget: Budget) -> tuple[Array, str]:
    rng = Random(seed)
    colouring = Colouring(instance, rng.getrandbits(64), budget)
    search = _search(instance, colouring, rng)
    turn = 20_000 + 200 * len(instance.u)
    with closing(solve_exactly(instance, budget)) as exact:
        while True:
            stop = budget.steps + turn
            if all(budget.steps < stop for _ in search):
                return np.array(colouring.colours), "search"
            _check_subcycles(instance, np.array(colouring.colours), budget)
            stop = budget.steps + turn
            while budget.steps < stop and instance.k * len(instance.u) <= limits.SAT_VARIABLES:
                if (colours := next(exact)) is not None:
                    return colours, "exact"
            turn *= 2


def _check_subcycles(instance: Instance, colours: Array, budget: Budget) -> None:
    """Look for a small cut, which is often what a search is stuck on."""
    for colour in range(instance.k):
        edges = colours == colour
        check_cuts(instance, components(instance.order, instance.u[edges], instance.v[edges]))
        budget.spend(instance.order)


def _search(instance: Instance, colouring: Colouring, rng: Random) -> Iterator[None]:
    if instance.start is not None:
        factors.adopt(colouring, instance.start)
    yield from factors.complete(colouring, rng)
    yield from exchanges.merge(colouring, rng)
