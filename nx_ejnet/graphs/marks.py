"""Marks: the edge attribute that says which cycle an edge is in.

File formats change the type of a mark, and some leave quotes round it. So ``1``, ``1.0``, ``"1"`` and
``'"1"'`` are spellings of one label.
"""

import numbers
import re
from collections.abc import Sequence, Sized
from dataclasses import dataclass
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.lookup import sort_key
from nx_ejnet.graphs.source import Listing, Source

_INTEGER = re.compile(r"[+-]?[0-9]{1,300}")
_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?", re.IGNORECASE)
# How Python, pandas, R, spreadsheets and databases write a missing value.
_BLANKS = ("", "none", "nan", "-nan", "<na>", "na", "n/a", "#n/a", "#na", "null")


@dataclass(frozen=True, eq=False)
class Marks:
    """The marks of an edge table."""

    labels: list[Any]  # numbers in ascending order, then the rest
    cycles: Array  # (links,) indices into labels, or NO_CYCLE
    disputed: Array  # links whose two arcs have different marks
    arcs: Array | None  # the table's, with parallel arcs paired so that their marks agree where they can
    spellings: list[Any]  # each label as the first edge with it has it

    @classmethod
    def read(cls, table: EdgeTable, values: Sequence[Any]) -> "Marks":
        """Read the marks, given one value for each row of the table's source."""
        labels, spellings, by_row = distinct_marks(values)
        if table.arcs is None:
            return cls(labels, by_row, np.array([], dtype=np.int64), None, spellings)
        there, back = by_row[table.arcs]
        arcs = agreeing_arcs(table, there, back)
        disputed = np.flatnonzero(there != by_row[arcs[1]])
        return cls(labels, there, disputed, arcs, spellings)

    def require_agreement(self, table: EdgeTable) -> None:
        """Refuse to take the marks for those of undirected rings if any link is disputed."""
        if len(self.disputed):
            raise InvalidInputError(
                f"Opposite arcs, such as those of {shown(table.pair(self.disputed[0]))}, have different "
                "marks. For one-way rings, pass directed=True. For undirected ones, give both arcs of each "
                "link the same mark, or start anew with annotate."
            )


def distinct_marks(values: Sequence[Any]) -> tuple[list[Any], list[Any], Array]:
    """Return the labels in order, the first spelling of each, and each value's index or NO_CYCLE."""
    try:
        label_by_value = {value: label_of(value) for value in dict.fromkeys(values)}
    except TypeError as error:
        raise InvalidInputError(
            f"A mark among {shown(values)} cannot name a cycle ({error}). "
            "Mark edges with numbers or strings, or pass the right attr."
        ) from None
    spelling_of: dict[Any, Any] = {}
    for value, label in label_by_value.items():
        if label is not None:
            spelling_of.setdefault(label, _unboxed(value))
    labels = sorted(spelling_of, key=_rank)
    index = {label: position for position, label in enumerate(labels)}
    cycle_of = {value: index.get(label, NO_CYCLE) for value, label in label_by_value.items()}
    cycles = np.fromiter(map(cycle_of.__getitem__, values), dtype=np.int64, count=len(values))
    return labels, [spelling_of[label] for label in labels], cycles


def agreeing_arcs(table: EdgeTable, there: Array, back: Array) -> Array:
    """Pair parallel arcs anew, in the order of their cycles: `there` for u -> v, and `back` for v -> u."""
    forward, backward = np.asarray(table.arcs)
    pairs = table.codes(table.u, table.v)
    # Both orders list the links pair by pair, so the i-th of one is parallel to the i-th of the other.
    forward_order = np.lexsort((there, pairs))
    backward_order = np.lexsort((back, pairs))
    partners = np.empty_like(backward)
    partners[forward_order] = backward[backward_order]
    return np.stack([forward, partners])


def require_arcs(source: Source, directed: bool) -> None:
    """Refuse to read or write the marks of one-way rings on a graph that has no arcs to hold them."""
    if directed and source.listing is Listing.UNDIRECTED:
        raise InvalidInputError(
            "The graph is undirected, but the mark of a one-way ring belongs to one arc, and an edge is two. "
            f"Give each arc its own edge: `{source.advice.two_arcs}`."
        )


def is_missing(value: Any) -> bool:
    """Return whether a value is None, NaN or pandas' NA."""
    try:
        return value is None or bool(value != value)
    except (TypeError, ValueError):  # NA has no truth value, and nor has an array
        return not isinstance(value, Sized)


def is_blank(value: Any) -> bool:
    """Return whether a value is missing, or is how a file spells a missing value."""
    return value.strip().lower() in _BLANKS if isinstance(value, str) else is_missing(value)


def parsed(value: Any) -> Any:
    """Return a value as it was before a file format changed its type, or None if it is missing."""
    value = _unboxed(value)
    if isinstance(value, str):
        value = value.strip()
        is_quoted = value.startswith(("'", '"')) and value[1:].endswith(value[0])
        if is_quoted:
            value = value[1:-1].strip()
        if _DECIMAL.fullmatch(value):
            value = int(value) if _INTEGER.fullmatch(value) else float(value)
    if is_blank(value):
        return None
    return int(value) if isinstance(value, float) and value.is_integer() else value


def label_of(value: Any) -> Any:
    """Return the label that a mark spells, or None if it means no cycle."""
    label = parsed(value)
    return None if label == NO_CYCLE else label


def _unboxed(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _rank(label: Any) -> tuple[bool, Any]:
    return (False, label) if isinstance(label, numbers.Real) else (True, sort_key(label))
