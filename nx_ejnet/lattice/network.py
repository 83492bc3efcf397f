"""`Network`: what `Torus` and `Lattice` have in common.

Either answers questions without being built. Translations carry any node to any other, so the
distances from node 0 tell the whole story.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arguments import whole
from nx_ejnet.arrays import Array, Integers, broadcast, chunks, dtype_for, whole_numbers
from nx_ejnet.errors import InvalidInputError, TooLargeError, shown


class Network(ABC):
    """A wrapped grid on the nodes ``0..N-1``, which stands in for its graph in the networkx backend."""

    __networkx_backend__ = "ejnet"

    @property
    @abstractmethod
    def order(self) -> int:
        """The number of nodes."""

    @property
    @abstractmethod
    def _dimensions(self) -> int:
        """The number of coordinates of a point."""

    @abstractmethod
    def _distance(self, u: Integers, v: Integers) -> Integers:
        """Return the hops between checked nodes: two ints, or two flat arrays of one length."""

    @abstractmethod
    def _total_distance(self) -> int:
        """Return the sum of the distances from one node."""

    def distance(self, u: Integers, v: Integers) -> Integers:
        """Return the number of hops between two nodes. Arrays are paired up."""
        return paired_up(self, self._distance, checked_ends(self, u), checked_ends(self, v))

    def average_distance(self) -> float:
        """Return the mean distance over pairs of different nodes."""
        try:
            return self._total_distance() / max(self.order - 1, 1)
        except OverflowError:
            raise TooLargeError(
                f"The average distance of {self} is past the limit of a float, about 1e308. "
                "Use diameter(), which is an exact integer."
            ) from None

    def is_directed(self) -> bool:
        """Return False. networkx asks this of a graph before it turns to the backend."""
        return False

    def is_multigraph(self) -> bool:
        """Return False. networkx asks this of a graph before it turns to the backend."""
        return False


def total_distance(network: Network) -> int:
    """Return the sum of the distances from one node, for the layers above."""
    return network._total_distance()


def paired_up(network: Network, formula: Callable[..., Integers], *arguments: Integers) -> Integers:
    """Apply a formula to ints, or to arrays a flat chunk at a time. Its values are less than the order."""
    arguments = broadcast(*arguments)
    first = arguments[0]
    if isinstance(first, int):
        return formula(*arguments)
    result: Array = np.empty(first.size, dtype=dtype_for(network.order))
    flat = [argument.ravel() for argument in arguments]
    for chunk in chunks(first.size):
        result[chunk] = formula(*(argument[chunk] for argument in flat))
    return result.reshape(first.shape)


def checked_ends(network: Network, given: object) -> Integers:
    """Do as `checked_nodes`, and also refuse a tuple that may be a point of this network."""
    _refuse_point(given, network._dimensions)
    return checked_nodes(network, given)


def checked_node(network: Network, node: object) -> int:
    """Return one node of the network as an int."""
    _refuse_point(node, network._dimensions)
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
        cure="Use distance(u, v) for its length, and on neighbors(u) to choose the next hop.",
    )


def require_listable(length: int) -> None:
    """Refuse a distribution of distances that is too long for a list."""
    limits.require(
        length,
        limits.PYTHON_INTEGERS,
        of="distances to list",
        cure="Use diameter() and average_distance(), or sample distance(u, v).",
    )
