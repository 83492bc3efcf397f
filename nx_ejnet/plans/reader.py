"""The one reader of plans: it tells what form the caller gave, and what kind of plan that holds.

A result says its own kind, and so does its table. Bare containers may not: a list of pairs is a tree, or a
ring of nodes that are pairs. There the kind that the function expects decides and, where it takes any, as
`draw` does, the first item.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import networkx as nx

from nx_ejnet.calls.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.capacities import with_capacity
from nx_ejnet.graphs.from_tables import Cells, cells_of, heading_key
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, Source, columns_of
from nx_ejnet.plans import from_containers
from nx_ejnet.plans.from_containers import Terms
from nx_ejnet.plans.from_results import is_result, read_result
from nx_ejnet.plans.plan import GivenPlan, Kind, Plan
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
    if is_result(given):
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
    if is_result(given):
        return read_result(given, terms.source)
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
    if terms.expected is Kind.TREES or (not terms.expected and from_containers.lists_arcs(first[0], terms)):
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
