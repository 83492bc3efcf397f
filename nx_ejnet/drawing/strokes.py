"""The lines and arrowheads that stand for links: how thick they are, and where they run.

Sizes are in typographic points. A `scale` is the length of one such point, in the units of the page.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from nx_ejnet.arrays import Array, inverse
from nx_ejnet.connectivity import pair_codes
from nx_ejnet.drawing.bows import bows_of, corners, point_along, to_the_left
from nx_ejnet.drawing.colouring import Colouring
from nx_ejnet.drawing.fitting import Proportions
from nx_ejnet.drawing.lettering import LEGIBLE, stub_lengths
from nx_ejnet.drawing.sheet import STUB, Sheet

_THINNEST, _THICKEST = 0.15, 2.6
_BESIDE_TEXT = 0.28  # of the font's size: the widest line that does not outweigh the labels
_INK = 0.145  # a line's width, as a share of the side of the square of page that each link has
# The widest line, as a share of its length. An arrowhead triples it, and opposite arcs lie side by side.
_SLIM_LINK, _SLIM_LONE_ARC, _SLIM_ARC = 1 / 11, 1 / 17, 1 / 28
_LINK_PITCH, _ARC_PITCH = 1.7, 2.4  # from one lane to the next, in line widths
_BOLDER, _THINNEST_ROUTE = 1.25, 1.2  # a route must show on a picture of any size
_BUNDLE = 0.25  # of the way from a node to the nearest: the most that its lanes spread
_DOT = 2.2  # the diameter of a plain node, in line widths
_CLEARANCE = 1.5  # from a bow to a node that it passes, in line widths
_ARROW_LENGTH, _ARROW_WIDTH = 4.2, 3.2  # in line widths
# How far along arrowheads lie: off the middle, where lines cross, and off the node.
_ON_A_LINE, _BETWEEN_LABELS, _ON_A_LEAVING_STUB, _ON_AN_ARRIVING_STUB = 0.63, 0.55, 0.85, 0.2


@dataclass(frozen=True, eq=False)
class Strokes:
    """A line for each use of a link, or two stubs if it wraps around. Each runs the way that it is used."""

    lines: Array  # (s, 2, 2) positions
    owners: Array  # (s,) the use that each line stands for
    links: Array  # (s,) and its link
    arrows: Array  # (s,) how far along each line its arrowhead is
    bows: Array  # (s, 2) from the middle of each line to the middle of what is drawn for it
    width: float
    dot: float  # the diameter of a node that covers the ends of all its lines
    scale: float

    @classmethod
    def of(cls, sheet: Sheet, colouring: Colouring, fit: Proportions, *, is_route: bool = False) -> "Strokes":
        """Lay out the uses of links. Those between the same two nodes run in lanes."""
        links, is_reversed = colouring.links, colouring.is_reversed
        u, v = sheet.table.u[links], sheet.table.v[links]
        u, v = np.where(is_reversed, v, u), np.where(is_reversed, u, v)
        steps = sheet.steps[links] * np.where(is_reversed, -1, 1)[:, None]
        lanes = _lanes(sheet.table.order, u, v)
        spread = 2 * float(abs(lanes).max(initial=0))
        width, pitch = _width_and_pitch(sheet, spread, fit, colouring.has_arrows(0))
        if is_route:
            width = max(_BOLDER * width, _THINNEST_ROUTE)
            pitch = _LINK_PITCH * width
        aside = to_the_left(steps) * (lanes * pitch * fit.scale)[:, None]
        tails, heads = sheet.points[u] + aside, sheet.points[v] + aside

        # A link that wraps around keeps its place for the leaving stub. The arriving ones come last.
        wraps = np.flatnonzero(sheet.wraps[links])
        reach = steps[wraps] * STUB
        if fit.font_size:
            reach = steps[wraps] * stub_lengths(sheet, fit.box_width)[links[wraps], None]
        leaving = np.stack([tails, heads], axis=1)
        leaving[wraps, 1] = tails[wraps] + reach
        arriving = np.stack([heads[wraps] - reach, heads[wraps]], axis=1)
        lines = np.concatenate([leaving, arriving])
        owners = np.append(np.arange(len(links)), wraps)

        is_crowded = sheet.grid and fit.font_size
        arrows = np.full(len(lines), _BETWEEN_LABELS if is_crowded else _ON_A_LINE)
        arrows[wraps] = _ON_A_LEAVING_STUB
        arrows[len(links) :] = _ON_AN_ARRIVING_STUB

        dot = _DOT * width + spread * pitch
        bows = np.zeros((len(lines), 2))
        if sheet.grid is None:  # so nothing wraps, and each use is one line
            breadths = np.maximum(dot, fit.node_breadths(to_the_left(steps)))
            margins = (breadths + spread * pitch) / 2 + _CLEARANCE * width
            bows = _bows_of_bundles(sheet, u, v, margins * fit.scale)
        return cls(lines, owners, links[owners], arrows, bows, width, dot, fit.scale)

    def along(self, others: "Strokes") -> "Strokes":
        """Return these lines, bent as the other lines on the same links are."""
        bow_of = dict(zip(others.links.tolist(), others.bows, strict=True))
        bows = [bow_of.get(link, own) for link, own in zip(self.links.tolist(), self.bows, strict=True)]
        return replace(self, bows=np.reshape(bows, (-1, 2)))

    def paths(self, chosen: Array) -> list[Array]:
        """Return the corners of each chosen line."""
        return list(map(corners, self.lines[chosen], self.bows[chosen]))

    def arrowheads(self, chosen: Array) -> Array:
        """Return a triangle on each chosen line, tip first: (s, 3, 2)."""
        tails, heads = self.lines[chosen].transpose(1, 0, 2)
        middles = point_along(tails, heads, self.bows[chosen], self.arrows[chosen, None])
        left = to_the_left(heads - tails)
        unit = self.width * self.scale
        forward = -to_the_left(left) * unit * _ARROW_LENGTH / 2
        across = left * unit * _ARROW_WIDTH / 2
        bases = middles - forward
        return np.stack([middles + forward, bases + across, bases - across], axis=1)


def _bows_of_bundles(sheet: Sheet, u: Array, v: Array, margins: Array) -> Array:
    """Return a bow for each line. All the lanes between two nodes bend together."""
    pairs = pair_codes(sheet.table.order, u, v)
    _, firsts, bundle_of = np.unique(pairs, return_index=True, return_inverse=True)
    ends = np.column_stack([u, v])[firsts]
    return np.asarray(bows_of(ends, sheet.points, margins[firsts])[bundle_of])


def _width_and_pitch(sheet: Sheet, spread: float, fit: Proportions, has_arrows: bool) -> tuple[float, float]:
    """Return the width of lines, and the distance between lanes, if the outermost are `spread` apart."""
    length = math.inf
    if len(sheet.steps) and fit.scale:
        length = float(np.median(np.hypot(*sheet.steps.T))) / fit.scale
    slim, pitch = _SLIM_LINK, _LINK_PITCH
    if has_arrows:
        slim, pitch = (_SLIM_ARC if spread else _SLIM_LONE_ARC), _ARC_PITCH

    room_per_link = fit.room.prod() / (len(sheet.steps) + 1)
    width = min(_INK * math.sqrt(room_per_link), slim * length, _THICKEST)
    if fit.font_size:
        width = min(width, _BESIDE_TEXT * max(fit.font_size, LEGIBLE))
    width = max(width, _THINNEST)
    if spread and sheet.spacing:
        between_nodes = min(length, sheet.spacing / fit.scale)
        width = min(width, _BUNDLE * between_nodes / (spread * pitch))
    return max(width, _THINNEST), width * pitch


def _lanes(order: int, u: Array, v: Array) -> Array:
    """Return how many lanes to the left of its own straight line each link runs. Arcs keep to the right."""
    pairs = pair_codes(order, u, v)
    is_upward = u < v
    ranked = np.lexsort((~is_upward, pairs))
    first = np.searchsorted(pairs[ranked], pairs)
    last = np.searchsorted(pairs[ranked], pairs, side="right") - 1
    from_middle = inverse(ranked) - (first + last) / 2
    return np.where(is_upward, from_middle, -from_middle)
