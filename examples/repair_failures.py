"""Lose links and a node of an EJ network, and get two rings back with few changes."""

import random

import matplotlib.pyplot as plt
import networkx as nx

import nx_ejnet as ej

G = ej.ej_graph((6, 6))
G.remove_node(0)
G.remove_edges_from(random.Random(0).sample(list(G.edges), 4))
print("After the failures:", ej.verify(G).problems[0])

figure, (left, right) = plt.subplots(1, 2, figsize=(11, 6), layout="constrained")
ej.draw(G, ax=left).set_title("A node and four links are dead: three broken rings")

before = nx.get_edge_attributes(G, "cycle")
result = ej.repair(G)
print("After repair:", ej.verify(G))

after = nx.get_edge_attributes(G, "cycle")
kept = [mark == before[edge] for edge, mark in after.items() if mark in result.marks]
ej.draw(G, ax=right).set_title(f"Two whole rings: {sum(kept) / len(kept):.0%} of their links kept their mark")
figure.savefig("repaired.png")
