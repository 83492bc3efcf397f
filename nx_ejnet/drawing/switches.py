"""Read the switches off the rings of a triangular torus, as parallelograms to shade.

A ring runs along lines of one direction, its *home*. At a switch it leaves out two opposite sides of a
parallelogram that point that way, and takes the two *foreign* sides instead.
"""

from itertools import permutations
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.drawing.triangles import OnTorus
from nx_ejnet.lattice.plane import STEPS, cartesian
from nx_ejnet.lattice.quotient import Quotient

_DIRECTIONS = len(STEPS)  # a torus's link is ``3 * node + direction``
_ON_THE_PAGE = cartesian(*np.array(STEPS).T)


class _Reading(NamedTuple):
    """The switches of one ring, if it has a certain home."""

    corners: Array  # (switches, 4) nodes of the torus, in order round each from its seed
    unexplained: int  # foreign links that are on no switch


def outlines(torus: OnTorus, rings: list[Array], points: Array, *, on_grid: bool) -> list[Array]:
    """Return the switches of two rings, given their links, as (switches, 4, 2) positions for each."""
    links = torus.links()
    ranked = np.argsort(torus.nodes)
    shapes = []
    for reading in _best_readings(torus.quotient, [links[ring] for ring in rings]):
        nodes = ranked[np.searchsorted(torus.nodes[ranked], reading.corners)]
        shape = points[nodes]
        shapes.append(_in_one_piece(torus.quotient, reading.corners, shape) if on_grid else shape)
    return shapes


def _best_readings(quotient: Quotient, rings: list[Array]) -> list[_Reading]:
    """Give the rings different homes, so as to explain the most with the fewest switches."""
    by_home = [[_reading(quotient, ring, home) for home in range(_DIRECTIONS)] for ring in rings]
    choices = [
        [by_home[ring][home] for ring, home in enumerate(homes)]
        for homes in permutations(range(_DIRECTIONS), len(rings))
    ]

    def cost(readings: list[_Reading]) -> tuple[int, int]:
        unexplained = sum(reading.unexplained for reading in readings)
        switches = sum(len(reading.corners) for reading in readings)
        return unexplained, switches

    return min(choices, key=cost)


def _reading(quotient: Quotient, ring: Array, home: int) -> _Reading:
    """Find where a ring has two foreign sides of a parallelogram, and not the other two."""
    foreign = ring[ring % _DIRECTIONS != home]
    seed, far = quotient.ends(foreign).T
    beside = quotient.targets(seed)[:, home]
    opposite = quotient.targets(far)[:, home]

    home_sides = _DIRECTIONS * np.stack([seed, far]) + home
    other_foreign_side = _DIRECTIONS * beside + foreign % _DIRECTIONS
    has_home_side = np.isin(home_sides, ring).any(axis=0)
    is_switch = np.isin(other_foreign_side, ring) & ~has_home_side
    corners = np.column_stack([seed, beside, opposite, far])[is_switch]
    return _Reading(corners, abs(len(foreign) - 2 * len(corners)))


def _in_one_piece(quotient: Quotient, corners: Array, points: Array) -> Array:
    """Return whole parallelograms. One that wraps around goes where most of its corners lie."""
    seed, beside, _, far = corners.T
    along = _ON_THE_PAGE[quotient.links(seed, beside) % _DIRECTIONS]
    across = _ON_THE_PAGE[quotient.links(seed, far) % _DIRECTIONS]
    shapes = np.stack([0 * along, along, along + across, across], axis=1)

    seeds = points - shapes  # (switches, 4, 2) where each corner would put the seed
    agree = np.isclose(seeds[:, :, None], seeds[:, None]).all(axis=3)
    votes = agree.sum(axis=2)
    winners = votes.argmax(axis=1)
    chosen = seeds[np.arange(len(seeds)), winners]
    return np.asarray(chosen[:, None] + shapes)
