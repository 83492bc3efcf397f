"""Tell from its edges alone whether a graph is a lattice, and which.

A *frame* lists a node's neighbours, one for each step and its reverse. Two links at a node lie on
one square, unless they are opposite. So squares carry a frame from a node to its neighbour, and
along a spanning tree to every node. Each column of the frames then moves the whole graph by one
step, and following these moves gives the periods and a place for every node.

All that is a guess, since a Klein bottle looks the same nearby. Only a comparison of each move
with the lattice's own may say yes.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array, chunks, inverse, orbit
from nx_ejnet.connectivity import degrees, spanning_tree
from nx_ejnet.errors import NotATorusError, shown
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.graphs.table import EdgeTable, has_parallel
from nx_ejnet.lattice.abelian import Lattice, translations
from nx_ejnet.recognition.wheels import neighbour_rows
from nx_ejnet.results import Embedding

_CELLS = 2**19  # compared at once, which is about what the processor's cache holds
_UNLIKE = "its squares do not fit together as a lattice's do"


def recognize_lattice(graph: Graph) -> Embedding:
    """Return an isomorphism from a graph to a lattice: a torus, a hypercube, a circulant and so on.

    Labels, their order and stored attributes play no part, and the time is near-linear. Every
    lattice is found in which no two nodes have more than two common neighbours. Others, which
    wrap around within four links in unusual ways, are declined: `NotATorusError` gives the reason.

    Parameters
    ----------
    graph : graph
        Read, or refused, as by `recognize`.

    Returns
    -------
    Embedding
        Its ``network`` is a `Lattice` with one dimension for each step, and ``mapping`` takes the
        graph exactly onto ``lattice_graph(network)``.

    Examples
    --------
    >>> ej.recognize_lattice(nx.grid_graph([8, 5, 4], periodic=True)).network
    Lattice([4, 5, 8])
    """
    table = EdgeTable.of(source_of(graph))
    if has_parallel(table.order, table.u, table.v):
        raise _refusal("it has parallel edges")
    if table.order and (degree := table.degrees).min() != degree.max():
        extremes = int(degree.argmin()), int(degree.argmax())
        low, high = (f"node {shown(table.labels[node])} has degree {degree[node]}" for node in extremes)
        raise _refusal(f"{low}, while {high}")
    lattice, nodes = unroll(table.order, table.u, table.v)
    return Embedding(lattice, table.labels, nodes)


def unroll(order: int, u: Array, v: Array) -> tuple[Lattice, Array]:
    """Return a lattice and each node's place in it, or raise `NotATorusError`. Parallel edges count once."""
    if order == 1:
        return Lattice([1]), np.zeros(1, dtype=np.int64)
    if not len(u) or np.ptp(degrees(order, u, v)):
        raise _refusal("it is not regular" if len(u) else "it has no edges")
    near = neighbour_rows(order, u, v)
    is_first = np.diff(near, prepend=np.int32(-1)) != 0
    copies = np.unique(near[0], return_counts=True)[1]
    if (is_first.sum(axis=1) != len(copies)).any():
        raise _refusal("only some of its edges are parallel")
    near = near[is_first].reshape(order, -1)
    opposite = _opposites(near)
    # Numbered along the tree, neighbours lie close together in memory.
    reached, parents = spanning_tree(near)
    if len(reached) < order:
        raise _refusal("it is disconnected")
    numbers = inverse(reached)
    near = numbers[near[reached]]
    frames = np.take_along_axis(near, _along_tree(parents, _carried(near, parents), _composed), axis=1)
    _fold(frames, parents, opposite, copies)
    columns = [column for column, other in enumerate(opposite) if column <= other]
    if len(columns) > limits.LATTICE_STEPS:
        raise _refusal(f"it would have more than {limits.LATTICE_STEPS} steps")
    lattice, at = _followed(sorted(frames.T[columns], key=lambda move: len(orbit(move, 0, order))))
    # Each link of the lattice is an edge by now, so it is enough that node 0 has no other.
    units = np.eye(len(columns), dtype=np.int64)
    if set(at[lattice.node(*np.hstack([units, -units]))].tolist()) != set(near[0].tolist()):
        raise _refusal(_UNLIKE)
    return lattice, inverse(at)[numbers]


def _refusal(reason: str) -> NotATorusError:
    return NotATorusError(
        f"The graph is not recognised as a lattice: {reason}. decompose takes other graphs too."
    )


