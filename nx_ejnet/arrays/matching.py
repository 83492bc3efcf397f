"""Maximum bipartite matching: choose arcs so that no two leave one node, and no two enter one node.

It works in phases of augmenting paths, as Hopcroft and Karp's algorithm does. In a phase, every
unmatched tail grows a breadth-first tree of alternating paths. All trees grow at once, a level at a
time, and share no node. So each that reaches an unmatched head can flip its path. The matching is
maximum when none does. scipy's own cannot be interrupted, and takes minutes on some sparse graphs.
"""

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import grouped, spans
from nx_ejnet.calls.budget import Budget, Work

UNMATCHED = -1


def match(arc_from: Array, tails: Array, heads: Array, budget: Budget) -> Work[None]:
    """Fill in the chosen arc out of each node, where all are `UNMATCHED` at first. Yield after each level.

    `arc_from` is a matching at every yield, so the caller may stop early. Ties go by the order of the arcs,
    and never by the numbers of the nodes. So shuffled arcs give a random matching, even of a lattice.
    """
    order = len(arc_from)
    arcs_by_tail, bounds = grouped(tails, order)
    tail_of = np.full(order, UNMATCHED)  # by head
    while True:
        root_of = np.arange(order)  # by tail: the unmatched tail whose tree it is in
        arrival = np.full(order, UNMATCHED)  # by head: the arc by which a tree reached it
        last_arc = np.full(order, UNMATCHED)  # by root: the end of its augmenting path
        frontier = np.flatnonzero(arc_from == UNMATCHED)
        while len(frontier):
            arcs = arcs_by_tail[spans(bounds[frontier], bounds[frontier + 1])]
            budget.spend(60 + len(arcs) // 20)

            # Keep one arc to each head that is new. Of several that are written, the last stays.
            arcs = np.sort(arcs[arrival[heads[arcs]] == UNMATCHED])
            arrival[heads[arcs]] = arcs
            arcs = arcs[arrival[heads[arcs]] == arcs]

            # A tree that reaches an unmatched head is done. The others go on from their heads' partners.
            roots = root_of[tails[arcs]]
            partners = tail_of[heads[arcs]]
            is_end = partners == UNMATCHED
            last_arc[roots[is_end]] = arcs[is_end]
            goes_on = last_arc[roots] == UNMATCHED
            frontier = partners[goes_on]
            root_of[frontier] = roots[goes_on]
            yield

        # Flip all the paths together, from their ends back to their roots.
        arcs = last_arc[last_arc != UNMATCHED]
        if not len(arcs):
            return
        while len(arcs):
            displaced = arc_from[tails[arcs]]
            arc_from[tails[arcs]] = arcs
            tail_of[heads[arcs]] = tails[arcs]
            displaced = displaced[displaced != UNMATCHED]
            arcs = arrival[heads[displaced]]
            budget.spend(10 + len(arcs) // 10)


def shortfalls(needs: Array, tails: Array, heads: Array, budget: Budget) -> Work[Array]:
    """Choose the most arcs of which at most ``needs[x]`` leave x, and as many enter it: a *b-matching*.

    Return how many arcs out each node still lacks. The phases are those of `match`, on the residual graph
    of a flow. There the head x is node ``order + x``, and arc a has two darts: 2a is open while the arc is
    free, and its reverse 2a + 1 while it is chosen.
    """
    order = len(needs)
    ends = np.column_stack([tails, order + heads])
    starts, stops = ends.ravel(), ends[:, ::-1].ravel()  # by dart
    darts_by_start, bounds = grouped(starts, 2 * order)
    is_open = np.tile([True, False], len(tails))
    lacking = np.tile(needs, 2)
    while True:
        frontier = np.flatnonzero(lacking[:order])
        root_of = np.full(2 * order, UNMATCHED)
        root_of[frontier] = frontier
        arrival = np.full(2 * order, UNMATCHED)  # by node: the dart by which a tree reached it
        last_node = np.full(order, UNMATCHED)  # by root: the end of its augmenting path
        while len(frontier):
            darts = darts_by_start[spans(bounds[frontier], bounds[frontier + 1])]
            budget.spend(60 + len(darts) // 20)
            is_new = root_of[stops[darts]] == UNMATCHED
            darts = np.sort(darts[is_open[darts] & is_new])
            arrival[stops[darts]] = darts
            darts = darts[arrival[stops[darts]] == darts]

            reached, roots = stops[darts], root_of[starts[darts]]
            root_of[reached] = roots
            is_end = lacking[reached] > 0
            last_node[roots[is_end]] = reached[is_end]
            frontier = reached[last_node[roots] == UNMATCHED]
            yield

        nodes = last_node[last_node != UNMATCHED]
        if not len(nodes):
            return lacking[:order]
        lacking[nodes] -= 1
        lacking[root_of[nodes]] -= 1
        while len(nodes):
            darts = arrival[nodes]
            is_open[darts], is_open[darts ^ 1] = False, True
            nodes = starts[darts]
            nodes = nodes[arrival[nodes] != UNMATCHED]
            budget.spend(10 + len(darts) // 10)
        budget.spend(order // 50)
