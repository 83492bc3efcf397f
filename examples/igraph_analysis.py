"""Analyse 250,000 nodes in igraph: reserve a ring, lose a node, repair the rings, and plot what changed."""

import sys

import igraph
import matplotlib.pyplot as plt
import numpy as np

import nx_ejnet as ej

network = ej.EJNetwork((40, 100) if "--quick" in sys.argv else (160, 400))
g = ej.ej_igraph(network, with_positions=True)
print(ej.verify(g))
figure, (left, right) = plt.subplots(1, 2, figsize=(12, 5), layout="constrained")

# How much longer do routes get when one ring is reserved?
others = g.subgraph_edges(np.flatnonzero(np.array(g.es["cycle"]) != 2), delete_vertices=False)
for name, graph, style in ("all three rings", g, "-"), ("without ring 2", others, "--"):
    hops = np.array(graph.distances(source=0)[0])
    print(f"{name}: from node 0, {hops[1:].mean():.1f} hops on average and {hops.max()} at most")
    left.plot(np.bincount(hops), style, label=name)
print(f"by formula, all three: {network.average_distance():.1f} and {network.diameter()}")
left.set(xlabel="hops from node 0", ylabel="nodes")
left.legend()

# A node dies, so that only two rings can be left. How many links must they change?
dead = network.node(40, 15)
g.vs[g.neighborhood(dead, order=4)]["is_near"] = True
g.vs["pos"] = g["layout"]  # only a vertex attribute follows a deletion
g.delete_vertices(dead)
repaired = ej.repair(g)
print(repaired)

changed = [edge for edges in repaired.changed or [] for edge in edges]
g.es["width"] = 1.5
g.es[changed]["width"] = 6
patch = g.vs.select(is_near=True).subgraph()
colours = {-1: "lightgrey", 0: "navy", 1: "orange", 2: "seagreen"}
patch.es["color"] = [colours[mark] for mark in patch.es["cycle"]]
layout = igraph.Layout(patch.vs["pos"])
layout.center()
igraph.plot(patch, right, layout=layout, vertex_size=8, vertex_color="black")
right.set(title="Round the dead node, with the changed links in bold", aspect="equal")
figure.savefig("analysis.png")
