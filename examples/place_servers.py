"""Place servers so that each node has exactly one within t hops: a perfect dominating set.

On the infinite grid, the multiples of beta = (t + 1) + t*rho are such a set. They pass to any network whose
alpha is a multiple of beta, or of its mirror image t + (t + 1)*rho.
"""

import matplotlib.pyplot as plt
import numpy as np

import nx_ejnet as ej

t = 2
network = ej.EJNetwork((4, 9))  # which is beta * (2 + rho)
nodes = np.arange(network.order)

# The multiples of beta are the points that the network of beta takes to its node 0.
cell = ej.EJNetwork((t + 1, t))
servers = nodes[cell.node(*network.coordinates(nodes)) == 0]

is_in_reach = network.distance(servers[:, None], nodes) <= t  # (servers, nodes)
served_once = np.count_nonzero(is_in_reach.sum(axis=0) == 1)
print(f"{len(servers)} servers: {served_once} of {network.order} nodes have exactly one within {t} hops")

colors = [f"C{server}" for server in is_in_reach.argmax(axis=0)]
sizes = [260 if node in servers else 60 for node in nodes]
ax = ej.draw(ej.ej_graph(network, cycles=False), node_color=colors, node_size=sizes)
ax.set_title(f"each node in the colour of its one server within {t} hops")
plt.savefig("servers.png", dpi=130)
