"""Labels that are coordinates already."""

import cmath
import math
from itertools import product
from random import Random

import igraph
import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from tests.drawing.test_grid_cuts import assert_shows
from tests.drawing.test_painting import signs

AXES = {degrees: cmath.rect(1, math.radians(degrees)) for degrees in (60, 90, 120)}


def point(label, degrees):
    z = label[0] + label[1] * AXES[degrees]
    return z.real, z.imag


def by_hand(a, b, degrees, *, centred=True):
    """The integers x + y * axis modulo a + b * axis. Each class is named by its shortest member, or first."""
    axis = AXES[degrees]
    modulus, order = a + b * axis, round(abs(a + b * axis) ** 2)

    def residue(x, y):
        z = (x + y * axis) / modulus * order
        return round(z.imag / axis.imag) % order, round(z.real - z.imag / axis.imag * axis.real) % order

    span = range(-a - b, a + b + 1) if centred else range(a + b + 1)
    names = {}
    for label in sorted(product(span, repeat=2), key=lambda label: math.hypot(*point(label, degrees))):
        names.setdefault(residue(*label), label)
    steps = [(1, 0), (0, 1), *{60: [(-1, 1)], 90: [], 120: [(1, 1)]}[degrees]]
    edges = [((x, y), names[residue(x + dx, y + dy)]) for x, y in names.values() for dx, dy in steps]
    return nx.Graph(Random(0).sample(edges, len(edges)))


def assert_at_labels(graph, degrees):
    pos = ej.lattice_layout(graph)
    assert np.allclose([pos[node] for node in graph], [point(node, degrees) for node in graph])


@pytest.mark.parametrize("degrees", AXES)
@pytest.mark.parametrize(("a", "b"), [(3, 2), (5, 5), (7, 0)])
def test_each_node_lies_at_its_label(a, b, degrees):
    assert_at_labels(by_hand(a, b, degrees), degrees)


@pytest.mark.parametrize("degrees", [60, 120])
def test_labels_that_start_at_0_give_a_hexagon_round_it(degrees):
    graph = by_hand(6, 0, degrees, centred=False)
    pos = ej.lattice_layout(graph)
    assert np.allclose([pos[0, 0], pos[1, 0], pos[0, 1]], [(0, 0), (1, 0), point((0, 1), degrees)])
    assert all(math.isclose(math.hypot(*pos[node]), 1) for node in graph[0, 0])


@pytest.mark.parametrize("degrees", [60, 90])
def test_damage_shows_where_the_labels_say(degrees):
    graph = by_hand(5, 6, degrees)
    graph.remove_node((0, 0))
    graph.remove_edge((1, 2), (2, 2))
    assert_at_labels(graph, degrees)
    seen = signs(ej.draw(graph))
    assert np.allclose(seen["dead node"] + seen["dead link"], [(0, 0), point((1.5, 2), degrees)])


@pytest.mark.parametrize("periodic", [True, False, (False, True)])
def test_square_tori_cylinders_and_meshes(periodic):
    graph = nx.grid_2d_graph(range(1, 6), range(-3, 5), periodic=periodic)
    assert_at_labels(graph, 90)
    assert_shows(graph)


def test_the_stubs_of_a_twisted_square_torus_can_be_followed():
    assert_shows(by_hand(3, 5, 90))


@pytest.mark.parametrize("is_cylinder", [False, True])
def test_an_open_triangular_piece(is_cylinder):
    graph = nx.grid_2d_graph(7, 5, periodic=(is_cylinder, False))
    graph.add_edges_from(((x, y + 1), ((x + 1) % 7, y)) for x in range(6 + is_cylinder) for y in range(4))
    assert_at_labels(graph, 60)
    assert not signs(ej.draw(graph))


def test_an_igraphs_names_count_as_labels():
    graph = by_hand(3, 4, 60)
    named = igraph.Graph.TupleList(graph.edges)
    pos = ej.lattice_layout(named)
    assert np.allclose(list(pos.values()), [point(name, 60) for name in named.vs["name"]])


@pytest.mark.parametrize("degrees", [60, 90])
def test_pairs_that_are_no_coordinates_are_only_names(degrees):
    graph = nx.relabel_nodes(by_hand(4, 5, degrees), lambda node: node[::-1] if sum(node) == 1 else node)
    as_numbers = nx.convert_node_labels_to_integers(graph, ordering="sorted")
    assert list(ej.lattice_layout(graph).values()) == list(ej.lattice_layout(as_numbers).values())
