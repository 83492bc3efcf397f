"""Tables of edges: a dict of columns, or a frame of any dataframe library."""

import re
from collections.abc import Mapping, MutableMapping, Sequence, Set, Sized
from itertools import chain
from typing import Any

import numpy as np

from nx_ejnet.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import is_hashable, is_instance
from nx_ejnet.graphs.marks import is_blank
from nx_ejnet.graphs.source import Listing, Source, as_list
from nx_ejnet.graphs.sources.numbering import machine_integers, numbered_columns
from nx_ejnet.graphs.sources.twins import doubt_of_twins

ENDS = ("source", "target")
# What a spreadsheet's row of totals leaves in the columns of the ends.
_NO_NODE = re.compile(r"|(grand |sub)?(totals?|sum):?", re.IGNORECASE)
_NOT_A_STEP = "Drop the row if it holds totals, units or a note"


class ColumnsSource(Source):
    """A dict of columns or a pandas frame, with the ends in ``source`` and ``target``."""

    def __init__(self, frame: Any) -> None:
        self.frame = frame
        self.headings = _headings(list(frame.keys()))
        columns = {name: frame[heading] for name, heading in self.headings.items()}
        self.height = _height(columns)
        self.row_numbers = _filled_rows(columns)
        if self.row_numbers is not None:
            columns = {name: _picked(cells, self.row_numbers) for name, cells in columns.items()}
        tails = columns.pop("source")
        heads = columns.pop("target")
        ends = numbered_columns(tails, heads, self._missing_node_error)
        super().__init__(*ends, Listing.PAIRS, columns=columns, row_numbers=self.row_numbers)
        self.doubt = self._summary_row() or doubt_of_twins(self.labels)
        self.are_steps = self._lists_steps()

    def _lists_steps(self) -> bool:
        """Return whether there is one row for each position of each cycle, as `to_table` writes them."""
        if not self.has_column("position"):
            return False
        cycles = list(map(str, self.edge_column("cycle")))
        positions = list(map(str, self.edge_column("position")))
        places = set(zip(cycles, positions, strict=True))
        return len(places) == len(positions) and len(set(positions)) == len(self.labels)

    def _summary_row(self) -> str:
        """Say so if a node is a blank or a word such as "Total", and stands in one row only."""
        if str not in set(map(type, self.labels)):
            return ""
        for node, label in enumerate(self.labels):
            if not isinstance(label, str) or not _NO_NODE.fullmatch(label.strip()):
                continue
            rows = np.flatnonzero((self.tails == node) | (self.heads == node))
            if len(rows) == 1:
                name = "source" if self.tails[rows[0]] == node else "target"
                cell = self._cell(int(rows[0]), name, label)
                return f"{cell}, and that was read as a node. {_NOT_A_STEP}; if it is a node, rename it."
        return ""

    def _missing_node_error(self, row: int, end: int, value: Any) -> InvalidInputError:
        return self.cell_error(row, ENDS[end], value, "is a missing value")

    def cell_error(self, row: int, name: str, value: Any, fault: str) -> InvalidInputError:
        """Return the refusal of one cell."""
        cell = self._cell(row, name, value)
        return InvalidInputError(f"{cell}, which {fault}. {_NOT_A_STEP}; if not, fill in the right value.")

    def _cell(self, row: int, name: str, value: Any) -> str:
        number = row if self.row_numbers is None else self.row_numbers[row]
        heading = self.headings[self.matched(name)]
        return f"Row {number} (counting from 0) has {shown(value)} in the column {shown(heading)}"

    def matched(self, name: Any) -> Any:
        """Return the name of the one column that differs at most in capitals and spaces, or else `name`."""
        wanted = _tidied(name).lower()
        alike = [own for own in self.headings if str(_tidied(own)).lower() == wanted]
        return alike[0] if len(alike) == 1 else name

    def has_column(self, name: str) -> bool:
        """Return whether the table has a column, besides those of the ends."""
        return self.matched(name) in self.columns

    def edge_column(self, name: Any) -> Sequence[Any]:
        if not self.has_column(name):
            return [None] * len(self.tails)
        return as_list(self.columns[self.matched(name)])

    def require_writable(self, name: str) -> None:
        if self.matched(name) in ENDS:
            raise InvalidInputError(f"attr is {name!r}, a column that holds the edges. Pass another name.")
        if isinstance(self.frame, Mapping) and not isinstance(self.frame, MutableMapping):
            raise InvalidInputError(
                f"The table is a {type(self.frame).__name__}, which is read-only. "
                "Call decompose, or mark a copy: `G = dict(G)`."
            )

    def write(self, name: str, values: list[Any]) -> None:
        if self.row_numbers is not None:  # an empty row stays empty
            by_row = dict(zip(self.row_numbers, values, strict=True))
            values = [by_row.get(row) for row in range(self.height)]
        kinds = {type(value) for value in set(values)}
        is_numeric = kinds in ({int}, {float})
        column = np.array(values) if is_numeric else np.fromiter(values, dtype=object)
        heading = self.headings.get(self.matched(name), name)
        if not is_instance(self.frame, "pandas", "DataFrame"):
            self.frame[heading] = column
            return
        # pandas assigns a column in many steps, and an interrupt among them mixes the columns up. So a
        # shallow copy takes it, and then the frame takes the copy's data in one step, as for inplace=True.
        marked = self.frame.copy(deep=False)
        marked[heading] = column
        self.frame._update_inplace(marked)


