"""Completely independent trees of EJ networks. Run as a module, it lists those whose stripes give three."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import nx_ejnet as ej
from benchmarks.graphs import shuffled
from benchmarks.timing import Row, best_of_each, once
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.trees.completely_independent.partitions import Partitioning
from nx_ejnet.trees.completely_independent.stripes import striped_partitions

Alpha = tuple[int, int]

SEEDS = 5
SAMPLES = [(18, 19), (10, 50), (0, 71), (1, 90), (30, 71), (57, 57), (57, 58)]  # of 1,000 to 10,000 nodes
SECONDS_FOR_THREE = 12  # not the default limit, of which each of the six largest networks may take all


def _alphas(most_nodes: int) -> list[Alpha]:
    """Return each EJ network that the generators take, up to its mirror image, the smallest first."""
    orders = {(a, b): a * a + a * b + b * b for b in range(math.isqrt(most_nodes) + 1) for a in range(b + 1)}
    taken = [alpha for alpha, order in orders.items() if 7 <= order <= most_nodes]
    return sorted(taken, key=orders.__getitem__)


def _graph(alpha: Alpha, *, is_shuffled: bool) -> Any:
    return shuffled(ej.EJNetwork(alpha)) if is_shuffled else ej.ej_igraph(alpha, cycles=False)


def _is_settled(graph: Any, k: int, seed: int) -> bool:
    """Return whether `k` trees are found or refuted within `SECONDS_FOR_THREE`."""
    try:
        with suppress(ej.NoDecompositionError):
            ej.completely_independent_trees(graph, k, seed=seed, time_limit=SECONDS_FOR_THREE)
    except ej.SearchTimeoutError:
        return False
    return True


def two_completely_independent_trees() -> Iterator[Row]:
    """Find two on every small network and some large ones, as built and shuffled in turn."""
    for sizes, alphas in ("up to 500", _alphas(500)), ("1,000 to 10,000", SAMPLES):
        ours = theirs = 0.0
        for alpha in alphas:
            peer = ej.ej_graph(alpha, cycles=False)
            for seed in range(SEEDS):
                graph = _graph(alpha, is_shuffled=seed % 2 == 1)
                ours += once(partial(ej.completely_independent_trees, graph, seed=seed))  # or it raises
                theirs += once(partial(nx.bfs_tree, peer, 0))
        work = f"two completely independent trees, {len(alphas)} EJ networks of {sizes} nodes, {SEEDS} seeds"
        yield Row(work, ours, "`nx.bfs_tree`", theirs, goal=("all found", True))


def growth_of_completely_independent_trees() -> Iterator[Row]:
    """Find two on ten times the nodes."""
    small, large = (57, 58), (182, 183)
    for is_shuffled in False, True:
        graphs = [_graph(alpha, is_shuffled=is_shuffled) for alpha in (large, small)]
        ours, peer = best_of_each(*(partial(ej.completely_independent_trees, graph) for graph in graphs))
        work = f"two completely independent trees, EJ {large}, {graphs[0].vcount():,} nodes"
        note = "shuffled" if is_shuffled else "as built"
        yield Row(work, ours, "a tenth of the nodes", peer, at_most=20, note=note)


def three_completely_independent_trees(most_nodes: int = 61) -> Iterator[Row]:
    """Find or refute three on every small network, as built and shuffled in turn."""
    alphas = _alphas(most_nodes)
    unsettled, timings = [], []

    def settle(alpha: Alpha, seed: int) -> None:
        if not _is_settled(_graph(alpha, is_shuffled=seed % 2 == 1), 3, seed):
            unsettled.append(alpha)

    for seed, alpha in enumerate(alphas):
        timings.append(once(partial(settle, alpha, seed)))
    work = (
        f"three completely independent trees, the slowest of {len(alphas)} EJ networks to {most_nodes} nodes"
    )
    note = f"not settled within the limit: {', '.join(map(str, unsettled))}" if unsettled else ""
    peer = f"a limit of {SECONDS_FOR_THREE} s each, which is below the default"
    yield Row(work, max(timings), peer, SECONDS_FOR_THREE, note=note, goal=("all settled", not unsettled))


def _has_three_stripes(alpha: Alpha) -> bool:
    lattice = ej.Lattice.eisenstein(alpha)
    u, v = np.transpose(ej.lattice_igraph(lattice, cycles=False).get_edgelist())
    question = Partitioning(lattice.order, u, v, 3)
    budget = Budget(Clock(), "stripes")
    return any(not question.faults(parts, budget).number for parts in striped_partitions(lattice, 3))


def main() -> None:
    """Print the networks of up to 1,000 nodes that get three trees with no search."""
    alphas = _alphas(1000)
    striped = [alpha for alpha in alphas if _has_three_stripes(alpha)]
    print(f"Stripes give three trees on {len(striped)} of {len(alphas)} EJ networks:", *striped)


CASES = [
    two_completely_independent_trees,
    growth_of_completely_independent_trees,
    three_completely_independent_trees,
]

if __name__ == "__main__":
    main()
