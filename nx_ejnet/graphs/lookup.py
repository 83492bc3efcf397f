"""Nodes as values: which one a caller means, and an order for them that is the same in every process.

A node is found by its label or, in an igraph, by its name or its ``Vertex``.
"""

import numbers
import sys
from collections.abc import Sequence, Set
from itertools import repeat
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array, require_expandable
from nx_ejnet.errors import InvalidInputError, shown

UNKNOWN = -1  # the index of a label that is not in the graph


class NodeIndex:
    """The index of each node of a graph. Building it takes linear time, so keep it for many look-ups."""

    def __init__(self, labels: Sequence[Any], names: Sequence[Any] | None = None) -> None:
        self.by_label = dict(zip(labels, range(len(labels)), strict=True))
        self.shared_names: set[Any] = set()
        for node, name in enumerate(names or ()):
            # As in igraph's own methods, a number is always an index.
            if name is None or isinstance(name, numbers.Number) or not is_hashable(name):
                continue
            if self.by_label.setdefault(name, node) != node:
                self.shared_names.add(name)
        for name in self.shared_names:
            del self.by_label[name]

    def find(self, label: Any) -> int:
        """Return the index of a node, or `UNKNOWN`. A list stands for a tuple, as it does in a file."""
        label = tupled(label)
        if not is_hashable(label):
            return UNKNOWN
        if label in self.shared_names:
            raise InvalidInputError(
                f"Several vertices have the name {shown(label)}. Pass the index of one, or rename them."
            )
        if label not in self.by_label and is_instance(label, "igraph", "Vertex"):
            label = label.index
        return self.by_label.get(label, UNKNOWN)

    def find_all(self, labels: Sequence[Any]) -> Array:
        """Return `find` of each label."""
        try:
            found = map(self.by_label.get, labels, repeat(UNKNOWN))
            nodes = np.fromiter(found, dtype=np.int64, count=len(labels))
        except TypeError:  # some label is not hashable
            nodes = np.full(len(labels), UNKNOWN)
        for place in np.flatnonzero(nodes == UNKNOWN).tolist():
            nodes[place] = self.find(labels[place])
        return nodes


def tupled(value: Any) -> Any:
    """Return a value with tuples for its lists and arrays, which is how JSON and Parquet hold tuples."""
    if isinstance(value, np.ndarray) and value.ndim:
        require_expandable(value, "a node")
        value = value.tolist()
    if isinstance(value, list):
        return tuple(map(tupled, value))
    return value


def is_instance(value: Any, module: str, *classes: str) -> bool:
    """Check a type without importing its library: if the caller has not, `value` is not one."""
    library = sys.modules.get(module)
    return isinstance(value, tuple(getattr(library, name, ()) for name in classes))


def is_hashable(value: Any) -> bool:
    """Return whether a value can be a key of a dict. A tuple cannot if it holds a list."""
    try:
        hash(value)
    except TypeError:
        return False
    return True


def sort_key(item: Any) -> str:
    """Return a ``repr`` in which the members of any set are sorted."""
    if isinstance(item, tuple):
        return f"({', '.join(map(sort_key, item))})"
    if isinstance(item, Set):
        return f"{{{', '.join(sorted(map(sort_key, item)))}}}"
    return repr(item)
