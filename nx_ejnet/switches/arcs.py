"""The arc walk: follow a ring without visiting its nodes.

A ring runs straight except at the links that switches moved. The links it lost (cuts) divide
the lines of its direction into arcs, and the links it gained (connectors) join their ends.
Walking from arc to arc takes O(m log m) for m switches, however long the arcs are. The same
walk verifies a certificate, lists the ring and gives random access to it.
"""

from dataclasses import dataclass, replace

import numpy as np

from nx_ejnet.arrays import Array, Integers, dtype_for
from nx_ejnet.lattice.plane import ONTO_H, STEPS
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.switches.moves import Moves


@dataclass(frozen=True)
class Lines:
    """The closed straight lines of one direction.

    Node t of line z has position ``z*length + t``: the paper's fine coordinates, up to the
    choice of where each line starts.
    """

    quotient: Quotient
    direction: int

    @property
    def length(self) -> int:
        """The number of nodes on each line."""
        return self.quotient.rows[self.direction].width

    def position(self, node: Integers) -> Integers:
        """Return the position of a node."""
        return self.position_at(*self.quotient.point(node))

    def position_at(self, x: Integers, y: Integers) -> Integers:
        """Return the position of the node at a lattice point."""
        return self.quotient.rows[self.direction].node(*ONTO_H[self.direction](x, y))

    def point(self, position: Integers) -> tuple[Integers, Integers]:
        """Return a lattice point at a position."""
        return ONTO_H[self.direction].inverse()(*self.quotient.rows[self.direction].point(position))


@dataclass(frozen=True, eq=False)
class Circuit:
    """Arcs in the order in which a closed walk passes them. Each array has an entry per arc."""

    lines: Lines
    heads: Array  # the position from which the arc runs forward along its line
    sizes: Array  # in nodes
    signs: Array  # 1 if the walk enters at the head, -1 if it leaves there

    def reordered(self, order: Array, sign: int = 1) -> "Circuit":
        """Return the arcs listed in `order`, and walked the other way if `sign` is -1."""
        return replace(self, heads=self.heads[order], sizes=self.sizes[order], signs=sign * self.signs[order])


@dataclass(frozen=True, eq=False)
class Walk:
    """The cycles that one ring falls into."""

    arcs: Circuit  # all cycles that hold an arc, one after the other
    breaks: list[int]  # where in `arcs` each cycle starts
    uncut_lines: int  # lines that no switch touched, each a cycle of its own

    @property
    def cycle_count(self) -> int:
        """The number of cycles: 1 for a Hamiltonian ring."""
        return len(self.breaks) + self.uncut_lines

    def cycle_sizes(self, most: int) -> list[int]:
        """Return the sizes of up to `most` cycles, largest first."""
        sizes = np.add.reduceat(self.arcs.sizes, self.breaks).tolist()
        return sorted(sizes + [self.arcs.lines.length] * min(self.uncut_lines, most), reverse=True)[:most]


def walk(moves: Moves, ring: int) -> Walk:
    """Walk one of the three rings of switches that do not conflict."""
    quotient = moves.quotient
    direction = moves.home.tolist().index(ring)
    lines = Lines(quotient, direction)
    cuts, connectors = moves.links[moves.directions == direction], moves.links[moves.rings == ring]
    if not len(cuts):
        cuts = connectors = _closing_link(lines)

    # Arc j starts just after cut j and stops at the next cut on the same line.
    cuts = np.sort(lines.position(cuts // 3), kind="stable")
    line = cuts // lines.length
    firsts = np.flatnonzero(np.append(True, line[1:] != line[:-1]))
    following = np.arange(1, len(cuts) + 1)
    following[np.append(firsts[1:], len(cuts)) - 1] = firsts
    heads, tails = line * lines.length + (cuts + 1) % lines.length, cuts[following]

    # Arc j has ends 2j and 2j + 1. A node has as many connectors as arc ends, so sorting
    # both by position pairs them off.
    arc_ends = np.stack([heads, tails], axis=1).ravel()
    connector_ends = lines.position_at(*quotient.end_points(connectors)).ravel()
    attached = np.empty(len(arc_ends), dtype=np.int64)
    attached[np.argsort(connector_ends, kind="stable")] = np.argsort(arc_ends, kind="stable")
    mate = np.empty_like(attached)
    mate[attached] = attached.reshape(-1, 2)[:, ::-1].ravel()

    entries, breaks = _follow(mate.tolist())
    sizes = (tails - heads) % lines.length + 1
    arcs = Circuit(lines, heads[entries // 2], sizes[entries // 2], 1 - 2 * (entries % 2))
    return Walk(arcs, breaks, quotient.line_counts[direction] - len(firsts))


def _closing_link(lines: Lines) -> Array:
    """Return the link by which an uncut ring comes home to node 0, to serve as its one cut."""
    quotient, (dx, dy) = lines.quotient, STEPS[lines.direction]
    behind = quotient.node(-dx, -dy)
    source = behind if quotient.node(dx, dy) < behind else 0
    return np.array([3 * source + lines.direction], dtype=dtype_for(quotient.order))


def _follow(mate: list[int]) -> tuple[Array, list[int]]:
    """Return the ends by which the arcs are entered, and where each new cycle starts."""
    entries: list[int] = []
    breaks = []
    seen = bytearray(len(mate) // 2)
    arc = 0
    while (arc := seen.find(0, arc)) >= 0:
        breaks.append(len(entries))
        end = 2 * arc
        while not seen[end // 2]:
            seen[end // 2] = True
            entries.append(end)
            end = mate[end ^ 1]
    return np.array(entries), breaks
