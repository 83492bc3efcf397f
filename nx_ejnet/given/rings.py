"""Read rings in any form: a result, a tour, lists of nodes, one list of nodes, or a saved table.

Results are known here only by their attributes, since the checker must not depend on how they are made.
Whether the rings fit the graph is for `verification` to say.
"""

from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Any, TypeAlias

import networkx as nx
import numpy as np

from nx_ejnet.arguments import is_collection
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, grouped
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.given.saved import SavedTable
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex, is_hashable, is_instance
from nx_ejnet.graphs.marks import distinct_marks
from nx_ejnet.graphs.pairing import has_one_way_arcs
from nx_ejnet.graphs.source import Listing, Source, as_list
from nx_ejnet.graphs.table import has_parallel
from nx_ejnet.report import EACH_KIND, MAX_PROBLEMS, Problem

GivenRings: TypeAlias = Any  # any of the forms that `read_rings` takes

_COLUMNS = ("source", "target", "cycle", "position", "key", "rate")
_HINT = (
    "Pass a result, its table, or a list of cycles, each a list of nodes, such as [[0, 1, 2]] or "
    "certificate.rings; an attribute goes in attr."
)


@dataclass(frozen=True, eq=False)
class Walk:
    """One ring or tour, in the order in which it was given. A closed one does not repeat its first node."""

    mark: Any
    labels: list[Any]  # as the caller wrote them
    nodes: Array  # their indices in the graph, or UNKNOWN
    is_closed: bool = True
    keys: list[Any] | None = None  # the edge that each step takes, if a table names it

    def steps(self) -> tuple[Array, Array]:
        """Return the tail and the head of each step."""
        if self.is_closed:
            return self.nodes, np.roll(self.nodes, -1)
        return self.nodes[:-1], self.nodes[1:]


@dataclass(frozen=True, eq=False)
class Rings:
    """What the caller gave as rings."""

    walks: list[Walk]
    directed: bool = False
    is_tour: bool = False  # one cycle or path, which does not claim to pass every node
    problems: list[Problem] = field(default_factory=list)  # rows of a table that do not join up
    has_rates: bool = False  # whether they come with rates, and so may be meant to share links

    @property
    def marks(self) -> list[Any]:
        """The mark of each ring: its own, or else its number."""
        return [walk.mark for walk in self.walks]


def read_rings(given: GivenRings, source: Source, *, directed: bool = False, name: str = "cycles") -> Rings:
    """Read the argument `name` as rings of a graph. They are one-way if `directed`, or if they say so."""
    rings = _Reader(source, name).read(given)
    return replace(rings, directed=True) if directed else rings


class _Reader:
    """Reads rings in the terms of one graph."""

    def __init__(self, source: Source, name: str) -> None:
        self.source = source
        self.name = name
        self.index = NodeIndex(source.labels, source.node_names)
        order = len(source.labels)
        # An iterator may never end. So many nodes are sure to show a repeat, and so many rings to fill
        # a report, even if each row of the graph is two arcs.
        self.most_nodes = order + 2
        self.most_rings = 2 * len(source.tails) // max(order, 1) + MAX_PROBLEMS

    def read(self, given: GivenRings) -> Rings:
        """Tell the form of the rings, and read them."""
        saved = None if _has_a_ring_in_each_column(given) else SavedTable.of(given)
        if saved:
            return self._table(saved)
        if hasattr(given, "_closed") and hasattr(given, "nodes"):
            walk = self._walk(0, list(given.nodes))
            return Rings([replace(walk, is_closed=given._closed)], given._directed, is_tour=True)
        if hasattr(given, "cycles"):
            return self._result(given)
        return self._sequence(given)

    def _result(self, result: Any) -> Rings:
        walks = self._sequence(result.cycles).walks
        marks = getattr(result, "marks", range(len(walks)))
        walks = [replace(walk, mark=mark) for walk, mark in zip(walks, marks, strict=False)]
        return Rings(walks, getattr(result, "directed", False))

    def _sequence(self, given: Any) -> Rings:
        """Read a sequence of rings, of nodes or of a table's rows. Its first item tells which."""
        if not is_collection(given) or isinstance(given, Mapping | nx.Graph):
            raise _not_a_sequence(self.name, given)
        rest = _iterator(given)
        first = list(islice(rest, 1))
        items = chain(first, rest)
        if first and isinstance(first[0], Mapping):
            return self._table(SavedTable.of_records(items))
        if first and not self._may_be_ring(first[0]):
            return self._one_ring(given, items)
        rings = islice(items, self.most_rings)
        return Rings([self._ring(number, ring) for number, ring in enumerate(rings)])

    def _may_be_ring(self, item: Any) -> bool:
        """Return whether an item is a sequence, other than a tuple that is a node while its parts are not."""
        if not is_collection(item) or isinstance(item, Mapping | Set):
            return False
        if not isinstance(item, tuple | list):
            return True
        parts = tuple(item)
        if not is_hashable(parts) or parts not in self.index.by_label:
            return True
        # The parts of an igraph's name, such as (0, 1), are often indices too. Its length then decides.
        if self.source.node_names and len(parts) < len(self.source.labels):
            return False
        return UNKNOWN not in self.index.find_all(parts)

    def _one_ring(self, given: Any, items: Iterator[Any]) -> Rings:
        """Read a list of nodes. It follows the arcs of a directed graph, as `hamiltonian_cycle` does."""
        if isinstance(given, Set):
            raise _not_a_sequence(self.name, given)
        walk = self._listed(0, items)
        if (walk.nodes == UNKNOWN).all():
            raise InvalidInputError(
                f"{self.name} starts with {shown(walk.labels[0])}, which is neither a sequence nor a node "
                f"of the graph. {_HINT}"
            )
        return Rings([walk], has_one_way_arcs(self.source))

    def _ring(self, number: int, ring: Any) -> Walk:
        if self._may_be_ring(ring):
            return self._listed(number, _iterator(ring))
        if isinstance(ring, tuple | list):
            raise InvalidInputError(f"cycle {number} is {shown(tuple(ring))}, which is one node. {_HINT}")
        raise _not_a_sequence(f"cycle {number}", ring)

    def _listed(self, number: int, labels: Iterator[Any]) -> Walk:
        """Read a ring that may repeat its first node at the end."""
        walk = self._walk(number, list(islice(labels, self.most_nodes)))
        nodes = walk.nodes
        if len(nodes) > 1 and nodes[0] == nodes[-1] != UNKNOWN:
            return Walk(number, walk.labels[:-1], nodes[:-1])
        return walk

    def _walk(self, number: int, labels: list[Any]) -> Walk:
        nodes = self.index.find_all(labels)
        for place in np.flatnonzero(nodes == UNKNOWN).tolist():
            if not is_hashable(labels[place]):
                raise InvalidInputError(
                    f"cycle {number} holds {shown(labels[place])}, which cannot be a node. "
                    "Pass the graph's own labels."
                )
        return Walk(number, labels, nodes)

    def _table(self, saved: SavedTable) -> Rings:
        """Read a table of steps. One with no column ``cycle`` is a tour's."""
        rows = saved.rows
        if rows.has_column("tree") and not rows.has_column("position"):
            raise InvalidInputError(
                f"{self.name} is a table of trees, and not of rings. Check it by verify_trees."
            )
        positions = saved.counts("position")
        is_tour = not rows.has_column("cycle")
        marks, cycle_of = _marks_of_rows(saved)
        keys = saved.keys()
        if keys is None and self._has_parallel_rows():
            saved.warn_if_renamed("key", _COLUMNS, "each step takes any of its parallel edges")

        node_of = self.index.find_all(rows.labels)
        ranked, bounds = grouped(cycle_of, len(marks))
        walks = []
        problems: list[Problem] = []
        for cycle, mark in enumerate(marks):
            steps = ranked[bounds[cycle] : bounds[cycle + 1]]
            steps = steps[np.argsort(positions[steps], kind="stable")]
            visits, last = rows.tails[steps], rows.heads[steps[-1]]
            is_closed = not is_tour or bool(last == visits[0])
            if not is_closed:
                visits = np.append(visits, last)
            labels = [rows.labels[visit] for visit in visits.tolist()]
            own_keys = None if keys is None else [keys[step] for step in steps.tolist()]
            walks.append(Walk(mark, labels, node_of[visits], is_closed, own_keys))
            problems += islice(_row_problems(saved, walks[-1], steps, positions[steps]), EACH_KIND)
        directed = is_tour and has_one_way_arcs(self.source)
        return Rings(walks, directed, is_tour, problems, rows.has_column("rate"))

    def _has_parallel_rows(self) -> bool:
        source = self.source
        directed = source.listing is not Listing.UNDIRECTED
        return has_parallel(len(source.labels), source.tails, source.heads, directed=directed)


