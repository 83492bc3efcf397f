"""Let links fail one after another, and count the parents that change: by repair, and by a fresh search."""

import random

import matplotlib.pyplot as plt

import nx_ejnet as ej

FAILURES = 16


def new_arcs(before: ej.Trees, after: ej.Trees) -> int:
    """Count the arcs that each fresh tree has, beyond those of the old tree that is most like it."""
    old_trees = [set(arcs) for arcs in before.edges]
    return sum(min(len(set(arcs) - old) for old in old_trees) for arcs in after.edges)


G = ej.ej_graph((9, 10), cycles=False)
mended = fresh = ej.broadcast_trees(G, 0)
by_repair, by_search = [], []
for link in random.Random(0).sample(list(G.edges), FAILURES):
    G.remove_edge(*link)
    mended = ej.repair_trees(G, mended)
    by_repair.append(sum(map(len, mended.changed or [])))
    before, fresh = fresh, ej.broadcast_trees(G, 0)
    by_search.append(new_arcs(before, fresh))
print(f"After {FAILURES} failures, {len(mended.marks)} trees are left.")
print(f"Repair changed {sum(by_repair)} parents, and fresh searches {sum(by_search):,}.")

figure, ax = plt.subplots(figsize=(7, 4.5), layout="constrained")
failures = range(1, FAILURES + 1)
ax.plot(failures, by_search, "s-", label="a fresh search")
ax.plot(failures, by_repair, "o-", label="repair_trees")
ax.set_yscale("symlog", linthresh=1, linscale=0.3)  # a logarithmic axis that has room for 0
ax.set_yticks([0, 1, 10, 100, 1000], labels=["0", "1", "10", "100", "1,000"])
ax.set(xticks=failures, xlabel="dead links", ylabel="parents changed by the last failure", ylim=(-0.2, 2000))
ax.set_title(f"Broadcast trees on an EJ network of {len(G)} nodes")
ax.legend(loc="upper right")
figure.savefig("changes.png", dpi=150)
