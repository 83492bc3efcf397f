"""Re-mark a graph that has been damaged, starting from the marks that are left."""

from contextlib import suppress
from dataclasses import replace
from itertools import count, islice
from typing import Any, Literal

import numpy as np

from nx_ejnet.arguments import Seed
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, is_two_way
from nx_ejnet.cycles.strategy import cycles, most_cycles
from nx_ejnet.cycles.writing import opened, write
from nx_ejnet.errors import InvalidInputError, NoDecompositionError
from nx_ejnet.graphs.marks import Marks
from nx_ejnet.graphs.source import Graph
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.results import Decomposition, cycle_of_links, with_bound
from nx_ejnet.solving.request import Request, requested
from nx_ejnet.verification.checker import check_marks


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
        Its ``marks`` are the labels that were kept, such as ``[0, 2]``, and any new ones.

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
        source, table = opened(graph, attr, directed=request.directed)
        old = Marks.read(table, source.edge_column(attr))
        if not old.labels:
            raise InvalidInputError(
                f"No edge has a mark in {attr!r}, so there is nothing to repair. "
                "Name the attr, or call annotate."
            )
        if len(old.disputed) > np.count_nonzero(np.delete(old.cycles, old.disputed) != NO_CYCLE):
            source.warn(
                "Most opposite arcs have different marks, as one-way rings do, and undirected rings will "
                "replace them. To mend one-way rings, pass directed=True; to start anew, call annotate."
            )
        table = replace(table, arcs=old.arcs)
        whole = _whole_rings(table, old)
        result = _mended(table, old, whole, request)
        labels, spellings = _marks(old, whole, len(result.marks))
        is_same = labels == old.labels and np.array_equal(cycle_of_links(result), old.cycles)
        if is_same and not len(old.disputed):
            return replace(result, marks=spellings)
        return write(source, table, attr, replace(result, marks=[spellings[mark] for mark in result.marks]))


def _mended(table: EdgeTable, old: Marks, whole: Array, request: Request) -> Decomposition:
    if request.k == "max":
        return most_cycles(table, request, lambda k: _start(old, whole, k), int(whole.sum()) or 1)
    if request.k:
        return cycles(table, request.k, request, _start(old, whole, request.k))
    for k in range(table.degree_bound, 1, -1):
        with suppress(NoDecompositionError):
            return with_bound(cycles(table, k, request, _start(old, whole, k)), k)
    return with_bound(cycles(table, 1, request, _start(old, whole, 1)), 1)


def _whole_rings(table: EdgeTable, old: Marks) -> Array:
    """Return how many whole rings have each mark. An undirected ring, on both its arcs, counts as two."""
    whole = np.zeros(len(old.labels), dtype=int)
    for cycle in np.flatnonzero(np.bincount(old.cycles[old.cycles != NO_CYCLE]) >= table.order):
        u, v, ways = table.u[old.cycles == cycle], table.v[old.cycles == cycle], 1
        if table.directed and len(u) > table.order and is_two_way(table.order, u, v):
            u, v, ways = u[u < v], v[u < v], 2
        ring = replace(table, u=u, v=v, directed=table.directed and ways == 1)
        whole[cycle] = ways if check_marks(ring, [0], np.zeros_like(u), complete=False) else 0
    return whole


def _survivors(old: Marks, whole: Array, k: int) -> Array:
    """Return the best `k` cycles, or all if there are fewer, in their old order."""
    sizes = np.bincount(old.cycles[old.cycles != NO_CYCLE], minlength=len(old.labels))
    return np.sort(np.lexsort((-sizes, -whole))[:k])


def _start(old: Marks, whole: Array, k: int) -> Array:
    """Return the cycle that each link starts in."""
    kept, renumbered = _survivors(old, whole, k), np.full(len(old.labels) + 1, NO_CYCLE)
    renumbered[kept] = np.arange(len(kept))
    return renumbered[old.cycles]


def _marks(old: Marks, whole: Array, k: int) -> tuple[list[Any], list[Any]]:
    """Return the labels and the spellings of the survivors, and of new cycles to make up `k`."""
    kept = _survivors(old, whole, k)
    new = list(islice((mark for mark in count() if mark not in old.labels), k - len(kept)))
    return [old.labels[cycle] for cycle in kept] + new, [old.spellings[cycle] for cycle in kept] + new
