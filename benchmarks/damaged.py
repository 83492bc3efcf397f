"""The most one-way rings, over many seeds: on damaged lattices, and where every arc must be used."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from random import Random
from statistics import mean, median
from time import perf_counter
from typing import Any

import networkx as nx

import nx_ejnet as ej
from benchmarks import families
from benchmarks.timing import Row

SEEDS = 20
DEAD = 0.005  # of the links
CAP = 10.0  # seconds, after which a run returns the rings that it has
TORI = {
    "10 x 10": ej.Lattice([10, 10]),
    "31 x 33": ej.Lattice([31, 33]),
    "94 x 94": ej.Lattice([94, 94]),
    "8 x 8 x 8": ej.Lattice([8, 8, 8]),
    "9 x 11 x 13": ej.Lattice([9, 11, 13]),
    "16 x 20 x 28": ej.Lattice([16, 20, 28]),
    "twisted 8 x 8 x 16": ej.Lattice([[8, 0, 8], [0, 8, 8], [0, 0, 16]]),
    "EJ, 469 nodes": ej.Lattice.eisenstein((12, 13)),
    "EJ, 8,748 nodes": ej.Lattice.eisenstein((54, 54)),
}
BOARDS = [
    ([8, 8, 8], 2),
    ([9, 11, 13], 2),
    ([16, 16, 16], 4),
    ([16, 20, 28], 4),
]  # sides, and a block's width
DEFAULT_LIMIT = 60.0  # of `decompose`
NO_SPARE_ARC = {
    "K72": partial(families.hamming, [72]),
    "K120": partial(families.hamming, [120]),
    "K8 x K9": partial(families.hamming, [8, 9]),
    "K4 x K5 x K6": partial(families.hamming, [4, 5, 6]),
    "one-way 3^5": partial(families.one_way_torus, [3] * 5),
    "one-way 5^4": partial(families.one_way_torus, [5] * 4),
    "one-way 8 x 9 x 9": partial(families.one_way_torus, [8, 9, 9]),
}

Damage = Callable[[Any, float, int], Any]
Run = tuple[float, bool]  # the seconds, and whether it reached the degree bound


def _timed(function: Callable[..., ej.Decomposition], graph: Any, seed: int, cap: float = CAP) -> Run:
    start, rings = perf_counter(), 0
    with suppress(ej.NoDecompositionError, ej.SearchTimeoutError):  # dead links can leave no ring at all
        rings = len(function(graph, "max", directed=True, seed=seed, time_limit=cap).marks)
    return perf_counter() - start, rings == min(map(len, graph.adj.values()))


def _shuffled(graph: Any, seed: int) -> Any:
    rng = Random(seed)
    names = rng.sample(list(graph), len(graph))
    return type(graph)([(names[u], names[v]) for u, v in rng.sample(list(graph.edges), graph.size())])


def _spread(work: str, runs: list[Run], note: str = "") -> Row:
    times, reached = zip(*runs, strict=True)
    note = f"{sum(reached)} of {len(runs)} reach the bound{note}"
    return Row(work, max(times), f"median, {median(times):.2g} s", median(times), at_most=5, note=note)


def _unmarked(lattice: ej.Lattice, without: Damage, share: float) -> list[Run]:
    whole = ej.lattice_graph(lattice, cycles=False)
    run = partial(_timed, ej.decompose)
    run(without(whole, share, 0), 0)  # so that no seed pays for imports
    return [run(_shuffled(without(whole, share, seed), seed), seed) for seed in range(SEEDS)]


def dead_links() -> Iterator[Row]:
    """Kill links of which no two share a node, so that the bound is all rings but one."""
    for name, lattice in TORI.items():
        yield _spread(name, _unmarked(lattice, families.without_links, DEAD))


def touching_links() -> Iterator[Row]:
    """Kill links in pairs that share a node."""
    for name, lattice in TORI.items():
        yield _spread(name, _unmarked(lattice, families.without_touching_links, DEAD))


def repairs() -> Iterator[Row]:
    """Mend the marks of the one-way rings, and count how many of those on the surviving rings stay."""
    for name, lattice in TORI.items():
        whole, runs, kept = ej.lattice_graph(lattice, cycles=False), [], []
        marked = whole.to_directed()
        ej.annotate(marked, directed=True)
        for seed in 0, *range(SEEDS):  # the first run only pays for imports
            graph, live = marked.copy(), families.without_links(whole, DEAD, seed)
            graph.remove_edges_from([arc for arc in marked.edges if arc not in live.edges])
            runs.append(_timed(ej.repair, graph, seed))
            old, new = (nx.get_edge_attributes(version, "cycle") for version in (marked, graph))
            kept.append(mean(old[arc] == mark for arc, mark in new.items() if mark >= 0))
        yield _spread(name, runs[1:], f"; {median(kept[1:]):.0%} kept")


def odd_degree() -> Iterator[Row]:
    """Split whole lattices with no arc to spare, against an 8 x 8 x 8 torus with one dead link."""

    def typical(sides: list[int], dead: int) -> float:
        lattice = ej.Lattice(sides)
        runs = _unmarked(lattice, families.without_links, dead / (lattice.order * len(sides)))
        return median(seconds if is_best else CAP for seconds, is_best in runs)

    peer = typical([8, 8, 8], 1)
    for name, sides in ("8 x 8 x 2", [8, 8, 2]), ("7-cube", [2] * 7):
        yield Row(name, typical(sides, 0), "8 x 8 x 8 less a link", peer, at_most=5)


def _seeds(graph: Any, cap: float = CAP) -> list[Run]:
    return [_timed(ej.decompose, _shuffled(graph, seed), seed, cap) for seed in range(SEEDS)]


def boards_and_open_sides() -> Iterator[Row]:
    """Take a block out of a 3D torus, or open one side. Both medians are set against one dead link."""
    for sides, width in BOARDS:
        lattice = ej.Lattice(sides)
        one_link = _unmarked(lattice, families.without_links, 1 / (3 * lattice.order))
        peer = median(seconds for seconds, _ in one_link)
        name = " x ".join(map(str, sides))
        graphs = {
            f"{name} less {width}^3": families.without_block(sides, width),
            f"{name}, a side open": families.with_open_side(sides),
        }
        for work, graph in graphs.items():
            times, reached = zip(*_seeds(graph), strict=True)
            note = f"{sum(reached)} of {SEEDS} reach the bound; slowest {max(times):.2g} s"
            goal = "the bound for every seed, and at most 3x", all(reached) and median(times) <= 3 * peer
            yield Row(work, median(times), "one dead link", peer, note=note, goal=goal)


def every_arc() -> Iterator[Row]:
    """Split graphs with no arc to spare. Each seed has the default time limit; a row gives the slowest."""
    for name, build in NO_SPARE_ARC.items():
        times, reached = zip(*_seeds(build(), DEFAULT_LIMIT), strict=True)
        note = f"{sum(reached)} of {SEEDS} find all"
        goal = "all rings for every seed", all(reached)
        yield Row(name, max(times), f"median, {median(times):.2g} s", median(times), note=note, goal=goal)
