"""The infinite triangular grid: its steps, its two lengths and its symmetries.

A point (x, y) is x + y*tau, where tau is the unit at 120 degrees.
"""

from itertools import permutations
from typing import NamedTuple, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Integers

Point: TypeAlias = tuple[int, int]

H, V, D = range(3)
DIRECTIONS = ("H", "V", "D")
STEPS: tuple[Point, ...] = ((1, 0), (0, 1), (1, 1))
_BACK = tuple((-x, -y) for x, y in STEPS)
COMPASS = (  # the six steps from a node, counter-clockwise
    STEPS[H],  # (1, 0)
    STEPS[D],  # (1, 1)
    STEPS[V],  # (0, 1)
    _BACK[H],  # (-1, 0)
    _BACK[D],  # (-1, -1)
    _BACK[V],  # (0, -1)
)


def hops(x: Integers, y: Integers) -> Integers:
    """Return the number of steps from the origin to (x, y)."""
    return (abs(x) + abs(y) + abs(x - y)) // 2


def norm(x: Integers, y: Integers) -> Integers:
    """Return the squared Euclidean length of (x, y)."""
    return x * (x - y) + y * y


def cartesian(x: Integers, y: Integers) -> Integers:
    """Return points as a (..., 2) array of positions on the page."""
    across = x - y / 2
    up = y * np.sqrt(3) / 2
    return np.stack([across, up], axis=-1)


class Symmetry(NamedTuple):
    """A linear map of the grid onto itself, given by the images of H and V."""

    h: Point
    v: Point

    def __call__(self, x: Integers, y: Integers) -> tuple[Integers, Integers]:
        (a, b), (c, d) = self
        return x * a + y * c, x * b + y * d

    def inverse(self) -> "Symmetry":
        """Return the map that undoes this one."""
        (a, b), (c, d) = self
        sign = a * d - b * c
        return Symmetry((sign * d, -sign * b), (-sign * c, sign * a))

    def image(self, direction: int) -> tuple[int, bool]:
        """Return where a direction goes, and whether it arrives reversed."""
        x, y = self(*STEPS[direction])
        return STEPS.index((abs(x), abs(y))), x + y < 0


# H, V and -D sum to zero, so every permutation of them is linear. The identity comes first.
_TRIANGLE = STEPS[H], STEPS[V], _BACK[D]
PERMUTATIONS = tuple(Symmetry(h, v) for h, v in permutations(_TRIANGLE, 2))
# The other six add a half turn, which leaves every lattice as it was.
_HALF_TURNED = tuple(Symmetry(turn(-1, 0), turn(0, -1)) for turn in PERMUTATIONS)
SYMMETRIES = PERMUTATIONS + _HALF_TURNED
# ONTO_H[direction] lays that direction along H.
ONTO_H = tuple(next(turn for turn in SYMMETRIES if turn(*step) == STEPS[H]) for step in STEPS)
