"""Disjoint routes in a network of any size, from a flow in a *tube*: the nodes near one shortest route.

The tube is widened until the flow has a route for each neighbour, or the source's side of a minimum cut
lies wholly inside. The target's side need not be tried: x -> u + v - x maps the network onto itself and
swaps the ends u and v, so if a cut closes round one of them, another closes round the other.
"""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import distinct
from nx_ejnet.lattice.flow import OUTSIDE, disjoint_paths

Translates: TypeAlias = Callable[[Array, Array], Array]  # each of n nodes moved by each of k: (n, k)


def routes_beside(route: Array, steps: Array, translates: Translates) -> list[list[int]]:
    """Return the most disjoint routes between the ends of a shortest route, the shortest first.

    The `steps` are the different neighbours of node 0.
    """
    for tube, neighbors in _tubes(route, steps, translates):
        source, target = np.searchsorted(tube, route[[0, -1]]).tolist()
        paths, are_most = disjoint_paths(_places(neighbors, tube), source, target)
        if are_most:
            break
    routes = [tube[path].tolist() for path in paths]
    return sorted(routes, key=lambda nodes: (len(nodes), nodes))


def require_room(nodes: int, degree: int) -> None:
    """Refuse a tube that is too large."""
    limits.require(
        nodes * degree,
        limits.ROUTED_NODES,
        of="nodes to look at for disjoint routes, each once for each of its links",
        cure="Choose nearer nodes, or a network that is not so thin that routes must go right round it. "
        "On an EJNetwork, tree_parent follows six disjoint routes of any length.",
    )


def _tubes(route: Array, steps: Array, translates: Translates) -> Iterator[tuple[Array, Array]]:
    """Yield ever wider tubes, each as its nodes in ascending order and their (nodes, degree) neighbours.

    Each takes in the neighbours of the last, and its copies a *stride* away in each direction. The strides
    double, so that even a long thin network is covered in a few rounds.
    """
    tube = distinct(np.append(route, translates(route, steps)))
    strides = steps
    while True:
        require_room(len(tube), len(steps))
        neighbors = translates(tube, steps)
        yield tube, neighbors
        copies = translates(tube, strides)
        tube = distinct(np.append(neighbors, copies))
        strides = translates(strides, strides).diagonal()


def _places(nodes: Array, tube: Array) -> Array:
    """Return where each node is in the tube, or `OUTSIDE`."""
    places = np.searchsorted(tube, nodes).clip(max=len(tube) - 1)
    return np.where(tube[places] == nodes, places, OUTSIDE)
