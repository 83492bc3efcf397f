"""`annotate`: mark rings, a tour or trees on the caller's graph.

Whatever was given is first checked against the graph, which shows the edges that get each mark. What was
proved of one graph says nothing of another. So the result keeps its bound only if the graph lists the same
edges as before, and otherwise gets one that is plain from the order or the degrees.
"""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any, Literal, overload

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, adjacency
from nx_ejnet.calls.arguments import Seed
from nx_ejnet.calls.report import Report
from nx_ejnet.calls.request import Request, requested
from nx_ejnet.errors import InvalidInputError, SearchTimeoutError, shown
from nx_ejnet.graphs.capacities import read_capacities
from nx_ejnet.graphs.edge_table import EdgeTable, has_parallel
from nx_ejnet.graphs.marks import require_arcs
from nx_ejnet.graphs.source import Graph, Source, has_one_way_arcs, lists_arcs
from nx_ejnet.plans.mark_writing import require_markable, write, write_rings
from nx_ejnet.plans.plan import ATTRS, GivenPlan, Kind, Part, Plan
from nx_ejnet.plans.plan_reader import read_plan, source_for
from nx_ejnet.plans.results import Decomposition, Sharing, Tour, links_of_cycles, tour_of
from nx_ejnet.plans.tree_results import NO_LINK, Trees
from nx_ejnet.recognition.embedding import Embedding
from nx_ejnet.rings.decomposition import decompose_table
from nx_ejnet.rings.given_rings import fitted, listed_alike
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import KEPT_MARKS, most_rings, whole_lattice
from nx_ejnet.trees.bottlenecks import degree_bound
from nx_ejnet.trees.tree_ladder import links_of_arcs
from nx_ejnet.verification.checkers import check_ring_plan, check_tree_plan, table_for_trees
from nx_ejnet.verification.ring_checks import as_hamiltonian_path, check_attribute, check_rings
from nx_ejnet.verification.step_links import links_of

_NAME = "decomposition"  # of the argument, for messages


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
        Those are kept, and have a ``certificate`` if they are the rings that `decompose` finds.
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
        attr = ATTRS[kind] if attr is None else attr
        require_markable(source, attr, by_trees=kind is Kind.TREES)
        if kind is Kind.TOUR:
            tour, tour_of_row = _placed_tour(source, given)
            _require_number(request, 1, tour)
            write(source, attr, [0], tour_of_row)
            return tour
        if kind is Kind.TREES:
            trees, tree_of_row = _placed_trees(source, given, directed=request.directed)
            _require_number(request, len(trees.marks), trees)
            write(source, attr, trees.marks, tree_of_row)
            return trees
        rings = _found_rings(source, attr, request) if given is None else _given_rings(source, given, request)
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


def _found_rings(source: Source, attr: str, request: Request) -> Decomposition:
    """Return the rings that are asked for: those that are marked already, if they will do."""
    fit = check_attribute(source, attr, complete=False, directed=request.directed)
    if not fit.report:
        return decompose_table(fit.table, request)
    table, count = fit.table, len(fit.marks)
    job = Job(table, request)
    is_complete = job.is_regular and count == table.degree_bound
    may_answer = is_complete if request.k is None else request.k in (count, "max")
    if not may_answer:
        return decompose_table(table, request)
    links = links_of_cycles(fit.cycle_of, count)
    marked = Decomposition(table, links, fit.marks, KEPT_MARKS, _whole_lattice(job))
    return most_rings(job, marked) if request.k == "max" else marked


def _whole_lattice(job: Job) -> Embedding | None:
    """Return the lattice that the graph is, as `decompose` would. Right marks stand, even out of time."""
    with suppress(SearchTimeoutError):
        return whole_lattice(job)
    return None


def _given_rings(source: Source, given: GivenPlan, request: Request) -> Decomposition:
    rings = fitted(source, given, directed=request.directed, name=_NAME)
    require_arcs(source, rings.directed)
    _require_number(request, len(rings.marks), rings)
    return rings


def _require_number(request: Request, count: int, result: object) -> None:
    if request.k not in (None, "max", count):
        raise InvalidInputError(f"k is {shown(request.k)}, which contradicts {result}. Leave k out.")


def _placed_tour(source: Source, plan: Plan) -> tuple[Tour, Array]:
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


def _placed_trees(source: Source, given: GivenPlan, *, directed: bool) -> tuple[Trees, Array]:
    """Return trees of the source, and for each row the index of the tree that takes it, or `NO_CYCLE`."""
    trees = _on_own_graph(source, given, directed) if isinstance(given, Trees) else None
    tree_of_row = _tree_of_rows(source, trees) if trees else None
    if trees and tree_of_row is not None:
        return trees, tree_of_row

    plan = read_plan(given, source, Kind.TREES, name=_NAME, directed=directed)
    if plan.completely_independent or (plan.unoriented is not None and not lists_arcs(source)):
        plan = _oriented(plan, len(source.labels))
    _require_fit(check_tree_plan(source, plan), "Find trees of the graph as it is now, or call repair_trees.")
    trees = _as_result(source, plan)
    tree_of_row = _tree_of_rows(source, trees)
    if tree_of_row is None:
        raise _shared_error(source, plan)
    return trees, tree_of_row


def _on_own_graph(source: Source, old: Trees, directed: bool) -> Trees | None:
    """Return trees if they and their graph are as they were. That spares the check, the slow part."""
    table = table_for_trees(source, directed or old._directed, old.completely_independent)
    if old.rate is not None or not listed_alike(old._table, table):
        return None
    trees = replace(old, _table=table)
    is_edited = "parents" in vars(old) and old.parents != trees.parents
    return None if is_edited else trees


def _require_fit(report: Report, cure: str) -> None:
    if not report:
        problem = report.problems[0]
        raise InvalidInputError(f"The argument {_NAME} does not fit this graph ({problem}). {cure}")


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


def _as_result(source: Source, plan: Plan) -> Trees:
    """Return trees that have passed the checker as a result, with a link of its own for each step."""
    table = table_for_trees(source, plan.directed, plan.completely_independent)
    forward, backward = table.rows_each_way()
    has_two_rows = (forward != backward).any()  # for a link, so that two trees may take it, one each way
    used = links_of(table.one_way() if has_two_rows and not plan.completely_independent else table, plan)
    if (used == NO_LINK).any():
        raise _shared_error(source, plan)
    parts, _, heads = plan.steps()
    links = np.full((len(plan.parts), table.order), NO_LINK)
    links[parts, heads] = links_of_arcs(table, used)

    root = _root(plan, table.order)
    bottleneck, bound = None, 1
    if table.order > 1:
        bottleneck, bound = degree_bound(table.order, *table.as_arcs(), root)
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
    if not slowest:  # the trees fit only by sharing a live link beside this dead one
        raise _shared_error(source, plan)
    rate = Fraction(min(slowest, *(tree.rate or 0 for tree in plan.parts)))

    _, heads = table.as_arcs()
    of_arcs = np.resize(capacities, len(heads))
    into = np.bincount(heads, of_arcs)
    into[trees._root] = np.inf
    bottleneck = int(into.argmin())
    bound = sum(map(Fraction, of_arcs[heads == bottleneck].tolist()), Fraction())
    sharing = Sharing.of(capacity, len(plan.parts), rate, bound, is_number_given=False)
    return replace(trees, _sharing=sharing, upper_bound=bound // rate, _bottleneck=bottleneck)


def _tree_of_rows(source: Source, trees: Trees) -> Array | None:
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
