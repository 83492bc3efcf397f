"""Check claimed Hamiltonian cycles against a graph. Nothing here knows how cycles are found."""

from dataclasses import replace

from nx_ejnet.calls.arguments import attribute_name, flag
from nx_ejnet.calls.report import Report
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.plan import GivenPlan, Kind, Plan
from nx_ejnet.plans.plan_reader import read_plan, source_for
from nx_ejnet.verification.loads import check_loads, require_rates_with_capacity
from nx_ejnet.verification.ring_checks import (
    as_hamiltonian_path,
    check_as_given,
    check_attribute,
    check_each_alone,
    check_rings,
)


def verify(
    graph: Graph,
    cycles: GivenPlan = None,
    *,
    attr: str = "cycle",
    complete: bool | None = None,
    capacity: str | None = None,
    directed: bool = False,
) -> Report:
    """Check that cycles are Hamiltonian and edge-disjoint and, if they should, that they use up the graph.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes.
    cycles : rings, optional
        A `Decomposition` or a `Tour`, or its table, as a dict or any frame, with its rows in any order.
        These are held to what they say they are: a cycle or a path, complete, one-way, or within a capacity.
        Or sequences of nodes, or one sequence, which may repeat the first node at the end; or networkx
        graphs that are cycles. By default the marks are checked.
    attr : str
        The edge attribute with the marks. They may be any labels: ``1``, ``1.0`` and ``"1"``
        are the same one, and quotes round a mark do not count. An edge is in no cycle if it has
        no mark, or -1, None, NaN, their string forms, "", "NA", "N/A", "#N/A" or "null".
    complete : bool, optional
        Whether what is left over must be nothing or, unless `directed`, a perfect matching. By default
        that is asked of a result, or its table, that was complete; and of marks and lists in a regular graph.
    capacity : str, optional
        The edge attribute with each link's capacity. The cycles must then have rates, and may share a
        link or leave it unused, but not overload it.
    directed : bool
        Check one-way rings, which follow arcs in their direction and share none. Each edge of
        an undirected graph is two opposite arcs, and each row of a table or list is one.

    Returns
    -------
    Report
        Truthy if the cycles are right. Zero cycles never are.

    Raises
    ------
    InvalidInputError
        If `graph` has an unpaired arc without `directed`, or a loop, unless one cycle or path is given;
        if `cycles` is in none of those forms, or has rates and no capacity is named; or if the marks of
        one-way rings are sought on an undirected graph.

    See Also
    --------
    get_decomposition, is_hamiltonian_decomposition, verify_certificate

    Examples
    --------
    >>> ej.verify(ej.ej_graph((1, 2)))
    Valid: 3 edge-disjoint Hamiltonian cycles on 7 nodes, with 0 edges left over.
    >>> ej.verify(nx.path_graph(3), [[0, 1, 2]])
    Not valid:
    - missing-edge: cycle 0 takes the step (2, 0), which is not an edge of the graph
    >>> ej.verify(nx.cycle_graph(3), [[0, 1, 2], [2, 1, 0]], directed=True)
    Valid: 2 arc-disjoint directed Hamiltonian cycles on 3 nodes, with 0 arcs left over.
    """
    attr = attribute_name(attr)
    complete = None if complete is None else flag(complete, "complete")
    directed = flag(directed, "directed")
    source, capacity = source_for(graph, cycles, capacity)
    if cycles is None and capacity is None:
        return check_attribute(source, attr, complete=complete, directed=directed).report

    # Marks have no rates, so with a capacity they are refused as an empty plan is.
    given = [] if cycles is None else cycles
    plan = read_plan(given, source, Kind.RINGS, name="cycles", directed=directed, capacity=capacity)
    return check_ring_plan(source, plan, complete=plan.complete if complete is None else complete)


def check_ring_plan(source: Source, plan: Plan, *, complete: bool | None = False) -> Report:
    """Check rings or a tour that have been read, with their loads if they have rates."""
    require_rates_with_capacity(plan, "cycles")
    table = EdgeTable.of(source, directed=plan.directed, ignore_loops=len(plan.parts) == 1)
    if plan.capacity is not None:
        report = check_each_alone(table, plan)
        return report and check_loads(source, table, plan.capacity, plan, report)
    report = check_as_given(table, plan, complete=complete).report
    return _with_word_on_path(report, table, plan)


def is_hamiltonian_decomposition(
    graph: Graph,
    cycles: GivenPlan = None,
    *,
    attr: str = "cycle",
    directed: bool = False,
) -> bool:
    """Return whether cycles, or else the marks, are a complete Hamiltonian decomposition.

    It checks what is there. To learn whether a graph has a decomposition, call `decompose`.

    Parameters
    ----------
    graph, cycles, attr, directed
        As for `verify`, which raises the same errors, and also says what is wrong.
        A `Tour` counts only if it is a cycle through every node.

    Examples
    --------
    >>> ej.is_hamiltonian_decomposition(nx.complete_graph(5), [[0, 1, 2, 3, 4], [0, 2, 4, 1, 3]])
    True
    """
    attr = attribute_name(attr)
    directed = flag(directed, "directed")
    source, _ = source_for(graph, cycles)
    source.require_single_links()
    if cycles is None:
        return bool(check_attribute(source, attr, complete=True, directed=directed).report)
    plan = read_plan(cycles, source, Kind.RINGS, name="cycles", directed=directed)
    require_rates_with_capacity(plan, "cycles")
    table = EdgeTable.of(source, directed=plan.directed)
    if not check_rings(table, plan, complete=True).report:
        return False
    return plan.capacity is None or bool(check_ring_plan(source, plan))


def _with_word_on_path(report: Report, table: EdgeTable, plan: Plan) -> Report:
    """Say so if all that a list of nodes lacks is the step back to its first."""
    if report or report.problems[0].kind == "leftover" or not as_hamiltonian_path(table, plan):
        return report
    first, *rest = report.problems
    message = f"{first.message}. Without that closing step, the list is a Hamiltonian path"
    return Report([replace(first, message=message), *rest])
