"""Repair the rings of a damaged graph, starting from the marks that are left.

The number of rings comes first: the usual ladder finds them, with the marks as its start. From then on a
time-out loses nothing, and `fewer_changes.py` trades them for as many that change less.

A mark has a *label*, such as 1, and a *spelling*, as the graph holds it: "1" after GraphML, or 1.0 after
pandas. The spellings are written back. A link is *disputed* if its two arcs have different marks.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from typing import Literal

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE
from nx_ejnet.calls.arguments import Seed
from nx_ejnet.calls.most import most
from nx_ejnet.calls.request import requested
from nx_ejnet.errors import InvalidInputError, NoDecompositionError
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.marks import Marks, require_arcs
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.plans.mark_writing import require_markable, write_rings
from nx_ejnet.plans.numbering import NEW, inherited, numbers_like
from nx_ejnet.plans.results import Decomposition, cycle_of_links, with_bound
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import find_rings, has_formula, mending_steps, most_rings
from nx_ejnet.rings.repair.fewer_changes import with_fewer_changes
from nx_ejnet.rings.repair.survivors import Survivors

# Of the time, for fewer changes while more rings may exist. The fresh search can spare that, since it leaves
# out the numbers that the marks have led to.
_POLISH = 0.1


def repair(
    graph: Graph,
    k: int | Literal["max"] | None = None,
    *,
    attr: str = "cycle",
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Decomposition:
    """Re-mark a graph that has lost or gained links or nodes, and change few of its marks.

    It keeps `k` marks, whole rings first and then those with most edges left. Other edges get -1 ("-1" if
    the marks are text). Rings that are whole stay as they are, unless a short search finds no others beside
    them. The changes are few, but not proved the fewest. Where the rings resist mending, new ones take over
    their marks. If the marks are `k` right cycles already, or an error is raised, the graph is unchanged.

    Parameters
    ----------
    graph : graph
        A marked graph of a kind that `annotate` takes.
    k : int or "max", optional
        The number of cycles. The default is what the lowest degree allows, and one fewer each time
        that is proved impossible. "max" finds at least the rings that are whole, and as many as
        `decompose` does in about half the time. Either way, ``upper_bound`` records what was proved.
    attr : str
        The edge attribute with the marks.
    directed : bool
        Mend one-way rings. An undirected ring, marked on both arcs of its links, starts as two: one
        keeps the mark, and its reverse gets a new one.
    seed, time_limit, progress
        As for `decompose`. Once there are `k` rings, the limit only ends the search for fewer changes.

    Returns
    -------
    Decomposition
        Its ``marks`` are the labels that were kept, such as ``[0, 2]``, and any new ones. Its ``changed``
        lists the edges of each ring whose mark is new.

    Raises
    ------
    InvalidInputError
        If the graph has no marks, or `annotate` would refuse it; or if it has one-way marks, and `directed`
        is not set.
    NoDecompositionError, SearchTimeoutError
        As for `decompose`.

    Examples
    --------
    >>> G = ej.torus_graph(12, 12)
    >>> G.remove_node(40)
    >>> D = G.to_directed()
    >>> len(ej.repair(G).cycles), bool(ej.verify(G, complete=False))
    (2, True)
    >>> len(ej.repair(D, directed=True).cycles)
    5
    >>> K = nx.complete_graph(5)
    >>> nx.set_edge_attributes(K, dict.fromkeys(nx.cycle_graph(5).edges, 0), "cycle")
    >>> K.add_edges_from([(5, 0), (5, 1)])
    >>> ej.repair(K, 1).changed
    [[(1, 5), (5, 0)]]
    """
    with requested(k, directed, seed, time_limit, progress) as request:
        source = source_of(graph)
        require_markable(source, attr, to_mend=True)
        require_arcs(source, request.directed)
        table = EdgeTable.of(source, directed=request.directed)
        old = _old_marks(source, table, attr)
        table = replace(table, arcs=old.arcs)
        survivors = Survivors.of(table, old.cycles)
        result = _repaired_rings(Job(table, request), survivors)

        numbers = np.array(result.marks)
        origins = _origins(old, survivors, len(numbers))
        marks = inherited(old.spellings, origins)
        had = old.cycles.copy()
        had[old.disputed] = NO_CYCLE
        origin_of_ring = origins[numbers, None]
        is_new = (had[result._links] != origin_of_ring) | (origin_of_ring == NEW)
        result = replace(result, marks=[marks[number] for number in numbers], _is_new=is_new)

        is_same = not is_new.any() and np.count_nonzero(old.cycles != NO_CYCLE) == is_new.size
        return result if is_same and not len(old.disputed) else write_rings(source, attr, result)


def _old_marks(source: Source, table: EdgeTable, attr: str) -> Marks:
    """Read the marks. Refuse a graph that has none, or whose one-way rings are read as undirected."""
    old = Marks.read(table, source.edge_column(attr))
    if not old.labels:
        raise InvalidInputError(
            f"No edge has a mark in {attr!r}, so there is nothing to repair. Name the attr, or call annotate."
        )
    agreed = np.delete(old.cycles, old.disputed)
    if len(old.disputed) > np.count_nonzero(agreed != NO_CYCLE):  # fewer are slips, which a repair mends
        old.require_agreement(table)
    return old


def _origins(old: Marks, survivors: Survivors, k: int) -> Array:
    """Return the index of the old label, or `NEW`, for each of the `k` rings of ``survivors.start``.

    An undirected ring may survive as two one-way rings. Its label then goes to the first that is kept.
    """
    start = survivors.start(k)
    is_marked = start != NO_CYCLE
    labels = np.full(k, NEW)
    labels[start[is_marked]] = old.cycles[is_marked]
    _, firsts = np.unique(labels, return_index=True)
    origins = np.full(k, NEW)
    origins[firsts] = labels[firsts]
    return origins


def _repaired_rings(job: Job, survivors: Survivors) -> Decomposition:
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
