"""Re-mark a graph that has been damaged, starting from the marks that are left.

A mark has a *label*, such as 1, and a *spelling*, as the graph holds it: "1" after GraphML, or 1.0 after
pandas. The spellings are written back. A link is *disputed* if its two arcs have different marks.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Any, Literal

import numpy as np

from nx_ejnet.arguments import Seed
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, is_two_way, relabelled
from nx_ejnet.cycles.writing import opened, write
from nx_ejnet.errors import InvalidInputError, NoDecompositionError
from nx_ejnet.graphs.marks import Marks
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.results import Decomposition, with_bound
from nx_ejnet.solving.job import Job
from nx_ejnet.solving.request import requested
from nx_ejnet.solving.rings import find_rings, most_rings
from nx_ejnet.verification.marked import check_marks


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
    """Re-mark a graph that has lost links or nodes, keeping most of its marks.

    It keeps `k` marks, whole rings first and then those with most edges left. Other edges get -1 ("-1" if
    the marks are text). Few marks change if the rings can be mended near the damage; otherwise new ones
    are found. Check the result with ``verify(..., complete=False)``. If the marks are `k` right cycles
    already, or an error is raised, the graph is left as it was.

    Parameters
    ----------
    graph : graph
        A marked graph of a kind that `annotate` takes.
    k : int or "max", optional
        The number of cycles. The default is what the lowest degree allows, and one fewer each time
        that is proved impossible. "max" works upward from the rings that are whole, and keeps what it
        has when time is up. Either way, ``upper_bound`` records what was proved.
    attr : str
        The edge attribute with the marks.
    directed : bool
        Mend one-way rings. An undirected ring, marked on both arcs of its links, starts as two.
    seed, time_limit, progress
        As for `decompose`.

    Returns
    -------
    Decomposition
        Its ``marks`` are the labels that were kept, such as ``[0, 2]``, and any new ones. Its ``changed``
        lists the edges of each ring that did not have its mark before.

    Raises
    ------
    InvalidInputError
        If the graph has no marks, or cannot hold any.
    NoDecompositionError, SearchTimeoutError
        As for `decompose`.

    Warns
    -----
    AmbiguousGraphWarning
        As for `decompose`, or if the marks look like one-way rings and `directed` is not set.

    Examples
    --------
    >>> G = ej.torus_graph(12, 12)
    >>> G.remove_node(40)
    >>> D = G.to_directed()
    >>> len(ej.repair(G).cycles), bool(ej.verify(G, complete=False))
    (2, True)
    >>> len(ej.repair(D, directed=True).cycles)
    5
    """
    with requested(k, directed, seed, time_limit, progress) as request:
        source = opened(graph, attr, directed=request.directed)
        table = EdgeTable.of(source, directed=request.directed)
        old = _old_marks(source, table, attr)
        table = replace(table, arcs=old.arcs)
        survivors = _Survivors(old, _whole_rings(table, old))
        result = _mended(Job(table, request), survivors)

        k = len(result.marks)
        numbers = np.array(result.marks)
        had = survivors.start(k)
        had[old.disputed] = NO_CYCLE
        is_new = had[result._links] != numbers[:, None]
        _, spellings = survivors.marks(k)
        result = replace(result, marks=[spellings[number] for number in numbers], _is_new=is_new)

        is_same = not is_new.any() and is_new.size == _sizes(old).sum() and not len(old.disputed)
        return result if is_same else write(source, attr, result)


def _old_marks(source: Source, table: EdgeTable, attr: str) -> Marks:
    """Read the marks. Refuse a graph that has none, and warn if they look like one-way rings."""
    old = Marks.read(table, source.edge_column(attr))
    if not old.labels:
        raise InvalidInputError(
            f"No edge has a mark in {attr!r}, so there is nothing to repair. Name the attr, or call annotate."
        )
    agreed = np.delete(old.cycles, old.disputed)
    if len(old.disputed) > np.count_nonzero(agreed != NO_CYCLE):
        source.warn(
            "Most opposite arcs have different marks, as one-way rings do, and undirected rings will "
            "replace them. To mend one-way rings, pass directed=True; to start anew, call annotate."
        )
    return old


@dataclass(frozen=True)
class _Survivors:
    """The old cycles, and which of them to keep for any number of rings."""

    old: Marks
    whole: Array  # (old cycles,) how many whole rings each is

    def best(self, k: int) -> Array:
        """Return `k` cycles, or all, in their old order: whole ones first, then those with most links."""
        ranked = np.lexsort((-_sizes(self.old), -self.whole))
        return np.sort(ranked[:k])

    def start(self, k: int) -> Array:
        """Return the cycle that each link starts in, with the best numbered from 0."""
        kept = self.best(k)
        numbers = np.full(len(self.old.labels), NO_CYCLE)
        numbers[kept] = np.arange(len(kept))
        return relabelled(self.old.cycles, numbers)

    def marks(self, k: int) -> tuple[list[Any], list[Any]]:
        """Return the labels and the spellings of the best, and of new cycles to make up `k`."""
        old, kept = self.old, self.best(k)
        unused = (mark for mark in count() if mark not in old.labels)
        new = list(islice(unused, k - len(kept)))
        labels = [old.labels[cycle] for cycle in kept]
        spellings = [old.spellings[cycle] for cycle in kept]
        return labels + new, spellings + new


def _mended(job: Job, survivors: _Survivors) -> Decomposition:
    wanted = job.request.k
    if wanted == "max":
        return most_rings(job, survivors.start, first=max(int(survivors.whole.sum()), 1))
    if wanted is not None:
        return find_rings(job, wanted, survivors.start(wanted))
    for k in range(job.table.degree_bound, 1, -1):
        with suppress(NoDecompositionError):
            return with_bound(find_rings(job, k, survivors.start(k)), k)
    return with_bound(find_rings(job, 1, survivors.start(1)), 1)


def _sizes(old: Marks) -> Array:
    """Return the number of links with each mark."""
    return np.bincount(old.cycles[old.cycles != NO_CYCLE], minlength=len(old.labels))


def _whole_rings(table: EdgeTable, old: Marks) -> Array:
    """Return how many whole rings have each mark. An undirected ring, on both its arcs, counts as two."""
    whole = np.zeros(len(old.labels), dtype=int)
    for cycle in np.flatnonzero(_sizes(old) >= table.order):
        links = old.cycles == cycle
        u, v = table.u[links], table.v[links]
        if table.directed and len(u) > table.order and is_two_way(table.order, u, v):
            rising = u < v
            whole[cycle] = 2 * _is_ring(table.order, u[rising], v[rising], directed=False)
        else:
            whole[cycle] = _is_ring(table.order, u, v, directed=table.directed)
    return whole


def _is_ring(order: int, u: Array, v: Array, *, directed: bool) -> bool:
    alone = EdgeTable.bare(order, u, v, directed=directed)
    return bool(check_marks(alone, [0], np.zeros_like(u), complete=False))
