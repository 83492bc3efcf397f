"""`Network`: what `Torus` and `Lattice` have in common.

Either is the Cayley graph of a finite abelian group, and answers questions without being built. Translations
carry any node to any other, so the distances from node 0 tell the whole story. With k steps, the link
``k*node + step`` leaves a node forward.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, overload

import numpy as np

from nx_ejnet.arrays.integers import (
    Array,
    Integers,
    broadcast,
    chunks,
    dtype_for,
    exact,
    progression,
    require_entries,
    whole_numbers,
)
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import whole
from nx_ejnet.errors import InvalidInputError, TooLargeError, shown
from nx_ejnet.lattice.disjoint_routes import shortest_disjoint_routes
from nx_ejnet.lattice.hermite import Rows, moved, number_of, point_of
from nx_ejnet.lattice.spectrum import adjacency_spectrum


class Network(ABC):
    """A wrapped grid on the nodes ``0..N-1``, which stands in for its graph in the networkx backend."""

    __networkx_backend__ = "ejnet"

    @property
    @abstractmethod
    def order(self) -> int:
        """The number of nodes."""

    @property
    @abstractmethod
    def _periods(self) -> Rows:
        """The wrap-around vectors in Hermite form, whose box numbers the nodes."""

    @property
    @abstractmethod
    def _steps(self) -> Rows:
        """The forward steps, along the axes of that box."""

    @property
    @abstractmethod
    def _relations(self) -> Rows:
        """A basis of the ways right round the network, each as its hops along each step."""

    @property
    @abstractmethod
    def _compass(self) -> Rows:
        """The steps and their reverses, in the order of `neighbors`."""

    @abstractmethod
    def _translated(self, node: Integers, by: Integers) -> Integers:
        """Return where the translation that takes node 0 to `by` takes a node. Arrays are broadcast."""

    @abstractmethod
    def _next_hop(self, u: Integers, v: Integers) -> Integers:
        """Return the second node of the route, for arguments like those of `_distance`."""

    @abstractmethod
    def _displacement(self, u: Integers, v: Integers) -> Sequence[Integers]:
        """Return the route's signed hops along each step, for arguments like those of `_distance`."""

    @abstractmethod
    def route(self, u: int, v: int) -> list[int]:
        """Return a shortest path from `u` to `v`, both included."""

    @abstractmethod
    def _distance(self, u: Integers, v: Integers) -> Integers:
        """Return the hops between checked nodes: two ints, or two flat arrays of one length."""

    @abstractmethod
    def _total_distance(self) -> int:
        """Return the sum of the distances from one node."""

    @cached_property
    def _around_origin(self) -> tuple[int, ...]:
        """The `neighbors` of node 0."""
        return tuple(number_of(step, self._periods) for step in self._compass)

    @cached_property
    def _ahead_of_origin(self) -> tuple[int, ...]:
        """The node that each step leads to from node 0."""
        return tuple(number_of(step, self._periods) for step in self._steps)

    @cached_property
    def _different_moves(self) -> Rows:
        """The `_compass` without loops and repeats."""
        moves = dict(zip(self._around_origin, self._compass, strict=True))
        return tuple(move for node, move in moves.items() if node)

    @property
    def degree(self) -> int:
        """The number of different neighbours that each node has, itself apart."""
        return len(self._different_moves)

    @overload
    def neighbors(self, node: int) -> tuple[int, ...]: ...
    @overload
    def neighbors(self, node: Array | Sequence[int]) -> Array: ...
    def neighbors(self, node: Integers) -> Integers:
        """Return a node's neighbours as a tuple or, for an array of nodes, along one more axis.

        A `Torus` lists six, counter-clockwise from H. A `Lattice` lists the node along each step, and then
        back along each. Loops and repeats are kept.

        Examples
        --------
        >>> ej.Lattice([4, 5]).neighbors(0)
        (5, 1, 15, 4)
        >>> ej.Torus(5, 4).neighbors([0, 7])
        array([[ 1,  6,  5,  4, 19, 15],
               [ 8, 13, 12,  6,  1,  2]])
        """
        nodes = _checked_ends(self, node)
        if isinstance(nodes, int):
            return tuple(self._translated(nodes, step) for step in self._around_origin)
        require_entries(nodes.size * len(self._around_origin), "the array of neighbours", self.order)
        around = moved(nodes.ravel(), self._compass, self._periods)
        return around.reshape(*nodes.shape, len(self._compass))

    def distance(self, u: Integers, v: Integers) -> Integers:
        """Return the number of hops between two nodes. Arrays are paired up."""
        return paired_up(self, self._distance, _checked_ends(self, u), _checked_ends(self, v))

    def next_hop(self, u: Integers, v: Integers) -> Integers:
        """Return the node after `u` on ``route(u, v)``, or `u` if that is `v`. Arrays are paired up.

        Examples
        --------
        >>> torus = ej.Torus(5, 4)
        >>> torus.next_hop(0, 12), torus.next_hop(0, range(8))
        (6, array([0, 1, 1, 4, 4, 5, 6, 6]))
        """
        return paired_up(self, self._next_hop, _checked_ends(self, u), _checked_ends(self, v))

    def displacement(self, u: Integers, v: Integers) -> tuple[Integers, ...]:
        """Return the signed number of hops along each step on ``route(u, v)``. Arrays are paired up.

        The steps of a `Torus` are H, V and D. For arrays of nodes there is an array for each step.

        Examples
        --------
        >>> ej.Torus(5, 4).displacement(0, 7)
        (1, 0, 1)
        >>> ej.Lattice.gaussian(3 + 4j).displacement(0, [1, 5, 24])
        (array([0, 1, 0]), array([ 1, -2, -1]))
        """
        u, v = broadcast(_checked_ends(self, u), _checked_ends(self, v))
        if isinstance(u, int):
            return tuple(map(int, self._displacement(u, v)))
        require_entries(u.size * len(self._steps), "the arrays of hops", self.order)
        shape = len(self._steps), u.size
        hops: Array = np.empty(shape, dtype=dtype_for(self.order))
        sources, targets = u.ravel(), v.ravel()
        for chunk in chunks(u.size):
            hops[:, chunk] = self._displacement(sources[chunk], targets[chunk])
        return tuple(hops.reshape(len(hops), *u.shape))

    def disjoint_routes(self, u: int, v: int) -> list[list[int]]:
        """Return as many routes from `u` to `v` as can share no other node, the shortest first.

        There are ``nx.node_connectivity(G, u, v)`` of them: six on a six-regular `Torus`, and `degree` on
        any product of cycles. Only the nodes near the shortest ways round are looked at, unless the network
        is too thin to hold the routes side by side. On a torus their total length is the least possible.
        Near the size limit, which allows only a narrower search, it may be a few hops more.

        Raises
        ------
        InvalidInputError
            If `u` is `v`.
        TooLargeError
            If the nodes to look at, times the degree, are over 5,000,000.

        Examples
        --------
        >>> ej.Lattice([2, 2, 2]).disjoint_routes(0, 1)
        [[0, 1], [0, 2, 3, 1], [0, 4, 5, 1]]
        >>> len(ej.EJNetwork((10**15, 10**15)).disjoint_routes(0, 20))
        6
        """
        u, v = checked_node(self, u), checked_node(self, v)
        if u == v:
            raise InvalidInputError(
                f"u and v are both {shown(u)}, and disjoint routes need two ends. Pass different nodes."
            )
        return shortest_disjoint_routes(self, u, v)

    def average_distance(self) -> float:
        """Return the mean distance over pairs of different nodes."""
        try:
            return self._total_distance() / max(self.order - 1, 1)
        except OverflowError:
            raise TooLargeError(
                f"The average distance of {self} is past the limit of a float, about 1e308. "
                "Use diameter(), which is an exact integer."
            ) from None

    def spectrum(self) -> Array:
        """Return the adjacency eigenvalues, ascending. All links count: a side of 2 twice, and a loop too."""
        return adjacency_spectrum(self._periods, self._steps)

    def is_directed(self) -> bool:
        """Return False. networkx asks this of a graph before it turns to the backend."""
        return False

    def is_multigraph(self) -> bool:
        """Return False. networkx asks this of a graph before it turns to the backend."""
        return False


