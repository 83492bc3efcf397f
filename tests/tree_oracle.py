"""Slow, obvious checks of broadcast trees, from the definitions. They import nothing from the library."""

from collections import Counter
from itertools import combinations

import networkx as nx


def path_to(parents, root, node):
    """The nodes from `node` up to the root, or None if the parents lead elsewhere."""
    path = [node]
    while path[-1] != root:
        if path[-1] not in parents or len(path) > len(parents):
            return None
        path.append(parents[path[-1]])
    return path


def are_trees(graph, root, trees, *, independent=False):
    """Whether lists of (parent, child) are spanning trees from a root, and disjoint."""
    others = set(graph) - {root}
    if not trees or any(Counter(child for _, child in tree) != Counter(others) for tree in trees):
        return False
    uses = Counter(arc for tree in trees for arc in tree)
    if any(count > graph.number_of_edges(*arc) for arc, count in uses.items()):
        return False
    all_parents = [{child: parent for parent, child in tree} for tree in trees]
    for node in others:
        paths = [path_to(parents, root, node) for parents in all_parents]
        if None in paths:
            return False
        if independent and any(p == q or set(p) & set(q) != {root, node} for p, q in combinations(paths, 2)):
            return False
    return True


def as_arcs(all_parents):
    return [[(parent, child) for child, parent in parents.items()] for parents in all_parents]


def network(graph, *, independent=False):
    """The digraph in which flows count disjoint paths, from (root, "out") to (node, "in")."""
    flows = nx.DiGraph()
    for node in graph:
        flows.add_edge((node, "in"), (node, "out"), **({"capacity": 1} if independent else {}))
        for head in graph[node]:
            lanes = 1 if independent else graph.number_of_edges(node, head)
            flows.add_edge((node, "out"), (head, "in"), capacity=lanes)
    return flows


def paths(graph, root, node, *, independent=False):
    """The most disjoint paths from the root to a node, by networkx's flow."""
    flows = network(graph, independent=independent)
    return nx.maximum_flow_value(flows, (root, "out"), (node, "in"), flow_func=nx.flow.edmonds_karp)


def least_flow(graph, root):
    """The fewest arc-disjoint paths from the root to any node."""
    flows = nx.empty_graph(graph, nx.DiGraph)
    flows.add_weighted_edges_from(
        ((u, v, graph.number_of_edges(u, v)) for u in graph for v in graph[u]), weight="capacity"
    )
    residual = nx.flow.build_residual_network(flows, "capacity")
    least = float("inf")
    for node in set(graph) - {root}:
        flow = nx.flow.edmonds_karp(flows, root, node, residual=residual, cutoff=least)
        least = min(least, flow.graph["flow_value"])
    return least


def least_degree(graph, root):
    """The bound that the arcs out of the root, and those into each other node, give by themselves."""
    arcs = graph.to_directed(as_view=True)
    return min(arcs.out_degree(root), *(degree for node, degree in arcs.in_degree if node != root))


def clustered(rng):
    """A multigraph of a few dense clusters with few links between, so that the bound from 0 is a cut."""
    graph = rng.choice([nx.MultiDiGraph, nx.MultiDiGraph, nx.MultiGraph])()
    cut = rng.randint(1, 4)
    for _ in range(rng.randint(2, 3)):
        before = list(graph)
        cluster = range(len(before), len(before) + rng.randint(2, 3))
        graph.add_nodes_from(cluster)
        for head in cluster:
            tails = [tail for tail in cluster if tail != head]
            graph.add_edges_from((rng.choice(tails), head) for _ in range(cut + 1))
        if before:
            links = cut if before[-1] < 3 else rng.randint(1, cut + 1)
            graph.add_edges_from((rng.choice(before), rng.choice(cluster)) for _ in range(links))
            if graph.is_directed():
                graph.add_edges_from((rng.choice(cluster), rng.choice(before)) for _ in range(2))
    return graph


def tight(rng, order, k):
    """The union of k random deep trees from 0, in which every arc is needed."""
    graph = nx.empty_graph(order, nx.MultiDiGraph)
    for _ in range(k):
        nodes = [0, *rng.sample(range(1, order), order - 1)]
        graph.add_edges_from((rng.choice(nodes[max(i - 2, 0) : i]), nodes[i]) for i in range(1, order))
    return graph
