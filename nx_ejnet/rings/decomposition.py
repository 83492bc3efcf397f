"""Edge-disjoint Hamiltonian cycles of any graph."""

from typing import Literal

import numpy as np

from nx_ejnet.calls.arguments import Seed
from nx_ejnet.calls.request import Request, requested
from nx_ejnet.errors import InvalidInputError
from nx_ejnet.graphs.capacities import read_capacities, with_capacity
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.plans.results import Decomposition
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import find_rings, most_rings
from nx_ejnet.rings.refusals import next_best
from nx_ejnet.rings.widest_rings import widest_rings


def decompose(
    graph: Graph,
    k: int | Literal["max"] | None = None,
    *,
    capacity: str | None = None,
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Decomposition:
    """Split a graph's edges into Hamiltonian cycles, and verify them.

    A lattice that `certificate` serves, however it is labelled, is split by formula. Any other lattice, even
    with dead links, dead nodes or open sides, is split along its lines. On the remaining graphs a local
    search takes turns with exact methods, which can also prove that there is no solution. The graph is not
    changed.

    Marks are ignored. For the rings that a graph already has marked, call `get_decomposition`.

    Parameters
    ----------
    graph : graph
        A networkx, igraph or rustworkx graph; a numpy or scipy adjacency matrix; a dict of
        neighbours; an iterable or (m, 2) array of edges; or a dict of arrays or a data frame with
        ``source`` and ``target``. Parallel edges are separate links. Unless `directed`, if every
        row has its own reverse, each two are one link. A graph that could mean two things is refused.
    k : int or "max", optional
        Find this many edge-disjoint cycles in any graph, or with "max" as many as there are. By
        default the graph must be regular, and the cycles leave nothing or, if an undirected
        graph has odd degree, a perfect matching.
    capacity : str, optional
        The edge attribute or column that says how much each link carries, or "weight" for a matrix.
        The cycles then run at one rate, and may share a link while their rates fit its capacity: in each
        direction, if they are one-way. With a number as `k`, the rate is the greatest for that many.
        Otherwise the number is chosen too, for the most ``bandwidth``: the fewest that reach it, up to
        256 or four times the highest degree. The call ends as soon as those fill the narrowest cut.
        When time is up, the best so far comes back. 0 is a dead link.
    directed : bool
        Find one-way rings that share no arc. Each edge of an undirected graph is two opposite
        arcs, and each row of a table or list is one. On a triangular torus, ring i + 3 is
        ring i backwards.
    seed : int, random.Random, numpy generator or None
        The same graph and int give the same cycles in every process, unless time cuts "max" short.
    time_limit : float or None
        Seconds after which a search gives up, or with "max" returns the most cycles found so far.
        None lifts it. Reading the graph and splitting a triangular torus take seconds for a million
        nodes, and are not cut short. The SAT solver can overrun it by about a second.
        A first call imports libraries, and that does not count.
    progress : bool
        Show a bar on stderr. The turns of the search also go to the ``nx_ejnet`` logger, at DEBUG.

    Returns
    -------
    Decomposition
        With "max", it is the best possible if it has ``upper_bound`` cycles.

    Raises
    ------
    NoDecompositionError
        If the cycles are proved not to exist, with the reason and perhaps a ``separator``.
    SearchTimeoutError
        If time ran out first. The cycles may still exist.
    InvalidInputError
        If the graph has a loop, has an unpaired arc without `directed`, or could be read in two ways.
        Also if it is not regular, and there is no `k`.
        If a capacity is missing, negative, infinite or no number.
    TooLargeError
        If `k` is over 100,000 with `capacity`.

    See Also
    --------
    annotate, get_decomposition, hamiltonian_cycle, verify

    Examples
    --------
    >>> ej.decompose(nx.triangular_lattice_graph(8, 12, periodic=True))
    <Decomposition by the switch formula: 3 x 48 nodes, 0 edges left over>
    >>> ej.decompose(nx.grid_2d_graph(4, 5), k="max")
    <Decomposition by local search: 1 x 20 nodes, 11 edges left over>
    >>> len(ej.decompose(nx.complete_graph(8), directed=True).cycles)
    7
    >>> ej.decompose(nx.petersen_graph())
    Traceback (most recent call last):
    nx_ejnet.NoDecompositionError: The graph has no Hamiltonian cycle: ...
    """
    if k is None and capacity is not None:
        k = "max"  # with capacities, the two are one request
    with requested(k, directed, seed, time_limit, progress) as request:
        source = source_of(graph, capacity)
        capacity = with_capacity(source, capacity)
        if request.k != 1:
            source.require_single_links()
        table = EdgeTable.of(source, directed=request.directed)
        if capacity is None:
            return decompose_table(table, request)
        return widest_rings(table, capacity, read_capacities(source, table, capacity), request)


def decompose_table(table: EdgeTable, request: Request) -> Decomposition:
    """Decompose a graph that has been read."""
    job = Job(table, request)
    if request.k == "max":
        return most_rings(job)
    if request.k is None:
        _require_regular(table)
    return find_rings(job, request.k or max(table.degree_bound, 1))


def _require_regular(table: EdgeTable) -> None:
    if not table.order:
        raise InvalidInputError("The graph has no nodes, so it has no cycles. Check how it was read.")
    counts = np.stack(list(table.degrees_by_kind.values()))  # (kinds, nodes)
    if counts.min() == counts.max():
        return
    lowest = _degree_in_words(table, int(counts.argmin()))
    highest = _degree_in_words(table, int(counts.argmax()))
    if table.degree_bound:
        cure = 'Pass k to ask for that many cycles, or k="max" for as many as there are'
    else:
        cure = f"No cycle can pass the first of those nodes, whatever k is, so try {next_best(table)}"
    raise InvalidInputError(
        f"The graph is not regular, so Hamiltonian cycles cannot use it up: {lowest}, while {highest}. "
        f"{cure}. {table.caveat}".strip()
    )


def _degree_in_words(table: EdgeTable, place: int) -> str:
    """Describe one entry of the degrees of all kinds, laid end to end."""
    row, node = divmod(place, table.order)
    kind, counts = list(table.degrees_by_kind.items())[row]
    words = f"node {table.in_words(node)} has {kind} {counts[node]}"
    return words if table.degrees[node] else f"{words} and is isolated"
