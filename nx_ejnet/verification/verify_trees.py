"""Check claimed broadcast trees against a graph, in the caller's labels."""

from collections.abc import Iterator

import numpy as np

from nx_ejnet.arguments import flag
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.parallel import links_named
from nx_ejnet.given.plan import GivenPlan, Kind, Plan
from nx_ejnet.given.reading import read_plan, source_for
from nx_ejnet.graphs.source import Graph, Source
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.verification.inner_nodes import check_completely_independent
from nx_ejnet.verification.loads import check_loads, require_rates, with_hint
from nx_ejnet.verification.trees import Arcs, check_trees, require_no_capacity
from nx_ejnet.verification.wording import Spellings, key_problem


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
        Read as by `broadcast_trees`, with the same `AmbiguousGraphWarning`.
    trees : Trees, table or list
        A `Trees`; its table, as a dict or any frame, whose ``depth`` is not read; or a list of trees,
        each a dict from child to parent, a list of (parent, child) arcs, a networkx ``DiGraph``, or edge
        indices in the order of `Trees.edges`.
        A ``key``, in a table or as an arc's third item, says which of some parallel edges is taken.
    independent : bool
        Also require that the paths from the root to any one node share no other node, and count parallel
        links once. A `Trees` that says it is independent is always checked in this way.
    completely_independent : bool
        Require instead that the paths between *any* two nodes share no edge and no other node, in linear
        time. The graph is read as by `decompose`, and parallel links count once. The trees need no root: they
        may be undirected graphs, or list their edges either way round. A `Trees` that says it is
        completely independent is always checked in this way.
    capacity : str, optional
        The edge attribute with each link's capacity. The trees must then have rates, and may share an arc
        but not overload it. A `Trees` that was found with a capacity is always checked in this way.
    directed : bool
        Read each row of `graph`, if it is a table or list, as one arc.

    Returns
    -------
    Report
        Truthy if the trees are right. Zero trees never are.

    Raises
    ------
    InvalidInputError
        If `trees` is in none of those forms.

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
    plan = read_plan(trees, source, Kind.TREES, name="trees", directed=flag(directed, "directed"))
    is_rootless |= plan.completely_independent
    independent |= plan.independent or is_rootless
    if independent:
        require_no_capacity(capacity)

    table = _links_of(source, plan) if is_rootless else _arcs_to_travel(source, plan)
    if not plan.parts or not table.order:
        return Report([Problem("no-trees", None, "there is no tree with a root in the graph")])
    report = report_on(_unknown_nodes(table, plan), "")
    if not report:
        return report
    arcs = arcs_of(plan)
    if is_rootless:
        report = check_completely_independent(table, arcs)
    else:
        root = _likeliest_root(table.order, arcs)
        report = check_trees(table, arcs, root, independent=independent, may_share=capacity is not None)
    if not report:
        return with_hint(report, plan)

    if capacity is None:
        return report_on(_key_problems(table, plan, arcs), report._claim)
    require_rates(plan, "trees")
    return check_loads(source, table.one_way(), capacity, plan, report)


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


def _unknown_nodes(table: EdgeTable, plan: Plan) -> Iterator[Problem]:
    """Yield the first few labels of each tree that are not in the graph."""
    spellings = Spellings(table.labels)
    for tree in plan.parts:
        strangers = {shown(label): label for label in tree.strangers[:EACH_KIND]}
        for text, label in strangers.items():
            fault = f"which is not in the graph{spellings.hint(label)}"
            yield Problem("unknown-node", label, f"tree {tree.mark} has the node {text}, {fault}")


def _likeliest_root(order: int, arcs: Arcs) -> int:
    """Return the node with the fewest parents in all the trees and, among those, the most children."""
    children = np.bincount(arcs.tails, minlength=order)
    parents = np.bincount(arcs.heads, minlength=order)
    candidates = np.flatnonzero(parents == parents.min())
    return int(candidates[children[candidates].argmax()])


def _key_problems(table: EdgeTable, plan: Plan, arcs: Arcs) -> Iterator[Problem]:
    """Yield the arcs whose key names no edge between their ends, or one that another tree takes that way."""
    keys = [key for tree in plan.parts for key in tree.keys or [None] * len(tree.tails)]
    keyed = [arc for arc, key in enumerate(keys) if key is not None]
    if table.keys is None or not keyed or not plan.keys_bind:
        return
    given_keys = [keys[arc] for arc in keyed]
    links = links_named(table.one_way(), arcs.tails[keyed], arcs.heads[keyed], given_keys)
    taken = set()
    for arc, link in zip(keyed, links.tolist(), strict=True):
        if link < 0 or link in taken:
            edge = table.labels[arcs.tails[arc]], table.labels[arcs.heads[arc]], keys[arc]
            number = arcs.numbers[arcs.trees[arc]]
            yield key_problem(f"tree {number}", edge, is_taken=link >= 0)
        taken.add(link)
