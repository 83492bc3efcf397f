"""The squares that a round of switches may use: all of them, or a sample.

Outside a sample nothing changes, so there each path of a cycle can be contracted to a *dummy edge* between
its two ends. Tracing the cycles then costs the sample, and not the lattice.

Most switches join or split in both colours, and so keep the parity of the number of cycles. The last
cycle may need a square on a *seam*, where a cycle runs through two opposite sides the same way. An odd
number of lines leaves just one row of those, which chance would miss. So seams are sampled by themselves.
"""

from dataclasses import dataclass
from random import Random
from typing import Self

import numpy as np

from nx_ejnet.arrays import Array, numpy_rng
from nx_ejnet.budget import Budget
from nx_ejnet.connectivity import components, degrees, distinct
from nx_ejnet.search.patching.cayley import CayleyGraph

FREE_CYCLE = 0  # the cycle number that all free links share, so that they never count as joined

_PER_CYCLE = 32  # corners drawn on each cycle on average, so the odds of missing one are below 1e-13
_CORNERS = 8192  # corners that those grow to: room for the last cycles to move, and still quick to trace
_ON_SEAMS = 4096  # corners at most, which is a whole seam of any square torus that fits in memory


@dataclass(frozen=True, eq=False)
class Region:
    """Squares, given by their first corners."""

    corners: Array
    links: Array  # all their sides
    dummy_edges: list[Array]  # for each colour, (paths, 2) ends

    @classmethod
    def whole(cls, graph: CayleyGraph, k: int) -> Self:
        """Return every square."""
        no_edges = graph.ends[:0]
        return cls(np.arange(graph.order), np.arange(len(graph.ends)), [no_edges] * k)

    @classmethod
    def sample(cls, graph: CayleyGraph, colours: Array, ways: Array, rng: Random, budget: Budget) -> Self:
        """Return some squares on every cycle and on the seams. `ways` is as in `Factors`."""
        draws = numpy_rng(rng, bits=32)
        links = len(colours)
        cycles = np.minimum(*ways.T)
        chances = _PER_CYCLE / np.bincount(cycles)[cycles]
        is_drawn = draws.random(links) < chances
        # A neighbourhood grows round each, since switches side by side make new seams.
        corners = distinct(graph.ends[is_drawn, 0])
        while len(corners) < min(_CORNERS, graph.order):
            corners = distinct(np.append(corners, graph.neighbours[:, corners]))
        on_seams = draws.permutation(_seam_corners(graph, ways))[:_ON_SEAMS]
        corners = distinct(np.append(corners, on_seams))

        is_inside = np.zeros(links, dtype=bool)
        for plane in graph.planes:
            is_inside[graph.square_sides(corners, *plane) // 2] = True

        dummy_edges = []
        for colour in range(colours.max() + 1):
            u, v = graph.ends.compress((colours == colour) & ~is_inside, axis=0).T
            path_ends = np.flatnonzero(degrees(graph.order, u, v) == 1)
            path_of = components(graph.order, u, v)
            by_path = np.argsort(path_of[path_ends], kind="stable")
            dummy_edges.append(path_ends[by_path].reshape(-1, 2))
            budget.spend(graph.order // 10)
        return cls(corners, np.flatnonzero(is_inside), dummy_edges)


def _seam_corners(graph: CayleyGraph, ways: Array) -> Array:
    """Return the corners of the squares with two opposite sides that a cycle runs through the same way."""
    is_on_seam = np.zeros(graph.order, dtype=bool)
    for along in graph.forward:
        way = ways.take(graph.darts[along])
        for across in graph.forward:
            if graph.span_squares(along, across):
                is_on_seam |= (way == way.take(graph.neighbours[across])) & (way != FREE_CYCLE)
    return np.flatnonzero(is_on_seam)
