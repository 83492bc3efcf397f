"""Start one-way rings from undirected ones, which are far easier to find, by taking each both ways.

Only links with both their arcs take part. Where a node has too few of them, a *stand-in* link
joins it to the nearest node in the same plight. A ring that uses one is left with a short gap.
"""

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from nx_ejnet.arrays import Array, integers
from nx_ejnet.connectivity import balanced, components, degrees, grouped, opposites
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.instance import FREE, Instance, Work

Attempt = Callable[[Instance, Array | None], Work[tuple[Array, bool]]]


def doubled(instance: Instance, start: Array | None, attempt: Attempt, budget: Budget) -> Work[Array | None]:
    """Return colours to start from. A `start` is kept, unless it has undirected rings on both arcs."""
    places = np.unique(instance.places, return_inverse=True)[1]
    order, tails, heads = instance.length, places[instance.u], places[instance.v]
    arcs = opposites(order, tails, heads, start)  # (2, links)
    budget.spend(300 + len(tails) // 5)
    rings = (instance.k + 1) // 2
    if start is not None:
        there, back = start[arcs]
        if 4 * np.count_nonzero((there == back) & (there != FREE)) <= np.count_nonzero(start != FREE):
            return start
        rings = max(rings, int(start.max()) + 1)
    u, v = tails[arcs[0]], heads[arcs[0]]
    lacking = np.maximum(2 * rings - degrees(order, u, v), 0)
    if order < 3 or lacking.sum() > order or components(order, u, v).any():
        return None
    u, v = np.hstack([np.stack([u, v]), _stand_ins(u, v, lacking, budget)])
    marks = (
        None if start is None else np.append(start[arcs].max(axis=0), np.full(len(u) - arcs.shape[1], FREE))
    )
    undirected, is_solved = yield from attempt(Instance.of(order, u, v, rings), marks)
    if not is_solved:
        return None
    colours = np.full(len(tails), FREE)
    for ring in range(rings):
        links = np.flatnonzero(undirected == ring)
        is_forward = balanced(np.column_stack([u[links], v[links]]))[links < arcs.shape[1]]
        real = arcs[:, links[links < arcs.shape[1]]]
        colours[np.where(is_forward, *real)] = ring
        if ring + rings < instance.k:
            colours[np.where(is_forward, *real[::-1])] = ring + rings
        budget.spend(300 + len(u) // 20 + order // 2)
        yield
    return colours


def _stand_ins(u: Array, v: Array, lacking: Array, budget: Budget) -> Array:
    """Return (2, links) that give each node of a connected graph as many more as it is `lacking`."""
    darts, bounds = grouped(np.append(u, v), len(lacking))
    heads, starts, left = integers(np.append(v, u)[darts]), integers(bounds), lacking.tolist()

    def around(node: int) -> Iterator[int]:
        seen, reached = {node}, [node]
        for here in reached:
            budget.spend(1 + (starts[here + 1] - starts[here]) // 4)
            for other in heads[starts[here] : starts[here + 1]]:
                if other not in seen:
                    seen.add(other)
                    reached.append(other)
                    yield other

    links = []
    # Near pairs go first, so that no node takes the near partner of another.
    for reach in 20, 80, 320:
        for node in np.flatnonzero(left).tolist():
            for other in islice(around(node), reach):
                if not left[node]:
                    break
                if left[other]:
                    links.append((node, other))
                    left[node], left[other] = left[node] - 1, left[other] - 1
    links += [(node, next(around(node))) for node in np.repeat(np.arange(len(left)), left).tolist()]
    return np.array(links, dtype=np.int64).reshape(-1, 2).T
