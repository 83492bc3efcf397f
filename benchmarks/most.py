"""Whether "max" finds, at any time limit, as many as a fifth of that time gives when they are asked for."""

from collections.abc import Callable, Iterable, Iterator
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


def found(find: Finder, k: int | str, limit: float) -> float:
    """Return how many rings or trees a call gives or, with `capacity`, what they carry. A failure gives 0."""
    try:
        result = find(k=k, time_limit=limit)
    except (ej.SearchTimeoutError, ej.NoDecompositionError):
        return 0
    return float(result.bandwidth or len(result.marks))


def is_beaten(find: Finder, most: float, rivals: Iterable[int], limit: float) -> bool:
    """Return whether one of some numbers gives more than `most`, in a fifth of the limit."""
    return any(found(find, k, limit / 5) > most for k in rivals)


def swept(work: str, find: Finder, rivals: Callable[[float], Iterable[int]]) -> Row:
    """Ask for "max" at each limit, and in a fifth of that for the `rivals` that might beat what it found.

    The seconds are those of the call with the longest limit.
    """
    found(find, 2, LIMITS[-1])  # so that no limit pays for imports
    amounts, beaten = [], 0
    for limit in LIMITS:
        start = perf_counter()
        most = found(find, "max", limit)
        seconds = perf_counter() - start
        amounts.append(f"{most:.0f}")
        beaten += is_beaten(find, most, rivals(most), limit)
    note = f"{', '.join(amounts)} in {LIMITS[0]:g} to {limit:g} s"
    goal = "never less than in a fifth of the time", not beaten
    return Row(work, seconds, f"`time_limit={limit:g}`", limit, note=note, goal=goal)


def numbers_above(most: float, degree: int) -> range:
    """Return the greater numbers of rings or trees that the degree allows."""
    return range(int(most) + 1, degree + 1)


def most_in_any_time() -> Iterator[Row]:
    """Sweep the limit for each finder."""
    machines = [
        ("EJ (7, 33) less 14 nodes", ej.ej_graph((7, 33)), 14),
        ("8 x 9 x 10 less 4 nodes", ej.lattice_graph([8, 9, 10]), 4),
    ]
    for machine, intact, dead in machines:
        for name, find in finders(intact, damaged(intact, dead, seed=1)).items():
            yield swept(f"{name}, {machine}", find, partial(numbers_above, degree=intact.degree[0]))
    yield most_bandwidth()


def most_bandwidth() -> Row:
    """Sweep the limit with `capacity`, on a machine where one link in twenty has a quarter of the speed."""
    graph, rng = damaged(ej.lattice_graph([8, 9, 10], cycles=False), 4, seed=1), Random(1)
    nx.set_edge_attributes(graph, {edge: 25 if rng.random() < 0.05 else 100 for edge in graph.edges}, "speed")
    find = partial(ej.decompose, graph, capacity="speed", directed=True)
    work = "`decompose`, one-way, by bandwidth, 8 x 9 x 10 less 4 nodes"
    return swept(work, find, lambda _: (1, 2, 4, 6, 8, 12, 16))


CASES = [most_in_any_time]
