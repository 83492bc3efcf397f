"""Rings and trees over unequal links, beside the bound that the call proves."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from time import perf_counter
from typing import Any

import networkx as nx

import nx_ejnet as ej
from benchmarks.timing import Row, once

SECONDS = 10
FAST, SLOW, SLOW_SHARE = 100, 25, 0.05
NOISE = 0.03


def machine(graph: Any, dead: int, noise: float, seed: int = 0) -> Any:
    """Return a graph with some links dead, and a capacity "bw" on the rest: a few slow, and all noisy."""
    rng = Random(seed)
    graph = nx.Graph(list(graph.edges))
    graph.remove_edges_from(rng.sample(list(graph.edges), dead))
    for *_, data in graph.edges(data=True):
        speed = SLOW if rng.random() < SLOW_SHARE else FAST
        data["bw"] = speed * rng.uniform(1 - noise, 1 + noise)
    return graph


def machines() -> Iterator[tuple[str, Any]]:
    """Yield four machines, each with exact capacities and with 3% of noise."""
    wholes = {
        "4 x 4 x 8, 3 links dead": (ej.lattice_graph([4, 4, 8]), 3),
        "16 x 16, 4 links dead": (ej.lattice_graph([16, 16]), 4),
        "EJ, 432 nodes, 6 links dead": (ej.ej_graph((12, 12)), 6),
        "K8": (nx.complete_graph(8), 0),
    }
    for name, (whole, dead) in wholes.items():
        yield name, machine(whole, dead, 0)
        yield f"{name}, noisy", machine(whole, dead, NOISE)


def unequal_links() -> Iterator[Row]:
    """Find the most bandwidth. The peer is the same call without capacities."""
    for name, graph in machines():
        finders: dict[str, tuple[Callable[..., Any], float]] = {
            "one-way rings": (partial(ej.decompose, graph, "max", directed=True, time_limit=SECONDS), 0.85),
            "trees": (partial(ej.broadcast_trees, graph, 0, time_limit=SECONDS), 0.9),
        }
        for shape, (find, least_share) in finders.items():
            ignoring = sum(min(graph.edges[edge]["bw"] for edge in edges) for edges in find().edges)
            peer = f"no `capacity`, which carry {ignoring:.0f}"
            yield widest(f"{name}: {shape}", find, least_share, peer, once(find))


def product(*factors: tuple[Any, float]) -> Any:
    """Return the Cartesian product of some graphs, each with the capacity "bw" of its links."""
    whole: Any = nx.empty_graph(1)
    for graph, capacity in factors:
        nx.set_edge_attributes(graph, capacity, "bw")
        whole = nx.cartesian_product(whole, graph)
    return nx.convert_node_labels_to_integers(whole)


def grouped_machines() -> Iterator[tuple[str, Any]]:
    """Yield machines of fast groups and slow links. The first factor is the group."""
    clique, cycle = nx.complete_graph, nx.cycle_graph
    for size in 5, 8, 13, 16:
        yield f"C{size} (150) x C{size} (6.25)", product((cycle(size), 150), (cycle(size), 6.25))
    yield "C16 (150) x C4 (6.25)", product((cycle(16), 150), (cycle(4), 6.25))
    yield "K4 (200) x C6 (10)", product((clique(4), 200), (cycle(6), 10))
    for servers in 2, 4:
        yield f"K8 (300) x K{servers} (25)", product((clique(8), 300), (clique(servers), 25))
    for servers in 8, 32:
        yield f"K8 (300) x C{servers} (25)", product((clique(8), 300), (cycle(servers), 25))
    yield "Q3 (100) x C4 (10)", product((nx.hypercube_graph(3), 100), (cycle(4), 10))
    yield "C8 (300) x C4 (6.25) x C4 (6.25)", product((cycle(8), 300), (cycle(4), 6.25), (cycle(4), 6.25))
    yield "C4 (150) x C4 (150) x C8 (6.25)", product((cycle(4), 150), (cycle(4), 150), (cycle(8), 6.25))
    yield "K4 (300) x C4 (50) x C4 (5)", product((clique(4), 300), (cycle(4), 50), (cycle(4), 5))

    switched = clique(16)
    for u, v, data in switched.edges(data=True):
        data["bw"] = 300 if u // 8 == v // 8 else 25
    yield "two K8 (300), with every link between (25)", switched


def varied(graph: Any, noise: float, *, shuffle: bool) -> Any:
    """Return a machine with each capacity moved by up to `noise`, and perhaps in another order."""
    rng = Random(0)
    nodes, edges = list(graph), list(graph.edges(data="bw"))
    if shuffle:
        rng.shuffle(nodes)
        rng.shuffle(edges)
    other: Any = nx.empty_graph(len(nodes))
    for u, v, capacity in edges:
        other.add_edge(nodes[u], nodes[v], bw=capacity * rng.uniform(1 - noise, 1 + noise))
    return other


def groups() -> Iterator[Row]:
    """Plan each grouped machine, exact and noisy, of which one is shuffled. The peer finds a single one."""
    for number, (name, exact) in enumerate(grouped_machines()):
        for variant, noise in enumerate([0, NOISE]):
            shuffle = (number + variant) % 2 == 1
            graph = varied(exact, noise, shuffle=shuffle)
            title = name + ", noisy" * variant + ", shuffled" * shuffle
            finders: dict[str, tuple[Callable[..., Any], float]] = {
                "one-way rings": (partial(ej.decompose, graph, directed=True, time_limit=SECONDS), 0.9),
                # With noise, no one rate fills every link of a cut.
                "trees": (partial(ej.broadcast_trees, graph, 0, time_limit=SECONDS), 1 - noise),
            }
            for shape, (find, least_share) in finders.items():
                yield widest(
                    f"{title}: {shape}",
                    find,
                    least_share,
                    "`k=1` with no `capacity`",
                    once(partial(find, k=1)),
                )


def widest(work: str, find: Callable[..., Any], least_share: float, peer: str, peer_seconds: float) -> Row:
    """Return the row for the most bandwidth, which should be some share of its bound."""
    start = perf_counter()
    result = find(capacity="bw")
    seconds = perf_counter() - start
    share = result.bandwidth / result.bandwidth_bound
    note = f"{len(result.edges)} carry {result.bandwidth:.4g}, {share:.0%} of the bound"
    goal = f"{least_share:.0%} of the bound", share >= least_share
    return Row(work, seconds, peer, peer_seconds, note=note, goal=goal)


CASES = [unequal_links, groups]
