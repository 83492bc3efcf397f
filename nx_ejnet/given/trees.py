"""Read trees in any form: a result, a saved table, parent dicts, lists of arcs or ``DiGraph``s.

Results are known here only by their attributes, since the checker must not depend on how they are made.
Whether the trees fit the graph is for `verification` to say.
"""

from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, TypeAlias

import networkx as nx

from nx_ejnet.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.saved import SavedTable
from nx_ejnet.graphs.source import as_list

GivenTrees: TypeAlias = Any  # any of the forms that `read_trees` takes

_COLUMNS = ("source", "target", "tree", "depth", "key", "rate")
_HINT = (
    "Pass a Trees, its table, or a list of trees, each a dict from child to parent, a list of "
    "(parent, child) arcs or a DiGraph."
)


@dataclass(frozen=True)
class ListedTree:
    """One tree's arcs, in the caller's labels."""

    parents: list[Any] = field(default_factory=list)
    children: list[Any] = field(default_factory=list)
    keys: list[Any] = field(default_factory=list)  # which of some parallel edges each takes; None for any

    def add(self, parent: Any, child: Any, key: Any = None) -> None:
        """List one more arc."""
        self.parents.append(parent)
        self.children.append(child)
        self.keys.append(key)


def read_trees(given: GivenTrees) -> dict[int, ListedTree]:
    """Return each tree by its number."""
    if hasattr(type(given), "parents") and hasattr(given, "independent"):
        return dict(enumerate(map(_from_parents, given.parents)))
    if isinstance(given, nx.Graph) or (isinstance(given, Mapping) and not _holds_columns(given)):
        return {0: _listed(given, 0)}
    saved = SavedTable.of(given)
    if saved:
        return _from_table(saved)
    if not is_collection(given):
        raise InvalidInputError(f"trees is {shown(given)}, which holds no trees. {_HINT}")
    return _from_sequence(given)


def _holds_columns(given: Mapping[Any, Any]) -> bool:
    """Tell a table from a parent dict, whose nodes may have the names of columns."""
    return _headings(given) >= {"source", "target"} and all(map(is_collection, given.values()))


def _headings(given: Mapping[Any, Any]) -> set[str]:
    """Return the keys that are text, without the capitals, spaces and byte-order mark of a file."""
    return {name.strip("\ufeff ").lower() for name in given if isinstance(name, str)}


def _from_sequence(given: Iterable[Any]) -> dict[int, ListedTree]:
    """Read a sequence of trees, or of a table's rows. Its first item tells which."""
    rest = iter(given)
    first = list(islice(rest, 1))
    items = chain(first, rest)
    if first and isinstance(first[0], Mapping) and _headings(first[0]) >= {"source", "target", "tree"}:
        return _from_table(SavedTable.of_records(items))
    return {number: _listed(tree, number) for number, tree in enumerate(items)}


def _from_table(saved: SavedTable) -> dict[int, ListedTree]:
    """Read a table of arcs. One with no column ``tree`` holds one tree."""
    rows = saved.rows
    if rows.has_column("tree"):
        numbers = saved.counts("tree").tolist()
    elif rows.has_column("cycle") and rows.has_column("position"):
        raise InvalidInputError("trees is a table of rings, and not of trees. Check it by verify.")
    else:
        saved.warn_if_renamed("tree", _COLUMNS, "it was read as one tree")
        numbers = [0] * len(rows.tails)
    keys = saved.keys() or [None] * len(numbers)

    trees = {number: ListedTree() for number in sorted(set(numbers))}
    parents = [rows.labels[tail] for tail in rows.tails.tolist()]
    children = [rows.labels[head] for head in rows.heads.tolist()]
    for number, *arc in zip(numbers, parents, children, keys, strict=True):
        trees[number].add(*arc)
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
