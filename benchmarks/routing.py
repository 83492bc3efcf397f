"""Trees and routes by formula: their speed, and sweeps against oracles."""

import statistics
import time
from collections.abc import Iterator
from functools import partial
from itertools import pairwise, product
from random import Random
from typing import Any

import networkx as nx
import numpy as np

import nx_ejnet as ej
from benchmarks import ej_oracle, graphs, pieces
from benchmarks.timing import Row, best_of_each, once, peak

SMALL, LARGE = (100, 254), (316, 804)  # skew networks of 10^5 and 10^6 nodes
MOST_DETOUR = 10  # hops by which a disjoint route may pass the distance


def tree_parents() -> Iterator[Row]:
    """Find a parent for each of a million nodes."""
    network = ej.EJNetwork(LARGE)
    nodes = np.arange(network.order)
    ours, peer = best_of_each(partial(network.tree_parent, nodes, 2), partial(network.distance, 0, nodes))
    yield Row("`tree_parent`, 10^6 nodes", ours, "`distance`", peer, at_most=5, note=peak())


def next_hops() -> Iterator[Row]:
    """Fill one node's routing table."""
    networks: dict[str, ej.Torus | ej.Lattice] = {
        "EJ network": ej.EJNetwork(LARGE),
        "3D torus": ej.Lattice([100] * 3),
        "twisted 3D torus": ej.Lattice([[80, 0, 80], [0, 80, 80], [0, 0, 160]]),
    }
    for name, network in networks.items():
        nodes = np.arange(network.order)
        ours, peer = best_of_each(partial(network.next_hop, 0, nodes), partial(network.distance, 0, nodes))
        yield Row(
            f"`next_hop`, {name}, 10^6 nodes", ours, "`distance`", peer, 2 * network.degree, note=peak()
        )


def six_trees_by_formula() -> Iterator[Row]:
    """Find and verify six trees of each kind on a networkx graph."""
    built = ej.ej_graph(SMALL, cycles=False)
    for order, graph in {"as built": built, "shuffled": pieces.shuffled(built, Random(0))}.items():
        finds = [partial(ej.broadcast_trees, graph, 0, 6, independent=flag) for flag in (False, True)]
        *timings, peer = best_of_each(*finds, partial(nx.bfs_tree, graph, 0))
        for kind, ours in zip(("arc-disjoint", "independent"), timings, strict=True):
            work = f"six {kind} trees, EJ {SMALL}, 10^5 nodes, {order}"
            yield Row(work, ours, "`nx.bfs_tree`", peer, at_most=3, note=peak())


def _on_a_million_nodes(order: str, small: Any, large: Any) -> Iterator[Row]:
    find = partial(ej.broadcast_trees, root=0, k=6, independent=True)
    find(small)  # so that no timing pays for imports
    peer = statistics.median(once(partial(find, small)) for _ in range(3))
    ours = once(partial(find, large))
    work = f"six independent trees, EJ {LARGE}, an igraph of 10^6 nodes, {order}"
    yield Row(work, ours, "a tenth of the nodes", peer, at_most=12, note=f"{peak()}, of at most 1,000")


def a_million_nodes_by_formula() -> Iterator[Row]:
    """Find six independent trees, which take longer to verify than arc-disjoint ones, at two sizes."""
    yield from _on_a_million_nodes("as built", *(ej.ej_igraph(a, cycles=False) for a in (SMALL, LARGE)))


def a_million_shuffled_nodes_by_formula() -> Iterator[Row]:
    """Do the same with the nodes and edges in random order."""
    yield from _on_a_million_nodes("shuffled", *(graphs.shuffled(ej.EJNetwork(a)) for a in (SMALL, LARGE)))


def _routes_to(network: ej.Torus | ej.Lattice, points: list[list[int]]) -> list[list[list[int]]]:
    return [network.disjoint_routes(0, network.node(*point)) for point in points]


def routes_at_two_sizes() -> Iterator[Row]:
    """Find disjoint routes to the same points in a small torus and a huge one."""
    rng = Random(0)
    tori: list[tuple[str, int, Any, Any]] = [
        ("triangular", 2, ej.Torus(100, 100), ej.Torus(10**6, 10**6)),
        ("square", 2, ej.Lattice([100] * 2), ej.Lattice([10**6] * 2)),
        ("3D", 3, ej.Lattice([22] * 3), ej.Lattice([10**4] * 3)),
    ]
    for name, axes, small, huge in tori:
        points = [[rng.randint(1, 8) for _ in range(axes)] for _ in range(20)]
        ours, peer = best_of_each(partial(_routes_to, huge, points), partial(_routes_to, small, points))
        work = f"`disjoint_routes`, 20 pairs, {name} torus of 10^12 nodes"
        yield Row(work, ours, "10^4 nodes", peer, at_most=1.3, note=peak())


def detours() -> Iterator[Row]:
    """Find the longest disjoint route from node 0 to 143 others, which on the smallest tori are all."""
    rng = Random(0)
    triangular = ej.Torus(12, 12), ej.Torus(13, 40, twist=4), ej.EJNetwork((20, 33))
    others = (ej.Lattice(sides) for sides in ([12, 12], [12, 60], [12, 13, 14]))
    excess, ours, peer = 0, 0.0, 0.0
    for network in (*triangular, *others):
        for v in rng.sample(range(1, network.order), 143):
            start = time.perf_counter()
            longest = network.disjoint_routes(0, v)[-1]
            ours += time.perf_counter() - start
            peer += once(partial(network.route, 0, v))
            excess = max(excess, len(longest) - 1 - network.distance(0, v))
    goal = f"at most {MOST_DETOUR} hops more", excess <= MOST_DETOUR
    note = f"the longest is {excess} hops more than the distance"
    yield Row("`disjoint_routes`, 858 pairs on six tori", ours, "`route`", peer, note=note, goal=goal)


