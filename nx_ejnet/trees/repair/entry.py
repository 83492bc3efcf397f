"""Mend broadcast trees after the graph has changed."""

from typing import Literal

import numpy as np

from nx_ejnet.arrays.traversals import distinct
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import Seed, flag
from nx_ejnet.calls.request import requested
from nx_ejnet.errors import InvalidInputError, counted, shown
from nx_ejnet.graphs.lookup import UNKNOWN, is_instance
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.from_containers import most_steps
from nx_ejnet.plans.nodes import names_of, stand_in, text_of
from nx_ejnet.plans.numbering import inherited
from nx_ejnet.plans.plan import GivenPlan, Kind, Plan
from nx_ejnet.plans.reader import read_plan, source_for
from nx_ejnet.plans.tree_results import Trees
from nx_ejnet.trees.broadcast import require_number, verified
from nx_ejnet.trees.finder import TreeFinder, links_of
from nx_ejnet.trees.repair.claims import Claims
from nx_ejnet.trees.repair.mender import TreeMender
from nx_ejnet.verification.verify_trees import require_oriented


def repair_trees(
    graph: Graph,
    trees: GivenPlan,
    k: int | Literal["max"] = "max",
    *,
    independent: bool = False,
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Trees:
    """Mend broadcast trees after links or nodes have died or come back, with few changes.

    It seeks the most trees first, and then the fewest nodes with a new parent. Arcs and nodes that are gone
    are dropped, and new nodes are taken in. If there is room for fewer trees than before, those go whose
    loss leaves the least to change, which mostly are damaged ones. A tree that stays, and that the damage
    missed, stays exactly as it was if `k` can be reached so; for independent trees, if a search finds how.

    If nothing is wrong the same trees come back, so this also turns a table into `Trees`. The graph is not
    changed.

    Parameters
    ----------
    graph : graph
        The graph as it is now, read as by `broadcast_trees`.
    trees : Trees, table or list
        The trees of the graph as it was, in any form that `verify_trees` takes. Deleting a vertex of an
        igraph renumbers the others, so a `Trees` and its table follow the vertices' names. A bare number is
        an index into the igraph as it is now.
    k : int or "max"
        How many trees to return. "max" adds new ones where there is room.
    independent : bool
        As for `broadcast_trees`. A `Trees` that is independent stays so in any case, as does its table.
        For completely independent trees, True says that trees which are only independent will do.
    directed : bool
        As for `broadcast_trees`. A `Trees` that was found along one-way arcs implies it, as does its table.
    seed, progress
        As for `broadcast_trees`.
    time_limit : float or None
        As for `broadcast_trees`. If mending has failed by half of it, a fresh search takes over. So "max"
        has as many trees as that finds in about half the time. Reading `trees` is not cut short.

    Returns
    -------
    Trees
        ``marks`` has the number that each tree had, or a new one. ``changed`` has the arcs that it lacked.
        They are few, but not proved to be the fewest.

    Raises
    ------
    NoDecompositionError, SearchTimeoutError
        As for `broadcast_trees`.
    InvalidInputError
        If the root is dead, or most nodes are; if the trees have rates, or are completely independent
        without `independent`; or if an igraph's vertices may have been renumbered, and have no names.
    TooLargeError
        If there are far more trees than the graph has room for.

    See Also
    --------
    broadcast_trees, verify_trees, repair

    Examples
    --------
    >>> G = nx.cycle_graph("abcd")
    >>> trees = [{"b": "a", "c": "b", "d": "c"}]
    >>> G.remove_edge("c", "d")
    >>> mended = ej.repair_trees(G, trees)
    >>> mended.marks, mended.changed
    ([0], [[('a', 'd')]])
    >>> G.add_edge("c", "d")
    >>> ej.repair_trees(G, mended).marks
    [0, 1]
    """
    independent = flag(independent, "independent")
    require_number(k)
    with requested(k, directed, seed, time_limit, progress) as request:
        source, _ = source_for(graph, trees)
        plan = read_plan(trees, source, Kind.TREES, name="trees", directed=request.directed)
        if request.k != 1:
            source.require_single_links()
        table = EdgeTable.to_travel(source, directed=plan.directed)
        _require_mendable_kind(plan, independent)
        _require_trees_of(source, plan)
        if is_instance(graph, "igraph", "Graph"):
            _require_same_vertices(source, plan)
        independent |= plan.independent

        claims = Claims.of(table, plan)
        finder = TreeFinder(table, claims.root, request, independent=independent)
        mender = TreeMender(finder, claims.parents)
        repaired = mender.trees(request.k) if isinstance(request.k, int) else mender.most_trees()

        marks = inherited(claims.marks, repaired.origins)
        by_mark = np.argsort(marks)
        arcs, is_new = claims.arcs_for(repaired.parents[by_mark], repaired.origins[by_mark])
        result = Trees(
            table,
            claims.root,
            links_of(table, arcs),
            independent,
            finder.bound,
            finder.bottleneck,
            algorithm=repaired.algorithm,
            _marks=sorted(marks),
            _is_new=is_new,
        )
        return verified(result)


def _require_mendable_kind(plan: Plan, independent: bool) -> None:
    """Refuse trees whose claim a repair would lose."""
    require_oriented(plan)
    if plan.has_rates:
        raise InvalidInputError(
            "The trees have rates, so they may share links, and a change in the graph may change their rate. "
            "Call broadcast_trees(graph, root, capacity=...) again."
        )
    if plan.completely_independent and not independent:
        raise InvalidInputError(
            "The trees are completely independent, and a repair would not keep them so. Call "
            "completely_independent_trees again or, if trees that are independent from the root will do, "
            "pass independent=True."
        )


def _count_nodes(plan: Plan) -> tuple[int, int]:
    """Return how many of the trees' nodes the graph has, and how many it lacks."""
    _, tails, heads = plan.steps()
    ends = np.append(tails, heads)
    known = distinct(ends[ends != UNKNOWN])
    strangers = {text_of(label) for tree in plan.parts for label in tree.strangers}
    return len(known), len(strangers)


def _require_trees_of(source: Source, plan: Plan) -> None:
    """Refuse what can hardly have been spanning trees of this graph."""
    trees, _, _ = plan.steps()
    gaps = len(plan.parts) * len(source.labels) - len(trees)
    cure = f"There are {len(plan.parts):,} trees. In a table, the rows of a tree have one number in 'tree'."
    limits.require(gaps, most_steps(source), of="nodes that the trees leave out", cure=cure)

    known, unknown = _count_nodes(plan)
    if unknown > known:
        example = next(label for tree in plan.parts for label in tree.strangers)
        raise InvalidInputError(
            f"The graph lacks {unknown:,} of the trees' {known + unknown:,} nodes, such as {shown(example)}. "
            "Spell the nodes as the graph does, or call broadcast_trees(graph, root) to start anew."
        )


def _require_same_vertices(source: Source, plan: Plan) -> None:
    """Refuse a `Trees`, or its table, whose root an igraph may have renumbered."""
    trees, tails, heads = plan.steps()
    if not plan.is_stated or not len(trees):
        return
    if plan.by_name:
        names = names_of(source.labels, source.node_names)
        roots = distinct(tails[~np.isin(tails, heads) & (tails != UNKNOWN)])
        if all(names[root] != stand_in(root) for root in roots.tolist()):
            return
    before, order = sum(_count_nodes(plan)), len(source.labels)
    if before != order:
        raise InvalidInputError(
            f"The trees were made for {counted(before, 'node')}, and this igraph has {order:,}. "
            "Deleting a vertex renumbers the others, so give each a name of its own before broadcast_trees: "
            '`g.vs["name"] = [str(v) for v in range(g.vcount())]`. If no index changed, pass trees.parents.'
        )
