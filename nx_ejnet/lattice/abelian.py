"""`Lattice`: the integer grid of any dimension, wrapped around.

The periods are kept in Hermite form: upper triangular, with a positive diagonal and less than that
above it. The box whose sides are the diagonal then holds each node once. A point is brought into
the box one coordinate at a time, since period i changes no coordinate before the i-th.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arguments import is_collection, whole, whole_pair
from nx_ejnet.arrays import Array, Integers, broadcast, exact, magnitude, whole_numbers
from nx_ejnet.errors import InvalidInputError, counted, shown
from nx_ejnet.lattice.alpha import Alpha, read_alpha
from nx_ejnet.lattice.hermite import Rows, hermite_form, pivots
from nx_ejnet.lattice.plane import STEPS
from nx_ejnet.lattice.torus import checked_nodes

Vectors: TypeAlias = Sequence[int] | Sequence[Sequence[int]] | Array


@dataclass(frozen=True, init=False, repr=False)
class Lattice:
    """The integer grid modulo some periods, with a link from each point along each step.

    Square, 3D and twisted tori, hypercubes and circulants are all lattices: they are the Cayley
    graphs of the finite abelian groups. The nodes are ``0..N-1``, and with plain sides they are
    numbered as by ``np.ravel_multi_index``. Each parameter is also an attribute, as a tuple of tuples.

    Parameters
    ----------
    periods : sequence
        n sides, or n wrap-around vectors of n integers each. They are stored in upper triangular
        Hermite form, so that equal lattices have equal periods.
    steps : sequence, optional
        Vectors of n integers. The default is the unit vectors.

    Raises
    ------
    InvalidInputError
        If the periods are not independent, or the steps do not reach every node.
    TooLargeError
        Past 32 dimensions or steps.

    Examples
    --------
    >>> twisted = ej.Lattice([[4, 0, 4], [0, 4, 4], [0, 0, 8]])
    >>> twisted.order, twisted.node(4, 0, 0), twisted.coordinates(4)
    (128, 4, (0, 0, 4))
    >>> ej.Lattice([343], [[1], [7], [49]]).order
    343
    >>> ej.Lattice.gaussian(3 + 4j), ej.Lattice.eisenstein((2, 3), 2).order
    (Lattice([[1, 18], [0, 25]]), 361)
    """

    periods: Rows
    steps: Rows

    def __init__(self, periods: Vectors, steps: Vectors | None = None) -> None:
        given = _listed(periods, "periods")
        n = len(given)
        if not any(map(is_collection, given)):
            given = _diagonal([whole(side, "A side in periods", minimum=1) for side in given])
        box = hermite_form(_vectors(given, n, "periods"))
        if len(box) < n:
            raise InvalidInputError(
                f"periods is {shown(periods)}, whose rows are not independent, so the grid would be "
                "infinite. Pass rows whose determinant is not 0."
            )
        object.__setattr__(self, "periods", box)
        moves = _diagonal([1] * n) if steps is None else _listed(steps, "steps")
        object.__setattr__(self, "steps", _vectors(moves, n, "steps"))
        parts = _index(box + self.steps)
        if parts > 1:
            raise InvalidInputError(
                f"steps is {shown(steps)}, which reach only one node in {shown(parts)}. "
                "Add a step, so that the network is connected."
            )

    @classmethod
    def gaussian(cls, alpha: complex | Sequence[int]) -> "Lattice":
        """Return the Gaussian network of a + bi, given as (a, b) or as a complex number."""
        is_number = isinstance(alpha, int | float | complex | np.number) and not isinstance(alpha, bool)
        a, b = whole_pair((np.real(alpha), np.imag(alpha)) if is_number else alpha, "alpha")
        if a == b == 0:
            raise InvalidInputError("alpha is 0, which gives an infinite grid. Pass another, such as 3+4j.")
        return cls([[a, b], [-b, a]])

    @classmethod
    def eisenstein(cls, alpha: Alpha, dimensions: int = 1) -> "Lattice":
        """Return the Cartesian product of `dimensions` copies of the EJ network of alpha."""
        (a, b), copies = read_alpha(alpha), whole(dimensions, "dimensions", minimum=1)
        _require_few(len(STEPS) * copies, "steps")
        blocks = np.eye(copies, dtype=object)
        periods = np.array([[a + b, b], [-b, a]], dtype=object)
        return cls(np.kron(blocks, periods), np.kron(blocks, STEPS))

    def __repr__(self) -> str:
        sides, n = sides_of(self), len(self.periods)
        parts = [sides if list(self.periods) == _diagonal(sides) else self.periods]
        parts += [] if list(self.steps) == _diagonal([1] * n) else [self.steps]
        return f"Lattice({', '.join(map(_written, parts))})"

    @property
    def order(self) -> int:
        """The number of nodes."""
        return math.prod(sides_of(self))

    def node(self, *point: Integers) -> Integers:
        """Return the node at any point of the grid, or an array of nodes for arrays."""
        if len(point) != len(self.periods):
            raise InvalidInputError(
                f"The point {shown(point)} has {counted(len(point), 'coordinate')}. "
                f"Pass {len(self.periods)}, as separate arguments."
            )
        rest, node = list(broadcast(*(whole_numbers(x, "A coordinate") for x in point))), 0
        order = self.order  # this many steps along any axis come back, so no value need pass its square
        rest = [exact(x, max(magnitude(x), 2 * order**2)) for x in rest]
        for i, period in enumerate(self.periods):
            node = node * period[i] + rest[i] % period[i]
            for j in range(i + 1, len(period)):
                if period[j]:
                    rest[j] = (rest[j] - rest[i] // period[i] % order * period[j]) % order
        return exact(node, order)

    def coordinates(self, node: Integers) -> tuple[Integers, ...]:
        """Return a node's point in the box, or an array for each coordinate of an array of nodes."""
        rest, point = checked_nodes(self, node), []
        for side in reversed(sides_of(self)):
            point.append(rest % side)
            rest = rest // side
        return tuple(reversed(point))


