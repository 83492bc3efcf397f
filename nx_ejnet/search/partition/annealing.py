"""Simulated annealing of a partition, at one temperature, with its moves focused on the faults.

A move puts a node in another part, or swaps the parts of two neighbours, and Metropolis's rule keeps or
undoes it. Moves are made in rounds, next to a node that was at fault when the round began or that has
moved since. So a few faults in a large graph cost little, and are followed as they wander.
"""

import math
from collections.abc import Iterator
from itertools import count
from random import Random

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget, restart_effort
from nx_ejnet.search.instance import Work
from nx_ejnet.search.partition.moves import Partition
from nx_ejnet.search.partition.parts import Faults, Partitioning

# It matters only where the graph has few edges to spare. There, both 0.12 and 0.22 do clearly worse.
_TEMPERATURE = 0.17
_PATIENCE = 8_000  # steps for each edge with no new low, before a restart; with far fewer, tight graphs slow
_SHORTEST_ROUND = 50  # moves, which pay for finding the faults anew; with more, the focus goes stale


def solve(question: Partitioning, starts: Iterator[Array], rng: Random, budget: Budget) -> Work[Array]:
    """Anneal one of some endless starts after another, until a partition has no fault. This may never end."""
    attempts = count(1)
    while True:
        patience = _PATIENCE * len(question.u) * restart_effort(next(attempts))
        parts = yield from _anneal(question, next(starts), patience, rng, budget)
        if parts is not None:
            return parts
        budget.forfeit()


def _anneal(
    question: Partitioning, parts: Array, patience: int, rng: Random, budget: Budget
) -> Work[Array | None]:
    """Return a partition with no fault, or None once the faults have long stopped getting fewer."""
    faults = question.faults(parts, budget)
    if not faults.number:
        return parts  # as is usual in a dense graph, whose lists of neighbours would take long to make
    partition = Partition(question, parts, budget)
    fewest, improved_at = faults.number, budget.steps
    while not budget.should_restart(improved_at, patience):
        yield from _play_round(partition, faults, rng)
        parts = np.array(partition.parts)
        faults = question.faults(parts, budget)
        if not faults.number:
            return parts
        if faults.number < fewest:
            budget.credit(budget.steps - improved_at)
            fewest, improved_at = faults.number, budget.steps
    return None


def _play_round(partition: Partition, faults: Faults, rng: Random) -> Work[None]:
    """Try about one move for each node at fault, or stop sooner if no fault is left."""
    left = faults.number
    focus = faults.nodes.tolist()
    for _ in range(_SHORTEST_ROUND + len(focus)):
        centre = rng.choice(focus)
        node = rng.choice([centre, *partition.neighbours[centre]])
        change = _try_move(partition, node, rng)
        if change is not None:
            left += change
            focus.append(node)
        if not left:
            return
        yield


def _try_move(partition: Partition, node: int, rng: Random) -> int | None:
    """Make a random move at a node. Return how many more faults there are, or None if it was undone."""
    partner = rng.choice(partition.neighbours[node])
    old, new = partition.parts[node], partition.parts[partner]
    is_swap = old != new and rng.random() < 0.5
    if not is_swap:
        new = (old + rng.randrange(1, partition.k)) % partition.k

    change = partition.move(node, new)
    if is_swap:
        change += partition.move(partner, old)
    if change <= 0 or rng.random() < math.exp(-change / _TEMPERATURE):
        return change
    partition.put(node, old)
    if is_swap:
        partition.put(partner, new)
    return None