class FrameSource(ColumnsSource):
    """The columns of a frame of polars, pyarrow or another library, seen through narwhals."""

    def require_writable(self, name: str) -> None:
        raise InvalidInputError(
            f"This frame cannot take the column {name!r} in place. Call decompose, or mark a dict of its "
            "columns and build a new frame from that (give Arrow batches to pyarrow.table first): "
            "`import narwhals; G = narwhals.from_native(G).to_dict(as_series=False)`."
        )


def frame_source(graph: Any) -> FrameSource | None:
    """Read a frame, or return None if narwhals does not know it as one."""
    import narwhals

    try:
        frame = narwhals.from_native(graph, pass_through=True)
    except ValueError as error:  # how narwhals refuses a name that stands twice
        raise InvalidInputError(f"The table cannot be read: {error}. Rename its columns.") from None
    if isinstance(frame, narwhals.LazyFrame):
        raise InvalidInputError(
            "The graph is a lazy frame, which may not fit in memory. "
            "Load it: `import narwhals; G = narwhals.from_native(G).collect()`."
        )
    return FrameSource(frame.to_dict()) if isinstance(frame, narwhals.DataFrame) else None


def holds_columns(graph: Mapping[Any, Any]) -> bool:
    """Tell a dict of columns from a dict of neighbours, whose nodes may have the names of columns."""
    exact = all(end in graph for end in ENDS)
    names = ENDS if exact else [name for name in graph if _is_end(name)]
    if set(map(_tidied, names)) != set(ENDS):
        return False
    ends = [graph[name] for name in names]
    if not all(isinstance(column, Sized) and is_collection(column) for column in ends):
        return False
    if not all(is_hashable(node) and node in graph for node in chain(*ends)):
        return True
    lengths = {len(column) for column in graph.values() if isinstance(column, Sized)}
    if len(lengths) == 1 and lengths != {0} and exact:
        raise InvalidInputError(
            f"{shown(graph)} could be a table, or a dict of neighbours with nodes named 'source' and "
            "'target'. Pass a pandas DataFrame or a networkx graph."
        )
    return lengths == {0}


def _headings(headings: list[Any]) -> dict[Any, Any]:
    """Return the heading of each column by its name. They differ only if the ends need tidying."""
    names = headings if all(end in headings for end in ENDS) else list(map(_tidied, headings))
    if len(set(names)) < len(names) or not all(end in names for end in ENDS):
        raise InvalidInputError(
            f"The table has the columns {shown(headings)}, and needs one 'source' and one 'target', with "
            "no name twice. Rename them, or read the file again with the right separator and header row. "
            "If it is an adjacency matrix, run `G = G.to_numpy()`."
        )
    return dict(zip(names, headings, strict=True))


def _tidied(heading: Any) -> Any:
    """Drop the spaces and byte-order mark that a file leaves round a heading, and the capitals of an end."""
    if not isinstance(heading, str):
        return heading
    name = heading.removeprefix("\ufeff").strip()
    return name.lower() if name.lower() in ENDS else name


def _is_end(heading: Any) -> bool:
    return isinstance(heading, str) and _tidied(heading) in ENDS


def _height(columns: Mapping[Any, Any]) -> int:
    """Return the number of rows, which every column must have."""
    for name in (*ENDS, *columns):
        column = columns[name]
        if not _is_flat(column) or len(column) != len(columns["source"]):
            raise InvalidInputError(
                f"Column {shown(name)} is {shown(column)}, which is not one value for each edge. "
                "Pass flat lists or arrays of one length."
            )
    return len(columns["source"])


def _picked(column: Any, rows: Sequence[int]) -> list[Any]:
    cells = as_list(column)
    return [cells[row] for row in rows]


def _filled_rows(columns: Mapping[Any, Any]) -> list[int] | None:
    """Return the numbers of the rows that hold anything, or None if all do."""
    if machine_integers(columns["source"]) is not None:
        return None
    rows = range(len(columns["source"]))
    empty: Sequence[int] = rows
    for column in columns.values():
        cells = as_list(column)
        empty = [row for row in empty if is_blank(cells[row])]
        if not empty:
            return None
    return sorted(set(rows).difference(empty))


def _is_flat(column: Any) -> bool:
    ordered = isinstance(column, Sized) and not isinstance(column, Set | Mapping)
    return ordered and is_collection(column) and getattr(column, "ndim", 1) == 1
