"""Build the network of alpha = 4 + 8 rho, verify its three rings and draw them."""

import matplotlib.pyplot as plt

import nx_ejnet as ej

G = ej.ej_graph((4, 8))
print(G)
print(ej.verify(G))

certificate = ej.certificate((4, 8))
print(f"The rings come from {certificate.cost} switches:")
for index, ring in enumerate(certificate.rings):
    print(f"  ring {index}: {ring.size} nodes in {len(ring.arcs)} straight arcs, from {ring[:5].tolist()}")

figure, axes = plt.subplots(2, 2, figsize=(9, 9.6), layout="constrained")
figure.suptitle("alpha = 4 + 8 rho: switches are shaded, and stubs wrap around")
for ax, cycle in zip(axes.flat, (None, 0, 1, 2), strict=True):
    ej.draw(G, cycle=cycle, switches=True, ax=ax)
figure.savefig("rings.png", dpi=120)
print("Saved rings.png")
