"""Read pictures of lattices as a reader would, and get the graph back."""

import math
from collections import Counter
from random import Random

import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import LineCollection

import nx_ejnet as ej
from tests import samples
from tests.lattices import LATTICES, gaussian, torus, twisted

# Two have no grid. The other three are followed below, with damage.
DRAWN = [family for family in LATTICES if family not in ("cycle", "EJ squared", "square", "3D", "Gaussian")]


def arcs_seen(ax, pos, name):
    """Follow each line of one colour by the rules in the manual, with no help from the graph."""
    nodes, points = list(pos), np.array(list(pos.values()))
    captions = [text.get_position() for text in ax.texts if text.get_text().startswith("layer")] or [(0, 0)]
    tags = {text.get_position(): text.get_text() for text in ax.texts if text.get_text().isdigit()}
    height = np.ptp(points[:, 1]) if len(captions) == 1 else None

    def layer_of(point):
        above = [z for z, (_, y) in enumerate(captions) if height is not None or y > point[1]]
        return min(above, key=lambda z: (round(captions[z][1], 6), abs(captions[z][0] - point[0])))

    def sign(index, way):
        """What a reader looks for at the other end: a number, or the same row, column or place."""
        point = points[index]
        beside_its_end = point + (np.sign(way) * [0.55, 0.33] if way.all() else 0.64 * way)
        for place, number in tags.items():
            if math.dist(place, beside_its_end) < 0.05:
                return number
        z = layer_of(point)
        x, y = (point - captions[z]).round(3)
        if way.all():
            return (z - (way[0] < 0)) % len(captions), x, y
        return (z, "row", y) if way[0] else (z, "column", x)

    arcs, stubs = [], {}
    (lines,) = (c for c in ax.collections if isinstance(c, LineCollection) and c.get_label() == name)
    for ends in lines.get_segments():
        gaps = np.linalg.norm(points - ends[:, None], axis=2)
        tail, head = gaps.argmin(axis=1)
        if math.dist(*ends) > 0.9:
            arcs.append((nodes[tail], nodes[head]))
        else:
            leaving = gaps[0, tail] < gaps[1, head]
            index, way = (tail, ends[1] - ends[0]) if leaving else (head, ends[0] - ends[1])
            stubs.setdefault(sign(index, (way / 0.42).round(6)), {})[leaving] = nodes[index]
    return arcs + [(ends[True], ends[False]) for ends in stubs.values()]


def assert_shows(graph):
    seen = arcs_seen(ej.draw(graph), ej.lattice_layout(graph), "no cycle")
    assert Counter(map(frozenset, seen)) == Counter(map(frozenset, graph.edges))


@pytest.mark.parametrize("family", DRAWN)
def test_every_link_can_be_followed(family):
    assert_shows(samples.shuffled(LATTICES[family](), 3, str))


@pytest.mark.parametrize("make", [lambda: torus(9, 7), lambda: gaussian(5, 6), lambda: twisted(4, 4, 8)])
def test_dead_links_and_nodes_leave_the_rest_in_place(make):
    graph = samples.shuffled(make(), 1, str)
    graph.remove_edge("0", next(iter(graph["0"])))
    graph.remove_node("30")
    assert_shows(graph)


def test_one_way_rings_on_the_link_table_of_a_damaged_machine():
    graph = samples.shuffled(torus(4, 4, 8), 2, "chip {}".format)
    graph.remove_edge("chip 0", next(iter(graph["chip 0"])))
    rows, result = list(graph.edges), ej.decompose(graph, 5, directed=True)
    ax, pos = ej.draw(ej.to_networkx(rows), result), ej.lattice_layout(rows)
    for ring, arcs in enumerate(result.edges):
        assert sorted(arcs_seen(ax, pos, f"cycle {ring}")) == sorted(arcs)


def test_a_damaged_triangular_torus_stays_a_hexagon():
    graph = samples.shuffled(ej.ej_graph((5, 6)))
    hexagon = set(ej.lattice_layout(graph).values())
    graph.remove_edge(0, next(iter(graph[0])))
    pos = ej.lattice_layout(graph)
    assert set(pos.values()) == hexagon
    assert all(math.isclose(span := math.dist(pos[u], pos[v]), 1) or span > 8 for u, v in graph.edges)


