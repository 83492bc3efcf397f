"""Make a figure for a paper, 7 inches wide: the three rings of alpha = 4 + 4 rho, and their switches."""

import matplotlib.pyplot as plt

import nx_ejnet as ej

network = ej.EJNetwork((4, 4))
G = ej.ej_graph(network)

with plt.rc_context({"font.size": 8}):
    figure, axes = plt.subplot_mosaic("A0;A1;A2", width_ratios=[3.3, 1], figsize=(7, 5), layout="constrained")
    ej.draw(G, switches=True, labels=network.label, ax=axes["A"])
    for ring in range(3):
        ej.draw(G, cycle=ring, switches=True, ax=axes[str(ring)])
figure.savefig("figure.pdf")
print(f"Saved figure.pdf, with labels of {axes['A'].texts[0].get_fontsize():.2} points")
