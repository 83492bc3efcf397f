"""The strategy for trees: grow them, evict where they are shut out, and then complete them or start again."""

from itertools import count
from random import Random

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import adjacency
from nx_ejnet.search.budget import Budget, Clock, restart_effort
from nx_ejnet.search.trees.bounds import BottleneckError, require_paths
from nx_ejnet.search.trees.completion import complete
from nx_ejnet.search.trees.digraph import Digraph
from nx_ejnet.search.trees.evictions import evict
from nx_ejnet.search.trees.forest import Forest
from nx_ejnet.search.trees.growth import plant

_PATIENCE = 5000  # steps without progress, beyond those of the growth, before the evictions are given up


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
    for attempt in count(1):
        steps_before = budget.steps
        forest = Forest(graph, k, budget)
        plant(forest, rng)
        patience = _PATIENCE + budget.steps - steps_before
        if forest.shortfall:
            _, shut_out = rng.choice(forest.empty_places())
            require_paths(graph, shut_out, k, budget)
            evict(forest, rng, patience * restart_effort(attempt))
        if forest.shortfall and not graph.independent:
            complete(forest, rng)
        if not forest.shortfall:
            break
        _, shut_out = rng.choice(forest.empty_places())
        require_paths(graph, shut_out, k, budget)
    return np.array(forest.parents, dtype=np.int64)
