"""Model the time of a broadcast by trees and by rings. Trees are as wide as rings, and far less deep."""

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import nx_ejnet as ej

LATENCY = 1e-6  # seconds for a packet to make one hop, besides the time of its bytes
SPEED = 25e9  # bytes a second, each way on each link


def seconds(sizes: NDArray[np.float64], routes: int, height: int) -> NDArray[np.float64]:
    """Split each message among disjoint routes, and pipeline each share in the best number of packets."""
    on_the_wire = sizes / routes / SPEED
    packets = np.maximum(np.round(np.sqrt((height - 1) * on_the_wire / LATENCY)), 1)
    steps = height + packets - 1  # the first packet goes all the way, and the rest follow a step apart
    return np.asarray(steps * (LATENCY + on_the_wire / packets))


G = ej.ej_graph((18, 19))
trees = ej.broadcast_trees(G, 0)
rings = ej.decompose(G, directed=True).cycles
plans = {
    "one breadth-first tree": (1, ej.broadcast_trees(G, 0, 1).heights[0]),
    f"{len(trees.heights)} trees": (len(trees.heights), max(trees.heights)),
    f"{len(rings)} one-way rings": (len(rings), len(G) - 1),
}

sizes = np.logspace(2, 11, 200)
figure, ax = plt.subplots(figsize=(7, 4.5), layout="constrained")
for name, (routes, height) in plans.items():
    (for_ten_megabytes,) = seconds(np.array([1e7]), routes, height)
    print(f"{name}: {height} hops deep, and 10 MB take {1e3 * for_ten_megabytes:.2f} ms")
    ax.loglog(sizes, seconds(sizes, routes, height), label=f"{name}, {height:,} hops deep")
ax.set(xlabel="bytes in the message", ylabel="modelled seconds")
ax.set_title(f"A broadcast to {len(G):,} nodes of an EJ network")
ax.legend()
figure.savefig("broadcast.png", dpi=150)
