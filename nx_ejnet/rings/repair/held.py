"""The question that is left of a repair once some whole rings are *held* as they are."""

from contextlib import suppress

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal, inverse
from nx_ejnet.arrays.traversals import relabelled
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.numbering import renumbered
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import mending_steps, solve
from nx_ejnet.rings.search.instance import ImpossibleError, Instance


class Remainder:
    """The links that no held ring has. On them, the other rings are *colours*, numbered from 0."""

    def __init__(self, job: Job, k: int, start: Array, held: Array) -> None:
        table = job.table
        self._request = job.request
        self._start = start
        self._is_held = np.isin(start, held)  # (links,)
        self._rings = np.append(np.setdiff1d(np.arange(k), held), held)  # by colour, and then the held ones

        u, v = table.u[~self._is_held], table.v[~self._is_held]
        self._table = EdgeTable.bare(table.order, u, v, directed=table.directed)
        self.marks = self.colours_of(start)
        self.instance = Instance.of(table.order, u, v, k - len(held), self.marks, directed=table.directed)

    def is_held_in(self, ring_of: Array) -> bool:
        """Return whether some rings of the whole graph include the held ones."""
        return are_equal(ring_of[self._is_held], self._start[self._is_held])

    def colours_of(self, ring_of: Array) -> Array:
        """Return what such rings are on the remainder."""
        return relabelled(ring_of[~self._is_held], inverse(self._rings))

    def rings_of(self, colours: Array) -> Array:
        """Return the rings of the whole graph: these colours, and the held rings."""
        ring_of = self._start.copy()
        ring_of[~self._is_held] = relabelled(colours, self._rings)
        return ring_of

    def solution(self) -> Array | None:
        """Return rings that include the held ones, unless there are none or a short search finds none."""
        k = self.instance.k
        with suppress(ImpossibleError), self._request.clock.within(mending_steps(self._table)):
            colours, _ = solve(Job(self._table, self._request), k, self.marks)
            return self.rings_of(renumbered(colours, self.marks, k))
        return None