def _random_tori(rng: Random) -> Iterator[ej.Torus | ej.Lattice]:
    """Yield one torus of each kind, large enough that the routes are sought in a tube."""
    width, height = rng.randint(24, 48), rng.randint(24, 48)
    twist = rng.randrange(width)
    yield ej.Lattice([width, height])
    yield ej.Lattice([[height, twist], [0, width]])
    yield ej.Lattice.gaussian((twist, width))
    yield ej.Torus(width, height)
    yield ej.Torus(width, height, twist=twist)
    yield ej.Torus(width * height, 1, twist=twist + 3)
    yield ej.EJNetwork((twist // 2, height))
    yield ej.Lattice([rng.randint(8, 18) for _ in range(3)])


def _least_total_length(graph: Any, u: int, v: int, routes: int) -> int:
    """Return the cost of a flow of so many routes in the whole graph, with node i split into i and ~i."""
    flows: Any = nx.DiGraph()
    flows.add_edges_from(((node, ~node) for node in graph), capacity=1)
    flows.add_edges_from(((~tail, head) for tail in graph for head in graph[tail]), capacity=1, weight=1)
    flows.nodes[~u]["demand"] = -routes
    flows.nodes[v]["demand"] = routes
    return int(nx.network_simplex(flows)[0])


def least_total_length() -> Iterator[Row]:
    """Compare the total length of disjoint routes with that of networkx's minimum-cost flow."""
    rng = Random(0)
    networks = [network for _ in range(15) for network in _random_tori(rng)]
    longer, ours, peer = 0, 0.0, 0.0
    for network in networks:
        graph = ej.lattice_graph(network, cycles=False)
        u, v = rng.sample(range(network.order), 2)
        start = time.perf_counter()
        routes = network.disjoint_routes(u, v)
        found = time.perf_counter()
        total = sum(len(route) - 1 for route in routes)
        longer += total > _least_total_length(graph, u, v, len(routes))
        ours += found - start
        peer += time.perf_counter() - found
    work = f"`disjoint_routes`, {len(networks)} random tori of eight kinds"
    note = f"{longer} longer than the least"
    yield Row(work, ours, "`nx.network_simplex`", peer, note=note, goal=("none longer", not longer))


def every_small_alpha() -> Iterator[Row]:
    """Have the oracle check the trees of each alpha with both parts from -24 to 24, from three roots."""
    rng = Random(0)
    networks = [ej.EJNetwork(alpha) for alpha in product(range(-24, 25), repeat=2) if any(alpha)]
    networks = [network for network in networks if network.degree == 6]
    wrong, ours, peer = 0, 0.0, 0.0
    for network in networks:
        nodes = np.arange(network.order)
        x, y = network.coordinates(nodes)
        for root in 0, *rng.sample(range(1, network.order), 2):
            start = time.perf_counter()
            parents = network.tree_parent(nodes, np.arange(6)[:, None], root)
            found = time.perf_counter()
            wrong += ej_oracle.fault(network.alpha, x, y, parents, root) is not None
            ours += found - start
            peer += time.perf_counter() - found
    work = f"`tree_parent`, all trees of {len(networks):,} alphas from 3 roots"
    yield Row(work, ours, "the oracle's check", peer, note=f"{wrong} wrong", goal=("none wrong", not wrong))


def _are_disjoint_routes(graph: Any, routes: list[list[int]], u: int, v: int) -> bool:
    passed = [u, v, *(node for route in routes for node in route[1:-1])]
    are_paths = all(graph.has_edge(*step) for route in routes for step in pairwise(route))
    have_ends = all((route[0], route[-1]) == (u, v) for route in routes)
    return are_paths and have_ends and len(set(passed)) == len(passed) and routes.count([u, v]) <= 1


def routes_on_every_small_torus() -> Iterator[Row]:
    """Count the disjoint routes to a random node on each triangular torus to 60 nodes, simple or not."""
    rng = Random(0)
    sides = [(width, height) for width, height in product(range(1, 61), repeat=2) if 1 < width * height <= 60]
    shapes = [(width, height, twist) for width, height in sides for twist in range(width)]
    wrong, ours, peer = 0, 0.0, 0.0
    for width, height, twist in shapes:
        torus = ej.Torus(width, height, twist=twist)
        graph = ej.torus_graph(width, height, twist=twist, cycles=False)
        u, v = rng.sample(range(torus.order), 2)
        start = time.perf_counter()
        routes = torus.disjoint_routes(u, v)
        found = time.perf_counter()
        wrong += len(routes) != nx.node_connectivity(graph, u, v) or not _are_disjoint_routes(
            graph, routes, u, v
        )
        ours += found - start
        peer += time.perf_counter() - found
    work = f"`disjoint_routes`, all {len(shapes):,} triangular tori of up to 60 nodes"
    yield Row(
        work, ours, "`nx.node_connectivity`", peer, note=f"{wrong} wrong", goal=("none wrong", not wrong)
    )


CASES = [
    tree_parents,
    six_trees_by_formula,
    a_million_nodes_by_formula,
    a_million_shuffled_nodes_by_formula,
    next_hops,
    routes_at_two_sizes,
    detours,
    least_total_length,
    every_small_alpha,
    routes_on_every_small_torus,
]
