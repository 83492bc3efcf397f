"""The portfolio for the longest tour: methods take turns at each block, until its tour meets its bound."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from math import inf
from random import Random
from typing import Any, TypeAlias

import numpy as np

from nx_ejnet.arrays.blocks import biconnected_blocks
from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import adjacency, components
from nx_ejnet.calls.budget import Budget, Clock, Work
from nx_ejnet.calls.turns import SAT_SOLVER, Method, take_turns
from nx_ejnet.errors import SearchTimeoutError
from nx_ejnet.rings.search.ring_portfolio import PROGRAMME
from nx_ejnet.tours.search import bounds, growth, maxsat, reductions, rotations
from nx_ejnet.tours.search.block import HELPER, Block

_FIRST_TURN, _TURN_PER_ARC = 2_000, 5  # steps: short, since the quick methods settle most blocks
_FIRST_VISIT, _VISIT_PER_ARC = 300_000, 100  # steps at one block while others wait, lest a hard one take all
_VISIT_GROWTH = 4  # from round to round, since each visit starts afresh

_Improver: TypeAlias = Callable[[Block, Budget], Work[None]]


@dataclass
class _Candidate:
    """A block that may hold the longest tour."""

    nodes: list[int]
    bound: int


def longest(
    order: int, arcs: Array, most: int, rng: Random, clock: Clock, *, directed: bool, has_helper: bool
) -> tuple[list[int], int]:
    """Return the best cycle along (2, m) `arcs` with up to `most` nodes, or no nodes, and an upper bound.

    Blocks are visited from the largest down, round after round, while one may beat the best so far.
    """
    tails, heads = arcs
    strong = components(order, tails, heads, strong=True)
    on_cycles = strong[tails] == strong[heads]
    matrix = adjacency(order, tails[on_cycles], heads[on_cycles])
    candidates = _candidates(matrix, most, directed=directed, has_helper=has_helper)

    best: list[int] = []
    visit = _FIRST_VISIT
    try:
        while candidates:
            for candidate in candidates:
                if candidate.bound <= len(best):
                    continue
                if best:  # a small block may be settled with no look at the clock
                    Budget(clock, "blocks").spend(len(candidate.nodes))
                inside = matrix[candidate.nodes][:, candidate.nodes].sorted_indices()
                block = Block(inside, candidate.bound, directed=directed, has_helper=has_helper)
                steps = visit + _VISIT_PER_ARC * inside.nnz if len(candidates) > 1 else inf
                try:
                    with clock.within(steps):
                        _search(block, len(best), rng, clock)
                finally:  # what was found counts even if time is up
                    candidate.bound = block.bound
                    if len(block.best) > len(best):
                        best = [candidate.nodes[node] for node in block.best]
            candidates = [candidate for candidate in candidates if candidate.bound > len(best)]
            visit *= _VISIT_GROWTH
    except SearchTimeoutError:
        if not best:
            raise
    return best, max([len(best)] + [candidate.bound for candidate in candidates])


def _candidates(matrix: Any, most: int, *, directed: bool, has_helper: bool) -> list[_Candidate]:
    """Return the blocks that can hold a tour, the largest first."""
    tails, heads = matrix.nonzero()
    blocks, _ = biconnected_blocks(matrix.shape[0], tails, heads, Budget(Clock(), "blocks"))
    shortest = 2 if directed or has_helper else 3
    blocks = [nodes for nodes in blocks if len(nodes) >= shortest]
    if has_helper:
        blocks = [nodes for nodes in blocks if HELPER in nodes]
    blocks.sort(key=len, reverse=True)
    return [_Candidate(sorted(nodes), min(len(nodes), most)) for nodes in blocks]


def _search(block: Block, rival: int, rng: Random, clock: Clock) -> None:
    """Go on until the bound is down to the best tour: this block's, or a `rival` length from another."""

    def is_settled() -> bool:
        return block.bound <= max(len(block.best), rival)

    def until_settled(improve: _Improver, budget: Budget) -> Work[bool | None]:
        """Run a method, and end the portfolio once the block is settled. One that runs out drops out."""
        if not is_settled():
            with closing(improve(block, budget)) as work:
                for _ in work:
                    yield
                    if is_settled():
                        break
        return True if is_settled() else None

    growth.first_tour(block, Budget(clock, "growth"))
    if block.best:
        growth.greedy_tour(block)
    improvers: dict[str, _Improver] = {
        "growth": _quick_methods,
        SAT_SOLVER: maxsat.solve,
        PROGRAMME: reductions.by_programme,
        "ring finder": partial(reductions.by_hamiltonian_cycle, rng=rng),
        "rotations": partial(rotations.rotate, rng=rng),
    }
    methods = [Method(name, partial(until_settled, improve)) for name, improve in improvers.items()]
    take_turns(methods, _FIRST_TURN + _TURN_PER_ARC * len(block.tails), clock)


def _quick_methods(block: Block, budget: Budget) -> Work[None]:
    """Run the methods that take about linear time, the most useful first."""
    bounds.by_chain(block, budget)
    yield
    yield from bounds.by_parity(block, budget)
    yield
    yield from growth.take_detours(block, budget)
    yield
    yield from bounds.by_matching(block, budget, np.arange(len(block.tails)))
    yield
    bounds.by_separator(block, budget)
