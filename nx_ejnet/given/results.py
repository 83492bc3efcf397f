"""Read a `Decomposition`, a `Tour` or `Trees`, with what it claims.

They are known here only by their attributes, since the checkers must not depend on how results are made.
The nodes are taken from the same public lists that the caller sees.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import pair_codes
from nx_ejnet.given.plan import Kind, Part, Plan
from nx_ejnet.given.saved import keys_of
from nx_ejnet.given.terms import Terms
from nx_ejnet.given.trees import arcs_to_children
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex, is_hashable
from nx_ejnet.graphs.source import Source
from nx_ejnet.graphs.table import EdgeTable


def read_result(given: Any, terms: Terms) -> Plan | None:
    """Return the plan of a result, or None for anything else."""
    if hasattr(given, "_closed") and hasattr(given, "nodes"):
        return _tour(given, terms)
    if not hasattr(given, "_table"):
        return None
    if hasattr(type(given), "parents"):
        return _with_keys_and_rates(_trees(given, terms), terms)
    if hasattr(type(given), "cycles"):
        return _with_keys_and_rates(_rings(given, terms), terms)
    return None


def own_capacity(given: Any) -> str | None:
    """Return the attribute with whose capacities a result was found, if it was."""
    sharing = getattr(given, "_sharing", None)
    return sharing.capacity if sharing else None


def _tour(tour: Any, terms: Terms) -> Plan:
    labels = list(tour.nodes)
    walk = Part.walk(0, labels, terms.index.find_all(labels), is_closed=tour._closed)
    return Plan(Kind.TOUR, [walk], tour._directed, result=tour)


def _rings(result: Any, terms: Terms) -> Plan:
    lookup = _Lookup(result._table, terms)
    rings = zip(result.marks, result.cycles, strict=False)
    parts = [Part.walk(mark, *lookup.find_all(labels)) for mark, labels in rings]
    return Plan(Kind.RINGS, parts, result.directed, result=result)


def _trees(trees: Any, terms: Terms) -> Plan:
    lookup = _Lookup(trees._table, terms)
    parts = []
    for mark, parents in zip(trees.marks, trees.parents, strict=False):
        arcs = arcs_to_children(parents)
        labels = [parent for parent, _ in arcs] + [child for _, child in arcs]
        parts.append(Part.tree(mark, *lookup.find_all(labels)))
    _, (root,) = lookup.find_all([trees.root])
    return Plan(
        Kind.TREES,
        parts,
        result=trees,
        independent=trees.independent,
        completely_independent=trees.completely_independent,
        root=int(root),
        by_name=lookup.name_of is not None,
    )


def _with_keys_and_rates(plan: Plan, terms: Terms) -> Plan:
    """Add which parallel edge each step had, and its rate.

    The graph may have been rebuilt since, with other keys. So a key binds only where it says which link
    carries a load.
    """
    result, parts = plan.result, plan.parts
    table, sharing = result._table, result._sharing
    if table.keys is not None and (table.has_parallel or terms.has_parallel_rows):
        parts = [_keyed(part, edges) for part, edges in zip(parts, result.edges, strict=False)]
    if not sharing:
        return replace(plan, parts=parts, keys_bind=False)
    parts = [replace(part, rate=sharing.rate) for part in parts]
    return replace(plan, parts=parts, keys_bind=table.has_parallel, has_rates=True, capacity=sharing.capacity)


def _keyed(part: Part, edges: list[Any]) -> Part:
    """Give a part the keys of its edges, unless the caller has edited one of the two lists."""
    return replace(part, keys=keys_of(edges)) if len(edges) == len(part.tails) else part


class _Lookup:
    """Finds the nodes of a result in the graph as it is now.

    Deleting a vertex of an igraph renumbers the others. Where that seems to have happened, and every old
    vertex had a name of its own, the result's indices are turned into names.
    """

    def __init__(self, old: EdgeTable, terms: Terms) -> None:
        self.index = terms.index
        self.name_of: dict[Any, Any] | None = None
        if old.node_names and terms.source.node_names and _is_renumbered(old, terms):
            self.name_of = dict(zip(old.labels, old.node_names, strict=True))
            self.index = _index_of_names(terms.source.node_names)

    def find_all(self, labels: list[Any]) -> tuple[list[Any], Array]:
        """Return the labels as messages should show them, and their nodes."""
        if self.name_of:
            labels = [self.name_of.get(label) for label in labels]
        return labels, self.index.find_all(labels)


def _is_renumbered(old: EdgeTable, terms: Terms) -> bool:
    """Return whether the names tell the vertices apart, and tell another story than the indices."""
    source = terms.source
    old_names, names = list(old.node_names or ()), list(source.node_names or ())
    named = [name for name in names if name is not None]  # a new vertex may have none yet
    if old_names == names or not _are_distinct(old_names) or not _are_distinct(named):
        return False
    if set(old_names).isdisjoint(named):
        return False
    if old.order != terms.order or not _has_links(source, old.u, old.v):
        return True

    # Every link still joins the same two indices. So vertices were only renamed, unless some name has moved
    # and taken its links along, as it may in a complete graph.
    now = _index_of_names(names).find_all(old_names)
    is_kept = now != UNKNOWN
    has_moved = is_kept & (now != np.arange(old.order))
    survives = is_kept[old.u] & is_kept[old.v]
    u, v = old.u[survives], old.v[survives]
    return bool(has_moved.any()) and _has_links(source, now[u], now[v])


def _has_links(source: Source, u: Array, v: Array) -> bool:
    order = len(source.labels)
    links = pair_codes(order, source.tails, source.heads)
    return bool(np.isin(pair_codes(order, u, v), links).all())


def _index_of_names(names: Iterable[Any]) -> NodeIndex:
    """Return an index in which a vertex without a name cannot be found."""
    return NodeIndex([object() if name is None else name for name in names])


def _are_distinct(names: list[Any]) -> bool:
    return all(map(is_hashable, names)) and len(set(names) - {None}) == len(names)