def test_a_plain_torus_is_a_rectangle_and_a_gaussian_network_no_strip():
    points = np.array(list(ej.lattice_layout(samples.shuffled(torus(7, 5))).values()))
    assert sorted(np.ptp(points, axis=0)) == [4, 6]
    points = np.array(list(ej.lattice_layout(gaussian(5, 6)).values()))
    assert np.ptp(points, axis=0).max() <= 11


@pytest.mark.parametrize("graph", [nx.cycle_graph(9), torus(3, 3, 3, 3), nx.petersen_graph()])
def test_other_graphs_have_no_lattice_layout(graph):
    with pytest.raises(ej.NotATorusError):
        ej.lattice_layout(graph)


def cylinder():
    return nx.grid_2d_graph(8, 10, periodic=(True, False))


def less_a_block(graph):
    graph.remove_nodes_from([node for node in graph if set(node) <= {2, 3}])
    return graph


PIECES = {
    "dead board": lambda: less_a_block(torus(16, 16)),
    "dead cube": lambda: less_a_block(torus(5, 5, 6)),
    "cylinder": cylinder,
    "helix": lambda: nx.Graph((i, i + step) for step in (1, 7) for i in range(50 - step)),
    "open 3D mesh": lambda: nx.grid_graph([3, 5, 4]),
    "3D with one side open": lambda: nx.grid_graph([3, 5, 6], periodic=[False, True, True]),
}


@pytest.mark.parametrize("piece", PIECES)
def test_every_link_of_a_piece_can_be_followed(piece):
    assert_shows(samples.shuffled(PIECES[piece](), 5, str))


def wrapping(graph):
    pos = ej.lattice_layout(graph)
    assert len(set(pos.values())) == len(graph)
    return sum(not math.isclose(math.dist(pos[u], pos[v]), 1) for u, v in graph.edges)


@pytest.mark.parametrize("seed", range(4))
def test_an_open_side_lies_at_the_border(seed):
    for graph, sides, wraps in [(cylinder(), [7, 9], 10), (nx.grid_2d_graph(5, 9), [4, 8], 0)]:
        graph = samples.shuffled(graph, seed)
        assert sorted(np.ptp(list(ej.lattice_layout(graph).values()), axis=0)) == sides
        assert wrapping(graph) == wraps
    assert wrapping(samples.shuffled(nx.grid_graph([3, 5, 4]), seed)) == 2 * 5 * 4


def test_an_open_mesh_starts_at_the_lower_left():
    pos = ej.lattice_layout(nx.grid_2d_graph(5, 9))
    assert pos[0, 0] == tuple(np.min(list(pos.values()), axis=0))


def test_the_layers_of_an_open_mesh_lead_only_to_those_that_are_there():
    captions = [text.get_text() for text in ej.draw(nx.grid_graph([3, 5, 4])).texts]
    assert captions == ["layer 0  (↗ 1)", "layer 1  (↙ 0, ↗ 2)", "layer 2  (↙ 1)"]


@pytest.mark.parametrize("seed", range(4))
def test_an_open_triangular_patch_keeps_its_shape(seed):
    graph = nx.triangular_lattice_graph(6, 14)
    extent = np.ptp(list(nx.get_node_attributes(graph, "pos").values()), axis=0)
    graph.remove_node((3, 3))
    graph = samples.shuffled(graph, seed)
    assert wrapping(graph) == 0
    assert np.allclose(np.ptp(list(ej.lattice_layout(graph).values()), axis=0), extent)


@pytest.mark.parametrize("prepare", [lambda graph: graph, samples.shuffled])
def test_a_triangular_torus_with_its_sides_cut(prepare):
    graph = ej.torus_graph(9, 6)
    for axis, wraps in [("y", 6 + 5), ("x", 0)]:
        at = nx.get_node_attributes(graph, axis)
        graph.remove_edges_from([(u, v) for u, v in graph.edges if abs(at[u] - at[v]) > 1])
        assert wrapping(prepare(graph)) == wraps


@pytest.mark.parametrize("periodic", [True, False])
def test_the_order_of_the_rows_changes_no_place(periodic):
    machine = nx.grid_graph([8, 6, 5], periodic=periodic)
    machine.remove_nodes_from([(2, 2, 2), (2, 2, 3), (2, 3, 2), (2, 3, 3)])
    machine = nx.relabel_nodes(machine, "chip-{0[0]}-{0[1]}-{0[2]}".format)
    shuffled = nx.Graph(Random(0).sample(list(machine.edges), machine.size()))
    assert ej.lattice_layout(shuffled) == ej.lattice_layout(machine)
