"""The strategy for a repair: choose the trees to keep, let them grow back, and undo needless changes.

Trees come and go as (trees, order) arrays of parents. A dead link usually lowers the bound by one, so one
tree is dropped, and its arcs lead the orphans of the others back. Which one is best cannot be told
beforehand, so several choices are tried. The fewest changes are sought, but not proved.
"""

from collections.abc import Iterator
from itertools import combinations, cycle, islice
from random import Random
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.budget import Budget
from nx_ejnet.trees.repair.former import NO_PARENT, FormerTrees, MendedForest
from nx_ejnet.trees.repair.regrowth import regrow
from nx_ejnet.trees.search.bounds import probe_gap
from nx_ejnet.trees.search.completion import free_a_lane, route
from nx_ejnet.trees.search.digraph import NO_ARC
from nx_ejnet.trees.search.evictions import evict, try_eviction
from nx_ejnet.trees.search.forest import MISSING
from nx_ejnet.trees.search.growth import deal_root_lanes

# The sets of trees to keep that are tried. This covers each way to drop one tree of a torus in up to four
# dimensions. With half as many, a tenth more parents change.
_CHOICES = 8
# These two only say when to give up, and half or twice as much changes next to nothing.
_EFFORT = 3000  # steps without progress, plus one for each node, that end an attempt of the first round
_ROUNDS = 4  # each with twice the effort of the last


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


def mendings(former: FormerTrees, k: int, rng: Random, budget: Budget) -> Iterator[Mended]:
    """Yield sets of `k` trees, each closer to the former ones than the last, or raise `BottleneckError`.

    Independent trees must be so already, as far as they are rooted. If none are yielded, that proves nothing.
    """
    best: Mended | None = None
    for doublings in range(_ROUNDS):
        effort = (_EFFORT + former.graph.order) * 2**doublings
        for kept in _choices(former, k, budget, effort):
            fewest_changes = int(former.orphans[kept].sum())
            if best and best.cost <= (False, fewest_changes):
                continue
            found = _attempt(former, kept, k, rng, budget, effort)
            if found and (not best or found.cost < best.cost):
                best = found
                yield best
        if best:
            return


def _choices(former: FormerTrees, k: int, budget: Budget, effort: int) -> Iterator[list[int]]:
    """Yield the sets of trees to keep, the least damaged first. While that is cheap, each comes again.

    A later set must be strictly better to win. So on a tie it is a damaged tree that goes.
    """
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

    if k > len(kept):
        _start_new_trees(forest, range(len(kept), k), rng)
    regrow(forest, forest.empty_places(), rng)
    if forest.shortfall:
        fill = _fill_by_evictions if former.graph.independent else _fill_by_routes
        fill(forest, rng, effort)
    if forest.shortfall:
        return None

    _undo_changes(forest, rng, effort)
    altered = {tree for tree, _ in forest.changed_moves()}
    parents = np.array(forest.parents, dtype=np.int64)
    return Mended(parents, kept, not whole.isdisjoint(altered), forest.changes)


def _start_new_trees(forest: MendedForest, trees: range, rng: Random) -> None:
    """Give each new tree a lane out of the root: a free one, or one from a tree that has several."""
    root = forest.graph.root
    free_lanes = sum(forest.free_lanes[forest.starts[root] : forest.starts[root + 1]])
    other_nodes = set(range(forest.graph.order)) - {root}
    for _ in range(len(trees) - free_lanes):
        free_a_lane(forest, other_nodes)
    deal_root_lanes(forest, trees, rng)


def _fill_by_evictions(forest: MendedForest, rng: Random, effort: int) -> None:
    """Fill the empty places of independent trees. Spared trees are touched only once that has failed."""
    probe_gap(forest, rng)
    evict(forest, rng, effort, regrow)
    forest.spared.clear()
    evict(forest, rng, effort, regrow)


def _fill_by_routes(forest: MendedForest, rng: Random, effort: int) -> None:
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
        regrow(forest, forest.empty_places(), rng)
        if forest.shortfall < record:
            record = forest.shortfall
            deadline = budget.steps + effort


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
