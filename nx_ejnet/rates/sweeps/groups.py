"""Find a machine's groups from its capacities."""

from bisect import bisect_left

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import components
from nx_ejnet.graphs.table import EdgeTable

_FASTER = 1.25  # times a slow link, at least, is a fast one. Much less would mistake noise for groups


def find_groups(table: EdgeTable, capacities: Array) -> Array:
    """Return the group of each node: its strong component by the fast links. There are at least two.

    The *slow* speed is the greatest at which the graph hangs together, as in Kruskal's algorithm.
    So a few links that are slower still, or dead, change nothing.
    """

    def parts(speed: float) -> Array:
        is_kept = capacities >= speed
        return components(table.order, table.u[is_kept], table.v[is_kept], strong=table.directed)

    speeds = np.unique(capacities)
    first_apart = bisect_left(speeds, True, key=lambda speed: bool(parts(speed).any()))
    return parts(_FASTER * speeds[first_apart - 1]).astype(np.int64)
