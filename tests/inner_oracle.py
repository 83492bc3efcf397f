"""Completely independent spanning trees, slowly and by their definition. It imports nothing of ours."""

from functools import cache
from itertools import combinations, product

import networkx as nx


def are_completely_independent(G, trees):
    """Return whether lists of edges are spanning trees whose paths between any two nodes are disjoint."""
    paths = []
    for edges in trees:
        tree = nx.MultiGraph(list(edges))
        tree.add_nodes_from(G)
        if len(tree) != len(G) or not nx.is_tree(tree) or not all(G.has_edge(*edge) for edge in edges):
            return False
        paths.append(dict(nx.all_pairs_shortest_path(tree)))
    for first, second in combinations(paths, 2):
        for u, v in combinations(G, 2):
            if _inside(first[u][v]) & _inside(second[u][v]):
                return False
    return True


def _inside(path):
    """Return the edges of a path, and its nodes but the ends."""
    return {*path[1:-1], *map(frozenset, nx.utils.pairwise(path))}


@cache
def atlas():
    """Return each connected graph of 2 to 7 nodes, with the most completely independent trees that it has."""
    graphs = [G for G in nx.graph_atlas_g() if len(G) > 1 and nx.is_connected(G)]
    return [(G, most_trees(G)) for G in graphs]


def most_trees(G):
    """Return the most spanning trees with no edge and no inner node in common, by trying all trees."""
    if G.number_of_edges() < 2 * (len(G) - 1):
        return 1
    for count in range(G.number_of_edges() // (len(G) - 1), 1, -1):
        if _can_add(G, count, frozenset(G), frozenset(map(frozenset, G.edges))):
            return count
    return 1


def _can_add(G, count, nodes, edges):
    """Return whether there are so many more trees, with these edges, and inner nodes among these."""
    if not count:
        return True
    # Some tree has no more than its share of the inner nodes, so let that be the next.
    for size in range(1, len(nodes) // count + 1):
        for inner in map(frozenset, combinations(nodes, size)):
            for tree in _trees_with(G, inner, edges):
                if _can_add(G, count - 1, nodes - inner, edges - tree):
                    return True
    return False


def _trees_with(G, inner, edges):
    """Yield the spanning trees in which all nodes but these are leaves."""
    stalks = [[edge for edge in edges if leaf in edge and edge & inner] for leaf in G if leaf not in inner]
    if not all(stalks):
        return
    for trunk in combinations([edge for edge in edges if edge <= inner], len(inner) - 1):
        if not trunk or nx.is_tree(nx.Graph(list(map(tuple, trunk)))):
            for chosen in product(*stalks):
                yield frozenset(trunk + chosen)
