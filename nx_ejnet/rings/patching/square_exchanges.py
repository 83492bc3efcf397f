"""Cycle patching on a lattice: switch its straight lines into rings, on unit squares.

This serves the lattices that have no certificate, and gives a search its start on any damaged one.

Where two opposite sides of a square have one colour and the other two another, a *switch* exchanges
them, and both colours stay 2-factors. For each of the two, it is a 2-opt move, which

- joins two cycles, if that colour's sides lie on different ones;
- keeps a cycle whole, if it runs through both sides the same way;
- and otherwise splits it.

The patching goes in rounds. A round traces the cycles, and then makes greedy switches: first those
that join in both colours, and then those that join in one. A split which that causes in the other is
mended in the next round. There are three kinds of round:

- the first takes the squares in order, so that the lines which stay apart lie side by side, for zigzags;
- the others take them at random;
- on a large lattice with few cycles left, every second one is many cheap rounds on a sample of the squares.

That squares are enough is not proved. Where they are not, the general search goes on from the 2-factors.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import count, product
from random import Random
from typing import Self, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal, chunks, integers, numpy_rng
from nx_ejnet.arrays.traversals import components, degrees, distinct, trails
from nx_ejnet.calls.budget import Budget
from nx_ejnet.rings.patching.cayley import CayleyGraph
from nx_ejnet.rings.search.instance import FREE

_Square: TypeAlias = tuple[int, int, int]  # a corner, and the generators i and j of the sides that leave it
_Sides: TypeAlias = tuple[int, int, int, int]  # its two links along i, and then its two along j
_Turn: TypeAlias = tuple[int, int]  # one end of its link, and the generator that leads to the other

_FREE_CYCLE = 0  # the cycle number that all free links share, so that they never count as joined

_PER_CYCLE = 32  # corners drawn on each cycle on average, so the odds of missing one are below 1e-13
_CORNERS = 8192  # corners that those grow to: room for the last cycles to move, and still quick to trace
_ON_SEAMS = 4096  # corners at most, which is a whole seam of any square torus that fits in memory

_PATIENCE = 30  # rounds in a row without fewer cycles, after which squares are unlikely to be enough
_FEW = 32  # squares that take about as long to try one by one as it takes numpy to start filtering
_FILTERED = 70  # squares that numpy filters in the time that it takes to try one
_TRIES_PER_JOIN = 4  # while squares keep joining, as on a thin lattice, a new filter would spare little
_STALLED = 16  # a round that joins no more than one cycle in so many goes on to switches that split
# Sampling pays on a lattice of so many nodes, and so many more for each cycle, since each is sampled.
_LARGE, _NODES_PER_CYCLE = 30_000, 250


def switch_lines(graph: CayleyGraph, k: int, rng: Random, budget: Budget) -> tuple[Array, bool]:
    """Return `k` 2-factors as the colour of each link, and whether each is one ring."""
    colours = graph.lines(k)
    whole = _Region.whole(graph, k)
    for number, factors in enumerate(_rounds(graph, colours, whole, budget)):
        if not factors.excess:
            return colours, True
        has_few_cycles = graph.order > _LARGE + _NODES_PER_CYCLE * factors.excess
        if number % 2 and has_few_cycles:
            sample = _Region.sample(graph, colours, factors.ways, rng, budget)
            for factors_in_sample in _rounds(graph, colours, sample, budget):
                if not factors_in_sample.excess:  # a sample has squares on every cycle
                    return colours, True
                _patch(factors_in_sample, rng)
        elif _patch(factors, rng if number else None):
            return colours, True
    return colours, False


@dataclass(frozen=True, eq=False)
class _Region:
    """The squares that a round may use, given by their first corners: all of them, or a sample.

    Outside a sample nothing changes, so there each path of a cycle can be contracted to a *dummy edge*
    between its two ends. Tracing the cycles then costs the sample, and not the lattice.

    Most switches join or split in both colours, and so keep the parity of the number of cycles. The last
    cycle may need a square on a *seam*, where a cycle runs through two opposite sides the same way. An odd
    number of lines leaves just one row of those, which chance would miss. So seams are sampled by themselves.
    """

    corners: Array
    links: Array  # all their sides
    dummy_edges: list[Array]  # for each colour, (paths, 2) ends

    @classmethod
    def whole(cls, graph: CayleyGraph, k: int) -> Self:
        """Return every square."""
        no_edges = graph.ends[:0]
        corners, links = np.arange(graph.order), np.arange(len(graph.ends))
        return cls(corners, links, [no_edges] * k)

    @classmethod
    def sample(cls, graph: CayleyGraph, colours: Array, ways: Array, rng: Random, budget: Budget) -> Self:
        """Return some squares on every cycle and on the seams. `ways` is as in `_Factors`."""
        draws = numpy_rng(rng, bits=32)
        links = len(colours)
        cycles = np.minimum(*ways.T)
        chances = _PER_CYCLE / np.bincount(cycles)[cycles]
        is_drawn = draws.random(links) < chances
        # A neighbourhood grows round each, since switches side by side make new seams.
        corners = distinct(graph.ends[is_drawn, 0])
        while len(corners) < min(_CORNERS, graph.order):
            corners = distinct(np.append(corners, graph.neighbours[:, corners]))
        on_seams = draws.permutation(_seam_corners(graph, ways))[:_ON_SEAMS]
        corners = distinct(np.append(corners, on_seams))

        is_inside = np.zeros(links, dtype=bool)
        for plane in graph.planes:
            is_inside[graph.square_sides(corners, *plane) // 2] = True

        dummy_edges = []
        for colour in range(colours.max() + 1):
            u, v = graph.ends.compress((colours == colour) & ~is_inside, axis=0).T
            path_ends = np.flatnonzero(degrees(graph.order, u, v) == 1)
            path_of = components(graph.order, u, v)
            by_path = np.argsort(path_of[path_ends], kind="stable")
            dummy_edges.append(path_ends[by_path].reshape(-1, 2))
            budget.spend(graph.order // 10)
        return cls(corners, np.flatnonzero(is_inside), dummy_edges)


def _seam_corners(graph: CayleyGraph, ways: Array) -> Array:
    """Return the corners of the squares with two opposite sides that a cycle runs through the same way."""
    is_on_seam = np.zeros(graph.order, dtype=bool)
    for along in graph.forward:
        way = ways.take(graph.darts[along])
        for across in graph.forward:
            if graph.span_squares(along, across):
                opposite_way = way.take(graph.neighbours[across])
                is_on_seam |= (way == opposite_way) & (way != _FREE_CYCLE)
    return np.flatnonzero(is_on_seam)


class _Effect(IntEnum):
    """What a switch does to one colour, from worst to best."""

    SPLITS = 0
    KEEPS = 1
    JOINS = 2


class _Factors:
    """The colours of the links, which it changes in place, and their cycles within a region.

    The cycles are traced once, and from then on only the joins are followed, with a union-find. So a split
    goes unseen until they are traced again, and a join can change which way a cycle runs.
    """

    def __init__(self, graph: CayleyGraph, colours: Array, region: _Region, budget: Budget) -> None:
        self.graph = graph
        self.colours = colours
        self.corners = region.corners
        self.budget = budget

        # Each cycle gets two numbers, one for each way round it. ways[link] has those of its two darts.
        self.ways = np.full((len(colours), 2), _FREE_CYCLE, dtype=np.int32)
        numbers_used = 1
        colours_inside = colours[region.links]
        for colour, dummy_edges in enumerate(region.dummy_edges):
            links = region.links[colours_inside == colour]
            ways = trails(np.vstack([graph.ends.take(links, axis=0), dummy_edges]))
            self.ways[links] = numbers_used + ways[: len(links)]
            numbers_used += int(ways.max()) + 1
            budget.spend(len(ways) // 10)
        k = len(region.dummy_edges)
        self.excess = numbers_used // 2 - k  # cycles beyond one for each colour
        self.cycles = np.minimum(*self.ways.T)  # of each link, as an element of the union-find
        self.parents = np.arange(numbers_used)

        # Views of the same arrays, for reading one entry at a time.
        self.neighbour = [integers(row) for row in graph.neighbours]
        self.dart = [integers(row) for row in graph.darts]
        self.colour = colours.data
        self._cycle = self.cycles.data
        self._parent = self.parents.data

    def are_worth_switching(self, sides: Array, least: _Effect) -> Array:
        """Return which squares join in one colour and do `least` or better in the other.

        `sides` holds their darts: (2 directions, 2 opposite sides, squares).
        """
        self.budget.subcycles = self.excess
        self.budget.spend(50 + sides.size // 20)
        links = sides >> 1
        colours = self.colours.take(links)
        cycles = self._roots(self.cycles.take(links))
        ways = self.ways.take(sides)

        # These are (2 directions, squares).
        one_colour = colours[:, 0] == colours[:, 1]
        joins = cycles[:, 0] != cycles[:, 1]
        same_way = ways[:, 0] == ways[:, 1]
        effects = np.where(same_way, _Effect.KEEPS, _Effect.SPLITS)
        effects[joins | (colours[:, 0] == FREE)] = _Effect.JOINS  # free links have no cycle to harm

        alternates = one_colour.all(axis=0) & (colours[0, 0] != colours[1, 0])
        is_harmless = effects.min(axis=0) >= least
        return np.asarray(alternates & joins.any(axis=0) & is_harmless)

    def try_switch(self, square: _Square, least: _Effect) -> bool:
        """Make a switch if it still joins in one colour and, when `least` asks that, in the other."""
        sides = self.alternating_sides(*square)
        if not sides:
            return False
        a, b, c, d = map(self.cycle_of, sides)
        if a == b and c == d:
            return False
        joins_both = (a != b or a == _FREE_CYCLE) and (c != d or c == _FREE_CYCLE)
        if least == _Effect.JOINS and not joins_both:
            return False
        self.switch(sides)
        return True

    def alternating_sides(self, corner: int, i: int, j: int) -> _Sides | None:
        """Return the sides of a square, if their colours allow a switch."""
        along_i, along_j, colour = self.dart[i], self.dart[j], self.colour
        a = along_i[corner] >> 1
        b = along_i[self.neighbour[j][corner]] >> 1
        if colour[a] != colour[b]:
            return None
        c = along_j[corner] >> 1
        d = along_j[self.neighbour[i][corner]] >> 1
        if colour[c] != colour[d] or colour[c] == colour[a]:
            return None
        return a, b, c, d

    def switch(self, sides: _Sides) -> None:
        """Exchange the colours of a square's alternating sides."""
        a, b, c, d = sides
        colour, cycle = self.colour, self._cycle
        first, second = self._join(a, b), self._join(c, d)
        cycle[a] = cycle[b] = second
        cycle[c] = cycle[d] = first
        colour[a], colour[c] = colour[c], colour[a]
        colour[b], colour[d] = colour[d], colour[b]

    def cycle_of(self, link: int) -> int:
        """Return the number of a link's cycle: the union-find's root, with path halving."""
        parent = self._parent
        cycle: int = self._cycle[link]
        while parent[cycle] != cycle:
            parent[cycle] = parent[parent[cycle]]
            cycle = parent[cycle]
        return cycle

    def _join(self, link: int, other: int) -> int:
        """Record that two links are on one cycle, and return its number."""
        low, high = self.cycle_of(link), self.cycle_of(other)
        if low > high:
            low, high = high, low
        if low != high:
            self._parent[high] = low
            self.excess -= 1
        return low

    def _roots(self, cycles: Array) -> Array:
        """Do as `cycle_of` does, for an array of elements."""
        parents = self.parents.take(cycles)
        while not are_equal(parents, cycles):
            grandparents = self.parents.take(parents)
            self.parents[cycles] = grandparents
            cycles = grandparents
            parents = self.parents.take(cycles)
        return cycles


