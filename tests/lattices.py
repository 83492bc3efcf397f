"""One small lattice graph of each family, built without the library, and a sample of awkward lattices."""

import random
from itertools import product

import networkx as nx
import numpy as np

import nx_ejnet as ej


def twisted(*sides):
    """A torus on which a lap along any other axis goes half way round the last."""
    graph = nx.Graph()
    for point, axis in product(product(*map(range, sides)), range(len(sides))):
        there = list(point)
        laps, there[axis] = divmod(point[axis] + 1, sides[axis])
        if axis < len(sides) - 1:
            there[-1] = (there[-1] + laps * sides[-1] // 2) % sides[-1]
        graph.add_edge(point, tuple(there))
    return graph


def gaussian(a, b):
    """Two Gaussian integers are one node if they are alike modulo the norm, after times a - bi."""
    norm = a * a + b * b

    def node(x, y):
        return (a * x + b * y) % norm, (a * y - b * x) % norm

    points = product(range(norm), repeat=2)
    return nx.Graph((node(x, y), node(x + d, y + 1 - d)) for x, y in points for d in (0, 1))


def awkward(seed):
    """A small lattice that may have sides of 1 and 2, twists, and zero, repeated or reversed steps."""
    rng = random.Random(seed)
    n = rng.randint(1, 4)
    periods = np.diag(rng.choices([1, 2, 2, 3, 4, 5, 7, 12, 25][: 11 - 3 * n // 2], k=n))
    for i, j in zip(*np.triu_indices(n, 1), strict=True):
        periods[i, j] = rng.choice([0, rng.randint(-5, 5)])
    steps = np.eye(n, dtype=int).tolist()
    for _ in range(rng.randint(0, 3)):
        old, other = rng.choice(steps), rng.choice(steps)
        new = rng.choices(range(-3, 4), k=n)
        steps.append(rng.choice([[0] * n, old, np.negative(old), np.subtract(old, other), new, new]))
    rng.shuffle(steps)
    return ej.Lattice(periods, steps)


def all_links(lattice):
    """The multigraph of a lattice, by `node` and `coordinates` alone."""
    nodes = np.arange(lattice.order)
    graph = nx.empty_graph(lattice.order, nx.MultiGraph)
    for step in lattice.steps:
        ends = lattice.node(*(x + dx for x, dx in zip(lattice.coordinates(nodes), step, strict=True)))
        graph.add_edges_from(enumerate(ends.tolist()))
    return graph


def torus(*sides):
    return nx.grid_graph(sides, periodic=True)


LATTICES = {
    "cycle": lambda: nx.cycle_graph(7),
    "square": lambda: torus(6, 5),
    "thin": lambda: torus(3, 14),
    "prism": lambda: torus(2, 9),
    "3D": lambda: torus(3, 5, 3),
    "sides of 2, 3 and 4": lambda: torus(2, 3, 4),
    "twisted": lambda: twisted(5, 8),
    "twisted 3D": lambda: twisted(3, 3, 6),
    "hypercube": lambda: nx.hypercube_graph(5),
    "circulant": lambda: nx.circulant_graph(64, [1, 5, 19]),
    "Moebius ladder": lambda: nx.circulant_graph(14, [1, 7]),
    "Gaussian": lambda: gaussian(3, 4),
    "Gaussian with several lines": lambda: gaussian(2, 6),
    "EJ squared": lambda: nx.cartesian_product(*[nx.circulant_graph(19, [1, 7, 8])] * 2),
}
