"""What every kind of graph is read as: its nodes, and a *row* for each edge just as it lists them.

Is a row a one-way arc, or a two-way link? A library that says which is believed. Bare rows say it by how they
stand: if each has its own reverse, each two are one link, and if none has, each is a link. The caller may ask
for arcs instead. Rows that could mean either are refused, and a converter's ``directed`` settles them.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal, require_expandable
from nx_ejnet.arrays.traversals import opposites
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import is_hashable, tupled

Graph: TypeAlias = Any  # any of the kinds that `reading.source_of` takes
Columns: TypeAlias = dict[Any, Sequence[Any]]  # attribute name -> values, None where absent
# The attributes in which igraph's own converter keeps networkx's labels and keys.
LABEL, KEY = "_nx_name", "_nx_multiedge_key"
# The code that settles what bare rows mean.
_AS_LINKS = "G = ej.to_networkx(G, directed=False)"
_AS_ARCS = "G = ej.to_networkx(G, directed=True)"
_AS_PARALLEL = "G = nx.MultiGraph(list(ej.to_networkx(G, directed=True).edges(data=True)))"


class Listing(Enum):
    """What it means that an edge is listed from one node to another."""

    UNDIRECTED = auto()  # nothing: the library says that the graph is undirected
    DIRECTED = auto()  # an arc: the library says that the graph is directed, or a matrix is not symmetric
    SYMMETRIC = auto()  # half a link: a matrix or a dict of neighbours lists each from both ends
    PAIRS = auto()  # the rows of a table or list, which are halves of links if each has its reverse

    @classmethod
    def of(cls, *, is_directed: bool) -> "Listing":
        """Return the listing of a library's graph."""
        return cls.DIRECTED if is_directed else cls.UNDIRECTED


@dataclass(frozen=True)
class Advice:
    """The code that refusals offer, with the caller's graph as ``G``. The defaults serve any kind."""

    two_arcs: str = "G = ej.to_networkx(G).to_directed()"  # make each edge two opposite arcs
    every_arc: str = _AS_LINKS  # make an edge of an arc and any reverse
    # Make an edge of two opposite arcs, and drop the rest. networkx pairs by key, so keys start anew.
    paired_arcs: str = (
        "G = ej.to_networkx(G); H = nx.create_empty_copy(G); H.add_edges_from(G.edges(data=True)); "
        "G = H.to_undirected(reciprocal=True)"
    )
    no_loops: str = "G = ej.to_networkx(G); G.remove_edges_from(list(nx.selfloop_edges(G)))"
    default_of_one: str = (  # a template for `str.format`
        "G = ej.to_networkx(G); "
        "nx.set_edge_attributes(G, {{e: 1 for e in G.edges if G.edges[e].get({name}) is None}}, {name})"
    )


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
    advice: Advice = field(default_factory=Advice)
    row_numbers: Sequence[int] | None = None  # as the caller counts them, if some were skipped
    doubt: str = ""  # the refusal of a matrix whose values may say which links there are
    doubt_of_counts: str = ""  # or how many
    node_names: Sequence[Any] | None = None  # what people call the nodes, where the labels are only indices
    infinite_entry: tuple[Any, Any] | None = None  # one of a matrix that was read as no edge

    def pair(self, row: int) -> tuple[Any, Any]:
        """Return the labels at the ends of a row."""
        return self.labels[self.tails[row]], self.labels[self.heads[row]]

    @cached_property
    def two_way_rows(self) -> Array:
        """As many pairs of a row and its reverse as there are: (2, pairs). Parallel rows pair off in turn."""
        return opposites(len(self.labels), self.tails, self.heads)

    def pair_off_by(self, ranks: Array) -> None:
        """Pair parallel rows with their reverses in the order of (rows,) `ranks` instead."""
        self.two_way_rows = opposites(len(self.labels), self.tails, self.heads, ranks)

    def require_single_links(self) -> None:
        """Refuse a matrix whose entries may count links. That matters only to several rings or trees."""
        if self.doubt_of_counts:
            raise InvalidInputError(self.doubt_of_counts)

    def matched(self, name: Any) -> Any:
        """Return the name by which `edge_columns` lists an attribute."""
        return name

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
        require_expandable(column, "a column")
        for method in ("tolist", "to_list", "to_pylist"):  # numpy and pandas; narwhals and polars; pyarrow
            if hasattr(column, method):
                return list(getattr(column, method)())
    return list(column)