def _rounds(graph: CayleyGraph, colours: Array, region: _Region, budget: Budget) -> Iterator[_Factors]:
    """Trace the cycles anew for each round, until they stop getting fewer."""
    record = len(colours)
    last_round = 0
    for number in count():
        factors = _Factors(graph, colours, region, budget)
        budget.subcycles = factors.excess
        if factors.excess < record:
            record = factors.excess
            last_round = number + min(_PATIENCE, graph.order)
        if number > last_round:
            return
        yield factors


def _patch(factors: _Factors, rng: Random | None) -> bool:
    """Make the switches of one round, the least harmful first. Return whether that surely leaves rings."""
    excess_before = factors.excess
    may_zigzag = len(factors.corners) == factors.graph.order  # a zigzag would step outside a sample

    # All the double joins are made before any zigzag can spoil one.
    double_joins = list(_switches(factors, _Effect.JOINS, rng))
    if not factors.excess:  # nothing was split, so the count is exact
        return True
    for square in double_joins if may_zigzag else ():
        _zigzag(factors, square)

    for least in _Effect.KEEPS, _Effect.SPLITS:
        is_stalled = excess_before - factors.excess <= excess_before // _STALLED
        if least == _Effect.SPLITS and not is_stalled:
            break
        for square in _switches(factors, least, rng):
            if may_zigzag:
                _zigzag(factors, square)
    return False


