"""Tell from its edges alone whether a graph is a lattice or a piece of one, and which.

The public functions give the reason if it is not. `identify` serves the finders, the pictures and the
backend. A triangular torus is read from its wheels, by `unfolding`. Any other lattice is read from its
`squares`: `frames` or `pieces` gives each dart a direction, and `development` proves the result.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import components, degrees
from nx_ejnet.calls.arguments import flag
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.errors import NotATorusError, SearchTimeoutError
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.lattice.abelian import Lattice
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.triangular_torus import Torus
from nx_ejnet.recognition.development import enclosing_lattice
from nx_ejnet.recognition.embedding import Embedding
from nx_ejnet.recognition.frames import develop_whole
from nx_ejnet.recognition.pieces import develop_piece
from nx_ejnet.recognition.squares import Adjacency, not_a_lattice
from nx_ejnet.recognition.unfolding import may_be_triangular, unfold

_SMALLEST_SHARE = 4  # a piece has at least one in so many of its lattice's nodes


def recognize(graph: Graph) -> Embedding:
    """Return an `Embedding`: an isomorphism from a graph to a six-regular triangular torus.

    Labels, their order and stored attributes play no part. The time is near-linear for
    every torus, thin ones included.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes.

    Raises
    ------
    NotATorusError
        With the reason.
    InvalidInputError
        If `graph` is not an undirected graph without loops.

    Examples
    --------
    >>> ej.recognize(nx.triangular_lattice_graph(8, 12, periodic=True)).network
    Torus(24, 2, twist=10)
    >>> ej.recognize(nx.paley_graph(13)).network
    EJNetwork((1, 3))
    """
    table = EdgeTable.of(source_of(graph))
    network, nodes = unfold(table.labels, table.u, table.v)
    return Embedding(network, table.labels, nodes)


def is_ej_graph(graph: Graph) -> bool:
    """Return whether a graph is a six-regular Eisenstein-Jacobi network.

    Parameters
    ----------
    graph : graph
        Read, or refused, as by `recognize`, which gives the alpha or the reason why the graph is no torus.

    Examples
    --------
    >>> ej.is_ej_graph(nx.complete_graph(7)), ej.is_ej_graph(ej.torus_graph(6, 4))
    (True, False)
    """
    try:
        return isinstance(recognize(graph).network, EJNetwork)
    except NotATorusError:
        return False


def recognize_lattice(graph: Graph, *, partial: bool = False) -> Embedding:
    """Return an isomorphism from a graph to a lattice: a torus, a hypercube, a circulant and so on.

    Labels, their order and stored attributes play no part, and the time is near-linear. Every
    lattice is found in which no two nodes have more than two common neighbours. Others, which
    wrap around within four links in unusual ways, are declined: `NotATorusError` gives the reason.

    Parameters
    ----------
    graph : graph
        Read, or refused, as by `recognize`.
    partial : bool
        Also take a large piece of a lattice: one with dead links, dead nodes, dead blocks or open sides.
        An open side counts as one whose wrap-around links are dead. Some node must have all its links,
        and a quarter of the nodes must be left. The search is bounded, so it may decline a very ragged piece.

    Returns
    -------
    Embedding
        Its ``network`` is a `Lattice` with one dimension for each step, and ``mapping`` takes the
        graph exactly onto ``lattice_graph(network)``. It takes a piece into that graph.

    Examples
    --------
    >>> ej.recognize_lattice(nx.grid_graph([8, 5, 4], periodic=True)).network
    Lattice([4, 5, 8])
    >>> G = nx.grid_2d_graph(6, 7, periodic=True)
    >>> G.remove_nodes_from([(2, 2), (2, 3)])
    >>> found = ej.recognize_lattice(G, partial=True)
    >>> found.network, found.network.order - len(found.mapping)
    (Lattice([6, 7]), 2)
    """
    partial = flag(partial, "partial")
    table = EdgeTable.of(source_of(graph))
    if table.has_parallel:
        raise not_a_lattice("it has parallel edges")
    degree = table.degrees
    if not partial and table.order and degree.min() != degree.max():
        extremes = int(degree.argmin()), int(degree.argmax())
        low, high = (f"node {table.in_words(node)} has degree {degree[node]}" for node in extremes)
        raise _not_whole(f"{low}, while {high}")
    placement = _place(table.order, table.u, table.v, Budget(Clock(), "recognition"))
    if not (partial or placement.is_whole):
        raise _not_whole(f"it is only a piece of {placement.network}")
    return Embedding(placement.network, table.labels, placement.nodes)


def _not_whole(reason: str) -> NotATorusError:
    return not_a_lattice(f"{reason}. For a lattice with damage or open sides, pass partial=True")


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
    budget = Budget(clock or Clock(), "recognition")
    with suppress(NotATorusError, SearchTimeoutError):  # a quick proof may still answer the caller
        return _place(table.order, u, v, budget, thorough=clock is None)
    return None


def _place(order: int, u: Array, v: Array, budget: Budget, *, thorough: bool = True) -> Placement:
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
    linked = _place(int(is_linked.sum()), number[u], number[v], budget)
    vacant = np.setdiff1d(np.arange(linked.network.order), linked.nodes)
    isolated = np.flatnonzero(~is_linked)
    if len(isolated) > len(vacant):
        raise not_a_lattice("it is disconnected")
    nodes = linked.nodes[number]
    nodes[isolated] = vacant[: len(isolated)]
    return Placement(linked.network, nodes, is_whole=False)
