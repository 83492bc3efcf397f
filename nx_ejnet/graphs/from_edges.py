"""Graphs made of plain containers: edges, a networkx view of edges, or a dict of neighbours."""

import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import chain, count, filterfalse
from typing import Any, TypeAlias

import numpy as np
from networkx.classes.reportviews import EdgeView, MultiEdgeView, OutEdgeView, OutMultiEdgeView

from nx_ejnet.arrays.integers import Array, finite
from nx_ejnet.calls.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import is_hashable, sort_key
from nx_ejnet.graphs.marks import is_missing
from nx_ejnet.graphs.source import (
    KEY,
    Listing,
    Source,
    as_list,
    columns_of,
    is_symmetric,
    numbered_records,
    split_ends,
)

Numbering: TypeAlias = tuple[Sequence[Any], Array, Array]  # the labels, and tails and heads as indices

_OTHER_READINGS = (
    "For a matrix pass a numpy array, `G = np.array(G)`. "
    "For lists of neighbours pass a dict, `G = dict(enumerate(G))`."
)


def edges_source(edges: Iterable[Any]) -> Source:
    """Read rows (u, v), (u, v, weight), (u, v, attributes) or (u, v, key, attributes)."""
    ends: list[Any] = []
    records = []
    triples = []  # the rows that have a bare weight
    are_all_sets = True
    for edge in _in_fixed_order(edges, of="edges"):
        parts, record = _split_edge(edge)
        if len(parts) == 3 and record is None:
            if getattr(edge, "_fields", ())[:1] == ("Index",):  # as pandas' itertuples gives it
                raise InvalidInputError(
                    f"{shown(edge)} starts with a row number. Pass the frame, or itertuples(index=False)."
                )
            triples.append(parts)
            record = {"weight": parts[2]}
        elif len(parts) == 3 and record is not None:
            record = {**record, KEY: parts[2]}
        are_all_sets = are_all_sets and isinstance(edge, Set)
        ends += parts[:2]
        records.append(record or {})
    _require_no_heading(ends)
    if triples:
        _require_edges(triples, len(records))
    listing = Listing.UNDIRECTED if records and are_all_sets else Listing.PAIRS
    return Source(*numbered(ends), listing, columns=columns_of(records))


def view_source(view: Any) -> Source:
    """Read the edges of a view such as ``G.edges``, with the direction, keys and attributes of its graph.

    The graph itself may be gone, since networkx 3.7 holds it only weakly. So the view's class says its kind.
    """
    is_whole = isinstance(view, OutEdgeView)
    whole, nodes = (view, None) if is_whole else (view._viewer, view._nbunch)
    is_directed = not isinstance(whole, EdgeView | MultiEdgeView)
    has_keys = isinstance(whole, OutMultiEdgeView)
    options = {"keys": True} if has_keys else {}
    rows = list(whole(nodes, data=True, **options))
    ends = [end for row in rows for end in row[:2]]
    defaults = {} if is_whole or view._default is None else {view._data: view._default}
    columns = columns_of([row[-1] for row in rows], defaults)
    keys = [row[2] for row in rows] if has_keys else None
    return Source(*numbered(ends), Listing.of(is_directed=is_directed), keys, columns=columns)


def _split_edge(edge: Any) -> tuple[list[Any], Mapping[Any, Any] | None]:
    """Return a row's two nodes with any third item, and the dict of attributes that may end it."""
    if isinstance(edge, Mapping):
        raise InvalidInputError(
            f"{shown(edge)} is a record, and not a pair of nodes. Pass a table with the columns "
            "'source' and 'target': `G = {name: [row.get(name) for row in G] for name in G[0]}`."
        )
    parts = _in_fixed_order(edge, of="items of an edge") if is_collection(edge) else []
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


def _require_no_heading(ends: list[Any]) -> None:
    """Refuse a first row that is a table's heading, as `csv.reader` gives it, and meets no other row."""
    first = ends[:2]
    words = [end.strip().casefold() for end in first if isinstance(end, str)]
    if words != ["source", "target"] or len(ends) == 2:
        return
    if set(first).isdisjoint(filter(is_hashable, ends[2:])):
        raise InvalidInputError(
            f"The first row, {shown(first)}, may be a heading. If so, pass the table that the rows make: "
            "`G = dict(zip(G[0], zip(*G[1:])))`. If it is a link, run `G = nx.MultiGraph(G)`."
        )


