"""The most one-way rings, over many seeds: on damaged lattices, and where every arc must be used.

Even seeds get the graph as it was built, and odd ones get it shuffled.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from random import Random
from statistics import median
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
FEWER_SEEDS = {"94 x 94": 4}  # where dead links lie apart, since most of its runs last until the cap
BOARDS = [
    ([8, 8, 8], 2),
    ([9, 11, 13], 2),
    ([16, 16, 16], 4),
    ([16, 20, 28], 4),
]  # sides, and a block's width
DEFAULT_LIMIT = 60.0  # of `decompose`
LINK, FIVE_LINKS, NODE = "a link", "five links", "a node"
SHARE_CHANGED = 0.15  # of the marks at most, for a dead node or where the rings are straight lines
MOST_CHANGES = {LINK: 50, FIVE_LINKS: 200}  # elsewhere
FAULTS = [
    ("EJ, 1,200 nodes", ej.Lattice.eisenstein((20, 20)), [LINK, FIVE_LINKS, NODE]),
    ("8 x 8 x 8", ej.Lattice([8, 8, 8]), [LINK, FIVE_LINKS]),  # it is bipartite, so it needs every node
    ("31 x 33", ej.Lattice([31, 33]), [LINK, FIVE_LINKS]),
]
STRAIGHT_FAULTS = [("EJ, 547 nodes in straight lines", ej.Lattice.eisenstein((13, 14)), [LINK, NODE])]
COPRIME = [(15, 22), (13, 14), (7, 23)]
WINDING_SEEDS = 7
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
    """Return a copy for an odd seed, with its nodes renamed and its edges in another order."""
    if seed % 2 == 0:
        return graph
    rng = Random(seed)
    names = dict(zip(graph, rng.sample(list(graph), len(graph)), strict=True))
    edges = rng.sample(list(graph.edges(data=True)), graph.size())
    return type(graph)([(names[u], names[v], data) for u, v, data in edges])


def _spread(work: str, runs: list[Run], note: str = "") -> Row:
    times, reached = zip(*runs, strict=True)
    note = f"{sum(reached)} of {len(runs)} reach the bound{note}"
    return Row(work, max(times), f"median, {median(times):.2g} s", median(times), at_most=5, note=note)


@cache
def _warm_up() -> None:
    """Search and repair once, so that no seed pays for imports."""
    graph = ej.torus_graph(6, 6).to_directed()
    graph.remove_node(0)
    ej.repair(graph, "max", directed=True)


def _unmarked(lattice: ej.Lattice, without: Damage, share: float, seeds: int = SEEDS) -> list[Run]:
    whole = ej.lattice_graph(lattice, cycles=False)
    run = partial(_timed, ej.decompose)
    _warm_up()
    return [run(_shuffled(without(whole, share, seed), seed), seed) for seed in range(seeds)]


def dead_links() -> Iterator[Row]:
    """Kill links of which no two share a node, so that the bound is all rings but one."""
    for name, lattice in TORI.items():
        seeds = FEWER_SEEDS.get(name, SEEDS)
        yield _spread(name, _unmarked(lattice, families.without_links, DEAD, seeds))


def touching_links() -> Iterator[Row]:
    """Kill links in pairs that share a node."""
    for name, lattice in TORI.items():
        yield _spread(name, _unmarked(lattice, families.without_touching_links, DEAD))


def _marked(lattice: ej.Lattice) -> Any:
    graph = ej.lattice_graph(lattice, cycles=False).to_directed()
    ej.annotate(graph, directed=True)
    return graph


def _without_links(marked: Any, share: float, seed: int) -> Any:
    """Return a copy of a digraph without both arcs of a share of its links."""
    live = families.without_links(nx.Graph(marked.edges), share, seed)
    graph = marked.copy()
    graph.remove_edges_from([arc for arc in marked.edges if arc not in live.edges])
    return graph


def _repair(graph: Any, seed: int) -> tuple[Run, int, int]:
    """Repair a graph. Also return how many of its arcs are in a ring, and how many of those have changed."""
    old = nx.get_edge_attributes(graph, "cycle")
    run = _timed(ej.repair, graph, seed)
    in_rings = {arc: mark for arc, mark in nx.get_edge_attributes(graph, "cycle").items() if mark >= 0}
    return run, len(in_rings), sum(old[arc] != mark for arc, mark in in_rings.items())


def repairs() -> Iterator[Row]:
    """Mend the marks of the one-way rings, and count how many of those on the surviving rings stay."""
    _warm_up()
    for name, lattice in TORI.items():
        marked, runs, kept = _marked(lattice), [], []
        for seed in range(FEWER_SEEDS.get(name, SEEDS)):
            run, arcs, changes = _repair(_shuffled(_without_links(marked, DEAD, seed), seed), seed)
            runs.append(run)
            kept.append(1 - changes / arcs)
        yield _spread(name, runs, f"; {median(kept):.0%} kept")


def _with_fault(marked: Any, fault: str, seed: int) -> Any:
    if fault == NODE:
        graph = marked.copy()
        graph.remove_node(Random(seed).choice(list(graph)))
        return graph
    links = 1 if fault == LINK else 5
    return _without_links(marked, 2 * links / marked.size(), seed)


def _changes_row(name: str, marked: Any, fault: str, most_changes: int | None) -> Row:
    """Return the median times. Without `most_changes`, the target is a share of the marks."""
    fresh_times, times, changes = [], [], []
    for seed in range(SEEDS):
        graph = _shuffled(_with_fault(marked, fault, seed), seed)
        fresh_seconds, _ = _timed(ej.decompose, graph, seed)
        (seconds, _), arcs, changed = _repair(graph, seed)
        fresh_times.append(fresh_seconds)
        times.append(seconds)
        changes.append(changed)
    most_changes = most_changes or round(SHARE_CHANGED * arcs)
    is_met = median(changes) <= most_changes and median(times) <= 5 * median(fresh_times)
    note = f"of {arcs:,} marks, {median(changes):,.0f} change in the median and {max(changes):,} at worst"
    goal = f"at most {most_changes} changes and 5x", is_met
    work = f"{name} less {fault}"
    return Row(work, median(times), "a fresh search", median(fresh_times), note=note, goal=goal)


def changed_marks() -> Iterator[Row]:
    """Count the marks of one-way rings that change after one fault, or five."""
    _warm_up()
    for cases, targets in (FAULTS, MOST_CHANGES), (STRAIGHT_FAULTS, {}):
        for name, lattice, faults in cases:
            marked = _marked(lattice)
            for fault in faults:
                yield _changes_row(name, marked, fault, targets.get(fault))


def _winding(straight: Any) -> Any:
    """Return a copy with five rings that wind: they are mended round a dead node, which then comes back."""
    graph = straight.copy()
    arcs = [*graph.in_edges(0), *graph.out_edges(0)]
    graph.remove_node(0)
    ej.repair(graph, 5, directed=True)
    graph.add_edges_from(arcs)
    ej.repair(graph, 5, directed=True)  # a sixth may bring back the straight lines
    return graph


def _after_dead_node(marked: Any) -> tuple[float, str]:
    """Return the median seconds of a repair, and the shares of the marks that change, in words."""
    times, shares = [], []
    for seed in range(WINDING_SEEDS):
        (seconds, _), arcs, changes = _repair(_shuffled(_with_fault(marked, NODE, seed), seed), seed)
        times.append(seconds)
        shares.append(changes / arcs)
    return median(times), f"{median(shares):.0%} ({min(shares):.0%} to {max(shares):.0%})"


def winding_rings() -> Iterator[Row]:
    """Kill a node of an EJ network whose a and b are coprime, under winding rings and under straight ones."""
    _warm_up()
    for alpha in COPRIME:
        straight = _marked(ej.Lattice.eisenstein(alpha))
        straight_seconds, straight_share = _after_dead_node(straight)
        seconds, share = _after_dead_node(_winding(straight))
        note = f"{share} of the marks change, against {straight_share}"
        yield Row(f"EJ {alpha} less a node, winding rings", seconds, "straight", straight_seconds, note=note)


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
