"""Mend broadcast trees after the graph has changed."""

from typing import Literal

import numpy as np

from nx_ejnet.arguments import Seed, flag
from nx_ejnet.errors import InvalidInputError, counted
from nx_ejnet.given.plan import GivenPlan, Kind, Plan
from nx_ejnet.given.reading import read_plan
from nx_ejnet.graphs.lookup import is_instance
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.solving.request import requested
from nx_ejnet.tree_results import Trees
from nx_ejnet.trees.broadcast import require_number, verified
from nx_ejnet.trees.claims import Claims
from nx_ejnet.trees.finder import TreeFinder, links_of
from nx_ejnet.trees.mender import TreeMender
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
        igraph renumbers the others, so a `Trees` is then matched by the vertices' names. Any other form
        holds only indices, and is no longer right.
    k : int or "max"
        How many trees to return. "max" adds new ones where there is room.
    independent : bool
        As for `broadcast_trees`. A `Trees` that is independent stays so in any case. One that is completely
        independent comes back as independent from its root, and no more than that.
    directed : bool
        As for `broadcast_trees`. A `Trees` that was found along one-way arcs implies it.
    seed, progress
        As for `broadcast_trees`.
    time_limit : float or None
        As for `broadcast_trees`. If mending has failed by half of it, a fresh search takes over. So "max"
        never has fewer trees than that finds in half the time. Reading `trees` is not cut short.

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
        If the root is dead, the trees have rates, or an igraph without names has another number of vertices.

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
        source = source_of(graph)
        was_one_way = isinstance(trees, Trees) and trees._table.directed
        table = EdgeTable.to_travel(source, directed=request.directed or was_one_way)
        plan = read_plan(trees, source, Kind.TREES, name="trees", directed=request.directed)
        is_igraph = is_instance(graph, "igraph", "Graph")
        if is_igraph:
            _require_same_vertices(plan, source)
        _require_no_rates(plan)
        require_oriented(plan)
        independent |= plan.independent

        # An igraph's edge indices, like the row numbers of a list, shift when an edge is deleted.
        claims = Claims.of(table, plan, keys_last=source.keys is not None and not is_igraph)
        finder = TreeFinder(table, claims.root, request, independent=independent)
        mender = TreeMender(finder, claims.parents)
        repaired = mender.trees(request.k) if isinstance(request.k, int) else mender.most_trees()

        marks = claims.marks_for(repaired.origins)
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


def _require_no_rates(plan: Plan) -> None:
    if plan.has_rates:
        raise InvalidInputError(
            "The trees have rates, so they may share links, and a change in the graph may change their rate. "
            "Call broadcast_trees(graph, root, capacity=...) again."
        )


def _require_same_vertices(plan: Plan, source: Source) -> None:
    """Refuse a `Trees` whose vertices an igraph may have renumbered, unless names say which is which."""
    if plan.result is None or plan.by_name:
        return
    before: EdgeTable = plan.result._table
    order = len(source.labels)
    if before.order != order:
        raise InvalidInputError(
            f"The trees were made for {counted(before.order, 'node')}, and this igraph has {order:,}. "
            "Deleting a vertex renumbers the others, so give each a name of its own before broadcast_trees: "
            '`g.vs["name"] = [str(v) for v in range(g.vcount())]`. If no index changed, pass trees.parents.'
        )
