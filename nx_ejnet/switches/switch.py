"""A switch as the caller sees it, many of them as arrays, and what they do to the links.

A *switch* is a 2-opt move on a unit parallelogram. A *ring* is the links that grow, by switches, from the
straight lines of one direction. In a true certificate each ring is one Hamiltonian cycle.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array, Integers, broadcast, exact, magnitude
from nx_ejnet.calls.arguments import whole_pair
from nx_ejnet.calls.report import Problem
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.lattice.triangular_grid import DIRECTIONS, STEPS, Point, Quotient, Symmetry

NO_RING = -1
UNTURNED = Symmetry((1, 0), (0, 1))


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
        The point s, as the hops from node 0 along H and along V.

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
        if turn == UNTURNED:
            return self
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


@dataclass(frozen=True, eq=False)
class Moves:
    """Which links m switches move out of the ring of their own direction, and to where.

    It means something only if there are no `conflicts`.
    """

    quotient: Quotient
    home: Array  # (3,) the ring that grows from each direction, or `NO_RING` if the network lacks that
    complement: int  # the ring that is only what the others leave
    links: Array  # every link that moves, ascending
    directions: Array  # the direction of each of them
    rings: Array  # the ring that each of them ends in
    removed: Array  # (2m,) indices into links; switch j has entries j and m + j
    inserted: Array  # (2m,)

    @classmethod
    def made_by(cls, quotient: Quotient, table: SwitchTable, home: Array, complement: int) -> "Moves":
        """Apply switches to the straight lines."""

        def sides(along: Array, across: Array) -> Array:
            """Return the two opposite sides of each parallelogram, as (2m,) links."""
            dx, dy = np.array(STEPS)[across].T
            x = np.append(table.x, table.x + dx)
            y = np.append(table.y, table.y + dy)
            return np.asarray(3 * quotient.node(x, y) + np.tile(along, 2))

        given_up = sides(table.removes, table.inserts)
        taken = sides(table.inserts, table.removes)
        moved = np.append(given_up, taken)
        # Asking for the first indices makes the sort stable, which is quick on the runs that rules make.
        links, _, where = np.unique(moved, return_index=True, return_inverse=True)
        removed, inserted = where.reshape(2, -1)
        # A link that is given up and not taken falls to the complement.
        rings = np.full(len(links), complement, dtype=np.int8)
        rings[inserted] = np.tile(home[table.removes], 2)
        along = (links % 3).astype(np.int8)
        return cls(quotient, home, complement, links, along, rings, removed, inserted)

    def conflicts(self, numbered: Callable[[Array], Array]) -> Iterator[Problem]:
        """Yield the reasons why the rings are not disjoint 2-factors, with nodes as they are `numbered`."""
        switch_count = len(self.removed) // 2
        removes = self.directions[self.removed[:switch_count]]
        for switch in np.flatnonzero(self.home[removes] == self.complement).tolist():
            message = f"switch {switch} removes from the last direction, whose ring is what the others leave"
            yield Problem("complement-switch", switch, message)
        removals = np.bincount(self.removed, minlength=len(self.links))
        insertions = np.bincount(self.inserted, minlength=len(self.links))
        still_held = (removals == 0) & (self.home[self.directions] != self.complement)
        for kind, wrong, fault in (
            ("removed-twice", removals > 1, "is removed by more than one switch"),
            ("inserted-twice", insertions > 1, "is inserted by more than one switch"),
            ("shared-edge", still_held, "is inserted in one ring, and no switch removes it from the other"),
        ):
            if wrong.any():
                for u, v in numbered(self.quotient.ends(self.links[wrong])).tolist():
                    yield Problem(kind, (u, v), f"the edge {shown((u, v))} {fault}")
