"""A switch as the caller sees it, and many of them as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nx_ejnet.arguments import whole_pair
from nx_ejnet.arrays import Array, Integers, broadcast, exact, magnitude
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.lattice.plane import DIRECTIONS, STEPS, Point, Symmetry


@dataclass(frozen=True, slots=True)
class Switch:
    """An exchange of two opposite sides of a unit parallelogram for the other two.

    With X the step of `removes`, Y that of `inserts` and s the seed, the ring that grows
    from X gives up [s, s+X] and [s+Y, s+X+Y], and takes [s, s+Y] and [s+X, s+X+Y].

    Parameters
    ----------
    removes, inserts : {"H", "V", "D"}
        Two different directions.
    seed : pair of int
        The lattice point s.

    Raises
    ------
    InvalidInputError
        If the directions span no parallelogram, or the seed is not a lattice point.

    Examples
    --------
    >>> ej.Switch("V", "D", (8, 6)) in ej.certificate((12, 30)).switches
    True
    """

    removes: str
    inserts: str
    seed: Point

    def __post_init__(self) -> None:
        removes, inserts, seed = self.removes, self.inserts, self.seed
        named = isinstance(removes, str) and isinstance(inserts, str)
        if not (named and removes in DIRECTIONS and inserts in DIRECTIONS and removes != inserts):
            raise InvalidInputError(
                f"A switch that removes {shown(removes)} and inserts {shown(inserts)} spans no "
                "parallelogram. Pass two different directions out of 'H', 'V' and 'D'."
            )
        # Certificates hold millions of switches, nearly always with plain seeds already.
        is_pair = type(seed) is tuple and len(seed) == 2
        if not (is_pair and type(seed[0]) is type(seed[1]) is int):
            object.__setattr__(self, "seed", whole_pair(seed, "seed"))


class SwitchTable(NamedTuple):
    """m switches as four arrays of shape (m,)."""

    removes: Array
    inserts: Array
    x: Array
    y: Array

    @classmethod
    def of(cls, switches: Sequence[Switch]) -> "SwitchTable":
        """Return the table of the caller's switches."""
        return cls(
            _indices([switch.removes for switch in switches]),
            _indices([switch.inserts for switch in switches]),
            _exact_array([switch.seed[0] for switch in switches]),
            _exact_array([switch.seed[1] for switch in switches]),
        )

    def switches(self) -> tuple[Switch, ...]:
        """Return the rows as `Switch` objects."""
        removes = [DIRECTIONS[index] for index in self.removes.tolist()]
        inserts = [DIRECTIONS[index] for index in self.inserts.tolist()]
        seeds = zip(self.x.tolist(), self.y.tolist(), strict=True)
        return tuple(map(Switch, removes, inserts, seeds))

    def turned(self, turn: Symmetry) -> "SwitchTable":
        """Return the switches on the images of these parallelograms."""
        image, reversed_ = np.array([turn.image(direction) for direction in range(3)]).T
        # A side that arrives reversed has its seed at the other end.
        shift = -np.array(STEPS)[image] * reversed_[:, None]
        dx, dy = (shift[self.removes] + shift[self.inserts]).T
        x, y = turn(self.x, self.y)
        return SwitchTable(image[self.removes], image[self.inserts], x + dx, y + dy)


def _indices(directions: list[str]) -> Array:
    return np.array([DIRECTIONS.index(name) for name in directions], dtype=np.int64)


def _exact_array(numbers: list[int]) -> Array:
    array = np.array(numbers, dtype=object)
    return np.asarray(exact(array, magnitude(array)))


def at(removes: int, inserts: int, x: Integers, y: Integers) -> SwitchTable:
    """Return switches of one type, at one seed or at arrays of seeds."""
    if isinstance(x, int):
        x = np.array([x], dtype=object)
    x, y = broadcast(x, y)
    count = len(x)
    return SwitchTable(np.full(count, removes), np.full(count, inserts), x, y)


def joined(*tables: SwitchTable) -> SwitchTable:
    """Return the tables one after the other."""
    return SwitchTable(*(np.concatenate(column) for column in zip(*tables, strict=True)))
