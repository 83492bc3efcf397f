"""Write cycles onto the caller's graph."""

from typing import Literal

from nx_ejnet.arguments import Seed
from nx_ejnet.cycles.decomposition import decompose_table
from nx_ejnet.cycles.writing import opened, write
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.source import Graph
from nx_ejnet.results import Decomposition
from nx_ejnet.solving.request import Request, requested


def annotate(
    graph: Graph,
    decomposition: Decomposition | None = None,
    *,
    attr: str = "cycle",
    k: int | Literal["max"] | None = None,
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Decomposition:
    """Mark every edge with its cycle, or with -1 if it is in none.

    Nothing else is changed, and nothing at all if an error is raised.

    Parameters
    ----------
    graph : graph
        A networkx, igraph or rustworkx graph, or a table, which gets a column.
    decomposition : Decomposition, optional
        Cycles of this graph, which also say whether they are directed. By default `decompose` is called.
    attr : str
        The edge attribute to write.
    k, directed, seed, time_limit, progress
        As for `decompose`. The mark of a one-way ring belongs to one arc, so `directed` needs a
        directed graph or a table.

    Returns
    -------
    Decomposition
        It names the edges of the graph as it is now.

    Raises
    ------
    InvalidInputError
        If the graph cannot hold marks, or `decomposition` does not fit it.
    NoDecompositionError, SearchTimeoutError
        As for `decompose`.

    See Also
    --------
    repair, verify

    Examples
    --------
    >>> G = nx.complete_graph(6)
    >>> _ = ej.annotate(G)
    >>> ej.verify(G)
    Valid: 2 edge-disjoint Hamiltonian cycles on 6 nodes, with 3 edges left over.
    """
    with requested(k, directed, seed, time_limit, progress) as request:
        if decomposition is not None:
            _require_agreement(decomposition, request)
        one_way = decomposition.directed if decomposition else request.directed
        source, table = opened(graph, attr, directed=one_way)
        return write(source, table, attr, decomposition or decompose_table(table, request))


def _require_agreement(decomposition: object, request: Request) -> None:
    if not isinstance(decomposition, Decomposition):
        raise InvalidInputError(
            f"decomposition is {shown(decomposition)}, which is not a Decomposition. "
            "Pass what decompose returned, or nothing; attr and k are given by keyword."
        )
    if request.k not in (None, "max", len(decomposition.marks)):
        raise InvalidInputError(f"k is {shown(request.k)}, which contradicts {decomposition}. Leave k out.")
    if request.directed and not decomposition.directed:
        raise InvalidInputError(
            f"directed is True, which contradicts the undirected {decomposition}. Leave one of them out."
        )
