"""Where the switches go on any triangular torus.

Each rule is written for rings that grow from H, V and D in that order, and so for a turned copy of the torus.
Only the paper's rule is proved. The others are candidates: none is used before it has been verified.
"""

import random
from collections.abc import Iterator

import numpy as np

from nx_ejnet.lattice.plane import PERMUTATIONS, D, H, Symmetry, V
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.switches.paper_rule import ANCHOR, LOCK, paper_rule
from nx_ejnet.switches.switch import SwitchTable, at, joined

# How many rows early a zigzag starts, to which side of its diagonal it swings, and which V rule goes with it.
_ZIGZAGS = (
    (0, 1, 1),
    (1, -1, 0),
    (3, -1, 1),
    (-2, 1, 1),
)
RANDOM_TRIES = 5_000
_LONGEST_SLIDE = 2**40  # keeps a seed within a machine integer


def candidates(quotient: Quotient) -> Iterator[tuple[Symmetry, SwitchTable]]:
    """Yield switches for a turned copy of the torus, each with the turn that leads back.

    Stored results find their certificates here again, so a candidate that was released stays.
    """
    copies = {turn: quotient.turned(turn.inverse()) for turn in PERMUTATIONS}
    alpha = quotient.normalized_alpha
    if quotient.line_counts == (1, 1, 1):
        yield PERMUTATIONS[0], SwitchTable.of([])
    elif alpha is not None and alpha[0] > 0:
        normal = Quotient.modulo(*alpha)
        yield next(turn for turn, copy in copies.items() if copy == normal), paper_rule(*alpha)
    else:
        # The complement needs no switches of its own, so it takes the direction with fewest lines.
        turns = [turn for turn, copy in copies.items() if copy.line_counts[D] == min(copy.line_counts)]
        for turn in turns:
            for table in _column_rules(*copies[turn].line_counts[:D]):
                yield turn, table
        for turn in turns:
            for table in _zigzag_rules(*copies[turn].line_counts):
                yield turn, table
        rng = random.Random(0)
        for _ in range(RANDOM_TRIES):
            turn = rng.choice(turns)
            yield turn, _random_variant(copies[turn], rng)


def _column_rules(h_lines: int, v_lines: int) -> Iterator[SwitchTable]:
    """Yield five candidates for any torus. The first serves the n-by-n axis networks."""
    column = at(H, D, 0, np.arange(2, h_lines))
    for v_switches in _v_rules(v_lines):
        yield joined(ANCHOR, column, LOCK, v_switches)

    # The last has no anchor or lock: each kind of switch climbs a staircase beside the diagonal.
    rows = np.arange(1, h_lines)
    columns = np.arange(v_lines - 1)
    h_switches = at(H, D, rows - 2 - rows % 2, rows)
    v_switches = at(V, D, columns, columns - 1 - columns % 2)
    yield joined(h_switches, v_switches)


def _zigzag_rules(h_lines: int, v_lines: int, d_lines: int) -> Iterator[SwitchTable]:
    """Yield four candidates for the tori with many lines that `_column_rules` miss.

    A column of H switches crosses the diagonals again and again, which can tear the complement
    apart. These cross them once, and then zigzag along one diagonal.
    """
    rows = np.arange(2, h_lines)
    v_rules = _v_rules(v_lines)
    for lead, side, v_rule in _ZIGZAGS:
        diagonal = np.maximum(rows - d_lines + lead, 0)
        h_switches = at(H, D, diagonal + side * (diagonal % 2), rows)
        yield joined(ANCHOR, h_switches, LOCK, v_rules[v_rule])


def _v_rules(v_lines: int) -> list[SwitchTable]:
    """Return four ways to join the V lines that the lock leaves apart: three staircases, and a row."""
    x = np.arange(2, v_lines - 1)
    odd = x % 2
    heights = x + 1 + odd, x - 2 - odd, x - odd, -1
    return [at(V, D, x, y) for y in heights]


def _random_variant(quotient: Quotient, rng: random.Random) -> SwitchTable:
    """Return a candidate for the few tori that no rule fits."""
    h_lines, v_lines, _ = quotient.line_counts
    if quotient.line_counts == (2, 2, 2):
        x, y = quotient.point(rng.randrange(quotient.order))
        return joined(ANCHOR, LOCK, at(V, D, x, y))
    table = rng.choice(list(_column_rules(h_lines, v_lines)))
    diagonal = np.flatnonzero(table.inserts == D)
    # Sliding a switch along its own line leaves it joining the same two lines.
    for row in rng.choices(diagonal.tolist(), k=rng.randint(1, 2)):
        along = table.x if table.removes[row] == H else table.y
        along[row] += rng.randrange(min(quotient.order, _LONGEST_SLIDE))
    return table
