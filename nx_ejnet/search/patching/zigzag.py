"""Join the many short lines of a long, thin lattice, two at a time, by pairs of 2-opt moves.

After a switch, the colour of the long lines has a *turn*: it comes down one line, crosses a link, and goes
back up the next. Two more switches push that turn two rows on. The first splits a cycle of that colour,
and the second joins it again. In the other colour, both of them join rows.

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

from typing import TypeAlias

from nx_ejnet.search.patching.factors import Factors, Sides, Square

_Turn: TypeAlias = tuple[int, int]  # one end of its link, and the generator that leads to the other


def zigzag(factors: Factors, square: Square) -> None:
    """Carry on from a switch in each of four directions, for as long as that joins two more cycles."""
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


def _push(factors: Factors, turn: _Turn, up: int) -> _Turn | None:
    """Push a turn two rows up and return where it is then, or return None if it cannot be."""
    factors.budget.spend(5)
    neighbour, dart, colour = factors.neighbour, factors.dart, factors.colour
    one_end, across = turn
    other_end = neighbour[across][one_end]
    turn_colour = colour[dart[across][one_end] // 2]

    for b, a, b_to_a in (one_end, other_end, across), (other_end, one_end, factors.graph.reverse[across]):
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


def _first_square(factors: Factors, a: int, b: int, up: int, second: Sides) -> Sides | None:
    """Return a square between line b and a third, with the colours of the second, that joins a new row."""
    colour = factors.colour
    row_1, row_2, upright, _ = second
    joined_rows = factors.cycle_of(row_1), factors.cycle_of(row_2)
    for b_to_c, neighbour in enumerate(factors.neighbour):
        if neighbour[b] == a or colour[factors.dart[b_to_c][b] // 2] != colour[row_1]:
            continue
        first = factors.alternating_sides(b, b_to_c, up)
        if not first:
            continue
        row_0, _, first_upright, _ = first
        if colour[first_upright] == colour[upright] and factors.cycle_of(row_0) not in joined_rows:
            return first
    return None
