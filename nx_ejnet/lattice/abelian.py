"""`Lattice`: the integer grid of any dimension, wrapped around.

The periods are kept in Hermite form, whose box holds each node once and numbers it: see `hermite`.
Distances come from the lattice's `factors`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, Integers, broadcast, dtype_for, exact, whole_numbers
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import is_collection, length, whole, whole_pair
from nx_ejnet.errors import InvalidInputError, counted, shown
from nx_ejnet.lattice.eisenstein import Alpha, alpha_of
from nx_ejnet.lattice.factors import Product, Triangular
from nx_ejnet.lattice.hermite import (
    Rows,
    box_sides,
    diagonal,
    hermite_form,
    in_steps,
    moved,
    number_of,
    point_of,
    volume,
)
from nx_ejnet.lattice.network import Network, checked_node, checked_nodes, refuse_network, require_route
from nx_ejnet.lattice.triangular_grid import STEPS
from nx_ejnet.lattice.triangular_torus import Torus

Vectors: TypeAlias = Sequence[int] | Sequence[Sequence[int]] | Array


@dataclass(frozen=True, init=False, repr=False)
class Lattice(Network):
    """The integer grid modulo some periods, with a link from each point along each step.

    Square, 3D and twisted tori, hypercubes and circulants are all lattices: they are the Cayley
    graphs of the finite abelian groups. The nodes are ``0..N-1``, and with plain sides they are
    numbered as by ``np.ravel_multi_index``. Each parameter is also an attribute, as a tuple of tuples.

    A lattice has the methods of a `Torus`, and the functions of the networkx backend take one in place
    of a graph. A Cartesian product costs only its factors. Cycles, Gaussian networks and EJ networks have
    closed forms, exact at any size. Any other factor is searched once, and keeps 4 bytes for each node.

    Parameters
    ----------
    periods : sequence
        n sides, or n wrap-around vectors of n integers each. They are stored in upper triangular
        Hermite form, so that equal lattices have equal periods.
    steps : sequence, optional
        Vectors of n integers. The default is the unit vectors. In one dimension, plain integers will do.

    Raises
    ------
    InvalidInputError
        If the periods are not independent, or the steps do not reach every node.
    TooLargeError
        Past 32 dimensions or steps. From a method: as for `Torus`, or for a distance where a factor
        of over 50,000,000 nodes would have to be searched.

    Examples
    --------
    >>> twisted = ej.Lattice([[4, 0, 4], [0, 4, 4], [0, 0, 8]])
    >>> twisted.order, twisted.node(4, 0, 0), twisted.coordinates(4)
    (128, 4, (0, 0, 4))
    >>> twisted.diameter(), twisted.distance(0, 43), twisted.route(0, 43)
    (6, 5, [0, 32, 40, 41, 42, 43])
    >>> ej.Lattice([100], [1, 18]).distance_distribution()
    [1, 4, 8, 12, 16, 20, 24, 15]
    >>> nx.diameter(ej.Lattice([10**9] * 3))
    1500000000
    >>> ej.Lattice.gaussian(3 + 4j), ej.Lattice.eisenstein((2, 3), 2).order
    (Lattice([[1, 18], [0, 25]]), 361)
    """

    periods: Rows
    steps: Rows

    def __init__(self, periods: Vectors, steps: Vectors | None = None) -> None:
        refuse_network(periods, "periods", "a list of sides or vectors")
        given: Sequence[Any] = _listed(periods, "periods")
        n = len(given)
        if not any(map(is_collection, given)):
            given = diagonal([whole(side, "A side in periods", minimum=1) for side in given])
        box = hermite_form(_vectors(given, n, "periods"))
        if len(box) < n:
            raise InvalidInputError(
                f"periods is {shown(periods)}, whose rows are not independent, so the grid would be "
                "infinite. Pass rows whose determinant is not 0."
            )
        object.__setattr__(self, "periods", box)
        moves: Sequence[Any] = diagonal([1] * n) if steps is None else _listed(steps, "steps")
        if n == 1 and not any(map(is_collection, moves)):
            moves = [[move] for move in moves]
        object.__setattr__(self, "steps", _vectors(moves, n, "steps"))
        parts = volume(hermite_form(box + self.steps))
        if parts > 1:
            raise InvalidInputError(
                f"steps is {shown(steps)}, which reach only one node in {shown(parts)}. "
                "Add a step, so that the network is connected."
            )

    @classmethod
    def gaussian(cls, alpha: complex | Sequence[int]) -> "Lattice":
        """Return the Gaussian network of a + bi, given as (a, b) or as a complex number."""
        refuse_network(alpha, "alpha", "a Gaussian integer")
        is_number = isinstance(alpha, int | float | complex | np.number) and not isinstance(alpha, bool)
        pair = (np.real(alpha), np.imag(alpha)) if is_number else alpha
        a, b = whole_pair(pair, "alpha")
        if a == b == 0:
            raise InvalidInputError("alpha is 0, which gives an infinite grid. Pass another, such as 3+4j.")
        return cls([[a, b], [-b, a]])

    @classmethod
    def eisenstein(cls, alpha: Alpha | Torus, dimensions: int = 1) -> "Lattice":
        """Return the Cartesian product of `dimensions` copies of an `EJNetwork`, or of that of alpha."""
        a, b = alpha_of(alpha)
        copies = whole(dimensions, "dimensions", minimum=1)
        _require_few(len(STEPS) * copies, "steps")
        blocks = np.eye(copies, dtype=object)
        periods = np.array([[a + b, b], [-b, a]], dtype=object)
        return cls(np.kron(blocks, periods), np.kron(blocks, STEPS))

    def __repr__(self) -> str:
        sides = sides_of(self)
        parts = [sides if self.periods == diagonal(sides) else self.periods]
        if self.steps != diagonal([1] * len(sides)):
            parts.append(self.steps)
        return f"Lattice({', '.join(map(_written, parts))})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.periods, self.steps)

    @cached_property
    def _product(self) -> Product:
        return Product.of(self.periods, self.steps)

    @cached_property
    def _compass(self) -> Rows:
        reverses = tuple(tuple(-dx for dx in step) for step in self.steps)
        return self.steps + reverses

    @cached_property
    def _moves(self) -> dict[tuple[int, int], tuple[int, ...]]:
        """The points of the box next to 0, by step and sign, in the order in which a route prefers them."""
        moves = {}
        for step, sign in product(self._product.steps, (1, -1)):
            node = number_of([sign * dx for dx in step], self.periods)
            moves[self.steps.index(step), sign] = point_of(node, self.periods)
        return moves

    @property
    def order(self) -> int:
        """The number of nodes."""
        return volume(self.periods)

    @property
    def _periods(self) -> Rows:
        return self.periods

    @property
    def _steps(self) -> Rows:
        return self.steps

    @property
    def _relations(self) -> Rows:
        return in_steps(self.periods, self.steps)[1]

    def node(self, *point: Integers) -> Integers:
        """Return the node at any point of the grid, or an array of nodes for arrays."""
        if len(point) != len(self.periods):
            raise InvalidInputError(
                f"The point {shown(point)} has {counted(len(point), 'coordinate')}. "
                f"Pass {len(self.periods)}, as separate arguments."
            )
        checked = [whole_numbers(x, "A coordinate") for x in point]
        return number_of(broadcast(*checked), self.periods)

    def coordinates(self, node: Integers) -> tuple[Integers, ...]:
        """Return a node's point in the box, or an array for each coordinate of an array of nodes."""
        return point_of(checked_nodes(self, node), self.periods)

    def _translated(self, node: Integers, by: Integers) -> Integers:
        return self._moved(node, point_of(by, self.periods), 1)

    def _moved(self, node: Integers, move: Sequence[Integers], times: Integers) -> Integers:
        start = point_of(node, self.periods)
        end = [x + times * dx for x, dx in zip(start, move, strict=True)]
        return number_of(end, self.periods)

    def _vector(self, u: Integers, v: Integers) -> list[Integers]:
        start = point_of(u, self.periods)
        end = point_of(v, self.periods)
        return [to - at for at, to in zip(start, end, strict=True)]

    def _distance(self, u: Integers, v: Integers) -> Integers:
        return self._product.distance(self._vector(u, v))

    def _next_hop(self, u: Integers, v: Integers) -> Integers:
        vector = self._vector(u, v)
        hops = self._product.distance(vector)
        chosen = exact(0 * u, self.order)  # a neighbour of node 0, or that node while no move has helped
        for move in reversed(self._moves.values()):  # so that the first that helps has the last word
            rest = [dx - taken for dx, taken in zip(vector, move, strict=True)]
            helps = self._product.distance(rest) < hops
            chosen = chosen + (number_of(move, self.periods) - chosen) * helps
        return self._translated(u, chosen)

    def _displacement(self, u: Integers, v: Integers) -> Sequence[Integers]:
        hops = [0 * u] * len(self.steps)
        taken = self._product.hops(self._vector(u, v))  # along the steps that are no loops or repeats
        for step, times in zip(self._product.steps, taken, strict=True):
            hops[self.steps.index(step)] = times
        return hops

    def route(self, u: int, v: int) -> list[int]:
        """Return a shortest path from `u` to `v`, both included: along each step in turn while that helps."""
        u, v = checked_node(self, u), checked_node(self, v)
        require_route(self._distance(u, v))
        path = [u]
        for step, hops in enumerate(self._displacement(u, v)):
            if hops:
                move = self._moves[step, 1 if hops > 0 else -1]
                dtype = dtype_for(abs(hops) * self.order)
                taken: Array = np.arange(1, abs(hops) + 1, dtype=dtype)
                path += self._moved(path[-1], move, taken).tolist()
        return path

    def diameter(self) -> int:
        """Return the greatest distance between two nodes."""
        return self._product.diameter()

    def _total_distance(self) -> int:
        return self._product.total_distance()

    def distance_distribution(self) -> list[int]:
        """Return how many nodes lie at distance 0, 1, 2, ... from any one node."""
        return self._product.distance_distribution()


