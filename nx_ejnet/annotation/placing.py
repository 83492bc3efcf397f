"""Lay a tour or trees that the caller gave on a graph: a result of that graph, and the rows that it takes.

What was proved of one graph says nothing of another. So a result keeps its bound only if the graph lists the
same edges as before, and otherwise gets one that is plain from the order or the degrees.
"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, adjacency
from nx_ejnet.calls.report import Report
from nx_ejnet.errors import InvalidInputError
from nx_ejnet.graphs.capacities import read_capacities
from nx_ejnet.graphs.source import Source, lists_arcs
from nx_ejnet.graphs.table import EdgeTable, has_parallel
from nx_ejnet.plans.plan import GivenPlan, Kind, Part, Plan
from nx_ejnet.plans.reader import read_plan
from nx_ejnet.plans.results import Tour, tour_of
from nx_ejnet.plans.sharing import Sharing
from nx_ejnet.plans.tree_results import NO_LINK, Trees
from nx_ejnet.rings.given import listed_alike
from nx_ejnet.trees.bottlenecks import degree_bound
from nx_ejnet.verification.links import links_of
from nx_ejnet.verification.verify import check_ring_plan
from nx_ejnet.verification.verify_trees import check_tree_plan

_NAME = "decomposition"  # the argument of `annotate`


def placed_tour(source: Source, plan: Plan) -> tuple[Tour, Array]:
    """Return a tour of the source, and for each row 0 if the tour takes it, or else `NO_CYCLE`."""
    _require_fit(check_ring_plan(source, plan), "Find a tour of the graph as it is now.")
    table = EdgeTable.of(source, directed=plan.directed, ignore_loops=True)
    (walk,) = plan.parts
    old = plan.result
    is_same_graph = old is not None and old._table is not None and listed_alike(old._table, table)
    bound = old.upper_bound if is_same_graph and len(walk.nodes) <= old.upper_bound else table.order

    tour_of_row = np.full(len(source.tails), NO_CYCLE)
    tour_of_row[table.rows_each_way()[:, links_of(table, plan)]] = 0
    return tour_of(table, walk.nodes, bound, walk.is_closed), tour_of_row


def placed_trees(source: Source, given: GivenPlan, *, directed: bool) -> tuple[Trees, Array]:
    """Return trees of the source, and for each row the index of the tree that takes it, or `NO_CYCLE`."""
    trees = _on_own_graph(source, given, directed) if isinstance(given, Trees) else None
    tree_of_row = _by_row(source, trees) if trees else None
    if trees and tree_of_row is not None:
        return trees, tree_of_row

    plan = read_plan(given, source, Kind.TREES, name=_NAME, directed=directed)
    if plan.completely_independent or (plan.unoriented is not None and not lists_arcs(source)):
        plan = _oriented(plan, len(source.labels))
    _require_fit(check_tree_plan(source, plan), "Find trees of the graph as it is now, or call repair_trees.")
    trees = _trees(source, plan)
    tree_of_row = _by_row(source, trees)
    if tree_of_row is None:
        raise _shared_error(source, plan)
    return trees, tree_of_row


def _on_own_graph(source: Source, old: Trees, directed: bool) -> Trees | None:
    """Return trees if they and their graph are as they were. That spares the check, the slow part."""
    table = _table_for(source, directed or old._directed, old.completely_independent)
    if old.rate is not None or not listed_alike(old._table, table):
        return None
    trees = replace(old, _table=table)
    is_edited = "parents" in vars(old) and old.parents != trees.parents
    return None if is_edited else trees


def _require_fit(report: Report, cure: str) -> None:
    if not report:
        raise InvalidInputError(
            f"The argument {_NAME} does not fit this graph ({report.problems[0]}). {cure}"
        )


def _table_for(source: Source, directed: bool, is_rootless: bool) -> EdgeTable:
    """Read the graph as the finder of such trees does."""
    if is_rootless:
        return EdgeTable.of(source, ignore_loops=True)
    return EdgeTable.to_travel(source, directed=directed)


def _root(plan: Plan, order: int) -> int:
    """Return the root that a plan states, or else a node to which its first tree gives no parent."""
    if plan.root is not None:
        return plan.root
    return int(np.bincount(plan.parts[0].heads, minlength=order).argmin())


def _oriented(plan: Plan, order: int) -> Plan:
    """Turn the edges of trees that may run either way, so that they point away from one root."""
    from scipy.sparse.csgraph import breadth_first_order

    if not plan.parts or any(tree.strangers for tree in plan.parts):  # which the checker reports
        return replace(plan, unoriented=None)
    root = _root(plan, order)

    def outward(tree: Part) -> Part:
        _, parents = breadth_first_order(adjacency(order, tree.tails, tree.heads), root, directed=False)
        is_inward = parents[tree.tails] == tree.heads
        tails = np.where(is_inward, tree.heads, tree.tails)
        heads = np.where(is_inward, tree.tails, tree.heads)
        return replace(tree, tails=tails, heads=heads)

    return replace(plan, parts=list(map(outward, plan.parts)), unoriented=None)


def _trees(source: Source, plan: Plan) -> Trees:
    """Return trees that have passed the checker as a result, with a link of its own for each step."""
    table = _table_for(source, plan.directed, plan.completely_independent)
    forward, backward = table.rows_each_way()
    has_two_rows = (forward != backward).any()  # for a link, so that two trees may take it, one each way
    used = links_of(table.one_way() if has_two_rows and not plan.completely_independent else table, plan)
    if (used == NO_LINK).any():
        raise _shared_error(source, plan)
    parts, _, heads = plan.steps()
    links = np.full((len(plan.parts), table.order), NO_LINK)
    links[parts, heads] = used % max(len(table.u), 1)  # the second half of the arcs are the links backwards

    root = _root(plan, table.order)
    bottleneck, bound = degree_bound(table.order, *table.as_arcs(), root) if table.order > 1 else (None, 1)
    trees = Trees(
        table,
        root,
        links,
        plan.independent,
        bound,
        bottleneck,
        algorithm=plan.result.algorithm if plan.result else "the trees given",
        completely_independent=plan.completely_independent,
        _marks=plan.marks,
    )
    return _rated(source, trees, plan, plan.capacity) if plan.capacity and len(used) else trees


def _rated(source: Source, trees: Trees, plan: Plan, capacity: str) -> Trees:
    """Give trees the rate that their links allow, and as a bound the least capacity into a node."""
    table = trees._table
    capacities = read_capacities(source, table, capacity)
    slowest = capacities[trees._links[trees._links != NO_LINK]].min()
    rate = Fraction(min(tree.rate or 0 for tree in plan.parts))
    if not slowest:  # the trees fit only by sharing a live link beside this dead one
        raise _shared_error(source, plan)
    rate = min(rate, Fraction(slowest))

    _, heads = table.as_arcs()
    of_arcs = np.resize(capacities, len(heads))
    into = np.bincount(heads, of_arcs)
    into[trees._root] = np.inf
    bottleneck = int(into.argmin())
    bound = sum(map(Fraction, of_arcs[heads == bottleneck].tolist()), Fraction())
    sharing = Sharing.of(capacity, len(plan.parts), rate, bound, is_number_given=False)
    return replace(trees, _sharing=sharing, upper_bound=bound // rate, _bottleneck=bottleneck)


def _by_row(source: Source, trees: Trees) -> Array | None:
    """Return the tree of each row, or None if two take the same."""
    table = trees._table
    parts, heads = np.nonzero(trees._links != NO_LINK)
    links = trees._links[parts, heads]
    forward, backward = table.rows_each_way()[:, links]
    rows = np.where(table.v[links] == heads, forward, backward)

    tree_of_row = np.full(len(source.tails), NO_CYCLE)
    if trees.completely_independent:  # they have no direction, and take both arcs of a link
        tree_of_row[forward] = tree_of_row[backward] = parts
    tree_of_row[rows] = parts
    return tree_of_row if (tree_of_row[rows] == parts).all() else None


def _shared_error(source: Source, plan: Plan) -> InvalidInputError:
    """Return the refusal of trees that are right, but that marks cannot tell apart."""
    _, tails, heads = plan.steps()
    if plan.has_rates and has_parallel(len(source.labels), tails, heads, directed=True):
        return InvalidInputError(
            "The trees share arcs, as their rates allow, but an arc holds only one mark. "
            "Keep them as the rows that `to_table` gives."
        )
    return InvalidInputError(
        "Two of the trees take one link in opposite directions, but an edge holds only one mark. "
        f"Mark a directed graph, in which each arc has its own: `{source.advice.two_arcs}`."
    )
