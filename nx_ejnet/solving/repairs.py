"""How many rings a repair finds. That comes first, and then `solving/changes.py` makes them change less."""

from contextlib import suppress
from dataclasses import replace

from nx_ejnet.errors import NoDecompositionError, SearchTimeoutError
from nx_ejnet.results import Decomposition, cycle_of_links, with_bound
from nx_ejnet.solving.changes import with_fewer_changes
from nx_ejnet.solving.formula import has_formula
from nx_ejnet.solving.job import Job
from nx_ejnet.solving.ladder import mending_steps
from nx_ejnet.solving.most import most
from nx_ejnet.solving.numbering import numbers_like
from nx_ejnet.solving.rings import find_rings, most_rings
from nx_ejnet.solving.survivors import Survivors


def repaired_rings(job: Job, survivors: Survivors) -> Decomposition:
    """Return the rings that the job asks for. Their marks are the numbers of ``survivors.start``."""
    wanted = job.request.k
    if wanted == "max":
        return _most(job, survivors)
    if wanted is not None:
        return _closest(job, survivors, wanted)
    for k in range(job.table.degree_bound, 1, -1):
        with suppress(NoDecompositionError):
            return with_bound(_closest(job, survivors, k), k)
    return with_bound(_closest(job, survivors, 1), 1)


def _closest(job: Job, survivors: Survivors, k: int) -> Decomposition:
    return with_fewer_changes(job, survivors, find_rings(job, k, survivors.start(k)))


def _most(job: Job, survivors: Survivors) -> Decomposition:
    """Return as many rings as can be found, and at least as many as a fresh search finds in half the time.

    Most repairs end with a short try at the degree bound. It cannot eat into the fresh search's half.
    """
    table, clock = job.table, job.request.clock
    bound = max(table.degree_bound, 1)
    whole = int(survivors.is_whole.sum())
    if whole >= bound or has_formula(job):
        return _closest(job, survivors, bound)

    best = _short_try(job, survivors, bound) or _fresh(job, survivors)
    if best:
        bound = best.upper_bound
    if not best or len(best.marks) <= whole:
        first = max(whole, 1)
        best = find_rings(job, first, survivors.start(first))
    best = with_fewer_changes(job, survivors, best)

    # The marks may lead to more rings than a fresh search has found.
    def rings(k: int) -> Decomposition:
        return find_rings(job, k, survivors.start(k))

    more, bound = most(rings, best, len(best.marks), bound, clock, len(table.u))
    if more is not best:
        best = with_fewer_changes(job, survivors, more)
    return with_bound(best, bound)


def _short_try(job: Job, survivors: Survivors, k: int) -> Decomposition | None:
    """Try for `k` rings from the marks, in half of the time that a fresh search can spare."""
    clock = job.request.clock
    own_job = _with_own_clock(job, clock.seconds / 4 - clock.used / 2)
    steps = mending_steps(job.table)
    with suppress(NoDecompositionError, SearchTimeoutError), own_job.request.clock.within(steps):
        return find_rings(own_job, k, survivors.start(k))
    return None


def _fresh(job: Job, survivors: Survivors) -> Decomposition | None:
    """Do just as `decompose` does in half the time, and number the rings after the old ones."""
    clock = job.request.clock
    try:
        result = most_rings(_with_own_clock(job, min(clock.seconds / 2, clock.left)))
    except SearchTimeoutError:
        return None
    k = len(result.marks)
    return replace(result, marks=numbers_like(cycle_of_links(result), survivors.start(k), k))


def _with_own_clock(job: Job, seconds: float) -> Job:
    """Return the job anew, with so much of the time. Its work still shows on the progress bar."""
    return Job(job.table, replace(job.request, clock=job.request.clock.part(seconds)))
