"""Read rings and trees that are bare containers, which say nothing of what they are.

A ring is a sequence of nodes, or a graph. A tree is a dict from child to parent, a graph, or a list of arcs
or of edge indices.
"""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import components
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import is_collection
from nx_ejnet.calls.report import MAX_PROBLEMS, Problem
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex, is_hashable
from nx_ejnet.graphs.source import Listing, Source, as_list, has_one_way_arcs
from nx_ejnet.plans.plan import Kind, Part, Plan

RING_FORMS = (
    "Pass a result, its table, or a list of cycles, each a list of nodes, such as [[0, 1, 2]] or "
    "certificate.rings; an attribute goes in attr."
)
TREE_FORMS = (
    "Pass a Trees, its table, or a list of trees, each a dict from child to parent, a list of "
    "(parent, child) arcs or a DiGraph."
)


@dataclass(frozen=True, eq=False)
class Terms:
    """The terms in which a plan is read: the graph's nodes, and what the function was expecting."""

    source: Source
    name: str  # of the argument, for messages
    expected: Kind | None

    @property
    def order(self) -> int:
        """The number of nodes."""
        return len(self.source.labels)

    @cached_property
    def index(self) -> NodeIndex:
        """The index of each node."""
        return NodeIndex(self.source.labels, self.source.node_names)

    def is_node(self, label: Any) -> bool:
        """Return whether the graph has such a node."""
        return self.index.find(label) != UNKNOWN

    def visits(self, walk: Iterable[Any]) -> list[Any]:
        """List a walk, which may never end, just so far that it must show a repeat."""
        return list(islice(iterator(walk), self.order + 2))

    def listed(self, items: Iterable[Any], of: str, taken: int = 0) -> list[Any]:
        """List rows, arcs or trees, which may never end. So many were `taken` before these."""
        most = most_steps(self.source)
        listed = list(islice(iterator(items), most - taken + 1))
        cure = "Check that it ends. A longer table can be passed as a frame."
        limits.require(taken + len(listed), most, of=f"{of} in {self.name}, counting no further", cure=cure)
        return listed


def most_steps(source: Source) -> int:
    """Return the limit on the steps of a plan that nothing else bounds."""
    return 2 * len(source.tails) + limits.SURPLUS_STEPS


def iterator(items: Iterable[Any]) -> Iterator[Any]:
    """Return the items in turn, with Python's numbers for those of an array."""
    return iter(as_list(items) if isinstance(items, np.ndarray) else items)


def read_rings(rings: Iterable[Any], terms: Terms) -> Plan:
    """Read a sequence of rings, and number them from 0."""
    # So many rings must fill a report, even if each row of the graph is two arcs.
    most = 2 * len(terms.source.tails) // max(terms.order, 1) + MAX_PROBLEMS
    parts, problems = [], []
    for number, ring in enumerate(islice(rings, most)):
        if isinstance(ring, nx.Graph):
            walk, faults = _ring_of_graph(number, ring, terms)
            parts.append(walk)
            problems += faults
        elif may_be_ring(ring, terms):
            parts.append(_closed_walk(number, terms.visits(ring), terms))
        elif isinstance(ring, tuple | list):
            node = shown(tuple(ring))
            raise InvalidInputError(f"cycle {number} is {node}, which is one node. {RING_FORMS}")
        else:
            raise _not_a_sequence(f"cycle {number}", ring)
    return Plan(Kind.RINGS, parts, problems=problems)


def read_one_ring(given: Any, items: Iterator[Any], terms: Terms) -> Plan:
    """Read a list of nodes. It follows the arcs of a directed graph, as `hamiltonian_cycle` does."""
    if isinstance(given, Set):
        raise _not_a_sequence(terms.name, given)
    labels = terms.visits(items)
    ring = _closed_walk(0, labels, terms)
    if (ring.nodes == UNKNOWN).all():
        raise InvalidInputError(
            f"{terms.name} starts with {shown(labels[0])}, which is neither a sequence nor a node "
            f"of the graph. {RING_FORMS}"
        )
    repeats_first = len(ring.labels) < len(labels)
    return Plan(Kind.RINGS, [ring], has_one_way_arcs(terms.source), is_bare_list=not repeats_first)


