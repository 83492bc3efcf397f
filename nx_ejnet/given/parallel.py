"""Among parallel links, give each step of a ring the one that its key names."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import matched
from nx_ejnet.given.plan import Part
from nx_ejnet.graphs.lookup import is_hashable
from nx_ejnet.graphs.marks import agreeing_arcs, parsed
from nx_ejnet.graphs.table import EdgeTable

_Step: TypeAlias = tuple[int, int, Any]  # tail, head and key


class Miss(NamedTuple):
    """A step whose key names no edge between its ends, or one that an earlier step has taken."""

    mark: Any
    edge: tuple[Any, Any, Any]  # (u, v, key)
    is_taken: bool


def follow_keys(
    table: EdgeTable, walks: Sequence[Part], cycle_of: Array
) -> tuple[EdgeTable, Array, list[Miss]]:
    """Deal the cycles of each set of parallel links anew, so that a link which a step names has its cycle.

    `cycle_of` must already give every step some link. A step that is missed keeps one of those left.
    The table comes back too, since opposite arcs may have to be paired in another way.
    """
    if table.keys is None or all(walk.keys is None for walk in walks):
        return table, cycle_of, []
    place_of = _places(table, table.keys)
    named: list[dict[int, int]] = [{}, {}]  # for each side of `table.arcs`, the cycle of a link
    misses = []
    for cycle, walk in enumerate(walks):
        if walk.keys is None:
            continue
        steps = zip(walk.tails.tolist(), walk.heads.tolist(), walk.keys, strict=False)
        for tail, head, key in steps:
            place = _place(place_of, tail, head, key)
            if place and place.link not in named[place.side]:
                named[place.side][place.link] = cycle
            else:
                edge = table.labels[tail], table.labels[head], key
                misses.append(Miss(walk.mark, edge, is_taken=place is not None))

    forward, backward = named
    if forward.keys().isdisjoint(backward):
        return table, _dealt(table, cycle_of, forward | backward), misses
    # Two steps name the two arcs of one link, so each of those arcs needs another partner.
    there = _dealt(table, cycle_of, forward)
    back = _dealt(table, cycle_of, backward)
    return replace(table, arcs=agreeing_arcs(table, there, back)), there, misses


def links_named(table: EdgeTable, tails: Array, heads: Array, keys: Sequence[Any]) -> Array:
    """Return the link that each step's key names, or -1."""
    place_of = _places(table, table.keys or ())
    steps = zip(tails.tolist(), heads.tolist(), keys, strict=True)
    places = (_place(place_of, *step) for step in steps)
    return np.array([place.link if place else -1 for place in places], dtype=np.int64)


class _Place(NamedTuple):
    """Where a row of the graph stands in ``table.arcs``. A row that serves both ways is on side 0."""

    side: int
    link: int


def _places(table: EdgeTable, keys: Sequence[Any]) -> dict[_Step, _Place]:
    """Return the place of each step that a ring may take."""
    rows, reverse_rows = table.rows_each_way().tolist()
    links = zip(table.u.tolist(), table.v.tolist(), rows, reverse_rows, strict=True)
    places = {}
    for link, (u, v, row, reverse_row) in enumerate(links):
        places[u, v, keys[row]] = _Place(0, link)
        if not table.directed:
            side = 0 if reverse_row == row else 1
            places[v, u, keys[reverse_row]] = _Place(side, link)
    # A key such as "1" comes back from a CSV file as a number.
    for (tail, head, key), place in list(places.items()):
        if isinstance(key, str):
            places.setdefault((tail, head, parsed(key)), place)
    return places


def _place(place_of: dict[_Step, _Place], tail: int, head: int, key: Any) -> _Place | None:
    """Look a step up by its key as given, or else by the value that the key's text stands for."""
    if not is_hashable(key):
        return None
    exact = place_of.get((tail, head, key))
    return exact or place_of.get((tail, head, parsed(key)))


def _dealt(table: EdgeTable, cycle_of: Array, named: dict[int, int]) -> Array:
    """Give the `named` links their cycles. The links parallel to them share the rest, in order."""
    links = np.array(list(named), dtype=np.int64)
    cycles = np.array(list(named.values()), dtype=np.int64)
    pairs = table.codes(table.u, table.v)
    # One number for a pair of nodes and a cycle, which may be NO_CYCLE.
    base = cycle_of.max() + 2
    givers = matched(pairs[links] * base + cycles, pairs * base + cycle_of)

    by_pair = np.argsort(pairs, kind="stable")
    unnamed = by_pair[~np.isin(by_pair, links)]
    spare = by_pair[~np.isin(by_pair, givers)]
    dealt = np.empty_like(cycle_of)
    dealt[links] = cycles
    dealt[unnamed] = cycle_of[spare]
    return dealt