def _switches(factors: _Factors, least: _Effect, rng: Random | None) -> Iterator[_Square]:
    """Switch the squares that join in one colour and do `least` or better in the other, and yield each.

    numpy filters a batch of squares, and the first few that pass are tried one by one. Those switches
    may spoil many of the others, so the rest are then filtered again.
    """
    graph = factors.graph
    batches = list(product(graph.planes, chunks(len(factors.corners))))
    if rng:
        batches = rng.sample(batches, len(batches))
    for (i, j), chunk in batches:
        corners = factors.corners[chunk]
        recent_joins = 0
        while factors.excess:
            sides = graph.square_sides(corners, i, j)
            corners = corners[factors.are_worth_switching(sides, least)]
            if not len(corners):
                break
            if rng:
                corners = np.roll(corners, rng.randrange(len(corners)))
            few = _FEW + len(corners) // _FILTERED + _TRIES_PER_JOIN * recent_joins
            excess_before = factors.excess
            for corner in corners[:few].tolist():
                if factors.try_switch((corner, i, j), least):
                    yield corner, i, j
            recent_joins = excess_before - factors.excess
            corners = corners[few:]


def _zigzag(factors: _Factors, square: _Square) -> None:
    """Carry on from a switch in each of four directions, for as long as that joins two more cycles.

    This joins the many short lines of a lattice two at a time. Without it, a large 3D torus takes up to
    five times as long. It also leaves the rings so orderly that a repair can keep most of their marks.

    After a switch, the colour of the long lines has a *turn*: it comes down one line, crosses a link, and
    goes back up the next. Two more switches push that turn two rows on. The first splits a cycle of that
    colour, and the second joins it again. In the other colour, both of them join rows.

               a  b  c          a  b  c
               |  |  |          |  |  |
        row 2  o  o  o          o--o  o     the turn is on a - b, in row 0 before and in row 2 after
               |  |  |                |     the second switch is on the square a - b, in rows 1 and 2
        row 1  o  o  o    ->    o--o--o
               |  |  |          |           the first switch is on the square b - c, in rows 0 and 1
        row 0  o--o  o          o--o--o
                     |                |

    Line b, which both squares share, is the *pivot*. It may be either end of the turn. Line c is any third.
    """
    neighbour, reverse = factors.neighbour, factors.graph.reverse
    corner, i, j = square
    for across, along in (i, j), (j, i):
        if reverse[along] == along:  # an involution has no two rows ahead
            continue
        far_corner = neighbour[along][corner]
        for node, up in (far_corner, along), (corner, reverse[along]):
            turn: _Turn | None = node, across
            while turn and factors.excess > 1:
                turn = _push(factors, turn, up)


