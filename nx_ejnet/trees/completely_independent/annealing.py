"""Simulated annealing of a partition, at one temperature, with its moves focused on the faults.

A move puts a node in another part, or swaps the parts of two neighbours, and Metropolis's rule keeps or
undoes it. Moves are made in rounds, next to a node that was at fault when the round began or that has
moved since. So a few faults in a large graph cost little, and are followed as they wander.
"""

from collections import deque
from collections.abc import Iterator
from itertools import count
from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.budget import Budget, Work, restart_effort
from nx_ejnet.trees.completely_independent.partitions import Faults, Partitioning

# It matters only where the graph has few edges to spare. There, both 0.12 and 0.22 do clearly worse.
_TEMPERATURE = 0.17
_PATIENCE = 8_000  # steps for each edge with no new low, before a restart; with far fewer, tight graphs slow
_SHORTEST_ROUND = 50  # moves, which pay for finding the faults anew; with more, the focus goes stale
_REMEMBERED = 100_000  # partitions, after which all are forgotten; this only bounds the memory


def anneal(question: Partitioning, starts: Iterator[Array], rng: Random, budget: Budget) -> Work[Array]:
    """Anneal one of some endless starts after another, until a partition has no fault. This may never end."""
    attempts = count(1)
    while True:
        patience = _PATIENCE * len(question.u) * restart_effort(next(attempts))
        parts = yield from _one_run(question, next(starts), patience, rng, budget)
        if parts is not None:
            return parts
        budget.forfeit()


def _one_run(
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


def _play_round(partition: "Partition", faults: Faults, rng: Random) -> Work[None]:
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


def _random_move(partition: "Partition", node: int, rng: Random) -> dict[int, int]:
    """Return a new part for a node or, in up to half the cases, for it and a neighbour."""
    partner = rng.choice(partition.neighbours[node])
    own, partners = partition.parts[node], partition.parts[partner]
    if own != partners and rng.random() < 0.5:
        return {node: partners, partner: own}
    return {node: (own + rng.randrange(1, partition.k)) % partition.k}


class Partition:
    """The part of each node, and each slot's *offers*: its node's neighbours in its tree's part.

    A move changes only the components of slots that touch its node. Those are searched before and after, and
    each search stops as soon as its answer is known. An annealing that is nearly done keeps coming back to
    the same partitions, so their faults are remembered, under a Zobrist hash.
    """

    def __init__(self, question: Partitioning, parts: Array, budget: Budget) -> None:
        self.k = question.k
        self.budget = budget
        self.parts: list[int] = parts.tolist()
        self.faults = question.faults(parts, budget).number
        self.fingerprint = 0  # the hashes of each (node, part) that has come or gone, combined by xor
        self.known_faults: dict[int, int] = {}  # by fingerprint
        self.neighbours: list[list[int]] = [[] for _ in range(question.order)]
        self.offers: list[list[int]] = [[] for _ in range(question.order * self.k)]
        for u, v in zip(question.u.tolist(), question.v.tolist(), strict=True):
            budget.spend(2)
            for node, other in (u, v), (v, u):
                self.neighbours[node].append(other)
                self.offers[node * self.k + self.parts[other]].append(other)

    def try_move(self, new_parts: dict[int, int], tolerated: float) -> bool:
        """Give some nodes new parts, unless that leaves more faults than are tolerated. Say if it did."""
        self.budget.spend(5)
        old_parts = {node: self.parts[node] for node in new_parts}
        fingerprint = self.fingerprint
        for assignment in *old_parts.items(), *new_parts.items():
            fingerprint ^= hash(assignment)
        if self.known_faults.get(fingerprint, 0) > tolerated:
            return False

        faults = self.faults
        for node, part in new_parts.items():
            faults += self._move(node, part)
        if len(self.known_faults) >= _REMEMBERED:
            self.known_faults.clear()
        self.known_faults[fingerprint] = faults
        if faults > tolerated:
            for node, part in old_parts.items():
                self._put(node, part)
            return False
        self.faults, self.fingerprint = faults, fingerprint
        return True

    def _put(self, node: int, new: int) -> None:
        """Put a node in another part."""
        k, old = self.k, self.parts[node]
        self.parts[node] = new
        for other in self.neighbours[node]:
            self.offers[other * k + old].remove(node)
            self.offers[other * k + new].append(node)

    def _move(self, node: int, new: int) -> int:
        """Do the same, and return how many more faults there are, provided that no part is ever empty."""
        old = self.parts[node]
        before = self._pieces_around(node, new) + self._acyclic_around(node, new)
        self._put(node, new)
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
        found_by = {start: start for start in starts}  # a search is named after its start
        queues = {start: deque([start]) for start in starts}
        merged_into: dict[int, int] = {}
        finished = 0
        while len(queues) > 1:
            self.budget.spend(len(queues))
            for search, queue in list(queues.items()):
                if search in merged_into:
                    continue
                for other in offers[queue.popleft() * k + part]:
                    met = found_by.get(other)
                    while met in merged_into:
                        met = merged_into[met]
                    if met is None:
                        queue.append(other)
                    elif met != search:
                        queue += queues.pop(met)
                        merged_into[met] = search
                    found_by[other] = search
                if not queue:
                    del queues[search]
                    finished += 1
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
