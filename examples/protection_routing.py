"""Draw two completely independent trees. Whichever node dies, one of them still joins any two others."""

import matplotlib.pyplot as plt
import networkx as nx

import nx_ejnet as ej

G = ej.ej_graph((3, 4))
trees = ej.completely_independent_trees(G)
print(ej.verify_trees(G, trees))

# A node passes messages on in one tree at most, so its death leaves the other tree in one piece.
graphs = [nx.from_edgelist(edges) for edges in trees.edges]
leaves = {node for graph in graphs for node in graph if graph.degree(node) == 1}
print(f"{len(leaves)} of {len(G)} nodes are a leaf of some tree.")
for graph in graphs:
    print("From 5 to 20:", nx.shortest_path(graph, 5, 20))

figure, axes = plt.subplots(1, 3, figsize=(15, 5), layout="constrained")
ej.draw(G, trees, ax=axes[0])
axes[0].set_title("both trees, each with its inner nodes")
for tree, ax in enumerate(axes[1:]):
    ej.draw(G, trees, cycle=tree, ax=ax)
    ax.set_title(f"tree {tree}")
figure.savefig("protection.png", dpi=130)
