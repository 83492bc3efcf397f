"""Match what a result or a table calls its nodes and its parallel edges to those of a graph as it is now.

Nodes are matched by name, and then by text. A node's *name* is its label. But an igraph's labels are indices,
which shift when a vertex is deleted, so there it is the vertex's own name if it has one. A name's *text* is
what a CSV file keeps of it.

Keys that count an igraph's edges, or a table's rows, shift too. They are matched by their order.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from numbers import Number
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import is_two_way
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.from_tables import tidied
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex, is_hashable, tupled
from nx_ejnet.graphs.marks import is_missing, parsed
from nx_ejnet.graphs.source import LABEL, Listing, Source, lists_arcs
from nx_ejnet.plans.plan import Plan

_NUMPY_SCALAR = re.compile(r"np\.\w+\(([^()]*)\)")  # as in "(np.int64(0), 1)"
_AS_IN_A_TUPLE = str.maketrans('[]"', "()'")
_TOKENS = re.compile(r"[()]|[^\s,()]+")


def names_of(labels: Sequence[Any], vertex_names: Sequence[Any] | None) -> Sequence[Any]:
    """Return the name of each node: `labels` itself, unless some vertex has a name that no other has."""
    names = [tupled(name) for name in vertex_names or ()]
    counts = Counter(name for name in names if is_hashable(name) and not is_missing(name) and name != "")
    if 1 not in counts.values():
        return labels
    is_own = (is_hashable(name) and counts[name] == 1 for name in names)
    return [names[vertex] if own else stand_in(vertex) for vertex, own in enumerate(is_own)]


def stand_in(vertex: int) -> str:
    """Return what a vertex without a name is called. A bare index might be taken for another's name."""
    return f"vertex {vertex}"


def match_nodes(labels: Sequence[Any], source: Source, *, are_names: bool) -> tuple[Array, bool]:
    """Return the node that each label means, or `UNKNOWN`, and whether the names of vertices told.

    Unless the labels `are_names`, a number is an index.
    """
    for names in _namings(source) if are_names else [source.labels]:
        index = NodeIndex(names, None if are_names else source.node_names)
        nodes = index.find_all(labels)
        unknown = np.flatnonzero(nodes == UNKNOWN).tolist()
        strangers = {place: labels[place] for place in unknown if is_hashable(labels[place])}
        if strangers:
            node_of = _by_text(dict.fromkeys(strangers.values()), names, source)
            nodes[list(strangers)] = [node_of[label] for label in strangers.values()]
        if (nodes != UNKNOWN).any():
            break
    return nodes, names is not source.labels


def _namings(source: Source) -> Iterator[Sequence[Any]]:
    """Yield what a graph's nodes are called, and then what another library may have called them."""
    names = names_of(source.labels, source.node_names)
    yield names
    columns = source.node_columns()
    for attribute in (LABEL, "name"):
        if attribute in columns:
            yield names_of(source.labels, columns[attribute])
    if not any(isinstance(name, Number) for name in names):
        yield source.labels


def _by_text(strangers: Iterable[Any], names: Sequence[Any], source: Source) -> dict[Any, int]:
    """Return the node whose name a file may have turned into each of these labels, or `UNKNOWN`."""
    bearers = Counter(filter(is_hashable, source.node_names or ()))
    nodes_by_text = defaultdict(list)
    for node, name in enumerate(names):
        nodes_by_text[text_of(name)].append(node)

    found = {}
    for label in strangers:
        if bearers[label] > 1:
            raise InvalidInputError(f"Several vertices have the name {shown(label)}. Give each its own.")
        nodes = nodes_by_text.get(text_of(label), [])
        if isinstance(label, str):  # text comes back as it was, so "007" was not "7"
            nodes = [node for node in nodes if not _is_other_text(names[node], label)]
        if len(nodes) > 1:
            twins = shown([names[node] for node in nodes])
            raise InvalidInputError(
                f"The node {shown(label)} may be any of {twins}, which a file spells alike. "
                "Save the table as JSON or Parquet, or read its nodes as text."
            )
        found[label] = nodes[0] if nodes else UNKNOWN
    return found


def text_of(label: Any) -> str:
    """Return what every spelling of a label has in common: ``(0, 1)`` and ``"[0 1]"`` are one."""
    value = parsed(label)
    if isinstance(value, int) and value.bit_length() > 10_000:  # Python refuses to spell these
        return hex(value)
    text = tidied(str(label if value is None else value))
    if not text.startswith(("(", "[")):
        return str(text)
    as_tuple = _NUMPY_SCALAR.sub(r"\1", text).translate(_AS_IN_A_TUPLE)
    return " ".join(_TOKENS.findall(as_tuple))


def _is_other_text(name: Any, text: str) -> bool:
    return isinstance(name, str) and tidied(name) != tidied(text)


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
    are_integers = set(map(type, keys)) == {int}
    are_counts = are_integers and isinstance(source.keys, range | None)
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
