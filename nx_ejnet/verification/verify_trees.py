"""Check claimed broadcast trees against a graph, in the caller's labels."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from nx_ejnet.arguments import flag
from nx_ejnet.connectivity import distinct
from nx_ejnet.errors import shown
from nx_ejnet.given.parallel import links_named
from nx_ejnet.given.trees import GivenTrees, ListedTree, read_trees
from nx_ejnet.graphs.capacities import with_capacity
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.verification.loads import check_loads, own_capacity, with_hint, with_rates
from nx_ejnet.verification.trees import Arcs, check_trees, require_no_capacity
from nx_ejnet.verification.wording import Spellings, key_problem


def verify_trees(
    graph: Graph,
    trees: GivenTrees,
    *,
    independent: bool = False,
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
        each a dict from child to parent, a list of (parent, child) arcs or a networkx ``DiGraph``.
        A ``key``, in a table or as an arc's third item, says which of some parallel edges is taken.
    independent : bool
        Also require that the paths from the root to any one node share no other node, and count parallel
        links once. A `Trees` that says it is independent is always checked in this way.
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
    """
    independent = flag(independent, "independent") or getattr(trees, "independent", None) is True
    source = source_of(graph)
    capacity = with_capacity(source, own_capacity(trees) if capacity is None else capacity)
    if independent:
        require_no_capacity(capacity)
    table = EdgeTable.to_travel(source, directed=flag(directed, "directed"))
    listed = read_trees(trees)
    if not listed and table.order == 1 and not isinstance(trees, Sequence):
        listed = {0: ListedTree()}  # the table of a tree on one node has no rows
    if not listed or not table.order:
        return Report([Problem("no-trees", None, "there is no tree with a root in the graph")])

    arcs = _located(table, listed)
    report = report_on(_unknown_nodes(table, listed, arcs), "")
    if not report:
        return report
    root = _likeliest_root(table.order, arcs)
    report = check_trees(table, arcs, root, independent=independent, may_share=capacity is not None)
    if not report:
        return with_hint(report, trees)
    if capacity is None:
        return report_on(_key_problems(table, listed, arcs), report._claim)
    return check_loads(source, table.one_way(), capacity, with_rates(trees, "trees"), report)


def _located(table: EdgeTable, listed: Mapping[int, ListedTree]) -> Arcs:
    """Look up the ends of every arc."""
    index = NodeIndex(table.labels, table.node_names)
    sizes = [len(tree.parents) for tree in listed.values()]
    tails = index.find_all([node for tree in listed.values() for node in tree.parents])
    heads = index.find_all([node for tree in listed.values() for node in tree.children])
    return Arcs(list(listed), np.repeat(np.arange(len(listed)), sizes), tails, heads)


def _unknown_nodes(table: EdgeTable, listed: Mapping[int, ListedTree], arcs: Arcs) -> Iterator[Problem]:
    """Yield the first few labels of each tree that are not in the graph."""
    spellings = Spellings(table.labels)
    is_unknown = (arcs.tails == UNKNOWN) | (arcs.heads == UNKNOWN)
    for tree in distinct(arcs.trees[is_unknown]).tolist():
        number = arcs.numbers[tree]
        labels = listed[number].parents + listed[number].children
        places = np.flatnonzero(np.concatenate(arcs.in_tree(tree)) == UNKNOWN)[:EACH_KIND]
        strangers = {shown(labels[place]): labels[place] for place in places}
        for text, label in strangers.items():
            message = f"tree {number} has the node {text}, which is not in the graph{spellings.hint(label)}"
            yield Problem("unknown-node", label, message)


def _likeliest_root(order: int, arcs: Arcs) -> int:
    """Return the node with the fewest parents in all the trees and, among those, the most children."""
    children = np.bincount(arcs.tails, minlength=order)
    parents = np.bincount(arcs.heads, minlength=order)
    candidates = np.flatnonzero(parents == parents.min())
    return int(candidates[children[candidates].argmax()])


def _key_problems(table: EdgeTable, listed: Mapping[int, ListedTree], arcs: Arcs) -> Iterator[Problem]:
    """Yield the arcs whose key names no edge between their ends, or one that another tree takes that way."""
    keys = [key for tree in listed.values() for key in tree.keys]
    keyed = [arc for arc, key in enumerate(keys) if key is not None]
    if table.keys is None or not keyed:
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
