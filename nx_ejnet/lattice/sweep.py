"""The distance from node 0 to every node of a lattice, by one sweep along the lines of each step.

Steps commute, so some shortest path takes all its hops along the first step, then all along the
second, and so on. The invariant: after i sweeps, each node has its distance by the first i steps alone.
This is the separable distance transform. It gives what a breadth-first search gives, but needs no edges,
and takes a few array operations for each step however great the diameter is.
"""

from collections.abc import Sequence

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.lattice.hermite import Rows, box_sides, hermite_form, number_of, volume


def distances_from_origin(periods: Rows, steps: Rows) -> Array:
    """Return the hops to each node. The periods are in Hermite form, and the steps lie in their box."""
    order = volume(periods)
    hops = np.full(order, order, dtype=np.int32)  # further than any node that is reached
    hops[0] = 0
    for step in steps:
        lines = _lines(periods, step)
        along = hops[lines]
        _spread_forward(along)
        _spread_forward(along[:, ::-1])
        hops[lines] = along
    return hops


def _lines(periods: Rows, step: Sequence[int]) -> Array:
    """Return the nodes of each closed line of a step in order, as a (lines, length) array."""
    # With the step as one more period, the box holds one point of each line.
    sides = box_sides(hermite_form([*periods, step]))
    length = volume(periods) // int(np.prod(sides))
    *starts, taken = np.indices([*sides, length], sparse=True)
    point = [start + taken * dx if dx else start for start, dx in zip(starts, step, strict=True)]
    return np.reshape(number_of(point, periods), (-1, length))


def _spread_forward(hops: Array) -> None:
    """Lower each entry to at most 1 more than the one before it, round each row as a cycle."""
    position = np.arange(hops.shape[1], dtype=hops.dtype)
    hops -= position  # now a hop forward is free, so the best so far is a running minimum
    np.minimum.accumulate(hops, axis=1, out=hops)
    after_a_lap = hops[:, -1:] + len(position)
    np.minimum(hops, after_a_lap, out=hops)
    hops += position
