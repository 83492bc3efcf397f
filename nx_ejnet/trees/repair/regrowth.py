"""Greedy growth that changes little: a tree takes back its former arcs, and another only where it must.

This is Prim's algorithm for all the trees at once, on offers that cost what they change. Once a tree has a
node again, the former arcs below it cost nothing, so the whole branch comes back.
"""

from collections.abc import Iterable
from enum import IntEnum
from heapq import heappop, heappush
from random import Random

from nx_ejnet.trees.repair.former import MendedForest
from nx_ejnet.trees.search.digraph import NO_ARC
from nx_ejnet.trees.search.forest import MISSING, Move, Place
from nx_ejnet.trees.search.growth import Veto, grow, may_take, offers_from


class _Cost(IntEnum):
    """What it means to take an arc, from the best to the worst."""

    FORMER = 0  # the tree had it before
    NEEDED = 1  # its head must change anyway
    DETOUR = 2  # it enters a lost branch below the top, in the hope of reaching the top from there
    THEFT = 3  # it is the last lane of an arc that another tree had, and may yet take back


def regrow(
    forest: MendedForest, places: Iterable[Place], rng: Random, veto: Veto | None = None
) -> list[Move]:
    """Do as `grow`, but let the former trees go first, each by its cheapest offer."""
    offers: list[tuple[_Cost, int, int, float, Move]] = []

    def offer(tree: int, arc: int) -> None:
        tail, head = forest.tails[arc], forest.heads[arc]
        # Near the top of a branch, one change brings back the most. After that, the shallowest is the best.
        rank = _cost(forest, tree, arc), forest.former_depths[tree][head], forest.depths[tree][tail]
        heappush(offers, (*rank, rng.random(), (tree, arc)))

    in_new_trees = []
    for tree, node in places:
        if tree >= len(forest.former_arcs):
            in_new_trees.append((tree, node))
            continue
        arcs = forest.graph.entering(node)
        forest.budget.spend(1 + len(arcs) // 8)
        for arc in arcs:
            if forest.free_lanes[arc] and forest.can_extend(tree, forest.tails[arc]):
                offer(tree, arc)

    moves = []
    while offers:
        forest.budget.spend(1)
        tree, arc = heappop(offers)[-1]
        if may_take(forest, tree, arc, veto):
            branch = _take_with_branch(forest, tree, arc, veto)
            moves += branch
            for _, taken in branch:
                for move in offers_from(forest, tree, forest.heads[taken]):
                    offer(*move)
    return moves + grow(forest, in_new_trees, rng, veto)


def _take_with_branch(forest: MendedForest, tree: int, arc: int, veto: Veto | None) -> list[Move]:
    """Give a tree an arc and, as far as it may have them, its former arcs below. Return those moves."""
    former_arcs = forest.former_arcs[tree]
    heads = forest.heads
    forest.attach(tree, arc)
    moves = [(tree, arc)]
    for _, above in moves:
        node = heads[above]
        for below in range(forest.starts[node], forest.starts[node + 1]):
            if former_arcs[heads[below]] == below and may_take(forest, tree, below, veto):
                forest.attach(tree, below)
                moves.append((tree, below))
    return moves


def _cost(forest: MendedForest, tree: int, arc: int) -> _Cost:
    head = forest.heads[arc]
    former_arc = forest.former_arcs[tree][head]
    if arc == former_arc:
        return _Cost.FORMER
    claims = sum(
        arcs[head] == arc and depths[head] == MISSING
        for arcs, depths in zip(forest.former_arcs, forest.depths, strict=False)
    )
    if claims >= forest.free_lanes[arc]:
        return _Cost.THEFT
    # If the former parent is there, its offer comes first. So this one is only taken if that was refused.
    if former_arc == NO_ARC or forest.can_extend(tree, forest.tails[former_arc]):
        return _Cost.NEEDED
    return _Cost.DETOUR
