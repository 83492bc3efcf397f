"""Re-mark a graph that has been damaged, starting from the marks that are left.

A mark has a *label*, such as 1, and a *spelling*, as the graph holds it: "1" after GraphML, or 1.0 after
pandas. The spellings are written back. A link is *disputed* if its two arcs have different marks.
"""

from dataclasses import replace
from itertools import count, islice
from typing import Any, Literal

import numpy as np

from nx_ejnet.arguments import Seed
from nx_ejnet.arrays import Array, are_equal
from nx_ejnet.connectivity import NO_CYCLE, relabelled
from nx_ejnet.cycles.writing import opened, write
from nx_ejnet.errors import InvalidInputError
from nx_ejnet.graphs.marks import Marks
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.results import Decomposition, cycle_of_links
from nx_ejnet.solving.job import Job
from nx_ejnet.solving.repairs import repaired_rings
from nx_ejnet.solving.request import requested
from nx_ejnet.solving.survivors import Survivors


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
    their marks. Check the result with ``verify(..., complete=False)``. If the marks are `k` right cycles
    already, or an error is raised, the graph is left as it was.

    Parameters
    ----------
    graph : graph
        A marked graph of a kind that `annotate` takes.
    k : int or "max", optional
        The number of cycles. The default is what the lowest degree allows, and one fewer each time
        that is proved impossible. "max" finds at least the rings that are whole, and as many as
        `decompose` does in half the time. Either way, ``upper_bound`` records what was proved.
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
        lists the edges of each ring that it did not have before. Under a new mark that is all of them,
        except in the reverse of an undirected ring.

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
    >>> K = nx.complete_graph(5)
    >>> nx.set_edge_attributes(K, dict.fromkeys(nx.cycle_graph(5).edges, 0), "cycle")
    >>> K.add_edges_from([(5, 0), (5, 1)])
    >>> ej.repair(K, 1).changed
    [[(1, 5), (5, 0)]]
    """
    with requested(k, directed, seed, time_limit, progress) as request:
        source = opened(graph, attr, directed=request.directed)
        table = EdgeTable.of(source, directed=request.directed)
        old = _old_marks(source, table, attr)
        table = replace(table, arcs=old.arcs)
        survivors = Survivors.of(table, old.cycles)
        result = repaired_rings(Job(table, request), survivors)

        k, numbers = len(result.marks), np.array(result.marks)
        had = survivors.start(k)
        had[old.disputed] = NO_CYCLE
        is_new = had[result._links] != numbers[:, None]
        spellings = _spellings(old, survivors.best(k), k)
        result = replace(result, marks=[spellings[number] for number in numbers], _is_new=is_new)

        is_same = are_equal(relabelled(cycle_of_links(result), numbers), old.cycles)
        return result if is_same and not len(old.disputed) else write(source, attr, result)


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


def _spellings(old: Marks, kept: Array, k: int) -> list[Any]:
    """Return the marks of the rings that are kept, and new ones to make up `k`."""
    spellings = [old.spellings[ring] for ring in kept if ring < len(old.labels)]
    unused = (mark for mark in count() if mark not in old.labels)
    return spellings + list(islice(unused, k - len(spellings)))
