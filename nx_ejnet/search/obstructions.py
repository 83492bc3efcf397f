"""Quick proofs that the cycles cannot exist. Each raises `NoDecompositionError` or does nothing."""

import numpy as np

from nx_ejnet.arrays import Array, inverse
from nx_ejnet.connectivity import components, degrees, depth_first
from nx_ejnet.search.instance import Instance


def check_graph(instance: Instance) -> None:
    """Look for too low a degree, a second component, a cut node and uneven sides."""
    order, u, v = instance.order, instance.u, instance.v
    if not order:
        raise instance.impossible("it has no nodes")
    degree = degrees(order, u, v)
    if int(degree.min()) < 2 * instance.k:
        raise instance.impossible(
            f"{instance.name(degree.argmin())} has degree {degree.min()}, and each cycle needs 2 edges there"
        )
    reached, parents = depth_first(order, u, v)
    if len(reached) < order:
        raise instance.impossible(f"it is disconnected, with {components(order, u, v).max() + 1} components")
    ranks = inverse(reached)
    above = np.append(0, ranks[parents[reached[1:]]])
    _check_tree(instance, reached, above.tolist(), ranks[u], ranks[v])


def _check_tree(instance: Instance, nodes: Array, parents: list[int], u: Array, v: Array) -> None:
    """Read cut nodes and sides off a depth-first tree. Nodes are numbered in its order."""
    order = instance.order
    nearest = np.arange(order)
    np.minimum.at(nearest, np.maximum(u, v), np.minimum(u, v))
    low = nearest.tolist()  # the earliest node that an edge from each subtree reaches
    for child in range(order - 1, 1, -1):
        parent = parents[child]
        if low[child] >= parent:
            raise instance.impossible(f"{instance.name(nodes[parent])} is a cut node, which disconnects it")
        low[parent] = min(low[parent], low[child])
    sides = bytearray(order)
    for child in range(1, order):
        sides[child] = not sides[parents[child]]
    side, count = np.array(sides), sum(sides)
    if 2 * count != order and (side[u] != side[v]).all():
        raise instance.impossible(
            f"it is bipartite with sides of {order - count} and {count} nodes, and a cycle needs equal ones"
        )


def check_cuts(instance: Instance, parts: Array) -> None:
    """Look for a part of the nodes, numbered from 0 in `parts`, that too few edges leave."""
    here, there = parts[instance.u], parts[instance.v]
    leaving = degrees(parts.max() + 1, here[here != there], there[here != there])
    if len(leaving) > 1 and leaving.min() < 2 * instance.k:
        inside = np.flatnonzero(parts == leaving.argmin())
        raise instance.impossible(
            f"an edge cut of only {leaving.min()} edges separates {len(inside)} nodes, "
            f"{instance.name(inside[0])} among them, from the rest, and each cycle needs 2 of its edges"
        )
