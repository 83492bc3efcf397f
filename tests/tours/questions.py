"""Small questions about the longest tour, with the answers of brute force."""

from random import Random

import networkx as nx

import nx_ejnet as ej


def paths_of(graph):
    """The (first, last, number of nodes) of every path."""
    paths, layer = set(), {(node, node, frozenset([node])) for node in graph}
    while layer:
        paths |= {(first, last, len(nodes)) for first, last, nodes in layer}
        layer = {(a, c, nodes | {c}) for a, b, nodes in layer for c in graph[b] if c not in nodes}
    return paths


def cycle_lengths(graph, paths):
    """Two nodes are a cycle only by two edges, or an arc each way."""
    twice = not graph.is_directed()
    return {n for a, b, n in paths if n > 1 and graph.number_of_edges(b, a) > (twice and n == 2)}


def random_graph(rng, largest):
    """A graph of any kind, perhaps with loops, disconnected, bipartite, or of period 3."""
    order, period = rng.randint(1, largest), rng.choice([1, 1, 1, 2, 3])
    graph = nx.empty_graph(order, rng.choice([nx.Graph, nx.MultiGraph, nx.DiGraph, nx.MultiDiGraph]))
    for _ in range(rng.randint(order // 2, order * period * (2 + graph.is_directed()))):
        u, v = rng.randrange(order), rng.randrange(order)
        if (u + 1 - v) % period == 0:
            graph.add_edge(u, v)
    return graph.to_directed() if rng.random() < 0.1 else graph


def questions(count, largest=9):
    """Yield (graph, ends or None for a cycle, at_most, the most nodes there can be), three to a graph."""
    for rng in map(Random, range(count)):
        graph = random_graph(rng, largest)
        paths = paths_of(graph)
        for is_cycle in True, False, False:
            at_most = rng.choice([None, rng.randint(0, len(graph) + 1)])
            s, t = ends = [rng.choice([None, rng.randrange(len(graph))]) for _ in range(2)]
            lengths = {n for a, b, n in paths if s in (None, a) and t in (None, b)}
            lengths = cycle_lengths(graph, paths) if is_cycle else lengths
            most = max((n for n in lengths if at_most is None or n <= at_most), default=0)
            yield graph, None if is_cycle else ends, at_most, most


def asked(graph, ends=None, at_most=None, **options):
    """Return the length and the bound of a tour that networkx has checked, or (0, 0) for a refusal."""
    try:
        if ends is None:
            tour = ej.longest_cycle(graph, at_most=at_most, **options)
        else:
            tour = ej.longest_path(graph, *ends, at_most=at_most, **options)
    except ej.NoDecompositionError:
        return 0, 0
    nodes = tour.nodes
    assert len(set(nodes)) == len(nodes)
    assert nx.is_path(graph, nodes if ends else nodes + nodes[:1])
    assert not ends or (ends[0] in (None, nodes[0]) and ends[1] in (None, nodes[-1]))
    return len(nodes), tour.upper_bound
