"""Graphs made of plain containers: edges, a dict of neighbours, a table."""

from collections.abc import Collection, Hashable, Iterable, Mapping, MutableMapping, Sequence, Set
from typing import Any

import numpy as np

from nx_ejnet.arguments import is_collection
from nx_ejnet.arrays import Array
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.marks import is_missing
from nx_ejnet.graphs.source import Listing, Source, as_list, columns_of, split_ends

ENDS = ("source", "target")


def edges_source(edges: Iterable[Any]) -> Source:
    """Read pairs (u, v) or triples (u, v, attributes), going through them once."""
    ends: list[Any] = []
    records = []
    for edge in _in_fixed_order(edges):
        parts = _in_fixed_order(edge) if is_collection(edge) and not isinstance(edge, Mapping) else []
        if len(parts) != 2 and not (len(parts) == 3 and isinstance(parts[2], Mapping)):
            raise InvalidInputError(
                f"{shown(edge)} is not an edge. Pass pairs (u, v) or triples (u, v, attribute dict); "
                "for a matrix pass a numpy array, and for lists of neighbours dict(enumerate(lists))."
            )
        ends += parts[:2]
        records.append(parts[2] if len(parts) == 3 else {})
    return Source(*_numbered(ends), Listing.PAIRS, columns=columns_of(records))


def neighbours_source(adjacency: Mapping[Any, Any]) -> Source:
    """Read a dict from each node to its neighbours, or to a dict of their edge attributes."""
    ends: list[Any] = []
    records = []
    for node, neighbours in adjacency.items():
        if not is_collection(neighbours):
            raise InvalidInputError(
                f"The dict maps {shown(node)} to {shown(neighbours)}, which is not a list of neighbours. "
                "Pass {node: [neighbours]}, or a table with the columns 'source' and 'target'."
            )
        if isinstance(neighbours, Mapping) and any(map(_holds_parallel_edges, neighbours.values())):
            raise InvalidInputError(
                f"The neighbours of {shown(node)} hold dicts of dicts, which could be attributes or "
                "parallel edges. Pass the multigraph itself, or list a neighbour once for each edge."
            )
        for neighbour in _in_fixed_order(neighbours):
            ends += node, neighbour
            record = neighbours[neighbour] if isinstance(neighbours, Mapping) else None
            records.append(record if isinstance(record, Mapping) else {})
    return Source(*_numbered(ends, adjacency), Listing.ADJACENCY, columns=columns_of(records))


def is_table(graph: Mapping[Any, Any]) -> bool:
    """Tell a dict of columns from a dict of neighbours."""
    if not all(isinstance(graph.get(name), Collection) and is_collection(graph[name]) for name in ENDS):
        return False
    listed = (end for name in ENDS for end in graph[name])
    if not all(isinstance(end, Hashable) and end in graph for end in listed):
        return True
    lengths = {len(column) for column in graph.values() if isinstance(column, Collection)}
    if len(lengths) == 1 and lengths != {0}:
        raise InvalidInputError(
            f"{shown(graph)} could be a table, or a dict of neighbours with nodes named 'source' and "
            "'target'. Pass a pandas DataFrame or a networkx graph."
        )
    return lengths == {0}


class TableSource(Source):
    """A dict of columns or a DataFrame, with the ends in ``source`` and ``target``."""

    def __init__(self, table: Any) -> None:
        self.table = table
        names = list(table.keys())
        if any(names.count(name) != 1 for name in ENDS) or len(set(names)) < len(names):
            raise InvalidInputError(
                f"The table has the columns {shown(names)}, and needs 'source' and 'target', with no "
                "name twice. Rename them; for an adjacency matrix, pass table.to_numpy()."
            )
        for name in (*ENDS, *names):
            column = table[name]
            flat = isinstance(column, Sequence) or getattr(column, "ndim", None) == 1
            if not (flat and is_collection(column)) or len(column) != len(table["source"]):
                raise InvalidInputError(
                    f"Column {shown(name)} is {shown(column)}, which is not one value for each edge. "
                    "Pass flat lists or arrays of one length."
                )
        columns = {name: table[name] for name in names if name not in ENDS}
        super().__init__(*numbered_columns(table["source"], table["target"]), Listing.PAIRS, columns=columns)

    def require_writable(self, name: str) -> None:
        if name in ENDS:
            raise InvalidInputError(f"attr is {name!r}, a column that holds the edges. Pass another name.")
        if isinstance(self.table, Mapping) and not isinstance(self.table, MutableMapping):
            raise InvalidInputError(
                f"The table is a {type(self.table).__name__}, which is read-only. "
                "Pass dict(table), or call decompose."
            )

    def write(self, name: str, values: list[Any]) -> None:
        plain = all(type(value) is int for value in set(values))
        self.table[name] = np.array(values) if plain else np.fromiter(values, dtype=object)


def numbered_columns(tails: Any, heads: Any) -> tuple[Sequence[Any], Array, Array]:
    """Return the labels in two columns, and the columns as indices into them."""
    dtypes = [getattr(column, "dtype", None) for column in (tails, heads)]
    if isinstance(dtypes[0], np.dtype) and dtypes[0] == dtypes[1] and dtypes[0].kind in "iu":
        labels, ends = np.unique(np.append(tails, heads), return_inverse=True)
        return labels.tolist(), ends[: len(tails)], ends[len(tails) :]
    return _numbered([end for edge in zip(as_list(tails), as_list(heads), strict=True) for end in edge])


def _numbered(ends: list[Any], nodes: Iterable[Any] = ()) -> tuple[Sequence[Any], Array, Array]:
    index = {node: position for position, node in enumerate(nodes)}
    for end in ends:
        try:
            index.setdefault(end, len(index))
        except TypeError:
            raise InvalidInputError(
                f"{shown(end)} is not hashable, so it cannot be a node. Use a tuple, a string or a number."
            ) from None
    for label in filter(is_missing, index):
        raise InvalidInputError(f"A node is {shown(label)}, a missing value. Drop or fill in its edges.")
    return list(index), *split_ends(map(index.__getitem__, ends), len(ends) // 2)


def _holds_parallel_edges(value: Any) -> bool:
    return (
        isinstance(value, Mapping) and len(value) > 0 and all(isinstance(v, Mapping) for v in value.values())
    )


def _in_fixed_order(items: Iterable[Any]) -> list[Any]:
    """List a collection. A set is sorted, because its own order differs between processes."""
    return sorted(items, key=_spelling) if isinstance(items, Set) else as_list(items)


def _spelling(item: Any) -> str:
    return repr(sorted(map(_spelling, item))) if isinstance(item, Set) else repr(item)
