"""The arc walk: follow a ring without visiting its nodes.

A ring runs straight except at the links that switches moved. The links it lost (cuts) divide
the lines of its direction into arcs, and the links it gained (connectors) join their ends.
Walking from arc to arc takes O(m log m) for m switches, however long the arcs are. The same
walk verifies a certificate, lists the ring and gives random access to it.
"""

from dataclasses import dataclass

import numpy as np

from nx_ejnet.arrays.integers import Array, Integers, dtype_for, orbit
from nx_ejnet.lattice.plane import ONTO_H, STEPS
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.switches.switch import Moves


@dataclass(frozen=True)
class Lines:
    """The closed straight lines of one direction.

    Node t of line z has position ``z*length + t``: the paper's fine coordinates, up to the
    choice of where each line starts.
    """

    quotient: Quotient
    direction: int

    @property
    def _as_rows(self) -> Quotient:
        """The quotient, turned so that these lines are its rows. Its node numbers are the positions."""
        return self.quotient.rows[self.direction]

    @property
    def length(self) -> int:
        """The number of nodes on each line."""
        return self._as_rows.width

    def position(self, node: Integers) -> Integers:
        """Return the position of a node."""
        return self.position_at(*self.quotient.point(node))

    def position_at(self, x: Integers, y: Integers) -> Integers:
        """Return the position of the node at a lattice point."""
        turn = ONTO_H[self.direction]
        return self._as_rows.node(*turn(x, y))

    def point(self, position: Integers) -> tuple[Integers, Integers]:
        """Return a lattice point at a position."""
        turn_back = ONTO_H[self.direction].inverse()
        return turn_back(*self._as_rows.point(position))


@dataclass(frozen=True, eq=False)
class Circuit:
    """Arcs in the order in which a closed walk passes them. Each array has an entry per arc."""

    lines: Lines
    heads: Array  # the position from which the arc runs forward along its line
    sizes: Array  # in nodes
    signs: Array  # 1 if the walk enters at the head, -1 if it leaves there

    def reordered(self, order: Array, sign: int = 1) -> "Circuit":
        """Return the arcs listed in `order`, and walked the other way if `sign` is -1."""
        signs = sign * self.signs[order]
        return Circuit(self.lines, self.heads[order], self.sizes[order], signs)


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
        sizes += [self.arcs.lines.length] * min(self.uncut_lines, most)
        return sorted(sizes, reverse=True)[:most]


def walk(moves: Moves, ring: int) -> Walk:
    """Walk one of the rings of switches that do not conflict."""
    quotient = moves.quotient
    direction = moves.home.tolist().index(ring)
    lines = Lines(quotient, direction)
    cuts = moves.links[moves.directions == direction]
    connectors = moves.links[moves.rings == ring]
    if not len(cuts):
        cuts = connectors = _closing_link(lines)

    heads, tails, cut_lines = _arcs_between(lines, cuts)
    arc_ends = np.stack([heads, tails], axis=1).ravel()  # arc j has the ends 2j and 2j + 1
    connector_ends = lines.position_at(*quotient.end_points(connectors)).ravel()
    entries, breaks = _follow(_mates(arc_ends, connector_ends))

    order, is_entered_at_tail = np.divmod(entries, 2)
    sizes = (tails - heads) % lines.length + 1
    signs = 1 - 2 * is_entered_at_tail
    arcs = Circuit(lines, heads[order], sizes[order], signs)
    return Walk(arcs, breaks, quotient.line_counts[direction] - cut_lines)


def _arcs_between(lines: Lines, cuts: Array) -> tuple[Array, Array, int]:
    """Return the first and last position of each arc, and the number of lines that are cut.

    With the cuts in order of position, arc j starts just after cut j and stops at the next on the same line.
    """
    positions = np.sort(lines.position(cuts // 3), kind="stable")
    line = positions // lines.length
    is_first = np.append(True, line[1:] != line[:-1])
    firsts = np.flatnonzero(is_first)
    lasts = np.append(firsts[1:], len(cuts)) - 1
    following = np.arange(1, len(cuts) + 1)
    following[lasts] = firsts
    heads = line * lines.length + (positions + 1) % lines.length
    return heads, positions[following], len(firsts)


def _mates(arc_ends: Array, connector_ends: Array) -> Array:
    """Return the arc end to which a connector leads from each. Both kinds of end are given by position.

    A node has as many connector ends as arc ends, so sorting both pairs them off.
    """
    attached = np.empty(len(arc_ends), dtype=np.int64)  # the arc end at each connector end
    by_position = np.argsort(connector_ends, kind="stable")
    attached[by_position] = np.argsort(arc_ends, kind="stable")
    one, other = attached[0::2], attached[1::2]
    mate = np.empty_like(attached)
    mate[one] = other
    mate[other] = one
    return mate


def _closing_link(lines: Lines) -> Array:
    """Return the link by which an uncut ring comes home to node 0, to serve as its one cut."""
    quotient = lines.quotient
    dx, dy = STEPS[lines.direction]
    behind = quotient.node(-dx, -dy)
    source = behind if quotient.node(dx, dy) < behind else 0
    return np.array([3 * source + lines.direction], dtype=dtype_for(quotient.order))


def _follow(mate: Array) -> tuple[Array, list[int]]:
    """Return the ends by which the arcs are entered, and where each new cycle starts."""
    following = mate[np.arange(len(mate)) ^ 1]  # a walk leaves each arc by its other end
    entries = np.empty(len(mate) // 2, dtype=np.int64)
    seen = bytearray(len(entries))
    is_seen = np.frombuffer(seen, dtype=bool)  # the same bytes, to set many at once
    breaks = []
    arc = stop = 0
    while arc >= 0:
        cycle = orbit(following, 2 * arc, len(entries))
        start, stop = stop, stop + len(cycle)
        breaks.append(start)
        entries[start:stop] = cycle
        is_seen[entries[start:stop] // 2] = True
        arc = seen.find(0, arc)
    return entries, breaks
