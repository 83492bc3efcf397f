"""Give each step of a plan a link of the graph. Among parallel links, its key says which."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import is_two_way, matched, pair_codes
from nx_ejnet.given.nodes import text_of
from nx_ejnet.given.plan import Plan
from nx_ejnet.graphs.lookup import UNKNOWN, is_hashable, tupled
from nx_ejnet.graphs.marks import agreeing_arcs, parsed
from nx_ejnet.graphs.pairing import lists_arcs
from nx_ejnet.graphs.source import Listing, Source
from nx_ejnet.graphs.table import EdgeTable

NO_LINK = -1


class Named(NamedTuple):
    """What the keys of a plan's steps say of a graph."""

    links: Array  # (steps,) or NO_LINK
    is_lost: Array  # (steps,) whether the step has a key of this graph, whose link is gone


def links_of(table: EdgeTable, plan: Plan, *, may_share: bool = False) -> Array:
    """Return `links_of_steps` for a plan. Trees take each link one way, so pass ``table.one_way()``."""
    _, tails, heads = plan.steps()
    return links_of_steps(table, tails, heads, named_links(table, plan).links, may_share=may_share)


def links_of_steps(
    table: EdgeTable, tails: Array, heads: Array, named: Array | None = None, *, may_share: bool = False
) -> Array:
    """Give each step a link of its own, or `NO_LINK` if none is left, unless steps `may_share` them.

    The first step to have `named` a link gets it. The others take the parallel links in their order.
    """
    wanted, offered = table.codes(tails, heads), table.codes(table.u, table.v)
    if named is None or (named == NO_LINK).all():
        links = matched(wanted, offered)
    else:
        links = named.copy() if may_share else matched(named, np.arange(len(offered)))
        is_waiting = links == NO_LINK
        spare = offered.copy()
        spare[links[~is_waiting]] = NO_LINK
        links[is_waiting] = matched(wanted[is_waiting], spare)
    if may_share:
        is_waiting = links == NO_LINK
        codes, code_of = np.unique(wanted[is_waiting], return_inverse=True)
        links[is_waiting] = matched(codes, offered)[code_of]
    return links


def named_links(table: EdgeTable, plan: Plan) -> Named:
    """Look up the keys of a plan's steps.

    A result, or its table, may be of a copy of the graph with other keys. So if most of its keys name no
    link, each step may take any.
    """
    _, tails, heads = plan.steps()
    unnamed = Named(np.full(len(tails), NO_LINK), np.zeros(len(tails), dtype=bool))
    keys = plan.keys()
    if keys is None or table.keys is None:
        return unnamed
    arcs = _named_arcs(table, tails, heads, keys)
    has_key = np.array([key is not None for key in keys], dtype=bool)
    is_lost = has_key & (arcs == NO_LINK)
    is_joined = np.isin(table.codes(tails, heads), table.codes(table.u, table.v))
    are_foreign = np.count_nonzero(is_lost & is_joined) > np.count_nonzero(arcs != NO_LINK)
    if plan.is_stated and are_foreign and _tells_links_apart(plan, keys):
        return unnamed
    return Named(np.where(arcs < len(table.u), arcs, arcs - len(table.u)), is_lost)


def _tells_links_apart(plan: Plan, keys: list[Any]) -> bool:
    """Return whether the keys could be right in some graph, and were not all overwritten with one."""
    texts = list(map(text_of, keys))
    if plan.has_rates:
        return len(set(texts)) > 1
    _, tails, heads = plan.steps()
    return len(set(zip(tails.tolist(), heads.tolist(), texts, strict=True))) == len(keys)


def paired_for(table: EdgeTable, plan: Plan) -> EdgeTable:
    """Pair the opposite arcs of a multigraph anew, if two steps name the two arcs of one link."""
    _, tails, heads = plan.steps()
    keys = plan.keys()
    if keys is None or table.keys is None or table.arcs is None or table.directed:
        return table
    is_named = np.isin(np.arange(table.arcs.size), _named_arcs(table, tails, heads, keys))
    there, back = is_named.reshape(2, -1)
    if not (there & back & (table.arcs[0] != table.arcs[1])).any():
        return table
    return replace(table, arcs=agreeing_arcs(table, there, ~back))