def total_distance(network: Network) -> int:
    """Return the sum of the distances from one node, for the layers above."""
    return network._total_distance()


def step_count(network: Network) -> int:
    """Return the number of steps. A simple network has so many rings, and so many links for each node."""
    return len(network._steps)


def is_simple(network: Network) -> bool:
    """Return whether each step leads to two neighbours of its own."""
    return network.degree == 2 * step_count(network)


def nodes_ahead(network: Network, node: int) -> list[int]:
    """Return the node that each step leads to."""
    return [network._translated(node, step) for step in network._ahead_of_origin]


def link_ends(network: Network, start: int, stop: int) -> tuple[Array, Array]:
    """Return the two ends of the links that leave the nodes ``start..stop-1``."""
    nodes = exact(progression(range(start, stop)), network.order)
    targets = moved(nodes, network._steps, network._periods)
    return np.repeat(nodes, step_count(network)), targets.ravel()


def links_between(network: Network, u: Array, v: Array) -> Array:
    """Return the link between each two neighbours of a simple network."""
    periods, k = network._periods, step_count(network)
    behind = [number_of([-dx for dx in step], periods) for step in network._steps]
    moves: Array = np.array([*network._ahead_of_origin, *behind], dtype=dtype_for(network.order))
    by_number = np.argsort(moves)

    links: Array = np.empty(len(u), dtype=dtype_for(network.order * k))
    for chunk in chunks(len(u)):
        tails, heads = u[chunk], v[chunk]
        ends = zip(point_of(tails, periods), point_of(heads, periods), strict=True)
        differences = number_of([to - at for at, to in ends], periods)
        move = by_number[np.searchsorted(moves, differences, sorter=by_number)]
        sources = exact(np.where(move < k, tails, heads), network.order * k)
        links[chunk] = k * sources + move % k
    return links


