"""Make every colour a 2-factor: a set of cycles that passes each node once.

Most of it is done at once, as in the proof of Petersen's theorem. If the edges are directed so that as
many enter each node as leave it, a perfect matching of tails with heads is a 2-factor.

Where that falls short, a node that lacks an edge starts an augmenting path of free, coloured, free, ...
edges to another such node. Swapping along it gives both an edge, and changes no other degree. Where
there is no such path, the node takes an edge from any colour, which moves the lack elsewhere.
"""

import math
from itertools import islice
from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array, numpy_rng
from nx_ejnet.arrays.matching import UNMATCHED, match
from nx_ejnet.arrays.traversals import balanced
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.instance import FREE, Instance
from nx_ejnet.rings.search.undirected.colouring import AlternatingTree, EdgeColouring, is_trail

_DENSE = 12  # edges for each node; past this, augmenting paths are short and need no help
_LEVELS = 70  # of the matching, which are enough on a small random graph
_NODES_PER_LEVEL = 50  # a level of the matching costs as much as augmenting paths through this many nodes
_SHORT_PATHS = (1, 3, 7, 15, 31)  # edges. Short paths go first, so that no node takes another's near partner
_EDGES_PER_STEP = 16  # that lead to nodes which a search has already reached
_CREDIT = 100  # steps for each augmenting path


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
    if np.isin(np.bincount(bipartite.ravel()), (0, 2)).all():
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
    others = [other for other in [*range(colouring.k), FREE] if other != colour]
    dart = rng.choice([dart for other in others for dart in colouring.leaving[other][node]])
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
