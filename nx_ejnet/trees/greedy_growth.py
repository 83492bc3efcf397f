"""Greedy growth: a breadth-first search for all the trees at once, which goes straight on where it can.

A tree makes an *offer* of each free arc to a node that it lacks. The shallowest offers go first, so the
trees stay shallow. Among those, the ones that go straight on come first, then the paths with the fewest
turns so far, and chance breaks the ties. On a lattice each tree then sweeps along parallel lines, and
leaves the other directions to the others. The trees stay disjoint, but may be shut out of some nodes.

With a *penalty*, each turn counts as so many hops more, and a tree that goes straight on has the right of
way over one that would arrive a little sooner. A triangular torus that is no EJ network needs that: its
trees fit together only if each keeps to its lines for long enough, and how long depends on its shape.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import cycle, islice
from random import Random
from typing import TypeAlias

from nx_ejnet.arrays.integers import chunks
from nx_ejnet.calls.budget import Budget
from nx_ejnet.trees.forest import MISSING, NO_ARC, Forest, Move, Place, RootedDigraph

Veto: TypeAlias = Callable[[int, int], bool]  # whether a tree may not take an arc, though a copy is free
_ByLevel: TypeAlias = dict[int, list[Move]]  # offers, by the level at which they are due
_Rank: TypeAlias = tuple[bool, int]  # whether an offer turns, and the turns on the way to its tail

_BATCH = 1000  # offers between two looks at the clock
_FIRST_PENALTIES = 6  # each costs one growth. Half as many do as well, and twice as many a little worse.


def planted(graph: RootedDigraph, k: int, rng: Random, budget: Budget, penalty: int = 0) -> Forest:
    """Return `k` new trees that have grown as far as they can."""
    forest = Forest(graph, k, budget)
    plant(forest, rng, penalty)
    return forest


def best_growth(graph: RootedDigraph, k: int, rng: Random, budget: Budget) -> Forest:
    """Return the growth that leaves the fewest places empty, by a pattern search over the penalty.

    It tries a few that are spread evenly, and then ever closer ones on both sides of the best.
    """
    if (graph.ahead == NO_ARC).all():  # every step is a turn, so a penalty changes nothing
        return planted(graph, k, rng, budget)

    highest_penalty = graph.eccentricity * 3 // 2  # about the shortest way round a torus
    stride = max(highest_penalty // _FIRST_PENALTIES, 1)
    best_penalty, *penalties = range(rng.randrange(stride), highest_penalty + 1, stride)
    best = planted(graph, k, rng, budget, best_penalty)
    while stride:
        for penalty in penalties:
            if not best.shortfall:
                return best
            forest = planted(graph, k, rng, budget, penalty)
            if forest.shortfall <= best.shortfall:
                best, best_penalty = forest, penalty
        stride //= 2
        penalties = [max(best_penalty - stride, 0), best_penalty + stride]
    return best


def plant(forest: Forest, rng: Random, penalty: int = 0) -> None:
    """Deal the root's free arcs to all the trees, and let them grow as far as they can."""
    deal_root_arcs(forest, range(forest.k), rng)
    offers: _ByLevel = defaultdict(list)
    for tree, arc in forest.moves():
        node = forest.heads[arc]
        offers[forest.depths[tree][node]] += offers_from(forest, tree, node)
    for _ in _levels(forest, offers, rng, penalty=penalty):
        pass


def grow(forest: Forest, places: Iterable[Place], rng: Random, veto: Veto | None = None) -> list[Move]:
    """Let the trees grow into some empty places, and on from there. Return the moves, in their order."""
    offers = defaultdict(list)
    for tree, node in places:
        for arc in open_arcs_into(forest, tree, node):
            level = forest.depths[tree][forest.tails[arc]]
            offers[level].append((tree, arc))
    return [move for level in _levels(forest, offers, rng, veto=veto) for move in level]


def deal_root_arcs(forest: Forest, trees: range, rng: Random) -> None:
    """Deal the free arcs out of the root to some trees in turn."""
    root = forest.graph.root
    arcs = list(range(forest.starts[root], forest.starts[root + 1]))
    rng.shuffle(arcs)
    rota = cycle(trees)
    for arc in arcs:
        for tree in islice(rota, min(forest.free_copies[arc], len(trees))):
            if forest.depths[tree][forest.heads[arc]] == MISSING:
                forest.attach(tree, arc)


