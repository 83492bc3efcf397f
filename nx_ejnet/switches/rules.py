"""Where the switches go, when the rings grow from H, V and D in that order.

A direction with n lines needs n - 1 switches to join them. The art is to place those of H
and V so that they share no edge and what is left over is a single cycle too.

`paper_rule` is proved in B. Albader, "Ratio-Independent Three-Cycle Decomposition with Optimal
Ordered Local-Switch Cost in Six-Regular Non-Axis Eisenstein-Jacobi Networks". The rules for other
tori are candidates: none is used before it has been verified.
"""

import math
import random
from collections.abc import Iterator

import numpy as np

from nx_ejnet.lattice.plane import D, H, V
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.switches.switch import SwitchTable, at, joined

# The anchor borrows two vertical edges for the first ring, and the lock frees those very two.
ANCHOR = at(H, V, 0, 0)
LOCK = joined(at(V, D, -1, -1), at(V, D, 1, 0))

# How many rows early a zigzag starts, to which side of its diagonal it swings, and which V rule goes with it.
_ZIGZAGS = (
    (0, 1, 1),
    (1, -1, 0),
    (3, -1, 1),
    (-2, 1, 1),
)
_LONGEST_SLIDE = 2**40  # keeps a seed within a machine integer


def paper_rule(a: int, b: int) -> SwitchTable:
    """Return the paper's switches for 0 < a <= b and d >= 2: the A switches, then the B switches."""
    d = math.gcd(a, b)
    rows = np.arange(d - 1, 1, -1)
    skeleton = joined(ANCHOR, at(H, D, d - 1, rows))
    if d == 2:
        u = a // d
        r = (a * a + a * b + b * b) // d
        return joined(
            skeleton,
            at(V, D, 2 * u, 2 * u),
            at(V, D, r - 1, r - 1),
            at(V, D, 1, 0),
        )
    if d == 3:
        return joined(
            skeleton,
            at(V, D, 0, -1),
            at(V, D, -1, -1),
        )
    i = np.arange(2, d - 1)
    theta = 1 + i % 2
    epsilon = (i == d - 2) * (d % 2)
    alternating = at(V, D, i + d * theta, d * theta - epsilon)
    return joined(skeleton, LOCK, alternating)


def torus_rules(h_lines: int, v_lines: int) -> Iterator[SwitchTable]:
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


def zigzag_rules(h_lines: int, v_lines: int, d_lines: int) -> Iterator[SwitchTable]:
    """Yield four candidates for the tori with many lines that `torus_rules` miss.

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


def random_variant(quotient: Quotient, rng: random.Random) -> SwitchTable:
    """Return a candidate for the few tori that no rule fits."""
    h_lines, v_lines, _ = quotient.line_counts
    if quotient.line_counts == (2, 2, 2):
        x, y = quotient.point(rng.randrange(quotient.order))
        return joined(ANCHOR, LOCK, at(V, D, x, y))
    table = rng.choice(list(torus_rules(h_lines, v_lines)))
    diagonal = np.flatnonzero(table.inserts == D)
    # Sliding a switch along its own line leaves it joining the same two lines.
    for row in rng.choices(diagonal.tolist(), k=rng.randint(1, 2)):
        along = table.x if table.removes[row] == H else table.y
        along[row] += rng.randrange(min(quotient.order, _LONGEST_SLIDE))
    return table
