"""Any graph taken apart, with all its attributes, for a converter to put together again."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array, integers
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import is_hashable
from nx_ejnet.graphs.marks import is_missing, parsed
from nx_ejnet.graphs.pairing import as_converted
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Columns, Graph, Source
from nx_ejnet.graphs.sources.from_igraph import IN_GML, KEY, LABEL, IgraphSource


@dataclass(frozen=True, eq=False)
class Parts:
    """A graph that is directed or not, and whose labels and keys are no longer attributes."""

    labels: Sequence[Any]
    tails: Array  # (edges,) indices into labels
    heads: Array  # (edges,)
    directed: bool
    keys: Sequence[Any] | None  # of a networkx multigraph
    general: dict[Any, Any]
    nodes: Columns
    edges: Columns

    @classmethod
    def of(cls, graph: Graph, multiplicity: str | None, label_attribute: str | None = None) -> "Parts":
        """Take a graph apart, repeating each edge as often as its attribute `multiplicity` says."""
        source = source_of(graph)
        nodes, edges = source.node_columns(), source.edge_columns()
        labels = source.labels
        keys = None if source.named_by_key else source.keys
        if label_attribute is not None:
            labels = _chosen_labels(source, nodes, label_attribute)
        if isinstance(source, IgraphSource):
            keys = _taken_out(edges, KEY)
            stored = _taken_out(nodes, LABEL)
            if stored is not None and label_attribute is None:
                _require_labels(stored, LABEL, "delete the attribute to get indices")
                labels = stored

        directed, rows = as_converted(source, partial(_alike, edges))
        if multiplicity is not None:
            rows = _repeated_rows(source, edges, multiplicity, rows)
            keys = None
        tails, heads = source.tails, source.heads
        if rows is not None:
            tails, heads = tails[rows], heads[rows]
            edges = picked(edges, rows)
        return cls(labels, tails, heads, directed, keys, source.graph_attributes(), nodes, edges)


def picked(columns: Columns, rows: Array) -> Columns:
    """Return some rows of every column."""
    return {name: [values[row] for row in integers(rows)] for name, values in columns.items()}


def _alike(edges: Columns, first: Array, second: Array) -> bool:
    """Return whether two lists of rows have equal attributes."""
    try:
        return picked(edges, first) == picked(edges, second)
    except (TypeError, ValueError):  # values such as arrays, which have no one answer
        return False


def _taken_out(columns: Columns, name: str) -> Sequence[Any] | None:
    """Remove and return a column of igraph's converter, under its own name or the one it has in GML."""
    return columns.pop(name if name in columns else IN_GML[name], None)


def _chosen_labels(source: Source, nodes: Columns, name: Any) -> Sequence[Any]:
    """Take the attribute `name` out of the nodes' columns, to be their labels."""
    if not isinstance(name, str) or (name not in nodes and source.labels):
        raise InvalidInputError(
            f"labels is {shown(name)}, which is no attribute of the nodes. "
            f"They have {shown(list(nodes))}; pass one of those, or leave it out."
        )
    labels = nodes.pop(name, [])
    # GML and GraphML give a vertex that had no name an empty one.
    filled = [None if is_missing(label) or _is_empty(label) else label for label in labels]
    _require_labels(filled, name, "leave labels out")
    return labels


def _is_empty(label: Any) -> bool:
    return isinstance(label, str) and not label


def _require_labels(labels: Sequence[Any], name: str, alternative: str) -> None:
    seen = set()
    for vertex, label in enumerate(labels):
        if label is None or not is_hashable(label) or label in seen:
            raise InvalidInputError(
                f"{name!r} holds {shown(label)} for vertex {vertex}, but labels must be hashable, distinct "
                f"and not missing. Give each vertex its own, or {alternative}."
            )
        seen.add(label)


def _repeated_rows(source: Source, edges: Columns, name: Any, rows: Array | None) -> Array:
    """Return each of `rows`, or of all the rows, as often as the column `name` says, which is taken out."""
    if not isinstance(name, str):
        raise InvalidInputError(
            f"multiplicity is {shown(name)}, which cannot name an attribute. Pass a string such as 'weight'."
        )
    column = edges.pop(name, [None] * len(source.tails))
    values = list(map(parsed, column))
    if values and all(value is None for value in values):
        raise InvalidInputError(
            f"multiplicity is {name!r}, but no edge has that attribute. "
            f"The edges have {shown(list(edges))}; pass one of those, or leave it out."
        )
    counts = [1 if value is None else _count(value) for value in values]
    if min(counts, default=0) < 0:
        row = counts.index(min(counts))
        pair = source.labels[source.tails[row]], source.labels[source.heads[row]]
        raise InvalidInputError(
            f"Edge {shown(pair)} has the {name!r} {shown(values[row])}, which is not a number of links. "
            "Give each edge a whole number, 0 or more."
        )
    rows = np.arange(len(counts)) if rows is None else rows
    counts = [counts[row] for row in rows.tolist()]
    cure = f"Divide {name!r} by that of one link."
    limits.require(sum(counts), limits.PARALLEL_EDGES, of="edges", cure=cure)
    return np.repeat(rows, np.array(counts, dtype=np.int64))


def _count(value: Any) -> int:
    """Return a whole number as an int, and anything else as a negative one."""
    try:
        return int(value) if value == int(value) else -1
    except (TypeError, ValueError, ArithmeticError):
        return -1
