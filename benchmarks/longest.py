"""The longest cycle and path, beside CP-SAT."""

import random
import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import geometric_mean
from typing import Any, NamedTuple

import networkx as nx

import nx_ejnet as ej
from benchmarks import families
from benchmarks.orders import shuffled_against_built
from benchmarks.timing import Row

CAP = 10.0  # seconds; a run that proves nothing by then counts as this


class Run(NamedTuple):
    """What one solver made of one graph."""

    seconds: float
    length: int
    bound: int


def heavy_hexagon(rows: int, columns: int) -> Any:
    """Return a honeycomb with one more node on each edge."""
    honeycomb = nx.hexagonal_lattice_graph(rows, columns)
    return nx.Graph([(end, edge) for edge in honeycomb.edges for end in edge])


def holed_grid(rows: int, columns: int) -> Any:
    """Return a grid less a random tenth of its nodes."""
    graph = nx.grid_2d_graph(rows, columns)
    graph.remove_nodes_from(random.Random(rows).sample(list(graph), len(graph) // 10))
    return graph


FAMILIES: dict[str, tuple[Callable[..., Any], list[tuple[int, int]]]] = {
    "heavy hexagons": (heavy_hexagon, [(3, 3), (4, 6), (6, 8), (5, 30)]),
    "grids with holes": (holed_grid, [(8, 8), (12, 12), (20, 20), (6, 100)]),
    "sparse random graphs": (
        partial(nx.gnm_random_graph, seed=0),
        [(n, 3 * n // 2) for n in (50, 100, 200, 400)],
    ),
}


def _by_search(graph: Any, closed: bool) -> tuple[int, int]:
    tour = ej.longest_cycle(graph, time_limit=CAP) if closed else ej.longest_path(graph, time_limit=CAP)
    return len(tour.nodes), tour.upper_bound


def _by_cp_sat(graph: Any, closed: bool) -> tuple[int, int]:
    """Use the circuit constraint with optional nodes, one worker and the LP. A new node closes a path."""
    from ortools.sat.python import cp_model

    model, solver, order = cp_model.CpModel(), cp_model.CpSolver(), len(graph)
    arcs = [(u, v) for u in graph for v in graph[u]]
    if not closed:
        arcs += [arc for node in graph for arc in ((order, node), (node, order))]
    taken, skipped = ({key: model.NewBoolVar("") for key in keys} for keys in (arcs, graph))
    model.AddCircuit([(*arc, taken[arc]) for arc in arcs] + [(node, node, skipped[node]) for node in graph])
    model.Maximize(order - sum(skipped.values()))
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.parameters.max_time_in_seconds = CAP
    if solver.Solve(model) == cp_model.UNKNOWN:
        return 0, order
    return round(solver.ObjectiveValue()), round(solver.BestObjectiveBound())


class Race(NamedTuple):
    """The runs on one graph."""

    built: Run
    shuffled: Run
    peer: Run  # on the graph as built


def _run(solver: Callable[[Any, bool], tuple[int, int]], graph: Any, closed: bool) -> Run:
    start = time.perf_counter()
    length, bound = solver(graph, closed)
    return Run(min(time.perf_counter() - start, CAP), length, bound)


def _race(graph: Any, closed: bool) -> Race:
    """Run the search on both orders of a graph, and the peer. Raise if one rules out another's tour."""
    race = Race(
        _run(_by_search, graph, closed),
        _run(_by_search, families.shuffled(graph, seed=0), closed),
        _run(_by_cp_sat, graph, closed),
    )
    if max(run.length for run in race) > min(run.bound for run in race):
        raise AssertionError(f"The solvers disagree on {graph}: {race}.")
    return race


def _summary(work: str, races: list[Race], faster: float | None = None) -> Row:
    built, _, by_peer = zip(*races, strict=True)
    ours, peer = (geometric_mean(run.seconds for run in runs) for runs in (built, by_peer))
    proved = [sum(run.length == run.bound for run in runs) for runs in (built, by_peer)]
    note = f"proved {proved[0]} of {len(races)}; CP-SAT {proved[1]}"
    return Row(f"`longest_cycle` and `longest_path`, {work}", ours, "CP-SAT", peer, faster=faster, note=note)


def longest_tours() -> Iterator[Row]:
    """Find the longest cycle and the longest path, and prove them so."""
    _race(nx.petersen_graph(), closed=True)  # neither solver should pay for its imports
    races = []
    for name, (build, sizes) in FAMILIES.items():
        graphs = [nx.convert_node_labels_to_integers(build(*size)) for size in sizes]
        races += [_race(graph, closed) for graph in graphs for closed in (True, False)]
        orders = f"{min(map(len, graphs)):,} to {max(map(len, graphs)):,} nodes"
        yield _summary(f"{name}, {orders}", races[-2 * len(graphs) :])
    yield _summary("all three families", races, faster=10)
    shuffled = [race.shuffled.seconds for race in races]
    built = [race.built.seconds for race in races]
    yield shuffled_against_built("`longest_cycle` and `longest_path`, all three families", shuffled, built)


CASES = [longest_tours]
