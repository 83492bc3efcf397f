"""Bend a line round the nodes that lie in its way."""

import math

import numpy as np

from nx_ejnet.arrays import Array

_RISES = 1.15 ** np.arange(16)  # in margins
_HEIGHTS = np.append(0, np.outer(_RISES, [1, -1]))  # of the bows to try: none, and then each to either side
_MOST_BOWS = 2_000  # each costs a pass over the nodes, and a picture that needs more is a tangle anyway
_STEEPNESS = 0.35  # a parabola to this power rises quickly enough to clear the nodes next to its ends
_CORNERS = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2  # they crowd at the ends, where a bow turns


def to_the_left(vectors: Array) -> Array:
    """Return unit vectors at right angles to (..., 2) vectors, or 0 for those of no length."""
    x, y = np.moveaxis(vectors, -1, 0)
    lengths = np.hypot(x, y)[..., None]
    turned = np.stack([-y, x], axis=-1)
    return np.asarray(turned / np.where(lengths, lengths, 1))


def point_along(tails: Array, heads: Array, bows: Array, share: Array) -> Array:
    """Return the points at (n, 1) shares of the way along bowed lines."""
    return np.asarray(tails + share * (heads - tails) + _rise(share) * bows)


def corners(line: Array, bow: Array) -> Array:
    """Return a line's two ends, or many points on it if it bows."""
    tail, head = line
    return point_along(tail, head, bow, _CORNERS[:, None]) if bow.any() else line


def bows_of(ends: Array, points: Array, margins: Array) -> Array:
    """Return the way from the middle of the line between each of (s, 2) nodes to that of what is drawn.

    Each keeps its one of (s,) `margins` from all `points` but its own `ends`, if it can. Short lines
    go first, and the top of a bow is in the way of later ones, so that none hides another.
    """
    from scipy.spatial import KDTree

    # Only a node within the circle on a line can be in its way.
    lines = points[ends]
    middles = lines.mean(axis=1)
    radii = np.linalg.norm(lines[:, 0] - middles, axis=1)
    to_nearest_node, _ = KDTree(points).query(middles)
    crowded = np.flatnonzero(to_nearest_node < 0.99 * radii)
    crowded = crowded[np.argsort(radii[crowded], kind="stable")]

    bows = np.zeros((len(lines), 2))
    for line in crowded[-_MOST_BOWS:]:
        obstacles = np.delete(points, ends[line], axis=0)
        bows[line] = _lowest_bow(lines[line], obstacles, margins[line])
        if bows[line].any():
            points = np.vstack([points, middles[line] + bows[line]])
    return bows


def _lowest_bow(line: Array, obstacles: Array, margin: float) -> Array:
    """Return the lowest bow that stays a margin from some points, or else the clearest."""
    tail, head = line
    left = to_the_left(head - tail)
    offsets = obstacles - tail
    along = offsets @ (head - tail) / math.dist(tail, head) ** 2  # as a share of the line
    aside = offsets @ left / margin
    is_between = (along > 0) & (along < 1)
    is_near = is_between & (abs(aside) < _HEIGHTS.max() + 1)

    passing = np.outer(_HEIGHTS, _rise(along[is_near]))  # (heights, obstacles)
    clearances = abs(aside[is_near] - passing).min(axis=1, initial=1)
    return np.asarray(_HEIGHTS[clearances.argmax()] * margin * left)


def _rise(share: Array) -> Array:
    """Return how much of its height a bow has, at a share of the way along."""
    return np.asarray((4 * share * (1 - share)) ** _STEEPNESS)
