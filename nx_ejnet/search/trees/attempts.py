"""The strategy for trees: grow them, evict where they are shut out, and then complete them or start again."""

from random import Random

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import adjacency
from nx_ejnet.search.budget import Budget, Clock, restart_effort
from nx_ejnet.search.trees.bounds import BottleneckError, require_paths
from nx_ejnet.search.trees.completion import complete, route
from nx_ejnet.search.trees.digraph import Digraph
from nx_ejnet.search.trees.evictions import evict
from nx_ejnet.search.trees.forest import Forest
from nx_ejnet.search.trees.growth import plant

_PATIENCE = 5000  # steps without progress, beyond those of the growth, before the evictions are given up
_FEW = 32  # empty places that the exact completion fills in about the time that one route takes


def shortest_paths(graph: Digraph) -> Array:
    """Return each node's parent in a breadth-first tree, or raise `BottleneckError`. The root is its own."""
    from scipy.sparse.csgraph import breadth_first_order

    _, parents = breadth_first_order(adjacency(graph.order, graph.tails, graph.heads), graph.root)
    parents[graph.root] = graph.root
    if parents.min() < 0:
        raise BottleneckError(int(parents.argmin()), 0)
    return parents.astype(np.int64)


def disjoint_trees(graph: Digraph, k: int, seed: int, clock: Clock) -> Array:
    """Return the (k, order) parents in `k` trees, or raise `BottleneckError`. Every node is within reach."""
    rng = Random(seed)
    budget = Budget(clock, f"growing {k} trees")
    find = _independent if graph.independent else _arc_disjoint
    return np.array(find(graph, k, rng, budget).parents, dtype=np.int64)


def _independent(graph: Digraph, k: int, rng: Random, budget: Budget) -> Forest:
    """Start again until the trees span. No exact method is known, so this may last for ever."""
    attempt = 1
    while True:
        forest = Forest(graph, k, budget)
        _attempt(forest, rng, restart_effort(attempt))
        if not forest.shortfall:
            return forest
        attempt += 1


def _arc_disjoint(graph: Digraph, k: int, rng: Random, budget: Budget) -> Forest:
    """Start again until so little is left that the exact completion is the cheaper way.

    Greedy growth lets one tree take all the links through a narrow cut. So each attempt first routes
    all the trees to some nodes that were shut out before, twice as many as the last time.
    """
    targets: list[int] = []
    while True:
        forest = Forest(graph, k, budget)
        for node in targets:
            route(forest, node)
        _attempt(forest, rng, 1)
        if forest.shortfall <= _FEW * (len(targets) + 1):
            complete(forest, rng)
            return forest
        places = rng.sample(forest.empty_places(), len(targets) + 1)
        targets += [node for _, node in places]


def _attempt(forest: Forest, rng: Random, effort: int) -> None:
    """Grow the trees, and make evictions for as long as they help."""
    budget = forest.budget
    steps_before = budget.steps
    plant(forest, rng)
    if forest.shortfall:
        # A node with too few paths is always shut out, so sooner or later it is the one that is tested.
        _, node = rng.choice(forest.empty_places())
        require_paths(forest.graph, node, forest.k, budget)
        evict(forest, rng, effort * (_PATIENCE + budget.steps - steps_before))
