"""Mark rings, a tour or trees on the caller's graph."""

from dataclasses import replace
from typing import Any, Literal, overload

from nx_ejnet.annotation.placing import placed_tour, placed_trees
from nx_ejnet.calls.arguments import Seed
from nx_ejnet.calls.request import Request, requested
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.marks import require_arcs
from nx_ejnet.graphs.source import Graph, Source, has_one_way_arcs
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.mark_writing import require_markable, write, write_rings
from nx_ejnet.plans.plan import GivenPlan, Kind, Plan
from nx_ejnet.plans.reader import read_plan, source_for
from nx_ejnet.plans.results import Decomposition, Tour, links_of_cycles
from nx_ejnet.plans.tree_results import Trees
from nx_ejnet.rings.decomposition import decompose_table
from nx_ejnet.rings.given import fitted
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import KEPT_MARKS, most_rings
from nx_ejnet.verification.marked import check_attribute
from nx_ejnet.verification.sequences import as_hamiltonian_path, check_rings

_ATTRS = {Kind.RINGS: "cycle", Kind.TOUR: "tour", Kind.TREES: "tree"}
_NAME = "decomposition"


@overload
def annotate(
    graph: Graph,
    decomposition: None = None,
    *,
    attr: str | None = None,
    k: int | Literal["max"] | None = None,
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Decomposition: ...


@overload
def annotate(
    graph: Graph,
    decomposition: GivenPlan,
    *,
    attr: str | None = None,
    k: int | Literal["max"] | None = None,
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Any: ...


def annotate(
    graph: Graph,
    decomposition: GivenPlan = None,
    *,
    attr: str | None = None,
    k: int | Literal["max"] | None = None,
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Decomposition | Tour | Trees:
    """Mark every edge with its ring, tour or tree, or with -1 if it is in none.

    Nothing is overwritten but marks, and nothing at all if an error is raised.

    Parameters
    ----------
    graph : graph
        A networkx, igraph or rustworkx graph, or a table, which gets a column.
    decomposition : rings, a tour or trees, optional
        In any form that `verify` or `verify_trees` takes. Rings and trees keep their own marks, and a
        tour's edges get 0. By default `decompose` is called, unless the marks already answer the request.
    attr : str, optional
        The edge attribute to write: by default "cycle" for rings, "tour" for a tour and "tree" for trees.
    k, directed, seed, time_limit, progress
        As for `decompose`. An edge holds one mark, so one-way rings, and trees that take a link in opposite
        directions, need a directed graph or a table with a row for each direction.

    Returns
    -------
    Decomposition, Tour or Trees
        What was marked, on the graph as it is now. If it was found in another graph, it has no
        ``embedding`` or bound from that one. If capacities have changed, the ``rate`` of rings is lowered
        to what they can still carry.

    Raises
    ------
    InvalidInputError
        If the graph cannot hold marks, or has other data in `attr`; if it is a networkx view, and a mark
        would change; or if `decomposition` does not fit it.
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
    >>> G = nx.lollipop_graph(3, 1)
    >>> ej.annotate(G, ej.longest_cycle(G))
    <Tour: a cycle of 3 nodes; the best possible>
    >>> _ = ej.annotate(G, ej.broadcast_trees(G, 3))
    >>> G.edges[2, 3]
    {'tour': -1, 'tree': 0}
    """
    with requested(k, directed, seed, time_limit, progress) as request:
        source, _ = source_for(graph, decomposition)
        kind, given = _with_kind(source, decomposition, request.directed)
        attr = _ATTRS[kind] if attr is None else attr
        require_markable(source, attr, by_trees=kind is Kind.TREES)
        if kind is Kind.TOUR:
            tour, tour_of_row = placed_tour(source, given)
            _require_number(request, 1, tour)
            write(source, attr, [0], tour_of_row)
            return tour
        if kind is Kind.TREES:
            trees, tree_of_row = placed_trees(source, given, directed=request.directed)
            _require_number(request, len(trees.marks), trees)
            write(source, attr, trees.marks, tree_of_row)
            return trees
        rings = _found(source, attr, request) if given is None else _given_rings(source, given, request)
        return write_rings(source, attr, rings)


def _with_kind(source: Source, given: GivenPlan, directed: bool) -> tuple[Kind, GivenPlan]:
    """Return what is to be marked, and that as a `Plan`. But a result that may need no reading is left."""
    if given is None:
        return Kind.RINGS, None
    if isinstance(given, Trees):
        return Kind.TREES, given
    if isinstance(given, Decomposition) and (given.directed or not directed):
        return Kind.RINGS, given
    plan = read_plan(given, source, None, name=_NAME)
    if directed and plan.kind is Kind.RINGS and plan.is_stated and not plan.directed:
        raise InvalidInputError(
            f"directed is True, which contradicts the undirected rings of the argument {_NAME}. "
            "Leave one of them out."
        )
    plan = replace(plan, directed=directed or plan.directed)
    if plan.is_bare_list:
        plan = _ring_or_path(source, plan)
    return plan.kind, plan


def _ring_or_path(source: Source, plan: Plan) -> Plan:
    """Take one list of nodes for a ring, unless it is a Hamiltonian path that no edge closes."""
    table = EdgeTable.of(source, directed=plan.directed or has_one_way_arcs(source), ignore_loops=True)
    if check_rings(table, plan, complete=False).report:
        return plan
    if len(plan.parts[0].nodes) < table.order:
        raise InvalidInputError(
            f"The argument {_NAME} does not fit this graph: a list of nodes must pass them all. To mark a "
            "shorter cycle or path, pass what longest_cycle or longest_path returns, or its table."
        )
    return as_hamiltonian_path(table, replace(plan, directed=table.directed)) or plan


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


def _given_rings(source: Source, given: GivenPlan, request: Request) -> Decomposition:
    rings = fitted(source, given, directed=request.directed, name=_NAME)
    require_arcs(source, rings.directed)
    _require_number(request, len(rings.marks), rings)
    return rings


def _require_number(request: Request, count: int, result: object) -> None:
    if request.k not in (None, "max", count):
        raise InvalidInputError(f"k is {shown(request.k)}, which contradicts {result}. Leave k out.")