def picked(columns: Mapping[Any, Any], rows: Sequence[int]) -> Columns:
    """Return some rows of every column."""
    lists = {name: as_list(column) for name, column in columns.items()}
    return {name: [values[row] for row in rows] for name, values in lists.items()}


def numbered_records(columns: Columns, count: int) -> Array:
    """Return a number for each of `count` rows, the same for rows whose values are all equal."""
    numbers: dict[Any, int] = {}
    cells = [map(_comparable, column) for column in columns.values()]
    records = zip(*cells, strict=True)
    by_row = [numbers.setdefault(record, len(numbers)) for record in records]
    return np.array(by_row) if columns else np.zeros(count)


def _comparable(value: Any) -> Any:
    value = tupled(value)
    if isinstance(value, float) and math.isnan(value):
        return None
    return value if is_hashable(value) else repr(value)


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


def paired_rows(source: Source) -> Array | None:
    """Return the two rows of each link as a (2, links) array, or None if each row is a link.

    Refuse rows that are neither.
    """
    if source.listing is Listing.UNDIRECTED:
        return None
    arcs = _opposite_arcs(source)
    if arcs is None and lists_arcs(source):
        raise _directed_error(source)
    if arcs is None and source.two_way_rows.size:
        raise _mixed_error(source)
    return arcs


def require_some_reverse(source: Source) -> None:
    """Refuse to take bare rows for arcs if none has its reverse."""
    rows = np.flatnonzero(source.tails != source.heads)
    if source.listing is Listing.PAIRS and len(rows) and not source.two_way_rows.size:
        raise InvalidInputError(
            f"Arcs are to be followed, but no row has its reverse, so {shown(source.pair(rows[0]))} and the "
            f"others may be links that are listed once. If each is a two-way link, run `{_AS_LINKS}`. "
            f"If each is a one-way arc, run `{_AS_ARCS}`."
        )


def lists_arcs(source: Source) -> bool:
    """Return whether each row is an arc by the very kind of graph, whatever the other rows are."""
    return source.listing is Listing.DIRECTED


def has_one_way_arcs(source: Source) -> bool:
    """Return whether the rows are arcs, and some have no reverse, so that they cannot be read as links."""
    return lists_arcs(source) and _opposite_arcs(source) is None


def is_symmetric(source: Source, values: Array) -> bool:
    """Return whether each row has its own reverse, with the same one of (rows,) `values`."""
    arcs = _opposite_arcs(source)
    return arcs is not None and are_equal(*values[arcs])


def _opposite_arcs(source: Source) -> Array | None:
    """Pair each row with a reversed one, as a (2, links) array, or return None. A loop is its own."""
    tails, heads = source.tails, source.heads
    if np.count_nonzero(tails < heads) != np.count_nonzero(tails > heads):
        return None
    paired = source.two_way_rows
    loops = np.flatnonzero(tails == heads)
    if paired.size + len(loops) < len(tails):
        return None
    return np.append(paired, [loops, loops], axis=1)


def _unpaired(source: Source) -> str:
    """Show the first row that is left with no reverse."""
    is_unpaired = source.tails != source.heads
    is_unpaired[source.two_way_rows] = False
    return shown(source.pair(int(is_unpaired.argmax())))


def _mixed_error(source: Source) -> InvalidInputError:
    """Return the refusal of bare rows of which only some have their reverse."""
    return InvalidInputError(
        f"The row {shown(source.pair(source.two_way_rows.min()))} stands in both directions, but the row "
        f"{_unpaired(source)} has no reverse to pair with. "
        f"If a row and its reverse are one link, run `{_AS_LINKS}`. "
        f"If each row is a one-way arc, run `{_AS_ARCS}`, or pass directed=True. "
        f"If each row is a link of its own, run `{_AS_PARALLEL}`."
    )


def _directed_error(source: Source) -> InvalidInputError:
    """Return the refusal of a directed graph where an undirected one is needed."""
    sentences = [
        f"The graph is directed: the arc {_unpaired(source)} has no reverse arc to pair with.",
        "For one-way rings, pass directed=True, in a call that takes it.",
    ]
    if source.two_way_rows.size:
        sentences.append(f"For just the links that work both ways, run `{source.advice.paired_arcs}`.")
    sentences.append(f"If an arc with no reverse is a two-way link, run `{source.advice.every_arc}`.")
    is_first_isolated = 0 not in source.tails and 0 not in source.heads
    if is_first_isolated and isinstance(source.labels, range):
        sentences.append("Also, vertex 0 is isolated, as after reading a file that counts from 1: delete it.")
    return InvalidInputError(" ".join(sentences))
