"""Recognise a triangular torus, by unfolding it row by row onto the plane.

On such a torus a node's neighbours form a 6-cycle, its *wheel*, which tells "straight on" from a turn.
A wrap-around of length 3 adds chords to the wheel, but from 10 nodes up never a second 6-cycle. So one
table, from the 15 possible edges among six nodes to their only 6-cycle, serves thick and thin tori alike.

Straight lines then suggest a width, a height, a twist and a place for every node. That is only a guess,
since a Klein bottle looks the same nearby. Only a comparison of the two edge sets may say yes.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise, permutations
from math import isqrt
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from nx_ejnet.arrays.integers import Array, chunks, inverse, orbit
from nx_ejnet.arrays.traversals import components, degrees, sorted_heads
from nx_ejnet.errors import NotATorusError, shown
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.triangular_grid import PERMUTATIONS, STEPS, SYMMETRIES, Quotient, Symmetry
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of

_SMALLEST_ORDER = 10  # of a torus whose wheels show
_SHORT_LINE = 16  # times the root of the order: a line this short is quick to follow node by node

# A node's *code* has a bit for each two of its slots whose neighbours are joined.
_BITS = {pair: 1 << place for place, pair in enumerate(combinations(range(6), 2))}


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

    wheels = _Wheels(neighbours)
    wheelless = wheels.missing()
    guesses: Iterable[tuple[Quotient, Array]] = ()
    if order < _SMALLEST_ORDER:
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


class _Wheels:
    """Arcs and their turns. Arc ``6*node + slot`` leads to ``neighbours[node, slot]``, which ascend."""

    def __init__(self, neighbours: Array) -> None:
        self.heads = neighbours.ravel()
        self.codes = np.zeros(len(neighbours), dtype=np.uint16)
        self.reverses = 6 * neighbours
        for chunk in chunks(len(neighbours)):
            nodes = np.arange(chunk.start, chunk.stop, dtype=neighbours.dtype)
            near = neighbours[chunk].T.copy()  # (6, chunk)
            for slot in range(6):
                far = neighbours.take(near[slot], axis=0).T.copy()  # (6, chunk)
                slot_back = (far < nodes).sum(axis=0, dtype=np.int8)  # since the neighbours ascend
                self.reverses[chunk, slot] += slot_back
                for other in range(slot + 1, 6):
                    are_joined = (far == near[other]).any(axis=0)
                    self.codes[chunk] |= are_joined * np.uint16(_BITS[slot, other])

    def missing(self) -> Array:
        """Return the nodes whose neighbours do not form exactly one 6-cycle."""
        return np.flatnonzero(_six_cycles().counts[self.codes] != 1)

    def turned(self, arcs: Array, sixths: int) -> Array:
        """Return arcs turned about their tails. Which way is positive differs from node to node."""
        nodes = arcs // 6
        slots = arcs - 6 * nodes
        codes = self.codes.take(nodes).astype(np.int32)
        new_slots = _six_cycles().turns[sixths].take(6 * codes + slots)
        return np.asarray(6 * nodes + new_slots)

    def straight_on(self) -> Array:
        """Return the arc that continues each arc: a permutation, if no wheel is missing."""
        reverses = self.reverses.ravel()
        parts = (reverses[chunk] for chunk in chunks(len(reverses)))
        return np.concatenate([self.turned(part, 3) for part in parts])


class _SixCycles(NamedTuple):
    """The 6-cycles that each code holds."""

    turns: Array  # (sixths, codes, slots) the slot that is so many sixths further round one of them
    counts: Array  # (codes,)


@cache
def _six_cycles() -> _SixCycles:
    codes = np.arange(1 << len(_BITS))
    turns = np.zeros((6, len(codes), 6), dtype=np.int8)
    counts = np.zeros(len(codes), dtype=np.int8)
    for rest in permutations(range(1, 6)):
        if rest[0] > rest[-1]:  # the same cycle, backwards
            continue
        cycle = (0, *rest)
        edges = map(sorted, pairwise((*cycle, 0)))
        needed = sum(_BITS[low, high] for low, high in edges)
        holding = np.flatnonzero(codes & needed == needed)
        counts[holding] += 1
        for sixths in range(6):
            turns[sixths, holding[:, None], cycle] = np.roll(cycle, -sixths)
    return _SixCycles(turns, counts)


def _followed(wheels: _Wheels) -> Iterator[tuple[Quotient, Array]]:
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


def _long_line(wheels: _Wheels, following: Array) -> Array:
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
            links = quotient.ends(np.arange(3 * order)).tolist()
            matcher = nx.isomorphism.GraphMatcher(nx.Graph(links), graph)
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
