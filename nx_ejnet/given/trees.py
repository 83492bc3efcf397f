"""Read trees that are bare containers: parent dicts, graphs, or lists of arcs or of edge indices."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from itertools import islice
from numbers import Integral
from typing import Any

import networkx as nx

from nx_ejnet.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.edge_indices import read_edge_indices
from nx_ejnet.given.plan import Kind, Part, Plan
from nx_ejnet.given.terms import Terms, iterator
from nx_ejnet.given.walks import may_be_ring
from nx_ejnet.graphs.lookup import is_hashable
from nx_ejnet.graphs.source import as_list

HINT = (
    "Pass a Trees, its table, or a list of trees, each a dict from child to parent, a list of "
    "(parent, child) arcs or a DiGraph."
)


def read_trees(trees: Iterable[Any], terms: Terms) -> Plan:
    """Read a sequence of trees, and number them from 0."""
    listed = []
    unoriented = None
    for number, tree in enumerate(trees):
        listed.append(_arcs(tree, number))
        if unoriented is None and isinstance(tree, nx.Graph) and not tree.is_directed():
            unoriented = number

    if any(listed) and all(_is_edge_index(arc, terms) for arcs in listed for arc in arcs):
        return read_edge_indices(listed, terms)
    parts = [_tree(number, arcs, terms) for number, arcs in enumerate(listed)]
    return Plan(Kind.TREES, parts, unoriented=unoriented)


def lists_arcs(item: Any, terms: Terms) -> bool:
    """Tell a list of arcs from a ring, or a node. Where its entries may be either, a tree has one fewer."""
    if not isinstance(item, Set) and not may_be_ring(item, terms):
        return False
    if isinstance(item, frozenset) and terms.is_node(item):
        return False
    entries = list(islice(iterator(item), terms.most_nodes))
    is_spanning = len(entries) == terms.order - 1
    if not entries or _is_edge_index(entries[0], terms):
        return is_spanning
    ends = _parts_of(entries[0])[:2]
    is_arc = len(ends) == 2 and all(map(terms.is_node, ends))
    return is_arc and (is_spanning or not terms.is_node(entries[0]))


def arcs_to_children(parents: Mapping[Any, Any]) -> list[tuple[Any, Any]]:
    """Return the arcs of a parent dict. The root may be in it, with None or itself as its parent."""
    arcs = []
    for child, parent in parents.items():
        is_own_parent = is_hashable(parent) and parent in {child}
        if parent is not None and not is_own_parent:
            arcs.append((parent, child))
    return arcs


def _arcs(tree: Any, number: int) -> list[Any]:
    if isinstance(tree, nx.Graph):
        return list(tree.edges())
    if isinstance(tree, Mapping) and not isinstance(tree, nx.reportviews.OutEdgeView):
        return arcs_to_children(tree)
    if not is_collection(tree):
        raise InvalidInputError(f"Tree {number} is {shown(tree)}, which is not a tree. {HINT}")
    return list(iterator(tree))


def _is_edge_index(arc: Any, terms: Terms) -> bool:
    return terms.source.named_by_key and isinstance(arc, Integral) and not isinstance(arc, bool)


def _tree(number: int, arcs: list[Any], terms: Terms) -> Part:
    parents, children, keys = [], [], []
    for arc in arcs:
        parts = _parts_of(arc)
        if len(parts) not in (2, 3):
            raise InvalidInputError(f"Tree {number} holds {shown(arc)}, which is not an arc. {HINT}")
        parents.append(parts[0])
        children.append(parts[1])
        keys.append(parts[2] if len(parts) == 3 else None)
    labels = parents + children
    return replace(Part.tree(number, labels, terms.index.find_all(labels)), keys=keys)


def _parts_of(arc: Any) -> list[Any]:
    """Return an arc's ends and any key, without the attributes that networkx lists after them."""
    if type(arc) is not tuple and (not is_collection(arc) or isinstance(arc, Mapping | Set)):
        return []
    parts = as_list(arc)
    if len(parts) > 2 and isinstance(parts[-1], Mapping):
        parts.pop()
    return parts
