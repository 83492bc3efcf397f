"""Machines of fast groups and slow links."""

from random import Random

import networkx as nx


def product(group, fast, between, slow):
    """The Cartesian product of two graphs, with a capacity "bw" for the links of each."""
    nx.set_edge_attributes(group, fast, "bw")
    nx.set_edge_attributes(between, slow, "bw")
    return nx.cartesian_product(group, between)


def shuffled(graph, seed, noise=0):
    """The same graph with its nodes and edges in another order, and each capacity moved by up to `noise`."""
    rng = Random(seed)
    other = type(graph)()
    other.add_nodes_from(rng.sample(list(graph), len(graph)))
    for u, v, capacity in rng.sample(list(graph.edges(data="bw")), graph.size()):
        other.add_edge(u, v, bw=capacity * rng.uniform(1 - noise, 1 + noise))
    return other
