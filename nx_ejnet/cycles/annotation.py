"""Write cycles onto the caller's graph."""

from typing import Literal

from nx_ejnet.arguments import Seed
from nx_ejnet.cycles.decomposition import decompose_table
from nx_ejnet.cycles.refit import fitted
from nx_ejnet.cycles.writing import require_markable, write_rings
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.plan import GivenPlan
from nx_ejnet.graphs.marks import require_arcs
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.results import Decomposition, links_of_cycles
from nx_ejnet.solving.job import Job
from nx_ejnet.solving.ladder import KEPT_MARKS
from nx_ejnet.solving.request import Request, requested
from nx_ejnet.solving.rings import most_rings
from nx_ejnet.verification.marked import check_attribute


def annotate(
    graph: Graph,
    decomposition: GivenPlan = None,
    *,
    attr: str = "cycle",
    k: int | Literal["max"] | None = None,
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Decomposition:
    """Mark every edge with its cycle, or with -1 if it is in none.

    Nothing is overwritten but marks, and nothing at all if an error is raised.

    Parameters
    ----------
    graph : graph
        A networkx, igraph or rustworkx graph, or a table, which gets a column.
    decomposition : rings, optional
        Rings of this graph, in any form that `verify` takes. They keep their own marks, and a
        result says whether they are directed. By default `decompose` is called.
    attr : str
        The edge attribute to write.
    k, directed, seed, time_limit, progress
        As for `decompose`. The mark of a one-way ring belongs to one arc, so `directed` needs a
        directed graph or a table.

    Returns
    -------
    Decomposition
        It names the edges of the graph as it is now. If the rings were found in another graph, it has
        no ``embedding`` or bound from that one. If capacities have changed, its ``rate`` is
        lowered to what the rings can still carry, and its bounds are those of the new capacities.

    Raises
    ------
    InvalidInputError
        If the graph cannot hold marks, or `decomposition` does not fit it.
    NoDecompositionError, SearchTimeoutError
        As for `decompose`.

    See Also
    --------
    get_decomposition, repair, verify

    Examples
    --------
    >>> G = nx.complete_graph(6)
    >>> _ = ej.annotate(G)
    >>> ej.verify(G)
    Valid: 2 edge-disjoint Hamiltonian cycles on 6 nodes, with 3 edges left over.
    """
    with requested(k, directed, seed, time_limit, progress) as request:
        source = source_of(graph)
        require_markable(source, attr)
        require_arcs(source, request.directed)
        if decomposition is None:
            return write_rings(source, attr, _found(source, attr, request))
        return _write_given(source, attr, decomposition, request)


def _found(source: Source, attr: str, request: Request) -> Decomposition:
    """Return the rings that are asked for: those that are marked already, if they will do."""
    fit = check_attribute(source, attr, complete=False, directed=request.directed)
    if not fit.report:
        return decompose_table(fit.table, request)
    table, count = fit.table, len(fit.marks)
    marked = Decomposition(table, links_of_cycles(fit.cycle_of, count), fit.marks, KEPT_MARKS)
    job = Job(table, request)
    if request.k == "max":
        return most_rings(job, marked)
    is_complete = job.is_regular and count == table.degree_bound
    is_answer = is_complete if request.k is None else count == request.k
    return marked if is_answer else decompose_table(table, request)


def _write_given(source: Source, attr: str, given: GivenPlan, request: Request) -> Decomposition:
    if isinstance(given, Decomposition) and request.directed and not given.directed:
        raise InvalidInputError(
            f"directed is True, which contradicts the undirected {given}. Leave one of them out."
        )
    result = fitted(source, given, directed=request.directed, name="decomposition")
    require_arcs(source, result.directed)
    if request.k not in (None, "max", len(result.marks)):
        raise InvalidInputError(f"k is {shown(request.k)}, which contradicts {result}. Leave k out.")
    return write_rings(source, attr, result)
