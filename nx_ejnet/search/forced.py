"""Settle the edges about which there is no choice.

A node with no edge to spare uses them all, and a node with all the edges it needs loses the
rest. When one cycle is wanted, the used edges form paths, and an edge that would close one too
early is lost as well. Each step may allow others, and none loses a solution. What is left of
such a path is its two ends, as twins.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nx_ejnet.arrays import Array, integers
from nx_ejnet.connectivity import grouped
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.instance import ImpossibleError, Instance

OPEN, USED, LOST = range(3)


def reduce(instance: Instance, budget: Budget) -> tuple[Instance, Array]:
    """Return a smaller instance of the edges that are still `OPEN`, and the state of each edge."""
    if instance.spare.min() > 0 or (instance.k > 1 and not instance.spare.any()):
        return instance, np.full(len(instance.u), OPEN)
    forcing = _Forcing(instance)
    while forcing.waiting:
        budget.spend(forcing.settle(forcing.waiting.pop()))
    states = np.array(forcing.states)
    if instance.k > 1:  # a used edge has yet to get its colour
        states[states == USED] = OPEN
        return instance.restricted(states == OPEN), states
    kept = np.flatnonzero(forcing.lacking)
    rest = instance.restricted(states == OPEN)
    u, v, twins = (np.searchsorted(kept, nodes) for nodes in (rest.u, rest.v, np.array(forcing.far)[kept]))
    return replace(rest, u=u, v=v, twins=twins, origins=instance.origins[kept]), states


class _Forcing:
    def __init__(self, instance: Instance) -> None:
        self.k, self.u, self.v = instance.k, integers(instance.u), integers(instance.v)
        darts, bounds = grouped(instance.tails, instance.order)
        self.incident, self.bounds = integers(darts >> 1), integers(bounds)
        self.states = bytearray(len(instance.u))
        self.lacking = (instance.k * instance.needs).tolist()  # edges that a node has yet to use
        self.spare = instance.spare.tolist()  # edges that it has yet to lose
        self.far = instance.twins.tolist()  # for the end of a path, its other end
        self.paths = instance.length
        self.waiting = np.flatnonzero(instance.spare <= 0).tolist()

    def settle(self, node: int) -> int:
        """Decide the open edges of a node that has no choice, and return the steps taken."""
        steps = 1
        for edge in self._edges(node):
            if self.states[edge] == OPEN:
                steps += self._use(edge) if self.lacking[node] else self._lose(edge)
        if self.spare[node] < 0:
            raise ImpossibleError("the edges that a cycle is forced to take leave some node with too few")
        return steps

    def _edges(self, node: int) -> Sequence[int]:
        return self.incident[self.bounds[node] : self.bounds[node + 1]]

    def _lose(self, edge: int) -> int:
        self.states[edge] = LOST
        for end in self.u[edge], self.v[edge]:
            self.spare[end] -= 1
            if self.spare[end] in (0, -1):
                self.waiting.append(end)
        return 1

    def _use(self, edge: int) -> int:
        u, v = self.u[edge], self.v[edge]
        if not (self.lacking[u] and self.lacking[v]):
            return self._lose(edge)
        if self.k == 1 and self.paths == 1:  # the closing edge is left to the search
            return 1
        self.states[edge] = USED
        for end in u, v:
            self.lacking[end] -= 1
            if not self.lacking[end]:
                self.waiting.append(end)
        return self._join(self.far[u], self.far[v]) if self.k == 1 else 1

    def _join(self, first: int, last: int) -> int:
        """Record a new path by its ends, and lose the edges that would close it too early."""
        self.far[first], self.far[last] = last, first
        self.paths -= 1
        edges = min(self._edges(first), self._edges(last), key=len) if self.paths > 1 else []
        for edge in edges:
            if self.states[edge] == OPEN and self.u[edge] + self.v[edge] == first + last:
                self._lose(edge)
        return 4 + len(edges) // 4
