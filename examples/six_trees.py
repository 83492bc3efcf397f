"""Draw six independent trees of an EJ network. Any five nodes may die, and every other is still reached.

Each tree is unwrapped: a node lies where its path from the root leads. So node 17 is in another place each
time, and its six paths share no node but their ends.
"""

import matplotlib.pyplot as plt

import nx_ejnet as ej

G = ej.ej_graph((3, 4))
trees = ej.broadcast_trees(G, 0, independent=True)
print(ej.verify_trees(G, trees))

figure, axes = plt.subplots(2, 3, figsize=(12, 8), layout="constrained")
for tree, ax in enumerate(axes.flat):
    ej.draw(G, trees, cycle=tree, ax=ax, with_labels=True, node_color={17: "black"})
    ax.set_title(f"tree {tree}, of height {trees.heights[tree]}")
figure.savefig("trees.png", dpi=130)
