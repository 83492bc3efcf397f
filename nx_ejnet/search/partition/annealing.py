"""Simulated annealing of a partition, at one temperature, with its moves focused on the faults.

A move puts a node in another part, or swaps the parts of two neighbours. Metropolis's rule keeps or undoes
it. Only the components that touch the node can change, so only those are searched.
"""

import math
from collections import deque
from collections.abc import Iterator
from random import Random

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget, restart_effort
from nx_ejnet.search.instance import Work
from nx_ejnet.search.partition.parts import Partitioning

_TEMPERATURE = 0.17
_PATIENCE = 2000
_ROUND = 100


def solve(question: Partitioning, starts: Iterator[Array], rng: Random, budget: Budget) -> Work[Array]:
    """Anneal one start after another, until a partition has no fault. This may never end."""
    for attempt, start in enumerate(starts, 1):
        parts = yield from _anneal(question, start, restart_effort(attempt), rng, budget)
        if parts is not None:
            return parts
        budget.forfeit()
    raise AssertionError("The starts are endless.")


def _anneal(
    question: Partitioning, start: Array, effort: int, rng: Random, budget: Budget
) -> Work[Array | None]:
    """Return a partition with no fault, or None once the faults have long stopped getting fewer."""
    faults = question.faults(start, budget)
    if not faults.number:
        return start
    partition = Partition(question, start, budget)
    left = fewest = faults.number
    improved_at = budget.steps
    while not budget.should_restart(improved_at, _PATIENCE * effort * len(question.u)):
        focus = faults.nodes.tolist()
        for _ in range(_ROUND + len(focus)):
            node = rng.choice(focus)
            if rng.random() < 0.8:
                node = rng.choice(partition.neighbours[node])
            change = _try_move(partition, node, rng)
            if change is not None:
                left += change
                focus.append(node)
            if not left:
                return np.array(partition.parts)
            if left < fewest:
                budget.credit(budget.steps - improved_at)
                fewest, improved_at = left, budget.steps
            yield
        faults = question.faults(np.array(partition.parts), budget)
        assert faults.number == left
    return None


def _try_move(partition: "Partition", node: int, rng: Random) -> int | None:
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


class Partition:
    """The part of each node, and for each slot the node's neighbours in that tree's part."""

    def __init__(self, question: Partitioning, parts: Array, budget: Budget) -> None:
        self.k = question.k
        self.budget = budget
        self.parts: list[int] = parts.tolist()
        self.neighbours: list[list[int]] = [[] for _ in range(question.order)]
        self.offers: list[list[int]] = [[] for _ in range(question.order * self.k)]
        for u, v in zip(question.u.tolist(), question.v.tolist(), strict=True):
            budget.spend(2)
            for node, other in (u, v), (v, u):
                self.neighbours[node].append(other)
                self.offers[node * self.k + self.parts[other]].append(other)

    def put(self, node: int, new: int) -> None:
        """Put a node in another part."""
        k, old = self.k, self.parts[node]
        self.parts[node] = new
        for other in self.neighbours[node]:
            self.offers[other * k + old].remove(node)
            self.offers[other * k + new].append(node)

    def move(self, node: int, new: int) -> int:
        """Do the same, and return how many more faults there are."""
        old = self.parts[node]
        before = self._pieces_around(node, new) + self._acyclic_around(node, new)
        self.put(node, new)
        return self._pieces_around(node, old) + self._acyclic_around(node, old) - before

    def _pieces_around(self, node: int, part: int) -> int:
        """Count the pieces of a part that a node outside it touches.

        A search starts from each neighbour, and two that meet go on as one. They take turns, and stop when
        only one is left, so the largest piece is never walked through.
        """
        k, offers = self.k, self.offers
        starts = offers[node * k + part]
        if len(starts) < 2:
            return len(starts)
        found_by = {start: start for start in starts}
        leaders = dict(found_by)  # the search that each has become a part of
        queues = {start: deque([start]) for start in starts}
        finished = 0
        while len(queues) > 1:
            for search, queue in list(queues.items()):
                if search not in queues:
                    continue
                for other in offers[queue.popleft() * k + part]:
                    if other not in found_by:
                        found_by[other] = search
                        queue.append(other)
                    elif (met := leaders[found_by[other]]) != search:
                        queue += queues.pop(met)
                        leaders = {start: search if old == met else old for start, old in leaders.items()}
                if not queue:
                    del queues[search]
                    finished += 1
        self.budget.spend(len(found_by))
        return finished + len(queues)

    def _acyclic_around(self, node: int, part: int) -> int:
        """Count the components with no cycle, among the leaf slots that a node's move to a part affects."""
        k, parts = self.k, self.parts
        slots = [node * k + tree for tree in range(k) if tree != parts[node]]
        slots += [other * k + part for other in self.neighbours[node] if parts[other] != part]
        seen: set[int] = set()
        count = sum(self._is_acyclic(slot, seen) for slot in slots if slot not in seen)
        self.budget.spend(5 + len(seen))
        return count

    def _is_acyclic(self, start: int, seen: set[int]) -> bool:
        """Search a leaf slot's component until a slot is seen twice.

        If an earlier search saw that slot, it stopped short of this one, and so has found a cycle.
        """
        k, parts, offers = self.k, self.parts, self.offers
        seen.add(start)
        queue = [(start, start)]
        for slot, previous in queue:
            part = parts[slot // k]
            for other in offers[slot]:
                following = other * k + part
                if following != previous:
                    if following in seen:
                        return False
                    seen.add(following)
                    queue.append((following, slot))
        return True
