"""Trade the rings of a repair for as many that change less.

A *change* is a link in a ring whose mark it did not have. Rings that are whole come first: if the others
can be found beside them, they are *fixed*, and the search for fewer changes never sees their links. That
search starts from the marks again and again, and keeps the best. When time runs out, the best so far stands.
"""

from collections.abc import Callable
from contextlib import suppress
from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal, inverse
from nx_ejnet.arrays.traversals import NO_CYCLE, relabelled
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.errors import SearchTimeoutError
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.plans.numbering import renumbered
from nx_ejnet.plans.results import Decomposition, cycle_of_links
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import MENDING, mending_steps, solve, verified
from nx_ejnet.rings.repair.rerouting import reroute
from nx_ejnet.rings.repair.survivors import Survivors
from nx_ejnet.rings.search.detours import Draft
from nx_ejnet.rings.search.instance import ImpossibleError, Instance
from nx_ejnet.rings.search.one_way import kempe_search
from nx_ejnet.rings.search.ring_portfolio import Solution
from nx_ejnet.rings.search.undirected import local_search

# Each method gets steps for what there is to gain. More of them trade time for fewer changes.
_STEPS = 15_000  # for any repair that might change less
_USUAL_CHANGES = 12  # for each gap, in a good repair of a torus. Each change beyond those earns more steps:
_STEPS_TO_SEARCH = 250
_STEPS_TO_REROUTE = 800  # for one gap. With half of that, a straight ring often stays unmended
_MOST_STEPS_PER_LINK = 400  # since a small graph has little to try

_FEW_GAPS = 12  # with more, rerouting rarely gets through them all in its steps


def with_fewer_changes(job: Job, survivors: Survivors, result: Decomposition) -> Decomposition:
    """Return the result, or a better one. The marks of both are the numbers of ``survivors.start``."""
    k = len(result.marks)
    start, whole = survivors.start(k), survivors.whole(k)
    if len(whole) == k:
        return result
    found = relabelled(cycle_of_links(result), np.array(result.marks))
    search = _FewerChanges(job, k, start, found)
    with suppress(SearchTimeoutError):
        search.fix(whole)
        search.improve()
    if search.best is found:
        return result
    return verified(job, Solution(search.best, MENDING), k, start)


class _FewerChanges:
    """The search for fewer changes. It keeps the best rings so far."""

    def __init__(self, job: Job, k: int, start: Array, found: Array) -> None:
        self.job, self.k, self.start = job, k, start
        # With the seed itself, it would repeat the first search.
        self.rng = Random(f"{job.request.seed} again")
        self.best = found
        self.changes = self._changes_of(found)
        self.remainder = _Remainder(job, k, start, fixed=np.arange(0))
        sizes = np.bincount(start[start != NO_CYCLE], minlength=k)
        self.gaps = int(np.maximum(job.table.order - sizes, 0).sum())  # each takes a change

    def fix(self, rings: Array) -> None:
        """Keep some whole rings as they are from now on, if the others can be found beside them."""
        remainder = _Remainder(self.job, self.k, self.start, rings)
        beside = self.best if remainder.is_fixed_in(self.best) else remainder.solution()
        if beside is not None:
            self.remainder = remainder
            self.best, self.changes = beside, self._changes_of(beside)

    def improve(self) -> None:
        """Give each method its steps."""
        if self.gaps <= _FEW_GAPS:
            # It must succeed at every gap, so the more there are, the less a long search promises.
            self._repeat("rerouting", self._reroute, _STEPS_TO_REROUTE // max(self.gaps, 1) ** 2)
        self._repeat("local search", self._search_locally, _STEPS_TO_SEARCH)

    def _repeat(
        self, name: str, method: Callable[[Budget], Work[Array | None]], steps_per_change: int
    ) -> None:
        remainder = self.remainder
        budget = Budget(self.job.request.clock, name)
        setup = 1_000 + len(remainder.marks) // 2
        while (steps_left := self._allowance(steps_per_change) - budget.steps) > setup:
            budget.spend(setup)
            colours = _finished(budget.run_within(steps_left, method(budget)))
            if colours is None:
                continue
            ring_of = remainder.rings_of(colours)
            changes = self._changes_of(ring_of)
            if changes < self.changes:
                self.best, self.changes = ring_of, changes

    def _allowance(self, steps_per_change: int) -> int:
        if self.changes <= self.gaps:
            return 0
        unusual = max(self.changes - _USUAL_CHANGES * self.gaps, 0)
        return min(_STEPS + steps_per_change * unusual, _MOST_STEPS_PER_LINK * len(self.start))

    def _changes_of(self, ring_of: Array) -> int:
        return int(np.count_nonzero((ring_of != NO_CYCLE) & (ring_of != self.start)))

    def _reroute(self, budget: Budget) -> Work[Array | None]:
        draft = Draft(self.remainder.instance, self.remainder.marks, self.rng, budget)
        return reroute(draft, most=self.changes - 1)

    def _search_locally(self, budget: Budget) -> Work[Array | None]:
        instance, rng = self.remainder.instance, self.rng
        if instance.directed:
            return (yield from kempe_search.from_marks(instance, rng, budget))
        colours, is_solved = yield from local_search.attempt(instance, instance.start, 1, rng, budget)
        return colours if is_solved else None


def _finished(work: Work[Array | None]) -> Array | None:
    """Run some work that takes turns with no other."""
    while True:
        try:
            next(work)
        except StopIteration as end:
            result: Array | None = end.value
            return result


class _Remainder:
    """The links that no fixed ring has. On them, the other rings are *colours*, numbered from 0."""

    def __init__(self, job: Job, k: int, start: Array, fixed: Array) -> None:
        table = job.table
        self._start = start
        self._is_fixed = np.isin(start, fixed)  # (links,)
        others = np.setdiff1d(np.arange(k), fixed)
        self._rings = np.append(others, fixed)  # the ring of each colour

        u, v = table.u[~self._is_fixed], table.v[~self._is_fixed]
        rest = EdgeTable.bare(table.order, u, v, directed=table.directed)
        self._job = Job(rest, job.request)
        self.marks = relabelled(start[~self._is_fixed], inverse(self._rings))
        self.instance = Instance.of_table(rest, len(others), self.marks)

    def is_fixed_in(self, ring_of: Array) -> bool:
        """Return whether some rings of the whole graph include the fixed ones."""
        return are_equal(ring_of[self._is_fixed], self._start[self._is_fixed])

    def rings_of(self, colours: Array) -> Array:
        """Return the rings of the whole graph: the fixed ones, and each colour as the ring most like it."""
        colours = renumbered(colours, self.marks, self.instance.k)
        ring_of = self._start.copy()
        ring_of[~self._is_fixed] = relabelled(colours, self._rings)
        return ring_of

    def solution(self) -> Array | None:
        """Return rings that include the fixed ones, unless there are none or a short search finds none."""
        job = self._job
        with suppress(ImpossibleError), job.request.clock.within(mending_steps(job.table)):
            colours, _ = solve(job, self.instance.k, self.marks)
            return self.rings_of(colours)
        return None
