"""The generators' positions, and which edges wrap."""

import math

import igraph
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from tests import samples
from tests.lattices import awkward, gaussian

GENERATED = [
    ("ej", [(3, 4)], {}),
    ("ej", [(-4, 6)], {}),
    ("ej", [2], {"cycles": False}),
    ("torus", [7, 5], {"twist": 2}),
    ("torus", [2, 5], {"cycles": False}),
    ("lattice", [[4, 4]], {}),
    ("lattice", [[9]], {}),
    ("lattice", [[1]], {}),
    ("lattice", [[2, 2, 2]], {}),
    ("lattice", [[5, 1, 3, 4]], {}),
    ("lattice", [[40], [1, 7]], {}),
    ("lattice", [ej.Lattice.gaussian(3 + 5j)], {}),
    ("lattice", [ej.Lattice.eisenstein((2, 3))], {}),
    ("lattice", [ej.Torus(6, 4)], {}),
]


def assert_placed(graph):
    pos = dict(graph.nodes(data="pos"))
    assert pos == ej.lattice_layout(graph)
    assert len(set(pos.values())) == len(graph)
    assert {type(part) for point in pos.values() for part in point} == {float}
    for u, v, wraps in graph.edges(data="wraps"):
        assert wraps is not math.isclose(math.dist(pos[u], pos[v]), 1)


@pytest.mark.parametrize(("family", "arguments", "options"), GENERATED, ids=str)
def test_both_libraries_get_the_layout_and_nothing_else_changes(family, arguments, options):
    generate = getattr(ej, f"{family}_graph")
    graph = generate(*arguments, **options, with_positions=True)
    assert_placed(graph)

    twin = getattr(ej, f"{family}_igraph")(*arguments, **options, with_positions=True)
    assert twin["layout"] == [pos for _, pos in graph.nodes(data="pos")]
    assert twin["layout"] == list(ej.lattice_layout(twin).values())
    assert twin.es["wraps"] == [graph.edges[edge]["wraps"] for edge in twin.get_edgelist()]

    for data in graph.nodes.values():
        del data["pos"]
    for data in graph.edges.values():
        del data["wraps"]
    assert nx.utils.graphs_equal(graph, generate(*arguments, **options))


def test_lattices_with_loops_and_repeats_are_placed_or_have_over_three_steps():
    for lattice in map(awkward, range(60)):
        around = lattice.neighbors(0)
        steps = {frozenset(pair) for pair in np.reshape(around, (2, -1)).T.tolist()} - {frozenset([0])}
        if len(steps) <= 3:
            options = {"cycles": False, "with_positions": True, "create_using": nx.MultiDiGraph}
            assert_placed(ej.lattice_graph(lattice, **options))


def test_the_first_step_runs_to_the_right_unless_another_is_longer():
    def positions(graph):
        return dict(graph.nodes(data="pos"))

    assert positions(ej.lattice_graph([5, 5], with_positions=True))[5] == (1, 0)
    assert positions(ej.lattice_graph([4, 6], with_positions=True))[1] == (1, 0)
    as_lattice = ej.lattice_graph(ej.Torus(7, 4, twist=2), with_positions=True)
    assert positions(as_lattice) == positions(ej.torus_graph(7, 4, twist=2, with_positions=True))


def test_four_steps_are_refused():
    graph = nx.path_graph(3)
    with pytest.raises(ej.InvalidInputError, match="with_positions"):
        ej.lattice_graph([3, 3, 3, 3], with_positions=True, create_using=graph)
    assert len(graph) == 3


def test_igraph_plots_the_hexagon():
    graph = ej.ej_igraph((5, 6), with_positions=True)
    graph.delete_edges(graph.es.select(wraps=True))
    assert graph.ecount() == 3 * 5 * 16  # in a hexagon with 5 steps to a side
    artist = igraph.plot(graph, plt.subplots()[1])
    points = np.array(artist.get_vertices().get_offsets())
    assert np.allclose([math.dist(*points[list(edge)]) for edge in graph.get_edgelist()], 1)


@pytest.mark.parametrize("alpha", [(3, 4), (4, 4), (2, 6), (5, -2), (1, 7)])
def test_a_gaussian_network_is_the_diamond_round_node_0(alpha):
    lattice = ej.Lattice.gaussian(alpha)
    built = ej.lattice_graph(lattice, with_positions=True)
    assert dict(built.nodes(data="pos")) == {node: lattice.displacement(0, node) for node in built}
    for graph in built, samples.shuffled(gaussian(*map(abs, alpha)), 1):
        hops = {node: abs(x) + abs(y) for node, (x, y) in ej.lattice_layout(graph).items()}
        assert hops == nx.shortest_path_length(graph, 0)


@pytest.mark.parametrize("lattice", [ej.Lattice.gaussian(5 + 6j), ej.Lattice([6, 4, 5])], ids=str)
def test_damage_moves_no_node_and_a_wrong_name_is_not_believed(lattice):
    graph = ej.lattice_graph(lattice, with_positions=True)
    graph.remove_node(0)
    graph.remove_edge(*list(graph.edges)[9])
    assert ej.lattice_layout(graph) == dict(graph.nodes(data="pos"))
    for name in ["Lattice([7, 9])", "Lattice(of mine)", "Lattice( )", "Lattice(3, 4, 5)"]:
        graph.name = name
        pos = ej.lattice_layout(graph)
        graph.name = ""
        assert pos == ej.lattice_layout(graph)
