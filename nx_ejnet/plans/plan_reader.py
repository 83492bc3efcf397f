"""The one reader of plans: it tells what form the caller gave, and what kind of plan that holds.

A result says its own kind, and so does its table. Bare containers may not: a list of pairs is a tree, or a
ring of nodes that are pairs. There the kind that the function expects decides and, where it takes any, as
`draw` does, the first item.

Results are known here only by their attributes, since the checkers must not depend on how they are made.
Their nodes are taken from the same public lists that the caller sees, and may have changed.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, count, islice
from typing import Any

import networkx as nx
import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.capacities import with_capacity
from nx_ejnet.graphs.from_tables import Cells, cells_of, heading_key
from nx_ejnet.graphs.lookup import UNKNOWN, is_hashable
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, Source, columns_of
from nx_ejnet.plans import from_containers
from nx_ejnet.plans.from_containers import Terms, parents_and_children
from nx_ejnet.plans.names_and_keys import match_nodes, with_rows_as_now
from nx_ejnet.plans.plan import Claim, GivenPlan, Kind, Part, Plan
from nx_ejnet.plans.saved_tables import COLUMNS, read_table, stated_capacity

_ENDS = {"source", "target"}


def source_for(graph: Graph, given: GivenPlan, capacity: object = None) -> tuple[Source, str | None]:
    """Read the graph that a plan is for, with the `capacity` in force: the caller's, or else the plan's own.

    That comes first, since it settles what a matrix means.
    """
    if capacity is None:
        capacity = _own_capacity(given)
    source = source_of(graph, capacity)
    return source, with_capacity(source, capacity)


def _own_capacity(given: GivenPlan) -> str | None:
    """Return the capacity that a result or its table names. An iterator of rows is left unread."""
    if _is_result(given):
        sharing = getattr(given, "_sharing", None)
        return sharing.capacity if sharing else None
    first = given[0] if isinstance(given, list) and given else given
    if isinstance(first, Mapping) and set(map(heading_key, first)) >= _ENDS | {"kind", "capacity"}:
        return stated_capacity(_of_columns(given) if first is given else _of_records([first]))
    table = cells_of(given)
    return stated_capacity(table) if table else None


def read_plan(
    given: GivenPlan,
    source: Source,
    expected: Kind | None,
    *,
    name: str,
    directed: bool = False,
    capacity: str | None = None,
) -> Plan:
    """Read the argument `name` in the terms of a graph, and add the caller's `directed` and `capacity`.

    Where rings are `expected`, a tour is taken too. Any other kind is refused.
    """
    plan = given if isinstance(given, Plan) else _read(given, Terms(source, name, expected))
    if expected is Kind.TREES and plan.kind is not Kind.TREES:
        raise InvalidInputError(f"{name} holds {plan.kind.value}, and not trees. Check it by verify.")
    if expected is Kind.RINGS and plan.kind is Kind.TREES:
        raise InvalidInputError(f"{name} holds trees, and not rings. Check it by verify_trees.")
    capacity = with_capacity(source, capacity or plan.capacity)
    if plan.is_stated and plan.has_rates and capacity is None:
        raise InvalidInputError(
            "The table has the column 'rate', and needs one 'capacity' beside it, as to_table writes it. "
            "Restore that column or, if the other is your own, rename it."
        )
    if len(plan.parts) > 1:
        source.require_single_links()
    return replace(plan, directed=directed or plan.directed, capacity=capacity)


def _read(given: GivenPlan, terms: Terms) -> Plan:
    if _is_result(given):
        return _read_result(given, terms.source)
    table = cells_of(given)
    if table:
        return read_table(table, terms.source, terms.expected)
    if isinstance(given, nx.Graph) and given.number_of_edges() == len(given):
        return _read_items([given], terms)
    if _is_one_tree(given, terms):
        return from_containers.read_trees([given], terms)
    if isinstance(given, Mapping):
        return read_table(_of_columns(given), terms.source, terms.expected)
    if is_collection(given):
        return _read_items(given, terms)
    forms = from_containers.TREE_FORMS if terms.expected is Kind.TREES else from_containers.RING_FORMS
    wanted = terms.expected.value if terms.expected else "rings or trees"
    raise InvalidInputError(f"{terms.name} is {shown(given)}, which holds no {wanted}. {forms}")


def _read_items(given: Any, terms: Terms) -> Plan:
    """Read a collection of a table's rows, of trees, of rings or of nodes. Its first item tells which."""
    rest = from_containers.iterator(given)
    first = list(islice(rest, 1))
    if first and isinstance(first[0], Iterator) and not terms.expected:
        first[0] = terms.visits(first[0])  # looking into it must not use it up
    items = chain(first, rest)

    if not first:
        return Plan(terms.expected or Kind.RINGS, [])
    if terms.expected is not Kind.TREES and _is_ring_graph(first[0]):
        return from_containers.read_rings(items, terms)
    if _is_one_tree(first[0], terms):
        return from_containers.read_trees(items, terms)
    if isinstance(first[0], Mapping):
        records = given if isinstance(given, list) else terms.listed(items, "rows")
        return read_table(_of_records(records), terms.source, terms.expected)
    looks_like_tree = not terms.expected and from_containers.lists_arcs(first[0], terms)
    if terms.expected is Kind.TREES or looks_like_tree:
        return from_containers.read_trees(items, terms)
    if from_containers.may_be_ring(first[0], terms):
        return from_containers.read_rings(items, terms)
    return from_containers.read_one_ring(given, items, terms)


