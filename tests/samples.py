"""Graphs that several test modules use, built without the library."""

import copy
import random
from itertools import cycle, islice, product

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


def hard_to_refute(size=60):
    """Petersen's graph with each node blown up into a wide random cubic graph that has lost a node.

    A cycle would cross each cut of three edges twice, and so give one of Petersen's graph.
    """
    graph, ports = nx.Graph(), {}
    for node in range(10):
        blob = nx.convert_node_labels_to_integers(nx.random_regular_graph(3, size, seed=node), size * node)
        ports[node] = list(blob[size * node])
        blob.remove_node(size * node)
        graph.update(blob)
    graph.add_edges_from((ports[u].pop(), ports[v].pop()) for u, v in nx.petersen_graph().edges)
    return graph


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


def small_graphs(count, k, *, directed, largest=None):
    """Yield seeded (order, edges) whose degrees only just allow k cycles, so that many have none."""
    rng = random.Random(2 * k + directed)
    largest = largest or {1: 10, 2: 7, 3: 6}[k]
    for kind in islice(cycle([_sparse, _simple, _factors, _bipartite, _two_halves, _chains]), count):
        order = rng.randint(2, largest)
        edges = kind(rng, order, k, directed)
        for _ in range(rng.choice([0, 0, 1, 2, 3])):
            edges.append(rng.sample(range(order), 2))
        names = rng.sample(range(order), order)
        yield order, [(names[u], names[v]) for u, v in rng.sample(edges, len(edges))]


def _topped_up(rng, order, k, directed, edges, may_join):
    """Add random edges until every degree allows k cycles. They go where they may, if they can."""
    for node, way in product(range(order), (1, -1)):
        while sum(edge[::way][0] == node if directed else node in edge for edge in edges) < k * (
            2 - directed
        ):
            choices = [(node, other)[::way] for other in range(order) if other != node]
            edges.append(rng.choice([edge for edge in choices if may_join(*edge)] or choices))
    return edges


def _sparse(rng, order, k, directed):
    return _topped_up(rng, order, k, directed, [], lambda u, v: True)


def _simple(rng, order, k, directed):
    edges = []
    return _topped_up(
        rng, order, k, directed, edges, lambda u, v: (u, v) not in edges and (directed or (v, u) not in edges)
    )


def regular_arcs(order, degree, rng):
    """Return the arcs of random permutations that fix no node. Some may be parallel."""
    arcs = []
    while len(arcs) < order * degree:
        permutation = list(enumerate(rng.sample(range(order), order)))
        if all(tail != head for tail, head in permutation):
            arcs += permutation
    return arcs


def _factors(rng, order, k, directed):
    """A regular graph: k sets of cycles, each of which passes every node."""
    return regular_arcs(order, k, rng)


def _bipartite(rng, order, k, directed):
    return _topped_up(rng, order, k, directed, [], lambda u, v: (u + v) % 2)


def _two_halves(rng, order, k, directed):
    """About as many edges join the halves as k cycles need."""
    half = order // 2
    across = [(rng.randrange(half), rng.randrange(half, order)) for _ in range(2 * k + rng.randint(-1, 1))]
    across = [edge[:: (-1) ** i] for i, edge in enumerate(across)]
    return _topped_up(rng, order, k, directed, across, lambda u, v: (u < half) == (v < half))


def _chains(rng, order, k, directed):
    """A dense middle, with nodes put into some edges. Those have no edge to spare."""
    middle = max(2, order - rng.randint(1, 4))
    edges = _sparse(rng, middle, k + 1, directed)
    for node in range(middle, order):
        u, v = edges.pop(rng.randrange(len(edges)))
        edges += [(u, node), (node, v)] * k
    return edges


def graph_of(order, edges, *, directed):
    graph = nx.empty_graph(order, nx.MultiDiGraph if directed else nx.MultiGraph)
    graph.add_edges_from(edges)
    return graph
