"""The lines and arrowheads that stand for links: how thick they are, and where they run."""

import math
from dataclasses import dataclass

import numpy as np

from nx_ejnet.arrays import Array, inverse
from nx_ejnet.connectivity import pair_codes
from nx_ejnet.graphs.table import EdgeTable

_STUB = 0.42  # of a link's length
_BUNDLE = 0.25  # of a link's length: the most that its parallel links spread
# How far along arrowheads lie: off the middle, where lines cross, and off the node.
_ON_A_LINE, _ON_A_LEAVING_STUB, _ON_AN_ARRIVING_STUB = 0.63, 0.85, 0.2
_LEFT = np.array([[0, 1], [-1, 0]])  # turns row vectors by a right angle


@dataclass(frozen=True, eq=False)
class Strokes:
    """One line for each link, or two stubs if it wraps around. Each runs from u towards v."""

    lines: Array  # (s, 2, 2) positions
    links: Array  # (s,) the link of each line
    arrows: Array  # (s,) how far along each line its arrowhead is
    width: float  # in typographic points
    node_size: float  # the diameter, in points, that covers the ends of parallel lines
    scale: float  # the length of one such point, in the units of `lines`

    @classmethod
    def of(cls, table: EdgeTable, points: Array, steps: Array, *, room: Array) -> "Strokes":
        """Fit the links between (n, 2) `points`, along (m, 2) `steps`, into `room`: (2,) points."""
        scale = float((np.ptp(points, axis=0) / room).max()) if len(steps) else 0.0
        width = min(max(60 / math.sqrt(len(steps) + 1), 0.15), 2.6)
        lanes = _lanes(table)
        spread = 2 * np.abs(lanes).max(initial=0)
        gap = width * (2.4 if table.directed else 1.7)
        if spread and scale:
            squeeze = min(_BUNDLE * np.median(np.hypot(*steps.T)) / (spread * gap * scale), 1)
            width, gap = max(squeeze * width, 0.15), squeeze * gap
        aside = _units(steps) @ _LEFT * (lanes * gap * scale)[:, None]
        tails, heads = points[table.u] + aside, points[table.v] + aside
        wraps = np.flatnonzero(~np.isclose(tails + steps, heads).all(axis=1))
        lines = np.stack([tails, heads], axis=1)
        lines[wraps, 1] = tails[wraps] + _STUB * steps[wraps]
        arriving = np.stack([heads[wraps] - _STUB * steps[wraps], heads[wraps]], axis=1)
        links = np.append(np.arange(len(steps)), wraps)
        arrows = np.full(len(links), _ON_A_LINE)
        arrows[wraps], arrows[len(steps) :] = _ON_A_LEAVING_STUB, _ON_AN_ARRIVING_STUB
        return cls(np.concatenate([lines, arriving]), links, arrows, width, 2.2 * width + spread * gap, scale)

    def arrowheads(self, chosen: Array) -> Array:
        """Return a triangle on each chosen line, tip first: (s, 3, 2)."""
        tails, heads = self.lines[chosen].transpose(1, 0, 2)
        along = _units(heads - tails) * self.width * self.scale
        bases = tails + self.arrows[chosen, None] * (heads - tails) - 2 * along
        across = 1.6 * along @ _LEFT
        return np.stack([bases + 4.2 * along, bases + across, bases - across], axis=1)


def _lanes(table: EdgeTable) -> Array:
    """Return how many lanes to the left of its own straight line each link runs. Arcs keep to the right."""
    pairs, upward = pair_codes(table.order, table.u, table.v), table.u < table.v
    ranked = np.lexsort((~upward, pairs))
    first, stop = np.searchsorted(pairs[ranked], [pairs, pairs + 1])
    return np.asarray((inverse(ranked) - (first + stop - 1) / 2) * np.where(upward, 1, -1))


def _units(vectors: Array) -> Array:
    lengths = np.hypot(*vectors.T)[:, None]
    return np.asarray(vectors / np.where(lengths, lengths, 1))
