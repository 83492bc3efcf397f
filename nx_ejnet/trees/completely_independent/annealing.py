"""Simulated annealing of a partition, at one temperature, with its moves focused on the faults.

A move puts a node in another part, or swaps the parts of two neighbours, and Metropolis's rule keeps or
undoes it. Moves are made in rounds, next to a node that was at fault when the round began or that has
moved since. So a few faults in a large graph cost little, and are followed as they wander.
"""

from collections.abc import Iterator
from itertools import count
from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.budget import Budget, Work, restart_effort
from nx_ejnet.trees.completely_independent.moves import Partition
from nx_ejnet.trees.completely_independent.parts import Faults, Partitioning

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
    partition.faults = faults.number  # its own count is off by one for a part that has become empty
    focus = faults.nodes.tolist()
    for _ in range(_SHORTEST_ROUND + len(focus)):
        centre = rng.choice(focus)
        node = rng.choice([centre, *partition.neighbours[centre]])
        # This is Metropolis's rule, with the lot drawn first.
        tolerated = partition.faults + rng.expovariate(1 / _TEMPERATURE)
        if partition.try_move(_random_move(partition, node, rng), tolerated):
            focus.append(node)
        if not partition.faults:
            return
        yield


def _random_move(partition: Partition, node: int, rng: Random) -> dict[int, int]:
    """Return a new part for a node or, in up to half the cases, for it and a neighbour."""
    partner = rng.choice(partition.neighbours[node])
    own, partners = partition.parts[node], partition.parts[partner]
    if own != partners and rng.random() < 0.5:
        return {node: partners, partner: own}
    return {node: (own + rng.randrange(1, partition.k)) % partition.k}
