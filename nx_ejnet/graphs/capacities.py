"""Read the capacity of each link from an edge attribute."""

from collections.abc import Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array, inverse
from nx_ejnet.errors import InvalidInputError, counted, shown
from nx_ejnet.graphs.edge_table import EdgeTable, has_parallel
from nx_ejnet.graphs.lookup import sort_key
from nx_ejnet.graphs.marks import is_blank, is_missing, parsed
from nx_ejnet.graphs.source import Listing, Source

# Between these, sums and shares of capacities neither overflow nor vanish as floats.
_SMALLEST, _LARGEST = 1e-290, 1e290


def with_capacity(source: Source, capacity: object) -> str | None:
    """Check the argument `capacity`, before the source is read as a table. It settles how that is done."""
    if capacity is None:
        return None
    if not isinstance(capacity, str) or not capacity:
        raise InvalidInputError(
            f"capacity is {shown(capacity)}, which is not a name. Pass that of the edge attribute or column "
            'which holds the capacities, or "weight" for a matrix.'
        )
    if source.infinite_entry:
        raise InvalidInputError(
            f"The edge {shown(source.infinite_entry)} has an infinite entry in the matrix, which is no "
            "capacity. Give it a finite one, or 0 for no link."
        )
    for label in filter(is_missing, source.labels):
        raise InvalidInputError(
            f"A node is {shown(label)}, a missing value, which a table of rates could not name. "
            "Remove that node, or rename it."
        )
    source.doubt = source.doubt_of_counts = ""
    may_pair = source.listing is not Listing.UNDIRECTED
    if may_pair and has_parallel(len(source.labels), source.tails, source.heads, directed=True):
        source.pair_off_by(_ranks(source, capacity))
    return capacity


def _ranks(source: Source, name: str) -> Array:
    """Rank the rows by capacity, so that the fastest arc one way pairs with the fastest back, and so on.

    No other pairing carries more, at any rate. Keys break ties, so that the order of the rows does not.
    """
    criteria = [_quantities(source.edge_column(name))]
    if source.keys is not None and not source.named_by_key:
        criteria.insert(0, np.array([sort_key(key) for key in source.keys]))
    return inverse(np.lexsort(criteria))  # the last criterion counts most


def _quantities(cells: Sequence[Any]) -> Array:
    """Return the capacity in each cell, however it is spelled, or NaN if it holds none."""
    are_floats = set(map(type, cells)) == {float}  # as in a large matrix, and need no parsing
    numbers = np.array(cells if are_floats else list(map(as_number, cells)), dtype=float)
    is_capacity = (numbers >= _SMALLEST) & (numbers <= _LARGEST)
    for row in np.flatnonzero(numbers == 0).tolist():
        is_capacity[row] = parsed(cells[row]) == 0  # a tiny Decimal is 0 only as a float
    return np.where(is_capacity, numbers, np.nan)


def read_capacities(source: Source, table: EdgeTable, name: str) -> Array:
    """Return each link's capacity. One that is made of two opposite arcs has the lesser of theirs."""
    cells = source.edge_column(name)
    by_row = _quantities(cells)
    is_bad = np.isnan(by_row) & (source.tails != source.heads)  # loops are in no table
    if is_bad.any():
        raise _refusal(source, name, np.flatnonzero(is_bad).tolist(), cells)
    if table.arcs is None:
        return by_row
    there, back = by_row[table.arcs]
    return np.asarray(np.minimum(there, back))


def as_number(cell: Any) -> float:
    """Return a number, however it is spelled, or NaN if it is none."""
    number = cell if type(cell) in (float, int) else parsed(cell)
    if isinstance(number, bool) or not isinstance(number, Real | Decimal):
        return np.nan
    try:
        return float(number)
    except (OverflowError, ValueError):  # a huge int, or a signalling NaN
        return np.nan


def _refusal(source: Source, name: str, bad_rows: list[int], cells: Sequence[Any]) -> InvalidInputError:
    """Return the refusal of the rows that have no capacity. A wrong value is named before a missing one."""
    wrong_rows = [row for row in bad_rows if not is_blank(cells[row])]
    row = (wrong_rows or bad_rows)[0]
    names = source.labels if source.node_names is None else source.node_names
    edge: tuple[Any, ...] = names[source.tails[row]], names[source.heads[row]]
    if source.keys is not None:
        edge += (source.keys[row],)
    if all(cell is None for cell in cells):
        others = list(source.edge_columns())
        cure = f"Pass one of {shown(others)} as capacity" if others else "Give every edge one"
        return InvalidInputError(f"The edge {shown(edge)} has no {name!r}, nor has any other. {cure}.")
    if not wrong_rows:
        cure = "Fill in a number for each, or 0 if the link is dead"
        if cells[row] is None:
            cure += f". For a default of 1, run `{source.advice.default_of_one.format(name=repr(name))}`"
        elif source.columns:
            cure += ". In a pandas frame, fillna sets a default"
        lacking = f"{len(bad_rows)} of the {counted(len(cells), 'edge')}"
        return InvalidInputError(
            f"There is no {name!r} on {lacking}, such as the edge {shown(edge)}. {cure}."
        )
    return InvalidInputError(
        f"The edge {shown(edge)} has {shown(cells[row])} as its {name!r}, which is no capacity. "
        f"Give it a number from {_SMALLEST:g} to {_LARGEST:g}, with no unit, or 0 if the link is dead."
    )
