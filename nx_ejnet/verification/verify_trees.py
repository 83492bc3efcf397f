"""Check claimed broadcast trees against a graph, in the caller's labels."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nx_ejnet.calls.arguments import flag
from nx_ejnet.calls.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.plan import GivenPlan, Kind, Plan
from nx_ejnet.plans.plan_reader import read_plan, source_for
from nx_ejnet.verification.loads import check_loads, require_rates_with_capacity
from nx_ejnet.verification.ring_checks import key_problems
from nx_ejnet.verification.step_links import links_of_steps, named_links
from nx_ejnet.verification.tree_checks import (
    Arcs,
    check_completely_independent,
    check_trees,
    require_no_capacity,
)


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


def check_tree_plan(source: Source, plan: Plan) -> Report:
    """Check trees that have been read, for all that they claim."""
    if plan.independent:
        require_no_capacity(plan.capacity)
    require_rates_with_capacity(plan, "trees")
    table = _links_of(source, plan) if plan.completely_independent else _arcs_to_travel(source, plan)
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


def _links_of(source: Source, plan: Plan) -> EdgeTable:
    """Read the graph for completely independent trees."""
    if plan.directed:
        raise InvalidInputError(
            "directed is True, but completely independent trees use each link both ways. Leave directed out."
        )
    return EdgeTable.of(source, ignore_loops=True)


def _arcs_to_travel(source: Source, plan: Plan) -> EdgeTable:
    """Read the graph for trees that have a root."""
    require_oriented(plan)
    return EdgeTable.to_travel(source, directed=plan.directed)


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
