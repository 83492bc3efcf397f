"""Read the switches off the rings on a flat grid, square or triangular, as parallelograms to shade.

A ring runs along lines of one direction, its *home*. At a switch it leaves out two opposite sides of a
parallelogram that point that way, and takes the two *foreign* sides instead.
"""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import matched
from nx_ejnet.drawing.grid import Grid


class _Reading(NamedTuple):
    """The switches of one ring, if it has a certain home."""

    home: int
    foreign: Array  # (switches,) the direction of the sides that it takes
    corners: Array  # (switches, 4) nodes, in order round each from its seed
    unexplained: int  # foreign links that are on no switch


def outlines(
    grid: Grid, u: Array, v: Array, rings: list[Array], points: Array, *, on_grid: bool
) -> list[Array]:
    """Return the switches of some rings, given their links, as (switches, 4, 2) positions for each."""
    following = np.column_stack([_nodes_after(grid, step) for step in grid.cut.steps])
    shapes = []
    for reading in _best_readings(following, [_links_held(grid, u, v, ring) for ring in rings]):
        shape = points[reading.corners]
        shapes.append(_in_one_piece(grid, reading, shape) if on_grid else shape)
    return shapes


def _nodes_after(grid: Grid, step: Array) -> Array:
    """Return the node one step on from each, or -1 if that place is vacant. The link may be dead."""
    both = np.vstack([grid.cut.fold(grid.places + step), grid.places])
    both -= both.min(axis=0)
    codes = np.ravel_multi_index(tuple(both.T), tuple(both.max(axis=0) + 1))
    return matched(*np.split(codes, 2))


def _links_held(grid: Grid, u: Array, v: Array, ring: Array) -> Array:
    """Return whether a ring leaves each node forward in each direction. Row -1 is for a vacant place."""
    is_held = np.zeros((len(grid.places) + 1, len(grid.cut.steps)), dtype=bool)
    for direction, step in enumerate(grid.cut.steps):
        for sources, move in (u, step), (v, -step):
            is_along = (grid.moves[ring] == move).all(axis=1)
            is_held[sources[ring[is_along]], direction] = True
    return is_held


def _best_readings(following: Array, rings: list[Array]) -> list[_Reading]:
    """Give the rings different homes, so as to explain the most with the fewest switches."""
    directions = range(following.shape[1])
    by_home = [[_reading(following, ring, home) for home in directions] for ring in rings]
    choices = [
        [by_home[ring][home] for ring, home in enumerate(homes)]
        for homes in permutations(directions, len(rings))
    ]

    def cost(readings: list[_Reading]) -> tuple[int, int]:
        unexplained = sum(reading.unexplained for reading in readings)
        switches = sum(len(reading.corners) for reading in readings)
        return unexplained, switches

    return min(choices, key=cost)


def _reading(following: Array, is_held: Array, home: int) -> _Reading:
    """Find where a ring has two foreign sides of a parallelogram, and not the other two."""
    seed, foreign = np.nonzero(is_held)
    seed, foreign = seed[foreign != home], foreign[foreign != home]
    far = following[seed, foreign]
    beside = following[seed, home]
    opposite = following[far, home]

    has_home_side = is_held[seed, home] | is_held[far, home]
    is_switch = is_held[beside, foreign] & ~has_home_side
    corners = np.column_stack([seed, beside, opposite, far])[is_switch]
    return _Reading(home, foreign[is_switch], corners, abs(len(seed) - 2 * len(corners)))


def _in_one_piece(grid: Grid, reading: _Reading, points: Array) -> Array:
    """Return whole parallelograms. One that wraps around goes where most of its corners lie."""
    vectors = grid.cut.vectors(grid.cut.steps)
    across = vectors[reading.foreign]
    along = np.broadcast_to(vectors[reading.home], across.shape)
    shapes = np.stack([0 * along, along, along + across, across], axis=1)

    seeds = points - shapes  # (switches, 4, 2) where each corner would put the seed
    agree = np.isclose(seeds[:, :, None], seeds[:, None]).all(axis=3)
    votes = agree.sum(axis=2)
    winners = votes.argmax(axis=1)
    chosen = seeds[np.arange(len(seeds)), winners]
    return np.asarray(chosen[:, None] + shapes)
