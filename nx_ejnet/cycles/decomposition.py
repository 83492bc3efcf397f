"""Edge-disjoint Hamiltonian cycles of any graph: by switches on a torus, by search elsewhere."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from nx_ejnet.arguments import seconds, whole
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE
from nx_ejnet.errors import IrregularGraphError, NotATorusError, SearchTimeoutError, shown
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.recognition.unfolding import unfold
from nx_ejnet.results import Decomposition, Embedding
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.instance import Instance
from nx_ejnet.search.turns import find_cycles
from nx_ejnet.switches.construction import link_marks
from nx_ejnet.verification.checker import check_marks


def decompose(
    graph: Graph, k: int | None = None, *, seed: int = 0, time_limit: float | None = 60.0
) -> Decomposition:
    """Split a graph's edges into Hamiltonian cycles, and verify them.

    A six-regular triangular torus, however it is labelled, is split by switches in
    near-linear time. Any other graph is searched, with a SAT solver taking turns to prove
    that there is no solution. The graph is not changed.

    Parameters
    ----------
    graph : graph
        A networkx, igraph or rustworkx graph; a numpy or scipy adjacency matrix; a dict of
        neighbours; an iterable or (m, 2) array of edges; or a dict of arrays or DataFrame with
        ``source`` and ``target``. Parallel edges are separate links. If every pair also stands
        reversed, each two are one link.
    k : int, optional
        Find this many edge-disjoint cycles in any graph. By default the graph must be regular,
        and the cycles leave nothing (even degree) or a perfect matching (odd degree).
    seed : int
        The same graph and seed give the same cycles in every process.
    time_limit : float or None
        Seconds after which a search gives up. Switches ignore it, and None lifts it.

    Returns
    -------
    Decomposition

    Raises
    ------
    NoDecompositionError
        If the cycles are proved not to exist, with the reason.
    SearchTimeoutError
        If time ran out first. The cycles may still exist.
    InvalidInputError
        If the graph is directed, has a loop, or could be read in two ways.

    Examples
    --------
    >>> ej.decompose(nx.triangular_lattice_graph(8, 12, periodic=True))
    <Decomposition by switches: 3 x 48 nodes, 0 edges left over>
    >>> ej.decompose(nx.grid_2d_graph(4, 5), k=1)
    <Decomposition by search: 1 x 20 nodes, 11 edges left over>
    >>> ej.decompose(nx.petersen_graph())
    Traceback (most recent call last):
    nx_ejnet.errors.NoDecompositionError: The graph has no Hamiltonian cycle: ...
    """
    request = Request.checked(k, seed, time_limit)
    return decompose_table(EdgeTable.of(source_of(graph)), request)


@dataclass(frozen=True)
class Request:
    """The arguments that `decompose`, `annotate` and `repair` share."""

    k: int | None
    seed: int
    budget: Budget  # its clock starts with the call

    @classmethod
    def checked(cls, k: object, seed: object, time_limit: object) -> "Request":
        """Check the caller's values."""
        count = None if k is None else whole(k, "k", minimum=1)
        return cls(count, whole(seed, "seed"), Budget(seconds(time_limit, "time_limit")))

    def count(self, table: EdgeTable) -> int:
        """Return `k`, or as many cycles as the lowest degree leaves room for, and at least one."""
        return self.k or max(int(table.degrees.min()) // 2 if table.order else 0, 1)


def decompose_table(table: EdgeTable, request: Request) -> Decomposition:
    """Decompose a graph that has been read."""
    if request.k is None:
        _require_regular(table)
    count = request.count(table)
    if count <= 3:
        with suppress(NotATorusError, SearchTimeoutError):
            return _by_switches(table, count)
    return by_search(table, request)


def _require_regular(table: EdgeTable) -> None:
    degree = table.degrees
    if not table.order:
        raise IrregularGraphError("The graph has no nodes, so it has no cycles. Check how it was read.")
    if degree.min() != degree.max():
        low, high = (shown(table.labels[int(node)]) for node in (degree.argmin(), degree.argmax()))
        isolated = " and is isolated" * (not degree.min())
        raise IrregularGraphError(
            f"The graph is not regular, so Hamiltonian cycles cannot use it up: node {low} has degree "
            f"{degree.min()}{isolated}, while node {high} has degree {degree.max()}. "
            "Pass k to ask for that many edge-disjoint cycles."
        )


def _by_switches(table: EdgeTable, count: int) -> Decomposition:
    network, nodes, links = unfold(table.labels, table.u, table.v)
    cycle_of = link_marks(network)[links]
    cycle_of[cycle_of >= count] = NO_CYCLE
    embedding = Embedding(network, table.labels, nodes)
    return _verified(table, cycle_of, list(range(count)), "switches", embedding)


def by_search(
    table: EdgeTable, request: Request, start: Array | None = None, marks: list[Any] | None = None
) -> Decomposition:
    """Search for cycles, from the cycle that `start` gives each link if there is one."""
    instance = Instance(table.labels, table.u, table.v, request.count(table), start)
    cycle_of, method = find_cycles(instance, request.seed, request.budget)
    return _verified(table, cycle_of, marks or list(range(instance.k)), method)


def _verified(
    table: EdgeTable, cycle_of: Array, marks: list[Any], method: str, embedding: Embedding | None = None
) -> Decomposition:
    report = check_marks(table, marks, cycle_of, complete=False)
    if not report:
        raise AssertionError(f"nx_ejnet found wrong cycles by {method}. Please report this.\n{report}")
    return Decomposition(table, cycle_of, marks, method, embedding)
