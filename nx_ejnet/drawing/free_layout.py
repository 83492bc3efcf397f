"""Positions for a graph that lies on no lattice. They are the same each time, and use no global state."""

from typing import Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.graphs.table import EdgeTable

ON_A_CIRCLE = 12  # nodes
_BY_ALL_DISTANCES = 2_000  # nodes; the Kamada-Kawai layout is quadratic
_PIVOTS = 20
_JITTER = 1 / 2000  # of the picture's width


def free_layout(table: EdgeTable) -> Array:
    """Return (n, 2) positions."""
    import igraph

    edges = np.column_stack([table.u, table.v])
    graph = igraph.Graph(table.order, edges.tolist())
    if table.order > _BY_ALL_DISTANCES:
        return _by_pivots(graph)
    layout = graph.layout_circle() if table.order <= ON_A_CIRCLE else graph.layout_kamada_kawai()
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
