"""Broadcast trees, against one breadth-first tree, and how soon a time limit stops them."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import networkx as nx

import nx_ejnet as ej
from benchmarks.timing import Row, best_of_each, once, peak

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


def _name(alpha: tuple[int, int]) -> str:
    return f"EJ {alpha}, {ej.EJNetwork(alpha).order:,} nodes"


def _height(trees: ej.Trees, alpha: tuple[int, int]) -> str:
    """Describe the height beside the diameter, which is the eccentricity of any root."""
    height, diameter = max(trees.heights), ej.EJNetwork(alpha).diameter()
    return f"height {height}, diameter {diameter}" + ("" if height <= 2 * diameter + 4 else ", too high")


def _against_one_tree(alpha: tuple[int, int], *, independent: bool, at_most: float | None) -> Row:
    graph = ej.ej_graph(alpha, cycles=False)
    find = partial(ej.broadcast_trees, graph, 0, 6, independent=independent, time_limit=None)
    note = f"{_height(find(), alpha)}; {peak()}"
    ours, theirs = best_of_each(find, partial(nx.bfs_tree, graph, 0))
    work = f"six {'independent' if independent else 'arc-disjoint'} trees, {_name(alpha)}"
    return Row(work, ours, "`nx.bfs_tree`", theirs, at_most=at_most, note=note)


def arc_disjoint_trees() -> Iterator[Row]:
    """Find six trees on 10^5 nodes."""
    yield _against_one_tree((182, 183), independent=False, at_most=10)


def a_million_nodes_of_trees() -> Iterator[Row]:
    """Find six trees on an igraph, whose own memory is small, against a tenth of the nodes."""
    small, large = (182, 183), (577, 578)
    find = partial(ej.broadcast_trees, root=0, k=6, time_limit=None)
    on_small = partial(find, ej.ej_igraph(small, cycles=False))
    on_large = partial(find, ej.ej_igraph(large, cycles=False))
    on_small()  # so that no timing pays for imports
    peer, ours = once(on_small), once(on_large)
    yield Row(f"six arc-disjoint trees, {_name(large)}", ours, "a tenth of the nodes", peer, 15, note=peak())


def independent_trees() -> Iterator[Row]:
    """Find six trees on the two hexagonal shapes of 10^4 nodes, and on a skew one, which is harder."""
    yield _against_one_tree((57, 58), independent=True, at_most=60)
    yield _against_one_tree((58, 58), independent=True, at_most=60)
    yield _against_one_tree((10, 50), independent=True, at_most=None)


def trees_in_a_second() -> Iterator[Row]:
    """Find the slowest return from a call whose time is limited."""
    for independent in False, True:
        find = partial(ej.broadcast_trees, root=0, independent=independent, time_limit=LIMIT)
        seconds, name = max((once(partial(find, build())), name) for name, build in AWKWARD.items())
        work = f"the most {'independent' if independent else 'arc-disjoint'} trees, {len(AWKWARD)} graphs"
        yield Row(work, seconds, f"`time_limit={LIMIT:g}`", LIMIT, at_most=3, note=f"slowest: {name}")


CASES = [arc_disjoint_trees, a_million_nodes_of_trees, independent_trees, trees_in_a_second]
