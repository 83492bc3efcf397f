"""The arc walk: follow a ring without visiting its nodes. The arcs are the paper's rank certificate.

A ring runs straight except at the links that switches moved. The links it lost (*cuts*) divide the lines of
its direction into *arcs*, and the links it gained (*connectors*) join their ends. Walking from arc to arc
takes O(m log m) for m switches, however long the arcs are. That verifies a certificate, and prefix sums over
the same arcs give random access to the ring.

A node has three numbers here. Its *position* says where it lies among the `Lines`. Its *place* counts along
the ring from the start of the first arc, and its *rank* from node 0.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

import numpy as np

from nx_ejnet.arrays.integers import INT64_BOUND, Array, Integers, chunks, dtype_for, orbit, progression
from nx_ejnet.lattice.triangular_grid import ONTO_H, STEPS, Quotient
from nx_ejnet.switches.switch import Moves

_LONG_ARC = 300  # nodes on average. For shorter arcs, a loop in Python costs more than division does.
_LONGEST_RUN = 2**15  # nodes that are copied at a time, which the processor's cache still holds
_COPIES = 4  # of the first line's length, from which it pays to work that line out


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
    def count(self) -> int:
        """The number of cycles: 1 for a Hamiltonian ring."""
        return len(self.breaks) + self.uncut_lines

    def sizes(self, most: int) -> list[int]:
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


class Ranks:
    """The two maps between a circuit's nodes and their ranks, counted from node 0."""

    def __init__(self, circuit: Circuit) -> None:
        self.lines = circuit.lines
        self.order = circuit.lines.quotient.order
        self.sizes = circuit.sizes
        self.signs = circuit.signs
        self.by_head = np.argsort(circuit.heads, kind="stable")
        self.heads = circuit.heads[self.by_head]
        # Arc j holds the places bounds[j]..bounds[j+1]-1.
        self.bounds = np.append(0, np.cumsum(self.sizes))
        self.origin = self._place(0)

        # The node at bounds[j] + i is at the point (x[j], y[j]) + signs[j] * (bounds[j] + i) * step.
        dx, dy = STEPS[self.lines.direction]
        x, y = self.lines.point(circuit.heads)
        first_places = self.bounds[:-1]
        last_places = self.bounds[1:] - 1
        lead = np.where(self.signs > 0, -first_places, last_places)
        self.x = x + lead * dx
        self.y = y + lead * dy

    def locate(self, node: int) -> tuple[int, int]:
        """Return the arc that holds a node, and how far from its head the node is."""
        position = self.lines.position(node)
        length = self.lines.length
        line_start = position - position % length
        found = bisect_right(self.heads, position) - 1
        if found < 0 or self.heads[found] < line_start:
            # The last arc of a line wraps round to its start.
            found = bisect_left(self.heads, line_start + length) - 1
        along = (position - int(self.heads[found])) % length
        return int(self.by_head[found]), along

    def _place(self, node: int) -> int:
        arc, along = self.locate(node)
        if self.signs[arc] > 0:
            return int(self.bounds[arc]) + along
        return int(self.bounds[arc + 1]) - 1 - along

    def rank(self, node: int) -> int:
        """Return the rank of a node."""
        return (self._place(node) - self.origin) % self.order

    def node(self, rank: int) -> int:
        """Return the node of any rank, taken round the ring."""
        place = (rank + self.origin) % self.order
        arc = bisect_right(self.bounds, place) - 1
        x, y = int(self.x[arc]), int(self.y[arc])
        steps = int(self.signs[arc]) * place
        return int(self._at(x, y, steps))

    def nodes(self, ranks: range) -> Array:
        """Return the nodes of an ascending range of ranks."""
        result: Array = np.empty(len(ranks), dtype=dtype_for(self.order))
        places = _shifted(ranks, self.origin)
        split = bisect_left(places, self.order)  # from here on, they have passed the end of the last arc
        self._fill(result[:split], places[:split])
        self._fill(result[split:], _shifted(places[split:], -self.order))
        return result

    def _fill(self, nodes: Array, places: range) -> None:
        if self._has_long_runs(places):
            self._copy_runs(nodes, places)
            return
        for chunk in chunks(len(places)):
            nodes[chunk] = self.at_places(progression(places[chunk]))

    def _has_long_runs(self, places: range) -> bool:
        if places.step != 1 or self.order >= INT64_BOUND:
            return False
        has_long_arcs = self.order > _LONG_ARC * len(self.sizes)
        return has_long_arcs and len(places) > _COPIES * (self.lines.quotient.height + _LONGEST_RUN)

    def _copy_runs(self, nodes: Array, places: range) -> None:
        """Cut consecutive places into runs that keep to one arc, and copy each from the first line."""
        is_inside = (self.bounds > places.start) & (self.bounds < places.stop)
        starts = np.union1d(progression(places[::_LONGEST_RUN]), self.bounds[is_inside])
        stops = np.append(starts[1:], places.stop)
        arcs = np.searchsorted(self.bounds, starts, side="right") - 1
        signs = self.signs[arcs]
        # A run that goes against its line is filled from its far end.
        heads = self.at_places(np.where(signs > 0, starts, stops - 1))

        line = _FirstLine(self.lines.quotient, self.lines.direction)
        runs = np.column_stack([starts - places.start, stops - places.start, signs, heads])
        for start, stop, sign, head in runs.tolist():
            line.copy_run(head, nodes[start:stop][::sign])

    def at_places(self, places: Array) -> Array:
        """Return the nodes at ascending places."""
        first = bisect_right(self.bounds, places[0]) - 1
        stop = bisect_right(self.bounds, places[-1])
        starts = np.searchsorted(places, self.bounds[first : stop + 1])
        counts = np.diff(starts)  # of the places in each of the arcs first..stop-1
        x = np.repeat(self.x[first:stop], counts)
        y = np.repeat(self.y[first:stop], counts)
        signs = np.repeat(self.signs[first:stop], counts)
        return np.asarray(self._at(x, y, signs * places))

    def _at(self, x: Integers, y: Integers, steps: Integers) -> Integers:
        dx, dy = STEPS[self.lines.direction]
        if dx:
            x = x + steps
        if dy:
            y = y + steps
        return self.lines.quotient.node(x, y)


def _shifted(span: range, by: int) -> range:
    return range(span.start + by, span.stop + by, span.step)


class _FirstLine:
    """The line from node 0, far enough to hold a run that starts in any row.

    Copying from it is several times as fast as dividing. All the lines of one direction are translates of
    it, so a run is a piece of it, shifted along the rows. In rows of 10, a piece in the columns 7, 8, 9 and
    a shift of 2 give the columns 9, 0, 1: add the shift, and take off the width where that wraps around.
    """

    def __init__(self, quotient: Quotient, direction: int) -> None:
        dx, dy = STEPS[direction]
        steps = np.arange(quotient.height + _LONGEST_RUN)
        self.width = quotient.width
        self.is_a_row = dy == 0
        self.nodes = quotient.node(dx * steps, dy * steps)
        self.columns = self.nodes % self.width

    def copy_run(self, start: int, run: Array) -> None:
        """Fill `run` with a node and those that follow it on its own line."""
        row, column = divmod(start, self.width)
        if self.is_a_row:
            first, lift = 0, row * self.width
        else:
            first, lift = row, 0  # the line reaches a row after so many steps
        piece = slice(first, first + len(run))
        shift = (column - int(self.columns[first])) % self.width
        wraps = self.columns[piece] >= self.width - shift
        np.multiply(wraps, -self.width, out=run)
        run += self.nodes[piece]
        run += shift + lift
