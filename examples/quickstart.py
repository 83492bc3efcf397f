"""Build the network of alpha = 12 + 30 rho, verify its three rings and draw them."""

import matplotlib.pyplot as plt

import nx_ejnet as ej

G = ej.ej_graph((12, 30))
print(G)
print(ej.verify(G))

certificate = ej.certificate((12, 30))
print(f"The rings come from {certificate.cost} switches:")
for index, ring in enumerate(certificate.rings):
    print(f"  ring {index}: {ring.size} nodes in {len(ring.arcs)} straight arcs, from {ring[:5].tolist()}")

ej.draw(G, switches=True).set_title("alpha = 12 + 30 rho: switches are shaded, and stubs wrap around")
plt.savefig("rings.png", dpi=150, bbox_inches="tight")
print("Saved rings.png")
