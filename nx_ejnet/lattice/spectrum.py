"""The Laplacian eigenvalues of a triangular torus, from the characters of its group."""

from typing import Any

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array, Integers, chunks
from nx_ejnet.lattice.quotient import Quotient


def laplacian_spectrum(quotient: Quotient) -> Array:
    """Return the Laplacian eigenvalues in ascending order. The adjacency ones are 6 less each.

    There is one for each character of the group. Character (j, k) turns by j/width of a circle
    along H, and along V by what makes (twist, height) a whole turn.
    """
    limits.require(
        quotient.order,
        limits.ARRAY_ENTRIES,
        of="eigenvalues",
        cure="Use a smaller network. distance(u, v) needs no array at any size.",
    )
    values = np.empty(quotient.order)
    for chunk in chunks(quotient.order):
        j, k = quotient.point(np.arange(chunk.start, chunk.stop))
        values[chunk] = _eigenvalue(quotient, j * quotient.height, k * quotient.width - j * quotient.twist)
    values.sort()
    return values


def algebraic_connectivity(quotient: Quotient) -> float:
    """Return the least Laplacian eigenvalue above 0 of a simple network, in O(1).

    Each lattice vector (x, y) gives the character that turns by y/N along H and -x/N along V.
    The eigenvalue grows with the vector's length almost alike in every direction, so the least
    comes from a vector of the reduced basis, or from their sum or difference.
    """
    (a, b), (c, d) = quotient.basis
    return float(
        min(_eigenvalue(quotient, y, -x) for x, y in ((a, b), (c, d), (a + c, b + d), (a - c, b - d)))
    )


def _eigenvalue(quotient: Quotient, along_h: Integers, along_v: Integers) -> Any:
    """Return the Laplacian eigenvalue of the character that turns by so many N-ths of a circle."""
    order, half = quotient.order, quotient.order // 2
    # Sines of angles near 0 keep the digits of a small eigenvalue, which 6 less the cosines loses.
    turns = (((turn + half) % order - half) / order for turn in (along_h, along_v, along_h + along_v))
    return 4 * sum(np.sin(np.pi * turn) ** 2 for turn in turns)
