"""Marks: the edge attribute that says which cycle an edge is in.

File formats change the type of a mark, so ``1``, ``1.0`` and ``"1"`` are read as one label.
"""

import numbers
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, pair_codes
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.table import EdgeTable

_INTEGER = re.compile(r"[+-]?[0-9]{1,300}")
_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?")
_BLANKS = ("", "none", "nan", "<na>")


@dataclass(frozen=True, eq=False)
class Marks:
    """The marks of an edge table."""

    labels: list[Any]  # numbers in ascending order, then the rest
    cycles: Array  # (links,) indices into labels, or NO_CYCLE
    disputed: Array  # links whose two arcs have different marks

    @classmethod
    def read(cls, table: EdgeTable, values: Sequence[Any]) -> "Marks":
        """Read the marks, given one value for each row of the table's source."""
        try:
            spelled = {value: label_of(value) for value in dict.fromkeys(values)}
        except TypeError as error:
            raise InvalidInputError(
                f"A mark among {shown(values)} cannot name a cycle ({error}). "
                "Mark edges with numbers or strings, or pass the right attr."
            ) from None
        labels = sorted(dict.fromkeys(label for label in spelled.values() if label is not None), key=_rank)
        index = {label: position for position, label in enumerate(labels)}
        cycle_of = {value: index.get(label, NO_CYCLE) for value, label in spelled.items()}
        cycles = np.fromiter(map(cycle_of.__getitem__, values), dtype=np.int64, count=len(values))
        if table.arcs is None:
            return cls(labels, cycles, np.array([], dtype=np.int64))
        # Parallel arcs may be paired in any way, so they are compared in order of their marks.
        there, back = cycles[table.arcs]
        pairs = pair_codes(table.order, table.u, table.v)
        links, twins = np.lexsort((there, pairs)), np.lexsort((back, pairs))
        return cls(labels, there, links[there[links] != back[twins]])


def is_missing(value: Any) -> bool:
    """Return whether a value is None, NaN or pandas' NA."""
    try:
        return value is None or bool(value != value)
    except TypeError:  # NA has no truth value
        return True


def label_of(value: Any) -> Any:
    """Return the one spelling of a mark, or None if it means no cycle."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, str):
        text = value.strip().lower()
        if text in _BLANKS:
            return None
        if _DECIMAL.fullmatch(text):
            value = int(text) if _INTEGER.fullmatch(text) else float(text)
    if is_missing(value) or value == NO_CYCLE:
        return None
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _rank(label: Any) -> tuple[bool, Any]:
    return (False, label) if isinstance(label, numbers.Real) else (True, repr(label))