def paired_up(network: Network, formula: Callable[..., Integers], *arguments: Integers) -> Integers:
    """Apply a formula to ints, or to arrays a flat chunk at a time. Its values are less than the order."""
    arguments = broadcast(*arguments)
    first = arguments[0]
    if isinstance(first, int):
        return formula(*arguments)
    require_entries(first.size, "the paired arrays", network.order)
    result: Array = np.empty(first.size, dtype=dtype_for(network.order))
    flat = [argument.ravel() for argument in arguments]
    for chunk in chunks(first.size):
        result[chunk] = formula(*(argument[chunk] for argument in flat))
    return result.reshape(first.shape)


def _checked_ends(network: Network, given: object) -> Integers:
    """Do as `checked_nodes`, and also refuse a tuple that may be a point of this network."""
    _refuse_point(given, len(network._periods))
    return checked_nodes(network, given)


def checked_node(network: Network, node: object) -> int:
    """Return one node of the network as an int."""
    _refuse_point(node, len(network._periods))
    return int(checked_nodes(network, node, whole))


def checked_nodes(
    network: Network, given: object, read: Callable[[Any, str], Integers] = whole_numbers
) -> Integers:
    """Return a node of the network as an int, or several as an array."""
    _refuse_point(given, 2)
    nodes = read(given, "node")
    extremes = [nodes]
    if not isinstance(nodes, int):
        extremes = [nodes.min(initial=0), nodes.max(initial=0)]
    for node in map(int, extremes):
        if not 0 <= node < network.order:
            raise InvalidInputError(
                f"{shown(node)} is not a node of {network}. Pass a number from 0 to "
                f"{shown(network.order - 1)}; node(*point) gives the number of a lattice point."
            )
    return nodes


def _refuse_point(given: object, dimensions: int) -> None:
    if isinstance(given, tuple) and len(given) == dimensions:
        raise InvalidInputError(
            f"{shown(given)} looks like a lattice point, but nodes are numbers. "
            "Pass node(*point) for a point, or a list for several nodes."
        )


def refuse_network(value: object, name: str, wanted: str) -> None:
    """Refuse a network as an argument that it cannot be, and name the functions that take it."""
    if isinstance(value, Network):
        raise InvalidInputError(
            f"{name} is {value}, which is not {wanted}. The network knows its distances as it is. "
            "`G = ej.lattice_graph(network)` builds its graph with the rings marked, as lattice_igraph "
            "does for igraph, and `table = ej.decompose(G).to_table()` lists rings as columns."
        )


def require_route(hops: int) -> None:
    """Refuse a route that is too long for a list."""
    limits.require(
        hops + 1,
        limits.PYTHON_INTEGERS,
        of="nodes on the route",
        cure="Use distance(u, v) for its length, and next_hop(u, v) to follow it.",
    )


def require_listable(length: int) -> None:
    """Refuse a distribution of distances that is too long for a list."""
    limits.require(
        length,
        limits.PYTHON_INTEGERS,
        of="distances to list",
        cure="Use diameter() and average_distance(), or sample distance(u, v).",
    )
