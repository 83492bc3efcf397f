"""Node-disjoint routes of least total length, by a minimum-cost flow in a small part of a large network.

That part is a *tube*: the nodes near a shortest route. It is widened until the flow has a route for each
neighbour, or the source's side of a minimum cut lies wholly inside. The target's side need not be tried:
x -> u + v - x maps the network onto itself and swaps the ends u and v, so if a cut closes round one of them,
another closes round the other. So the number of routes is always the greatest.

Their total length is the least within the tube. If it meets a lower bound, it is the least of all. If not,
the flow is found again in a *roomy* tube, which has a fixed radius and also follows each other way round the
network that is almost as short. That this one holds the least of all on a torus is checked on whole graphs,
and not proved. Where it is past the size limit, the first routes stand.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise, product
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array, dtype_for, integers
from nx_ejnet.arrays.traversals import distinct
from nx_ejnet.calls import limits
from nx_ejnet.errors import TooLargeError
from nx_ejnet.lattice.hermite import moved, number_of

if TYPE_CHECKING:
    from nx_ejnet.lattice.network import Network

_OUTSIDE = -1  # the place of a neighbour that is not in the tube
_FEW_NODES = 500  # for each way round: the flow in so small a network costs no more than that in a tube
_LONGEST_DETOUR = 10  # hops. Stepping aside costs a route less, so a way round that adds more is of no use
_FEW_DIMENSIONS = 4  # in which all the ways round are measured. Past that, only those along one relation


def shortest_disjoint_routes(network: "Network", u: int, v: int) -> list[list[int]]:
    """Return the most disjoint routes between two different nodes, the shortest first."""
    routes = _in_first_tube(network, u, v, ways=[], least_radius=1)
    hops = sum(len(route) - 1 for route in routes)
    is_full = len(routes) == network.degree
    is_least = network.order <= _FEW_NODES or (is_full and hops == _fewest_hops(network, u, v))
    if not is_least:
        with suppress(TooLargeError):
            routes = _in_first_tube(network, u, v, _other_ways(network, u, v), _roomy_radius(network.degree))
    return sorted(routes, key=lambda nodes: (len(nodes), nodes))


def _fewest_hops(network: "Network", u: int, v: int) -> int:
    """Return a lower bound on the total length of a route for each neighbour.

    Such routes pair off the neighbours of `u` with those of `v`, so the cheapest assignment costs no more.
    """
    from scipy.optimize import linear_sum_assignment

    firsts, lasts = _around(network, _as_array(network, [u, v]))
    lengths = 2 + network.distance(firsts[:, None], lasts).astype(np.int64)
    lengths[np.ix_(firsts == v, lasts == u)] = 1  # the link between the ends, if there is one
    return int(lengths[linear_sum_assignment(lengths)].sum())


def _in_first_tube(
    network: "Network", u: int, v: int, ways: list[list[int]], least_radius: int
) -> list[list[int]]:
    """Return the cheapest routes in the first tube that is known to hold the most."""
    for tube in _tubes(network, u, v, ways, least_radius):
        source, target = np.searchsorted(tube, _as_array(network, [u, v])).tolist()
        neighbors = _places(_around(network, tube), tube)
        paths, are_most = _cheapest_paths(neighbors, source, target)
        if are_most:
            break
    return [tube[path].tolist() for path in paths]


def _tubes(network: "Network", u: int, v: int, ways: list[list[int]], least_radius: int) -> Iterator[Array]:
    """Yield the sorted nodes of tubes of doubling radius, and last of the whole network.

    Routes fit side by side well within a radius of twice their number. If one is still lacking then, the
    network is too thin to hold them all, and that one must go right round it.
    """
    degree = network.degree
    if network.order > _FEW_NODES * (1 + len(ways)):
        _require_room(network.distance(u, v) * (degree + len(ways)), degree)
        tube = rim = distinct(_as_array(network, network.route(u, v)))
        for radius in range(1, 2 * degree + 1):
            layer = _around(network, rim)
            if radius == 1:  # the other ways take fewer routes, so they join a layer late
                layer = np.append(layer, _nodes_along(network, u, ways))
            rim = distinct(layer[_places(layer, tube) == _OUTSIDE])
            tube = distinct(np.append(tube, rim))
            _require_room(len(tube), degree)
            if radius >= least_radius and radius.bit_count() == 1:
                yield tube
    _require_room(network.order, degree)
    yield np.arange(network.order)


def _nodes_along(network: "Network", u: int, ways: list[list[int]]) -> Array:
    """Return the nodes on shortest paths between the stops of each way."""
    steps = np.array(network._steps, dtype=object) % network.order  # so many along any axis come back
    points = [steps[:0]]
    for stops in ways:
        legs = [network.displacement(*leg) for leg in pairwise(stops)]
        hops: Array = np.ravel(legs)  # along each step, leg by leg
        signed = np.tile(steps, (len(legs), 1)) * np.sign(hops)[:, None]
        points.append(np.repeat(signed, np.abs(hops), axis=0).cumsum(axis=0))
    from_origin = number_of(list(np.vstack(points).T), network._periods)
    return np.asarray(network._translated(u, from_origin))


def _roomy_radius(degree: int) -> int:
    """Return the radius past which a wider tube shortens no route on a torus."""
    is_crowded = degree <= 6  # flat or solid, where routes push one another far aside
    return 4 if is_crowded else 2


def _other_ways(network: "Network", u: int, v: int) -> list[list[int]]:
    """Return the other ways round that are nearly as short as the route, each as four stops from `u` to `v`.

    Two ways differ by a period. A way is pinned down by a stop after each third of its hops, and three
    times a period moves no stop. So the sums of the relations with factors -1, 0 and 1 stand for all
    periods, and routes between the stops take the shortest way of each class.
    """
    hops = np.array(network.displacement(u, v), dtype=object) + _laps(network)  # (ways, steps)
    third = ((hops + 1) // 3) @ np.array(network._steps, dtype=object)  # (ways, axes)
    firsts = network._translated(u, number_of(list(third.T), network._periods))
    seconds = network._translated(v, number_of(list(-third.T), network._periods))
    legs = pairwise([u, firsts, seconds, v])
    lengths = sum(network.distance(*leg) for leg in legs)

    is_short = lengths <= network.distance(u, v) + _LONGEST_DETOUR
    is_in_tube = network.distance(firsts[0], firsts) <= _roomy_radius(network.degree) // 2
    stops = np.column_stack([firsts, seconds])[is_short & ~is_in_tube]
    return [[u, first, second, v] for first, second in stops.tolist()]


def _laps(network: "Network") -> Array:
    """Return the (sums, steps) hops of some sums of the relations. The first sum is the empty one."""
    relations = np.array(network._relations, dtype=object)
    if len(relations) > _FEW_DIMENSIONS:
        return np.vstack([0 * relations[0], relations, -relations])
    factors = list(product((0, 1, -1), repeat=len(relations)))
    return np.asarray(np.array(factors, dtype=object) @ relations)


def _require_room(nodes: int, degree: int) -> None:
    limits.require(
        nodes * degree,
        limits.ROUTED_NODES,
        of="nodes to look at for disjoint routes, each once for each of its links",
        cure="Choose nearer nodes, or a network that is not so thin that routes must go right round it. "
        "On an EJNetwork, tree_parent follows six disjoint routes of any length.",
    )


def _as_array(network: "Network", nodes: Sequence[int]) -> Array:
    return np.array(nodes, dtype=dtype_for(network.order))


def _around(network: "Network", nodes: Array) -> Array:
    """Return the different neighbours of each node: (nodes, degree)."""
    return moved(nodes, network._different_moves, network._periods)


def _places(nodes: Array, tube: Array) -> Array:
    """Return where each node is in the tube, or `_OUTSIDE`."""
    places = np.searchsorted(tube, nodes).clip(max=len(tube) - 1)
    return np.where(tube[places] == nodes, places, _OUTSIDE)


class _DisjointPaths(NamedTuple):
    """The paths, and whether no nodes outside the tube could make room for another."""

    paths: list[list[int]]
    are_most: bool


def _cheapest_paths(neighbors: Array, source: int, target: int) -> _DisjointPaths:
    """Find the flow by successive shortest paths, in a tube that is given as a (nodes, degree) array.

    Each node is split into an *entry* and an *exit*, joined by one arc, so that one path at most can pass
    it. In the residual graph, an arc that is in use points backwards and refunds its cost. Potentials keep
    all costs from being negative, so Dijkstra's search serves.
    """
    order, degree = neighbors.shape
    # Node i has the entry i and the exit order + i.
    nodes = np.arange(order, dtype=np.int32)
    is_inside = neighbors != _OUTSIDE
    tails = np.append(nodes, np.repeat(order + nodes, is_inside.sum(axis=1)))
    heads = np.append(order + nodes, neighbors[is_inside].astype(np.int32))
    costs = np.ones(len(tails), dtype=np.int8)
    costs[:order] = 0  # only links count
    start = order + source

    potentials = np.zeros(2 * order)
    are_most = True
    for _ in range(degree):
        distances, previous = _dijkstra(tails, heads, costs, potentials, start)
        if np.isinf(distances[target]):
            # The exits in reach are one side of a cut. It holds in the whole graph if no link leaves them.
            are_most = bool(is_inside[np.isfinite(distances[order:])].all())
            break
        potentials += np.minimum(distances, distances[target])

        is_on_path = np.zeros(2 * order, dtype=bool)
        is_on_path[_followed(previous, target, start)] = True
        taken = np.flatnonzero(is_on_path[heads] & (previous[heads] == tails))
        tails[taken], heads[taken] = heads[taken], tails[taken]
        costs[taken] *= -1

    # Each link in use now points from the entry of a node to the exit of the one before it.
    later, earlier = tails[costs < 0], heads[costs < 0] - order
    following = np.zeros(order, dtype=np.int32)
    following[earlier] = later
    first_hops = later[earlier == source].tolist()
    return _DisjointPaths([[source, *_followed(following, hop, target)] for hop in first_hops], are_most)


def _dijkstra(tails: Array, heads: Array, costs: Array, potentials: Array, start: int) -> tuple[Array, Array]:
    """Return each node's distance by the reduced costs, and the node before it."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import dijkstra

    reduced = costs + potentials[tails] - potentials[heads]
    size = len(potentials)
    graph = coo_array((reduced, (tails, heads)), shape=(size, size)).tocsr()  # a stored 0 is an arc too
    distances, previous = dijkstra(graph, indices=[start], return_predecessors=True)
    return distances[0], previous[0]


def _followed(pointers: Array, first: int, last: int) -> list[int]:
    """Return the nodes from one to another, each of which points to the next."""
    pointer_of = integers(pointers)
    path = [first]
    while path[-1] != last:
        path.append(pointer_of[path[-1]])
    return path
