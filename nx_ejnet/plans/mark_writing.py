"""Write marks onto the caller's graph, and over nothing but marks.

The attribute may be one of the caller's own that only shares its name, such as a billing ``cycle``. So it
is replaced only if its values lie on the graph as marks do: a ring has two edges at a node, and a tree closes
no cycle. Damage only takes edges away, and a few wrong marks are allowed for, since `repair` mends those.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, components, degrees, opposites
from nx_ejnet.calls.arguments import attribute_name
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.from_libraries import NetworkxSource
from nx_ejnet.graphs.marks import distinct_marks, is_blank, label_of
from nx_ejnet.graphs.source import Listing, Source
from nx_ejnet.plans.results import Decomposition, cycle_of_links

_NUMBERS = 1000  # we count rings and trees from 0. A label beyond this, such as a year, is a name
_STRAYS = 0.1  # the share of the marks that may be stray numbers: a few slips, and no column of data
_CROWDING = 1 / 3  # of what chance gives. On a lattice, it takes about one wrong mark in ten to reach that


def require_markable(source: Source, attr: str, *, by_trees: bool = False, to_mend: bool = False) -> None:
    """Refuse, before any work is done, a graph that cannot hold marks or has other data in their place.

    Only a write `by_trees` may replace the marks of trees. One `to_mend` the marks keeps their labels.
    """
    source.require_writable(attribute_name(attr))
    labels, spellings, label_of_row = distinct_marks(source.edge_column(attr))
    if not labels:
        return
    edges = _LabelledEdges.of(source, labels, label_of_row)
    # One name on every edge of a ring may be anything. A repair would leave it as it is.
    is_in_doubt = edges.have_one_name() and not to_mend
    if (edges.may_be_rings(to_mend) and not is_in_doubt) or (by_trees and edges.may_be_trees()):
        return
    raise InvalidInputError(
        f"The edges have {shown(spellings)} in {attr!r}, and those do not lie as the marks of "
        f"{'trees' if by_trees else 'rings'} do, so they are not overwritten. "
        "Pass another name as attr or, if they are of no use, delete them first."
    )


def write_rings(source: Source, attr: str, rings: Decomposition) -> Decomposition:
    """Mark every row of the source that was decomposed. Return the rings, with their marks as written."""
    ring_of_row = np.full(len(source.tails), NO_CYCLE)  # which a loop keeps
    forward, backward = rings._table.rows_each_way()
    ring_of_row[forward] = ring_of_row[backward] = cycle_of_links(rings)
    marks = write(source, attr, rings.marks, ring_of_row)
    return rings if marks == rings.marks else replace(rings, marks=marks)


def write(source: Source, attr: str, marks: list[Any], part_of_row: Array) -> list[Any]:
    """Give each row the mark of its ring, tour or tree, or else -1. Return the marks as they were spelled."""
    # NO_CYCLE is -1, so as an index it picks the last of these.
    spellings = _of_one_type([*marks, NO_CYCLE])
    column = np.fromiter(spellings, dtype=object)[part_of_row].tolist()
    if isinstance(source, NetworkxSource) and source.is_view:
        _require_no_change(source, attr, column)
    source.write(attr, column)
    return spellings[:-1]


def _of_one_type(marks: list[Any]) -> list[Any]:
    """Spell numbers like the other marks: file writers drop, split or refuse an attribute of mixed types."""
    for kind in (str, float):
        if any(isinstance(mark, kind) for mark in marks):
            return [kind(mark) if isinstance(mark, int | float) else mark for mark in marks]
    return marks


def _require_no_change(view: Source, attr: str, column: list[Any]) -> None:
    """Refuse to change a mark through a view, since it belongs to the rings or trees of the whole graph."""
    for old, new in zip(view.edge_column(attr), column, strict=True):
        if not is_blank(old) and label_of(old) != label_of(new):
            raise InvalidInputError(
                f"The graph is a view, so this would change the marks in {attr!r} of the graph that it "
                "shows. Work on a copy, `G = G.copy()`, or pass another name as attr."
            )


@dataclass(frozen=True, eq=False)
class _LabelledEdges:
    """The edges that have a value in some attribute. Opposite arcs with the same value are one edge."""

    labels: list[Any]
    label_of_edge: Array  # (edges,) indices into labels
    ends: Array  # (2, edges)
    degrees: Array  # (nodes,) in the whole graph, with the edges that have no value

    @classmethod
    def of(cls, source: Source, labels: list[Any], label_of_row: Array) -> Self:
        order = len(source.labels)
        ends = np.stack([source.tails, source.heads])
        is_counted = np.ones(len(label_of_row), dtype=bool)
        if source.listing is not Listing.UNDIRECTED:
            there, back = opposites(order, source.tails, source.heads, label_of_row)
            is_counted[back] = label_of_row[there] != label_of_row[back]
        has_label = is_counted & (label_of_row != NO_CYCLE)
        all_degrees = degrees(order, *ends.compress(is_counted, axis=1))
        return cls(labels, label_of_row[has_label], ends.compress(has_label, axis=1), all_degrees)

    def may_be_rings(self, to_mend: bool) -> bool:
        """Return whether the labels could be the marks of damaged rings, a few of them wrong."""
        if self._is_name.any() and not self._are_names_of_rings():
            return False
        if self._strays() > _STRAYS * len(self.label_of_edge):
            return False
        # Among as many edges as a ring has, two of one ring meet somewhere. In an edge colouring, none do.
        are_many = len(self.label_of_edge) >= len(self.degrees) > 2
        if are_many and self._meetings.max() == 1:
            return False
        # One wrong mark makes two triples. In the smallest graphs, that is as many as chance gives. There
        # a repair takes the caller's word that these are marks, but nothing else does.
        allowance = 1 if to_mend else 0
        return self._triples <= _CROWDING * self._triples_by_chance + allowance

    def may_be_trees(self) -> bool:
        """Return whether the labels could be the marks of damaged spanning trees."""
        is_plausible = self._is_long & ~self._is_name
        return bool(is_plausible.all()) and not self._cycles()

    def have_one_name(self) -> bool:
        """Return whether every edge of the graph has the same label, and that is a name."""
        all_edges = self.degrees.sum() // 2
        return bool(self._is_name[0] and self._sizes[0] == all_edges)

    def _strays(self) -> int:
        """Return the number of edges whose label can be that of no ring."""
        highest_degree = self.degrees.max()
        # Damage may have taken half of the edges at every node, so there may be twice as many.
        is_high = np.array([isinstance(label, int) and label >= highest_degree for label in self.labels])
        strays = self._sizes[is_high & ~self._is_long].sum()
        if self._triples:  # with wrong marks, only as many labels count as the graph has room for rings
            room = (highest_degree + 1) // 2
            strays = max(strays, np.sort(self._sizes)[:-room].sum())
        return int(strays)

    def _are_names_of_rings(self) -> bool:
        """Return whether each name is on most of a ring."""
        if not self._is_long[self._is_name].all():
            return False
        # A ring closes one cycle, and each wrong mark at most one more.
        return self._cycles() <= len(self.labels) + self._triples

    @cached_property
    def _is_name(self) -> Array:
        """For each label, whether it is anything but a number that we might have written."""
        numbers = range(max(_NUMBERS, len(self.labels)))
        is_number = [type(label) is int and label in numbers for label in self.labels]
        return ~np.array(is_number)

    @cached_property
    def _sizes(self) -> Array:
        """For each label, its number of edges."""
        return np.bincount(self.label_of_edge, minlength=len(self.labels))

    @property
    def _is_long(self) -> Array:
        """For each label, whether it has more edges than a matching can, or enough to span the nodes."""
        order = len(self.degrees)
        return self._sizes >= min(order // 2 + 1, order - 1)

    @property
    def _places(self) -> Array:
        """Both ends of each edge, in a copy of the graph's nodes that is its label's own."""
        return np.asarray(self.label_of_edge * len(self.degrees) + self.ends)

    @cached_property
    def _meetings(self) -> Array:
        """For each label and each node that it touches, its number of edges there. There may be zeros too."""
        places = self._places.ravel()
        is_dense = len(self.labels) * len(self.degrees) <= 2 * len(places)  # as rings are, and need no sort
        return np.bincount(places) if is_dense else np.unique(places, return_counts=True)[1]

    @cached_property
    def _triples(self) -> float:
        """In how many ways three edges with one label meet at a node. For rings, in none."""
        return _triples(self._meetings)

    @property
    def _triples_by_chance(self) -> float:
        """The mean of `_triples` if the same labels were dealt to the graph's edges at random."""
        all_edges = self.degrees.sum(keepdims=True) // 2
        chance_of_one_label = _triples(self._sizes) / max(_triples(all_edges), 1)
        return chance_of_one_label * _triples(self.degrees)

    def _cycles(self) -> int:
        """Return the circuit rank of each label's edges, summed. It is 0 just if each is a forest."""
        places, ends = np.unique(self._places.ravel(), return_inverse=True)
        u, v = ends.reshape(2, -1)
        pieces = components(len(places), u, v).max() + 1
        return int(len(self.label_of_edge) - len(places) + pieces)


def _triples(counts: Array) -> float:
    """Return the number of ways to choose three of each count, summed."""
    sizes = counts[counts > 2].astype(float)
    return float((sizes * (sizes - 1) * (sizes - 2)).sum() / 6)
