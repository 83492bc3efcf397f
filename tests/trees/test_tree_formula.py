"""The formula's trees on graphs, whatever their kind and labels."""

from itertools import product
from random import Random

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.trees.tree_formula import formula_trees
from tests import samples, tree_oracle

# Both tiny networks, coprime parts whose mirror images have the same edges, several lines, tips and axes.
ALPHAS = [(1, 2), (3, 0), (2, 3), (2, 4), (3, 3), (4, 0)]


def twelve_forms(a, b):
    for _ in range(6):
        a, b = -b, a + b
        yield from ((a, b), (b, a))


def found(graph, root):
    """Each tree as a dict from child to parent, read from its links, or None."""
    table = EdgeTable.to_travel(source_of(graph))
    links = formula_trees(table, table.node(root, "root"))
    if links is None:
        return None
    trees = []
    for row in links.tolist():
        pairs = {child: table.pair(link) for child, link in zip(table.labels, row, strict=True) if link >= 0}
        assert all(child in pair[table.directed :] for child, pair in pairs.items())
        trees.append({child: u if v == child else v for child, (u, v) in pairs.items()})
    return trees


@pytest.mark.parametrize("alpha", ALPHAS)
def test_generated_graphs_agree_with_tree_parent(alpha):
    rng = Random(0)
    for form in list(twelve_forms(*alpha))[::3]:
        network, graph = ej.EJNetwork(form), ej.ej_graph(form, cycles=False)
        root = rng.randrange(network.order)
        nodes = np.delete(np.arange(network.order), root).tolist()
        expected = [
            dict(zip(nodes, network.tree_parent(nodes, tree, root), strict=True)) for tree in range(6)
        ]
        assert ej.broadcast_trees(graph, root).parents == expected
        for kind in (graph.to_directed(), ej.ej_igraph(form, cycles=False)):
            assert found(kind, root) == expected


@pytest.mark.parametrize(("alpha", "kind"), list(product(ALPHAS, [nx.MultiGraph, nx.MultiDiGraph])))
def test_any_labels_and_parallel_links(alpha, kind):
    graph = kind(samples.shuffled(ej.ej_graph(alpha, cycles=False), 1, "n{}".format))
    graph.add_edges_from(list(graph.edges())[::5])
    trees = tree_oracle.as_arcs(found(graph, "n3"))
    assert len(trees) == 6
    assert tree_oracle.are_trees(graph, "n3", trees, independent=True)


def test_a_digraph_needs_every_arc_but_those_into_the_root():
    graph = ej.ej_graph((2, 3), cycles=False).to_directed()
    graph.remove_edge(1, 0)
    assert found(graph, 1) is None
    assert tree_oracle.are_trees(graph, 0, tree_oracle.as_arcs(found(graph, 0)), independent=True)


def test_other_graphs_have_no_formula():
    damaged = ej.ej_graph((3, 4))
    damaged.remove_edge(0, 1)
    two = nx.disjoint_union(nx.complete_graph(7), nx.complete_graph(7))
    for graph in (damaged, two, ej.torus_graph(6, 4), nx.empty_graph(1), nx.complete_graph(4)):
        assert found(graph, 0) is None
