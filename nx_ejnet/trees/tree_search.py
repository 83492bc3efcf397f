"""The search for fresh trees: grow them, evict where they are shut out, then complete them or start again.

Arc-disjoint trees are always found, given time. Independent ones may be missed, and are slow to come where
they are thousands of hops deep, or number in the hundreds.

A `Forest` is right as far as it goes after every step. Each method only fills empty places, or raises
`BottleneckError` with a flow as its proof. So the order of the methods and the numbers here decide how soon
trees are found and how deep they are, and never whether an answer is right. To judge a change, run
``python -m benchmarks.lattice_trees``.
"""

from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import adjacency
from nx_ejnet.calls.budget import Budget, Clock, restart_effort
from nx_ejnet.trees.bottlenecks import BottleneckError, probe_gap
from nx_ejnet.trees.completion import complete, route
from nx_ejnet.trees.evictions import evict
from nx_ejnet.trees.forest import Forest, RootedDigraph
from nx_ejnet.trees.greedy_growth import best_growth, grow, plant, planted

# Evictions end after so many steps without progress, plus those of the growth, which a restart would repeat.
_ARC_DISJOINT_PATIENCE = 5000  # short, since the exact completion follows
_INDEPENDENT_PATIENCE = 30_000  # long, since only a restart follows. Half or twice this does as well.

_FEW = 32  # empty places that the exact completion fills in about the time that one route takes


def breadth_first_tree(graph: RootedDigraph) -> Array:
    """Return each node's parent in a breadth-first tree, or raise `BottleneckError`. The root is its own."""
    from scipy.sparse.csgraph import breadth_first_order

    _, parents = breadth_first_order(adjacency(graph.order, graph.tails, graph.heads), graph.root)
    parents[graph.root] = graph.root
    if parents.min() < 0:
        raise BottleneckError(int(parents.argmin()), 0)
    return parents.astype(np.int64)


def disjoint_trees(graph: RootedDigraph, k: int, seed: int, clock: Clock) -> Array:
    """Return the (k, order) parents in `k` trees, or raise `BottleneckError`. Every node is within reach."""
    rng = Random(seed)
    budget = Budget(clock, f"growing {k} trees")
    find = _independent if graph.independent else _arc_disjoint
    return np.array(find(graph, k, rng, budget).parents, dtype=np.int64)


def _independent(graph: RootedDigraph, k: int, rng: Random, budget: Budget) -> Forest:
    """Start again until the trees span. No exact method is known, so this may last for ever."""
    # Most graphs need only this first attempt. It has no penalty, and rather fails than returns deep trees.
    forest = planted(graph, k, rng, budget)
    patience = _INDEPENDENT_PATIENCE + budget.steps
    _fill_shallow(forest, rng, patience)

    attempt = 1
    while forest.shortfall:
        attempt += 1
        forest = best_growth(graph, k, rng, budget)
        _fill_shallow(forest, rng, restart_effort(attempt) * patience)
        _fill_deep(forest, rng, restart_effort(attempt) * patience)
    return forest


def _arc_disjoint(graph: RootedDigraph, k: int, rng: Random, budget: Budget) -> Forest:
    """Start again until so little is left that the exact completion is the cheaper way.

    Greedy growth lets one tree take all the links through a narrow cut. So each attempt first routes
    all the trees to some nodes that were shut out before, twice as many as the last time.
    """
    targets: list[int] = []
    while True:
        forest = Forest(graph, k, budget)
        for node in targets:
            route(forest, node)
        steps_before = budget.steps
        plant(forest, rng)
        patience = _ARC_DISJOINT_PATIENCE + budget.steps - steps_before
        _fill_shallow(forest, rng, patience)
        _fill_deep(forest, rng, patience)
        if forest.shortfall <= _FEW * (len(targets) + 1):
            complete(forest, rng)
            return forest
        places = rng.sample(forest.empty_places(), len(targets) + 1)
        targets += [node for _, node in places]


def _fill_shallow(forest: Forest, rng: Random, patience: int) -> None:
    """Evict within the forest's depth limit for as long as that helps, or raise `BottleneckError`."""
    if forest.shortfall:
        probe_gap(forest, rng)
        evict(forest, rng, patience, grow)


def _fill_deep(forest: Forest, rng: Random, patience: int) -> None:
    """Fill what places are left with branches of any depth."""
    if forest.shortfall:
        forest.lift_depth_limit()
        grow(forest, forest.empty_places(), rng)
        evict(forest, rng, patience, grow)
