"""What every kind of graph is read as: its nodes and edges, just as it lists them."""

import inspect
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.errors import AmbiguousGraphWarning, InvalidInputError
from nx_ejnet.graphs.advice import ANY_KIND, Advice

Graph: TypeAlias = Any  # any of the kinds that `reading.source_of` takes
Columns: TypeAlias = dict[Any, Sequence[Any]]  # attribute name -> values, None where absent


class Listing(Enum):
    """What it means that an edge is listed from one node to another."""

    UNDIRECTED = auto()  # nothing: the library says that the graph is undirected
    DIRECTED = auto()  # an arc: the library says that the graph is directed
    ADJACENCY = auto()  # an arc, of a matrix or a dict of neighbours that may be symmetric
    PAIRS = auto()  # nothing, unless most pairs also stand reversed


@dataclass(eq=False)
class Source:
    """A graph's rows: one for each edge that it lists. Subclasses reach the attributes."""

    labels: Sequence[Any]
    tails: Array  # (rows,) indices into labels
    heads: Array  # (rows,)
    listing: Listing
    keys: Sequence[Any] | None = None  # what tells parallel rows apart, if the library has it
    named_by_key: bool = False  # whether that key alone names an edge
    columns: Mapping[Any, Any] = field(default_factory=dict)  # edge attributes that come as columns
    advice: Advice = ANY_KIND
    row_numbers: Sequence[int] | None = None  # as the caller counts them, if some were skipped
    are_steps: bool = False  # whether the rows spell out rings, so that a row and its reverse are two links
    doubt: str = ""  # another reading that may well be meant, and how to state either
    node_names: Sequence[Any] | None = None  # what people call the nodes, where the labels are only indices
    infinite_entry: tuple[Any, Any] | None = None  # one of a matrix that was read as no edge
    ranks: Array | None = None  # (rows,) the order in which parallel arcs pair off, if not as they stand
    warned: bool = field(default=False, init=False)

    def warn(self, message: str) -> None:
        """Warn of an ambiguous reading, once, at the line that called the package."""
        if self.warned:
            return
        self.warned = True
        frame = inspect.currentframe()
        level = 1
        while frame and frame.f_globals.get("__name__", "").startswith("nx_ejnet."):
            frame = frame.f_back
            level += 1
        warnings.warn(message, AmbiguousGraphWarning, stacklevel=level)

    def graph_attributes(self) -> dict[Any, Any]:
        """Return the attributes of the graph as a whole."""
        return {}

    def node_columns(self) -> Columns:
        """Return every node attribute."""
        return {}

    def edge_columns(self) -> Columns:
        """Return every edge attribute."""
        return {name: as_list(column) for name, column in self.columns.items()}

    def edge_column(self, name: Any) -> Sequence[Any]:
        """Return one edge attribute, whether or not any edge has it."""
        return self.edge_columns().get(name) or [None] * len(self.tails)

    def require_writable(self, name: str) -> None:
        """Refuse, before any work is done, a graph that `write` cannot mark."""
        raise InvalidInputError(
            "This kind of graph (a matrix, a dict of neighbours or bare edges) holds no edge attributes, "
            f"so there is nowhere to write {name!r}. Call decompose, or convert it: `G = ej.to_networkx(G)`."
        )

    def write(self, name: str, values: list[Any]) -> None:
        """Set an attribute on every row, or on none if anything is raised."""
        self.require_writable(name)


def as_list(column: Any) -> list[Any]:
    """Return an array, a Series or a sequence as a list of plain Python values."""
    if type(column) not in (tuple, list):
        for method in ("tolist", "to_list", "to_pylist"):  # numpy and pandas; narwhals and polars; pyarrow
            if hasattr(column, method):
                return list(getattr(column, method)())
    return list(column)


def columns_of(records: Sequence[Mapping[Any, Any]], defaults: Mapping[Any, Any] | None = None) -> Columns:
    """Turn one dict for each node or edge into one list for each attribute."""
    default_of = dict.fromkeys(chain.from_iterable(records))
    default_of.update(defaults or {})
    columns: Columns = {}
    for name, default in default_of.items():
        columns[name] = [record.get(name, default) for record in records]
    return columns


def split_ends(ends: Iterable[int], rows: int) -> tuple[Array, Array]:
    """Return the indices tail, head, tail, head, ... as two arrays."""
    flat = np.fromiter(ends, dtype=np.int64, count=2 * rows)
    return flat[0::2].copy(), flat[1::2].copy()
