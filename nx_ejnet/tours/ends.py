"""The ends that a caller asks of a path, and the two ways in which a path is made from a cycle.

A *helper* node that is joined to wherever the path may end closes it into a cycle, in any graph.
A whole lattice has a ring, and a path with a free end is that ring cut open.
"""

from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.graphs.table import EdgeTable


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
            return np.roll(ring, -int(np.argmax(ring == self.first)))[:length]
        if self.last is not None:
            return np.roll(ring, -int(np.argmax(ring == self.last)) - 1)[-length:]
        return ring[:length]