def as_lattice(network: Network) -> Lattice:
    """Return any network as a lattice with the same node numbers. A `Torus` has its points as (y, x)."""
    return network if isinstance(network, Lattice) else Lattice(network._periods, network._steps)


def as_torus(lattice: Lattice) -> tuple[Torus, Array] | None:
    """Return the six-regular torus that a lattice is, and its node for each of the lattice's, or None."""
    if len(lattice.steps) != len(STEPS):
        return None
    split = product_of(lattice)
    for factor, _ in split.factors:
        if isinstance(factor, Triangular):  # it has all three steps, so it is the only factor
            point = lattice.coordinates(np.arange(lattice.order))
            return factor.torus, factor.node(split.steps_along(point))
    return None


def product_of(lattice: Lattice) -> Product:
    """Return the lattice's simple graph as a product, for the layers above."""
    return lattice._product


def sides_of(lattice: Lattice) -> list[int]:
    """Return the sides of the box that holds each node once."""
    return box_sides(lattice.periods)


def line_length(lattice: Lattice, step: int) -> int:
    """Return the number of nodes on each straight line of a step."""
    lines = volume(hermite_form([*lattice.periods, lattice.steps[step]]))
    return lattice.order // lines


def translations(lattice: Lattice) -> Array:
    """Return the node that each step leads to from each node, as a (steps, N) array."""
    ahead = moved(np.arange(lattice.order), lattice.steps, lattice.periods)
    return np.ascontiguousarray(ahead.T)


def _is_list(value: Any) -> bool:
    return isinstance(value, Sequence | np.ndarray) and is_collection(value)


def _listed(values: Any, name: str) -> list[Any]:
    if not _is_list(values) or length(values) == 0:
        raise InvalidInputError(
            f"{name} is {shown(values)}, which is not a list with entries. "
            "Pass periods such as [4, 8] or [[4, 4], [0, 8]], and steps such as [[1, 0], [0, 1]]."
        )
    _require_few(length(values), name)
    return list(values)


def _require_few(count: int, name: str) -> None:
    limits.require(count, limits.LATTICE_STEPS, of=f"entries in {name}", cure="Pass a smaller lattice.")


def _vectors(rows: Sequence[Any], n: int, name: str) -> Rows:
    for row in rows:
        if not _is_list(row) or length(row) != n:
            raise InvalidInputError(
                f"{name} holds {shown(row)}, which is not a vector of this grid. "
                f"Pass each as a list of {counted(n, 'integer')}."
            )
    return tuple(tuple(whole(entry, f"An entry of {name}") for entry in row) for row in rows)


def _written(values: Any) -> str:
    return shown(values) if isinstance(values, int) else f"[{', '.join(map(_written, values))}]"
