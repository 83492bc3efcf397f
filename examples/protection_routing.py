"""Draw two completely independent trees. Whichever node dies, one of them still joins any two others."""

import matplotlib.pyplot as plt
import networkx as nx

import nx_ejnet as ej

G = ej.ej_graph((3, 4))
trees = ej.completely_independent_trees(G)
print(ej.verify_trees(G, trees))

# A node passes messages on in one tree at most, so its death leaves the other tree in one piece.
first, second = (nx.Graph(edges) for edges in trees.edges)
spared = [any(tree.degree[node] == 1 for tree in (first, second)) for node in G]
print(f"{sum(spared)} of {len(G)} nodes are a leaf of some tree.")

u, v = 5, 20
for tree in first, second:
    print(f"From {u} to {v}:", nx.shortest_path(tree, u, v))

figure, axes = plt.subplots(1, 3, figsize=(15, 5), layout="constrained")
ej.draw(G, trees, ax=axes[0])
axes[0].set_title("both trees, each with its inner nodes")
for tree, ax in enumerate(axes[1:]):
    ej.draw(G, trees, cycle=tree, ax=ax)
    ax.set_title(f"tree {tree}")
figure.savefig("protection.png", dpi=130)
