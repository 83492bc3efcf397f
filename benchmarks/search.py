"""Decomposing graphs that are not triangular tori."""

from collections.abc import Iterator
from functools import partial
from statistics import geometric_mean
from typing import Any

import networkx as nx
import numpy as np

import nx_ejnet as ej
from benchmarks.timing import Row, best, best_of_each, once, peak
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.exact import solve_exactly
from nx_ejnet.search.instance import Instance

CAP = 30.0  # seconds; a run of the baseline that takes longer counts as this


def baseline(graph: Any) -> float:
    """Return the time that the package's own SAT model takes alone: the best of three if it is quick."""
    u, v = np.array(nx.convert_node_labels_to_integers(graph).edges).T
    instance = Instance(range(len(graph)), u, v, len(u) // len(graph))

    def solve() -> None:
        list(solve_exactly(instance, Budget(CAP)))

    try:
        first = once(solve)
    except ej.SearchTimeoutError:
        return CAP
    return best(solve) if first < CAP / 10 else first


def against_sat() -> Iterator[Row]:
    """Compare `decompose` with CaDiCaL and lazy cuts."""
    graphs: dict[str, Any] = {
        f"random {degree}-regular, {order:,} nodes": nx.random_regular_graph(degree, order, seed=0)
        for degree, order in ((4, 1000), (4, 2000), (6, 1000), (6, 2000), (8, 1000), (8, 2000))
    }
    graphs["8-cube"] = nx.hypercube_graph(8)
    graphs |= {f"square torus, {n} x {n}": nx.grid_2d_graph(n, n, periodic=True) for n in (20, 40)}
    rows = []
    for name, graph in graphs.items():
        ours, peer = best(partial(ej.decompose, graph)), baseline(graph)
        rows.append(
            Row(f"`decompose`, {name}", ours, "CaDiCaL alone", peer, note="timed out" * (peer == CAP))
        )
        yield rows[-1]
    ours, peer = geometric_mean(row.seconds for row in rows), geometric_mean(row.peer_seconds for row in rows)
    note = f"{sum(row.peer_seconds == CAP for row in rows)} time-outs counted as {CAP:g} s"
    yield Row(f"geometric mean of those {len(rows)}", ours, "CaDiCaL alone", peer, faster=10, note=note)


def search_growth() -> Iterator[Row]:
    """Decompose random six-regular graphs of two sizes."""
    graphs = (nx.random_regular_graph(6, order, seed=0) for order in (10**4, 10**5))
    small, large = best_of_each(*(partial(ej.decompose, graph) for graph in graphs))
    yield Row(
        "`decompose`, random 6-regular, 10^5 nodes", large, "10^4 nodes", small, at_most=25, note=peak()
    )


CASES = [against_sat, search_growth]
