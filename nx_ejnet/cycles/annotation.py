"""Write cycles onto the caller's graph. These are the only functions that change one."""

from itertools import count, islice
from typing import Any

import numpy as np

from nx_ejnet.arguments import attribute_name
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE
from nx_ejnet.cycles.decomposition import Request, by_search, decompose_table
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.marks import Marks
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.results import Decomposition, cycles_on
from nx_ejnet.verification.checker import check_marks, check_sequences


def annotate(
    graph: Graph,
    decomposition: Decomposition | None = None,
    *,
    attr: str = "cycle",
    k: int | None = None,
    seed: int = 0,
    time_limit: float | None = 60.0,
) -> Decomposition:
    """Mark every edge with its cycle, or with -1 if it is in none.

    Nothing else is changed, and nothing at all if an error is raised.

    Parameters
    ----------
    graph : graph
        A networkx, igraph or rustworkx graph, or a table, which gets a column.
    decomposition : Decomposition, optional
        Cycles of this graph. By default `decompose` is called.
    attr : str
        The edge attribute to write.
    k, seed, time_limit
        As for `decompose`.

    Returns
    -------
    Decomposition

    Raises
    ------
    InvalidInputError
        If the graph cannot hold marks, or `decomposition` does not fit it.
    NoDecompositionError, SearchTimeoutError
        As for `decompose`.

    Examples
    --------
    >>> G = nx.complete_graph(6)
    >>> _ = ej.annotate(G)
    >>> ej.verify(G)
    Valid: 2 edge-disjoint Hamiltonian cycles on 6 nodes, with 3 edges left over.
    """
    request = Request.checked(k, seed, time_limit)
    source, table = _opened(graph, attr)
    if decomposition is None:
        decomposition = decompose_table(table, request)
    elif not isinstance(decomposition, Decomposition):
        raise InvalidInputError(
            f"decomposition is {shown(decomposition)}, which is not a Decomposition. "
            "Pass what decompose returned, or nothing; attr and k are given by keyword."
        )
    elif request.k not in (None, len(decomposition.marks)):
        raise InvalidInputError(f"k is {shown(k)}, which contradicts {decomposition}. Leave k out.")
    _write(source, table, attr, decomposition)
    return decomposition


def repair(
    graph: Graph, k: int | None = None, *, attr: str = "cycle", seed: int = 0, time_limit: float | None = 60.0
) -> Decomposition:
    """Re-mark a graph that has lost links or nodes, keeping most of its marks.

    The `k` marks with the most edges left are mended, and other edges get -1 ("-1" if the marks
    are text). Few marks change, though not always the fewest possible. Check the result with
    ``verify(..., complete=False)``. If the marks are `k` right cycles already, or an error is
    raised, the graph is left as it was.

    Parameters
    ----------
    graph : graph
        A marked graph of a kind that `annotate` takes.
    k : int, optional
        The number of cycles. The default is half the minimum degree, rounded down.
    attr : str
        The edge attribute with the marks.
    seed, time_limit
        As for `decompose`.

    Returns
    -------
    Decomposition
        Its ``marks`` are the labels that were kept, such as ``[0, 2]``.

    Raises
    ------
    InvalidInputError
        If the graph has no marks, or cannot hold any.
    NoDecompositionError, SearchTimeoutError
        As for `decompose`.

    Examples
    --------
    >>> G = ej.torus_graph(12, 12)
    >>> G.remove_node(40)
    >>> len(ej.repair(G).cycles), bool(ej.verify(G, complete=False))
    (2, True)
    """
    request = Request.checked(k, seed, time_limit)
    source, table = _opened(graph, attr)
    old = Marks.read(table, source.edge_column(attr))
    if not old.labels:
        raise InvalidInputError(
            f"No edge has a mark in {attr!r}, so there is nothing to repair. Name the attr, or call annotate."
        )
    wanted = request.count(table)
    as_wanted = wanted == len(old.labels) and not len(old.disputed)
    if as_wanted and check_marks(table, old.labels, old.cycles, complete=False):
        return Decomposition(table, old.cycles, old.labels, "search")
    # No graph has more cycles than links, and the search will say why.
    result = by_search(table, request, *_survivors(old, min(wanted, len(table.u))))
    _write(source, table, attr, result)
    return result


def _opened(graph: Graph, attr: str) -> tuple[Source, EdgeTable]:
    source = source_of(graph)
    source.require_writable(attribute_name(attr))
    return source, EdgeTable.of(source)


def _survivors(old: Marks, wanted: int) -> tuple[Array, list[Any]]:
    """Return the cycle that each link starts in, and the marks of the `wanted` cycles."""
    sizes = np.bincount(old.cycles[old.cycles != NO_CYCLE], minlength=len(old.labels))
    kept = np.sort(np.argsort(-sizes, kind="stable")[:wanted])
    renumbered = np.full(len(old.labels) + 1, NO_CYCLE)
    renumbered[kept] = np.arange(len(kept))
    unused = (mark for mark in count() if mark not in old.labels)
    return renumbered[old.cycles], [
        *(old.labels[cycle] for cycle in kept),
        *islice(unused, wanted - len(kept)),
    ]


def _write(source: Source, table: EdgeTable, attr: str, decomposition: Decomposition) -> None:
    cycle_of = cycles_on(decomposition, table)
    if cycle_of is None:
        report, cycle_of = check_sequences(table, decomposition, complete=False)
        if not report:
            raise InvalidInputError(
                f"{decomposition} does not fit this graph ({report.problems[0]}). "
                "Leave it out, and annotate will decompose the graph as it is now."
            )
    marks = [*decomposition.marks, NO_CYCLE]
    if any(isinstance(mark, str) for mark in marks):
        # File writers drop or refuse an attribute that mixes text with numbers.
        marks = [str(mark) if isinstance(mark, int | float) else mark for mark in marks]
    values = np.fromiter(marks, dtype=object)
    source.write(attr, values[table.by_row(cycle_of)].tolist())
