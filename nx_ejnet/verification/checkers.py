"""The public checkers, `verify` and `verify_trees`: read a graph and a plan, and hold the plan to its claims.

The checks themselves are in `ring_checks`, `tree_checks` and `loads`.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nx_ejnet.calls.arguments import attribute_name, flag
from nx_ejnet.calls.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.source import Graph, Source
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
from nx_ejnet.verification.step_links import key_problems, links_of_steps, named_links
from nx_ejnet.verification.tree_checks import (
    Arcs,
    check_completely_independent,
    check_trees,
    require_no_capacity,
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


def verify_trees(
    graph: Graph,
    trees: GivenPlan,
    *,
    independent: bool = False,
    completely_independent: bool = False,
    capacity: str | None = None,
    directed: bool = False,
) -> Report:
    """Check that trees span a graph from one root, and share no arc.

    The root is the node to which the trees give no parent. The time is near-linear in the size of the
    trees, however deep they are, and with `independent` that much for each two of them.

    Parameters
    ----------
    graph : graph
        Read as by `broadcast_trees`.
    trees : Trees, table or list
        A `Trees`, or its table, as a dict or any frame, whose ``depth`` is not read. These are held to
        what they say they are, and the keywords below may add to that. Or a list of trees, each a dict from
        child to parent, a list of (parent, child) arcs, a networkx ``DiGraph``, or edge indices in the order
        of `Trees.edges`. A key, in a table, a multigraph or an arc, says which parallel edge is taken.
    independent : bool
        Also require that the paths from the root to any one node share no other node, and count parallel
        links once.
    completely_independent : bool
        Require instead that the paths between *any* two nodes share no edge and no other node, in linear
        time. The graph is read as by `decompose`, and parallel links count once. The trees need no root: they
        may be undirected graphs, or list their edges either way round.
    capacity : str, optional
        The edge attribute with each link's capacity. The trees must then have rates, and may share an arc
        but not overload it.
    directed : bool
        Read each row of `graph`, if it is a table or list, as one arc.

    Returns
    -------
    Report
        Truthy if the trees are right. Zero trees never are.

    Raises
    ------
    InvalidInputError
        If `trees` is in none of those forms, or has rates and no capacity is named.

    See Also
    --------
    broadcast_trees, verify

    Examples
    --------
    >>> ej.verify_trees(nx.cycle_graph(3), [{1: 0, 2: 1}, {2: 0, 1: 2}], independent=True)
    Valid: 2 independent spanning trees from 0, on 3 nodes.
    >>> ej.verify_trees(nx.cycle_graph(3), [[(0, 1), (1, 2)], [(0, 1), (0, 2)]])
    Not valid:
    - shared-edge: tree 1 takes the arc (0, 1), which is already used
    >>> paths = [nx.path_graph([0, 1, 2, 3]), nx.path_graph([2, 0, 3, 1])]
    >>> ej.verify_trees(nx.complete_graph(4), paths, completely_independent=True)
    Valid: 2 completely independent spanning trees, on 4 nodes.
    """
    independent = flag(independent, "independent")
    is_rootless = flag(completely_independent, "completely_independent")
    source, capacity = source_for(graph, trees, capacity)
    directed = flag(directed, "directed")
    plan = read_plan(trees, source, Kind.TREES, name="trees", directed=directed, capacity=capacity)
    is_rootless |= plan.completely_independent
    independent |= plan.independent or is_rootless
    plan = replace(plan, independent=independent, completely_independent=is_rootless)
    if is_rootless:  # a one-way result is judged by its links too, unless the caller insists on arcs
        plan = replace(plan, directed=directed)
    return check_tree_plan(source, plan)


def check_ring_plan(source: Source, plan: Plan, *, complete: bool | None = False) -> Report:
    """Check rings or a tour that have been read, with their loads if they have rates."""
    require_rates_with_capacity(plan, "cycles")
    table = EdgeTable.of(source, directed=plan.directed, ignore_loops=len(plan.parts) == 1)
    if plan.capacity is not None:
        report = check_each_alone(table, plan)
        return report and check_loads(source, table, plan.capacity, plan, report)
    report = check_as_given(table, plan, complete=complete).report
    if report or report.problems[0].kind == "leftover" or not as_hamiltonian_path(table, plan):
        return report
    first, *rest = report.problems
    message = f"{first.message}. Without that closing step, the list is a Hamiltonian path"
    return Report([replace(first, message=message), *rest])


def check_tree_plan(source: Source, plan: Plan) -> Report:
    """Check trees that have been read, for all that they claim."""
    if plan.independent:
        require_no_capacity(plan.capacity)
    require_rates_with_capacity(plan, "trees")
    if plan.completely_independent and plan.directed:
        raise InvalidInputError(
            "directed is True, but completely independent trees use each link both ways. Leave directed out."
        )
    if not plan.completely_independent:
        require_oriented(plan)
    table = table_for_trees(source, plan.directed, plan.completely_independent)
    if not plan.parts or not table.order:
        return Report([Problem("no-trees", None, "there is no tree with a root in the graph")])
    report = report_on(_unknown_nodes(plan), "")
    if not report:
        return report
    arcs = arcs_of(plan)
    if plan.completely_independent:
        report = check_completely_independent(table, arcs)
    else:
        root = _likeliest_root(table.order, arcs)
        report = check_trees(table, arcs, root, independent=plan.independent, may_share=plan.has_rates)

    if report and plan.capacity is not None:
        return check_loads(source, table.one_way(), plan.capacity, plan, report)
    if report and any(tree.keys for tree in plan.parts):
        one_way = table.one_way()
        named = named_links(one_way, plan)
        links = links_of_steps(one_way, arcs.tails, arcs.heads, named.links)
        return report_on(key_problems(one_way, plan, named, links), report._claim)
    return report


def table_for_trees(source: Source, directed: bool, is_rootless: bool) -> EdgeTable:
    """Read the graph as the finder of such trees does. Completely independent ones need no root."""
    if is_rootless:
        return EdgeTable.of(source, ignore_loops=True)
    return EdgeTable.to_travel(source, directed=directed)


def require_oriented(plan: Plan) -> None:
    """Refuse trees that do not say which way their edges run."""
    if plan.unoriented is not None:
        raise InvalidInputError(
            f"The edges of tree {plan.unoriented} are undirected, and do not say where its root is. Pass "
            "networkx.bfs_tree(tree, root), (parent, child) arcs, or edge indices from the root outward."
        )


def arcs_of(plan: Plan) -> Arcs:
    """Return the arcs of all of a plan's trees."""
    return Arcs(plan.marks, *plan.steps())


def _unknown_nodes(plan: Plan) -> Iterator[Problem]:
    """Yield the first few labels of each tree that are not in the graph."""
    for tree in plan.parts:
        strangers = {shown(label): label for label in tree.strangers[:EACH_KIND]}
        for text, label in strangers.items():
            message = f"tree {tree.mark} has the node {text}, which is not in the graph"
            yield Problem("unknown-node", label, message)


def _likeliest_root(order: int, arcs: Arcs) -> int:
    """Return the node with the fewest parents in all the trees and, among those, the most children."""
    children = np.bincount(arcs.tails, minlength=order)
    parents = np.bincount(arcs.heads, minlength=order)
    candidates = np.flatnonzero(parents == parents.min())
    return int(candidates[children[candidates].argmax()])
