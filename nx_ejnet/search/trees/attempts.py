"""The strategy for trees: grow them, evict where they are shut out, and then complete them or start again."""

from math import isqrt
from random import Random

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget, Clock, restart_effort
from nx_ejnet.connectivity import adjacency
from nx_ejnet.search.trees.bounds import BottleneckError, probe_gap
from nx_ejnet.search.trees.completion import complete, route
from nx_ejnet.search.trees.digraph import NO_ARC, RootedDigraph
from nx_ejnet.search.trees.evictions import evict
from nx_ejnet.search.trees.forest import Forest
from nx_ejnet.search.trees.growth import grow, plant

_PATIENCE = 5000  # steps without progress, beyond those of the growth, before the evictions are given up
_LONG_PATIENCE = 30_000  # the same for independent trees, which have no exact completion to fall back on
_TOLLS = 6  # spread evenly, from the best of which a finer search begins
_SEAM = 2  # times the root of the order: more empty places are a region, which a toll fills sooner
_FEW = 32  # empty places that the exact completion fills in about the time that one route takes


def shortest_paths(graph: RootedDigraph) -> Array:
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
    """Start again until the trees span. No exact method is known, so this may last for ever.

    The first attempt has no toll. The others go on from the growth whose toll got furthest.
    """
    has_lines = (graph.ahead != NO_ARC).any()  # without them every step is a turn, and a toll is of no use
    steps_before = budget.steps
    forest = _grown(graph, k, 0, rng, budget)
    steps_of_growth = budget.steps - steps_before
    attempt = 1
    while True:
        patience = restart_effort(attempt) * (_LONG_PATIENCE + steps_of_growth)
        is_hopeless = attempt == 1 and has_lines and forest.shortfall > _SEAM * isqrt(graph.order)
        if not is_hopeless:
            _mend(forest, rng, patience)
        if attempt > 1:  # the first attempt rather fails than returns deep trees
            _deepen(forest, rng, patience)
        if not forest.shortfall:
            return forest
        attempt += 1
        forest = _best_growth(graph, k, rng, budget) if has_lines else _grown(graph, k, 0, rng, budget)


def _best_growth(graph: RootedDigraph, k: int, rng: Random, budget: Budget) -> Forest:
    """Return the trees that leave the fewest places empty, by a pattern search over the toll."""
    highest_toll = graph.eccentricity * 3 // 2  # about the shortest way round a torus
    stride = max(highest_toll // _TOLLS, 1)
    tolls = list(range(rng.randrange(stride), highest_toll + 1, stride))
    best_toll = tolls.pop(0)
    best = _grown(graph, k, best_toll, rng, budget)
    while stride:
        for toll in tolls:
            if not best.shortfall:
                return best
            forest = _grown(graph, k, toll, rng, budget)
            if forest.shortfall <= best.shortfall:
                best, best_toll = forest, toll
        stride //= 2
        tolls = [max(best_toll - stride, 0), best_toll + stride]
    return best


def _grown(graph: RootedDigraph, k: int, toll: int, rng: Random, budget: Budget) -> Forest:
    forest = Forest(graph, k, budget)
    plant(forest, rng, toll)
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
        patience = _PATIENCE + budget.steps - steps_before
        _mend(forest, rng, patience)
        _deepen(forest, rng, patience)
        if forest.shortfall <= _FEW * (len(targets) + 1):
            complete(forest, rng)
            return forest
        places = rng.sample(forest.empty_places(), len(targets) + 1)
        targets += [node for _, node in places]


def _mend(forest: Forest, rng: Random, patience: int) -> None:
    """Make evictions for as long as they help, or raise `BottleneckError`."""
    if forest.shortfall:
        probe_gap(forest, rng)
        evict(forest, rng, patience, grow)


def _deepen(forest: Forest, rng: Random, patience: int) -> None:
    """Fill what places are left with branches of any depth."""
    if forest.shortfall:
        forest.lift_ceiling()
        grow(forest, forest.empty_places(), rng)
        evict(forest, rng, patience, grow)