def _of_columns(columns: Mapping[Any, Any]) -> Cells:
    """Read a dict of columns. They may be dicts by row, as pandas writes them to JSON."""
    if not all(isinstance(column, Mapping) for column in columns.values()):
        return Cells(columns)
    rows = dict.fromkeys(chain.from_iterable(columns.values()))
    return Cells({name: list(map(column.get, rows)) for name, column in columns.items()})


def _of_records(records: list[Any]) -> Cells:
    """Read a dict for each row, as ``csv.DictReader`` gives them."""
    for record in records:
        if not isinstance(record, Mapping):
            raise InvalidInputError(f"The row {shown(record)} is not a dict, as the first row is.")
    return Cells(columns_of(records))


def _is_ring_graph(item: Any) -> bool:
    """Return whether this is a graph with too many edges for a tree."""
    return isinstance(item, nx.Graph) and item.number_of_edges() >= max(len(item), 1)


def _is_one_tree(item: Any, terms: Terms) -> bool:
    """Return whether this is a graph, its edges, or a dict from child to parent."""
    if isinstance(item, nx.Graph | nx.reportviews.OutEdgeView):
        return True
    if not isinstance(item, Mapping):
        return False
    if {heading_key(key) for key in item} >= _ENDS:
        return _has_nodes_named_as_columns(item, terms)
    if not item:
        return terms.expected is Kind.TREES or terms.order == 1
    # Anything else is a table that lacks one of its ends, and the reader of tables says so.
    return any(map(terms.is_node, item))


def _has_nodes_named_as_columns(item: Mapping[Any, Any], terms: Terms) -> bool:
    """Tell a parent dict with the children "source" and "target" from a table, or from a row of one."""
    if not all(terms.is_node(key) for key in item if heading_key(key) in _ENDS):
        return False
    arcs = [(parent, child) for child, parent in item.items() if parent is not None]
    children = [child for parent, child in arcs if terms.is_node(parent) and terms.is_node(child)]
    is_spanning = len(children) == len(arcs) >= terms.order - 1
    return is_spanning or any(heading_key(child) not in COLUMNS for child in children)


def _is_result(given: Any) -> bool:
    """Return whether this is one of the three results."""
    return isinstance(getattr(given, "_claim", None), Claim)


def _read_result(result: Any, source: Source) -> Plan:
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
    trees = map(parents_and_children, result.parents)
    return [parents + children for parents, children in trees]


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
