"""Check claimed broadcast trees against a graph, in the caller's labels."""

from collections.abc import Iterator, Mapping
from itertools import chain

import numpy as np

from nx_ejnet.arguments import flag
from nx_ejnet.errors import shown
from nx_ejnet.graphs.capacities import with_capacity
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.graphs.trees import GivenTrees, ListedTree, read_trees
from nx_ejnet.report import EACH_KIND, Problem, Report, report_on
from nx_ejnet.verification.loads import check_loads, own_capacity, with_hint, with_rates
from nx_ejnet.verification.trees import Arcs, check_trees, require_no_capacity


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
    if not listed or not table.order:
        return Report([Problem("no-trees", None, "there is no tree with a root in the graph")])

    index = NodeIndex(table.labels, table.node_names)
    arcs = {number: _located(tree, index) for number, tree in listed.items()}
    strangers = (_unknown_nodes(number, listed[number], arcs[number]) for number in listed)
    report = report_on(chain.from_iterable(strangers), "")
    if not report:
        return report
    root = _likeliest_root(table.order, arcs)
    report = check_trees(table, arcs, root, independent=independent, may_share=capacity is not None)
    if capacity is None or not report:
        return with_hint(report, trees)
    return check_loads(source, table.one_way(), capacity, with_rates(trees, "trees"), report)


def _located(tree: ListedTree, index: NodeIndex) -> Arcs:
    return index.find_all(tree.parents), index.find_all(tree.children)


def _unknown_nodes(number: int, tree: ListedTree, arcs: Arcs) -> Iterator[Problem]:
    labels = tree.parents + tree.children
    places = np.flatnonzero(np.concatenate(arcs) == UNKNOWN)[:EACH_KIND]
    for text, label in {shown(labels[place]): labels[place] for place in places}.items():
        yield Problem("unknown-node", label, f"tree {number} has the node {text}, which is not in the graph")


def _likeliest_root(order: int, trees: Mapping[int, Arcs]) -> int:
    """Return the node with the fewest parents in all the trees and, among those, the most children."""
    tails, heads = np.concatenate(list(trees.values()), axis=1)
    children = np.bincount(tails, minlength=order)
    parents = np.bincount(heads, minlength=order)
    candidates = np.flatnonzero(parents == parents.min())
    return int(candidates[children[candidates].argmax()])
