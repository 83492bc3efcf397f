"""Finding cycles in graphs of all kinds."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from statistics import geometric_mean
from typing import Any, NamedTuple

import igraph
import networkx as nx

import nx_ejnet as ej
from benchmarks import families
from benchmarks.orders import shuffled_against_built
from benchmarks.timing import Row, once, peak

CAP = 10.0  # seconds; a run that takes longer is unsolved, and counts as this
QUICK = 0.5  # seconds, below which noise matters enough to repeat a run
ONE_WAY_SIDES = [6, 7, 9], [8, 9, 9], [8, 9, 10], [5, 5, 5, 5]

Solver = Callable[[Any, float], bool | None]

FAMILIES: dict[str, tuple[Callable[..., Any], list[tuple[int, ...]]]] = {
    "random regular": (partial(nx.random_regular_graph, seed=0), [(3, 200), (3, 2000), (4, 1000), (6, 5000)]),
    "grids with holes": (families.grid_with_holes, [(12,), (24,), (40,), (60,)]),
    "knight's graphs": (families.knights, [(8, 8), (30, 30), (3, 100), (4, 50)]),
    "generalised Petersen": (families.generalized_petersen, [(23,), (100,), (101,), (1000,)]),
    "flower snarks": (families.flower_snark, [(9,), (15,), (51,), (201,)]),
    "Gaussian networks": (families.gaussian, [(5, 8), (10, 20), (19, 29), (40, 60)]),
}


def _by_search(graph: Any, seconds: float) -> bool | None:
    try:
        return bool(ej.hamiltonian_cycle(graph, time_limit=seconds))
    except ej.NoDecompositionError:
        return False
    except ej.SearchTimeoutError:
        return None


class Race(NamedTuple):
    """The seconds that one graph took."""

    built: float
    shuffled: float
    peer: float  # the better one, on the graph as built


def _race(graph: Any, peers: list[Solver]) -> Race:
    """Time the search on both orders of a graph, and the peers. Raise if their answers differ."""
    answers: set[bool | None] = set()

    def timed(solver: Solver, given: Any, cap: float = CAP) -> float:
        """Return the solver's time up to a cap: the best of three, if it is quick."""

        def solve() -> None:
            answers.add(solver(given, cap))

        first = once(solve)
        return min(first, once(solve), once(solve)) if first < QUICK else min(first, CAP)

    built, shuffled = timed(_by_search, graph), timed(_by_search, families.shuffled(graph, seed=0))
    to_beat = CAP
    for peer in peers:  # only the better counts, so none need run for longer than an earlier one
        to_beat = min(to_beat, timed(peer, graph, to_beat))
    if answers >= {True, False}:
        raise AssertionError(f"The solvers disagree on {graph}.")
    return Race(built, shuffled, to_beat)


def _summary(work: str, races: list[Race], faster: float | None = None) -> Row:
    ours, _, peer = zip(*races, strict=True)
    solved = [sum(time < CAP for time in times) for times in (ours, peer)]
    note = f"solved {solved[0]} of {len(races)}; the peers {solved[1]}"
    return Row(work, geometric_mean(ours), "the better peer", geometric_mean(peer), faster=faster, note=note)


def against_peers() -> Iterator[Row]:
    """Find one cycle or prove that there is none, beside CP-SAT and clingo."""
    from benchmarks.peers import by_clingo, by_cp_sat  # no other case should pay for their memory

    races = []
    for name, (build, sizes) in FAMILIES.items():
        graphs = [nx.convert_node_labels_to_integers(build(*size)) for size in sizes]
        races += [_race(graph, [by_cp_sat, by_clingo]) for graph in graphs]
        orders = f"{min(map(len, graphs)):,} to {max(map(len, graphs)):,} nodes"
        yield _summary(f"`hamiltonian_cycle`, {name}, {orders}", races[-len(graphs) :])
    work = "`hamiltonian_cycle`, all six families"
    yield _summary(work, races, faster=10)
    built, shuffled, _ = zip(*races, strict=True)
    yield shuffled_against_built(work, shuffled, built)


def one_way_lattices() -> Iterator[Row]:
    """Put every arc of some one-way tori in a ring, with five seeds each."""
    split = partial(ej.decompose, directed=True, time_limit=None)
    split(families.one_way_torus([3, 3, 3]))  # neither order should pay for the imports
    built, shuffled = [], []
    for sides, seed in product(ONE_WAY_SIDES, range(5)):
        graph = families.one_way_torus(sides)
        built.append(once(partial(split, graph, seed=seed)))
        shuffled.append(once(partial(split, families.shuffled(graph, seed), seed=seed)))
    yield shuffled_against_built("`decompose`, one-way tori of 378 to 720 nodes", shuffled, built)


def search_growth() -> Iterator[Row]:
    """Decompose random six-regular graphs of two sizes, once each."""
    small, large = (once(partial(ej.decompose, igraph.Graph.K_Regular(order, 6))) for order in (10**5, 10**6))
    yield Row(
        "`decompose`, random 6-regular, 10^6 nodes", large, "10^5 nodes", small, at_most=25, note=peak()
    )


CASES = [against_peers, one_way_lattices, search_growth]
