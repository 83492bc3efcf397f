"""Make every colour a 2-factor: a set of cycles that passes each node once.

Most of it is done at once, as in the proof of Petersen's theorem. If the edges are directed so that as
many enter each node as leave it, a perfect matching of tails with heads is a 2-factor.

Where that falls short, a node that lacks an edge starts an augmenting path of free, coloured, free, ...
edges to another such node. Swapping along it gives both an edge, and changes no other degree. Where
there is no such path, the node takes an edge from any colour, which moves the lack elsewhere.

Edge e is the two darts 2e and 2e + 1. So ``dart // 2`` is the edge of a dart, and ``dart ^ 1`` its reverse.
"""

import math
from collections.abc import Iterator
from itertools import compress, islice, pairwise
from operator import lt
from random import Random

import numpy as np

from nx_ejnet.arrays.integers import CHUNK, Array, chunks, integers, numpy_rng
from nx_ejnet.arrays.matching import UNMATCHED, match
from nx_ejnet.arrays.traversals import balanced, grouped
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.instance import FREE, Instance

_AT_ROOT = -1  # the dart by which a walk arrives where it starts


_DENSE = 12  # edges for each node; past this, augmenting paths are short and need no help
_LEVELS = 70  # of the matching, which are enough on a small random graph
_NODES_PER_LEVEL = 50  # a level of the matching costs as much as augmenting paths through this many nodes
_SHORT_PATHS = (1, 3, 7, 15, 31)  # edges. Short paths go first, so that no node takes another's near partner
_EDGES_PER_STEP = 16  # that lead to nodes which a search has already reached
_CREDIT = 100  # steps for each augmenting path


