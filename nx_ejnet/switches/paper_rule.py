"""The paper's switches for an EJ network, whose rings grow from H, V and D in that order.

H, V and D are the grid's three directions: horizontal, vertical and diagonal. Each has d = gcd(a, b) lines,
and so needs d - 1 switches to join them, or none if d is 1. The art is to place those of H and V, which the
paper calls the A and the B switches, so that they share no edge and what is left is a single cycle too.

The rule is proved in B. Albader, "Ratio-Independent Three-Cycle Decomposition with Optimal
Ordered Local-Switch Cost in Six-Regular Non-Axis Eisenstein-Jacobi Networks".
"""

import math

import numpy as np

from nx_ejnet.lattice.triangular_grid import D, H, V
from nx_ejnet.switches.switch import SwitchTable, at, joined

# The anchor borrows two vertical edges for the first ring, and the lock frees those very two.
ANCHOR = at(H, V, 0, 0)
LOCK = joined(at(V, D, -1, -1), at(V, D, 1, 0))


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
