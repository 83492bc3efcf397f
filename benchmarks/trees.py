"""The search for broadcast trees, against one breadth-first tree, and how soon a time limit stops them."""

from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import Any

import networkx as nx

import nx_ejnet as ej
from benchmarks.pieces import shuffled
from benchmarks.timing import Row, best_of_each, once

LIMIT = 1.0  # seconds
# Each has under 100,000 edges, and strains one part: many trees, deep trees, a hub, a cut or the checker.
AWKWARD: dict[str, Callable[[], Any]] = {
    "K440": partial(nx.complete_graph, 440),
    "K310,310": partial(nx.complete_bipartite_graph, 310, 310),
    "cycle": partial(nx.cycle_graph, 99_000),
    "ladder": partial(nx.circular_ladder_graph, 33_000),
    "wheel": partial(nx.wheel_graph, 49_000),
    "barbell": partial(nx.barbell_graph, 220, 50_000),
    "ring of cliques": partial(nx.ring_of_cliques, 2000, 10),
    "cubic": partial(nx.random_regular_graph, 3, 66_000, seed=0),
    "two nodes": lambda: nx.MultiGraph([(0, 1)] * 99_000),
    "thick cycle": lambda: nx.MultiGraph(list(nx.cycle_graph(10).edges) * 9900),
}


def _against_one_tree(name: str, graph: Any, *, independent: bool, at_most: float | None = None) -> Row:
    degree, eccentricity = graph.degree[0], nx.eccentricity(graph, 0)
    find = partial(ej.broadcast_trees, graph, 0, degree, independent=independent, time_limit=None)
    height = max(find().heights)
    ours, theirs = best_of_each(find, partial(nx.bfs_tree, graph, 0))
    work = f"{degree} {'independent' if independent else 'arc-disjoint'} trees, {name}"
    note = f"height {height}, diameter {eccentricity}"
    return Row(work, ours, "`nx.bfs_tree`", theirs, at_most=at_most, note=note)


def _both_ways(name: str, graph: Any) -> list[tuple[str, Any]]:
    return [(name, graph), (f"{name}, shuffled", shuffled(graph, Random(0)))]


def arc_disjoint_trees() -> Iterator[Row]:
    """Search a triangular torus that is no EJ network, and so has no formula."""
    for name, graph in _both_ways("triangular 170 x 180", ej.torus_graph(170, 180, cycles=False)):
        yield _against_one_tree(name, graph, independent=False, at_most=10)


def independent_trees() -> Iterator[Row]:
    """Search a 3D torus, and a triangular one, which needs tolls."""
    tori = _both_ways("12 x 13 x 14", ej.lattice_graph([12, 13, 14], cycles=False))
    tori += _both_ways("triangular 24 x 25", ej.torus_graph(24, 25, cycles=False))
    for name, graph in tori:
        yield _against_one_tree(name, graph, independent=True)


def trees_in_a_second() -> Iterator[Row]:
    """Find the slowest return from a call whose time is limited."""
    for independent in False, True:
        find = partial(ej.broadcast_trees, root=0, independent=independent, time_limit=LIMIT)
        seconds, name = max((once(partial(find, build())), name) for name, build in AWKWARD.items())
        work = f"the most {'independent' if independent else 'arc-disjoint'} trees, {len(AWKWARD)} graphs"
        yield Row(work, seconds, f"`time_limit={LIMIT:g}`", LIMIT, at_most=3, note=f"slowest: {name}")


CASES = [arc_disjoint_trees, independent_trees, trees_in_a_second]
