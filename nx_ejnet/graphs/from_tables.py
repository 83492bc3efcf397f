"""Tables of edges: a dict of columns, or a frame of any dataframe library."""

from collections.abc import Hashable, Mapping, MutableMapping, Sequence, Set, Sized
from typing import Any

import numpy as np

from nx_ejnet.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.numbering import numbered_columns
from nx_ejnet.graphs.source import Listing, Source

ENDS = ("source", "target")


class TableSource(Source):
    """A dict of columns or a pandas frame, with the ends in ``source`` and ``target``."""

    def __init__(self, table: Any) -> None:
        self.table = table
        names = list(table.keys())
        self.ends = _end_names(names)
        if not self.ends or len(set(names)) < len(names):
            raise InvalidInputError(
                f"The table has the columns {shown(names)}, and needs one 'source' and one 'target', with "
                "no name twice. Rename them. If it is an adjacency matrix, run `G = G.to_numpy()`."
            )
        tails, heads = (table[name] for name in self.ends)
        for name in (*self.ends, *names):
            if not _is_flat(table[name]) or len(table[name]) != len(tails):
                raise InvalidInputError(
                    f"Column {shown(name)} is {shown(table[name])}, which is not one value for each edge. "
                    "Pass flat lists or arrays of one length."
                )
        columns = {name: table[name] for name in names if name not in self.ends}
        super().__init__(*numbered_columns(tails, heads), Listing.PAIRS, columns=columns)

    def require_writable(self, name: str) -> None:
        if name in (*ENDS, *self.ends):
            raise InvalidInputError(f"attr is {name!r}, a column that holds the edges. Pass another name.")
        if isinstance(self.table, Mapping) and not isinstance(self.table, MutableMapping):
            raise InvalidInputError(
                f"The table is a {type(self.table).__name__}, which is read-only. "
                "Call decompose, or mark a copy: `G = dict(G)`."
            )

    def write(self, name: str, values: list[Any]) -> None:
        numeric = {type(value) for value in set(values)} in ({int}, {float})
        self.table[self.heading(name)] = np.array(values) if numeric else np.fromiter(values, dtype=object)

    def heading(self, name: Any) -> Any:
        """Allow for stray spaces round a column's name."""
        padded = [heading for heading in self.columns if _trimmed(heading) == name]
        if name in self.columns or not padded:
            return name
        if len(padded) > 1:
            raise InvalidInputError(f"The columns {shown(padded)} could each be {name!r}. Rename them.")
        return padded[0]


class FrameSource(TableSource):
    """A frame of polars, pyarrow or another library, seen through narwhals."""

    def __init__(self, frame: Any) -> None:
        super().__init__(frame.to_dict())

    def require_writable(self, name: str) -> None:
        raise InvalidInputError(
            f"This frame cannot take the column {name!r} in place. Call decompose, or mark a dict of its "
            "columns and build a new frame from that: `G = narwhals.from_native(G).to_dict(as_series=False)`."
        )


def frame_source(graph: Any) -> Source | None:
    """Read a frame, or return None if narwhals does not know it as one."""
    import narwhals

    try:
        frame = narwhals.from_native(graph, pass_through=True)
    except ValueError as error:  # how narwhals refuses a name that stands twice
        raise InvalidInputError(f"The table cannot be read: {error}. Rename its columns.") from None
    if isinstance(frame, narwhals.LazyFrame):
        raise InvalidInputError(
            "The graph is a lazy frame, which may not fit in memory. "
            "Load it: `G = narwhals.from_native(G).collect()`."
        )
    return FrameSource(frame) if isinstance(frame, narwhals.DataFrame) else None


def is_table(graph: Mapping[Any, Any]) -> bool:
    """Tell a dict of columns from a dict of neighbours, whose nodes may have the names of columns."""
    matches = [_like(end, list(graph)) for end in ENDS]
    ends = [graph[name] for names in matches for name in names]
    if not all(matches) or not all(isinstance(column, Sized) and is_collection(column) for column in ends):
        return False
    if not all(isinstance(node, Hashable) and node in graph for column in ends for node in column):
        return True
    lengths = {len(column) for column in graph.values() if isinstance(column, Sized)}
    if len(lengths) == 1 and lengths != {0} and all(end in graph for end in ENDS):
        raise InvalidInputError(
            f"{shown(graph)} could be a table, or a dict of neighbours with nodes named 'source' and "
            "'target'. Pass a pandas DataFrame or a networkx graph."
        )
    return lengths == {0}


def _end_names(names: list[Any]) -> Sequence[Any]:
    """Return the names of the two columns that hold the ends, or nothing if they are not plain."""
    if all(end in names for end in ENDS):
        return ENDS
    tails, heads = (_like(end, names) for end in ENDS)
    return [*tails, *heads] if len(tails) == len(heads) == 1 else []


def _like(end: str, names: list[Any]) -> list[str]:
    return [name for name in names if isinstance(name, str) and _trimmed(name).lower() == end]


def _trimmed(name: Any) -> Any:
    """Drop the spaces, and the byte-order mark, that a file leaves round a heading."""
    return name.removeprefix("\ufeff").strip() if isinstance(name, str) else name


def _is_flat(column: Any) -> bool:
    ordered = isinstance(column, Sized) and not isinstance(column, Set | Mapping)
    return ordered and is_collection(column) and getattr(column, "ndim", 1) == 1
