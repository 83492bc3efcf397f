"""The strategy for a repair: choose the trees to keep, let them grow back, and undo needless changes.

Trees come and go as (trees, order) arrays of parents. A dead link usually lowers the bound by one, so one
tree is dropped, and its arcs lead the orphans of the others back. Which one is best cannot be told
beforehand, so several choices are tried. The fewest changes are sought, but not proved.
"""

from collections.abc import Iterator
from itertools import combinations, count, cycle, islice
from random import Random
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget
from nx_ejnet.errors import SearchTimeoutError
from nx_ejnet.search.trees.bounds import probe_gap
from nx_ejnet.search.trees.completion import complete
from nx_ejnet.search.trees.digraph import NO_ARC
from nx_ejnet.search.trees.evictions import evict, try_eviction
from nx_ejnet.search.trees.forest import MISSING
from nx_ejnet.search.trees.former import NO_PARENT, FormerTrees, MendedForest
from nx_ejnet.search.trees.growth import plant
from nx_ejnet.search.trees.regrowth import regrow

_CHOICES = 8  # of trees to keep. That covers each way to drop one tree of a torus in up to four dimensions.
_EFFORT = 3000  # steps, plus one for each node, after which an attempt of the first round counts as stuck
_ROUNDS = 4  # each with twice the effort, after which independent trees are given up


class Mended(NamedTuple):
    """Spanning trees. The first come from the former trees `kept`, and any others are new."""

    parents: Array
    kept: list[int]
    alters_whole_tree: bool
    changes: int

    @property
    def cost(self) -> tuple[bool, int]:
        """The lower the better. To leave alone what the damage missed comes before few changes."""
        return self.alters_whole_tree, self.changes


def mended_trees(former: FormerTrees, k: int, rng: Random, budget: Budget) -> Mended | None:
    """Return `k` trees that are close to the former ones, or raise `BottleneckError`.

    Independent trees must be so already, as far as they are rooted. Only they may be given up, as None.
    """
    graph = former.graph
    best: Mended | None = None
    doublings = range(_ROUNDS) if graph.independent else count()
    try:
        for doubling in doublings:
            effort = (_EFFORT + graph.order) << doubling
            for kept in _choices(former, k, budget, effort):
                fewest_changes = int(former.orphans[kept].sum())
                if best and best.cost <= (False, fewest_changes):
                    continue
                found = _attempt(former, kept, k, rng, budget, effort)
                if found and (not best or found.cost < best.cost):
                    best = found
            if best:
                break
    except SearchTimeoutError:
        if not best:
            raise
    return best


def _choices(former: FormerTrees, k: int, budget: Budget, effort: int) -> Iterator[list[int]]:
    """Yield the sets of trees to keep, the least damaged first. While that is cheap, each comes again."""
    by_damage = np.lexsort((former.orphans, ~former.is_whole)).tolist()
    sets = combinations(by_damage, min(k, len(by_damage)))
    choices = [list(kept) for kept in islice(sets, _CHOICES)]
    stop = budget.steps + effort
    yield from choices
    for kept in islice(cycle(choices), _CHOICES):
        if budget.steps < stop:
            yield kept


def _attempt(
    former: FormerTrees, kept: list[int], k: int, rng: Random, budget: Budget, effort: int
) -> Mended | None:
    """Mend some of the former trees, and add new ones up to `k`. Return None if that gets stuck."""
    forest = MendedForest(former.only(kept), k, budget)
    forest.restore_rooted_pieces()
    whole = {tree for tree in range(len(kept)) if not forest.lacking[tree]}
    forest.spared.update(whole)

    regrow(forest, [(tree, node) for tree, node in forest.empty_places() if tree < len(kept)], rng)
    has_new_trees = k > len(kept)
    if has_new_trees:
        plant(forest, rng)
    if forest.shortfall:
        probe_gap(forest, rng)
        if former.graph.independent:
            evict(forest, rng, effort, regrow)
            forest.spared.clear()
            evict(forest, rng, effort, regrow)
        else:
            if has_new_trees:
                evict(forest, rng, effort, regrow)
            with budget.clock.within(effort):
                complete(forest, rng, regrow)
    if forest.shortfall:
        return None

    _undo_changes(forest, rng, effort)
    altered = {tree for tree, _ in forest.changed_moves()}
    parents = np.array(forest.parents, dtype=np.int64)
    return Mended(parents, kept, not whole.isdisjoint(altered), forest.changes)


def _undo_changes(forest: MendedForest, rng: Random, effort: int) -> None:
    """Give each changed place its former arc, wherever the trees then span with no more changes."""
    stop = forest.budget.steps + effort
    changes_before = None
    while forest.changes != changes_before:
        changes_before = forest.changes
        for tree, arc in forest.changed_moves():
            former_arc = forest.former_arcs[tree][forest.heads[arc]]
            steps_left = stop - forest.budget.steps
            if former_arc != NO_ARC and steps_left > 0:
                try_eviction(forest, (tree, former_arc), rng, regrow, most_lost=steps_left, tolerated=0)


def made_independent(former: FormerTrees, rng: Random, budget: Budget) -> FormerTrees:
    """Return the trees without the arcs at which their paths begin to cross."""
    forest = MendedForest(former, len(former.arcs), budget)
    regrow(forest, forest.empty_places(), rng, veto=forest.is_change)
    is_reached = np.array(forest.depths) != MISSING
    parents = former.graph.parents_by(former.arcs)
    is_refused = ~is_reached & np.take_along_axis(is_reached, parents, axis=1)
    return FormerTrees.of(former.graph, np.where(is_refused, NO_PARENT, parents))
