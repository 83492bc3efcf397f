"""Choose arcs so that no two leave one node, and no two enter one node: a bipartite matching.

Every unmatched tail grows a tree of alternating paths, all at once and a level at a time. The
trees share no node, so each that finds an unmatched head can flip its path. The matching is
maximum when none does. scipy's own cannot be interrupted, and takes minutes on some sparse graphs.
"""

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import grouped
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.instance import Work


def match(arc_from: Array, tails: Array, heads: Array, budget: Budget) -> Work[None]:
    """Fill in the arc that leaves each node, where it is -1 throughout at first. Yield after each level."""
    order = len(arc_from)
    ranked, bounds = grouped(tails, order)
    tail_of = np.full(order, -1)
    while True:
        root, arrival, last = np.arange(order), np.full(order, -1), np.full(order, -1)
        frontier = np.flatnonzero(arc_from < 0)
        while len(frontier):
            sizes = bounds[frontier + 1] - bounds[frontier]
            arcs = ranked[np.repeat(bounds[frontier + 1] - np.cumsum(sizes), sizes) + np.arange(sizes.sum())]
            budget.spend(60 + len(arcs) // 20)
            arcs = arcs[arrival[heads[arcs]] < 0]
            arrival[heads[arcs]] = arcs  # of several arcs to one head, one stays
            arcs = arcs[arrival[heads[arcs]] == arcs]
            roots, frontier = root[tails[arcs]], tail_of[heads[arcs]]
            last[roots[frontier < 0]] = arcs[frontier < 0]
            frontier, roots = frontier[last[roots] < 0], roots[last[roots] < 0]
            root[frontier] = roots
            yield
        if not len(arcs := last[last >= 0]):
            return
        while len(arcs):
            displaced = arc_from[tails[arcs]]
            arc_from[tails[arcs]], tail_of[heads[arcs]] = arcs, tails[arcs]
            arcs = arrival[heads[displaced[displaced >= 0]]]
            budget.spend(10 + len(arcs) // 10)
