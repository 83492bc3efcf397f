"""Quick proofs that the cycles cannot exist. Each raises `ImpossibleError` or does nothing."""

import numpy as np

from nx_ejnet.arrays import BLOCK, Array, integers
from nx_ejnet.connectivity import components, grouped
from nx_ejnet.search.budget import Budget, Clock
from nx_ejnet.search.instance import ImpossibleError, Instance, Work
from nx_ejnet.search.matching import match


def check_shape(order: int, u: Array, v: Array, clock: Clock, *, directed: bool) -> None:
    """Look for a second component, a cut node and uneven sides."""
    if (parts := components(order, u, v, strong=directed)).any():
        if directed:
            reason = "it is not strongly connected, so no round trip passes both {} and {}"
            raise ImpossibleError(reason, parts.argmin(), parts.argmax())
        raise ImpossibleError(f"it is disconnected, with {parts.max() + 1} components")
    cut_node, side = _depth_first(order, u, v, Budget(clock, "quick checks"))
    if cut_node is not None:
        raise ImpossibleError("{} is a cut node, which disconnects it", cut_node)
    if 2 * (count := int(side.sum())) != order and (side[u] != side[v]).all():
        raise ImpossibleError(
            f"it is bipartite with sides of {order - count} and {count} nodes, and a cycle needs equal ones"
        )


def _depth_first(order: int, u: Array, v: Array, budget: Budget) -> tuple[int | None, Array]:
    """Return a cut node of a connected graph or None, and whether each node lies at an odd depth."""
    darts, bounds = grouped(np.append(u, v), order)
    heads, starts = integers(np.append(v, u)[darts]), integers(bounds)
    depth = [0] + [-1] * (order - 1)
    low = [0] * order  # the least depth that an edge from each subtree reaches
    resume = bounds.tolist()  # the first dart of each node that is yet to be followed
    cut_node: int | None = None
    path, steps = [0], 0
    while path:
        node = path[-1]
        for dart in range(resume[node], starts[node + 1]):
            if (level := depth[other := heads[dart]]) < 0:
                if not node and dart:  # the root has a second child
                    cut_node = node
                depth[other] = low[other] = len(path)
                path.append(other)
                resume[node] = dart + 1
                break
            if level < low[node]:
                low[node] = level
        else:
            path.pop()
            if len(path) > 1:
                parent = path[-1]
                if low[node] >= depth[parent]:
                    cut_node = parent
                low[parent] = min(low[parent], low[node])
        if not (steps := steps + 1) % BLOCK:
            budget.spend(BLOCK)
    return cut_node, np.array(depth) % 2 == 1


def check_cuts(instance: Instance, parts: Array) -> None:
    """Look for a part of the nodes, numbered from 0 in `parts`, that too few edges leave."""
    here, there = parts[instance.u], parts[instance.v]
    exits, entries = (np.bincount(side[here != there], minlength=parts.max() + 1) for side in (here, there))
    counts, need = (np.minimum(exits, entries), 1) if instance.directed else (exits + entries, 2)
    if len(counts) > 1 and counts.min() < need * instance.k:
        is_inside = parts == counts.argmin()
        edges = "usable arcs one way" if instance.directed else "usable edges"
        raise ImpossibleError(
            f"an edge cut of only {counts.min()} {edges} separates {{}} from {{}}, "
            f"and each cycle needs {need}",
            *instance.origins[[is_inside.argmax(), is_inside.argmin()]],
        )


def check_cover(instance: Instance, budget: Budget) -> Work[None]:
    """Look for a set of nodes with too few neighbours: then not every node can have its own successor."""
    as_one = instance.places
    tails, heads = as_one[instance.u], as_one[instance.v]
    if not instance.directed:
        tails, heads = np.append(tails, heads), np.append(heads, tails)
    successors = np.full(instance.order, -1)
    yield from match(successors, tails, heads, budget)
    if (unmatched := successors[as_one] < 0).any():
        raise ImpossibleError(
            "some set of nodes, {} among them, has fewer neighbours to go on to than it has members",
            instance.origins[unmatched.argmax()],
        )