def may_be_ring(item: Any, terms: Terms) -> bool:
    """Return whether an item is a sequence, other than a tuple that is a node while its parts are not."""
    if not is_collection(item) or isinstance(item, Mapping | Set):
        return False
    if not isinstance(item, tuple | list):
        return True
    parts = tuple(item)
    if not is_hashable(parts) or parts not in terms.index.by_label:
        return True
    # The parts of an igraph's name, such as (0, 1), are often indices too. Its length then decides.
    if terms.source.node_names and len(parts) < terms.order:
        return False
    return UNKNOWN not in terms.index.find_all(parts)


def _not_a_sequence(name: str, value: Any) -> InvalidInputError:
    """Return the refusal of what should have been a sequence of rings or of nodes."""
    return InvalidInputError(f"{name} is {shown(value)}, which is not a sequence. {RING_FORMS}")


def _closed_walk(number: int, labels: list[Any], terms: Terms) -> Part:
    """Read a ring that may repeat its first node at the end."""
    nodes = terms.index.find_all(labels)
    if len(nodes) > 1 and nodes[0] == nodes[-1] != UNKNOWN:
        labels, nodes = labels[:-1], nodes[:-1]
    ring = Part.walk(number, labels, nodes)
    for label in ring.strangers:
        if not is_hashable(label):
            raise InvalidInputError(
                f"cycle {number} holds {shown(label)}, which cannot be a node. Pass the graph's own labels."
            )
    return ring


def _ring_of_graph(number: int, ring: Any, terms: Terms) -> tuple[Part, list[Problem]]:
    """Follow the edges of a graph round its one cycle, or say why it is not one."""
    counts = ring.out_degree if ring.is_directed() else ring.degree
    needed = 1 if ring.is_directed() else 2
    for node, count in counts:
        if count != needed or ring.degree[node] != 2:
            message = f"cycle {number} is a graph whose edges do not pass {shown(node)} just once"
            return _closed_walk(number, [], terms), [Problem("wrong-degree", node, message)]
    edges = list(nx.edge_dfs(ring, list(islice(ring, 1))))
    walk = _closed_walk(number, [edge[0] for edge in edges], terms)
    if len(edges) < len(ring):
        pieces = nx.connected_components(nx.Graph(ring))
        sizes = sorted(map(len, pieces), reverse=True)[:MAX_PROBLEMS]
        message = f"cycle {number} falls into several, of sizes {shown(sizes)}"
        return walk, [Problem("sub-cycles", sizes, message)]
    keys = [edge[2] for edge in edges] if ring.is_multigraph() else None
    return replace(walk, keys=keys), []


def read_trees(trees: Iterable[Any], terms: Terms) -> Plan:
    """Read a sequence of trees, and number them from 0."""
    listed = []
    unoriented = None
    taken = 0
    for number, tree in enumerate(trees):
        listed.append(terms.listed(_arcs(tree, number), "arcs and trees", taken))
        taken += len(listed[-1]) + 1  # a tree with no arcs counts too
        if unoriented is None and isinstance(tree, nx.Graph) and not tree.is_directed():
            unoriented = number

    if any(listed) and all(_is_edge_index(arc, terms) for arcs in listed for arc in arcs):
        return _read_edge_indices(listed, terms)
    parts = [_tree(number, arcs, terms) for number, arcs in enumerate(listed)]
    return Plan(Kind.TREES, parts, unoriented=unoriented)


def lists_arcs(item: Any, terms: Terms) -> bool:
    """Tell a list of arcs from a ring, or a node. Where its entries may be either, a tree has one fewer."""
    if not isinstance(item, Set) and not may_be_ring(item, terms):
        return False
    if isinstance(item, frozenset) and terms.is_node(item):
        return False
    entries = terms.visits(item)
    is_spanning = len(entries) == terms.order - 1
    if not entries or _is_edge_index(entries[0], terms):
        return is_spanning
    ends = _parts_of(entries[0])[:2]
    is_arc = len(ends) == 2 and all(map(terms.is_node, ends))
    return is_arc and (is_spanning or not terms.is_node(entries[0]))


def parents_and_children(parent_of: Mapping[Any, Any]) -> tuple[list[Any], list[Any]]:
    """Return the tails and heads of a parent dict. The root may be in it, with None or itself as parent."""
    parents, children = [], []
    for child, parent in parent_of.items():
        is_own_parent = is_hashable(parent) and parent in {child}
        if parent is not None and not is_own_parent:
            parents.append(parent)
            children.append(child)
    return parents, children


