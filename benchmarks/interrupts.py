"""Press Ctrl-C at random moments of every function that searches. Each must end in `KeyboardInterrupt`."""

import argparse
import copy
import faulthandler
import os
import signal
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import cycle
from random import Random
from typing import Any

import networkx as nx

import nx_ejnet as ej
from benchmarks import families, unequal

LONGEST_DELAY = 0.15  # seconds, by when every method of a portfolio has had a turn at these graphs


def _damaged(sides: list[int], create_using: Any = None) -> Any:
    graph = ej.lattice_graph(sides, create_using=create_using)
    graph.remove_edges_from([(0, 1), (1, 0)])
    return graph


def calls() -> dict[str, tuple[Callable[[Any], object], Any]]:
    """Return each function with the graph to call it on."""
    sparse, snark = nx.gnm_random_graph(400, 640, 2), families.flower_snark(31)
    machine = unequal.machine(nx.random_regular_graph(3, 40, seed=1), dead=0, noise=0.8)
    box = unequal.machine(nx.cubical_graph(), dead=1, noise=0.8)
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
        "lattice_graph": (
            lambda graph: ej.lattice_graph([2, 2, 201], create_using=graph),
            nx.MultiGraph([(0, 1)]),
        ),
        "ej_graph": (lambda graph: ej.ej_graph((40, 50), create_using=graph), nx.path_graph(3)),
    }


def is_interrupted(work: Callable[[], object], delay: float) -> bool:
    """Return whether a signal that is sent after a delay stops the work, or else comes too late."""
    timer = threading.Timer(delay, os.kill, [os.getpid(), signal.SIGINT])
    has_ended = False
    try:
        timer.start()
        with suppress(ej.NoDecompositionError, ej.SearchTimeoutError):
            work()
        has_ended = True
        time.sleep(delay + 5)
    except KeyboardInterrupt:
        timer.join()
        return not has_ended
    raise AssertionError("An interrupt was lost.")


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
    signal.signal(signal.SIGINT, signal.default_int_handler)
    sys.setswitchinterval(1e-4)  # so that the timer is on time
    rng, counts = Random(options.seed), Counter[str]()
    for name, (function, graph) in cycle(calls().items()):
        own = copy.deepcopy(graph)
        delay = LONGEST_DELAY * rng.random() ** 2
        counts[name] += is_interrupted(partial(function, own), delay)
        if not _is_whole(own, graph):
            raise AssertionError(f"{name} left its graph half changed.")
        if counts.total() == options.count:
            break
    print(f"{counts.total():,} interrupts ended in KeyboardInterrupt: {dict(counts)}")


if __name__ == "__main__":
    main()
