"""Graphs on which to look for cycles. They are built without the library, and the tests use them too."""

import random
from itertools import product
from math import gcd
from typing import Any

import networkx as nx

_KNIGHT_MOVES = (1, 2), (2, 1), (1, -2), (2, -1)


def shuffled(graph: Any, seed: int) -> Any:
    """Return a copy on the nodes 0..n-1, with both its nodes and its edges in random order."""
    rng = random.Random(seed)
    numbers = dict(zip(graph, rng.sample(range(len(graph)), len(graph)), strict=True))
    edges = [(numbers[u], numbers[v], data) for u, v, data in graph.edges(data=True)]
    copy = nx.empty_graph(len(graph), type(graph))
    copy.add_edges_from(rng.sample(edges, len(edges)))
    return copy


def generalized_petersen(n: int) -> Any:
    """Return GP(n, 2), which has no Hamiltonian cycle when n % 6 == 5."""
    return nx.Graph([e for i in range(n) for e in ((i, (i + 1) % n), (i, n + i), (n + i, n + (i + 2) % n))])


def flower_snark(n: int) -> Any:
    """Return J_n, for odd n: n claws, of which one set of leaves is a cycle of n, and the rest one of 2n."""
    graph: Any = nx.Graph([(i, leaf * n + i) for i in range(n) for leaf in (1, 2, 3)])
    nx.add_cycle(graph, range(n, 2 * n))
    nx.add_cycle(graph, range(2 * n, 4 * n))
    return graph


def knights(rows: int, columns: int) -> Any:
    """Return the moves of a knight. With four rows there is no closed tour."""
    cells = set(product(range(rows), range(columns)))
    moves = (((r, c), (r + dr, c + dc)) for r, c in sorted(cells) for dr, dc in _KNIGHT_MOVES)
    return nx.Graph([move for move in moves if move[1] in cells])


def gaussian(a: int, b: int) -> Any:
    """Return the network Z[i]/(a + bi). A class is named by its product with the conjugate."""
    norm, height = a * a + b * b, gcd(a, b)
    box = product(range(norm // height), range(height))
    nodes = sorted({((x * a + y * b) % norm, (y * a - x * b) % norm) for x, y in box})
    return nx.Graph(
        [((x, y), ((x + p) % norm, (y + q) % norm)) for x, y in nodes for p, q in ((a, -b), (b, a))]
    )


def grid_with_holes(side: int) -> Any:
    """Return a square grid less a random domino for each 50 cells, which keeps its two colours even."""
    graph, rng = nx.grid_2d_graph(side, side), random.Random(side)
    for _ in range(side * side // 50):
        graph.remove_nodes_from(rng.choice(list(graph.edges)))
    return graph


def without_block(sides: list[int], width: int) -> Any:
    """Return a torus less a square or cube of nodes, as when a board dies. Its nodes are numbers."""
    graph = nx.grid_graph(sides, periodic=True)
    graph.remove_nodes_from(product(range(width), repeat=len(sides)))
    return nx.convert_node_labels_to_integers(graph)


def with_open_side(sides: list[int]) -> Any:
    """Return a torus that does not wrap round along its first side. Its nodes are numbers."""
    wraps: Any = [axis > 0 for axis in range(len(sides))]
    return nx.convert_node_labels_to_integers(nx.grid_graph(sides, periodic=wraps))


def one_way_torus(sides: list[int]) -> Any:
    """Return the product of directed cycles. Its nodes are numbers."""
    return _product([nx.cycle_graph(side, nx.DiGraph) for side in sides])


def hamming(sides: list[int]) -> Any:
    """Return the product of complete graphs, also known as a HyperX. Its nodes are numbers."""
    return _product([nx.complete_graph(side) for side in sides])


def _product(factors: list[Any]) -> Any:
    graph, *others = factors
    for other in others:
        graph = nx.cartesian_product(graph, other)
    return nx.convert_node_labels_to_integers(graph)


def without_links(graph: Any, share: float, seed: int) -> Any:
    """Return a copy without a share of the links, of which no two are at one node."""
    dead: list[tuple[Any, Any]] = []
    ends: set[Any] = set()
    for link in random.Random(seed).sample(list(graph.edges), graph.size()):
        if ends.isdisjoint(link):
            dead.append(link)
            ends.update(link)
    damaged = graph.copy()
    damaged.remove_edges_from(dead[: round(share * graph.size())])
    return damaged


def without_touching_links(graph: Any, share: float, seed: int) -> Any:
    """Return a copy without about that share of the links, in pairs that meet at a node. No two pairs do."""
    damaged, rng = graph.copy(), random.Random(seed)
    pairs = max(1, round(share * graph.size() / 2))
    for node in rng.sample(list(graph), len(graph)):
        if pairs and all(damaged.degree(near) == graph.degree(near) for near in (node, *graph[node])):
            damaged.remove_edges_from(rng.sample(list(graph.edges(node)), 2))
            pairs -= 1
    return damaged
