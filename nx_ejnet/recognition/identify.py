"""The one entry to recognition, for the finders, the pictures and the backend."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import components, degrees
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.errors import NotATorusError, SearchTimeoutError
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.abelian import Lattice
from nx_ejnet.lattice.triangular_torus import Torus
from nx_ejnet.recognition.development import enclosing_lattice
from nx_ejnet.recognition.frames import develop_whole
from nx_ejnet.recognition.pieces import develop_piece
from nx_ejnet.recognition.squares import Adjacency, not_a_lattice
from nx_ejnet.recognition.unfolding import may_be_triangular, unfold

_SMALLEST_SHARE = 4  # a piece has at least one in so many of its lattice's nodes


@dataclass(frozen=True, eq=False)
class Placement:
    """A graph on a network: a whole triangular torus, another whole lattice, or a piece of a lattice."""

    network: Torus | Lattice
    nodes: Array  # the network's node for each node of the graph
    is_whole: bool  # whether it has every node and link of the network, however often and whichever way


def identify(table: EdgeTable, clock: Clock | None = None) -> Placement | None:
    """Return where a graph lies, or None if it lies on no lattice or time runs out.

    Only which nodes are joined matters. A triangular torus takes linear time, and is not cut short.
    A search passes its `clock`. It only wants a start, so for that a stubborn piece is soon given up.
    """
    u, v = table.simple_edges
    if may_be_triangular(table.order, u, v):
        with suppress(NotATorusError):
            network, nodes = unfold(table.labels, u, v)
            return Placement(network, nodes, is_whole=True)
    with suppress(NotATorusError, SearchTimeoutError):  # a quick proof may still answer the caller
        return place(table.order, u, v, Budget(clock or Clock(), "recognition"), thorough=clock is None)
    return None


def place(order: int, u: Array, v: Array, budget: Budget, *, thorough: bool = True) -> Placement:
    """Lay a simple graph on a lattice by its squares, or raise `NotATorusError` with the reason."""
    if order == 1:
        return Placement(Lattice([1]), np.zeros(1, dtype=np.int64), is_whole=True)
    degree = degrees(order, u, v)
    if len(u) and not degree.all():
        return _with_isolated_nodes(degree > 0, u, v, budget)
    graph = Adjacency.of(order, u, v)
    graph.require_squares()

    development = None
    is_regular = bool(degree.min() == degree.max())
    if is_regular:
        with suppress(NotATorusError):  # it may be a piece, or have a line of four that a lap turns
            whole = develop_whole(graph, budget)
            whole.require_distinct_points()
            development = whole
    if development is None:
        if components(order, u, v).any():
            raise not_a_lattice("it is disconnected")
        development = develop_piece(graph, budget, thorough=thorough)

    lattice, nodes = enclosing_lattice(development)
    if lattice.order > _SMALLEST_SHARE * order:
        raise not_a_lattice(f"it would fill less than 1/{_SMALLEST_SHARE} of {lattice}")
    return Placement(lattice, nodes, is_whole=is_regular and lattice.order == order)


def _with_isolated_nodes(is_linked: Array, u: Array, v: Array, budget: Budget) -> Placement:
    """Place the nodes that have links, and give vacant places to those that have lost them all."""
    number = np.cumsum(is_linked) - 1
    linked = place(int(is_linked.sum()), number[u], number[v], budget)
    vacant = np.setdiff1d(np.arange(linked.network.order), linked.nodes)
    isolated = np.flatnonzero(~is_linked)
    if len(isolated) > len(vacant):
        raise not_a_lattice("it is disconnected")
    nodes = linked.nodes[number]
    nodes[isolated] = vacant[: len(isolated)]
    return Placement(linked.network, nodes, is_whole=False)
