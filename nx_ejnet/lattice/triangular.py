"""A triangular torus as a `Lattice`, and back."""

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.lattice.abelian import Lattice, product_of
from nx_ejnet.lattice.factors import Triangular
from nx_ejnet.lattice.plane import STEPS
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of


def as_lattice(torus: Torus) -> Lattice:
    """Return the lattice with the same node numbers, and the steps H, V and D. Its points are (y, x)."""
    periods = quotient_of(torus).periods
    return Lattice(periods, [(dy, dx) for dx, dy in STEPS])


def as_torus(lattice: Lattice) -> tuple[Torus, Array] | None:
    """Return the six-regular torus that a lattice is, and its node for each of the lattice's, or None."""
    if len(lattice.steps) != len(STEPS):
        return None
    product = product_of(lattice)
    for factor, _ in product.factors:
        if isinstance(factor, Triangular):  # it has all three steps, so it is the only factor
            point = lattice.coordinates(np.arange(lattice.order))
            return factor.torus, factor.node(product.steps_along(point))
    return None