def _named_arcs(table: EdgeTable, tails: Array, heads: Array, keys: Sequence[Any]) -> Array:
    """Return each step's place in ``table.as_arcs()``, or `NO_LINK`. A file may change the type of a key."""
    assert table.keys is not None
    arc_tails, arc_heads = table.as_arcs()
    rows = table.rows_each_way().ravel()[: len(arc_tails)]
    arc_keys = [table.keys[row] for row in rows.tolist()]
    arcs = zip(arc_tails.tolist(), arc_heads.tolist(), arc_keys, strict=True)
    arc_of = {}
    for arc, (tail, head, key) in enumerate(arcs):
        arc_of[tail, head, key] = arc
        if type(key) is not int:
            arc_of.setdefault((tail, head, text_of(key)), arc)

    def find(tail: int, head: int, key: Any) -> int:
        if key is None or not is_hashable(key):
            return NO_LINK
        for spell in (tupled, parsed, text_of):
            arc = arc_of.get((tail, head, spell(key)))
            if arc is not None:
                return arc
        return NO_LINK

    return np.fromiter(map(find, tails.tolist(), heads.tolist(), keys), dtype=np.int64, count=len(keys))


def with_rows_as_now(plan: Plan, source: Source, spare: Array | None = None) -> Plan:
    """Follow keys that count an igraph's edges, or a table's rows, and so shift when one is deleted.

    Parallel rows keep their order: the second that a plan knows of between two nodes is the second now.
    A result also knows the `spare` rows that no step takes, as a (3, rows) array of tails, heads and keys.
    """
    keys = plan.keys()
    are_counts = isinstance(source.keys, range | None)
    if keys is None or not are_counts or not _tells_links_apart(plan, keys):
        return plan
    numbers = [parsed(key) for key in keys]
    if not all(type(number) is int and 0 <= number < np.iinfo(np.int64).max for number in numbers):
        return plan
    _, tails, heads = plan.steps()
    steps = np.stack([tails, heads, np.array(numbers, dtype=np.int64)])
    known = steps if spare is None else np.append(steps, spare, axis=1)

    order = len(source.labels)
    has_direction = plan.directed or lists_arcs(source) or is_two_way(order, source.tails, source.heads)
    are_arcs = has_direction and source.listing is not Listing.UNDIRECTED
    pairs_now = _pairs(order, source.tails, source.heads, are_arcs)
    pairs, rows = _pairs(order, known[0], known[1], are_arcs), known[2]
    if rows.max(initial=0) < len(pairs_now) and (pairs_now[rows] == pairs).all():
        return plan
    if plan.has_rates:  # their order does not tell which is the fast one, but their capacities do
        return plan.with_keys([None] * len(keys))

    # Where a row is gone, suppose that it was a spare one.
    (pairs, rows), row_of = np.unique([pairs, rows], axis=1, return_inverse=True)
    row_of_step = row_of.ravel()[: len(keys)]
    shrunk = pairs[matched(pairs, pairs_now) == NO_LINK]
    is_counted = ~np.isin(pairs, shrunk)
    is_counted[row_of_step] = True
    rows_now = matched(np.where(is_counted, pairs, UNKNOWN), pairs_now)[row_of_step]
    return plan.with_keys(None if row == NO_LINK else row for row in rows_now.tolist())


def _pairs(order: int, tails: Array, heads: Array, are_arcs: bool) -> Array:
    """Return a number for the two ends of each row, or `UNKNOWN` if the graph lacks one."""
    codes = tails * order + heads if are_arcs else pair_codes(order, tails, heads)
    return np.where((tails == UNKNOWN) | (heads == UNKNOWN), UNKNOWN, codes)
