"""Read a `Decomposition`, a `Tour` or `Trees`, with what it claims.

They are known here only by their attributes, since the checkers must not depend on how results are made.
The nodes are taken from the same public lists that the caller sees, and may have changed.
"""

from dataclasses import replace
from itertools import chain, count
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.graphs.lookup import UNKNOWN, is_hashable
from nx_ejnet.graphs.source import Source
from nx_ejnet.plans.from_containers import arcs_to_children
from nx_ejnet.plans.names_and_keys import match_nodes, with_rows_as_now
from nx_ejnet.plans.plan import Claim, Kind, Part, Plan


def is_result(given: Any) -> bool:
    """Return whether this is one of the three results."""
    return isinstance(getattr(given, "_claim", None), Claim)


def read_result(result: Any, source: Source) -> Plan:
    """Return the plan of a result."""
    claim: Claim = result._claim
    lists = _lists_of_labels(result)
    roots = [result.root] if claim.kind is Kind.TREES else []
    labels, nodes, by_name = _matched(result, [*chain.from_iterable(lists), *roots], source)

    own_marks = getattr(result, "marks", [])
    marks = chain(own_marks, count(len(own_marks)))
    parts = []
    stop = 0
    for mark, size in zip(marks, map(len, lists), strict=False):
        start, stop = stop, stop + size
        own = labels[start:stop], nodes[start:stop]
        if claim.kind is Kind.TREES:
            parts.append(Part.tree(mark, *own))
        else:
            parts.append(Part.walk(mark, *own, is_closed=claim is not Claim.PATH))

    sharing = getattr(result, "_sharing", None)
    if sharing:
        parts = [replace(part, rate=sharing.rate) for part in parts]
    root = int(nodes[-1]) if roots else None
    plan = Plan(claim.kind, parts, has_rates=bool(sharing), result=result, root=root, by_name=by_name)
    plan = plan.stating(claim, directed=result._directed, capacity=sharing.capacity if sharing else None)
    return plan if claim.kind is Kind.TOUR else _with_keys(plan, source)


def _lists_of_labels(result: Any) -> list[list[Any]]:
    """Return the labels of each part, in the order in which `Part` holds them."""
    kind = result._claim.kind
    if kind is Kind.TOUR:
        return [result.nodes]
    if kind is Kind.RINGS:
        return [list(cycle) for cycle in result.cycles]
    trees = map(arcs_to_children, result.parents)
    return [[parent for parent, _ in arcs] + [child for _, child in arcs] for arcs in trees]


def _matched(result: Any, labels: list[Any], source: Source) -> tuple[list[Any], Array, bool]:
    """Return some of a result's labels as its table has them, and `match_nodes` of those."""
    name_of = result._names
    if not name_of:
        return labels, *match_nodes(labels, source, are_names=name_of is not None)
    names = [name_of.get(label, label) if is_hashable(label) else label for label in labels]
    nodes, by_name = match_nodes(names, source, are_names=True)
    if source.node_names is None and (nodes == UNKNOWN).all():  # a copy of the igraph, without the names
        return labels, *match_nodes(labels, source, are_names=False)
    return names, nodes, by_name


def _with_keys(plan: Plan, source: Source) -> Plan:
    """Add which parallel edge each step had, unless the caller has added steps or removed some."""
    result = plan.result
    table = result._table
    sizes = [len(part.tails) for part in plan.parts]
    if not table.has_parallel or sizes != list(map(len, result.edges)):
        return plan
    plan = plan.with_keys(result._keys)
    if not isinstance(table.keys, range):
        return with_rows_as_now(plan, source)
    _, node_of, _ = _matched(result, list(table.labels), source)
    tails, heads = table.as_arcs()
    rows = table.rows_each_way().ravel()[: len(tails)]
    old_rows = np.column_stack([node_of[tails], node_of[heads], rows])
    return with_rows_as_now(plan, source, old_rows.tolist())
