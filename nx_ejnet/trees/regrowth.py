"""Mend damaged trees with few changes. That they are few is measured, and not proved.

1. Each tree keeps its piece below the root. A dead link usually lowers the bound by one, so one tree is
   dropped, and its arcs lead the orphans of the others back. Which is best cannot be told beforehand, so
   several choices are tried.
2. The trees grow back by Prim's algorithm, all at once, where an arc costs what it changes. Once a tree has
   a node again, its previous arcs below that cost nothing, so the whole branch comes back.
3. Where they are still shut out, `completion.py` leads arc-disjoint trees in, and `evictions.py` the others.
4. Each changed node is offered its previous parent again.

As in any `Forest`, the trees are disjoint after every step. They come and go as (trees, order) parents.
"""

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from heapq import heappop, heappush
from itertools import combinations, cycle, islice
from random import Random
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array, integers
from nx_ejnet.arrays.traversals import depths_and_roots
from nx_ejnet.calls.budget import Budget
from nx_ejnet.trees.bottlenecks import probe_gap
from nx_ejnet.trees.completion import free_an_arc, route
from nx_ejnet.trees.evictions import evict, try_eviction
from nx_ejnet.trees.forest import MISSING, NO_ARC, Forest, Move, Place, RootedDigraph, moves_of
from nx_ejnet.trees.greedy_growth import Veto, deal_root_arcs, grow, may_take, offers_from, open_arcs_into

NO_PARENT = -1

# The sets of trees to keep that are tried. This covers each way to drop one tree of a torus in up to four
# dimensions. With half as many, a tenth more parents change.
_CHOICES = 8
# These two only say when to give up, and half or twice as much changes next to nothing.
_EFFORT = 3000  # steps without progress, plus one for each node, that end an attempt of the first round
_ROUNDS = 4  # each with twice the effort of the last


@dataclass(frozen=True, eq=False)
class PreviousTrees:
    """What is left of some trees in a graph. All the arrays are (trees, order).

    An *orphan* is a node that is new, or has lost the arc from its parent. So each tree has fallen into
    *pieces*: one below the root, and one below each orphan. Parents that form a cycle are never rooted.
    """

    graph: RootedDigraph
    arcs: Array  # into each node, or NO_ARC. No arc has more trees than copies.
    depths: Array  # below the top of the node's piece
    is_rooted: Array  # whether that top is the root

    @classmethod
    def of(cls, graph: RootedDigraph, parents: Array) -> "PreviousTrees":
        """Read parents, or `NO_PARENT`. An arc with too few copies goes to the first trees that claim it."""
        nodes = np.arange(graph.order)
        arcs = graph.arcs_between(parents, nodes)
        arcs[:, graph.root] = NO_ARC
        free_copies = np.append(graph.multiplicities, 0)  # NO_ARC is -1, and so has none
        for row in arcs:
            row[free_copies[row] <= 0] = NO_ARC
            free_copies[row] -= 1

        depths, tops = depths_and_roots(np.where(arcs == NO_ARC, nodes, parents))
        return cls(graph, arcs, depths, tops == graph.root)

    def only(self, trees: list[int]) -> "PreviousTrees":
        """Return some of the trees."""
        return PreviousTrees(self.graph, self.arcs[trees], self.depths[trees], self.is_rooted[trees])

    @cached_property
    def orphans(self) -> Array:
        """How many each tree has. No repair of that tree makes fewer changes."""
        return np.asarray((self.arcs == NO_ARC).sum(axis=1) - 1)

    @cached_property
    def is_whole(self) -> Array:
        """Whether each tree still spans the graph."""
        return np.asarray(self.is_rooted.all(axis=1))

    @property
    def rooted_arcs(self) -> Array:
        """The arcs of the pieces below the root, and `NO_ARC` elsewhere."""
        return np.where(self.is_rooted, self.arcs, NO_ARC)


