"""Let links fail one after another. Plot whom fixed trees still reach, and how much a repair changes."""

import random

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np

import nx_ejnet as ej

FAILURES = 16


def new_arcs(before: ej.Trees, after: ej.Trees) -> int:
    """Count the arcs that each fresh tree has, beyond those of the old tree that is most like it."""
    old_trees = [set(arcs) for arcs in before.edges]
    return sum(min(len(set(arcs) - old) for old in old_trees) for arcs in after.edges)


def reached(trees: ej.Trees, graph: "nx.Graph[int]") -> list[set[int]]:
    """Return the nodes that each tree still reaches from its root, along the links that are left."""
    remains: list[nx.DiGraph[int]]
    remains = [nx.DiGraph(arc for arc in arcs if graph.has_edge(*arc)) for arcs in trees.edges]
    return [nx.descendants(tree, trees.root) if trees.root in tree else set() for tree in remains]


G = ej.ej_graph((9, 10), cycles=False)
fixed = mended = fresh = ej.broadcast_trees(G, 0)
by_repair, by_search, by_one, by_any, by_all = [], [], [], [], []
for link in random.Random(0).sample(list(G.edges), FAILURES):
    G.remove_edge(*link)
    node_sets = reached(fixed, G)
    by_any.append(len(set.union(*node_sets)))
    by_one.append(sum(map(len, node_sets)) / len(node_sets))
    by_all.append(len(set.intersection(*node_sets)))

    mended = ej.repair_trees(G, mended)
    by_repair.append(sum(map(len, mended.changed or [])))
    before, fresh = fresh, ej.broadcast_trees(G, 0)
    by_search.append(new_arcs(before, fresh))
print(f"After {FAILURES} failures, {len(mended.marks)} trees are left.")
print(f"Repair changed {sum(by_repair)} parents, and fresh searches {sum(by_search):,}.")
print(f"Of {len(G) - 1} nodes, some fixed tree still reaches {by_any[-1]}, and all of them {by_all[-1]}.")

figure, (left, right) = plt.subplots(1, 2, figsize=(12, 4.5), layout="constrained")
figure.suptitle(f"Broadcast trees on an EJ network of {len(G)} nodes")
failures = range(1, FAILURES + 1)
curves = {"some tree": (by_any, "o-"), "one tree, on average": (by_one, "^-"), "all six": (by_all, "s-")}
for label, (counts, style) in curves.items():
    left.plot(failures, np.array(counts) / (len(G) - 1), style, label=label)
left.set(xticks=failures, xlabel="dead links", ylabel="share of nodes reached", ylim=(0, 1.05))
left.legend(title="without repair, by", loc="lower left")

right.plot(failures, by_search, "s-", label="a fresh search")
right.plot(failures, by_repair, "o-", label="repair_trees")
right.set_yscale("symlog", linthresh=1, linscale=0.3)  # a logarithmic axis that has room for 0
right.set_yticks([0, 1, 10, 100, 1000], labels=["0", "1", "10", "100", "1,000"])
right.set(
    xticks=failures, xlabel="dead links", ylabel="parents changed by the last failure", ylim=(-0.2, 2000)
)
right.legend(loc="upper right")
figure.savefig("changes.png", dpi=150)
