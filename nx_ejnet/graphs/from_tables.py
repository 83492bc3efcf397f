"""Tables whose rows lead from ``source`` to ``target``: a dict of columns, or a frame of any library.

`Cells` serves a graph's links and a plan's steps alike, and `ColumnsSource` makes a graph of it. A table has
often been through a file or a spreadsheet. So capitals and spaces do not count in its headings, its blank
rows are skipped, and its text is compared in one Unicode form, with no spaces round it.
"""

import numbers
import re
import sys
import unicodedata
from collections.abc import Mapping, MutableMapping, Sequence, Set, Sized
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import is_collection, length
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.from_edges import Numbering, numbered
from nx_ejnet.graphs.lookup import is_hashable, is_instance, tupled
from nx_ejnet.graphs.marks import is_blank, is_missing, parsed
from nx_ejnet.graphs.source import Columns, Listing, Source, as_list, picked

ENDS = ("source", "target")
# What pasted text hides: a soft hyphen, a space of no width and a byte-order mark.
_INVISIBLE = str.maketrans("", "", "\u00ad\u200b\ufeff")
_KINDS_OF_WALKS = ("decomposition", "rings", "cycle", "path")  # in the column `kind` of `to_table`
# The code that turns a frame of polars, pyarrow or the like into a dict of lists.
_AS_DICT = "import narwhals.stable.v2 as nw; G = nw.from_native(G).to_dict(as_series=False)"


def tidied(cell: Any) -> Any:
    """Return the node that a cell names: text in one Unicode form and stripped, or a tuple for a list."""
    return unicodedata.normalize("NFC", cell.strip()) if isinstance(cell, str) else tupled(cell)


def _as_seen(text: str) -> str:
    """Return one spelling for all texts that look the same."""
    visible = text if text.isascii() else text.translate(_INVISIBLE)
    return unicodedata.normalize("NFKC", " ".join(visible.split()))


def heading_key(heading: Any) -> Any:
    """Return what counts in a heading."""
    return _as_seen(heading).replace(" ", "").casefold() if isinstance(heading, str) else heading


class Cells:
    """A dict of columns or a pandas frame, in which every row that is not blank has both its ends."""

    def __init__(self, frame: Any, *, as_dict: str = "") -> None:
        self.frame = frame
        self.as_dict = as_dict  # if `frame` is only a copy of the caller's table, the code that makes it
        self.headings = list(frame.keys())
        self.end_headings = [self.matched(end) for end in ENDS]
        self._require_headings()
        self.columns = {heading: frame[heading] for heading in self.headings}
        self.height = self._height()  # blank rows included
        self.row_numbers = self._filled_rows()  # None if no row was skipped
        if self.row_numbers is not None:
            self.columns = picked(self.columns, self.row_numbers)
        self.ends = [self.columns.pop(heading) for heading in self.end_headings]  # as they are spelled
        if any(_machine_integers(column) is None for column in self.ends):
            self.ends = list(map(as_list, self.ends))
            if not all(map(_is_plain, self.ends)):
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
            is_ordered = isinstance(column, Sized) and not isinstance(column, Set | Mapping)
            is_flat = is_ordered and is_collection(column) and getattr(column, "ndim", 1) == 1
            if not is_flat or length(column) != length(first):
                raise InvalidInputError(
                    f"Column {shown(heading)} is {shown(column)}, which is not one value for each edge. "
                    "Pass flat lists or arrays of one length."
                )
        limits.require(length(first), limits.ARRAY_ENTRIES, of="rows", cure="Pass a smaller table.")
        return len(first)

    def _filled_rows(self) -> list[int] | None:
        """Return the numbers of the rows that hold anything, or None if all do."""
        if _machine_integers(self.columns[self.end_headings[0]]) is not None:
            return None
        blank: Sequence[int] = range(self.height)
        for column in self.columns.values():
            cells = as_list(column)
            blank = [row for row in blank if is_blank(cells[row])]
            if not blank:
                return None
        tails, heads = (as_list(self.columns[heading]) for heading in self.end_headings)
        skipped = [row for row in blank if not _are_two_names(tails[row], heads[row])]
        return sorted(set(range(self.height)).difference(skipped))

    def _require_ends(self) -> None:
        for row, ends in enumerate(zip(*self.ends, strict=True)):
            for name, cell in zip(ENDS, ends, strict=True):
                if is_missing(cell):
                    raise self.cell_error(row, name, cell, "is a missing value")