def _levels(
    forest: Forest, offers: _ByLevel, rng: Random, *, penalty: int = 0, veto: Veto | None = None
) -> Iterator[list[Move]]:
    """Take offers, and yield the moves of each level: that of a tail is its depth plus its penalties.

    The first `offers` have paid no penalty, so their keys, which are levels, are the depths of their tails.
    """
    waiting: _ByLevel = defaultdict(list)  # turning offers that wait
    level = 0
    moves: list[Move] = []
    while moves or offers or waiting:
        # The nodes that one level reaches make offers in the next.
        level = level + 1 if moves else min([*offers, *waiting])
        previous_moves, moves = moves, []
        for wave in _waves(forest, offers.pop(level, []), previous_moves):
            for (is_turn, _), equals in _by_preference(forest, wave):
                if is_turn and penalty:
                    waiting[level + penalty] += equals
                else:
                    moves += _take(forest, equals, rng, veto)
        moves += _take(forest, waiting.pop(level, []), rng, veto)
        yield moves


def _waves(forest: Forest, offers: list[Move], moves: list[Move]) -> Iterator[list[Move]]:
    """Add the offers from the nodes that some moves have reached, and yield them.

    In a dense graph every tree could offer every arc. So a wave holds about as many offers as the graph has
    arcs, and the next is made only for the places that it leaves empty.
    """
    arc_count = len(forest.tails)
    for tree, arc in moves:
        offers += offers_from(forest, tree, forest.heads[arc])
        if len(offers) > arc_count:
            yield offers
            offers = []
    yield offers


def open_arcs_into(forest: Forest, tree: int, node: int) -> list[int]:
    """Return the free arcs by which a tree could grow into a node."""
    arcs = forest.graph.entering(node)
    forest.budget.spend(1 + len(arcs) // 8)
    return [arc for arc in arcs if forest.free_copies[arc] and forest.can_extend(tree, forest.tails[arc])]


def offers_from(forest: Forest, tree: int, node: int) -> list[Move]:
    """Return a tree's offers of the free arcs from one of its nodes to those that it lacks."""
    if not forest.lacking[tree] or not forest.can_extend(tree, node):
        return []
    depths = forest.depths[tree]
    heads = forest.heads
    free_copies = forest.free_copies
    arcs = range(forest.starts[node], forest.starts[node + 1])
    forest.budget.spend(1 + len(arcs) // 8)
    return [(tree, arc) for arc in arcs if free_copies[arc] and depths[heads[arc]] == MISSING]


def _by_preference(forest: Forest, offers: list[Move]) -> list[tuple[_Rank, list[Move]]]:
    """Group offers by their rank, and return the best groups first."""
    groups = defaultdict(list)
    for batch in chunks(len(offers), _BATCH):
        forest.budget.spend(batch.stop - batch.start)
        for offer in offers[batch]:
            tree, arc = offer
            turns_before = forest.turns[tree][forest.tails[arc]]
            groups[forest.is_turn(tree, arc), turns_before].append(offer)
    return sorted(groups.items())


def _take(forest: Forest, offers: list[Move], rng: Random, veto: Veto | None) -> list[Move]:
    """Take each offer that nothing is in the way of, in a random order. Return those."""
    depths = forest.depths
    heads = forest.heads

    # Most offers are for places that better ones have filled, and need no shuffling.
    offers = [(tree, arc) for tree, arc in offers if depths[tree][heads[arc]] == MISSING]
    rng.shuffle(offers)
    moves = []
    for tried, offer in enumerate(offers, 1):
        if tried % _BATCH == 0:
            forest.budget.spend(0)  # they are paid for, but those of a hub can take seconds
        tree, arc = offer
        if may_take(forest, tree, arc, veto):
            forest.attach(tree, arc)
            moves.append(offer)
    return moves


def may_take(forest: Forest, tree: int, arc: int, veto: Veto | None) -> bool:
    """Return whether a tree still lacks the head of an arc that it has offered, and nothing is in the way."""
    head = forest.heads[arc]
    if forest.depths[tree][head] != MISSING or not forest.free_copies[arc]:
        return False
    if forest.graph.independent and next(forest.crossings(tree, arc), None) is not None:
        return False
    return not (veto and veto(tree, arc))
