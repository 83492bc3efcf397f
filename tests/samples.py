"""Graphs that several test modules use, built without the library."""

import copy
import random

import networkx as nx

from tests import oracle


def torus(shape):
    """A multigraph, so that small quotients keep all their links."""
    graph = nx.empty_graph(shape[0] * shape[1], nx.MultiGraph)
    for node in list(graph):
        y, x = divmod(node, shape[0])
        graph.add_edges_from(
            (node, oracle.torus_node(shape, x + dx, y + dy)) for dx, dy in oracle.STEPS.values()
        )
    return graph


def simple_shapes(orders):
    return [shape for order in orders for shape in oracle.shapes(order) if oracle.is_simple(shape)]


def shuffled(graph, seed=0, label=int):
    """The same graph with new labels, in a new order, and no attributes."""
    rng = random.Random(seed)
    new = dict(zip(graph, map(label, rng.sample(range(len(graph)), len(graph))), strict=True))
    edges = [rng.sample([new[u], new[v]], 2) for u, v in graph.edges()]
    result = nx.empty_graph(rng.sample(list(new.values()), len(new)))
    result.add_edges_from(rng.sample(edges, len(edges)))
    return result


def klein_bottle(width, height):
    def node(x, y):
        return ((height - x) % width, 0) if y == height else (x % width, y)

    points = [(x, y) for x in range(width) for y in range(height)]
    return nx.Graph(((x, y), node(x + dx, y + dy)) for x, y in points for dx, dy in oracle.STEPS.values())


def meredith():
    """Petersen with a perfect matching doubled, and each node blown up into a K(4,3)."""
    edges = [*nx.petersen_graph().edges, *((node, node + 5) for node in range(5))]
    graph = nx.Graph(
        ((node, "out", i), (node, "in", j)) for node in range(10) for i in range(4) for j in range(3)
    )
    ports = {node: iter(range(4)) for node in range(10)}
    graph.add_edges_from(((u, "out", next(ports[u])), (v, "out", next(ports[v]))) for u, v in edges)
    return graph


def generalized_petersen(n):
    """GP(n, 2). It has no Hamiltonian cycle when n % 6 == 5, and no quick proof of that."""
    return nx.Graph(e for i in range(n) for e in ((i, (i + 1) % n), (i, n + i), (n + i, n + (i + 2) % n)))


def damaged(graph, nodes, seed):
    """Remove some nodes and 0.5% of the links, leaving degree 4 or more."""
    rng, links = random.Random(seed), round(graph.number_of_edges() / 200)
    for node in rng.sample(list(graph), len(graph)):
        if nodes and all(graph.degree(near) > 4 for near in graph[node]):
            graph.remove_node(node)
            nodes -= 1
    for u, v in rng.sample(list(graph.edges), graph.number_of_edges()):
        if links and min(graph.degree(u), graph.degree(v)) > 4:
            graph.remove_edge(u, v)
            links -= 1
    return graph


def snapshot(graph):
    return copy.deepcopy((graph.graph, list(graph.nodes(data=True)), list(graph.edges(data=True))))
