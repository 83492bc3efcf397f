"""Find the toll on turns at which the greedy growth gets furthest.

On a triangular torus that is no EJ network, the trees fit together only if each keeps to its lines for long
enough, and how long depends on the torus's shape. No formula is known, so this is a pattern search: try a
few tolls that are spread evenly, and then ever closer ones on both sides of the best.
"""

from random import Random

from nx_ejnet.calls.budget import Budget
from nx_ejnet.trees.search.digraph import NO_ARC, RootedDigraph
from nx_ejnet.trees.search.forest import Forest
from nx_ejnet.trees.search.growth import planted

_FIRST_TOLLS = 6  # each costs one growth. Half as many do as well, and twice as many a little worse.


def best_growth(graph: RootedDigraph, k: int, rng: Random, budget: Budget) -> Forest:
    """Return the growth that leaves the fewest places empty, of those that are tried."""
    if (graph.ahead == NO_ARC).all():  # every step is a turn, so a toll changes nothing
        return planted(graph, k, rng, budget)

    highest_toll = graph.eccentricity * 3 // 2  # about the shortest way round a torus
    stride = max(highest_toll // _FIRST_TOLLS, 1)
    best_toll, *tolls = range(rng.randrange(stride), highest_toll + 1, stride)
    best = planted(graph, k, rng, budget, best_toll)
    while stride:
        for toll in tolls:
            if not best.shortfall:
                return best
            forest = planted(graph, k, rng, budget, toll)
            if forest.shortfall <= best.shortfall:
                best, best_toll = forest, toll
        stride //= 2
        tolls = [max(best_toll - stride, 0), best_toll + stride]
    return best
