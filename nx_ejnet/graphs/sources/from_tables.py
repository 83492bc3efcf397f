"""Tables of edges: a dict of columns, or a frame of any dataframe library."""

import numbers
from collections.abc import Mapping, MutableMapping, Sequence, Sized
from itertools import chain
from typing import Any

import numpy as np

from nx_ejnet.calls.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.cells import ENDS, Cells, as_seen, heading_key
from nx_ejnet.graphs.lookup import is_hashable, is_instance
from nx_ejnet.graphs.marks import parsed
from nx_ejnet.graphs.source import Columns, Listing, Source
from nx_ejnet.graphs.sources.from_edges import numbered_columns

_KINDS_OF_WALKS = ("decomposition", "rings", "cycle", "path")  # in the column `kind` of `to_table`
# The code that turns a frame of polars, pyarrow or the like into a dict of lists.
_AS_DICT = "import narwhals; G = narwhals.from_native(G).to_dict(as_series=False)"


class ColumnsSource(Source):
    """A table with a row for each edge, whose nodes are its tidied ends."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        ends = numbered_columns(*cells.ends)
        super().__init__(*ends, _listing(cells), row_numbers=cells.row_numbers)
        self.columns = cells.columns
        if any(isinstance(label, str) for label in self.labels):
            self._require_no_empty_end()
            self._require_no_second_heading()
            self._require_one_spelling()

    def _require_no_empty_end(self) -> None:
        for node, label in enumerate(self.labels):
            if isinstance(label, str) and not label:
                raise self.cells.cell_error(*self._first_cell(node), label, "is a missing value")

    def _require_no_second_heading(self) -> None:
        """Refuse a row that repeats the heading, as where two files were joined."""
        keys = np.array(
            [heading_key(label) if isinstance(label, str) else "" for label in self.labels], object
        )
        is_heading = (keys == "source")[self.tails] & (keys == "target")[self.heads]
        if is_heading.any():
            row = int(is_heading.argmax())
            tail, _ = self.pair(row)
            raise InvalidInputError(
                f"{self.cells.place(row, 'source', tail)}, and repeats the heading. If two files were "
                "joined, drop that row, or join their tables, as pandas.concat does. "
                f"If the row is a link, run `{self._as_pairs()}`."
            )

    def _require_one_spelling(self) -> None:
        """Refuse two nodes that differ only in what typing, or reading a file, can change."""
        has_numbers = any(isinstance(label, numbers.Number) for label in self.labels)
        first_spelled: dict[str, int] = {}
        for node, label in enumerate(self.labels):
            twin = first_spelled.setdefault(_spelling(label, has_numbers), node)
            if twin != node:
                raise self._twins_error(node, twin)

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
        return f"{_AS_DICT}; {code}" if self.cells.is_copy else code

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
        if self.cells.is_copy:
            raise InvalidInputError(
                f"This frame cannot take the column {name!r} in place. Call decompose, or mark a dict of its "
                f"columns and build a new frame from that (give Arrow batches to pyarrow.table first): "
                f"`{_AS_DICT}`."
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
    number = parsed(label) if has_numbers else None
    if isinstance(number, numbers.Number):
        return str(number)
    if not isinstance(label, str):
        return str(label)
    text = as_seen(label)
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
    lengths = {len(column) for column in graph.values() if isinstance(column, Sized)}
    if len(lengths) == 1 and lengths != {0} and exact:
        raise InvalidInputError(
            f"{shown(graph)} could be a table, or a dict of neighbours with nodes named 'source' and "
            "'target'. For a table, run `import pandas; G = pandas.DataFrame(G)`. "
            "For neighbours, run `G = nx.Graph(G)`."
        )
    return lengths == {0}
