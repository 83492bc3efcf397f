"""Constraint propagation: settle the edges about which there is no choice.

Three rules are applied until none does. None loses a solution.

- A node with no edge to spare uses all that it has.
- A node with all the edges that it needs loses the rest.
- When one cycle is wanted, the used edges form paths. An edge that would close one too early is lost.

Each such path is then contracted: its two ends become the halves of one split node.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nx_ejnet.arrays.integers import Array, integers
from nx_ejnet.arrays.traversals import grouped
from nx_ejnet.calls.budget import Budget
from nx_ejnet.rings.search.instance import ImpossibleError, Instance

OPEN, USED, LOST = range(3)


def reduce(instance: Instance, budget: Budget) -> tuple[Instance, Array]:
    """Return a smaller instance of the edges that are still `OPEN`, and the state of each edge."""
    has_choice_everywhere = instance.spare.min() > 0
    uses_every_edge = instance.k > 1 and not instance.spare.any()
    if has_choice_everywhere or uses_every_edge:
        return instance, np.full(len(instance.u), OPEN)

    propagation = _Propagation(instance)
    while propagation.waiting:
        budget.spend(propagation.settle(propagation.waiting.pop()))
    states = np.array(propagation.states)

    if instance.k > 1:
        states[states == USED] = OPEN  # a used edge has yet to get its colour
        return instance.restricted(states == OPEN), states

    # The inner nodes of the paths drop out, and the others are numbered anew.
    kept = np.flatnonzero(propagation.lacking)
    rest = instance.restricted(states == OPEN)
    far_ends = np.array(propagation.far_end)[kept]
    contracted = replace(
        rest,
        u=np.searchsorted(kept, rest.u),
        v=np.searchsorted(kept, rest.v),
        other_half=np.searchsorted(kept, far_ends),
        origins=instance.origins[kept],
    )
    return contracted, states


class _Propagation:
    """The state of each edge, and the nodes at which a rule may apply. Methods return their steps."""

    def __init__(self, instance: Instance) -> None:
        self.k = instance.k
        self.u = integers(instance.u)
        self.v = integers(instance.v)
        darts, bounds = grouped(instance.tails, instance.order)
        self.incident = integers(darts // 2)
        self.bounds = integers(bounds)
        self.states = bytearray(len(instance.u))
        self.lacking = (instance.k * instance.needs).tolist()  # edges that a node has yet to use
        self.spare = instance.spare.tolist()  # edges that it has yet to lose
        self.far_end = instance.other_half.tolist()  # for the end of a path, its other end
        self.paths = instance.length  # how many there are; at first each node is one
        self.waiting = np.flatnonzero(instance.spare <= 0).tolist()

    def settle(self, node: int) -> int:
        """Decide the open edges of a node that has no choice."""
        steps = 1
        for edge in self._edges_at(node):
            if self.states[edge] == OPEN:
                steps += self._use(edge) if self.lacking[node] else self._lose(edge)
        if self.spare[node] < 0:
            raise ImpossibleError("the edges that a cycle is forced to take leave some node with too few")
        return steps

    def _edges_at(self, node: int) -> Sequence[int]:
        return self.incident[self.bounds[node] : self.bounds[node + 1]]

    def _lose(self, edge: int) -> int:
        self.states[edge] = LOST
        for end in self.u[edge], self.v[edge]:
            self.spare[end] -= 1
            if self.spare[end] in (0, -1):  # it has just run out of choices, or of edges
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
        if self.k > 1:
            return 1
        return self._join_paths(self.far_end[u], self.far_end[v])

    def _join_paths(self, first: int, last: int) -> int:
        """Record a new path by its ends, and lose the edges that would close it too early."""
        self.far_end[first] = last
        self.far_end[last] = first
        self.paths -= 1
        if self.paths == 1:
            return 4
        edges = min(self._edges_at(first), self._edges_at(last), key=len)
        for edge in edges:
            # One end of the edge is an end of the path, so the sum tells whether the other is too.
            closes_path = self.u[edge] + self.v[edge] == first + last
            if closes_path and self.states[edge] == OPEN:
                self._lose(edge)
        return 4 + len(edges) // 4
