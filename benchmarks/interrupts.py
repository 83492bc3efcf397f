"""Send a signal at random moments of every function that searches. Its handler's exception must come through.

The tests raise at each call in turn, on tiny graphs. Real signals also arrive inside C libraries.
"""

import argparse
import copy
import faulthandler
import importlib
import signal
import time
import traceback
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import cycle
from random import Random
from types import FrameType
from typing import Any, NoReturn

import networkx as nx

import nx_ejnet as ej
from benchmarks import families, unequal
from benchmarks.interrupting import AlarmError

LONGEST_DELAY = 0.15  # seconds, by when every method of a portfolio has had a turn at these graphs
# A library that is interrupted while it is imported may lose the exception, which we cannot help.
LAZY_IMPORTS = "igraph", "pysolvers", "scipy.optimize", "scipy.sparse.csgraph"


def _damaged(sides: list[int], create_using: Any = None) -> Any:
    graph = ej.lattice_graph(sides, create_using=create_using)
    graph.remove_edges_from([(0, 1), (1, 0)])
    return graph


def calls() -> dict[str, tuple[Callable[[Any], object], Any]]:
    """Return each function with the graph to call it on."""
    sparse, snark = nx.gnm_random_graph(400, 640, 2), families.flower_snark(31)
    machine = unequal.machine(nx.random_regular_graph(3, 40, seed=1), dead=0, noise=0.8)
    box = unequal.machine(nx.cubical_graph(), dead=1, noise=0.8)
    trees = ej.broadcast_trees(ej.lattice_graph([12, 12, 12]), 0)
    return {
        "longest_cycle": (ej.longest_cycle, sparse),
        "longest_path": (ej.longest_path, nx.gnm_random_graph(200, 300, 1)),
        "hamiltonian_cycle": (ej.hamiltonian_cycle, snark),
        "hamiltonian_path": (partial(ej.hamiltonian_path, source=0, target=7), _damaged([30, 31])),
        "decompose": (partial(ej.decompose, k="max", directed=True), nx.random_regular_graph(5, 40, seed=1)),
        "annotate": (ej.annotate, nx.random_regular_graph(6, 1000, seed=1)),
        "repair": (partial(ej.repair, directed=True), _damaged([6, 8, 10], nx.DiGraph)),
        "decompose, capacity": (partial(ej.decompose, capacity="bw"), machine),
        "decompose, packing": (partial(ej.decompose, capacity="bw", directed=True), box),
        "broadcast_trees": (partial(ej.broadcast_trees, root=0, independent=True), ej.ej_graph((20, 21))),
        "broadcast_trees, narrow cuts": (partial(ej.broadcast_trees, root=0), nx.ring_of_cliques(100, 8)),
        "broadcast_trees, capacity": (partial(ej.broadcast_trees, root=0, capacity="bw"), machine),
        "repair_trees": (partial(ej.repair_trees, trees=trees), _damaged([12, 12, 12])),
        "completely_independent_trees": (ej.completely_independent_trees, nx.random_regular_graph(5, 400, 1)),
        "lattice_graph": (
            lambda graph: ej.lattice_graph([2, 2, 201], create_using=graph),
            nx.MultiGraph([(0, 1)]),
        ),
        "ej_graph": (lambda graph: ej.ej_graph((40, 50), create_using=graph), nx.path_graph(3)),
    }


def is_interrupted(work: Callable[[], object], delay: float, error: BaseException) -> bool:
    """Return whether a handler that raises `error` after a delay stops the work, or else comes too late."""
    stack: list[str] = []

    def handler(_: int, frame: FrameType | None) -> NoReturn:
        stack.extend(traceback.format_stack(frame))
        raise error

    signal.signal(signal.SIGALRM, handler)
    has_ended = False
    try:
        signal.setitimer(signal.ITIMER_REAL, max(delay, 1e-6))  # 0 would switch the timer off
        with suppress(ej.NoDecompositionError, ej.SearchTimeoutError):
            work()
        has_ended = True
        time.sleep(delay + 5)
    except type(error):
        return not has_ended
    raise AssertionError(f"{error!r} was lost here:\n{''.join(stack)}")


def _is_whole(graph: Any, before: Any) -> bool:
    """Return whether a graph is as it was, or else has all its new marks."""
    if nx.utils.graphs_equal(graph, before):
        return True
    return bool(ej.verify(graph, complete=False, directed=graph.is_directed()))


def main() -> None:
    """Print how often each function was interrupted. Any other error, or a crash, ends the run."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.interrupts", description=__doc__)
    parser.add_argument("--count", type=int, default=3000, help="how many interrupts")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    faulthandler.enable()
    for library in LAZY_IMPORTS:
        importlib.import_module(library)
    rng, counts = Random(options.seed), Counter[str]()
    for name, (function, graph) in cycle(calls().items()):
        own = copy.deepcopy(graph)
        delay = LONGEST_DELAY * rng.random() ** 2
        error = rng.choice([KeyboardInterrupt, AlarmError])()
        counts[name] += is_interrupted(partial(function, own), delay, error)
        if not _is_whole(own, graph):
            raise AssertionError(f"{name} left its graph half changed.")
        if counts.total() == options.count:
            break
    print(f"{counts.total():,} interrupts came through as themselves: {dict(counts)}")


if __name__ == "__main__":
    main()
