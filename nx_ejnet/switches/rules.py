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


def paper_rule(a: int, b: int) -> SwitchTable:
    """Return the paper's switches for 0 < a <= b and d >= 2: the A switches, then the B switches."""
    d = math.gcd(a, b)
    skeleton = joined(ANCHOR, at(H, D, d - 1, np.arange(d - 1, 1, -1)))
    if d == 2:
        u, r = a // d, (a * a + a * b + b * b) // d
        return joined(skeleton, at(V, D, 2 * u, 2 * u), at(V, D, r - 1, r - 1), at(V, D, 1, 0))
    if d == 3:
        return joined(skeleton, at(V, D, 0, -1), at(V, D, -1, -1))
    i = np.arange(2, d - 1)
    theta = 1 + i % 2
    epsilon = (i == d - 2) * (d % 2)
    return joined(skeleton, LOCK, at(V, D, i + d * theta, d * theta - epsilon))


def torus_rules(h_lines: int, v_lines: int) -> Iterator[SwitchTable]:
    """Yield five candidates for any torus. The first serves the n-by-n axis networks."""
    column = at(H, D, 0, np.arange(2, h_lines))
    for v_switches in _v_rules(v_lines):
        yield joined(ANCHOR, column, LOCK, v_switches)
    q, i = np.arange(1, h_lines), np.arange(v_lines - 1)
    yield joined(at(H, D, q - 2 - q % 2, q), at(V, D, i, i - 1 - i % 2))


def zigzag_rules(h_lines: int, v_lines: int, d_lines: int) -> Iterator[SwitchTable]:
    """Yield four candidates for the tori with many lines that `torus_rules` miss.

    A column of H switches crosses the diagonals again and again, which can tear the complement
    apart. These cross them once, and then zigzag along one diagonal.
    """
    q, v_rules = np.arange(2, h_lines), _v_rules(v_lines)
    for lead, sign, v_rule in ((0, 1, 1), (1, -1, 0), (3, -1, 1), (-2, 1, 1)):
        p = np.maximum(q - d_lines + lead, 0)
        yield joined(ANCHOR, at(H, D, p + sign * (p % 2), q), LOCK, v_rules[v_rule])


def _v_rules(v_lines: int) -> list[SwitchTable]:
    """Return four ways to join the V lines that the lock leaves apart."""
    i = np.arange(2, v_lines - 1)
    return [at(V, D, i, y) for y in (i + 1 + i % 2, i - 2 - i % 2, i - i % 2, -1)]


def random_variant(quotient: Quotient, rng: random.Random) -> SwitchTable:
    """Return a candidate for the few tori that no rule fits."""
    h_lines, v_lines, _ = quotient.line_counts
    if quotient.line_counts == (2, 2, 2):
        return joined(ANCHOR, LOCK, at(V, D, *quotient.point(rng.randrange(quotient.order))))
    table = rng.choice(list(torus_rules(h_lines, v_lines)))
    diagonal = np.flatnonzero(table.inserts == D)
    # Sliding a switch along its own line leaves it joining the same two lines.
    for row in rng.choices(diagonal.tolist(), k=rng.randint(1, 2)):
        along = table.x if table.removes[row] == H else table.y
        along[row] += rng.randrange(min(quotient.order, 2**40))
    return table
