"""Read trees in any form: a result, a saved table, parent dicts, lists of arcs or ``DiGraph``s.

Results are known here only by their attributes, since the checker must not depend on how they are made.
Whether the trees fit the graph is for `verification` to say.
"""

from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import networkx as nx

from nx_ejnet.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.saved import SavedTable
from nx_ejnet.graphs.source import as_list

GivenTrees: TypeAlias = Any  # any of the forms that `read_trees` takes

_HINT = (
    "Pass a Trees, its table, or a list of trees, each a dict from child to parent, a list of "
    "(parent, child) arcs or a DiGraph."
)


@dataclass(frozen=True)
class ListedTree:
    """One tree's arcs, in the caller's labels."""

    parents: list[Any] = field(default_factory=list)
    children: list[Any] = field(default_factory=list)
    keys: dict[int, Any] = field(default_factory=dict)  # by arc, where it names one of some parallel edges

    def add(self, parent: Any, child: Any, key: Any = None) -> None:
        """List one more arc."""
        if key is not None:
            self.keys[len(self.parents)] = key
        self.parents.append(parent)
        self.children.append(child)


def read_trees(given: GivenTrees) -> dict[int, ListedTree]:
    """Return each tree by its number."""
    if hasattr(type(given), "parents") and hasattr(given, "independent"):
        given = given.parents
    elif _is_table(given):
        return _from_table(given)
    elif isinstance(given, Mapping | nx.Graph):
        given = [given]
    if not is_collection(given):
        raise InvalidInputError(f"trees is {shown(given)}, which holds no trees. {_HINT}")
    return {number: _listed(tree, number) for number, tree in enumerate(given)}


def _is_table(given: Any) -> bool:
    if isinstance(given, list) and given and isinstance(given[0], Mapping):
        given = given[0]  # which may be a row
    if not isinstance(given, Mapping):
        return hasattr(type(given), "columns")
    return "source" in given and "target" in given


def _from_table(given: Any) -> dict[int, ListedTree]:
    rows = (SavedTable.of(given) or SavedTable.of_records(given)).rows
    trees: dict[int, ListedTree] = {}
    columns = rows.edge_column("tree"), rows.tails.tolist(), rows.heads.tolist(), rows.edge_column("key")
    for number, tail, head, key in zip(*columns, strict=True):
        trees.setdefault(number, ListedTree()).add(rows.labels[tail], rows.labels[head], key)
    return trees


def _listed(tree: Any, number: int) -> ListedTree:
    if isinstance(tree, Mapping) and not isinstance(tree, nx.reportviews.OutEdgeView):
        return _from_parents(tree)
    if isinstance(tree, nx.Graph):
        if not tree.is_directed():
            raise InvalidInputError(
                f"Tree {number} is an undirected graph, which does not say where its root is. "
                "Pass networkx.bfs_tree(tree, root)."
            )
        return _from_arcs(tree.edges(), number)
    if not is_collection(tree):
        raise InvalidInputError(f"Tree {number} is {shown(tree)}, which is not a tree. {_HINT}")
    return _from_arcs(tree, number)


def _from_parents(parents: Mapping[Any, Any]) -> ListedTree:
    """Read a parent dict. The root may be in it, with None or itself as its parent."""
    tree = ListedTree()
    for child, parent in parents.items():
        is_own_parent = isinstance(parent, Hashable) and parent in {child}
        if parent is not None and not is_own_parent:
            tree.add(parent, child)
    return tree


def _from_arcs(arcs: Iterable[Any], number: int) -> ListedTree:
    tree = ListedTree()
    for arc in arcs:
        parts = as_list(arc) if is_collection(arc) and not isinstance(arc, Mapping | Set) else []
        if len(parts) > 2 and isinstance(parts[-1], Mapping):  # the attributes, as networkx lists them
            parts.pop()
        if len(parts) not in (2, 3):
            raise InvalidInputError(f"Tree {number} holds {shown(arc)}, which is not an arc. {_HINT}")
        tree.add(*parts)
    return tree