def _opposites(near: Array) -> list[int]:
    """Return the slot opposite each at node 0, or the slot itself if it shares a square with all others."""
    if near.shape[1] > 2 * limits.LATTICE_STEPS:
        raise _refusal(f"it would have more than {limits.LATTICE_STEPS} steps")
    beyond, opposite = [set(row) - {0} for row in near[near[0]].tolist()], []
    for slot, own in enumerate(beyond):
        squares = {other: len(own & theirs) for other, theirs in enumerate(beyond) if other != slot}
        if max(squares.values(), default=0) > 1:
            raise _refusal("two of its nodes have three common neighbours, so its squares show no directions")
        if len(apart := [other for other, count in squares.items() if not count]) > 1:
            raise _refusal("a link lies on too few squares")
        opposite.append(apart[0] if apart else slot)
    return opposite


def _carried(near: Array, parents: Array) -> Array:
    """Return, for each slot of a node's parent, the node's own slot that points the same way."""
    order, degree = near.shape
    slots = np.empty((order, degree), dtype=np.int8)
    for chunk in chunks(order, max(_CELLS // degree**2, 1)):
        nodes, parent = np.arange(chunk.start, chunk.stop), parents[chunk]
        own, beside = near[chunk].T.copy(), near[parent].T.copy()  # (degree, chunk)
        beyond = near.T[:, beside].copy()  # (degree, degree, chunk): the neighbours of each in `beside`
        is_back = own == parent
        # The link that lies on no square with the tree's is opposite it, and so is carried onto it.
        found = np.tile(is_back.argmax(axis=0).astype(np.int8), (degree, 1))
        for slot in range(degree):
            found[(beyond == own[slot]).any(axis=0) & ~is_back[slot]] = slot
        # The tree's link goes on by the one slot that is left.
        is_ahead = beside == nodes
        left = degree * (degree - 1) // 2 - np.where(is_ahead, 0, found).sum(axis=0)
        slots[chunk] = np.where(is_ahead, left % degree, found).T
    slots[0] = np.arange(degree)
    return slots


def _composed(first: Array, then: Array) -> Array:
    return np.take_along_axis(then, first, axis=1)


def _along_tree(parents: Array, values: Array, combined: Callable[[Array, Array], Array]) -> Array:
    """Combine the values on the way from the root to each node, in place. Parents come before children."""
    for chunk in chunks(len(parents)):
        above = parents[chunk].copy()
        # Each pass doubles the way that a value covers, until it reaches a chunk that is done.
        while len(inside := np.flatnonzero(above >= max(chunk.start, 1))):
            nodes, through = chunk.start + inside, above[inside]
            values[nodes] = combined(values[through], values[nodes])
            above[inside] = above[through - chunk.start]
        values[chunk] = combined(values[above], values[chunk])
    return values


def _fold(frames: Array, parents: Array, opposite: list[int], copies: Array) -> None:
    """Read two steps of order 2 as one of order 4 and its reverse, wherever that moves the graph rigidly.

    Nearby they look alike. But a lap along another step may exchange the two, and then only this fits.
    """
    halves = [slot for slot, other in enumerate(opposite) if slot == other]
    if len(halves) < 2:
        return
    is_odd = _along_tree(parents, frames == parents[:, None], np.logical_xor)
    sums = frames.sum(axis=1)
    for a, b in combinations(halves, 2):
        if (opposite[a], opposite[b], copies[a]) == (a, b, copies[b]):
            move = np.where(is_odd[:, a] ^ is_odd[:, b], frames[:, b], frames[:, a])
            if np.array_equal(move[frames].sum(axis=1), sums[move]):
                frames[:, a], frames[:, b] = move, frames[:, a] + frames[:, b] - move
                opposite[a], opposite[b] = b, a


def _followed(moves: list[Array]) -> tuple[Lattice, Array]:
    """Return the lattice whose steps are these moves of the nodes, and the node at each of its places."""
    order, n = len(moves[0]), len(moves)
    at, sides, periods = np.zeros(1, dtype=np.int64), list[int](), list[list[int]]()
    for move in reversed(moves):
        # Stack copies of the box so far, until the line from node 0 comes back into it.
        places = np.full(order, -1)
        places[at] = np.arange(len(at))
        if not (line := orbit(move, 0, order)):
            raise _refusal(_UNLIKE)
        landings = places[[*line[1:], 0]]
        side = 1 + int(np.argmax(landings >= 0))
        if (size := side * len(at)) > order:
            raise _refusal(_UNLIKE)
        back = np.unravel_index(landings[side - 1], sides)
        periods.append([0] * (n - 1 - len(sides)) + [side] + [-int(x) for x in back])
        sides.insert(0, side)
        leap = move
        while len(at) < size:
            at, leap = np.append(at, leap[at])[:size], leap[leap]
    lattice = Lattice(periods)
    if not np.bincount(at, minlength=order).all() or any(
        (move[at] != at[own]).any() for move, own in zip(moves, translations(lattice), strict=True)
    ):
        raise _refusal(_UNLIKE)
    return lattice, at
