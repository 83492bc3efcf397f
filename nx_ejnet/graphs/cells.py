"""The cells of a table whose rows lead from ``source`` to ``target``: a graph's links, or a plan's steps.

Such a table has often been through a file or a spreadsheet. So capitals and spaces do not count in its
headings, its blank rows are skipped, and its text is compared in one Unicode form, with no spaces round it.
"""

import re
import sys
import unicodedata
from collections.abc import Mapping, Sequence, Set, Sized
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import is_instance, tupled
from nx_ejnet.graphs.marks import is_blank, is_missing
from nx_ejnet.graphs.source import as_list, picked

ENDS = ("source", "target")
# What pasted text hides: a soft hyphen, a space of no width and a byte-order mark.
_INVISIBLE = str.maketrans("", "", "\u00ad\u200b\ufeff")


def tidied(cell: Any) -> Any:
    """Return the node that a cell names: text in one Unicode form and stripped, or a tuple for a list."""
    return unicodedata.normalize("NFC", cell.strip()) if isinstance(cell, str) else tupled(cell)


def as_seen(text: str) -> str:
    """Return one spelling for all texts that look the same."""
    words = text.translate(_INVISIBLE).split()
    return unicodedata.normalize("NFKC", " ".join(words))


def heading_key(heading: Any) -> Any:
    """Return what counts in a heading."""
    return as_seen(heading).replace(" ", "").casefold() if isinstance(heading, str) else heading


class Cells:
    """A dict of columns or a pandas frame, in which every row that is not blank has both its ends."""

    def __init__(self, frame: Any, *, is_copy: bool = False) -> None:
        self.frame = frame
        self.is_copy = is_copy  # whether `frame` is only a dict of the columns of the caller's own
        self.headings = list(frame.keys())
        self.end_headings = [self.matched(end) for end in ENDS]
        self._require_headings()
        self.columns = {heading: frame[heading] for heading in self.headings}
        self.height = self._height()  # blank rows included
        self.row_numbers = self._filled_rows()  # None if no row was skipped
        if self.row_numbers is not None:
            self.columns = picked(self.columns, self.row_numbers)
        self.ends = [self.columns.pop(heading) for heading in self.end_headings]  # as they are spelled
        if any(machine_integers(column) is None for column in self.ends):
            self.ends = list(map(as_list, self.ends))
            self._require_ends()

    def matched(self, name: Any) -> Any:
        """Return the one heading that differs at most in capitals and spaces, or else `name`."""
        alike = [heading for heading in self.headings if heading_key(heading) == heading_key(name)]
        return alike[0] if len(alike) == 1 else name

    def has_column(self, name: Any) -> bool:
        """Return whether the table has a column, besides those of the ends."""
        return self.matched(name) in self.columns

    def column(self, name: Any) -> list[Any]:
        """Return a column's cells, which are all None if the table has no such column."""
        if not self.has_column(name):
            return [None] * len(self.ends[0])
        return as_list(self.columns[self.matched(name)])

    def place(self, row: int, name: str, value: Any) -> str:
        """Say where a cell is, counting rows as the caller does."""
        number = row if self.row_numbers is None else self.row_numbers[row]
        return f"Row {number} (counting from 0) has {shown(value)} in the column {shown(self.matched(name))}"

    def cell_error(self, row: int, name: str, value: Any, fault: str) -> InvalidInputError:
        """Return the refusal of one cell."""
        return InvalidInputError(
            f"{self.place(row, name, value)}, which {fault}. "
            "Drop the row if it holds totals, units or a note; if not, fill in the right value."
        )

    def _require_headings(self) -> None:
        distinct = set(self.headings)
        if len(distinct) < len(self.headings) or not distinct.issuperset(self.end_headings):
            raise InvalidInputError(
                f"The table has the columns {shown(self.headings)}, and needs one 'source' and one 'target', "
                "with no name twice. Rename them, or read the file again with the right separator and header "
                "row. If it is an adjacency matrix, run `G = G.to_numpy()`."
            )

    def _height(self) -> int:
        """Return the number of rows, which every column must have."""
        first = self.columns[self.end_headings[0]]
        for heading in (*self.end_headings, *self.headings):
            column = self.columns[heading]
            if not _is_flat(column) or len(column) != len(first):
                raise InvalidInputError(
                    f"Column {shown(heading)} is {shown(column)}, which is not one value for each edge. "
                    "Pass flat lists or arrays of one length."
                )
        limits.require(len(first), limits.ARRAY_ENTRIES, of="rows", cure="Pass a smaller table.")
        return len(first)

    def _filled_rows(self) -> list[int] | None:
        """Return the numbers of the rows that hold anything, or None if all do."""
        if machine_integers(self.columns[self.end_headings[0]]) is not None:
            return None
        rows = range(self.height)
        blank: Sequence[int] = rows
        for column in self.columns.values():
            cells = as_list(column)
            blank = [row for row in blank if is_blank(cells[row])]
            if not blank:
                return None
        return sorted(set(rows).difference(blank))

    def _require_ends(self) -> None:
        for row, ends in enumerate(zip(*self.ends, strict=True)):
            for name, cell in zip(ENDS, ends, strict=True):
                if is_missing(cell):
                    raise self.cell_error(row, name, cell, "is a missing value")


