"""Whether "max" finds, at any time limit, as many as a fifth of that time gives when they are asked for."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from time import perf_counter
from typing import Any

import networkx as nx

import nx_ejnet as ej
from benchmarks.timing import Row

LIMITS = [0.05, 0.1, 0.2, 0.4, 0.8, 1.6]  # seconds

Finder = Callable[..., Any]  # it takes k and time_limit


def damaged(graph: Any, nodes: int, seed: int) -> Any:
    """Return a copy without so many random nodes, of which node 0 is never one."""
    graph = graph.copy()
    graph.remove_nodes_from(Random(seed).sample(sorted(set(graph) - {0}), nodes))
    return graph


def finders(intact: Any, graph: Any) -> dict[str, Finder]:
    """Return each finder that takes "max", for a graph that was `intact`, and has that one's marks."""
    find_trees = partial(ej.broadcast_trees, root=0, time_limit=None)
    trees, independent = find_trees(intact), find_trees(intact, independent=True)
    return {
        "`decompose`": partial(ej.decompose, graph),
        "`decompose`, one-way": partial(ej.decompose, graph, directed=True),
        "`repair`": lambda **options: ej.repair(graph.copy(), **options),
        "`repair`, one-way": lambda **options: ej.repair(graph.to_directed(), directed=True, **options),
        "`broadcast_trees`": partial(ej.broadcast_trees, graph, 0),
        "`broadcast_trees`, independent": partial(ej.broadcast_trees, graph, 0, independent=True),
        "`repair_trees`": partial(ej.repair_trees, graph, trees),
        "`repair_trees`, independent": partial(ej.repair_trees, graph, independent),
        "`completely_independent_trees`": partial(ej.completely_independent_trees, graph),
    }


def number_found(find: Finder, k: int | str, limit: float) -> int:
    """Return how many rings or trees a call gives, which is none if it raises."""
    try:
        return len(find(k=k, time_limit=limit).marks)
    except (ej.SearchTimeoutError, ej.NoDecompositionError):
        return 0


def is_beaten(find: Finder, found: int, degree: int, limit: float) -> bool:
    """Return whether any number above those `found` comes in a fifth of the limit."""
    return any(number_found(find, k, limit / 5) for k in range(found + 1, degree + 1))


def most_in_any_time() -> Iterator[Row]:
    """Sweep the limit for each finder. The seconds are those of the call with the longest."""
    machines = [
        ("EJ (7, 33) less 14 nodes", ej.ej_graph((7, 33)), 14),
        ("8 x 9 x 10 less 4 nodes", ej.lattice_graph([8, 9, 10]), 4),
    ]
    for machine, intact, dead in machines:
        for name, find in finders(intact, damaged(intact, dead, seed=1)).items():
            number_found(find, 2, LIMITS[-1])  # so that no limit pays for imports
            numbers, beaten = [], 0
            for limit in LIMITS:
                start = perf_counter()
                numbers.append(number_found(find, "max", limit))
                seconds = perf_counter() - start
                beaten += is_beaten(find, numbers[-1], intact.degree[0], limit)
            note = f"{', '.join(map(str, numbers))} in {LIMITS[0]:g} to {limit:g} s"
            goal = "never fewer than in a fifth of the time", not beaten
            yield Row(f"{name}, {machine}", seconds, f"`time_limit={limit:g}`", limit, note=note, goal=goal)
    yield most_bandwidth()


def bandwidth_found(find: Finder, k: int | str, limit: float) -> float:
    """Return what the rings of a call carry, which is nothing if it raises."""
    try:
        return float(find(k=k, time_limit=limit).bandwidth)
    except ej.SearchTimeoutError:
        return 0.0


def most_bandwidth() -> Row:
    """Sweep the limit with `capacity`, on a machine where one link in twenty has a quarter of the speed."""
    graph, rng = damaged(ej.lattice_graph([8, 9, 10], cycles=False), 4, seed=1), Random(1)
    nx.set_edge_attributes(graph, {edge: 25 if rng.random() < 0.05 else 100 for edge in graph.edges}, "speed")
    find = partial(ej.decompose, graph, capacity="speed", directed=True)
    bandwidth_found(find, 2, LIMITS[-1])  # so that no limit pays for imports
    bandwidths, beaten = [], 0
    for limit in LIMITS:
        start = perf_counter()
        bandwidths.append(bandwidth_found(find, "max", limit))
        seconds = perf_counter() - start
        beaten += any(bandwidth_found(find, k, limit / 5) > bandwidths[-1] for k in (1, 2, 4, 6, 8, 12, 16))
    note = f"{', '.join(f'{bandwidth:.0f}' for bandwidth in bandwidths)} in {LIMITS[0]:g} to {limit:g} s"
    goal = "never less than in a fifth of the time", not beaten
    work = "`decompose`, one-way, by bandwidth, 8 x 9 x 10 less 4 nodes"
    return Row(work, seconds, f"`time_limit={limit:g}`", limit, note=note, goal=goal)


CASES = [most_in_any_time]
