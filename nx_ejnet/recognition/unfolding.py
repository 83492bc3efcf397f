"""Find the lattice of a graph that may be a triangular torus.

Straight lines suggest a width, a height, a twist and a place for every node. That is only a
guess, since a Klein bottle looks the same nearby. Only a comparison of the two edge sets may
say yes.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import isqrt
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array, chunks, inverse, orbit
from nx_ejnet.connectivity import components, degrees
from nx_ejnet.errors import NotATorusError, shown
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.plane import PERMUTATIONS, STEPS, SYMMETRIES, Symmetry
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.lattice.torus import Torus, quotient_of
from nx_ejnet.recognition.wheels import SMALLEST_ORDER, Wheels, neighbour_rows


def may_be_triangular(order: int, u: Array, v: Array) -> bool:
    """Return whether six links join the neighbours of node 0. This pre-check spares a 3D torus the rest."""
    if not order or len(u) != 3 * order:
        return False
    is_near = np.zeros(order, dtype=bool)
    is_near[v[u == 0]] = is_near[u[v == 0]] = True
    return int(np.count_nonzero(is_near[u] & is_near[v])) >= 6


def unfold(labels: Sequence[Any], u: Array, v: Array) -> tuple[Torus, Array]:
    """Return a canonical network and its node for each of the graph's, or raise `NotATorusError`."""
    order = len(labels)
    if not order:
        raise _refusal("it has no nodes")
    degree = degrees(order, u, v)
    if (degree != 6).any():
        node = int(np.argmax(degree != 6))
        raise _refusal(f"node {shown(labels[node])} has degree {degree[node]}, not 6")
    neighbours = neighbour_rows(order, u, v)
    if len(repeats := np.argwhere(neighbours[:, 1:] == neighbours[:, :-1])):
        node, slot = repeats[0]
        raise _refusal(f"it has parallel edges {shown((labels[node], labels[neighbours[node, slot]]))}")

    wheels = Wheels(neighbours)
    wheelless = wheels.missing()
    guesses: Iterable[tuple[Quotient, Array]] = ()
    if order < SMALLEST_ORDER:
        guesses = _tiny(order, u, v)
    elif not len(wheelless):
        guesses = _followed(wheels)
    for quotient, grid in guesses:
        network, nodes = _canonical(quotient, grid)
        links = quotient_of(network).links(nodes[u], nodes[v])
        # The nodes are all different, no two edges are parallel, and there are as many as links.
        if links.min() >= 0:
            return network, nodes

    if parts := components(order, u, v).max():
        raise _refusal(f"it is disconnected, with {parts + 1} components")
    if len(wheelless):
        label = labels[wheelless[0]]
        raise _refusal(f"the neighbours of node {shown(label)} do not form one ring of six triangles")
    raise _refusal(
        "every node lies in six triangles, but the straight lines do not close up as on a torus; "
        "it is a Klein bottle, or has stray edges"
    )


def _refusal(reason: str) -> NotATorusError:
    return NotATorusError(
        f"The graph is not a six-regular triangular torus: {reason}. decompose takes other graphs too."
    )


def _followed(wheels: Wheels) -> Iterator[tuple[Quotient, Array]]:
    """Yield a quotient and the graph's node at each of its nodes, if the lines suggest any."""
    order, following = len(wheels.codes), wheels.straight_on()
    # One of the three lines through a node of a torus has sqrt(n) nodes or more. With it as
    # the bottom row, there are few rows to loop over. One not much longer is quickest to follow.
    starts = [int(wheels.turned(np.array([0]), sixths)[0]) for sixths in range(3)]
    lines = (orbit(following, start, most) for most in (16 * isqrt(order), order) for start in starts)
    bottom = np.array(next((line for line in lines if len(line) ** 2 >= order), []))
    if not len(bottom) or order % len(bottom):
        return
    width, height = len(bottom), order // len(bottom)
    # Two wheels in a row turn the same way if the D neighbour of one is the V neighbour of the next.
    diagonal, left, right = (wheels.turned(bottom, sixths) for sixths in (1, 2, -2))
    flips = wheels.heads[diagonal[:-1]] != wheels.heads[left[1:]]
    upward = np.where(np.append(0, np.cumsum(flips)) % 2, right, left)
    grid = np.empty((height, width), dtype=np.int64)
    for row in grid:
        row[:], upward = upward // 6, following[upward]
    if np.bincount(grid.ravel(), minlength=order).all():
        yield Quotient(width, height, int(np.argmin(upward // 6))), grid.ravel()


def _tiny(order: int, u: Array, v: Array) -> Iterator[tuple[Quotient, Array]]:
    """Yield the same for the four tori that are too dense to show their lines."""
    import igraph

    graph = igraph.Graph(order, np.column_stack([u, v]).tolist())
    shapes = ((width, order // width) for width in range(order, 0, -1) if order % width == 0)
    for quotient in (Quotient(width, height, twist) for width, height in shapes for twist in range(width)):
        if quotient.is_simple:
            model = igraph.Graph(order, quotient.ends(np.arange(3 * order)).tolist())
            same, grid, _ = model.isomorphic_bliss(graph, return_mapping_12=True)
            if same:
                yield quotient, np.array(grid)


def _canonical(quotient: Quotient, grid: Array) -> tuple[Torus, Array]:
    """Return the one network that stands for all orientations, and each graph node's place in it."""
    if alpha := quotient.normalized_alpha:
        network: Torus = EJNetwork(alpha)
    else:
        least = min(map(quotient.turned, PERMUTATIONS), key=lambda turned: (turned.height, turned.twist))
        network = Torus(least.width, least.height, least.twist)
    target = quotient_of(network)

    def renumbered(turn: Symmetry) -> int:
        return sum(grid[quotient.node(*turn.inverse()(*step))] != target.node(*step) for step in STEPS)

    # A graph that is numbered as its network already keeps its numbers.
    turn = min((turn for turn in SYMMETRIES if quotient.turned(turn) == target), key=renumbered)
    nodes = inverse(grid)
    for chunk in chunks(len(nodes)):
        nodes[chunk] = target.node(*turn(*quotient.point(nodes[chunk])))
    return network, nodes