class _MendedForest(Forest):
    """A forest whose first trees are previous ones. Any others are new, and their arcs are no changes."""

    def __init__(self, previous: PreviousTrees, k: int, budget: Budget) -> None:
        super().__init__(previous.graph, k, budget)
        self.lift_depth_limit()  # few changes count for more than a low height
        self.previous = previous
        self.previous_arcs = [integers(arcs) for arcs in previous.arcs]
        self.previous_depths = [integers(depths) for depths in previous.depths]

    def is_change(self, tree: int, arc: int) -> bool:
        """Return whether this is a previous tree, and it did not have an arc."""
        return tree < len(self.previous_arcs) and self.previous_arcs[tree][self.heads[arc]] != arc

    def attach(self, tree: int, arc: int) -> None:
        """Add an arc, and count it if it is a change."""
        super().attach(tree, arc)
        self.changes += self.is_change(tree, arc)

    def detach(self, tree: int, arc: int) -> None:
        """Remove an arc, and no longer count it."""
        super().detach(tree, arc)
        self.changes -= self.is_change(tree, arc)

    def changed_moves(self) -> list[Move]:
        """Return each previous tree with each arc that it has, and did not have."""
        arcs = np.array(self.arcs[: len(self.previous_arcs)])
        return moves_of(np.where(arcs == self.previous.arcs, NO_ARC, arcs))

    def restore_rooted_pieces(self) -> None:
        """Give each previous tree, while it is bare, its piece below the root.

        This does what `attach` would do for each arc, but by arrays. It counts no turns, and tests nothing.
        """
        graph, previous = self.graph, self.previous
        arcs = previous.rooted_arcs
        self.budget.spend(50 + arcs.size // 20)
        depths = np.where(previous.is_rooted, previous.depths, MISSING)
        parents = graph.parents_by(arcs)
        for tree in range(len(arcs)):
            self.arcs[tree] = _row(arcs[tree])
            self.depths[tree] = _row(depths[tree])
            self.parents[tree] = _row(parents[tree])
            self.lacking[tree] = int((depths[tree] == MISSING).sum())
            if graph.independent:
                self.budget.spend(graph.order // 4)
                by_depth = np.argsort(depths[tree])  # the missing nodes come first, and then the root
                for node in by_depth[self.lacking[tree] + 1 :].tolist():
                    self.note_stretch(tree, node)
        taken = np.bincount(arcs[arcs != NO_ARC], minlength=len(graph.multiplicities))
        self.free_copies = (graph.multiplicities - taken).tolist()


def _row(values: Array) -> "array[int]":
    return array("i", values.astype(np.intc).tobytes())


class Mended(NamedTuple):
    """Spanning trees. The first come from the previous trees `kept`, and any others are new."""

    parents: Array
    kept: list[int]
    alters_whole_tree: bool
    changes: int

    @property
    def cost(self) -> tuple[bool, int]:
        """The lower the better. To leave alone what the damage missed comes before few changes."""
        return self.alters_whole_tree, self.changes


def mendings(previous: PreviousTrees, k: int, rng: Random, budget: Budget) -> Iterator[Mended]:
    """Yield sets of `k` trees, each closer to the previous ones than the last, or raise `BottleneckError`.

    Independent trees must be so already, as far as they are rooted. If none are yielded, that proves nothing.
    """
    best: Mended | None = None
    for doublings in range(_ROUNDS):
        effort = (_EFFORT + previous.graph.order) * 2**doublings
        for kept in _choices(previous, k, budget, effort):
            fewest_changes = int(previous.orphans[kept].sum())
            if best and best.cost <= (False, fewest_changes):
                continue
            found = _attempt(previous, kept, k, rng, budget, effort)
            if found and (not best or found.cost < best.cost):
                best = found
                yield best
        if best:
            return


def _choices(previous: PreviousTrees, k: int, budget: Budget, effort: int) -> Iterator[list[int]]:
    """Yield the sets of trees to keep, the least damaged first. While that is cheap, each comes again.

    A later set must be strictly better to win. So on a tie it is a damaged tree that goes.
    """
    by_damage = np.lexsort((previous.orphans, ~previous.is_whole)).tolist()
    sets = combinations(by_damage, min(k, len(by_damage)))
    choices = [list(kept) for kept in islice(sets, _CHOICES)]
    stop = budget.steps + effort
    yield from choices
    for kept in islice(cycle(choices), _CHOICES):
        if budget.steps < stop:
            yield kept


def _attempt(
    previous: PreviousTrees, kept: list[int], k: int, rng: Random, budget: Budget, effort: int
) -> Mended | None:
    """Mend some of the previous trees, and add new ones up to `k`. Return None if that gets stuck."""
    forest = _MendedForest(previous.only(kept), k, budget)
    forest.restore_rooted_pieces()
    whole = {tree for tree in range(len(kept)) if not forest.lacking[tree]}
    forest.spared.update(whole)

    if k > len(kept):
        _start_new_trees(forest, range(len(kept), k), rng)
    _regrow(forest, forest.empty_places(), rng)
    if forest.shortfall:
        fill = _fill_by_evictions if previous.graph.independent else _fill_by_routes
        fill(forest, rng, effort)
    if forest.shortfall:
        return None

    _undo_changes(forest, rng, effort)
    altered = {tree for tree, _ in forest.changed_moves()}
    parents = np.array(forest.parents, dtype=np.int64)
    return Mended(parents, kept, not whole.isdisjoint(altered), forest.changes)


def _start_new_trees(forest: _MendedForest, trees: range, rng: Random) -> None:
    """Give each new tree an arc out of the root: a free one, or one from a tree that has several."""
    root = forest.graph.root
    free_copies = sum(forest.free_copies[forest.starts[root] : forest.starts[root + 1]])
    other_nodes = set(range(forest.graph.order)) - {root}
    for _ in range(len(trees) - free_copies):
        free_an_arc(forest, other_nodes)
    deal_root_arcs(forest, trees, rng)


def _fill_by_evictions(forest: _MendedForest, rng: Random, effort: int) -> None:
    """Fill the empty places of independent trees. Spared trees are touched only once that has failed."""
    probe_gap(forest, rng)
    evict(forest, rng, effort, _regrow)
    forest.spared.clear()
    evict(forest, rng, effort, _regrow)


def _fill_by_routes(forest: _MendedForest, rng: Random, effort: int) -> None:
    """Lead arc-disjoint trees to one empty place after another, until `effort` steps bring no progress.

    Spared trees are touched only once a flow has proved that they cannot all be spared.
    """
    budget = forest.budget
    record = forest.shortfall
    deadline = budget.steps + effort
    while forest.shortfall and budget.steps < deadline:
        budget.spend(forest.k * forest.graph.order // 50)
        _, node = rng.choice(forest.empty_places())
        route(forest, node)
        _regrow(forest, forest.empty_places(), rng)
        if forest.shortfall < record:
            record = forest.shortfall
            deadline = budget.steps + effort


def _undo_changes(forest: _MendedForest, rng: Random, effort: int) -> None:
    """Give each changed place its previous arc, wherever the trees then span with no more changes."""
    stop = forest.budget.steps + effort
    changes_before = None
    while forest.changes != changes_before:
        changes_before = forest.changes
        for tree, arc in forest.changed_moves():
            previous_arc = forest.previous_arcs[tree][forest.heads[arc]]
            steps_left = stop - forest.budget.steps
            if previous_arc != NO_ARC and steps_left > 0:
                try_eviction(forest, (tree, previous_arc), rng, _regrow, most_lost=steps_left, tolerated=0)


def made_independent(previous: PreviousTrees, rng: Random, budget: Budget) -> PreviousTrees:
    """Return the trees without the arcs at which their paths begin to cross."""
    forest = _MendedForest(previous, len(previous.arcs), budget)
    _regrow(forest, forest.empty_places(), rng, veto=forest.is_change)
    is_reached = np.array(forest.depths) != MISSING
    parents = previous.graph.parents_by(previous.arcs)
    is_refused = ~is_reached & np.take_along_axis(is_reached, parents, axis=1)
    return PreviousTrees.of(previous.graph, np.where(is_refused, NO_PARENT, parents))


class _Cost(IntEnum):
    """What it means to take an arc, from the best to the worst."""

    PREVIOUS = 0  # the tree had it before
    NEEDED = 1  # its head must change anyway
    DETOUR = 2  # it enters a lost branch below the top, in the hope of reaching the top from there
    THEFT = 3  # it is the last copy of an arc that another tree had, and may yet take back


def _regrow(
    forest: _MendedForest, places: Iterable[Place], rng: Random, veto: Veto | None = None
) -> list[Move]:
    """Do as `grow`, but let the previous trees go first, each by its cheapest offer."""
    offers: list[tuple[_Cost, int, int, float, Move]] = []

    def offer(tree: int, arc: int) -> None:
        tail, head = forest.tails[arc], forest.heads[arc]
        # Near the top of a branch, one change brings back the most. After that, the shallowest is the best.
        below_top = forest.previous_depths[tree][head]
        rank = _cost(forest, tree, arc), below_top, forest.depths[tree][tail]
        heappush(offers, (*rank, rng.random(), (tree, arc)))

    in_new_trees = []
    for tree, node in places:
        if tree >= len(forest.previous_arcs):
            in_new_trees.append((tree, node))
            continue
        for arc in open_arcs_into(forest, tree, node):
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


def _take_with_branch(forest: _MendedForest, tree: int, arc: int, veto: Veto | None) -> list[Move]:
    """Give a tree an arc and, as far as it may have them, its previous arcs below. Return those moves."""
    previous_arcs = forest.previous_arcs[tree]
    heads = forest.heads
    forest.attach(tree, arc)
    moves = [(tree, arc)]
    for _, above in moves:
        node = heads[above]
        for below in range(forest.starts[node], forest.starts[node + 1]):
            if previous_arcs[heads[below]] == below and may_take(forest, tree, below, veto):
                forest.attach(tree, below)
                moves.append((tree, below))
    return moves


def _cost(forest: _MendedForest, tree: int, arc: int) -> _Cost:
    head = forest.heads[arc]
    previous_arc = forest.previous_arcs[tree][head]
    if arc == previous_arc:
        return _Cost.PREVIOUS
    claims = sum(
        arcs[head] == arc and depths[head] == MISSING
        for arcs, depths in zip(forest.previous_arcs, forest.depths, strict=False)
    )
    if claims >= forest.free_copies[arc]:
        return _Cost.THEFT
    # If the previous parent is there, its offer comes first. So this one is only taken if that was refused.
    if previous_arc == NO_ARC or forest.can_extend(tree, forest.tails[previous_arc]):
        return _Cost.NEEDED
    return _Cost.DETOUR
