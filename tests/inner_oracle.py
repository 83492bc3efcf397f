"""Completely independent spanning trees, slowly and by their definition. It imports nothing of ours."""

from functools import cache
from itertools import combinations, pairwise, product

import networkx as nx


def are_completely_independent(G, trees):
    """Return whether lists of edges are spanning trees whose paths between any two nodes are disjoint."""
    if not all(_is_tree(G, edges) and all(G.has_edge(*edge) for edge in edges) for edges in trees):
        return False
    for source in G:
        for first, second in combinations([_paths(edges, source) for edges in trees], 2):
            if any(_inside(first[end]) & _inside(second[end]) for end in G):
                return False
    return True


def _paths(edges, source):
    """Return a path from the source to each node that the edges reach."""
    paths = {source: [source]}
    for _ in edges:
        for u, v in edges:
            if (u in paths) != (v in paths):
                near, far = (u, v) if u in paths else (v, u)
                paths[far] = [*paths[near], far]
    return paths


def _is_tree(nodes, edges):
    return len(edges) == len(nodes) - 1 and _paths(edges, next(iter(nodes))).keys() == set(nodes)


def _inside(path):
    """Return the edges of a path, and its nodes but the ends."""
    return {*path[1:-1], *map(frozenset, pairwise(path))}


@cache
def atlas():
    """Return each connected graph of 2 to 7 nodes, with the most completely independent trees that it has."""
    graphs = [G for G in nx.graph_atlas_g() if len(G) > 1 and nx.is_connected(G)]
    return [(G, most_trees(G)) for G in graphs]


def most_trees(G):
    """Return the most spanning trees with no edge and no inner node in common, by trying all trees."""
    edges = frozenset(map(frozenset, G.edges))
    count = len(edges) // (len(G) - 1)
    while count > 1 and not _can_add(G, count, frozenset(G), edges):
        count -= 1
    return count


def _can_add(G, count, nodes, edges):
    """Return whether there are so many more trees, with these edges, and inner nodes among these."""
    if count == 1:
        return next(_trees_with(G, nodes, edges), None) is not None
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
        if _is_tree(inner, trunk):
            for chosen in product(*stalks):
                yield frozenset(trunk + chosen)
