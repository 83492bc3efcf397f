"""Routes over a picture, and the colours of nodes."""

import itertools

import igraph
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_hex

import nx_ejnet as ej
from tests.drawing.test_grid_cuts import arcs_seen
from tests.drawing.test_link_groups import legend
from tests.drawing.test_picture import drawn_steps

PATH = nx.path_graph(4)
ON_A_LINE = {node: (node, 0) for node in PATH}


def artist(ax, name):
    (found,) = (c for c in ax.collections if c.get_label() == name)
    return found


def colours_at(ax):
    """The colour of the topmost marker at each point."""
    colours = {}
    markers = [c for c in ax.collections if isinstance(c, PathCollection) and c.get_zorder() == 3]
    for c in markers:
        fills = np.broadcast_to(c.get_facecolor(), (len(c.get_offsets()), 4))
        colours.update(zip(map(tuple, c.get_offsets().tolist()), map(to_hex, fills), strict=True))
    return colours


@pytest.mark.parametrize("sides", [[5, 6], [3, 4, 5]])
def test_routes_can_be_followed_across_borders_and_layers(sides):
    graph = nx.grid_graph(sides, periodic=True)
    first, last = min(graph), max(graph)
    routes, pos = list(nx.node_disjoint_paths(graph, first, last)), ej.lattice_layout(graph)
    ax = ej.draw(graph, routes=iter(routes))
    for i, route in enumerate(routes):
        assert sorted(arcs_seen(ax, pos, f"route {i}")) == sorted(nx.utils.pairwise(route))
    assert len({to_hex(artist(ax, f"route {i}").get_color()[0]) for i in range(len(routes))}) == len(routes)
    assert np.allclose(artist(ax, "start").get_offsets(), [pos[first]])
    assert np.allclose(artist(ax, "end").get_offsets(), [pos[last]])


def test_rings_fade_and_only_the_stubs_of_routes_have_numbers():
    graph = ej.ej_graph((3, 4))
    plain, ax = ej.draw(graph), ej.draw(graph, routes=np.array([2, 3, 4]))
    assert legend(ax) == ["route", "cycle 0", "cycle 1", "cycle 2", "start", "end"]
    assert artist(ax, "cycle 0").get_color().min() > 0.7 > artist(plain, "cycle 0").get_color().min()
    assert [text.get_text() for text in ax.texts] == ["1", "1"]


@pytest.mark.parametrize(
    ("routes", "steps"),
    [
        ([(0, 1), (1, 2)], {"route": [((0, 1), (1, 2))]}),
        ([[0, 1], [1, 2]], {"route 0": [(0, 1)], "route 1": [(1, 2)]}),
        ([(2, 1, 0), (0, 1)], None),
        ([[(1, 2), (0, 1)]], {"route": [((1, 2), (0, 1))]}),
        ([2], {}),
        ([], {}),
    ],
)
def test_a_tuple_is_a_node_if_the_graph_has_it(routes, steps):
    graph = nx.Graph([(0, 1), (1, 2), ((0, 1), (1, 2))])
    graph.edges[(0, 1), (1, 2)]["cycle"] = 0
    pos = nx.circular_layout(graph)
    if steps is None:
        with pytest.raises(ej.InvalidInputError, match=r"visits \(2, 1, 0\)"):
            ej.draw(graph, routes=routes)
    else:
        drawn = drawn_steps(ej.draw(graph, routes=routes, pos=pos), pos)
        assert {name: drawn[name] for name in drawn if "route" in name} == steps


def test_an_igraph_takes_names():
    graph = igraph.Graph.TupleList(["ab", "bc", "cd"])
    ax = ej.draw(graph, routes=["c", "b", 0], node_color={"d": "red"}, pos=ON_A_LINE)
    assert drawn_steps(ax, ON_A_LINE)["route"] == [(1, 0), (2, 1)]
    assert legend(ax) == ["route", "start", "end"]
    assert colours_at(ax)[3, 0] == "#ff0000" != colours_at(ax)[2, 0]


def test_a_route_bends_as_its_edge_does():
    ax = ej.draw(nx.complete_graph(4), routes=[3, 0], pos=ON_A_LINE)
    edges, route = (c.get_segments() for c in ax.collections if isinstance(c, LineCollection))
    assert any(edge.shape == route[0].shape and np.allclose(edge[::-1], route[0]) for edge in edges)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"routes": [[0, 1], [1, 3]]}, "route 1 goes from 1 to 3, and no edge does"),
        ({"routes": [1, 0], "directed": True}, "from 1 to 0"),
        ({"routes": [0, 0]}, "from 0 to 0"),
        ({"routes": [0, 9]}, "visits 9"),
        ({"routes": [[0, 1], []]}, "route 1 has no nodes"),
        ({"routes": {0, 1}}, "in order"),
        ({"routes": 3}, "in order"),
        ({"node_color": {9: "red"}}, "key 9"),
        ({"node_color": ["red", "blue"]}, "each of 4 nodes"),
        ({"node_color": [10**400] * 4}, "not a colour"),
        ({"node_color": "reddish"}, "'reddish', which is not a colour"),
        ({"node_color": itertools.cycle("rgb")}, "each of 4 nodes"),
        ({"node_size": itertools.repeat(30)}, "each of 4 nodes"),
    ],
)
def test_a_refusal_names_the_value(options, message):
    graph = nx.DiGraph(list(PATH.edges)) if "directed" in options else PATH
    with pytest.raises(ej.InvalidInputError, match=message):
        ej.draw(graph, **options)
    assert not plt.get_fignums()


@pytest.mark.parametrize(
    "node_color", ["red", (0.1, 0.5, 0.9), ["r", (0, 1, 1), "#123456", "C1"], [3, 1, 4, 1.5]]
)
@pytest.mark.filterwarnings("ignore:.c. argument")
def test_node_colours_are_those_of_networkx(node_color):
    nx.draw_networkx_nodes(PATH, ON_A_LINE, node_color=node_color)
    (theirs,) = plt.gca().collections
    theirs.set_zorder(3)
    theirs.update_scalarmappable()
    assert colours_at(ej.draw(PATH, pos=ON_A_LINE, node_color=node_color)) == colours_at(theirs.axes)


def test_a_label_can_be_read_on_any_colour():
    ax = ej.draw(PATH, with_labels=True, node_color={0: "navy", 1: "yellow"})
    assert [text.get_color() for text in ax.texts] == ["white", "black", "black", "black"]


def test_routes_that_never_end_are_refused():
    graph = nx.complete_graph(20)
    for routes in nx.all_simple_paths(graph, 0, 1), itertools.cycle(graph), [itertools.cycle(graph)]:
        with pytest.raises(ej.TooLargeError, match="counting no further"):
            ej.draw(graph, routes=routes)


def test_a_route_may_have_more_nodes_than_there_may_be_routes():
    ax = ej.draw(PATH, routes=iter([0, 1] * 300), pos=ON_A_LINE)
    assert len(artist(ax, "route").get_segments()) == 599
