"""Positions for a graph that lies on no lattice. They are the same each time, and use no global state."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array, inverse
from nx_ejnet.connectivity import components, distinct_pairs
from nx_ejnet.drawing.slow_links import SlowLinks
from nx_ejnet.graphs.table import EdgeTable

ON_A_CIRCLE = 12  # nodes
_BY_ALL_DISTANCES = 2_000  # nodes; the Kamada-Kawai layout is quadratic
_LARGEST_GROUP = 16  # nodes; a larger one has a shape of its own
_BETWEEN_CENTRES = 3.2  # radii of a group's circle
_OFF_THE_AXES = 0.25  # of a seat, so that links between groups seldom run through nodes
_PIVOTS = 20
_JITTER = 1 / 2000  # of the picture's width


def free_layout(table: EdgeTable, slow: Sequence[SlowLinks]) -> Array:
    """Return (n, 2) positions. If the slowest links part the graph into small groups, each is a circle."""
    if slow:
        u, v = np.delete([table.u, table.v], slow[-1].links, axis=1)
        groups = components(table.order, u, v)
        sizes = np.bincount(groups)
        if len(sizes) > 1 and sizes.max() <= _LARGEST_GROUP:
            return _in_circles(groups, table.u, table.v)
    return _by_distances(table.order, table.u, table.v)


def _in_circles(groups: Array, u: Array, v: Array) -> Array:
    """Place each group on a circle of radius 1, and the circles as the nodes of a smaller graph."""
    from scipy.spatial import KDTree

    sizes = np.bincount(groups)
    joins = groups[u] != groups[v]
    joined = distinct_pairs(len(sizes), groups[u[joins]], groups[v[joins]])
    centres = _by_distances(len(sizes), *joined)
    to_nearest, _ = KDTree(centres).query(centres, [2])
    centres *= _BETWEEN_CENTRES / np.median(to_nearest)

    firsts = np.cumsum(sizes) - sizes
    seats = inverse(np.argsort(groups, kind="stable")) - firsts[groups]
    angles = 2 * np.pi * (seats + _OFF_THE_AXES) / sizes[groups]
    return np.asarray(centres[groups] + np.column_stack([np.cos(angles), np.sin(angles)]))


def _by_distances(order: int, u: Array, v: Array) -> Array:
    import igraph

    graph = igraph.Graph(order, np.column_stack([u, v]).tolist())
    if order > _BY_ALL_DISTANCES:
        return _by_pivots(graph)
    layout = graph.layout_circle() if order <= ON_A_CIRCLE else graph.layout_kamada_kawai()
    return np.array(layout.coords).reshape(-1, 2)


def _by_pivots(graph: Any) -> Array:
    """Place nodes by classical scaling of their distances from a few pivots, each far from those before."""
    hops = np.empty((_PIVOTS, graph.vcount()))
    pivot = 0
    for row in range(_PIVOTS):
        hops[row] = graph.distances(source=pivot)[0]
        to_nearest_pivot = hops[: row + 1].min(axis=0)
        pivot = int(to_nearest_pivot.argmax())

    reached = np.isfinite(hops)
    squares = np.where(reached, hops, hops[reached].max() + 1) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    _, strengths, axes = np.linalg.svd(squares, full_matrices=False)
    points = axes[:2].T * np.sqrt(strengths[:2])

    # Nodes at the same distances from every pivot would hide each other.
    noise = np.random.default_rng(0).normal(size=points.shape)
    return np.asarray(points + _JITTER * np.ptp(points) * noise)
