"""Find the lattice of a graph that may be a triangular torus, by unrolling it row by row onto the plane.

Straight lines suggest a width, a height, a twist and a place for every node. That is only a
guess, since a Klein bottle looks the same nearby. Only a comparison of the two edge sets may
say yes.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import isqrt
from typing import Any

import networkx as nx
import numpy as np

from nx_ejnet.arrays.integers import Array, chunks, inverse, orbit
from nx_ejnet.arrays.traversals import components, degrees, sorted_heads
from nx_ejnet.errors import NotATorusError, shown
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.plane import PERMUTATIONS, STEPS, SYMMETRIES, Symmetry
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of
from nx_ejnet.recognition.wheels import SMALLEST_ORDER, Wheels

_SHORT_LINE = 16  # times the root of the order: a line this short is quick to follow node by node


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
    neighbours = sorted_heads(u, v).reshape(order, 6)
    repeats = np.argwhere(neighbours[:, 1:] == neighbours[:, :-1])
    if len(repeats):
        node, slot = repeats[0]
        raise _refusal(f"it has parallel edges {shown((labels[node], labels[neighbours[node, slot]]))}")

    wheels = Wheels(neighbours)
    wheelless = wheels.missing()
    guesses: Iterable[tuple[Quotient, Array]] = ()
    if order < SMALLEST_ORDER:
        guesses = _tiny(neighbours)
    elif not len(wheelless):
        guesses = _followed(wheels)
    for quotient, grid in guesses:
        # The nodes are all different, and a simple torus has as many links as the graph has edges.
        if quotient.is_simple and _has_every_link(neighbours, quotient, grid):
            return _canonical(quotient, grid)

    parts = components(order, u, v).max() + 1
    if parts > 1:
        raise _refusal(f"it is disconnected, with {parts} components")
    if len(wheelless):
        label = labels[wheelless[0]]
        raise _refusal(f"the neighbours of node {shown(label)} do not form one ring of six triangles")
    raise _refusal(
        "every node lies in six triangles, but the straight lines do not close up as on a torus; "
        "it is a Klein bottle, or has stray edges"
    )


def _has_every_link(neighbours: Array, quotient: Quotient, grid: Array) -> bool:
    """Return whether the graph joins the ends of each link. `grid` has its node at each of the quotient's."""
    for chunk in chunks(len(grid)):
        own = neighbours[grid[chunk]]  # (nodes, 6)
        wanted = grid[quotient.targets(np.arange(chunk.start, chunk.stop))]  # (nodes, 3)
        # No neighbour is listed twice, so each wanted one matches once at most.
        if np.count_nonzero(wanted.T[:, None] == own.T) < wanted.size:
            return False
    return True


def _refusal(reason: str) -> NotATorusError:
    return NotATorusError(
        f"The graph is not a six-regular triangular torus: {reason}. decompose takes other graphs too."
    )


def _followed(wheels: Wheels) -> Iterator[tuple[Quotient, Array]]:
    """Yield a quotient and the graph's node at each of its nodes, if the lines suggest any."""
    order = len(wheels.codes)
    following = wheels.straight_on()
    bottom = _long_line(wheels, following)
    if not len(bottom) or order % len(bottom):
        return
    width = len(bottom)
    height = order // width

    # Each wheel turns in a sense of its own. Two in a row agree if they name the same node above them:
    #
    #     left  diagonal = next left
    #         \   /   \
    #          node --> next          a turn of one sixth from the row is `diagonal`, and of two `left`
    #         /
    #    right                        which is `left` to a wheel that turns the other way
    diagonal = wheels.turned(bottom, 1)
    left = wheels.turned(bottom, 2)
    right = wheels.turned(bottom, -2)
    flips = wheels.heads[diagonal[:-1]] != wheels.heads[left[1:]]
    is_mirrored = np.append(0, np.cumsum(flips)) % 2

    # All the columns climb together, and come back to the bottom row shifted by the twist.
    upward = np.where(is_mirrored, right, left)
    grid = np.empty((height, width), dtype=np.int64)
    for row in grid:
        row[:] = upward // 6
        upward = following[upward]
    twist = int(np.argmin(upward // 6))  # the column that comes back to node 0, where the row begins
    if np.bincount(grid.ravel(), minlength=order).all():
        yield Quotient(width, height, twist), grid.ravel()


def _long_line(wheels: Wheels, following: Array) -> Array:
    """Return the arcs of a line through node 0 with sqrt(n) nodes or more, or none.

    Every torus has one. With it as the bottom row, there are few rows to loop over.
    """
    order = len(wheels.codes)
    for most in _SHORT_LINE * isqrt(order), order:
        for sixths in range(3):
            start = wheels.turned(np.array([0]), sixths).item()
            line = orbit(following, start, most)
            if len(line) ** 2 >= order:
                return np.array(line)
    return np.arange(0)


def _tiny(neighbours: Array) -> Iterator[tuple[Quotient, Array]]:
    """Yield the same for the four tori that are too dense to show their lines."""
    order = len(neighbours)
    graph = nx.from_dict_of_lists(dict(enumerate(neighbours.tolist())))
    widths = [width for width in range(order, 0, -1) if order % width == 0]
    for width in widths:
        for twist in range(width):
            quotient = Quotient(width, order // width, twist)
            if not quotient.is_simple:
                continue
            yield quotient, np.arange(order)  # so that a graph which is numbered rightly keeps its numbers
            model: nx.Graph[int] = nx.Graph(quotient.ends(np.arange(3 * order)).tolist())
            matcher = nx.isomorphism.GraphMatcher(model, graph)
            if matcher.is_isomorphic():
                yield quotient, np.array([matcher.mapping[node] for node in range(order)])


def _canonical(quotient: Quotient, grid: Array) -> tuple[Torus, Array]:
    """Return the one network that stands for all orientations, and each graph node's place in it.

    An EJ network is named by its generator alpha. Any other torus takes the least of the six ways to permute
    its three directions. The nodes are then moved by one of the twelve `SYMMETRIES`, which also reverse them.
    """
    alpha = quotient.normalized_alpha
    if alpha:
        network: Torus = EJNetwork(alpha)
    else:
        orientations = map(quotient.turned, PERMUTATIONS)
        least = min(orientations, key=lambda turned: (turned.height, turned.twist))
        network = Torus(least.width, least.height, twist=least.twist)
    target = quotient_of(network)

    def changed_numbers(turn: Symmetry) -> int:
        """Count the neighbours of node 0 whose numbers a turn would change."""
        back = turn.inverse()
        old_numbers = [grid[quotient.node(*back(*step))] for step in STEPS]
        new_numbers = [target.node(*step) for step in STEPS]
        return int(np.not_equal(old_numbers, new_numbers).sum())

    # A graph that is numbered as its network already keeps its numbers.
    turns = [turn for turn in SYMMETRIES if quotient.turned(turn) == target]
    turn = min(turns, key=changed_numbers)
    nodes = inverse(grid)
    for chunk in chunks(len(nodes)):
        nodes[chunk] = target.node(*turn(*quotient.point(nodes[chunk])))
    return network, nodes
