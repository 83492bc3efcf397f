"""The ends of a path, the two ways in which a path is made from a ring, and the last check of every tour.

A *helper* node that is joined to wherever the path may end closes it into a cycle, in any graph.
A whole lattice has a ring, and a path with a free end is that ring cut open.
"""

from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, distinct, tour
from nx_ejnet.errors import shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.plans.results import cycle_of_links
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import find_rings


class Ends(NamedTuple):
    """The first node of a path and the last. None is any node."""

    first: int | None
    last: int | None

    @classmethod
    def of(cls, table: EdgeTable, source: Any, target: Any) -> "Ends":
        """Read the caller's labels."""
        first = None if source is None else table.node(source, "source")
        last = None if target is None else table.node(target, "target")
        return cls(first, last)

    @property
    def fixed(self) -> list[int]:
        """The ends that are given."""
        return [end for end in self if end is not None]

    def in_words(self, table: EdgeTable) -> str:
        """Return "path from 'a' to 'b'", without an end that is free."""
        words = "path"
        if self.first is not None:
            words += f" from {table.in_words(self.first)}"
        if self.last is not None:
            words += f" to {table.in_words(self.last)}"
        return words

    def closing_edges(self, order: int, *, directed: bool) -> Array:
        """Return (2, m) edges to helpers, from `order` on, that close just the paths with these ends."""
        helper = order
        starts = np.arange(order) if self.first is None else np.array([self.first])
        stops = np.arange(order) if self.last is None else np.array([self.last])
        out = np.stack([np.full(len(starts), helper), starts])
        back = np.stack([stops, np.full(len(stops), helper)])
        if directed or len(self.fixed) == 2:
            return np.hstack([out, back])
        if not self.fixed:
            return out
        # A cycle could take two edges to the free end, and none to the other. So each end gets a helper.
        out[0] = helper + 1
        return np.hstack([out, back, [[helper], [helper + 1]]])

    def cut_open(self, ring: Array, length: int) -> Array:
        """Return `length` nodes in a row of a ring, from or to the fixed end if there is one."""
        if self.first is not None:
            start = np.argmax(ring == self.first)
        elif self.last is not None:
            start = np.argmax(ring == self.last) + 1 - length
        else:
            return ring[:length]
        return np.roll(ring, -start)[:length]


def one_ring(job: Job, start: Array | None = None) -> Array:
    """Return the nodes of a verified Hamiltonian cycle, from node 0."""
    table = job.table
    links = cycle_of_links(find_rings(job, 1, start)) != NO_CYCLE
    u, v = table.u[links], table.v[links]
    return tour(table.order, u, v, directed=table.directed)


def is_whole_lattice(job: Job) -> bool:
    """Return whether the graph is a two-way lattice with nothing missing. That always has a ring."""
    if job.table.order < 3 or not job.is_regular:
        return False
    return job.placement is not None and job.placement.is_whole and job.is_two_way


def verified(table: EdgeTable, nodes: Array, ends: Ends | None, at_most: int | None = None) -> Array:
    """Return a tour that has passed the last check. It has all the nodes, or else `at_most` so many."""
    has_right_size = len(nodes) == table.order if at_most is None else len(nodes) <= at_most
    if not has_right_size or not _is_tour(table, nodes, ends):
        raise AssertionError(f"nx_ejnet found a wrong tour, {shown(nodes.tolist())}. Please report this.")
    return nodes


def _is_tour(table: EdgeTable, nodes: Array, ends: Ends | None) -> bool:
    """Return whether some nodes are a path with these ends or, without `ends`, a cycle."""
    if ends is None:
        steps = table.codes(nodes, np.roll(nodes, -1))
    elif ends.first in (None, nodes[0]) and ends.last in (None, nodes[-1]):
        steps = table.codes(nodes[:-1], nodes[1:])
    else:
        return False
    is_walk = np.isin(steps, table.codes(table.u, table.v)).all()
    return bool(is_walk) and len(distinct(nodes)) == len(nodes)
