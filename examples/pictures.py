"""Draw the pictures of the README and the manual: ``python examples/pictures.py docs``."""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import networkx as nx

import nx_ejnet as ej

folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")

figure, axes = plt.subplots(1, 4, figsize=(14, 3.7), layout="constrained")
for ax, cycle in zip(axes, (None, 0, 1, 2), strict=True):
    ej.draw(ej.ej_graph((5, 5)), cycle=cycle, ax=ax)
figure.savefig(folder / "rings.png", dpi=110, bbox_inches="tight")

G = ej.ej_graph((4, 8))
horizontal = G.edge_subgraph(edge for edge, data in G.edges.items() if data["direction"] == "H")
for line, nodes in enumerate(nx.connected_components(horizontal), start=3):
    nx.set_edge_attributes(G, dict.fromkeys(horizontal.edges(nodes), line), "line")
figure, axes = plt.subplots(1, 3, figsize=(13, 5.2), layout="constrained")
ej.draw(G, attr="line", ax=axes[0]).set_title("The horizontal links are four closed lines")
ej.draw(G, cycle=0, switches=True, ax=axes[1]).set_title("Three switches join them into one ring")
ej.draw(G, switches=True, ax=axes[2]).set_title("Three more complete the other two")
axes[0].get_legend().remove()
figure.savefig(folder / "switches.png", dpi=110)

machine = ej.lattice_graph([4, 4, 8])
machine.remove_edge(0, 1)
ej.draw(machine, ej.decompose(machine, k="max", directed=True), cycle=0)
plt.savefig(folder / "layers.png", dpi=90, bbox_inches="tight")

damaged = nx.cartesian_product(nx.path_graph(14), nx.cycle_graph(10))
damaged.remove_nodes_from([(8, 4), (9, 4), (8, 5), (9, 5)])
damaged.remove_edge((3, 7), (4, 7))
ej.draw(damaged, ej.decompose(damaged, 1))
plt.savefig(folder / "damage.png", dpi=75, bbox_inches="tight")

G = ej.ej_graph((6, 8))
_, ax = plt.subplots(figsize=(7, 7), layout="constrained")
ej.draw(G, ej.broadcast_trees(G, 0, independent=True), cycle=0, with_labels=True, ax=ax)
plt.savefig(folder / "unwrapped.png", dpi=110, bbox_inches="tight")
print("Saved rings.png, switches.png, layers.png, damage.png and unwrapped.png in", folder)