def _push(factors: _Factors, turn: _Turn, up: int) -> _Turn | None:
    """Push a turn two rows up and return where it is then, or return None if it cannot be."""
    factors.budget.spend(5)
    neighbour, dart, colour = factors.neighbour, factors.dart, factors.colour
    one_end, across = turn
    other_end = neighbour[across][one_end]
    turn_colour = colour[dart[across][one_end] // 2]

    back = factors.graph.reverse[across]
    for b, a, b_to_a in (one_end, other_end, across), (other_end, one_end, back):
        # Line a must run up from the turn, and lines a and b on up the sides of the second square.
        if colour[dart[up][a] // 2] != turn_colour:
            continue
        b_in_row_1 = neighbour[up][b]
        second = factors.alternating_sides(b_in_row_1, b_to_a, up)
        if not second:
            continue
        row_1, row_2, upright, _ = second
        if colour[upright] != turn_colour:
            continue
        if factors.cycle_of(row_1) == factors.cycle_of(row_2):
            return None  # they are joined already
        first = _first_square(factors, a, b, up, second)
        if first:
            factors.switch(first)
            factors.switch(second)
            return neighbour[up][b_in_row_1], b_to_a
    return None


def _first_square(factors: _Factors, a: int, b: int, up: int, second: _Sides) -> _Sides | None:
    """Return a square between line b and a third, with the colours of the second, that joins a new row."""
    colour = factors.colour
    row_1, row_2, upright, _ = second
    joined_rows = factors.cycle_of(row_1), factors.cycle_of(row_2)
    for b_to_c, neighbour in enumerate(factors.neighbour):
        link = factors.dart[b_to_c][b] // 2
        if neighbour[b] == a or colour[link] != colour[row_1]:
            continue
        first = factors.alternating_sides(b, b_to_c, up)
        if not first:
            continue
        row_0, _, first_upright, _ = first
        if colour[first_upright] == colour[upright] and factors.cycle_of(row_0) not in joined_rows:
            return first
    return None