class EdgeColouring:
    """Edge colours, with the darts of each colour at each node. No node has more than it needs."""

    def __init__(self, instance: Instance, colours: Array, rng: Random, budget: Budget) -> None:
        self.instance = instance
        self.order = instance.order
        self.k = instance.k
        self.budget = budget
        heads = np.column_stack([instance.v, instance.u]).ravel()
        self.head = integers(heads.astype(np.int32))
        self.other_half = integers(instance.other_half)
        self.needs: list[list[int]] = self.k * [instance.needs.tolist()]  # by colour, and then by node

        shuffled_darts = numpy_rng(rng).permutation(len(self.head))
        colours = _trimmed(instance, colours, shuffled_darts)
        budget.spend(len(shuffled_darts) // 10)
        self.colours: list[int] = colours.tolist()

        # The groups are tuples, since the garbage collector keeps returning to lists.
        darts, bounds = _by_colour_and_tail(instance, colours, shuffled_darts)
        groups: list[tuple[int, ...]] = []
        for chunk in chunks(len(bounds) - 1):
            own_bounds = bounds[chunk.start : chunk.stop + 1]
            own_darts = tuple(darts[own_bounds[0] : own_bounds[-1]].tolist())
            offsets = (own_bounds - own_bounds[0]).tolist()
            groups += [own_darts[start:stop] for start, stop in pairwise(offsets)]
            budget.spend(len(offsets) // 3)
        # leaving[colour][node] holds darts. FREE is -1, so it comes last.
        self.leaving = [groups[chunk] for chunk in chunks(len(groups), self.order)]

    def lacking(self, colour: int) -> list[int]:
        """Return the nodes that have too few edges of a colour."""
        self.budget.spend(self.order // 10)
        counts = map(len, self.leaving[colour])
        return list(compress(range(self.order), map(lt, counts, self.needs[colour])))

    def lacks(self, colour: int, node: int) -> bool:
        """Return whether a node has too few edges of a colour."""
        return len(self.leaving[colour][node]) < self.needs[colour][node]

    def cycle(self, first: int) -> list[int]:
        """Return the darts of a cycle of a 2-factor, from this one on."""
        head, other_half = self.head, self.other_half
        leaving = self.leaving[self.colours[first // 2]]
        darts = []
        dart = first
        while True:
            darts.append(dart)
            if len(darts) % CHUNK == 0:
                self.budget.spend(CHUNK // 3)
            onward = leaving[other_half[head[dart]]]
            dart = onward[-1] if onward[0] == dart ^ 1 else onward[0]
            if dart == first:
                self.budget.spend(len(darts) % CHUNK // 3)
                return darts

    def paint(self, dart: int, colour: int) -> None:
        """Give a dart's edge another colour."""
        edge = dart // 2
        old, new = self.leaving[self.colours[edge]], self.leaving[colour]
        self.colours[edge] = colour
        for way in dart, dart ^ 1:
            tail = self.head[way ^ 1]
            place = old[tail].index(way)
            old[tail] = old[tail][:place] + old[tail][place + 1 :]
            new[tail] += (way,)

    def swap(self, trail: list[int], first: int, second: int) -> None:
        """Swap the colours along a trail whose darts are `first`, `second`, `first`, ..."""
        for step, dart in enumerate(trail):
            self.paint(dart, first if step % 2 else second)


def _trimmed(instance: Instance, colours: Array, shuffled_darts: Array) -> Array:
    """Return the colours, less those that a node has too often."""
    darts, bounds = _by_colour_and_tail(instance, colours, shuffled_darts)
    group_starts = np.repeat(bounds[:-1], np.diff(bounds))
    rank_in_group = np.arange(len(darts)) - group_starts
    surplus = darts[rank_in_group >= instance.needs[instance.tails[darts]]]
    colours = colours.copy()
    colours[surplus // 2] = FREE
    return colours


def _by_colour_and_tail(instance: Instance, colours: Array, shuffled_darts: Array) -> tuple[Array, Array]:
    """Return the darts in groups, each in its shuffled order, and the bounds of the groups."""
    free_last = np.where(colours == FREE, instance.k, colours)
    group_of = np.repeat(free_last, 2) * instance.order + instance.tails
    ranked, bounds = grouped(group_of[shuffled_darts], (instance.k + 1) * instance.order)
    return shuffled_darts[ranked], bounds


class AlternatingTree:
    """A breadth-first tree of the walks from a root whose colours are `first`, `second`, `first`, ..."""

    def __init__(self, colouring: EdgeColouring, root: int, first: int, second: int) -> None:
        self.colouring = colouring
        self.colours = first, second
        # arrivals[length % 2][node] is the last dart of a walk to that node.
        self.arrivals: tuple[dict[int, int], dict[int, int]] = ({root: _AT_ROOT}, {})
        self.frontier = [root]
        self.depth = 0

    def grow(self) -> Iterator[int]:
        """Add a level, and yield each node as it is reached."""
        head = self.colouring.head
        leaving = self.colouring.leaving[self.colours[self.depth % 2]]
        self.colouring.budget.spend(len(self.frontier))
        self.depth += 1
        arrivals = self.arrivals[self.depth % 2]
        nodes, self.frontier = self.frontier, []
        for node in nodes:
            for dart in leaving[node]:
                reached = head[dart]
                if reached not in arrivals:
                    arrivals[reached] = dart
                    self.frontier.append(reached)
                    yield reached

    def walk_to(self, node: int, parity: int) -> list[int]:
        """Return the darts of the even or odd walk from the root to a node."""
        darts = []
        dart = self.arrivals[parity][node]
        while dart != _AT_ROOT:
            darts.append(dart)
            tail = self.colouring.head[dart ^ 1]
            parity = 1 - parity
            dart = self.arrivals[parity][tail]
        return darts[::-1]


def is_trail(walk: list[int]) -> bool:
    """Return whether a walk takes no edge twice."""
    return len({dart // 2 for dart in walk}) == len(walk)


def from_matchings(instance: Instance, colours: Array, rng: Random, budget: Budget) -> Work[Array]:
    """Return the colours, with a matching of free edges for each colour that has no edge yet."""
    colours = colours.copy()
    edges = np.flatnonzero(colours == FREE)
    empty_colours = np.setdiff1d(np.arange(instance.k), colours)
    if not len(empty_colours) or len(edges) > _DENSE * instance.order:
        return colours

    edges = numpy_rng(rng).permutation(edges)
    arcs = instance.whole_nodes[instance.tails].reshape(-1, 2)[edges]  # (edges, 2)
    if not instance.directed:
        is_backward = ~balanced(arcs)
        arcs[is_backward] = arcs[is_backward, ::-1]

    for colour in empty_colours:
        budget.spend(len(arcs) // 5)
        chosen = yield from _large_matching(instance.order, arcs, budget)
        colours[edges[chosen]] = colour
        edges = np.delete(edges, chosen)
        arcs = np.delete(arcs, chosen, axis=0)
        if len(chosen) < instance.length and not instance.spare.min():
            break  # augmenting paths need free edges to fill this colour
    return colours


def _large_matching(order: int, arcs: Array, budget: Budget) -> Work[Array]:
    """Return the rows of a large matching among (m, 2) arcs."""
    bipartite = arcs + np.array([0, order])
    degrees = np.bincount(bipartite.ravel())
    if np.isin(degrees, (0, 2)).all():
        # The alternating paths would be very long. They form cycles, of which every other arc will do.
        return np.flatnonzero(balanced(bipartite))
    arc_from = np.full(order, UNMATCHED)
    tails, heads = arcs.T.copy()
    levels = match(arc_from, tails, heads, budget)
    yield from islice(levels, _LEVELS + order // _NODES_PER_LEVEL)
    return np.asarray(arc_from[arc_from != UNMATCHED])


def complete(colouring: EdgeColouring, rng: Random, patience: int) -> Work[bool]:
    """Fill the colours one after the other. Give up after `patience` steps without a record."""
    budget = colouring.budget
    for new_colour in range(colouring.k):
        nodes = yield from _fill_by_short_paths(colouring, new_colour)
        lacks = [(new_colour, node) for node in nodes]
        record, record_at = len(lacks), budget.steps
        while lacks:
            colour, node = lacks[-1]
            if not colouring.lacks(colour, node):
                lacks.pop()
            elif not _augment(colouring, colour, node, math.inf):
                lacks += _take_by_force(colouring, colour, node, rng)
                yield
            if len(lacks) < record:
                record, record_at = len(lacks), budget.steps
            elif budget.steps > record_at + patience:
                return False
    return True


def _fill_by_short_paths(colouring: EdgeColouring, colour: int) -> Work[list[int]]:
    """Fill a colour as far as short augmenting paths can, and return the nodes that still lack it."""
    nodes = colouring.lacking(colour)
    for longest in _SHORT_PATHS:
        for node in nodes:
            while colouring.lacks(colour, node):
                if not _augment(colouring, colour, node, longest):
                    break
            yield
        nodes = [node for node in nodes if colouring.lacks(colour, node)]
    return nodes


def _augment(colouring: EdgeColouring, colour: int, start: int, longest: float) -> bool:
    """Swap along a shortest augmenting path from a node, and return whether there was one."""
    leaving, needs = colouring.leaving[colour], colouring.needs[colour]
    tree = AlternatingTree(colouring, start, FREE, colour)
    while tree.frontier and tree.depth < longest:
        for node in tree.grow():
            gains = 2 if node == start else 1
            if tree.depth % 2 and len(leaving[node]) + gains <= needs[node]:
                path = tree.walk_to(node, 1)
                if is_trail(path):
                    colouring.swap(path, FREE, colour)
                    colouring.budget.credit(_CREDIT)
                    return True
    # The tree counts a step for a node. In a dense graph that is too little for a search that saw every edge.
    mean_degree = len(colouring.head) // colouring.order
    colouring.budget.spend(len(tree.arrivals[0]) * (mean_degree // _EDGES_PER_STEP))
    return False


def _take_by_force(colouring: EdgeColouring, colour: int, node: int, rng: Random) -> list[tuple[int, int]]:
    """Give a random edge at a node to a colour. Return each (colour, node) that now lacks an edge."""
    others = colouring.leaving.copy()
    del others[colour]
    dart = rng.choice([dart for leaving in others for dart in leaving[node]])
    far_end = colouring.head[dart]
    if not colouring.needs[colour][far_end]:  # both its edges of that colour are fixed
        return []
    loser = colouring.colours[dart // 2]
    lacks = [] if loser == FREE else [(loser, node), (loser, far_end)]
    if not colouring.lacks(colour, far_end):
        dropped = rng.choice(colouring.leaving[colour][far_end])
        colouring.paint(dropped, FREE)
        lacks.append((colour, colouring.head[dropped]))
    colouring.paint(dart, colour)
    colouring.budget.spend(10 + colouring.k)
    return lacks
