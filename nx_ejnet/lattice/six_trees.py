"""Six independent spanning trees of any EJ network, from one table. docs/ej-trees.md has the proof.

Let alpha be p + q*rho with ``p >= q >= 0``, and let direction j be rho**j, which is ``COMPASS[j]``. Six
*sectors* lie round the root. Sector 0 holds the points u + v*rho with ``u > 0`` and ``v >= 0``, and
sector j is that, turned by j sixths. Take each node at a point that is nearest to the root. Then v tells
its kind. Here p = 7 and q = 3, and the dots are nearer to another copy of the root:

    v = 4            T . . .                T  triangle
    v = 3           F F . . . . alpha       F  far spoke: spoke 3 of the root's copy at alpha
    v = 2          P P P . . .              P  panel
    v = 1         P P P P . .
    v = 0   root S S S S S .                S  spoke

The direction of a node's parent depends only on its kind and on the tree, both counted from its sector.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from nx_ejnet.arrays.integers import Integers
from nx_ejnet.lattice.triangular_grid import Quotient

TREES = 6

_SPOKE, _PANEL, _TRIANGLE, _TIP, _AXIS = range(5)
# The direction of the parent of a node of sector 0, in trees 0 to 5.
_TABLE = np.array(
    [
        [3, 2, 5, 1, 0, 4],  # spoke
        [4, 3, 5, 1, 0, 2],  # panel
        [4, 3, 0, 5, 2, 1],  # triangle
        [3, 2, 5, 4, 1, 0],  # tip: where three spokes end, if p = q
        [3, 2, 1, 0, 5, 4],  # axis: where a spoke is a far spoke too, if q = 0
    ]
)
# (sector, kind, tree): a turn of the sector turns the trees and the directions alike.
_TREES_TURNED = np.stack([np.roll(_TABLE, sector, axis=1) for sector in range(6)])
_TURNED = (_TREES_TURNED + np.arange(6)[:, None, None]) % 6


@dataclass(frozen=True)
class Sectors:
    """The sectors of an EJ network. Its methods take Python integers or arrays, unchecked."""

    quotient: Quotient
    p: int
    q: int
    is_mirrored: bool  # whether it is the network of p + q*rho only in a mirror

    @classmethod
    def of(cls, quotient: Quotient) -> Self:
        """Return the sectors of a quotient that is an EJ network."""
        assert quotient.normalized_alpha
        q, p = quotient.normalized_alpha
        return cls(quotient, p, q, is_mirrored=Quotient.modulo(p, q) != quotient)

    def parent(self, node: Integers, tree: Integers, root: Integers) -> Integers:
        """Return a node's parent. The root is its own."""
        neighbor = self.quotient.neighbor(node, self.direction(node, tree, root))
        return node + (neighbor - node) * (node != root)

    def direction(self, node: Integers, tree: Integers, root: Integers) -> Integers:
        """Return the direction in which a node has its parent. For the root it means nothing."""
        x, y = self.quotient.nearest(*self.quotient.displacement(root, node))
        if not self.is_mirrored:
            return self._look_up(x, y, tree)
        # The mirror lies along direction 0, and so swaps directions j and -j.
        return -self._look_up(x - y, -y, -tree % 6) % 6

    def _look_up(self, x: Integers, y: Integers, tree: Integers) -> Integers:
        p, q = self.p, self.q
        sector, u, v = _in_sector(x, y)
        if q == 0:
            return _TURNED[sector, np.where(v == 0, _AXIS, _TRIANGLE), tree]
        is_in_panel = (v > 0) & (v < q)
        kind = np.select([is_in_panel, v > q, u == p], [_PANEL, _TRIANGLE, _TIP], default=_SPOKE)
        sector = np.where(v == q, (sector + 3) % 6, sector)  # a far spoke points the other way
        return _TURNED[sector, kind, tree]


def _in_sector(x: Integers, y: Integers) -> tuple[Integers, Integers, Integers]:
    """Return the sector j of a point, and the u and v with which it is (u + v*rho) * rho**j."""
    rows_left_of = y, y - x, -x, -y, x - y, x  # the line from the origin in each direction
    sector = u = v = 0
    for j in range(6):
        own_u, own_v = -rows_left_of[(j + 1) % 6], rows_left_of[j]
        is_inside = (own_u > 0) & (own_v >= 0)
        sector = sector + j * is_inside
        u = u + own_u * is_inside
        v = v + own_v * is_inside
    return sector, u, v