def _marks_of_rows(saved: SavedTable) -> tuple[list[Any], Array]:
    """Return the marks in order, and each row's index into them."""
    height = len(saved.rows.tails)
    if not saved.rows.has_column("cycle"):
        saved.warn_if_renamed("cycle", _COLUMNS, "it was read as one tour")
        return [0] if height else [], np.zeros(height, dtype=np.int64)
    cells = saved.cells("cycle")
    _, spellings, cycle_of = distinct_marks(cells)
    if NO_CYCLE in cycle_of:
        row = int(np.argmax(cycle_of == NO_CYCLE))
        raise saved.rows.cell_error(row, "cycle", cells[row], "names no cycle")
    return spellings, cycle_of


def _row_problems(saved: SavedTable, walk: Walk, steps: Array, positions: Array) -> Iterator[Problem]:
    """Check that each of a walk's rows, sorted by position, starts where the one before it ends."""
    rows, name = saved.rows, f"cycle {shown(walk.mark)}"
    repeated = positions[1:][np.diff(positions) == 0].tolist()
    for position in dict.fromkeys(repeated):
        yield Problem("repeated-row", position, f"{name} has several rows at position {position}")
    if repeated:
        return
    if not walk.is_closed and positions[0] > 0:
        yield Problem("missing-row", walk.labels[0], f"{name} is not closed, and has no row at position 0")
    heads = rows.heads[steps]
    is_broken = heads != np.roll(rows.tails[steps], -1)
    is_broken[-1] &= walk.is_closed
    for step in np.flatnonzero(is_broken).tolist():
        reached = rows.labels[heads[step]]
        following = walk.labels[(step + 1) % len(steps)]
        message = (
            f"{name} reaches {shown(reached)} by its row at position {positions[step]}, "
            f"but its next row leaves {shown(following)}"
        )
        if str(reached).strip() == str(following).strip():
            message += ". Strip any spaces, and look for a stray cell that has made one column text"
        yield Problem("missing-row", reached, message)


def _has_a_ring_in_each_column(given: Any) -> bool:
    """Return whether this is a polars frame with none of our headings. It is a sequence of its columns."""
    if not is_instance(given, "polars", "DataFrame"):
        return False
    headings = ",".join(given.columns).lower()
    return not any(name in headings for name in ("source", "target", "position"))


def _iterator(items: Iterable[Any]) -> Iterator[Any]:
    return iter(as_list(items) if isinstance(items, np.ndarray) else items)


def _not_a_sequence(name: str, value: Any) -> InvalidInputError:
    return InvalidInputError(f"{name} is {shown(value)}, which is not a sequence. {_HINT}")
