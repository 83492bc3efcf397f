"""How many rings a repair finds. That comes first, and then `changes.py` makes them change less."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf

from nx_ejnet.calls.most import most
from nx_ejnet.errors import NoDecompositionError
from nx_ejnet.plans.numbering import numbers_like
from nx_ejnet.plans.results import Decomposition, cycle_of_links, with_bound
from nx_ejnet.rings.formula import has_formula
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import mending_steps
from nx_ejnet.rings.repair.changes import with_fewer_changes
from nx_ejnet.rings.repair.survivors import Survivors
from nx_ejnet.rings.rings import find_rings, most_rings

# Of the time, for fewer changes while more rings may exist. The fresh search can spare that, since it leaves
# out the numbers that the marks have led to.
_POLISH = 0.1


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
    """Return as many rings as can be found, and as many as a fresh search finds in about half the time.

    Most repairs end in the first half, which goes to short searches from the marks.
    """
    table, clock = job.table, job.request.clock
    links, bound = len(table.u), max(table.degree_bound, 1)
    whole = int(survivors.is_whole.sum())
    if whole >= bound or has_formula(job):
        return _closest(job, survivors, bound)

    best = None
    with clock.for_seconds(clock.left / 2):
        short_try = partial(_short_try, job, survivors)
        best, bound = most(short_try, best, whole, bound, clock, links, leap=True)
    if whole and not best:
        best = find_rings(job, whole, survivors.start(whole))
    if best:
        seconds = inf if len(best.marks) == bound else _POLISH * clock.seconds
        with clock.for_seconds(seconds):
            best = with_fewer_changes(job, survivors, best)
    if not best or len(best.marks) < bound:
        best, bound = _or_fresh(job, survivors, best, bound)

    # A longer search from the marks may lead to more rings than either has found.
    long_try = partial(_closest, job, survivors)
    best, bound = most(long_try, best, len(best.marks), bound, clock, links)
    return with_bound(best, bound)


def _short_try(job: Job, survivors: Survivors, k: int) -> Decomposition | None:
    """Return `k` rings, if a few steps from the marks lead to them."""
    with job.request.clock.within(mending_steps(job.table)):
        return find_rings(job, k, survivors.start(k))
    return None


def _or_fresh(
    job: Job, survivors: Survivors, known: Decomposition | None, bound: int
) -> tuple[Decomposition, int]:
    """Return the `known` rings, or more if the search of `decompose` finds them, and the bound by then."""
    clock = job.request.clock
    best = known
    with clock.for_seconds(clock.seconds / 2):
        best = most_rings(Job(job.table, job.request), known)  # the old job may have had no time to identify
        bound = min(bound, best.upper_bound)
    if best is None:
        return _closest(job, survivors, 1), bound
    k = len(best.marks)
    if known and len(known.marks) == k:
        return known, bound
    marks = numbers_like(cycle_of_links(best), survivors.start(k), k)
    return with_fewer_changes(job, survivors, replace(best, marks=marks)), bound