def cells_of(table: Any) -> Cells | None:
    """Read a data frame of any library, or return None if this is none."""
    if is_instance(table, "pandas", "DataFrame"):
        return Cells(table)
    if is_instance(table, "dask.dataframe", "DataFrame"):
        raise InvalidInputError(
            "The table is a lazy Dask frame, which may not fit in memory. Load it: `G = G.compute()`."
        )
    if is_instance(table, "pyarrow", "RecordBatchReader"):
        table = _loaded(table)
    if is_instance(table, "pyarrow", "RecordBatch"):
        table = sys.modules["pyarrow"].table(table)
    return _through_narwhals(table) if hasattr(type(table), "columns") else None


def _loaded(reader: Any) -> Any:
    """Return a stream of Arrow batches, which may never end, as a table."""
    batches, rows = [], 0
    for batch in reader:
        batches.append(batch)
        rows += len(batch)
        limits.require(rows, limits.STREAMED_ROWS, of="streamed rows", cure="If they end, call read_all.")
    return sys.modules["pyarrow"].Table.from_batches(batches, reader.schema)


def _through_narwhals(table: Any) -> Cells | None:
    import narwhals.stable.v2 as narwhals

    try:
        frame = narwhals.from_native(table, pass_through=True)
    except ValueError as error:  # how narwhals refuses a name that stands twice
        raise InvalidInputError(f"The table cannot be read: {error}. Rename its columns.") from None
    if isinstance(frame, narwhals.LazyFrame):
        raise InvalidInputError(
            "The table is a lazy frame, which may not fit in memory. "
            "Load it: `import narwhals; G = narwhals.from_native(G).collect()`."
        )
    return Cells(frame.to_dict(), is_copy=True) if isinstance(frame, narwhals.DataFrame) else None


def machine_integers(column: Any) -> Array | None:
    """Return a column as an array, if it holds machine integers and none is missing."""
    # numpy is trusted with no other type: it fails on wider ones, and fills the nulls of encoded ones.
    kind = str(getattr(column, "dtype", getattr(column, "type", "")))
    if not re.match("u?int(8|16|32|64)", kind, re.IGNORECASE) or np.ma.is_masked(column):
        return None
    array = np.asarray(column)
    return array if array.dtype.kind in "iu" and array.ndim == 1 else None


def _is_flat(column: Any) -> bool:
    ordered = isinstance(column, Sized) and not isinstance(column, Set | Mapping)
    return ordered and is_collection(column) and getattr(column, "ndim", 1) == 1
