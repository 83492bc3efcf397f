"""Find where two trees' paths from the root to a node meet on the way, in near-linear time.

Number a tree's nodes depth first, and each subtree is an interval of numbers. With two trees, each node is
a point in the plane, and the nodes below x in both trees fill a rectangle that has x at its corner. The
paths to a node meet at x just if it lies in that rectangle. So no path need be walked, however deep it is.

Many independent trees pass a simpler test, `are_opposed`, which takes a tenth of the time.
"""

from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array, inverse
from nx_ejnet.arrays.traversals import components


def are_opposed(first: Array, second: Array) -> bool:
    """Return whether two trees run opposite ways through some order of the nodes: an st-numbering.

    Each is given as every node's parent, and the root is node 0. In such an order, one path to a node comes
    from below and the other from above, so they cannot meet. False proves nothing.
    """
    order = len(first)
    nodes = np.arange(1, order, dtype=first.dtype)
    lower = np.append(first[1:], nodes)
    higher = np.append(nodes, second[1:])
    lower[lower == 0] = order  # the root is both first and last, so it is split in two
    strong = components(order + 1, lower, higher, strong=True)
    return bool(strong.max() == order)  # no two nodes lie on a cycle, so there is a topological order


class Intervals(NamedTuple):
    """The nodes below x, without x itself, are those whose `number` is above x's and less than its `stop`."""

    number: Array  # (order,)
    stop: Array  # (order,)

    @classmethod
    def of(cls, outward: Array, parents: Array) -> "Intervals":
        """Read a tree whose nodes are listed from the root outward. Nothing counts as below the root."""
        root, *nodes = outward.tolist()
        parent_of = parents.tolist()
        sizes = [1] * len(parent_of)
        for node in reversed(nodes):
            sizes[parent_of[node]] += sizes[node]

        # A node's interval grows as its children take their shares of the numbers.
        number = [0] * len(parent_of)
        stop = [1] * len(parent_of)
        for node in nodes:
            parent = parent_of[node]
            number[node] = stop[parent]
            stop[node] = number[node] + 1
            stop[parent] += sizes[node]
        stop[root] = 1
        return cls(np.array(number), np.array(stop))


def meeting(first: Intervals, second: Intervals) -> tuple[int, int] | None:
    """Return a node, and another that is on the way to it in both trees, or None if there are none.

    This is a range tree, built one level at a time. At each level the first tree's numbers are cut into
    blocks of 1, 2, 4, ..., and the points of each block are sorted by their number in the second tree.
    An interval is the union of at most two blocks of each level, and each of those takes one binary search.
    """
    corners = np.flatnonzero((first.stop > first.number + 1) & (second.stop > second.number + 1))
    order = len(first.number)
    blocks = first.number
    left = first.number[corners] + 1  # the blocks from left to right - 1 remain to be searched
    right = first.stop[corners]
    while len(corners):
        points = np.append(np.sort(blocks * order + second.number), order * order)
        for block, is_odd_one in (left, left % 2 == 1), (right - 1, right % 2 == 1):
            asked = corners[is_odd_one]
            base = block[is_odd_one] * order
            above = np.searchsorted(points, base + second.number[asked], side="right")
            next_numbers = points[above] - base
            inside = np.flatnonzero(next_numbers < second.stop[asked])
            if len(inside):
                node = inverse(second.number)[next_numbers[inside[0]]]
                return int(node), int(asked[inside[0]])

        blocks = blocks // 2
        left = (left + 1) // 2
        right = right // 2
        is_open = left < right
        corners, left, right = corners[is_open], left[is_open], right[is_open]
    return None
