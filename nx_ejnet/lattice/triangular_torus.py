"""`Torus`: a triangular torus that answers questions without being built."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array, Integers, broadcast, chunks, dtype_for, whole_numbers
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import whole
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.lattice.hermite import Rows
from nx_ejnet.lattice.network import Network, checked_node, checked_nodes, require_listable, require_route
from nx_ejnet.lattice.spectrum import least_eigenvalue
from nx_ejnet.lattice.triangular_grid import COMPASS, STEPS, Quotient, hops


@dataclass(frozen=True, eq=False, repr=False)
class Torus(Network):
    """The triangular grid modulo ``(width, 0)`` and ``(twist, height)``.

    Its nodes are the integers ``y*width + x``, for ``0 <= x < width`` and
    ``0 <= y < height``. Each is linked along H = (1, 0), V = (0, 1) and D = (1, 1).
    A torus is immutable, takes constant memory and is exact at any size. Two are equal
    when their lattices are. The functions of the networkx backend take one in place of a graph.
    Each parameter is also an attribute.

    Parameters
    ----------
    width, height : int
        At least 1.
    twist : int
        By keyword only, and stored modulo `width`. It is no depth: a 3D torus is a `Lattice`.

    Raises
    ------
    InvalidInputError
        If an argument, here or in a method, is not a whole number in range.
    TooLargeError
        From a method: past 20,000,000 entries in a route or a distribution, or 300,000,000 in a spectrum.
        The diameter, average and distribution take a pass over all nodes, of which there may be 10**9.

    Examples
    --------
    >>> torus = ej.Torus(5, 4)
    >>> torus.node(-1, 6), torus.coordinates(14), torus.neighbors(0)
    (14, (4, 2), (1, 6, 5, 4, 19, 15))
    >>> torus.distance(0, np.array([0, 6, 12])), torus.route(0, 12)
    (array([0, 1, 2]), [0, 6, 12])
    >>> torus.diameter(), torus.distance_distribution()
    (3, [1, 6, 11, 2])
    >>> nx.wiener_index(ej.Torus(48, 24))
    9287424.0
    """

    width: int
    height: int
    twist: int = field(default=0, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "width", whole(self.width, "width", minimum=1))
        object.__setattr__(self, "height", whole(self.height, "height", minimum=1))
        object.__setattr__(self, "twist", whole(self.twist, "twist") % self.width)

    def __eq__(self, other: object) -> bool:
        return self._quotient == other._quotient if isinstance(other, Torus) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._quotient)

    def __repr__(self) -> str:
        return f"Torus({shown(self.width)}, {shown(self.height)}, twist={shown(self.twist)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), twist=self.twist), (self.width, self.height)

    @cached_property
    def _quotient(self) -> Quotient:
        return Quotient(self.width, self.height, self.twist)

    @property
    def order(self) -> int:
        """The number of nodes."""
        return self.width * self.height

    @property
    def _periods(self) -> Rows:
        return self._quotient.periods

    @property
    def _steps(self) -> Rows:
        return tuple((dy, dx) for dx, dy in STEPS)

    @property
    def _compass(self) -> Rows:
        return tuple((dy, dx) for dx, dy in COMPASS)

    @property
    def _relations(self) -> Rows:
        return (self.width, 0, 0), (self.twist, self.height, 0)

    def node(self, x: Integers, y: Integers) -> Integers:
        """Return the node at any lattice point, or an array of nodes for arrays."""
        return self._quotient.node(*broadcast(whole_numbers(x, "x"), whole_numbers(y, "y")))

    def coordinates(self, node: Integers) -> tuple[Integers, Integers]:
        """Return a node's point (x, y) in the rectangle, or two arrays for an array."""
        return self._quotient.point(checked_nodes(self, node))

    def _translated(self, node: Integers, by: Integers) -> Integers:
        x, y = self._quotient.point(node)
        dx, dy = self._quotient.point(by)
        return self._quotient.node(x + dx, y + dy)

    def _distance(self, u: Integers, v: Integers) -> Integers:
        return self._quotient.distance(*self._quotient.displacement(u, v))

    def _next_hop(self, u: Integers, v: Integers) -> Integers:
        quotient = self._quotient
        dx, dy = map(_sign, quotient.nearest(*quotient.displacement(u, v)))
        y_moves = dx != -dy  # along D, or along V once x has arrived
        x, y = quotient.point(u)
        return quotient.node(x + dx, y + dy * y_moves)

    def _displacement(self, u: Integers, v: Integers) -> Sequence[Integers]:
        quotient = self._quotient
        dx, dy = quotient.nearest(*quotient.displacement(u, v))
        shared = abs(dx) + abs(dy) - hops(dx, dy)  # the hops along D, each of which stands for two
        along_d = _sign(dx) * shared
        return dx - along_d, dy - along_d, along_d

    def route(self, u: int, v: int) -> list[int]:
        """Return a shortest path from `u` to `v`, both included: along D while that helps, then H, then V."""
        quotient = self._quotient
        u, v = checked_node(self, u), checked_node(self, v)
        dx, dy = quotient.nearest(*quotient.displacement(u, v))
        length = hops(dx, dy)
        require_route(length)

        # A hop along D moves in x and y at once. Without any, y waits until x has arrived.
        taken = np.arange(length + 1, dtype=dtype_for(quotient.order))
        wait = 0 if dx * dy > 0 else abs(dx)
        moved_x = np.minimum(taken, abs(dx))
        moved_y = np.clip(taken - wait, 0, abs(dy))
        x, y = quotient.point(u)
        xs = x + moved_x if dx > 0 else x - moved_x
        ys = y + moved_y if dy > 0 else y - moved_y
        return list(quotient.node(xs, ys).tolist())

    def diameter(self) -> int:
        """Return the greatest distance between two nodes."""
        return max(int(distances.max()) for distances in self._scan())

    def _scan(self) -> Iterator[Array]:
        """Yield the distances from node 0 to every node, a chunk at a time."""
        limits.require(
            self.order,
            limits.SCANNED_NODES,
            of="nodes to measure one by one",
            cure="Sample distance(u, v) instead. An EJNetwork has closed forms at any size.",
        )
        for chunk in chunks(self.order):
            x, y = self._quotient.point(np.arange(chunk.start, chunk.stop))
            yield self._quotient.distance(x, y)

    def _total_distance(self) -> int:
        return sum(int(distances.sum()) for distances in self._scan())

    def distance_distribution(self) -> list[int]:
        """Return how many nodes lie at distance 0, 1, 2, ... from any one node."""
        # Every point is within half of each basis vector of the lattice.
        reach = sum(hops(*vector) for vector in self._quotient.basis) // 2
        require_listable(reach + 1)
        counts = np.zeros(reach + 1, dtype=np.int64)
        for distances in self._scan():
            np.add.at(counts, distances, 1)
        return [int(count) for count in np.trim_zeros(counts, "b")]


