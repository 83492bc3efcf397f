"""A triangular torus as a `Lattice`, and back."""

from itertools import product

import numpy as np

from nx_ejnet.arrays import Array, inverse
from nx_ejnet.lattice.abelian import Lattice
from nx_ejnet.lattice.hermite import hermite_form
from nx_ejnet.lattice.plane import STEPS
from nx_ejnet.lattice.torus import Torus, quotient_of


def as_lattice(torus: Torus) -> Lattice:
    """Return the lattice with the same node numbers, and the steps H, V and D. Its points are (y, x)."""
    periods = [[torus.height, torus.twist], [0, torus.width]]
    return Lattice(periods, [(dy, dx) for dx, dy in STEPS])


def as_torus(lattice: Lattice) -> tuple[Torus, Array] | None:
    """Return the six-regular torus that a lattice is, and its node for each of the lattice's, or None."""
    sides = _sides_of_triangle(lattice)
    if sides is None:
        return None
    along_h, along_v = sides

    # Each row is a vector of the grid, and then how many steps along V and H it stands for. The last two
    # rows of the Hermite form have the vector 0, so they are the periods of the torus.
    rows = [(*period, 0, 0) for period in lattice.periods]
    rows += [(*along_v, 1, 0), (*along_h, 0, 1)]
    (height, twist), (_, width) = (row[-2:] for row in hermite_form(rows)[-2:])
    torus = Torus(width, height, twist)
    if not quotient_of(torus).is_simple:
        return None

    x, y = torus.coordinates(np.arange(torus.order))
    point = [x * h + y * v for h, v in zip(along_h, along_v, strict=True)]
    return torus, inverse(lattice.node(*point))


def _sides_of_triangle(lattice: Lattice) -> tuple[tuple[int, ...], ...] | None:
    """Return H and V as points of the box, if there are three steps and one is H + V, up to signs."""
    if len(lattice.steps) != len(STEPS):
        return None
    first, second, third = np.array(lattice.steps, dtype=object)
    for along_v, diagonal in product([second, -second], [third, -third]):
        if lattice.node(*(first + along_v - diagonal)) == 0:
            return tuple(lattice.coordinates(lattice.node(*side)) for side in (first, along_v))
    return None
