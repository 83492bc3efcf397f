"""The one reader of plans: it tells what form the caller gave, and what kind of plan that holds.

A result says its own kind, and a table shows it by its columns. Bare containers may not: a list of pairs is
a tree, or a ring of nodes that are pairs. There the kind that the function expects decides and, where it
takes any, as `draw` does, the first item.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import networkx as nx

from nx_ejnet.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given import trees, walks
from nx_ejnet.given.plan import GivenPlan, Kind, Plan
from nx_ejnet.given.results import own_capacity, read_result
from nx_ejnet.given.saved import SavedTable
from nx_ejnet.given.tables import COLUMNS, read_table
from nx_ejnet.given.terms import Terms, iterator
from nx_ejnet.graphs.capacities import with_capacity
from nx_ejnet.graphs.lookup import is_instance
from nx_ejnet.graphs.reading import frame_of, source_of
from nx_ejnet.graphs.source import Graph, Source

_ENDS = {"source", "target"}


def source_for(graph: Graph, given: GivenPlan, capacity: object = None) -> tuple[Source, str | None]:
    """Read the graph that a plan is for, with the `capacity` in force: the caller's, or else a result's own.

    That comes first, since it settles what a matrix means, and which of some parallel arcs are a pair.
    """
    if capacity is None:
        capacity = own_capacity(given)
    source = source_of(graph, capacity)
    return source, with_capacity(source, capacity)


def read_plan(
    given: GivenPlan, source: Source, expected: Kind | None, *, name: str, directed: bool = False
) -> Plan:
    """Read the argument `name` in the terms of a graph. It is one-way if `directed`, or if it says so.

    Where rings are `expected`, a tour is taken too. Any other kind is refused.
    """
    plan = _read(given, Terms(source, name, expected))
    if expected is Kind.TREES and plan.kind is not Kind.TREES:
        raise InvalidInputError(f"{name} holds {plan.kind.value}, and not trees. Check it by verify.")
    if expected is Kind.RINGS and plan.kind is Kind.TREES:
        raise InvalidInputError(f"{name} holds trees, and not rings. Check it by verify_trees.")
    return replace(plan, directed=True) if directed else plan


def _read(given: GivenPlan, terms: Terms) -> Plan:
    rows = None if _has_a_ring_in_each_column(given) else frame_of(given)
    if rows:
        return read_table(SavedTable(rows), terms)
    if _is_one_tree(given, terms):
        return trees.read_trees([given], terms)
    if isinstance(given, Mapping):
        return read_table(SavedTable.of_columns(given), terms)
    result = read_result(given, terms) or _read_lookalike(given, terms)
    if result:
        return result
    if is_collection(given):
        return _read_items(given, terms)
    raise _no_plan(given, terms)


def _read_lookalike(given: Any, terms: Terms) -> Plan | None:
    """Read an object of the caller's own that has the public attributes of a result, if this is one."""
    is_like_trees = hasattr(type(given), "parents") and hasattr(given, "independent")
    if is_like_trees and is_collection(parents := given.parents):
        return replace(trees.read_trees(parents, terms), independent=given.independent is True)
    cycles = getattr(given, "cycles", None)
    if not is_collection(cycles) or isinstance(cycles, Mapping | nx.Graph):
        return None
    plan = _read_items(cycles, replace(terms, expected=Kind.RINGS))
    marks: Any = getattr(given, "marks", None)
    if not is_collection(marks):
        marks = plan.marks
    parts = [replace(ring, mark=mark) for ring, mark in zip(plan.parts, marks, strict=False)]
    return replace(plan, parts=parts, directed=getattr(given, "directed", False))


def _read_items(given: Any, terms: Terms) -> Plan:
    """Read a collection of a table's rows, of trees, of rings or of nodes. Its first item tells which."""
    rest = iterator(given)
    first = list(islice(rest, 1))
    if first and isinstance(first[0], Iterator) and not terms.expected:
        first[0] = list(islice(first[0], terms.most_nodes))  # looking into it must not use it up
    items = chain(first, rest)

    if not first:
        return Plan(terms.expected or Kind.RINGS, [])
    if terms.expected is Kind.RINGS and _is_ring_graph(first[0]):
        return walks.read_rings(items, terms)
    if _is_one_tree(first[0], terms):
        return trees.read_trees(items, terms)
    if isinstance(first[0], Mapping):
        return read_table(SavedTable.of_records(items), terms)
    if terms.expected is Kind.TREES or (not terms.expected and trees.lists_arcs(first[0], terms)):
        return trees.read_trees(items, terms)
    if walks.may_be_ring(first[0], terms):
        return walks.read_rings(items, terms)
    return walks.read_one_ring(given, items, terms)


def _is_ring_graph(item: Any) -> bool:
    """Return whether this is a graph with too many edges for a tree. As a ring, it is its nodes in order."""
    return isinstance(item, nx.Graph) and item.number_of_edges() >= len(item)


def _is_one_tree(item: Any, terms: Terms) -> bool:
    """Return whether this is a graph, its edges, or a dict from child to parent."""
    if isinstance(item, nx.Graph | nx.reportviews.OutEdgeView):
        return True
    if not isinstance(item, Mapping):
        return False
    if {_tidied(key) for key in item} >= _ENDS:
        return _has_nodes_named_as_columns(item, terms)
    if terms.expected is Kind.TREES:
        # A file that was split at the wrong separator has the one heading "source;target;tree".
        return any(map(terms.is_node, item)) or not any(map(_mentions_an_end, item))
    if not item:
        return terms.order == 1
    # Anything else is a table that lacks one of its ends, and the reader of tables says so.
    return any(terms.is_node(child) and terms.is_node(parent) for child, parent in item.items())


def _has_nodes_named_as_columns(item: Mapping[Any, Any], terms: Terms) -> bool:
    """Tell a parent dict with the children "source" and "target" from a table, or from a row of one."""
    if not all(terms.is_node(key) for key in item if _tidied(key) in _ENDS):
        return False
    arcs = [(parent, child) for child, parent in item.items() if parent is not None]
    children = [child for parent, child in arcs if terms.is_node(parent) and terms.is_node(child)]
    is_spanning = len(children) == len(arcs) >= terms.order - 1
    return is_spanning or any(_tidied(child) not in COLUMNS for child in children)


def _mentions_an_end(key: Any) -> bool:
    return isinstance(key, str) and not _ENDS.isdisjoint(re.findall(r"\w+", key.lower()))


def _tidied(key: Any) -> Any:
    """Return a key without the capitals, spaces and byte-order mark that a file gives a heading."""
    return key.removeprefix("\ufeff").strip().lower() if isinstance(key, str) else key


def _has_a_ring_in_each_column(given: Any) -> bool:
    """Return whether this is a polars frame with none of our headings. It is a sequence of its columns."""
    if not is_instance(given, "polars", "DataFrame"):
        return False
    headings = ",".join(given.columns).lower()
    return not any(name in headings for name in ("source", "target", "position"))


def _no_plan(given: Any, terms: Terms) -> InvalidInputError:
    if terms.expected is Kind.RINGS:
        return walks.not_a_sequence(terms.name, given)
    subject = f"{terms.name} is {shown(given)}"
    if terms.expected is Kind.TREES:
        return InvalidInputError(f"{subject}, which holds no trees. {trees.HINT}")
    return InvalidInputError(
        f"{subject}, which holds no rings or trees. Pass a result, its table or lists of nodes, or nothing; "
        "attr is given by keyword."
    )
