"""Partitions of a lattice into stripes, made with no search.

A *wave* is a character of the lattice: its phase turns by a fixed angle along each step, and by whole
circles along each period. There are N waves, and a phase is counted in N-ths of a circle. Cut the circle
into k arcs, and let a node's part be the arc that holds its phase. That gives straight stripes, with no seam.

A part is connected if its stripes wind round the torus as one *spiral*, but that makes a deep tree. So for
two parts we first try *combs*: two adjacent rings round the torus are their spines, and each stripe is
a tooth, which starts at the spine of its own part and ends at the other.

Nothing here is sure to be free of faults. The caller counts them. For two trees, stripes have served every
EJ network and plain torus that was tried, and about half the Gaussian networks. For three, they serve about a
third of the EJ networks: see ``python -m benchmarks.inner_nodes``.
"""

from collections.abc import Iterator

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.lattice.abelian import Lattice, sides_of
from nx_ejnet.lattice.hermite import diagonal

_TRIES = 12  # waves, for combs and again for spirals; nearly all that succeed are among the first few


def striped_partitions(lattice: Lattice, k: int) -> Iterator[Array]:
    """Yield the part of each node of a lattice, for the most promising stripes first."""
    order = lattice.order
    points = np.column_stack(lattice.coordinates(np.arange(order))).astype(np.int64)  # (nodes, axes)
    sides = sides_of(lattice)
    if k == 2 and len(sides) > 1 and lattice.periods == diagonal(sides):
        yield _straight_combs(points, sides)

    waves = _waves(lattice, points)
    steps = np.array(lattice.steps) % order
    turns = (waves @ steps.T + order // 2) % order - order // 2  # (waves, steps) forward or back

    # Each step gives a node one edge. It needs k - 1 edges between parts, and one within. Aim midway.
    crossing = np.minimum(k * np.abs(turns) / order, 1).sum(axis=1)
    fewest, most = k - 1, len(steps) - 1
    misfit = np.abs(crossing - (fewest + most) / 2)

    if k == 2:
        yield from _combs(points, waves, turns, misfit)
    for wave in waves[_least(misfit)]:
        yield _phases(points, wave) * k // order


def _straight_combs(points: Array, sides: list[int]) -> Array:
    """Return combs along the two longest axes of a torus with no twist, alike in every plane.

    On a square torus there is no edge to waste, so an odd number of rows cannot just double a stripe.
    The last row is chequered instead::

        0 1 0 0 0 0 0
        0 1 1 1 1 1 1
        0 1 0 0 0 0 0
        0 1 1 1 1 1 1
        1 1 0 1 0 1 0
    """
    *_, across, along = np.argsort(sides, kind="stable")
    column, row = points[:, across], points[:, along]
    parts = np.where(column < 2, column, row % 2)
    is_odd_row_out = (row == sides[along] - 1) & (row % 2 == 0)
    chequered = np.where(column < 2, 1, column % 2)
    return np.where(is_odd_row_out, chequered, parts)


def _combs(points: Array, waves: Array, turns: Array, misfit: Array) -> Iterator[Array]:
    """Yield combs whose spines follow the crest of the longest wave, which is a short ring."""
    order = len(points)
    frequencies = np.linalg.norm(turns, axis=1)
    longest = 1 + frequencies[1:].argmin()  # wave 0 is flat
    width = np.abs(turns[longest]).max()  # of a band that no step leaps over
    bands = _phases(points, waves[longest]) // width

    # Teeth are shortest at right angles to the spines.
    slant = np.abs(turns @ turns[longest]) / frequencies[longest] / order
    for wave in waves[_least(misfit + slant)]:
        teeth = _phases(points, wave) * 2 // order
        yield np.where(bands < 2, bands, teeth)


def _waves(lattice: Lattice, points: Array) -> Array:
    """Return the turn of each wave along each axis. The points of the box say how often along each period."""
    order = lattice.order
    dual_basis = order * np.linalg.inv(lattice.periods)
    basic = np.rint(dual_basis).astype(np.int64) % order
    return np.asarray(points @ basic.T % order)


def _phases(points: Array, wave: Array) -> Array:
    return np.asarray(points @ wave % len(points))


def _least(scores: Array) -> Array:
    return np.argsort(scores, kind="stable")[:_TRIES]
