"""A tree alone, unwrapped."""

import math

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from tests.drawing.test_painting import signs
from tests.drawing.test_picture import drawn_steps, lengths, lines
from tests.lattices import gaussian


def labelled(ax):
    return {int(text.get_text()): text.get_position() for text in ax.texts if text.get_style() == "normal"}


@pytest.mark.parametrize(
    "graph", [ej.ej_graph((3, 4)), nx.convert_node_labels_to_integers(gaussian(3, 4))], ids=["EJ", "Gaussian"]
)
def test_a_tree_alone_has_no_stubs_and_panels_share_a_scale(graph):
    trees = ej.broadcast_trees(graph, 5, independent=True)
    frames = []
    for tree in (0, 1):
        ax = ej.draw(graph, trees, cycle=tree, with_labels=True)
        pos = labelled(ax)
        assert len(ax.texts) == len(set(pos.values())) == len(graph)
        assert drawn_steps(ax, pos) == {f"tree {tree}": sorted(trees.edges[tree])}
        assert np.allclose(lengths(lines(ax)[f"tree {tree}"]), 1)
        frames.append(np.ptp([ax.get_xlim(), ax.get_ylim()], axis=1))
    assert np.allclose(*frames)


def test_150_nodes_can_be_read_at_7_inches():
    graph = ej.ej_graph((6, 8))
    _, ax = plt.subplots(figsize=(7, 7), layout="constrained")
    ej.draw(graph, ej.broadcast_trees(graph, 0, independent=True), cycle=0, ax=ax, with_labels=True)
    assert len(ax.texts) == 148
    assert min(text.get_fontsize() for text in ax.texts) >= 6


def test_damage_and_routes_move_with_the_nodes():
    graph = ej.ej_graph((4, 5))
    around = list(graph[30])
    graph.remove_node(30)
    graph.remove_edge(0, 1)
    ax = ej.draw(graph, ej.broadcast_trees(graph, 4, 1), with_labels=True, routes=[3, 4, 5])
    pos = labelled(ax)
    (hole,) = signs(ax)["dead node"]
    assert min(math.dist(hole, place) for place in pos.values()) > 0.99
    assert min(math.dist(hole, pos[node]) for node in around) < 1.01
    assert all(min(math.dist(x, pos[0]), math.dist(x, pos[1])) < 0.51 for x in signs(ax)["dead link"])
    assert drawn_steps(ax, pos)["route"] == [(3, 4), (4, 5)]