def sides_of(lattice: Lattice) -> list[int]:
    """Return the sides of the box that holds each node once."""
    return [period[axis] for axis, period in enumerate(lattice.periods)]


def line_length(lattice: Lattice, step: int) -> int:
    """Return the number of nodes on each straight line of a step."""
    lines = _index((*lattice.periods, lattice.steps[step]))
    return lattice.order // lines


def translations(lattice: Lattice) -> Array:
    """Return the node that each step leads to from each node, as a (steps, N) array."""
    point = lattice.coordinates(np.arange(lattice.order))
    steps = [lattice.coordinates(lattice.node(*step)) for step in lattice.steps]
    return np.stack([lattice.node(*(x + dx for x, dx in zip(point, step, strict=True))) for step in steps])


def _listed(values: Any, name: str) -> list[Any]:
    if not (isinstance(values, Sequence | np.ndarray) and is_collection(values) and len(values)):
        raise InvalidInputError(
            f"{name} is {shown(values)}, which is not a list with entries. "
            "Pass periods such as [4, 8] or [[4, 4], [0, 8]], and steps such as [[1, 0], [0, 1]]."
        )
    _require_few(len(values), name)
    return list(values)


def _require_few(count: int, name: str) -> None:
    limits.require(count, limits.LATTICE_STEPS, of=f"entries in {name}", cure="Pass a smaller lattice.")


def _vectors(rows: list[Any], n: int, name: str) -> Rows:
    for row in rows:
        if not (isinstance(row, Sequence | np.ndarray) and is_collection(row) and len(row) == n):
            raise InvalidInputError(
                f"{name} holds {shown(row)}, which is not a vector of this grid. "
                f"Pass each as a list of {counted(n, 'integer')}."
            )
    return tuple(tuple(whole(entry, f"An entry of {name}") for entry in row) for row in rows)


def _index(vectors: Rows) -> int:
    """Return the number of points that differ modulo some vectors, which span the grid's dimensions."""
    return math.prod(pivots(hermite_form(vectors)).values())


def _diagonal(sides: list[int]) -> list[tuple[int, ...]]:
    return [tuple(side * (i == j) for j in range(len(sides))) for i, side in enumerate(sides)]


def _written(values: Any) -> str:
    return shown(values) if isinstance(values, int) else f"[{', '.join(map(_written, values))}]"
