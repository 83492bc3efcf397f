"""Partitions of a lattice into stripes, made with no search.

A *wave* is a character of the lattice: its phase turns by a fixed angle along each step, and by whole
circles along each period. There are N waves, and a phase is counted in N-ths of a circle. Cut the circle
into k arcs, and let a node's part be the arc that holds its phase. That gives straight stripes, with no seam.

A part is connected if its stripes wind round the torus as one *spiral*, but that makes a deep tree. So for
two parts we first try *combs*: two adjacent rings round the torus are their spines, and each stripe is
a tooth, which starts at the spine of its own part and ends at the other.

Nothing here is sure to be free of faults. The caller counts them.
"""

from collections.abc import Iterator

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.lattice.abelian import Lattice

_TRIES = 12  # waves, for combs and again for spirals


def striped_partitions(lattice: Lattice, k: int) -> Iterator[Array]:
    """Yield the part of each node of a lattice, for the most promising waves."""
    order = lattice.order
    points = np.column_stack(lattice.coordinates(np.arange(order))).astype(np.int64)  # (nodes, axes)
    waves = _waves(lattice, points)
    steps = np.array(lattice.steps) % order
    turns = (waves @ steps.T + order // 2) % order - order // 2  # (waves, steps) forward or back

    # Each step gives a node one edge. It needs k - 1 edges between parts, and one within. Aim midway.
    crossing = np.minimum(k * np.abs(turns) / order, 1).sum(axis=1)
    fewest, most = k - 1, len(steps) - 1
    misfit = np.abs(crossing - (fewest + most) / 2)

    if k == 2:
        # The crest of the longest wave is a short ring. Teeth are shortest at right angles to it.
        lengths = np.linalg.norm(turns, axis=1)
        longest = 1 + lengths[1:].argmin()  # wave 0 is flat
        width = np.abs(turns[longest]).max()  # of a band that no step leaps over
        bands = points @ waves[longest] % order // width
        slant = np.abs(turns @ turns[longest]) / lengths[longest] / order
        for wave in waves[_least(misfit + slant)]:
            teeth = _stripes(points, wave, k)
            yield np.where(bands < k, bands, teeth)
    for wave in waves[_least(misfit)]:
        yield _stripes(points, wave, k)


def _waves(lattice: Lattice, points: Array) -> Array:
    """Return the turn of each wave along each axis. The points of the box say how often along each period."""
    order = lattice.order
    basic = np.rint(order * np.linalg.inv(lattice.periods)).astype(np.int64) % order
    return np.asarray(points @ basic.T % order)


def _stripes(points: Array, wave: Array, k: int) -> Array:
    order = len(points)
    phases = points @ wave % order
    return np.asarray(phases * k // order)


def _least(scores: Array) -> Array:
    return np.argsort(scores, kind="stable")[:_TRIES]
