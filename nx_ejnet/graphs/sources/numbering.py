"""Number the nodes of a graph that has only the labels at the ends of its rows."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import tupled
from nx_ejnet.graphs.marks import is_missing
from nx_ejnet.graphs.source import as_list, split_ends

Numbering: TypeAlias = tuple[Sequence[Any], Array, Array]  # the labels, and tails and heads as indices
# Makes the error for a missing node from its row, its end (0 for the tail, 1 for the head) and its value.
Refusal: TypeAlias = Callable[[int, int, Any], InvalidInputError]


def _missing_node_error(row: int, end: int, value: Any) -> InvalidInputError:
    which = "second" if end else "first"
    return InvalidInputError(
        f"The {which} node of edge {row} (counting from 0) is {shown(value)}, a missing value. "
        "Drop that edge, or fill it in."
    )


def numbered(ends: list[Any], nodes: Iterable[Any] = (), refusal: Refusal = _missing_node_error) -> Numbering:
    """Return the labels in `nodes` and in tail, head, tail, head, ..., and the ends as indices into them."""
    index = {node: position for position, node in enumerate(nodes)}
    for end in ends:
        try:
            index.setdefault(end, len(index))
        except TypeError:
            raise InvalidInputError(
                f"{shown(end)} is not hashable, so it cannot be a node. Use a tuple, a string or a number."
            ) from None
    for missing in filter(is_missing, index):
        for place, end in enumerate(ends):
            if end is missing:
                row, side = divmod(place, 2)
                raise refusal(row, side, missing)
        raise InvalidInputError(f"A node is {shown(missing)}, a missing value. Drop it, or fill it in.")
    tails, heads = split_ends(map(index.__getitem__, ends), len(ends) // 2)
    return list(index), tails, heads


def numbered_columns(tails: Any, heads: Any, refusal: Refusal = _missing_node_error) -> Numbering:
    """Return the labels in two columns, and the columns as indices into them. A list is read as a tuple."""
    first, second = machine_integers(tails), machine_integers(heads)
    if first is not None and second is not None and first.dtype == second.dtype:
        labels, indices = np.unique(np.append(first, second), return_inverse=True)
        return labels.tolist(), indices[: len(first)], indices[len(first) :]
    edges = zip(as_list(tails), as_list(heads), strict=True)
    ends = list(chain.from_iterable(edges))
    if not {list, np.ndarray}.isdisjoint(map(type, ends)):
        ends = list(map(tupled, ends))
    return numbered(ends, refusal=refusal)


def machine_integers(column: Any) -> Array | None:
    """Return a column as an array, if it holds machine integers and none is missing."""
    # numpy is trusted with no other type: it fails on wider ones, and fills the nulls of encoded ones.
    kind = str(getattr(column, "dtype", getattr(column, "type", "")))
    if not re.match("u?int(8|16|32|64)", kind, re.IGNORECASE) or np.ma.is_masked(column):
        return None
    array = np.asarray(column)
    return array if array.dtype.kind in "iu" and array.ndim == 1 else None
