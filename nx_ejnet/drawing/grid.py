"""A graph on a grid of integer points, which of its sides are open, and which links and nodes are dead.

A lattice is the grid modulo some periods, so many points stand for one node. A *cut* chooses one of
them, the node's *place*, and says where that lies on the page.

Recognition closes an open side, as if its wrap-around links were dead. `unrolled` undoes that, by
keeping only the periods that the graph's own links go round.

A link is dead if two nodes are a step apart and not joined. A node is dead if its place is vacant and
lies between two nodes on a straight line. So an open side, or a ragged border, is no damage.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import degrees, pair_codes
from nx_ejnet.lattice.hermite import Rows, hermite_form
from nx_ejnet.recognition.development import UNKNOWN, step_vectors, summed_directions

Caption = tuple[float, float, str]  # x, y and the text

_Place = tuple[int, ...]

_VACANT = -1
_MOST_DEAD_LINKS = 1 / 3  # for each live one. A graph that lacks more is a subgraph by design, such as a ring
_MOST_VACANCIES = 4  # that are passed in one direction, for each node


class Cut(Protocol):
    """One way to cut a lattice open and lay it flat."""

    @property
    def steps(self) -> Array:
        """The forward step of each direction: (directions, axes)."""

    def fold(self, points: Array) -> Array:
        """Return the place of each of (n, axes) points."""

    def positions(self, places: Array) -> Array:
        """Return where (n, axes) places lie on the page: (n, 2)."""

    def vectors(self, moves: Array) -> Array:
        """Return which way (m, axes) steps point on the page: (m, 2)."""

    def captions(self) -> list[Caption]:
        """Return the name of each layer, at the middle of its top row."""


@dataclass(frozen=True, eq=False)
class Grid:
    """A graph on a lattice that is cut open."""

    cut: Cut
    places: Array  # (nodes, axes)
    moves: Array  # (links, axes) the step from u towards v
    is_open: bool  # whether some side does not wrap around
    shifts: tuple[tuple[Array, Array], ...] = ()  # the places before and after each `with_places`

    def positions(self) -> Array:
        """Return where the nodes lie on the page: (nodes, 2)."""
        return self.cut.positions(self.places)

    def wraps(self, u: Array, v: Array) -> Array:
        """Return whether each link's step misses the place of its head."""
        misses = self.places[u] + self.moves - self.places[v]
        return np.asarray(misses.any(axis=1))

    def with_places(self, places: Array) -> "Grid":
        """Return the grid with other points that stand for the same nodes."""
        return replace(self, places=places, shifts=(*self.shifts, (self.places, places)))

    def fold(self, points: Array) -> Array:
        """Return the place of each of (n, axes) points. A vacant one has moved with the nearest node."""
        from scipy.spatial import KDTree

        places = self.cut.fold(points)
        for before, after in self.shifts:
            _, nearest = KDTree(before).query(places)
            places = places + after[nearest] - before[nearest]
        return places

    def nodes_at(self, places: Array) -> Array:
        """Return the node at each of (n, axes) places, or -1 if it is vacant."""
        nodes = [self._node_at.get(place, _VACANT) for place in _tuples(places)]
        return np.array(nodes, dtype=np.int64)

    @cached_property
    def _node_at(self) -> dict[_Place, int]:
        return {place: node for node, place in enumerate(_tuples(self.places))}


def unrolled(places: Array, u: Array, v: Array, moves: Array) -> tuple[Array, Rows]:
    """Return new points for the nodes that the first link leads to, and the periods that links go round.

    A link arrives at its head's new point, or misses it by a period.
    """
    points = summed_steps(places, u, v, moves, u[0])
    misses = points[u] + moves - points[v]
    misses = misses[misses.any(axis=1)]
    return points, hermite_form(np.unique(misses, axis=0))