def _arcs(tree: Any, number: int) -> Iterable[Any]:
    arcs: Iterable[Any] = tree.edges if isinstance(tree, nx.Graph) else tree
    if isinstance(arcs, Mapping) and not isinstance(arcs, nx.reportviews.OutEdgeView):
        return zip(*parents_and_children(arcs), strict=True)
    if not is_collection(arcs):
        raise InvalidInputError(f"Tree {number} is {shown(tree)}, which is not a tree. {TREE_FORMS}")
    return arcs


def _is_edge_index(arc: Any, terms: Terms) -> bool:
    return terms.source.named_by_key and isinstance(arc, Integral) and not isinstance(arc, bool)


def _tree(number: int, arcs: list[Any], terms: Terms) -> Part:
    parents, children, keys = [], [], []
    for arc in arcs:
        parts = _parts_of(arc)
        if len(parts) not in (2, 3):
            raise InvalidInputError(f"Tree {number} holds {shown(arc)}, which is not an arc. {TREE_FORMS}")
        parents.append(parts[0])
        children.append(parts[1])
        keys.append(parts[2] if len(parts) == 3 else None)
    labels = parents + children
    tree = Part.tree(number, labels, terms.index.find_all(labels))
    return replace(tree, keys=keys) if any(key is not None for key in keys) else tree


def _parts_of(arc: Any) -> list[Any]:
    """Return an arc's ends and any key, without the attributes that networkx lists after them."""
    if type(arc) is not tuple and (not is_collection(arc) or isinstance(arc, Mapping | Set)):
        return []
    parts = list(islice(iterator(arc), 5))  # an arc has at most four
    if len(parts) > 2 and isinstance(parts[-1], Mapping):
        parts.pop()
    return parts


def _read_edge_indices(trees: list[list[int]], terms: Terms) -> Plan:
    """Read trees as `Trees.edges` has them for igraph and rustworkx.

    The index of an undirected edge does not say which way it runs. But a result lists each tree from the
    root outward, level by level, and that order gives away both the root and the directions.
    """
    source = terms.source
    row_of = NodeIndex(source.keys or ())
    ends = []  # for each tree, (2, edges)
    for number, indices in enumerate(trees):
        rows = row_of.find_all(indices)
        if UNKNOWN in rows:
            raise InvalidInputError(
                f"Tree {number} holds {shown(indices[rows.argmin()])}, which is not the index of an edge. "
                "Indices change when edges are deleted, so pass the Trees themselves, or their table."
            )
        ends.append(np.stack([source.tails[rows], source.heads[rows]]))

    unoriented = None
    if source.listing is Listing.UNDIRECTED:
        first_edge = next(tree[:, 0] for tree in ends if tree.size)
        choices = [[_hung(tree, root) for tree in ends] for root in first_edge.tolist()]
        likeliest = max(choices, key=lambda hung: sum(score for _, score in hung))
        ends = [tree for tree, _ in likeliest]
        scores = [score for _, score in likeliest]
        # What is no tree is wrong from any root, and the checker can say why.
        if 0 in scores and all(_is_spanning(terms.order, tree) for tree in ends):
            unoriented = scores.index(0)

    parts = []
    for number, (indices, tree) in enumerate(zip(trees, ends, strict=True)):
        nodes = tree.ravel()
        labels = [source.labels[node] for node in nodes.tolist()]
        parts.append(replace(Part.tree(number, labels, nodes), keys=indices))
    return Plan(Kind.TREES, parts, unoriented=unoriented)


def _hung(ends: Array, root: int) -> tuple[Array, int]:
    """Turn edges away from a root. Score 1 if each hangs on an earlier one, and 2 if level by level too."""
    depth_of = {root: 0}
    arcs, depths = [], []
    is_outward = True
    for u, v in ends.T.tolist():
        parent, child = (u, v) if u in depth_of else (v, u)
        is_outward &= parent in depth_of
        depth_of[child] = depth_of.get(parent, 0) + 1
        arcs.append((parent, child))
        depths.append(depth_of[child])
    is_by_level = is_outward and depths == sorted(depths)
    turned = np.array(arcs, dtype=np.int64).reshape(-1, 2)
    return turned.T, is_outward + is_by_level


def _is_spanning(order: int, ends: Array) -> bool:
    u, v = ends
    return len(u) == order - 1 and not components(order, u, v).any()
