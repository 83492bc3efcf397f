"""The signs on dead links and nodes."""

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from tests import samples
from tests.lattices import torus


def signs(ax):
    """Where the signs of each kind are, by their name in the legend."""
    named = {text.get_text() for text in ax.get_legend().get_texts()}
    return {
        c.get_label(): sorted(map(tuple, np.round(c.get_offsets(), 6).tolist()))
        for c in ax.collections
        if c.get_label() in named & {"dead link", "dead node"}
    }


def middle(pos, nodes):
    return tuple(np.mean([pos[node] for node in nodes], axis=0).round(6).tolist())


@pytest.mark.parametrize(
    ("graph", "node", "link"),
    [
        (torus(9, 8), (4, 4), ((2, 2), (2, 3))),
        (nx.grid_2d_graph(8, 9), (4, 4), ((0, 2), (0, 3))),
        (nx.grid_2d_graph(8, 9, periodic=(True, False)), (4, 4), ((2, 0), (3, 0))),
        (nx.triangular_lattice_graph(6, 12), (3, 3), ((1, 1), (2, 1))),
        (ej.ej_graph((4, 5)), 0, (2, 3)),
    ],
    ids=["torus", "mesh", "cylinder", "patch", "EJ"],
)
def test_signs_lie_on_what_is_dead_and_on_no_open_side(graph, node, link):
    assert signs(ej.draw(graph)) == {}
    neighbours, damaged = list(graph[node]), graph.copy()
    damaged.remove_node(node)
    damaged.remove_edge(*link)
    pos = ej.lattice_layout(damaged)
    assert signs(ej.draw(damaged)) == {
        "dead node": [middle(pos, neighbours)],
        "dead link": [middle(pos, link)],
    }


def test_a_dead_link_that_wraps_around_has_a_sign_on_both_stubs():
    graph = torus(3, 5, 6)
    graph.remove_edge((0, 0, 0), (0, 0, 1))
    assert len(signs(ej.draw(samples.shuffled(graph)))["dead link"]) == 2


def test_a_node_that_has_lost_all_its_links_stays_in_its_hole():
    graph = nx.grid_2d_graph(7, 8)
    neighbours = list(graph[3, 3])
    graph.remove_edges_from(list(graph.edges([(3, 3)])))
    pos = ej.lattice_layout(graph)
    assert pos[3, 3] == middle(pos, neighbours)
    assert {name: len(places) for name, places in signs(ej.draw(graph)).items()} == {"dead link": 4}


def test_a_ring_alone_or_a_small_part_is_not_damage():
    graph = ej.ej_graph((6, 6))
    ring = graph.edge_subgraph((u, v) for u, v, mark in graph.edges(data="cycle") if mark == 0)
    for part in (ring, nx.ego_graph(graph, 50, 2), graph.subgraph([0, 1, 60])):
        assert signs(ej.draw(part)) == {}


def test_a_sign_stands_out_on_a_large_machine():
    graph = torus(48, 48)
    graph.remove_edge((20, 20), (20, 21))
    ax = ej.draw(graph)
    ax.figure.canvas.draw()
    red, green, _ = np.asarray(ax.figure.canvas.buffer_rgba(), dtype=int)[:-40, :, :3].T
    link = np.ptp(ax.transData.transform([(0, 0), (1, 0)])[:, 0])
    assert np.count_nonzero(red > green + 30) > 4 * link**2


def test_a_tiny_graph_is_not_taken_for_a_damaged_lattice():
    graph = nx.grid_2d_graph(2, 4)
    graph.remove_edge((0, 1), (0, 2))
    assert signs(ej.draw(graph)) == {}
