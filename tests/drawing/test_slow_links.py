"""Dashes on the slow links of a result that was found with ``capacity``."""

import math
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import LineCollection

import nx_ejnet as ej
from tests.drawing.test_link_groups import legend
from tests.drawing.test_picture import lines


def broken_lines(ax):
    """The name and the two ends of each line that is not solid."""
    return [
        (c.get_label(), path[[0, -1]])
        for c in ax.collections
        if isinstance(c, LineCollection)
        for path, (_, dashes) in zip(c.get_segments(), c.get_linestyle(), strict=False)
        if dashes is not None
    ]


@pytest.mark.parametrize("as_matrix", [False, True])
def test_two_servers_are_two_circles_with_dashes_between(as_matrix):
    graph = nx.Graph()
    for u, v in combinations(range(8), 2):
        graph.add_edge(u, v, weight=100 + u if u % 2 == v % 2 else 10)
    given = nx.to_numpy_array(graph, nodelist=range(8)) + 500 * np.eye(8) if as_matrix else graph
    ax = ej.draw(given, ej.decompose(given, 2, capacity="weight"), with_labels=True)
    pos = {int(text.get_text()): text.get_position() for text in ax.texts}

    def server_at(point):
        return min(pos, key=lambda node: math.dist(pos[node], point)) % 2

    between = [
        ends for ends in np.concatenate(list(lines(ax).values())) if len(set(map(server_at, ends))) == 2
    ]
    assert np.array_equal([ends for _, ends in broken_lines(ax)], between)
    assert (len(between), legend(ax)[-1]) == (16, "slow: 10")
    assert len({(pos[node][0] > 0, node % 2) for node in pos}) == 2


def test_a_link_with_one_lane_shows_beside_a_link_with_128():
    graph = nx.MultiGraph([(0, 1, {"cycle": mark}) for mark in range(128)] + [(1, 2)])
    ax = ej.draw(graph)
    assert ax.collections[0].get_linewidth()[0] > 1 > ax.collections[1].get_linewidth()[0]
    assert len(legend(ax)) < 10


def test_of_parallel_links_the_slow_one_has_the_dashes():
    graph = nx.MultiGraph([(0, 1, {"bw": 1}), (0, 1, {"bw": 10})])
    trees = ej.broadcast_trees(graph, 0, 2, capacity="bw")
    assert [name for name, _ in broken_lines(ej.draw(graph, trees))] == ["no tree"]


def test_a_graph_without_the_capacities_has_no_dashes():
    graph = nx.Graph([(0, 1, {"bw": 1}), (1, 2, {"bw": 5}), (2, 0, {"bw": 5})])
    rings = ej.decompose(graph, 1, capacity="bw")
    assert len(broken_lines(ej.draw(graph, rings))) == 1
    assert len(broken_lines(ej.draw(graph, rings.to_table()))) == 1
    assert legend(ej.draw(nx.cycle_graph(3), rings)) == ["cycle 0"]
