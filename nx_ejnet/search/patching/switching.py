"""Cycle patching on a lattice: switch its straight lines into rings, on unit squares.

It goes in rounds. A round traces the cycles, and then makes greedy switches: first those that join in
both colours, and then those that join in one. A split which that causes in the other is mended in the
next round. There are three kinds of round:

- the first takes the squares in order, so that the lines which stay apart lie side by side, for zigzags;
- the others take them at random;
- on a large lattice with few cycles left, every second one is many cheap rounds on a sample of the squares.
"""

from collections.abc import Iterator
from itertools import count
from random import Random

import numpy as np

from nx_ejnet.arrays import Array, chunks
from nx_ejnet.budget import Budget
from nx_ejnet.search.patching.cayley import CayleyGraph
from nx_ejnet.search.patching.factors import Effect, Factors, Square
from nx_ejnet.search.patching.region import Region
from nx_ejnet.search.patching.zigzag import zigzag

_PATIENCE = 30  # rounds in a row without fewer cycles, after which squares are unlikely to be enough
_FEW = 32  # squares that take about as long to try one by one as it takes numpy to start filtering
_FILTERED = 70  # squares that numpy filters in the time that it takes to try one
_TRIES_PER_JOIN = 4  # while squares keep joining, as on a thin lattice, a new filter would spare little
_STALLED = 16  # a round that joins no more than one cycle in so many goes on to switches that split
# Sampling pays on a lattice of so many nodes, and so many more for each cycle, since each is sampled.
_LARGE, _NODES_PER_CYCLE = 30_000, 250


def switch_lines(graph: CayleyGraph, k: int, rng: Random, budget: Budget) -> tuple[Array, bool]:
    """Return `k` 2-factors as the colour of each link, and whether each is one ring."""
    colours = graph.lines(k)
    for number, factors in enumerate(_rounds(graph, colours, Region.whole(graph, k), budget)):
        if not factors.excess:
            return colours, True
        has_few_cycles = graph.order > _LARGE + _NODES_PER_CYCLE * factors.excess
        if number % 2 and has_few_cycles:
            sample = Region.sample(graph, colours, factors.ways, rng, budget)
            for factors_in_sample in _rounds(graph, colours, sample, budget):
                if not factors_in_sample.excess:  # a sample has squares on every cycle
                    return colours, True
                _patch(factors_in_sample, rng)
        elif _patch(factors, rng if number else None):
            return colours, True
    return colours, False


def _rounds(graph: CayleyGraph, colours: Array, region: Region, budget: Budget) -> Iterator[Factors]:
    """Trace the cycles anew for each round, until they stop getting fewer."""
    record = len(colours)
    last_round = 0
    for number in count():
        factors = Factors(graph, colours, region, budget)
        budget.subcycles = factors.excess
        if factors.excess < record:
            record = factors.excess
            last_round = number + min(_PATIENCE, graph.order)
        if number > last_round:
            return
        yield factors


def _patch(factors: Factors, rng: Random | None) -> bool:
    """Make the switches of one round, the least harmful first. Return whether that surely leaves rings."""
    excess_before = factors.excess
    may_zigzag = len(factors.corners) == factors.graph.order  # a zigzag would step outside a sample

    # All the double joins are made before any zigzag can spoil one.
    double_joins = list(_switches(factors, Effect.JOINS, rng))
    if not factors.excess:  # nothing was split, so the count is exact
        return True
    for square in double_joins if may_zigzag else ():
        zigzag(factors, square)

    for least in Effect.KEEPS, Effect.SPLITS:
        is_stalled = excess_before - factors.excess <= excess_before // _STALLED
        if least == Effect.SPLITS and not is_stalled:
            break
        for square in _switches(factors, least, rng):
            if may_zigzag:
                zigzag(factors, square)
    return False


def _switches(factors: Factors, least: Effect, rng: Random | None) -> Iterator[Square]:
    """Switch the squares that join in one colour and do `least` or better in the other, and yield each.

    numpy filters a batch of squares, and the first few that pass are tried one by one. Those switches
    may spoil many of the others, so the rest are then filtered again.
    """
    graph = factors.graph
    batches = [(chunk, plane) for plane in graph.planes for chunk in chunks(len(factors.corners))]
    if rng:
        batches = rng.sample(batches, len(batches))
    for chunk, (i, j) in batches:
        corners = factors.corners[chunk]
        recent_joins = 0
        while factors.excess:
            sides = graph.square_sides(corners, i, j)
            corners = corners[factors.are_worth_switching(sides, least)]
            if not len(corners):
                break
            if rng:
                corners = np.roll(corners, rng.randrange(len(corners)))
            few = _FEW + len(corners) // _FILTERED + _TRIES_PER_JOIN * recent_joins
            excess_before = factors.excess
            for corner in corners[:few].tolist():
                if factors.try_switch((corner, i, j), least):
                    yield corner, i, j
            recent_joins = excess_before - factors.excess
            corners = corners[few:]
