"""The direction of every dart of a whole lattice, by parallel transport along a spanning tree.

The directions are named after the slots of node 0. A node's *frame* says which of its slots points in each.
The squares on a link carry the frame from one end to the other, so one link for each node is enough.
That is a short cut for graphs with nothing missing. `pieces` looks at every square instead, which takes
two or three times as long.
"""

import numpy as np

from nx_ejnet.arrays.integers import Array, chunks, inverse
from nx_ejnet.arrays.traversals import along_tree, spanning_tree
from nx_ejnet.calls.budget import Budget
from nx_ejnet.recognition.development import Development, develop
from nx_ejnet.recognition.squares import UNLIKE, Adjacency, not_a_lattice

_COMPARED = 2**19  # neighbours at once, which is about what the processor's cache holds


def develop_whole(graph: Adjacency, budget: Budget) -> Development:
    """Develop a regular graph, or raise `NotATorusError`."""
    opposite = _opposite_slots(graph)
    reached, parents = spanning_tree(graph.neighbours)
    if len(reached) < graph.order:
        raise not_a_lattice("it is disconnected")

    # Numbered along the tree, neighbours lie close together in memory.
    numbers = inverse(reached)
    neighbours = numbers.take(graph.neighbours.take(reached, axis=0))
    frames = along_tree(parents, _transports(neighbours, parents, budget), _composed)
    if not _are_permutations(frames):  # then some link would have no direction, and go unchecked
        raise not_a_lattice(UNLIKE)
    by_direction = _composed(frames, neighbours)
    directions = np.broadcast_to(np.arange(graph.degree, dtype=np.int8), neighbours.shape)
    development = develop(by_direction, directions, opposite, 0, budget)
    points = development.points.take(numbers, axis=1)
    return Development(points, development.is_placed, development.periods)


def _opposite_slots(graph: Adjacency) -> list[int]:
    """Return the slot at node 0 that shares no square with each, or the slot itself if all others do."""
    are_apart = ~np.eye(graph.degree, dtype=bool)
    first, second = graph.squares_at(np.array([0]))[:, 0]
    are_apart[first, second] = are_apart[second, first] = False
    if are_apart.sum(axis=1).max() > 1:
        raise not_a_lattice("a link lies on too few squares")
    opposite = list(range(graph.degree))
    for slot, other in np.argwhere(are_apart).tolist():
        opposite[slot] = other
    return opposite


def _transports(neighbours: Array, parents: Array, budget: Budget) -> Array:
    """Return, for each slot of a node's parent, the node's own slot that points the same way.

    beside --- own        If a neighbour beside the parent is joined to one of the node's own,
       |        |         those two links are opposite sides of a square.
    parent --- node
    """
    order, degree = neighbours.shape
    transports = np.empty((order, degree), dtype=np.int8)
    for chunk in chunks(order, max(_COMPARED // degree**2, 1)):
        nodes, parent = np.arange(chunk.start, chunk.stop), parents[chunk]
        own = neighbours[chunk].T.copy()  # (degree, nodes)
        beside = neighbours.take(parent, axis=0).T.copy()
        # The neighbours of each beside: (degree, degree, nodes).
        beyond = np.moveaxis(neighbours.take(beside, axis=0), -1, 0).copy()
        leads_back = own == parent

        # slots[i, node] is the node's slot for the parent's slot i. There are three cases.
        # Back: one link of the parent is on no square with the tree's link, and this default stays.
        slot_back = leads_back.argmax(axis=0).astype(np.int8)
        slots = np.tile(slot_back, (degree, 1))

        # Across: as in the picture.
        for slot in range(degree):
            is_on_square = (beyond == own[slot]).any(axis=0) & ~leads_back[slot]
            np.putmask(slots, is_on_square, slot)

        # Straight on: the tree's link gets the one slot that is left, which the sum of the others tells.
        is_tree_link = beside == nodes
        np.putmask(slots, is_tree_link, 0)
        slot_left = (sum(range(degree)) - slots.sum(axis=0)) % degree  # in range even on no lattice
        transports[chunk] = np.where(is_tree_link, slot_left, slots).T
        budget.spend(0)
    transports[0] = np.arange(degree)
    return transports


def _are_permutations(frames: Array) -> bool:
    """Return whether every row holds each slot. A row's slots are collected as the bits of one integer."""
    order, degree = frames.shape
    bits = np.uint64(1) << np.arange(degree, dtype=np.uint64)
    seen = np.zeros(order, dtype=np.uint64)
    for slots in frames.T:
        seen |= bits.take(slots)
    return bool((seen == bits.sum()).all())


def _composed(first: Array, then: Array) -> Array:
    """Return ``then[row, first[row, i]]`` for every row and i, over twice as fast as np.take_along_axis."""
    rows, width = then.shape
    row_starts = width * np.arange(rows)
    return np.asarray(then.take(row_starts[:, None] + first))
