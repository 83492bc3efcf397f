"""Compare EJ networks with Gaussian networks, square tori and 3D tori, up to a billion nodes.

At six links a node, a 3D torus overtakes the EJ network as they grow, and a twist shortens its routes
further. At four, a Gaussian network has shorter routes than a square torus. The measures are plain networkx
calls, given the network in place of a graph. Only the small ones in the first picture are built.
"""

from collections.abc import Callable
from typing import Any

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np

import nx_ejnet as ej


def sizes(first: int, last: int, count: int = 10) -> list[int]:
    """Return whole numbers that are evenly spaced on a logarithmic scale."""
    return [round(size) for size in np.geomspace(first, last, count)]


families: dict[str, list[Any]] = {
    "EJ network": [ej.EJNetwork((t, t + 1)) for t in sizes(4, 18_257)],
    "Gaussian network": [ej.Lattice.gaussian((t, t + 1)) for t in sizes(5, 22_361)],
    "square torus": [ej.Lattice([side, side]) for side in sizes(8, 31_623)],
    "3D torus": [ej.Lattice([side, side, side]) for side in sizes(4, 1000)],
    # These have no closed form, so each takes one search.
    "twisted 3D torus": [ej.Lattice([[k, 0, k], [0, k, k], [0, 0, 2 * k]]) for k in sizes(3, 50, count=6)],
}
measures: dict[str, Callable[..., float]] = {
    "diameter": nx.diameter,
    "mean distance": nx.average_shortest_path_length,
    "algebraic connectivity": nx.algebraic_connectivity,
}

figure, panels = plt.subplot_mosaic("ABC;DDD", figsize=(13, 9), height_ratios=(3, 2), layout="constrained")
for ax, (family, networks) in zip(panels.values(), families.items(), strict=False):
    G = ej.lattice_graph(networks[0])
    ej.draw(G, ax=ax).set_title(f"{family}: {len(G)} nodes, {G.degree[0] // 2} rings")
    ax.set_anchor("N")
figure.savefig("topologies.png")

figure, axes = plt.subplots(1, 3, figsize=(12, 4.2), layout="constrained")
for ax, (title, measure) in zip(axes, measures.items(), strict=True):
    for marker, (family, networks) in zip("osx^.", families.items(), strict=True):
        orders = [network.order for network in networks]
        values = [measure(network) for network in networks]
        ax.loglog(orders, values, marker=marker, fillstyle="none", linewidth=1, label=family)
        print(f"{title}, {family} of {orders[-1]:,} nodes: {values[-1]:.5g}")
    ax.set(title=title, xlabel="nodes")
axes[0].legend()
figure.savefig("measures.png")
