"""Measure in igraph, on 250,000 nodes, how much longer routes get when one ring is reserved."""

import matplotlib.pyplot as plt
import numpy as np

import nx_ejnet as ej

network = ej.EJNetwork((160, 400))
g = ej.ej_igraph(network)
print(ej.verify(g))

others = g.subgraph_edges(np.flatnonzero(np.array(g.es["cycle"]) != 2), delete_vertices=False)
for name, graph in (("all three rings", g), ("without ring 2", others)):
    hops = np.array(graph.distances(source=0)[0])
    print(f"{name}: from node 0, {hops[1:].mean():.1f} hops on average and {hops.max()} at most")
    plt.plot(np.bincount(hops), label=name)
print(f"by formula, all three: {network.average_distance():.1f} and {network.diameter()}")

plt.gca().set(xlabel="hops from node 0", ylabel="nodes")
plt.legend()
plt.savefig("hops.png")
