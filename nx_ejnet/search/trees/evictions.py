"""Local search for trees that are shut out of some nodes.

In an *eviction*, a tree takes an arc by force. The branches in its way fall off, and all the trees grow
again into the gap. Metropolis's rule keeps or undoes that, by the number of places that are left empty.
"""

from itertools import chain, islice
from random import Random

from nx_ejnet.search.trees.forest import MISSING, Forest, Move, Place
from nx_ejnet.search.trees.growth import grow

_TEMPERATURE = 0.6  # an eviction that leaves one more place empty is kept about one time in five
_SMALL_LOSS = 2  # arcs. A loss that is n times as large is risked n times as rarely, and so costs no more.
_PROGRESS = 0.75  # of the empty places. While more are left, a gain is too slow to be worth waiting for.
_NEARBY = 0.5  # the share of evictions that only stir the trees, up to two hops from an empty place


def evict(forest: Forest, rng: Random, patience: int) -> None:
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
            places += _try_eviction(forest, tree, rng.choice(forest.graph.entering(node)), rng)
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


def _try_eviction(forest: Forest, tree: int, arc: int, rng: Random) -> list[Place]:
    """Give a tree an arc, unless the loss is too great. Return the places that have become empty."""
    tail = forest.tails[arc]
    head = forest.heads[arc]
    if not forest.can_extend(tree, tail) or forest.arcs[tree][head] == arc:
        return []
    most_lost = int(_SMALL_LOSS / (1 - rng.random()))
    branches = (forest.branch(loser, head) for loser in _losers(forest, tree, arc, rng))
    lost = list(islice(chain.from_iterable(branches), most_lost + 1))
    forest.budget.spend(2 * len(lost))
    is_own_ancestor = (tree, forest.arcs[tree][tail]) in lost
    if len(lost) > most_lost or is_own_ancestor:
        return []

    shortfall_before = forest.shortfall
    for move in lost:
        forest.detach(*move)
    forest.attach(tree, arc)
    gained = [(tree, arc), *grow(forest, _gap(forest, arc, lost), rng)]

    tolerated = rng.expovariate(1 / _TEMPERATURE)
    if forest.shortfall - shortfall_before > tolerated:
        for move in gained:
            forest.detach(*move)
        for move in lost:
            forest.attach(*move)
        return []
    places = [(loser, forest.heads[lost_arc]) for loser, lost_arc in lost]
    return [(loser, node) for loser, node in places if forest.depths[loser][node] == MISSING]


def _losers(forest: Forest, tree: int, arc: int, rng: Random) -> list[int]:
    """Return the trees that must give up an arc's head for one of them to take the arc."""
    losers = list(forest.crossings(tree, arc)) if forest.graph.independent else []
    if not forest.free_lanes[arc]:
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
