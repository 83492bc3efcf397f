"""Follow keys that count an igraph's edges, or a table's rows, and so shift when one is deleted."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import Any

from nx_ejnet.arrays.traversals import is_two_way
from nx_ejnet.graphs.marks import parsed
from nx_ejnet.graphs.source import Listing, Source, lists_arcs
from nx_ejnet.plans.nodes import text_of
from nx_ejnet.plans.plan import Plan


def repeats_a_key(plan: Plan, keys: list[Any]) -> bool:
    """Return whether two steps between the same nodes have one key. Without rates, no result's do."""
    _, tails, heads = plan.steps()
    steps = zip(tails.tolist(), heads.tolist(), map(text_of, keys), strict=True)
    return not plan.has_rates and len(set(steps)) < len(keys)


def with_rows_as_now(plan: Plan, source: Source, old_rows: Iterable[Any] = ()) -> Plan:
    """Renumber a plan's keys. Parallel rows keep their order, so the second of them is still the second.

    A table knows only the rows that its steps take. A result knows all `old_rows`, as (tail, head, row).
    """
    keys = [parsed(key) for key in plan.keys() or ()]
    are_counts = isinstance(source.keys, range | None) and set(map(type, keys)) == {int}
    if not are_counts or repeats_a_key(plan, keys):
        return plan
    is_paired = is_two_way(len(source.labels), source.tails, source.heads)
    has_direction = plan.directed or lists_arcs(source) or is_paired
    pair_of = tuple if has_direction and source.listing is not Listing.UNDIRECTED else frozenset

    def by_pair(rows: Iterable[Any]) -> dict[Any, set[int]]:
        parallel = defaultdict(set)
        for *ends, row in rows:
            parallel[pair_of(ends)].add(row)
        return parallel

    _, tails, heads = plan.steps()
    steps = list(zip(tails.tolist(), heads.tolist(), keys, strict=True))
    taken, known = by_pair(steps), by_pair([*steps, *old_rows])
    now = by_pair(zip(source.tails.tolist(), source.heads.tolist(), count()))
    if all(rows <= now[pair] for pair, rows in known.items()):
        return plan
    if plan.has_rates:  # their order does not tell which is the fast one, but their capacities do
        return plan.with_keys([None] * len(keys))

    renumbered = {}
    for pair, rows in known.items():
        survivors = rows if len(rows) <= len(now[pair]) else taken[pair]  # a lost row was idle, if any was
        renumbered[pair] = dict(zip(sorted(survivors), sorted(now[pair]), strict=False))
    return plan.with_keys(renumbered[pair_of(ends)].get(row) for *ends, row in steps)
