"""Greedy growth: all the trees at once, breadth first, and straight on where they can.

A tree makes an *offer* of each free arc to a node that it lacks. The shallowest offers go first, so the
trees stay shallow. Among those, the ones that go straight on come before the rest, which are shuffled.
On a lattice each tree then sweeps along parallel lines, and leaves the other directions to the others.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from heapq import heapify, heappop, heappush
from itertools import cycle, islice
from random import Random
from typing import TypeAlias

from nx_ejnet.arrays import chunks
from nx_ejnet.search.trees.forest import MISSING, Forest, Move, Place

Veto: TypeAlias = Callable[[int, int], bool]  # whether a tree may not take an arc, though a lane is free

_BATCH = 1000  # offers between two looks at the clock


def plant(forest: Forest, rng: Random) -> None:
    """Deal the root's free lanes to the trees in turn, and let them grow as far as they can."""
    root = forest.graph.root
    arcs = list(range(forest.starts[root], forest.starts[root + 1]))
    rng.shuffle(arcs)
    turns = cycle(range(forest.k))
    for arc in arcs:
        for tree in islice(turns, min(forest.free_lanes[arc], forest.k)):
            if forest.depths[tree][forest.heads[arc]] == MISSING:
                forest.attach(tree, arc)

    offers = defaultdict(list)
    for tree, arc in forest.moves():
        depth = forest.depths[tree][forest.heads[arc]]
        offers[depth] += _offers_after(forest, [(tree, arc)])
    for _ in _levels(forest, offers, rng, None):
        pass


def grow(forest: Forest, places: Iterable[Place], rng: Random, veto: Veto | None = None) -> list[Move]:
    """Let the trees grow into some empty places, and on from there. Return the moves, in their order."""
    offers = defaultdict(list)
    for tree, node in places:
        depths = forest.depths[tree]
        for arc in forest.graph.entering(node):
            depth = depths[forest.tails[arc]]
            if depth != MISSING and forest.free_lanes[arc]:
                offers[depth].append((tree, arc))
    return [move for level in _levels(forest, offers, rng, veto) for move in level]


def _levels(
    forest: Forest, offers: dict[int, list[Move]], rng: Random, veto: Veto | None
) -> Iterator[list[Move]]:
    """Take offers, which are listed by the depth of their tails, and yield the moves of each level."""
    waiting = list(offers)
    heapify(waiting)
    while waiting:
        depth = heappop(waiting)
        moves = []
        for equals in _by_preference(forest, offers.pop(depth)):
            moves += _take(forest, equals, rng, veto)
        yield moves

        if moves and depth + 1 not in offers:
            offers[depth + 1] = []
            heappush(waiting, depth + 1)
        if moves:
            offers[depth + 1] += _offers_after(forest, moves)


def _by_preference(forest: Forest, offers: list[Move]) -> list[list[Move]]:
    """Group offers: those that go straight on come first, and then those with the fewest turns behind them."""
    groups = defaultdict(list)
    for offer in offers:
        tree, arc = offer
        turns_before = forest.turns[tree][forest.tails[arc]]
        groups[forest.is_turn(tree, arc), turns_before].append(offer)
    return [groups[rank] for rank in sorted(groups)]


def _take(forest: Forest, offers: list[Move], rng: Random, veto: Veto | None) -> list[Move]:
    """Take each offer that nothing is in the way of, in a random order. Return those."""
    depths = forest.depths
    heads = forest.heads
    free_lanes = forest.free_lanes
    independent = forest.graph.independent

    forest.budget.spend(len(offers))
    offers = [(tree, arc) for tree, arc in offers if depths[tree][heads[arc]] == MISSING]
    rng.shuffle(offers)
    moves = []
    for offer in offers:
        tree, arc = offer
        if depths[tree][heads[arc]] != MISSING or not free_lanes[arc]:
            continue
        if independent and next(forest.crossings(tree, arc), None) is not None:
            continue
        if veto and veto(tree, arc):
            continue
        forest.attach(tree, arc)
        moves.append(offer)
    return moves


def _offers_after(forest: Forest, moves: list[Move]) -> list[Move]:
    """Return the offers from the nodes that some moves have reached."""
    heads = forest.heads
    starts = forest.starts
    offers = []
    for batch in chunks(len(moves), _BATCH):
        forest.budget.spend(batch.stop - batch.start)
        for tree, arc_before in moves[batch]:
            if not forest.lacking[tree]:
                continue
            depths = forest.depths[tree]
            node = heads[arc_before]
            for arc in range(starts[node], starts[node + 1]):
                if depths[heads[arc]] == MISSING:
                    offers.append((tree, arc))
    return offers
