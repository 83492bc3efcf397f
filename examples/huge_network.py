"""Ask about a network of 10**26 nodes. No graph is built, and every answer is exact."""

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
print("That node's edges are in rings", ej.edge_table(network, node, node + 1)["cycle"].tolist())