def _require_edges(triples: list[list[Any]], rows: int) -> None:
    """Refuse triples (u, v, weight) that may well be something else."""
    items = chain.from_iterable(triples)
    are_numbers = all(isinstance(item, numbers.Number | np.bool_) for item in items)
    if len(triples) < rows:
        doubt = "has a third item that other rows lack, so it may be a list of neighbours"
    elif are_numbers and rows == 3:
        doubt = "is one of three rows of three numbers, so it may be part of a matrix"
    elif are_numbers and all(_is_listed_back(node, triples) for node in range(rows)):
        doubt = "and the other rows list each other, so they may be lists of neighbours"
    else:
        return
    raise InvalidInputError(
        f"{shown(triples[0])} {doubt}. For edges, name the third item: "
        f"`G = [(u, v, dict(zip(['weight'], rest))) for u, v, *rest in G]`. {_OTHER_READINGS}"
    )


def _is_listed_back(node: int, rows: list[list[Any]]) -> bool:
    """Return whether each entry of a row is the number of a row that holds that row's number."""
    indices = range(len(rows))
    return all(other in indices and node in rows[int(other)] for other in rows[node])


def neighbours_source(adjacency: Mapping[Any, Any]) -> Source:
    """Read a dict from each node to its neighbours, or to a dict of their edge attributes."""
    ends: list[Any] = []
    records: list[Mapping[Any, Any]] = []
    for node, neighbours in adjacency.items():
        if not is_collection(neighbours):
            raise InvalidInputError(
                f"The dict maps {shown(node)} to {shown(neighbours)}, which is not a list of neighbours. "
                "Pass {node: [neighbours]}, or a table with the columns 'source' and 'target'."
            )
        heads = _in_fixed_order(neighbours, of="neighbours")
        for head in heads:
            ends += node, head
        if isinstance(neighbours, Mapping):
            records += [_as_record(node, neighbours[head]) for head in heads]
        else:
            records += [{}] * len(heads)
    source = Source(*numbered(ends, adjacency), Listing.DIRECTED, columns=columns_of(records))
    if not any(records):
        _require_no_columns(source, len(adjacency))
    if is_symmetric(source, numbered_records(source.edge_columns(), len(records))):
        source.listing = Listing.SYMMETRIC
    return source


def _require_no_columns(source: Source, keys: int) -> None:
    """Refuse a dict that may be a table with other headings: lists of one length, in which no key stands."""
    names = source.labels[:keys]
    if keys < 2 or not all(isinstance(name, str) for name in names):
        return
    lengths = np.bincount(source.tails, minlength=keys)
    if lengths.min() == lengths.max() > 1 and source.heads.min() >= keys:
        raise InvalidInputError(
            f"The keys {shown(names)} may be the headings of a table. If so, name the columns of the ends "
            "'source' and 'target'. If they are nodes with their neighbours, run `G = nx.DiGraph(G)`."
        )


def _as_record(node: Any, value: Any) -> Mapping[Any, Any]:
    """Return the attributes that a dict of neighbours gives an edge of a node. A bare value is its weight."""
    if not isinstance(value, Mapping):
        return {} if value is None else {"weight": value}
    if value and all(isinstance(attributes, Mapping) for attributes in value.values()):
        raise InvalidInputError(
            f"The neighbours of {shown(node)} hold dicts of dicts, which could be attributes or "
            "parallel edges. Pass the multigraph itself, or list a neighbour once for each edge."
        )
    return value


def _in_fixed_order(items: Iterable[Any], *, of: str) -> list[Any]:
    """List a collection. A set is sorted, because its own order differs between processes."""
    if type(items) in (tuple, list):  # by far the most, and quick to tell
        return list(items)
    return sorted(items, key=sort_key) if isinstance(items, Set) else as_list(finite(items, of=of))


def numbered(ends: list[Any], nodes: Iterable[Any] = ()) -> Numbering:
    """Return the labels in `nodes` and in tail, head, tail, head, ..., and the ends as indices into them."""
    try:
        labels = list(dict.fromkeys(chain(nodes, ends)))
    except TypeError:
        unhashable = next(filterfalse(is_hashable, ends))
        raise InvalidInputError(
            f"{shown(unhashable)} is not hashable, so it cannot be a node. Use a tuple, a string or a number."
        ) from None
    for missing in filter(is_missing, labels):
        place = "A node"
        for number, end in enumerate(ends):
            if end is missing:
                row, side = divmod(number, 2)
                place = f"The {'second' if side else 'first'} node of edge {row} (counting from 0)"
                break
        raise InvalidInputError(f"{place} is {shown(missing)}, a missing value. Drop it, or fill it in.")
    index = dict(zip(labels, count()))
    tails, heads = split_ends(map(index.__getitem__, ends), len(ends) // 2)
    return labels, tails, heads
