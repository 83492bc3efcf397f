"""Which links of a picture get which colour, and how the graph's marks say so."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, degrees
from nx_ejnet.drawing.slow_links import SlowLinks
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.marks import Marks, label_of, require_arcs
from nx_ejnet.graphs.source import Source
from nx_ejnet.graphs.table import EdgeTable


@dataclass(frozen=True, eq=False)
class Colouring:
    """The links of a graph in *groups*, which are its rings or its trees, or routes.

    Each *use* of a link by a group is one line of the picture. A link in no group has one use too.
    """

    table: EdgeTable
    links: Array  # (uses,)
    groups: Array  # (uses,) an index into marks, or NO_CYCLE
    is_reversed: Array  # (uses,) whether it runs from v to u
    marks: list[Any]
    names: list[str]  # in the legend: of each group, and last of the links in none
    root: int | None = None  # of the trees
    is_one_way: bool = False  # whether the groups run one way even on an undirected graph, as routes do
    has_inner_nodes: bool = False  # whether they are completely independent trees, which have no root
    slow: Sequence[SlowLinks] = ()

    @property
    def are_trees(self) -> bool:
        """Whether the groups are trees."""
        return self.root is not None or self.has_inner_nodes

    @property
    def used_marks(self) -> list[Any]:
        """The marks of the groups that have a link."""
        return [self.marks[group] for group in np.setdiff1d(self.groups, NO_CYCLE)]

    def inner_nodes(self, group: int) -> Array:
        """Return the nodes at which a group has more than one link."""
        links = self.links[self.groups == group]
        u, v = self.table.u[links], self.table.v[links]
        return np.flatnonzero(degrees(self.table.order, u, v) > 1)

    def has_arrows(self, group: int) -> bool:
        """Return whether a group runs one way."""
        return self.table.directed or (self.is_one_way and group != NO_CYCLE)

    def only(self, mark: Any) -> "Colouring":
        """Return the uses of the group that the argument ``cycle`` names."""
        if not isinstance(mark, Hashable) or label_of(mark) not in self.marks:
            raise InvalidInputError(
                f"cycle is {shown(mark)}, and no edge has that mark. "
                f"Pass one of {shown(self.marks)}, or nothing."
            )
        kept = self.groups == self.marks.index(label_of(mark))
        return replace(
            self, links=self.links[kept], groups=self.groups[kept], is_reversed=self.is_reversed[kept]
        )


def of_marks(source: Source, attr: str, directed: bool) -> Colouring:
    """Read the rings from an edge attribute."""
    require_arcs(source, directed)
    table = EdgeTable.of(source, directed=directed)
    marks = Marks.read(table, source.edge_column(attr))
    if attr != "cycle" and not marks.labels:
        raise InvalidInputError(
            f"No edge has a mark in {attr!r}. Check its spelling, or call annotate first."
        )
    limits.require(
        len(marks.labels), limits.DRAWN_MARKS, of=f"marks in {attr!r}", cure="Pass the right attr."
    )
    marks.require_agreement(table)
    links = np.arange(len(table.u))
    names = [f"{attr} {mark}" for mark in marks.labels]
    is_reversed = np.zeros(len(links), dtype=bool)
    return Colouring(table, links, marks.cycles, is_reversed, marks.labels, [*names, "no cycle"])
