"""The lines and arrowheads that stand for links: how thick they are, and where they run.

Sizes are in typographic points. A `scale` is the length of one such point, in the units of the page.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from nx_ejnet.arrays.integers import Array, inverse
from nx_ejnet.arrays.traversals import pair_codes
from nx_ejnet.drawing.canvas import Proportions
from nx_ejnet.drawing.lettering import LEGIBLE, stub_lengths
from nx_ejnet.drawing.link_groups import Colouring
from nx_ejnet.drawing.scene import Scene
from nx_ejnet.drawing.sheet import STUB, Sheet

_THINNEST, _THICKEST = 0.15, 2.6
_BESIDE_TEXT = 0.28  # of the font's size: the widest line that does not outweigh the labels
_INK = 0.145  # a line's width, as a share of the side of the square of page that each link has
# The widest line, as a share of its length. An arrowhead triples it, and opposite arcs lie side by side.
_SLIM_LINK, _SLIM_LONE_ARC, _SLIM_ARC = 1 / 11, 1 / 17, 1 / 28
_LINK_PITCH, _ARC_PITCH = 1.7, 2.4  # from one lane to the next, in line widths
_BOLDER, _THICKEST_ROUTE = 1.6, 3.2  # times that a route or a change is as wide as a ring, and a limit
_VISIBLE = 1.4  # the width of a line that shows among many others
_BUNDLE = 0.25  # of the way from a node to the nearest: the most that its lanes spread
_DOT = 2.2  # the diameter of a plain node, in line widths
_CLEARANCE = 1.5  # from a bow to a node that it passes, in line widths
_ARROW_LENGTH, _ARROW_WIDTH = 4.2, 3.2  # in line widths
# How far along arrowheads lie: off the middle, where lines cross, and off the node.
_ON_A_LINE, _BETWEEN_LABELS, _ON_A_LEAVING_STUB, _ON_AN_ARRIVING_STUB = 0.63, 0.55, 0.85, 0.2

# A *bow* bends a line round the nodes that lie in its way.
_RISES = 1.15 ** np.arange(16)  # in margins
_HEIGHTS = np.append(0, np.outer(_RISES, [1, -1]))  # of the bows to try: none, and then each to either side
_MOST_BOWS = 2_000  # each costs a pass over the nodes, and a picture that needs more is a tangle anyway
_STEEPNESS = 0.35  # a parabola to this power rises quickly enough to clear the nodes next to its ends
_CORNERS = (1 - np.cos(np.linspace(0, np.pi, 41))) / 2  # they crowd at the ends, where a bow turns


@dataclass(frozen=True, eq=False)
class Strokes:
    """A line for each use of a link, or two stubs if it wraps around. Each runs the way that it is used."""

    lines: Array  # (s, 2, 2) positions
    owners: Array  # (s,) the use that each line stands for
    links: Array  # (s,) and its link
    arrows: Array  # (s,) how far along each line its arrowhead is
    bows: Array  # (s, 2) from the middle of each line to the middle of what is drawn for it
    widths: Array  # (s,)
    is_changed: Array  # (s,) whether a repair has just put it there
    width: float  # the usual
    dot: float  # the diameter of a node that covers the ends of all its lines
    scale: float

    @classmethod
    def of(
        cls, scene: Scene, colouring: Colouring, fit: Proportions, link_widths: Array | None = None
    ) -> "Strokes":
        """Lay out the uses of links. Those between the same two nodes run in lanes."""
        sheet = scene.sheet
        is_route = scene.routes is not None and colouring is scene.routes.colouring
        links, is_reversed = colouring.links, colouring.is_reversed
        u, v = sheet.table.u[links], sheet.table.v[links]
        u, v = np.where(is_reversed, v, u), np.where(is_reversed, u, v)
        signs = np.where(is_reversed, -1, 1)
        steps = sheet.steps[links] * signs[:, None]
        lanes, abreast = _lanes(sheet.table.order, u, v)
        spread = float(abreast.max(initial=1) - 1)
        is_changed = scene.is_changed(colouring) & (not is_route)

        pitch_per_width = _ARC_PITCH if colouring.has_arrows(0) else _LINK_PITCH
        if link_widths is not None and len(links):
            widths = link_widths[links]
            width = max(float(widths.mean()), _THINNEST)
            pitch = pitch_per_width * width
        else:
            full_width = _full_width(sheet, fit, has_arrows=colouring.has_arrows(0), has_lanes=spread > 0)
            if is_route:
                full_width = float(np.clip(_BOLDER * full_width, _VISIBLE, _THICKEST_ROUTE))
            # Many lanes must be narrow. A link with few then gets wider ones, or it would vanish.
            pitch = min(pitch_per_width * full_width, _widest_bundle(sheet, fit) / max(spread, 1))
            width = full_width if is_route or not spread else max(pitch / pitch_per_width, _THINNEST)
            widths = np.maximum(width, min(full_width, _VISIBLE) - (abreast - 1) * pitch)
            widths[is_changed] = np.maximum(_BOLDER * widths[is_changed], _VISIBLE)

        offsets = lanes * pitch * fit.scale
        aside = _to_the_left(steps) * offsets[:, None]
        tails, heads = sheet.points[u] + aside, sheet.points[v] + aside
        lines, owners, arrows = _cut_at_border(sheet, links, tails, heads, steps, fit)

        dot = _DOT * width + spread * pitch
        bows = np.zeros((len(lines), 2))
        if sheet.grid is None:  # so nothing wraps, and each use is one line
            breadths = np.maximum(dot, fit.node_breadths(_to_the_left(steps)))
            margins = (breadths + spread * pitch) / 2 + _CLEARANCE * width
            bows = _bows_of_bundles(sheet, u, v, margins * fit.scale)
        links, widths, is_changed = links[owners], widths[owners], is_changed[owners]
        return cls(lines, owners, links, arrows, bows, widths, is_changed, width, dot, fit.scale)

    def along(self, others: "Strokes") -> "Strokes":
        """Return these lines, bent as the other lines on the same links are."""
        bow_of = dict(zip(others.links.tolist(), others.bows, strict=True))
        bows = self.bows.copy()
        for line, link in enumerate(self.links.tolist()):
            bows[line] = bow_of.get(link, bows[line])
        return replace(self, bows=bows)

    def paths(self, chosen: Array) -> list[Array]:
        """Return the corners of each chosen line."""
        return list(map(_corners, self.lines[chosen], self.bows[chosen]))

    def arrowheads(self, chosen: Array) -> Array:
        """Return a triangle on each chosen line, tip first: (s, 3, 2)."""
        tails, heads = self.lines[chosen].transpose(1, 0, 2)
        middles = _point_along(tails, heads, self.bows[chosen], self.arrows[chosen, None])
        left = _to_the_left(heads - tails)
        unit = self.widths[chosen, None] * self.scale
        forward = -_to_the_left(left) * unit * _ARROW_LENGTH / 2
        across = left * unit * _ARROW_WIDTH / 2
        bases = middles - forward
        return np.stack([middles + forward, bases + across, bases - across], axis=1)


def _cut_at_border(
    sheet: Sheet, links: Array, tails: Array, heads: Array, steps: Array, fit: Proportions
) -> tuple[Array, Array, Array]:
    """Return the `lines`, `owners` and `arrows` of some uses.

    One that wraps around keeps its place for the leaving stub. The arriving stubs come last.
    """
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
    return lines, owners, arrows


def _bows_of_bundles(sheet: Sheet, u: Array, v: Array, margins: Array) -> Array:
    """Return a bow for each line. All the lanes between two nodes bend together."""
    pairs = pair_codes(sheet.table.order, u, v)
    _, firsts, bundle_of = np.unique(pairs, return_index=True, return_inverse=True)
    ends = np.column_stack([u, v])[firsts]
    return np.asarray(_bows_of(ends, sheet.points, margins[firsts])[bundle_of])


def _full_width(sheet: Sheet, fit: Proportions, *, has_arrows: bool, has_lanes: bool) -> float:
    """Return the width of a line, if its lanes leave room for that."""
    slim = _SLIM_LINK
    if has_arrows:
        slim = _SLIM_ARC if has_lanes else _SLIM_LONE_ARC
    room_per_link = fit.room.prod() / (len(sheet.steps) + 1)
    width = min(_INK * math.sqrt(room_per_link), slim * _link_length(sheet, fit), _THICKEST)
    if fit.font_size:
        width = min(width, _BESIDE_TEXT * max(fit.font_size, LEGIBLE))
    return max(width, _THINNEST)


def _widest_bundle(sheet: Sheet, fit: Proportions) -> float:
    """Return how far apart the outermost lanes of a link may be."""
    to_nearest_node = sheet.spacing / fit.scale if sheet.spacing else math.inf
    return _BUNDLE * min(_link_length(sheet, fit), to_nearest_node)


def _link_length(sheet: Sheet, fit: Proportions) -> float:
    if not (len(sheet.steps) and fit.scale):
        return math.inf
    return float(np.median(np.hypot(*sheet.steps.T))) / fit.scale


def _lanes(order: int, u: Array, v: Array) -> tuple[Array, Array]:
    """Return how many lanes to the left of its straight line each use runs, and how many run abreast there.

    Arcs keep to the right.
    """
    pairs = pair_codes(order, u, v)
    is_upward = u < v
    ranked = np.lexsort((~is_upward, pairs))
    first = np.searchsorted(pairs[ranked], pairs)
    last = np.searchsorted(pairs[ranked], pairs, side="right") - 1
    from_middle = inverse(ranked) - (first + last) / 2
    return np.where(is_upward, from_middle, -from_middle), last - first + 1


def _to_the_left(vectors: Array) -> Array:
    """Return unit vectors at right angles to (..., 2) vectors, or 0 for those of no length."""
    x, y = np.moveaxis(vectors, -1, 0)
    lengths = np.hypot(x, y)[..., None]
    turned = np.stack([-y, x], axis=-1)
    return np.asarray(turned / np.where(lengths, lengths, 1))


def _point_along(tails: Array, heads: Array, bows: Array, share: Array) -> Array:
    """Return the points at (n, 1) shares of the way along bowed lines."""
    return np.asarray(tails + share * (heads - tails) + _rise(share) * bows)


def _corners(line: Array, bow: Array) -> Array:
    """Return a line's two ends, or many points on it if it bows."""
    tail, head = line
    return _point_along(tail, head, bow, _CORNERS[:, None]) if bow.any() else line


def _bows_of(ends: Array, points: Array, margins: Array) -> Array:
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
    left = _to_the_left(head - tail)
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
