"""Check claimed Hamiltonian cycles against a graph. Nothing here knows how cycles are found."""

from dataclasses import replace

from nx_ejnet.arguments import attribute_name, flag
from nx_ejnet.given.plan import GivenPlan, Kind, Plan
from nx_ejnet.given.reading import read_plan, source_for
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import Report
from nx_ejnet.verification.loads import check_loads, require_rates, with_hint
from nx_ejnet.verification.marked import check_attribute
from nx_ejnet.verification.sequences import as_hamiltonian_path, check_as_given, check_each_alone, check_rings


def verify(
    graph: Graph,
    cycles: GivenPlan = None,
    *,
    attr: str = "cycle",
    complete: bool = True,
    capacity: str | None = None,
    directed: bool = False,
) -> Report:
    """Check that cycles are Hamiltonian and edge-disjoint, and that they use up the graph.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes, with the same `AmbiguousGraphWarning`.
    cycles : rings, optional
        A `Decomposition`; sequences of nodes, or one sequence, which may repeat the first node at the
        end; or a table from ``to_table``, as a dict or any frame, with its rows in any order. A `Tour`, or
        its table, is checked as the cycle or path that it is. By default the marks are checked.
    attr : str
        The edge attribute with the marks. They may be any labels: ``1``, ``1.0`` and ``"1"``
        are the same one, and quotes round a mark do not count. An edge is in no cycle if it has
        no mark, or -1, None, NaN, their string forms, "", "NA", "N/A", "#N/A" or "null".
    complete : bool
        Require that what is left over is nothing or, unless `directed`, a perfect matching.
    capacity : str, optional
        The edge attribute with each link's capacity. The cycles must then have rates, and may share a
        link or leave it unused, but not overload it. A `Decomposition` that was found with a capacity
        is always checked in this way.
    directed : bool
        Check one-way rings, which follow arcs in their direction and share none. Each edge of
        an undirected graph is two opposite arcs, and each row of a table or list is one.
        A directed `Decomposition` or `Tour` is always checked in this way.

    Returns
    -------
    Report
        Truthy if the cycles are right. Zero cycles never are.

    Raises
    ------
    InvalidInputError
        If `graph` has a loop, or an unpaired arc without `directed`; if `cycles` is in none of
        those forms; or if the marks of one-way rings are sought on an undirected graph.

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
    complete = flag(complete, "complete")
    directed = flag(directed, "directed")
    source, capacity = source_for(graph, cycles, capacity)
    if cycles is None and capacity is None:
        return check_attribute(source, attr, complete=complete, directed=directed).report

    # Marks have no rates, so with a capacity they are refused as an empty plan is.
    plan = read_plan([] if cycles is None else cycles, source, Kind.RINGS, name="cycles", directed=directed)
    if capacity is not None:
        return _report_on_loads(source, plan, capacity)
    table = EdgeTable.of(source, directed=plan.directed, ignore_loops=plan.kind is Kind.TOUR)
    report = check_as_given(table, plan, complete=complete).report
    return _with_word_on_path(with_hint(report, plan), table, plan)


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
    if cycles is None:
        return bool(check_attribute(source, attr, complete=True, directed=directed).report)
    plan = read_plan(cycles, source, Kind.RINGS, name="cycles", directed=directed)
    table = EdgeTable.of(source, directed=plan.directed)
    return bool(check_rings(table, plan, complete=True).report)


def _report_on_loads(source: Source, plan: Plan, capacity: str) -> Report:
    """Check each ring alone, and then what they all put on each link."""
    require_rates(plan, "cycles")
    table = EdgeTable.of(source, directed=plan.directed)
    report = check_each_alone(table, plan)
    return check_loads(source, table, capacity, plan, report) if report else report


def _with_word_on_path(report: Report, table: EdgeTable, plan: Plan) -> Report:
    """Say so if all that a list of nodes lacks is the step back to its first."""
    if report or report.problems[0].kind == "leftover" or not as_hamiltonian_path(table, plan):
        return report
    first, *rest = report.problems
    message = f"{first.message}. Without that closing step, the list is a Hamiltonian path"
    return Report([replace(first, message=message), *rest])
