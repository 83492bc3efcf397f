"""Kill links at random, and count the one-way rings that survive, on two machines of about 500 nodes.

Each ring needs its own link out of every node, so the node with the fewest links left sets a ceiling.
A trial that falls short of it may only have run out of its second. ``--quick`` runs a sample.
"""

import random
import sys
from contextlib import suppress
from typing import Any

import matplotlib.pyplot as plt
import numpy as np

import nx_ejnet as ej

IS_QUICK = "--quick" in sys.argv
DEAD = [0, 4] if IS_QUICK else [0, 1, 2, 4, 8, 12, 16]
TRIALS = 1 if IS_QUICK else 10
machines = {"EJ network, 507 nodes": ej.ej_graph((13, 13)), "8 x 8 x 8 torus": ej.lattice_graph([8, 8, 8])}
rng = random.Random(0)


def trial(machine: Any, dead: int) -> tuple[int, int]:
    """Return the number of rings found after a random failure, and the lowest degree."""
    G, found = machine.copy(), 0
    G.remove_edges_from(rng.sample(list(G.edges), dead))
    with suppress(ej.NoDecompositionError, ej.SearchTimeoutError):
        found = len(ej.decompose(G, k="max", directed=True, time_limit=1).marks)
    return found, min(degree for _, degree in G.degree)


figure, axes = plt.subplots(1, 2, figsize=(10, 4), sharey=True, layout="constrained")
for ax, (name, machine) in zip(axes, machines.items(), strict=True):
    found, ceiling = np.array([[trial(machine, dead) for _ in range(TRIALS)] for dead in DEAD]).T
    print(f"{name}: {(found == ceiling).sum()} of {found.size} trials reach the ceiling")
    ax.fill_between(DEAD, found.min(axis=0), found.max(axis=0), alpha=0.2, label="found: least to most")
    ax.plot(DEAD, found.mean(axis=0), "o-", label="found: mean")
    ax.plot(DEAD, ceiling.mean(axis=0), "k:", label="ceiling: mean")
    ax.set(title=name, xlabel="dead links")
axes[0].set(ylabel="one-way rings", ylim=(0, 6.3))
axes[0].legend(loc="lower left")
figure.savefig("survivors.png")
