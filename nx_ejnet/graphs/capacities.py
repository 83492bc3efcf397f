"""Read the capacity of each link from an edge attribute."""

from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.marks import parsed
from nx_ejnet.graphs.source import Listing, Source
from nx_ejnet.graphs.table import EdgeTable

# Between these, sums and shares of capacities neither overflow nor vanish as floats.
_SMALLEST, _LARGEST = 1e-290, 1e290


def with_capacity(source: Source, capacity: object) -> str | None:
    """Check the argument `capacity`, before the source is read. It settles what a matrix's entries mean."""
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
    if source.listing is Listing.ADJACENCY:
        source.doubt = ""
    return capacity


def read_capacities(source: Source, table: EdgeTable, name: str) -> Array:
    """Return each link's capacity. One that is made of two opposite arcs has the lesser of theirs."""
    cells = source.edge_column(name)
    by_row = np.array([as_quantity(cell) for cell in cells], dtype=float)
    is_bad = np.isnan(by_row) & (source.tails != source.heads)  # loops are in no table
    if is_bad.any():
        raise _refusal(source, name, int(is_bad.argmax()), cells)
    if table.arcs is None:
        return by_row
    there, back = by_row[table.arcs]
    return np.asarray(np.minimum(there, back))


def as_quantity(cell: Any) -> float:
    """Return a capacity or a rate, however it is spelled, or NaN if it is none."""
    number = cell if type(cell) in (float, int) else parsed(cell)
    if isinstance(number, bool) or not isinstance(number, Real | Decimal):
        return np.nan
    try:
        quantity = float(number)
    except (OverflowError, ValueError):  # a huge int, or a signalling NaN
        return np.nan
    return quantity if number == 0 or _SMALLEST <= quantity <= _LARGEST else np.nan


def _refusal(source: Source, name: str, row: int, cells: Any) -> InvalidInputError:
    names = source.labels if source.node_names is None else source.node_names
    edge: tuple[Any, ...] = names[source.tails[row]], names[source.heads[row]]
    if source.keys is not None:
        edge += (source.keys[row],)
    if all(cell is None for cell in cells):
        others = list(source.edge_columns())
        cure = f"Pass one of {shown(others)} as capacity" if others else "Give every edge one"
        return InvalidInputError(f"The edge {shown(edge)} has no {name!r}, nor has any other. {cure}.")
    return InvalidInputError(
        f"The edge {shown(edge)} has {shown(cells[row])} as its {name!r}, which is no capacity. "
        f"Give it a number from {_SMALLEST:g} to {_LARGEST:g}, with no unit, or 0 if the link is dead."
    )