def summed_steps(places: Array, u: Array, v: Array, moves: Array, root: int) -> Array:
    """Return points that add up the steps along a breadth-first tree, so that none of its links wraps around.

    The root keeps its place, as does a node that it does not reach.
    """
    steps, forward = np.unique(moves, axis=0, return_inverse=True)
    forward = forward.ravel()  # numpy 2.0.0 gives it a second axis
    backward = forward + len(steps)
    opposite = np.roll(np.arange(2 * len(steps)), len(steps)).tolist()

    # Each node has one slot for each direction.
    neighbours = np.zeros((len(places), len(opposite)), dtype=np.int32)
    directions = np.full(neighbours.shape, UNKNOWN)
    for tails, heads, slots in (u, v, forward), (v, u, backward):
        neighbours[tails, slots] = heads
        directions[tails, slots] = slots
    hops, is_reached = summed_directions(neighbours, directions, step_vectors(opposite), root)
    return np.where(is_reached[:, None], places[root] + hops @ steps, places)


@dataclass(frozen=True, eq=False)
class Damage:
    """Dead links and nodes, on the page."""

    tails: Array  # (dead links, 2) positions
    heads: Array
    steps: Array  # from each tail towards its head
    nodes: Array  # (dead nodes, 2) positions

    def __bool__(self) -> bool:
        return len(self.tails) + len(self.nodes) > 0


NO_DAMAGE = Damage(*np.empty((4, 0, 2)))


def _tuples(places: Array) -> list[_Place]:
    return list(map(tuple, places.tolist()))


def damage_of(grid: Grid, u: Array, v: Array) -> Damage:
    """Return what a graph lacks, or nothing if that is too much to be an accident."""
    cut, order = grid.cut, len(grid.places)
    tails = np.tile(np.arange(order), len(cut.steps))
    moves = np.repeat(cut.steps, order, axis=0)
    heads = grid.nodes_at(grid.fold(grid.places[tails] + moves))

    live = np.unique(pair_codes(order, u, v))
    possible = pair_codes(order, tails, heads)
    has_both_ends = (heads != _VACANT) & (heads != tails)
    dead = np.flatnonzero(has_both_ends & ~np.isin(possible, live))
    _, firsts = np.unique(possible[dead], return_index=True)  # a side of 2 lists each twice
    dead = dead[firsts]
    if len(dead) > _MOST_DEAD_LINKS * len(live):
        return NO_DAMAGE

    holes = _holes(grid) if _VACANT in heads else grid.places[:0]
    points = grid.positions()
    tails, heads, moves = tails[dead], heads[dead], moves[dead]
    return Damage(points[tails], points[heads], cut.vectors(moves), cut.positions(holes))


def with_isolated_nodes_in_holes(grid: Grid, u: Array, v: Array) -> Grid:
    """Move each node without links into a hole of an open grid, or else to one side of it."""
    is_isolated = degrees(len(grid.places), u, v) == 0
    if not (grid.is_open and is_isolated.any()):
        return grid
    linked = replace(grid, places=grid.places[~is_isolated])
    holes = _holes(linked)

    count = int(is_isolated.sum())
    x, _ = linked.positions().T
    dx, _ = grid.cut.vectors(grid.cut.steps).T
    rightmost, to_the_right = linked.places[x.argmax()], grid.cut.steps[dx.argmax()]
    aside = rightmost + np.outer(np.arange(1, count + 1), to_the_right)
    places = grid.places.copy()
    places[is_isolated] = np.vstack([holes, aside])[:count]
    return replace(grid, places=places)


def _holes(grid: Grid) -> Array:
    """Return the vacant places that have a node both ahead and behind, in some direction."""
    holes: set[_Place] = set()
    for step in grid.cut.steps:
        holes |= _vacancies(grid, step) & _vacancies(grid, -step)
    axes = grid.places.shape[1]
    return np.array(sorted(holes), dtype=np.int64).reshape(-1, axes)


def _vacancies(grid: Grid, step: Array) -> set[_Place]:
    """Walk from every node until another, or the border, is reached. Return the places that are passed."""
    lowest, highest = grid.places.min(axis=0), grid.places.max(axis=0)
    passed: set[_Place] = set()
    walkers = grid.places
    while len(walkers):
        walkers = grid.fold(walkers + step)
        walkers = walkers[grid.nodes_at(walkers) == _VACANT]
        if grid.is_open:
            is_inside = (lowest <= walkers) & (walkers <= highest)
            walkers = walkers[is_inside.all(axis=1)]
        passed.update(_tuples(walkers))
        if len(passed) > _MOST_VACANCIES * len(grid.places):
            return set()
    return passed
