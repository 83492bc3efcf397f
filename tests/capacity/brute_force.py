"""Small graphs with capacities, and the best rates by trying everything. It uses none of the library."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product
from random import Random

import networkx as nx
import numpy as np
from scipy.optimize import linprog

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]

# Whole ratios, floats whose quotients round the wrong way, near ties, and a ratio of a million.
PALETTES = [
    [1, 2, 3, 4],
    [0, 25, 100, 100],
    [0.1, 0.2, 0.3, 0.7, 0.1 + 0.2],
    [1, 1 + 2**-40, 2 - 2**-40, 3],
    [1e-3, 1, 1e3],
    [97.3, 24.1, 101.9, 99.2, 48.65],
]


def small_graph(seed, orders):
    """A graph of any of the four kinds, with a capacity "bw" on each edge."""
    rng = Random(seed)
    graph, palette = KINDS[seed % 4](), rng.choice(PALETTES)
    graph.add_nodes_from(range(rng.choice(orders)))
    pairs = list((permutations if graph.is_directed() else combinations)(graph, 2))
    kept = [pair for pair in pairs if rng.random() < 0.85]
    for pair in kept + rng.choices(pairs, k=rng.randint(1, 2)):
        graph.add_edge(*pair, bw=rng.choice(palette))
    return graph


def _links(graph, directed):
    """Each link's capacity, and the links that can serve each step. A direction may count as a link."""
    capacities, serving = [], {}
    for u, v, capacity in graph.edges(data="bw"):
        both = [(u, v)] if graph.is_directed() else [(u, v), (v, u)]
        for steps in [[step] for step in both] if directed else [both]:
            for step in steps:
                serving.setdefault(step, []).append(len(capacities))
            capacities.append(Fraction(capacity))
    return capacities, serving


def _choices(capacities, serving, shapes):
    every = (links for steps in shapes for links in product(*(serving.get(step, []) for step in steps)))
    live = (links for links in every if all(capacities[link] for link in links))
    return capacities, {frozenset(links) for links in live if len(set(links)) == len(links)}


def all_rings(graph, directed):
    """The capacities, and every ring as a set of links."""
    first, *rest = graph
    shapes = (zip([first, *order], [*order, first], strict=True) for order in permutations(rest))
    return _choices(*_links(graph, directed), shapes)


def all_trees(graph, root):
    """The capacities, and every spanning tree from the root as a set of arcs."""
    children = [node for node in graph if node != root]
    every = (list(zip(parents, children, strict=True)) for parents in product(graph, repeat=len(children)))
    shapes = (arcs for arcs in every if _all_lead_to(root, {child: parent for parent, child in arcs}))
    return _choices(*_links(graph, True), shapes)


def _all_lead_to(root, parents):
    above = set(parents)
    for _ in parents:
        above = {parents.get(node, root) for node in above}
    return above == {root}


def best_bandwidths(capacities, shapes, most):
    """The most that 1, 2, ... `most` rings or trees of one rate can carry."""
    uses = _uses(capacities, shapes)
    loads, found = np.zeros((1, len(capacities)), dtype=np.uint8), {}
    floats = np.array(capacities, dtype=float)
    for k in range(1, most + 1):
        loads = _different_rows((loads[:, None] + uses).reshape(-1, len(capacities)))
        rough = np.divide(floats, loads, out=np.full(loads.shape, np.inf), where=loads > 0).min(axis=1)
        close = loads[rough >= rough.max() * (1 - 1e-9)].tolist()
        found[k] = k * max(min(c / n for c, n in zip(capacities, load, strict=True) if n) for load in close)
    return found


def fractional_optimum(capacities, shapes):
    """The most that any rings or trees carry at any rates, by a linear programme over them all."""
    scale = float(max(capacities))
    room = np.array(capacities, dtype=float) / scale
    return -scale * linprog(-np.ones(len(shapes)), A_ub=_uses(capacities, shapes).T, b_ub=room).fun


def _uses(capacities, shapes):
    return np.array([[link in shape for link in range(len(capacities))] for shape in shapes], dtype=np.uint8)


def _different_rows(rows):
    as_bytes = np.ascontiguousarray(rows).view(f"V{rows.shape[1]}")
    return np.unique(as_bytes).view(np.uint8).reshape(-1, rows.shape[1])


def overloads(graph, edges, rate, directed):
    """The edges, or directions of edges, that these rings or trees overload, however slightly."""
    name = tuple if directed else lambda edge: (*sorted(edge[:2]), *edge[2:])
    loads = Counter(name(edge) for shape in edges for edge in shape)
    return [edge for edge, load in loads.items() if load * Fraction(rate) > graph.edges[edge]["bw"]]