def _sign(value: Integers) -> Integers:
    return 1 * (value > 0) - 1 * (value < 0)


def quotient_of(network: Torus) -> Quotient:
    """Return the unchecked arithmetic of a network, for the layers above."""
    return network._quotient


def algebraic_connectivity(network: Torus) -> float:
    """Return the least Laplacian eigenvalue above 0 of a simple network, in O(1).

    Each lattice vector (x, y) gives the character that turns by y/N along H and -x/N along V.
    The eigenvalue grows with the vector's length almost alike in every direction, so the least
    comes from a vector of the reduced basis, or from their sum or difference.
    """
    (a, b), (c, d) = network._quotient.basis
    basis_sum = a + c, b + d
    basis_difference = a - c, b - d
    vectors = (a, b), (c, d), basis_sum, basis_difference
    turns = [(y, -x, y - x) for x, y in vectors]  # along H, V and D, in units of 1/N
    return least_eigenvalue(network.order, turns)


def require_simple(network: Torus) -> None:
    """Refuse a network whose links are not 3N different edges."""
    if not network._quotient.is_simple:
        raise InvalidInputError(
            f"{network} (N = {shown(network.order)}) is too small to be simple and six-regular: steps wrap "
            f"onto one another, leaving each node {network.degree} different neighbours, and three rings "
            "need 6. Use a larger network (an alpha of norm 7 or more, or a torus at least 3 across "
            "every way), or pass cycles=False to a generator for the graph alone."
        )
