"""Graphs made of plain containers: edges, or a dict of neighbours."""

import numbers
from collections.abc import Iterable, Mapping, Set
from itertools import chain
from typing import Any

import numpy as np

from nx_ejnet.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.ordering import sort_key
from nx_ejnet.graphs.source import Listing, Source, as_list, columns_of
from nx_ejnet.graphs.sources.numbering import numbered

_OTHER_READINGS = (
    "For a matrix pass a numpy array, `G = np.array(G)`. "
    "For lists of neighbours pass a dict, `G = dict(enumerate(G))`."
)


def edges_source(edges: Iterable[Any]) -> Source:
    """Read rows (u, v), which may go on with a key or weight and then a dict, going through them once."""
    ends: list[Any] = []
    records = []
    triples = []  # the rows that have a third item and no dict
    are_all_sets = True
    for edge in _in_fixed_order(edges):
        parts, record = _split_edge(edge)
        if len(parts) == 3 and record is None:
            _refuse_row_number(edge)
            triples.append(parts)
        are_all_sets = are_all_sets and isinstance(edge, Set)
        ends += parts[:2]
        records.append(record or {})
    if triples:
        _require_edges(triples, len(records))
    listing = Listing.UNDIRECTED if records and are_all_sets else Listing.PAIRS
    return Source(*numbered(ends), listing, columns=columns_of(records))


def _split_edge(edge: Any) -> tuple[list[Any], Mapping[Any, Any] | None]:
    """Return a row's two nodes with any third item, and the dict of attributes that may end it."""
    if isinstance(edge, Mapping):
        raise InvalidInputError(
            f"{shown(edge)} is a record, and not a pair of nodes. Pass a table with the columns "
            "'source' and 'target': `G = {name: [row.get(name) for row in G] for name in G[0]}`."
        )
    parts = _in_fixed_order(edge) if is_collection(edge) else []
    record = None
    if len(parts) > 2 and isinstance(parts[-1], Mapping):
        record = parts.pop()
    most_parts = 2 if isinstance(edge, Set) else 3
    if not 2 <= len(parts) <= most_parts:
        raise InvalidInputError(
            f"{shown(edge)} is not an edge. Pass pairs (u, v) or triples (u, v, attribute dict). "
            f"{_OTHER_READINGS}"
        )
    return parts, record


def _refuse_row_number(edge: Any) -> None:
    """Refuse a row of pandas' ``itertuples``, whose index would be taken for a node."""
    fields = getattr(edge, "_fields", ())
    if fields[:1] == ("Index",):
        raise InvalidInputError(
            f"{shown(edge)} starts with a row number. Pass the frame, or itertuples(index=False)."
        )


def _require_edges(triples: list[list[Any]], rows: int) -> None:
    """Refuse triples (u, v, key or weight) that may well be something else."""
    items = chain.from_iterable(triples)
    are_numbers = all(isinstance(item, numbers.Number | np.bool_) for item in items)
    if len(triples) < rows:
        doubt = "has a third item that other rows lack, so it may be a list of neighbours"
    elif are_numbers and rows == 3:
        doubt = "is one of three rows of three numbers, so it may be part of a matrix"
    elif are_numbers and _are_neighbours(triples):
        doubt = "and the other rows list each other, so they may be lists of neighbours"
    else:
        return
    raise InvalidInputError(
        f"{shown(triples[0])} {doubt}. For edges pass pairs, `G = [row[:2] for row in G]`. {_OTHER_READINGS}"
    )


def _are_neighbours(triples: list[list[Any]]) -> bool:
    """Return whether most entries of row i are numbers of rows that hold i."""
    row_of = dict(enumerate(triples))
    mutual = 0
    for node, row in row_of.items():
        for neighbour in set(row) - {node}:
            mutual += node in row_of.get(neighbour, ())
    entries = 3 * len(triples)
    return 2 * mutual > entries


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
    return Source(*numbered(ends, adjacency), Listing.ADJACENCY, columns=columns_of(records))


def _holds_parallel_edges(value: Any) -> bool:
    """Return whether a value looks like a multigraph's dict from each key to that edge's attributes."""
    if not isinstance(value, Mapping) or not value:
        return False
    return all(isinstance(attributes, Mapping) for attributes in value.values())


def _in_fixed_order(items: Iterable[Any]) -> list[Any]:
    """List a collection. A set is sorted, because its own order differs between processes."""
    return sorted(items, key=sort_key) if isinstance(items, Set) else as_list(items)
