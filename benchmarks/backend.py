"""The networkx backend, against networkx alone. Every timing includes recognition."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import Any

import networkx as nx
import numpy as np

import nx_ejnet as ej
from benchmarks.graphs import MILLION, shuffled
from benchmarks.timing import Row, best, best_of_each, once

FUNCTIONS: list[Callable[..., object]] = [
    nx.diameter,
    nx.average_shortest_path_length,
    nx.betweenness_centrality,
]


def _first_call(function: Callable[..., object], graph: Any) -> None:
    """Call a function with the backend first in priority, on a graph of which nothing is remembered."""
    graph.__networkx_cache__.clear()
    config: Any = nx.config
    with config(backend_priority=["ejnet"]):
        function(graph)


def backend_answers() -> Iterator[Row]:
    """Analyse shuffled tori. networkx takes seconds, and is timed once."""
    tori = ej.Torus(50, 40, twist=7), ej.Torus(160, 125, twist=22)
    small, large = (ej.to_networkx(shuffled(torus)) for torus in tori)
    for function in FUNCTIONS:
        ours, larger = best_of_each(*(partial(_first_call, function, graph) for graph in (small, large)))
        work, peer = f"`nx.{function.__name__}` by the backend", once(partial(function, small))
        yield Row(f"{work}, 2,000 nodes", ours, "networkx", peer, faster=50)
        yield Row(f"{work}, 20,000 nodes", larger, "2,000 nodes", ours, at_most=15)


def backend_on_a_3d_torus() -> Iterator[Row]:
    """Find the diameter of a shuffled periodic grid."""
    rng, grid = np.random.default_rng(0), nx.grid_graph([13, 13, 12], periodic=True)
    edges = rng.permutation(len(grid))[np.array(nx.convert_node_labels_to_integers(grid).edges)]
    graph: Any = nx.Graph(rng.permutation(edges).tolist())
    ours, peer = best(partial(_first_call, nx.diameter, graph)), once(partial(nx.diameter, graph))
    yield Row("`nx.diameter` by the backend, 13 x 13 x 12", ours, "networkx", peer, faster=100)


def _klein_bottle(width: int, height: int) -> Any:
    """Return the triangular grid with its top row glued to the bottom one back to front."""

    def node(x: int, y: int) -> tuple[int, int]:
        return (x % width, y) if y < height else (-x % width, 0)

    points, steps = product(range(width), range(height)), ((1, 0), (0, 1), (1, 1))
    return nx.Graph([((x, y), node(x + dx, y + dy)) for x, y in points for dx, dy in steps])


def backend_declines() -> Iterator[Row]:
    """Measure graphs that are not tori: two that a glance gives away, and one that recognition must."""
    damaged = ej.torus_graph(40, 25)
    damaged.remove_edge(998, 999)
    graphs = {
        "damaged torus": damaged,
        "random 6-regular": nx.random_regular_graph(6, 1000, seed=0),
        "Klein bottle": _klein_bottle(40, 25),
    }
    for name, graph in graphs.items():
        ours, peer = best_of_each(partial(_first_call, nx.diameter, graph), partial(nx.diameter, graph))
        yield Row(f"`nx.diameter`, declined: {name}, 1,000 nodes", ours, "networkx", peer, at_most=1.2)


def backend_tells_orders_apart() -> Iterator[Row]:
    """Compare two tori that networkx tells apart by their orders alone."""
    one, other = (ej.torus_graph(300, height, cycles=False) for height in (300, 301))
    compare = partial(nx.is_isomorphic, one)
    ours, peer = best_of_each(partial(_first_call, compare, other), partial(compare, other))
    yield Row("`nx.is_isomorphic`, 300 x 300 and 300 x 301", ours, "networkx", peer, at_most=1.2)


def backend_matrix() -> Iterator[Row]:
    """Make the sparse matrix of a network that is not built."""
    network: Any = ej.EJNetwork(MILLION)
    ours, peer = best_of_each(partial(nx.adjacency_matrix, network), partial(ej.ej_igraph, network))
    yield Row("`nx.adjacency_matrix`, 998,400 nodes, not built", ours, "`ej_igraph`", peer, faster=1)


CASES = [backend_answers, backend_on_a_3d_torus, backend_matrix, backend_declines, backend_tells_orders_apart]
