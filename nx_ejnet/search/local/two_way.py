"""Start one-way rings from undirected ones, which are far easier to find, by taking each both ways.

This is the start for graphs that are no lattice; `lines/streets.py` has the other. Only links with both
their arcs take part. Where a node has too few of them, a *stand-in* link joins it to a near node in the
same plight. A ring that uses one is left with a short gap, for a window to close.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice

import numpy as np

from nx_ejnet.arrays import Array, integers
from nx_ejnet.connectivity import balanced, components, degrees, grouped, opposites
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.instance import FREE, Instance, Work

_REACHES = 20, 80, 320  # nodes among which a partner is sought; only those still without one look further
_PARTNERS = 8  # that a node considers, so that the work stays linear where many lack links

Attempt = Callable[[Instance, Array | None], Work[tuple[Array, bool]]]


def doubled(instance: Instance, start: Array | None, attempt: Attempt, budget: Budget) -> Work[Array | None]:
    """Return colours to start from, or None.

    A `start` is kept, unless it mostly marks both arcs of a link alike. Then it describes undirected
    rings, and their search starts from it.
    """
    places = np.unique(instance.whole_nodes, return_inverse=True)[1]
    order, tails, heads = instance.length, places[instance.u], places[instance.v]
    marks = np.full(len(tails), FREE) if start is None else start
    arcs = opposites(order, tails, heads, marks)  # (2, links)
    budget.spend(300 + len(tails) // 5)
    marked_both_ways = 2 * np.count_nonzero((marks[arcs[0]] == marks[arcs[1]]) & (marks[arcs[0]] != FREE))
    if start is not None and 2 * marked_both_ways <= np.count_nonzero(start != FREE):
        return start
    links = np.stack([tails[arcs[0]], heads[arcs[0]]])
    if order < 3 or components(order, *links).any():
        return None
    undirected = _filled(order, links, marks[arcs].max(axis=0), (instance.k + 1) // 2, budget)
    if not undirected.k:
        return None
    colours, is_solved = yield from attempt(undirected, undirected.start)
    return _both_ways(undirected, colours, arcs, instance) if is_solved else None


def _filled(order: int, links: Array, marks: Array, rings: int, budget: Budget) -> Instance:
    """Return the undirected instance with stand-ins, for as many of the rings as need only a few."""
    rings = max(rings, int(marks.max()) + 1)
    for ring in range(marks.max() + 1):  # a marked ring gets stand-ins of its own, across its gaps
        lacking = np.maximum(2 - degrees(order, *links[:, marks == ring]), 0)
        if 2 * lacking.sum() <= order:
            links = np.hstack([links, _stand_ins(links, lacking, budget)])
            marks = np.append(marks, np.full(links.shape[1] - len(marks), ring))
    degree = degrees(order, *links)
    while 2 * (lacking := np.maximum(2 * rings - degree, 0)).sum() > order:
        rings -= 1
    u, v = np.hstack([links, _stand_ins(links, lacking, budget)])
    start = np.append(np.where(marks < rings, marks, FREE), np.full(len(u) - len(marks), FREE))
    return Instance.of(order, u, v, rings, start)


def _both_ways(undirected: Instance, rings: Array, arcs: Array, instance: Instance) -> Array:
    """Return the colours of the arcs: the rings one way, and then as many as are wanted the other way."""
    links = np.flatnonzero(rings != FREE)
    # Each ring has its own copy of the nodes, so that it is directed by itself.
    ends = np.column_stack([undirected.u, undirected.v])[links] + undirected.order * rings[links, None]
    is_forward = balanced(ends)[links < arcs.shape[1]]  # the stand-ins, numbered last, are then dropped
    links = links[links < arcs.shape[1]]
    colours = np.full(len(instance.u), FREE)
    colours[arcs[:, links]] = rings[links] + undirected.k * np.stack([~is_forward, is_forward])
    return np.where(colours < instance.k, colours, FREE)


def _stand_ins(links: Array, lacking: Array, budget: Budget) -> Array:
    """Return (2, links) that give each node of a connected graph as many more as it is `lacking`.

    The likeliest pairs go first, and among equals those with an end that has the fewest choices.
    A node that is left without a partner gets a second link to a neighbour.
    """
    darts, bounds = grouped(links.ravel(), len(lacking))
    heads, starts, left = integers(links[::-1].ravel()[darts]), integers(bounds), lacking.tolist()

    def around(node: int) -> Iterator[int]:
        """Yield the other nodes, from the nearest on."""
        seen, reached = {node}, [node]
        for here in reached:
            for other in heads[starts[here] : starts[here + 1]]:
                if other not in seen:
                    seen.add(other)
                    reached.append(other)
                    yield other

    @cache
    def near(node: int) -> set[int]:
        return set(heads[starts[node] : starts[node + 1]])

    def likeness(pair: tuple[int, int]) -> int:
        """Score a pair as the ends of a link that has died, where a gap is easiest to close.

        In a mesh of triangles that leaves a hole: the ends share neighbours, and no link joins
        those across it. For speed, only one of them is tested.
        """
        shared = near(pair[0]) & near(pair[1])
        budget.spend(2 + len(shared) // 4)
        is_crossed = bool(shared and near(min(shared)) & shared)
        return len(shared) - is_crossed - (pair[1] in near(pair[0]))

    added = []
    for reach in _REACHES:
        pairs = []
        for node in np.flatnonzero(left).tolist():
            pairs += [(node, other) for other in islice(around(node), reach) if left[other]][:_PARTNERS]
            budget.spend(reach)
        scores = {pair: likeness(pair) for pair in pairs}
        choices = Counter((node, score) for (node, _), score in scores.items())
        ranks = {pair: (-score, min(choices[end, score] for end in pair)) for pair, score in scores.items()}
        for pair in sorted(ranks, key=ranks.__getitem__):
            if all(left[end] for end in pair):
                added.append(pair)
                for end in pair:
                    left[end] -= 1
    added += [(node, next(around(node))) for node in np.repeat(np.arange(len(left)), left).tolist()]
    return np.array(added, dtype=np.int64).reshape(-1, 2).T
