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
        yield f"{name}, noisy", machine(whole, dead, 0.03)


def unequal_links() -> Iterator[Row]:
    """Find the most bandwidth. The peer is the same call without capacities."""
    for name, graph in machines():
        finders: dict[str, tuple[Callable[..., Any], float]] = {
            "one-way rings": (partial(ej.decompose, graph, "max", directed=True, time_limit=SECONDS), 0.85),
            "trees": (partial(ej.broadcast_trees, graph, 0, time_limit=SECONDS), 0.9),
        }
        for shape, (find, least_share) in finders.items():
            ignoring = sum(min(graph.edges[edge]["bw"] for edge in edges) for edges in find().edges)
            start = perf_counter()
            result = find(capacity="bw")
            seconds = perf_counter() - start
            share = result.bandwidth / result.bandwidth_bound
            note = f"{len(result.edges)} carry {result.bandwidth:.0f}, {share:.0%} of the bound"
            peer = f"no `capacity`, which carry {ignoring:.0f}"
            goal = f"{least_share:.0%} of the bound", share >= least_share
            yield Row(f"{name}: {shape}", seconds, peer, once(find), note=note, goal=goal)


CASES = [unequal_links]
