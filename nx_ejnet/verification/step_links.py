"""Give each step of a plan a link of the graph. Among parallel links, its key says which."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import matched
from nx_ejnet.calls.report import EACH_KIND, Problem
from nx_ejnet.errors import shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.lookup import is_hashable, tupled
from nx_ejnet.graphs.marks import agreeing_arcs, parsed
from nx_ejnet.plans.names_and_keys import repeats_a_key, text_of
from nx_ejnet.plans.plan import Kind, Part, Plan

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
    link, each step may take any, unless it looks as if the keys were overwritten.
    """
    _, tails, heads = plan.steps()
    no_links = np.full(len(tails), NO_LINK)
    unnamed = Named(no_links, np.zeros_like(no_links, dtype=bool))
    keys = plan.keys()
    if keys is None or table.keys is None:
        return unnamed
    arcs = _named_arcs(table, tails, heads, keys)
    has_key = np.array([key is not None for key in keys], dtype=bool)
    is_lost = has_key & (arcs == NO_LINK)
    lost = np.count_nonzero(is_lost & are_joined(table, tails, heads))
    are_foreign = lost > np.count_nonzero(arcs != NO_LINK)
    is_one_key = plan.has_rates and len(set(map(text_of, keys))) == 1
    is_overwritten = is_one_key or repeats_a_key(plan, keys)
    if plan.is_stated and are_foreign and not is_overwritten:
        return unnamed
    is_backward = arcs >= len(table.u)
    return Named(arcs - is_backward * len(table.u), is_lost)


def are_joined(table: EdgeTable, tails: Array, heads: Array) -> Array:
    """Return whether some link could serve each step."""
    offered = table.codes(table.u, table.v)
    return np.isin(table.codes(tails, heads), offered)


def paired_for(table: EdgeTable, plan: Plan) -> EdgeTable:
    """Pair the opposite arcs of a multigraph anew, if two steps name the two arcs of one link."""
    keys = plan.keys()
    if keys is None or table.keys is None or table.arcs is None or table.directed:
        return table
    _, tails, heads = plan.steps()
    arcs = _named_arcs(table, tails, heads, keys)
    is_named = np.isin(np.arange(table.arcs.size), arcs)
    there, back = is_named.reshape(2, -1)
    forward_rows, backward_rows = table.arcs
    if not (there & back & (forward_rows != backward_rows)).any():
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

    found = map(find, tails.tolist(), heads.tolist(), keys)
    return np.fromiter(found, dtype=np.int64)


def key_problems(table: EdgeTable, plan: Plan, named: Named, links: Array) -> Iterator[Problem]:
    """Yield the first few steps whose key names no edge, or another than they got, since that was taken."""
    is_taken = (named.links != NO_LINK) & (named.links != links)
    wrong = np.flatnonzero(named.is_lost | is_taken)[:EACH_KIND]
    if not len(wrong):
        return
    parts, tails, heads = plan.steps()
    keys = plan.keys() or []
    cure = "without the column 'key', any parallel edge would serve"
    for step in wrong.tolist():
        edge = table.labels[tails[step]], table.labels[heads[step]], keys[step]
        claim = f"{name_of(plan.parts[parts[step]], plan.kind)} takes the edge {shown(edge)}"
        if is_taken[step]:
            yield Problem("shared-edge", edge, f"{claim}, which is already used ({cure})")
        else:
            yield Problem("missing-edge", edge, f"{claim}, but no edge there has that key ({cure})")


def name_of(part: Part, kind: Kind = Kind.RINGS) -> str:
    """Return what a message calls a ring, tour or tree."""
    if kind is Kind.TREES:
        return f"tree {part.mark}"
    return f"cycle {shown(part.mark)}" if part.is_closed else "the path"
