"""Lose links and nodes of a 48 x 24 machine, and get two rings back with few changes."""

import random

import networkx as nx

import nx_ejnet as ej

G = ej.torus_graph(48, 24)
G.remove_nodes_from([100, 500, 900])
G.remove_edges_from(random.Random(0).sample(list(G.edges), 17))
print("After the failures:", ej.verify(G).problems[0])

before = nx.get_edge_attributes(G, "cycle")
result = ej.repair(G)
print("After repair:", ej.verify(G, complete=False))

after = nx.get_edge_attributes(G, "cycle")
kept = [mark == before[edge] for edge, mark in after.items() if mark in result.marks]
print(f"{sum(kept) / len(kept):.1%} of the edges of rings {result.marks} kept their mark")
