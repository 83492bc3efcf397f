"""Local search by ruin and recreate, for trees that are shut out of some nodes.

In an *eviction*, a tree takes an arc by force. The branches in its way fall off, and all the trees grow
again into the gap. Metropolis's rule keeps or undoes that, by its *energy*: the number of places that
are left empty and, in a repair, a little for each change. The trees are disjoint after each eviction.
"""

from collections.abc import Callable
from itertools import chain, islice
from random import Random
from typing import TypeAlias, TypeVar

from nx_ejnet.trees.forest import MISSING, Forest, Move, Place

SomeForest = TypeVar("SomeForest", bound=Forest)
Growth: TypeAlias = Callable[[SomeForest, list[Place], Random], list[Move]]  # `grow`, or that of a repair

_TEMPERATURE = 0.6  # an eviction that leaves one more place empty is kept about one time in five
_SMALL_LOSS = 2  # arcs. A loss that is n times as large is risked n times as rarely, and so costs no more.
_PROGRESS = 0.75  # of the empty places. While more are left, a gain is too slow to be worth waiting for.
_CHANGE = 0.3  # the energy of a changed arc, where an empty place has 1. Its size hardly matters below that.
_NEARBY = 0.5  # the share of evictions that only stir the trees, up to two hops from an empty place


def evict(forest: SomeForest, rng: Random, patience: int, growth: Growth[SomeForest]) -> None:
    """Make evictions until the trees span, or have got little nearer to that for `patience` steps."""
    budget = forest.budget
    places = forest.empty_places()  # all the empty ones, and some that have been filled since
    record = forest.shortfall
    deadline = budget.steps + patience
    while forest.shortfall and budget.steps < deadline:
        budget.spend(5)
        tree, node = _draw_empty(forest, places, rng)
        if rng.random() < _NEARBY:
            tree, node = _draw_nearby(forest, node, rng)
        if node != forest.graph.root:
            arc = rng.choice(forest.graph.entering(node))
            most_lost = int(_SMALL_LOSS / (1 - rng.random()))
            tolerated = rng.expovariate(1 / _TEMPERATURE)
            places += try_eviction(forest, (tree, arc), rng, growth, most_lost=most_lost, tolerated=tolerated)
        if forest.shortfall < _PROGRESS * record:
            record = forest.shortfall
            deadline = budget.steps + patience


def _draw_empty(forest: Forest, places: list[Place], rng: Random) -> Place:
    """Return a random empty place from a list, and drop the filled ones that come up."""
    while True:
        index = rng.randrange(len(places))
        tree, node = places[index]
        if forest.depths[tree][node] == MISSING:
            return tree, node
        places[index] = places[-1]
        places.pop()


def _draw_nearby(forest: Forest, node: int, rng: Random) -> Place:
    """Return a random tree, and a node from which up to two hops lead to this one."""
    for _ in range(rng.randint(0, 2)):
        if node != forest.graph.root:
            node = forest.tails[rng.choice(forest.graph.entering(node))]
    return rng.randrange(forest.k), node


def try_eviction(
    forest: SomeForest,
    move: Move,
    rng: Random,
    growth: Growth[SomeForest],
    *,
    most_lost: int,
    tolerated: float,
) -> list[Place]:
    """Give a tree an arc, and return the places that have become empty.

    Nothing is done if more than `most_lost` arcs would fall off, or the energy rise by over `tolerated`.
    Spared trees lose nothing, and a forest that spans is never left with an empty place.
    """
    tree, arc = move
    tail = forest.tails[arc]
    head = forest.heads[arc]
    if not forest.can_extend(tree, tail) or forest.arcs[tree][head] == arc:
        return []
    losers = _losers(forest, tree, arc, rng)
    if not forest.spared.isdisjoint(losers):
        return []
    branches = (forest.branch(loser, head) for loser in losers)
    lost = list(islice(chain.from_iterable(branches), most_lost + 1))
    forest.budget.spend(2 * len(lost))
    is_own_ancestor = (tree, forest.arcs[tree][tail]) in lost
    if len(lost) > most_lost or is_own_ancestor:
        return []

    energy_before = _energy(forest)
    was_spanning = not forest.shortfall
    for loss in lost:
        forest.detach(*loss)
    forest.attach(tree, arc)
    gap = _gap(forest, arc, lost)
    gained = [move, *growth(forest, gap, rng)]

    if _energy(forest) - energy_before > tolerated or (was_spanning and forest.shortfall):
        for gain in gained:
            forest.detach(*gain)
        for loss in lost:
            forest.attach(*loss)
        return []
    places = [(loser, forest.heads[lost_arc]) for loser, lost_arc in lost]
    return [(loser, node) for loser, node in places if forest.depths[loser][node] == MISSING]


def _energy(forest: Forest) -> float:
    return forest.shortfall + _CHANGE * forest.changes


def _losers(forest: Forest, tree: int, arc: int, rng: Random) -> list[int]:
    """Return the trees that must give up an arc's head for one of them to take the arc."""
    losers = list(forest.crossings(tree, arc)) if forest.graph.independent else []
    if not forest.free_copies[arc]:
        user = rng.choice(forest.users(arc))
        if user not in losers:
            losers.append(user)
    if forest.depths[tree][forest.heads[arc]] != MISSING:
        losers.append(tree)
    return losers


def _gap(forest: Forest, arc: int, lost: list[Move]) -> list[Place]:
    """Return the empty places that may have opened: where an arc was lost, and beyond the one taken."""
    head = forest.heads[arc]
    nodes = {forest.heads[lost_arc] for _, lost_arc in lost}
    nodes.update(forest.heads[forest.starts[head] : forest.starts[head + 1]])
    forest.budget.spend(len(nodes) * forest.k // 4)
    trees = [tree for tree in range(forest.k) if forest.lacking[tree]]
    return [(tree, node) for node in sorted(nodes) for tree in trees if forest.depths[tree][node] == MISSING]
