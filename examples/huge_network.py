"""Ask about a network of 10**26 nodes. No graph is built, and every answer is exact."""

import matplotlib.pyplot as plt
import networkx as nx

import nx_ejnet as ej

network = ej.EJNetwork((6 * 10**12, 6 * 10**12 + 6))
print(f"{network.order:,} nodes, diameter {network.diameter():,}")

certificate = ej.certificate(network)
print(ej.verify_certificate(certificate))
print(f"The whole decomposition is {len(certificate.to_json())} bytes of JSON")

ring = certificate.rings[2]
node = ring[10**20]
print(f"Place 10**20 of ring 2 is node {node}, {network.distance(0, node):,} hops from node 0")
print(f"The ring goes on to {ring.successor(node)}")
print("That node's edges are in rings", ej.edge_table(network, start=node, stop=node + 1)["cycle"].tolist())

# Any patch can be drawn: here, the nodes round one of the switches.
x0, y0 = certificate.switches[0].seed
points = [(x, y) for x in range(-6, 7) for y in range(-6, 7) if abs(x - y) <= 6]
pos = {network.node(x0 + x, y0 + y): (x - y / 2, y * 3**0.5 / 2) for x, y in points}
links = [(u, v) for u in pos for v in network.neighbors(u) if v in pos]
patch = nx.Graph([(u, v, {"cycle": certificate.cycle_of(u, v)}) for u, v in links])
ej.draw(patch, pos=pos).set_title(f"{len(patch)} of {network.order:,} nodes")
plt.savefig("patch.png")
