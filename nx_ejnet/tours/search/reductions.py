"""Put the longest tour to the methods for Hamiltonian cycles: the dynamic programme, and the portfolio."""

from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array, numpy_rng
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search import bucket_elimination
from nx_ejnet.rings.search.instance import FREE, ImpossibleError, Instance
from nx_ejnet.rings.search.ring_portfolio import find_cycles
from nx_ejnet.tours.search import bounds
from nx_ejnet.tours.search.block import HELPER, Block

_SKIP_GROWTH = 8  # from one try of the programme to the next, so that there are few tries
_FIRST_TRY, _TRY_PER_ARC = 20_000, 5  # steps for the portfolio, which are enough for it to set up


def by_programme(block: Block, budget: Budget) -> Work[None]:
    """Settle a block of low treewidth. Few skips make few states, so the first tries allow few."""
    optional = range(1 if block.has_helper else 0, block.order)
    while len(block.best) < block.bound:
        fewest = block.order - block.bound
        no_better = block.order - len(block.best)
        skips = range(fewest, min(_SKIP_GROWTH * fewest + 2, no_better))
        try:
            colours = yield from bucket_elimination.solve(block.instance, budget, optional, skips)
        except ImpossibleError:
            block.limit(block.order - skips.stop)
            continue
        if colours is not None:
            block.offer_edges(colours != FREE)
            block.prove_best()
        return


def by_hamiltonian_cycle(block: Block, budget: Budget, rng: Random) -> Work[None]:
    """Seek a Hamiltonian cycle of the promising nodes, or else of those that a matching covers."""
    shuffler = numpy_rng(rng, 32)
    while True:
        # The portfolio cannot yield, so each try is paid for in advance, and is twice as long as the last.
        steps = _FIRST_TRY + _TRY_PER_ARC * len(block.tails) + budget.steps
        budget.spend(steps)
        yield

        is_kept = block.promising
        if is_kept is None or not len(block.best) < is_kept.sum() <= block.bound:
            is_kept = yield from bounds.by_matching(block, budget, shuffler.permutation(len(block.tails)))
        if is_kept.sum() > block.bound or (block.has_helper and not is_kept[HELPER]):
            continue

        edges, induced = _induced(block.instance, is_kept)
        try:
            with budget.clock.within(2 * steps):
                answer = find_cycles(induced, rng.getrandbits(32), budget.clock)
                block.offer_edges(edges[answer.colours != FREE])
        except ImpossibleError:
            if is_kept.all():
                block.limit(block.order - 1)
            block.promising = None


def _induced(instance: Instance, is_kept: Array) -> tuple[Array, Instance]:
    """Return the edges among some whole nodes, and the instance of those alone."""
    is_kept = is_kept[instance.whole_nodes]
    edges = np.flatnonzero(is_kept[instance.u] & is_kept[instance.v])
    number = np.cumsum(is_kept) - 1
    u, v = number[instance.u[edges]], number[instance.v[edges]]
    other_half = number[instance.other_half[is_kept]]
    return edges, Instance(u, v, 1, other_half, instance.origins[is_kept], instance.directed)
