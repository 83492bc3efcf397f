"""How many parents `repair_trees` changes on a damaged torus, and its time against a fresh search."""

from collections.abc import Iterator
from random import Random
from statistics import median
from time import perf_counter
from typing import Any, NamedTuple

import nx_ejnet as ej
from benchmarks.pieces import shuffled
from benchmarks.timing import Row

SEEDS = 20
CAP = 10.0  # seconds, after which a run returns the trees that it has
TORI = {
    "8 x 8 x 8": ej.Lattice([8, 8, 8]),
    "31 x 33": ej.Lattice([31, 33]),
    "EJ (18, 19), 1,027 nodes": ej.Lattice.eisenstein((18, 19)),
    "EJ (10, 30), 1,300 nodes": ej.Lattice.eisenstein((10, 30)),
    "EJ (57, 58), 9,919 nodes": ej.Lattice.eisenstein((57, 58)),
}
INDEPENDENT_TORI = ["8 x 8 x 8", "EJ (18, 19), 1,027 nodes", "EJ (10, 30), 1,300 nodes"]
INDEPENDENT_SHARE = 0.02  # of the parents, which one dead link may change


class Damage(NamedTuple):
    """So many random links and nodes die."""

    name: str
    links: int
    nodes: int
    most_changes: int  # of arc-disjoint trees, in the median


LINK = Damage("a link", 1, 0, most_changes=3)
DAMAGES = [LINK, Damage("a node", 0, 1, most_changes=20), Damage("five links", 5, 0, most_changes=25)]


class Run(NamedTuple):
    """One repair, and the fresh search on the same graph."""

    changes: int
    seconds: float
    fresh_seconds: float
    has_as_many: bool


def _run(intact: Any, trees: ej.Trees, damage: Damage, seed: int) -> Run:
    rng = Random(seed)
    graph = intact.copy()
    graph.remove_edges_from(rng.sample(list(graph.edges), damage.links))
    graph.remove_nodes_from(rng.sample([node for node in graph if node != trees.root], damage.nodes))

    start = perf_counter()
    mended = ej.repair_trees(graph, trees, seed=seed, time_limit=CAP)
    middle = perf_counter()
    fresh = ej.broadcast_trees(
        graph, trees.root, independent=trees.independent, seed=seed, time_limit=CAP / 2
    )
    end = perf_counter()
    changes = sum(map(len, mended.changed or []))
    return Run(changes, middle - start, end - middle, len(mended.marks) >= len(fresh.marks))


def _rows(name: str, damages: list[Damage], *, independent: bool) -> Iterator[Row]:
    """Even seeds damage the torus as it was built, and odd ones a shuffled copy."""
    built = ej.lattice_graph(TORI[name], cycles=False)
    graphs = built, shuffled(built, Random(0))
    starts = [(graph, ej.broadcast_trees(graph, 0, independent=independent)) for graph in graphs]
    _run(*starts[0], LINK, 0)  # so that no seed pays for imports
    parents = (built.degree[0] - 1) * (len(built) - 1)
    for damage in damages:
        runs = [_run(*starts[seed % 2], damage, seed) for seed in range(SEEDS)]
        changes, seconds, fresh_seconds, has_as_many = zip(*runs, strict=True)
        most_changes = int(INDEPENDENT_SHARE * parents) if independent else damage.most_changes
        note = f"changes: median {median(changes):g}, worst {max(changes)}; slowest {max(seconds):.2g} s"
        is_met = median(changes) <= most_changes and all(has_as_many)
        goal = f"at most {most_changes} changes", is_met
        if not independent:
            goal = f"{goal[0]}, and faster", is_met and median(seconds) < median(fresh_seconds)
        work = f"{'independent' if independent else 'arc-disjoint'} trees, {name} less {damage.name}"
        yield Row(work, median(seconds), "a fresh search", median(fresh_seconds), note=note, goal=goal)


def repaired_trees() -> Iterator[Row]:
    """Mend arc-disjoint trees after each kind of damage."""
    for name in TORI:
        yield from _rows(name, DAMAGES, independent=False)


def repaired_independent_trees() -> Iterator[Row]:
    """Mend independent trees after one dead link. On an EJ network they are those of the formula."""
    for name in INDEPENDENT_TORI:
        yield from _rows(name, [LINK], independent=True)


CASES = [repaired_trees, repaired_independent_trees]
