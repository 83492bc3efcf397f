"""Check six trees of an EJ network from the definitions. Nothing is imported from the library."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
UNITS = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)]  # rho**j, as (u, v) for u + v*rho


def residue(alpha: tuple[int, int], u: Any, v: Any) -> Any:
    """Name the class of u + v*rho modulo alpha: its product with alpha's conjugate, modulo the norm."""
    a, b = alpha
    norm = a * a + a * b + b * b
    return ((a + b) * u + b * v) % norm * norm + (a * v - b * u) % norm


def fault(alpha: tuple[int, int], x: Array, y: Array, parents: Array, root: int) -> str | None:
    """Return why a (6, N) array does not hold six independent spanning trees, or None if it does.

    Node i is the class of the point ``x[i] + y[i] * rho**2``.
    """
    a, b = alpha
    order = a * a + a * b + b * b
    u, v = x - y, y
    names = residue(alpha, u, v)
    if parents.shape != (6, order) or len(set(names.tolist())) != order:
        return "the nodes are not those of the network"
    if (parents[:, root] != root).any():
        return "the root has a parent"

    others = np.delete(np.arange(order), root)
    neighbors = np.array([residue(alpha, u + du, v + dv) for du, dv in UNITS])
    if (np.sort(names[parents], axis=0) != np.sort(neighbors, axis=0))[:, others].any():
        return "a node's six parents are not its six neighbours"

    # All paths are walked at once. One that has arrived waits at the root.
    parents = parents.astype(np.int32)  # for a quicker sort
    steps = [parents[:, others]]
    while (steps[-1] != root).any():
        if len(steps) > order:
            return "a path does not reach the root"
        steps.append(np.take_along_axis(parents, steps[-1], axis=1))
    passed = np.sort(np.concatenate(steps).T, axis=1)  # a row for each node, with all six of its paths
    is_repeat = passed[:, 1:] == passed[:, :-1]
    if (passed[:, 1:][is_repeat] != root).any():
        return "two paths meet"
    return None
