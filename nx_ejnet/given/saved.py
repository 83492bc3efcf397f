"""The tables that results are saved as, with a row for each step: writing one, and reading it back.

On its way back a table may have been through a file or a spreadsheet. Its rows may then be in any
order, its numbers may be floats or text, and its tuples lists.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import tupled
from nx_ejnet.graphs.marks import parsed
from nx_ejnet.graphs.source import columns_of
from nx_ejnet.graphs.sources.from_tables import ColumnsSource

# The headings that pandas, R and spreadsheets give to a column of row numbers.
_ROW_NUMBERS = re.compile(r"|unnamed: \d+|index|__index_level_\d+__|\.\.\.\d+|x|#", re.IGNORECASE)
_LARGEST_COUNT = 2**53  # past this, a float may have been rounded


def as_table(**columns: list[Any]) -> dict[str, list[Any]]:
    """Return columns as ``json`` and every frame take them: with Python's scalars for numpy's."""
    return {name: _plain_column(cells) for name, cells in columns.items()}


def keys_of(edges: Iterable[Any]) -> list[Any]:
    """Return the column ``key`` for edges that are named (u, v, key), or by an index alone."""
    return [edge[2] if isinstance(edge, tuple) else edge for edge in edges]


def _plain_column(cells: list[Any]) -> list[Any]:
    return list(map(_plain, cells)) if _holds_numpy(cells) else cells


def _holds_numpy(cells: list[Any]) -> bool:
    kinds = set(map(type, cells))
    if any(issubclass(kind, np.generic) for kind in kinds):
        return True
    if tuple not in kinds:
        return False
    tuples = (cell for cell in cells if type(cell) is tuple)
    return _holds_numpy(list(chain.from_iterable(tuples)))


def _plain(value: Any) -> Any:
    if type(value) is tuple:
        return tuple(map(_plain, value))
    is_time = isinstance(value, np.datetime64 | np.timedelta64)  # whose `item` may be a bare number
    return value.item() if isinstance(value, np.generic) and not is_time else value


class SavedTable:
    """A table that is being read back. Its `rows` hold the ends of each step, and skip empty rows."""

    def __init__(self, rows: ColumnsSource) -> None:
        self.rows = rows

    @classmethod
    def of_columns(cls, columns: Mapping[Any, Any]) -> "SavedTable":
        """Read a dict of columns."""
        return cls(ColumnsSource(_with_lists(columns)))

    @classmethod
    def of_records(cls, records: Iterable[Any]) -> "SavedTable":
        """Read a dict for each row, as ``csv.DictReader`` gives them."""
        listed = list(records)
        for record in listed:
            if not isinstance(record, Mapping):
                raise InvalidInputError(f"The row {shown(record)} is not a dict, as the first row is.")
        return cls(ColumnsSource(columns_of(listed)))

    def cells(self, name: str) -> Sequence[Any]:
        """Return a column that the table must have."""
        if not self.rows.has_column(name):
            raise InvalidInputError(
                f"The table has the columns {shown(list(self.rows.headings))}, and needs one {name!r}, as "
                "to_table writes it. Restore that column, or its name."
            )
        return self.rows.edge_column(name)

    def counts(self, name: str) -> Array:
        """Return a column of whole numbers, however they are spelled."""
        cells = self.cells(name)
        numbers = [cell if type(cell) is int else parsed(cell) for cell in cells]
        for row, number in enumerate(numbers):
            if type(number) is not int or not 0 <= number < _LARGEST_COUNT:
                raise self.rows.cell_error(row, name, cells[row], "is not a whole number from 0 up")
        return np.array(numbers, dtype=np.int64)

    def keys(self) -> list[Any] | None:
        """Return the column that tells parallel edges apart, if there is one."""
        if not self.rows.has_column("key"):
            return None
        return list(map(tupled, self.cells("key")))

    def warn_if_renamed(self, name: str, known: Iterable[str], consequence: str) -> None:
        """Warn that the column `name` is absent, if a column that is none of the `known` may be it."""
        expected = {self.rows.matched(each) for each in known}
        for other in self.rows.columns:
            if other not in expected and not _ROW_NUMBERS.fullmatch(str(other).strip()):
                self.rows.warn(
                    f"The table has no column {name!r}, so {consequence}. "
                    f"If {shown(other)} is that column, rename it; if not, drop it."
                )


def _with_lists(columns: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """List the cells of columns that are dicts by row, as pandas writes them to JSON."""
    if not all(isinstance(column, Mapping) for column in columns.values()):
        return columns
    rows = dict.fromkeys(chain.from_iterable(columns.values()))
    return {name: list(map(column.get, rows)) for name, column in columns.items()}