def _are_two_names(tail: Any, head: Any) -> bool:
    """Return whether two cells are different words, as "NA" and "None" are, and so no gap in a file."""
    names = {cell.strip() for cell in (tail, head) if isinstance(cell, str)}
    return len(names - {""}) == 2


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
            "Load it: `import narwhals.stable.v2 as nw; G = nw.from_native(G).collect()`."
        )
    return Cells(frame.to_dict(), as_dict=_AS_DICT) if isinstance(frame, narwhals.DataFrame) else None


def _machine_integers(column: Any) -> Array | None:
    """Return a column as an array, if it holds machine integers and none is missing."""
    # numpy is trusted with no other type: it fails on wider ones, and fills the nulls of encoded ones.
    kind = str(getattr(column, "dtype", getattr(column, "type", "")))
    if not re.match("u?int(8|16|32|64)", kind, re.IGNORECASE) or np.ma.is_masked(column):
        return None
    array = np.asarray(column)
    return array if array.dtype.kind in "iu" and array.ndim == 1 else None


def _is_plain(cells: list[Any]) -> bool:
    """Return whether all cells are text or integers, so that none is missing or is a list."""
    return set(map(type, cells)) <= {str, int}


class ColumnsSource(Source):
    """A table with a row for each edge, whose nodes are its tidied ends."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        ends = _numbered_columns(*cells.ends)
        super().__init__(*ends, _listing(cells), columns=cells.columns, row_numbers=cells.row_numbers)
        if any(isinstance(label, str) for label in self.labels):
            self._require_clear_names()

    def _require_clear_names(self) -> None:
        """Refuse an empty name, and two that differ only in what typing, or reading a file, can change."""
        for node, label in enumerate(self.labels):
            if isinstance(label, str) and not label:
                raise self.cells.cell_error(*self._first_cell(node), label, "is a missing value")
        has_numbers = any(issubclass(kind, numbers.Number) for kind in set(map(type, self.labels)))
        spellings = [_spelling(label, has_numbers) for label in self.labels]
        self._require_no_second_heading(spellings)
        first_spelled: dict[str, int] = {}
        for node, spelling in enumerate(spellings):
            twin = first_spelled.setdefault(spelling, node)
            if twin != node:
                raise self._twins_error(node, twin)

    def _require_no_second_heading(self, spellings: list[str]) -> None:
        """Refuse a row that repeats the heading, as where two files were joined."""
        keys = np.array([spelling.replace(" ", "") for spelling in spellings], dtype=object)
        is_heading = (keys == "source")[self.tails] & (keys == "target")[self.heads]
        if is_heading.any():
            row = int(is_heading.argmax())
            tail, _ = self.pair(row)
            raise InvalidInputError(
                f"{self.cells.place(row, 'source', tail)}, and repeats the heading. If two files were "
                "joined, drop that row, or join their tables, as pandas.concat does. "
                f"If the row is a link, run `{self._as_pairs()}`."
            )

    def _twins_error(self, node: int, twin: int) -> InvalidInputError:
        label, other = self.labels[node], self.labels[twin]
        text, odd = (other, label) if isinstance(other, str) else (label, other)
        respelled = f"{text!a} if str(node).strip() == {str(odd)!a} else node"
        if not isinstance(odd, str) and str(odd).removesuffix(".0") == text:  # a whole column is numbers
            respelled = "str(node).strip().removesuffix('.0')"
        ends = tuple(self.cells.end_headings)
        as_one = f"G = {{**G, **{{end: [{respelled} for node in G[end]] for end in {ends!a}}}}}"
        return InvalidInputError(
            f"{self.cells.place(*self._first_cell(node), label)}, and another row has {shown(other)}. "
            f"If they are one node, spell them alike: `{self._on_columns(as_one)}`. "
            f"If they are two, pass bare pairs, which are taken as they are: `{self._as_pairs()}`."
        )

    def _first_cell(self, node: int) -> tuple[int, str]:
        """Return the row and the end at which a node first stands."""
        row = int(np.argmax((self.tails == node) | (self.heads == node)))
        return row, "source" if self.tails[row] == node else "target"

    def _as_pairs(self) -> str:
        tails, heads = self.cells.end_headings
        return self._on_columns(f"G = list(zip(G[{tails!a}], G[{heads!a}]))")

    def _on_columns(self, code: str) -> str:
        """Return code that works on columns, after any that is needed to get at them."""
        return f"{self.cells.as_dict}; {code}" if self.cells.as_dict else code

    def matched(self, name: Any) -> Any:
        return self._name(self.cells.matched(name))

    def _name(self, heading: Any) -> Any:
        """Return a heading without the spaces round it, unless they tell it from another."""
        is_alone = self.cells.matched(heading_key(heading)) == heading
        return heading.strip() if is_alone and isinstance(heading, str) else heading

    def edge_columns(self) -> Columns:
        return {self._name(heading): self.cells.column(heading) for heading in self.columns}

    def edge_column(self, name: Any) -> Sequence[Any]:
        return self.cells.column(name)

    def require_writable(self, name: str) -> None:
        frame = self.cells.frame
        if self.cells.as_dict:
            raise InvalidInputError(
                f"This table cannot take the column {name!r} in place. Call decompose, or mark a dict of its "
                f"columns and build a new table from that (give Arrow batches to pyarrow.table first): "
                f"`{self.cells.as_dict}`."
            )
        if self.cells.matched(name) in self.cells.end_headings:
            raise InvalidInputError(f"attr is {name!r}, a column that holds the edges. Pass another name.")
        if isinstance(frame, Mapping) and not isinstance(frame, MutableMapping):
            raise InvalidInputError(
                f"The table is a {type(frame).__name__}, which is read-only. "
                "Call decompose, or mark a copy: `G = dict(G)`."
            )

    def write(self, name: str, values: list[Any]) -> None:
        if self.row_numbers is not None:  # an empty row stays empty
            by_row = dict(zip(self.row_numbers, values, strict=True))
            values = [by_row.get(row) for row in range(self.cells.height)]
        kinds = {type(value) for value in set(values)}
        is_numeric = kinds in ({int}, {float})
        column = np.array(values) if is_numeric else np.fromiter(values, dtype=object)
        frame, heading = self.cells.frame, self.cells.matched(name)
        if not is_instance(frame, "pandas", "DataFrame"):
            frame[heading] = column
            return
        # pandas assigns a column in many steps, and an interrupt among them mixes the columns up. So a
        # shallow copy takes it, and then the frame takes the copy's data in one step, as for inplace=True.
        marked = frame.copy(deep=False)
        marked[heading] = column
        frame._update_inplace(marked)


def _listing(cells: Cells) -> Listing:
    """Return what a row is. The table of some rings or of a tour says so: each row is a step of its own."""
    if cells.has_column("kind") and cells.has_column("position") and len(cells.ends[0]):
        kind = str(cells.column("kind")[0]).strip()
        if kind.removeprefix("directed ") in _KINDS_OF_WALKS:
            return Listing.DIRECTED if kind.startswith("directed ") else Listing.UNDIRECTED
    return Listing.PAIRS


def _spelling(label: Any, has_numbers: bool) -> str:
    """Return the same text for two labels that may well be one node.

    Where a file's reader made numbers of some cells, "007" may be 7. Among texts, it is not "7".
    """
    if has_numbers and isinstance(number := parsed(label), numbers.Number):
        return str(number)
    if not isinstance(label, str):
        return str(label)
    text = _as_seen(label)
    if text.removesuffix(".0").isdecimal():
        return text.removesuffix(".0")
    return text if len(text) == 1 else text.casefold()  # a and A are often meant as two nodes


def holds_columns(graph: Mapping[Any, Any]) -> bool:
    """Tell a dict of columns from a dict of neighbours, whose nodes may have the names of columns."""
    exact = all(end in graph for end in ENDS)
    names = ENDS if exact else [name for name in graph if heading_key(name) in ENDS]
    if set(map(heading_key, names)) != set(ENDS):
        return False
    ends = [graph[name] for name in names]
    if not all(isinstance(column, Sized) and is_collection(column) for column in ends):
        return False
    if not all(is_hashable(node) and node in graph for node in chain(*ends)):
        return True
    lengths = {length(column) for column in graph.values() if isinstance(column, Sized)}
    if len(lengths) == 1 and lengths != {0} and exact:
        raise InvalidInputError(
            f"{shown(graph)} could be a table, or a dict of neighbours with nodes named 'source' and "
            "'target'. For a table, run `import pandas; G = pandas.DataFrame(G)`. "
            "For neighbours, run `G = nx.Graph(G)`."
        )
    return lengths == {0}


def _numbered_columns(tails: Any, heads: Any) -> Numbering:
    """Return the tidied cells of two columns, and the columns as indices into them."""
    first, second = _machine_integers(tails), _machine_integers(heads)
    if first is not None and second is not None and first.dtype == second.dtype:
        labels, indices = np.unique(np.append(first, second), return_inverse=True)
        return labels.tolist(), indices[: len(first)], indices[len(first) :]
    edges = zip(as_list(tails), as_list(heads), strict=True)
    cells = list(chain.from_iterable(edges))
    tidy = cache(tidied) if _is_plain(cells) else tidied  # once for each node, however many links it has
    return numbered(list(map(tidy, cells)))
