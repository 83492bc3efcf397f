"""Compare EJ networks with square tori of about the same size.

Two more links at each node buy shorter routes and a better knit network. These are plain networkx
calls: the backend answers for the EJ networks by formula, and leaves the square tori to networkx.
"""

from collections.abc import Callable
from typing import Any

import matplotlib.pyplot as plt
import networkx as nx

import nx_ejnet as ej

meshes = [ej.ej_graph((t, t + 1)) for t in (2, 3, 4, 6, 8, 11)]
sides = [round(len(G) ** 0.5) for G in meshes]
families: dict[str, list[Any]] = {
    "EJ network": meshes,
    "square torus": [nx.grid_2d_graph(side, side, periodic=True) for side in sides],
}
measures: dict[str, Callable[[Any], float]] = {
    "diameter": nx.diameter,
    "mean distance": nx.average_shortest_path_length,
    "algebraic connectivity": lambda G: nx.algebraic_connectivity(G, method="tracemin_lu", seed=0),
}

figure, axes = plt.subplots(1, 3, figsize=(11, 3.6), layout="constrained")
config: Any = nx.config
# Without the second setting, networkx would note each reuse of a recognised graph.
with config(backend_priority=["ejnet"], warnings_to_ignore={"cache"}):
    for ax, (title, measure) in zip(axes, measures.items(), strict=True):
        for family, graphs in families.items():
            values = [measure(G) for G in graphs]
            ax.plot([len(G) for G in graphs], values, "o-", label=family)
            print(f"{title}, {family} of {len(graphs[-1])} nodes: {values[-1]:.3g}")
        ax.set(title=title, xlabel="nodes")
axes[2].set_yscale("log")
axes[0].legend()
figure.savefig("topologies.png")
