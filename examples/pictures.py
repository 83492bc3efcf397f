"""Draw the pictures of the README and the manual: ``python examples/pictures.py docs``."""

import sys
from pathlib import Path

import matplotlib.pyplot as plt

import nx_ejnet as ej

folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")

figure, axes = plt.subplots(1, 4, figsize=(14, 3.7), sharex=True, sharey=True, layout="constrained")
for ax, cycle in zip(axes, (None, 0, 1, 2), strict=True):
    ej.draw(ej.ej_graph((5, 5)), cycle=cycle, ax=ax)
figure.savefig(folder / "rings.png", dpi=110)

figure, axes = plt.subplots(1, 2, figsize=(12, 6), layout="constrained")
G = ej.ej_graph((4, 8))
for data in G.edges.values():
    data["factor"] = "HVD".index(data["direction"])
ej.draw(G, attr="factor", ax=axes[0]).set_title("Before: four closed lines in each direction")
ej.draw(G, switches=True, ax=axes[1]).set_title("After six switches: three rings")
figure.savefig(folder / "switches.png", dpi=100, bbox_inches="tight")
print("Saved", folder / "rings.png", "and", folder / "switches.png")
