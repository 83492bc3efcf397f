"""Labels, and the sizes of things."""

import math
import re
from itertools import combinations

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import PolyCollection

import nx_ejnet as ej
from tests.lattices import torus, twisted


def upright(ax):
    return [text for text in ax.texts if text.get_style() == "normal" and "layer" not in text.get_text()]


def assert_legible(ax):
    ax.figure.draw_without_rendering()
    assert min(text.get_fontsize() for text in ax.texts) >= 6
    boxes = np.array([text.get_window_extent().extents for text in ax.texts])
    lows, highs = boxes[:, :2], boxes[:, 2:]
    assert (lows[:, None] < highs).all(axis=2)[(lows < highs[:, None]).all(axis=2)].sum() == len(boxes)


@pytest.mark.parametrize("labels", [{0: "a", 2: 5}, {0: "a", 2: 5}.get])
def test_labels_come_from_a_mapping_or_a_function(labels):
    assert [text.get_text() for text in ej.draw(nx.cycle_graph(4), labels=labels).texts] == ["a", "5"]


@pytest.mark.parametrize(
    "options",
    [
        {"labels": "name"},
        {"labels": ["a", "b", "c"]},
        {"labels": {"0": "a"}},
        {"labels": "abc".index},
        {"node_size": -1},
        {"node_size": [1, 2]},
        {"node_size": True},
        {"font_size": "large"},
        {"font_size": math.nan},
        {"font_size": {0: 8}},
    ],
)
def test_a_bad_style_is_named_and_opens_no_figure(options):
    with pytest.raises(ej.InvalidInputError, match=f"^{next(iter(options))} is"):
        ej.draw(nx.cycle_graph(3), **options)
    assert not plt.get_fignums()


@pytest.mark.parametrize(("node_size", "font_size"), [(200, 9), ([100, 200, 300], {0: 7, 1: 8, 2: 9})])
def test_sizes_are_those_of_networkx(node_size, font_size):
    graph, options = nx.cycle_graph(3), {"node_size": node_size, "font_size": font_size, "with_labels": True}
    ours, theirs = plt.subplots(1, 2)[1]
    ej.draw(graph, ax=ours, **options)
    nx.draw_networkx_nodes(graph, nx.circular_layout(graph), node_size=node_size, ax=theirs)
    assert (ours.collections[-1].get_sizes() == theirs.collections[0].get_sizes()).all()
    fonts = list(font_size.values()) if isinstance(font_size, dict) else [font_size] * 3
    assert [text.get_fontsize() for text in ours.texts] == fonts


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("graph", [torus(3, 3, 3), torus(3, 12)], ids=["layers", "plane"])
def test_a_new_figure_grows_until_its_labels_can_be_read(graph):
    assert_legible(ej.draw(graph, labels="chip number {}".format))


def test_small_labels_come_with_advice_that_works():
    network = ej.EJNetwork((2, 3))
    graph = ej.ej_graph(network)
    with pytest.warns(UserWarning, match="too small to read") as caught:
        ej.draw(graph, labels=network.label, ax=plt.figure(figsize=(1.5, 1.5)).add_axes((0, 0, 1, 1)))
    assert caught[0].filename == __file__
    inches = re.search(r"([\d.]+) x ([\d.]+) inches", str(caught[0].message)).groups()
    ax = plt.figure(figsize=list(map(float, inches))).add_axes((0, 0, 1, 1))
    assert_legible(ej.draw(graph, labels=network.label, ax=ax))


@pytest.mark.parametrize("graph", [ej.ej_graph((2, 4)), twisted(3, 3, 6)], ids=["hexagon", "layers"])
def test_the_label_at_a_stub_is_where_it_leads(graph):
    ax, pos = ej.draw(graph, with_labels=True), ej.lattice_layout(graph)
    notes = {text.get_position(): text.get_text() for text in ax.texts if text not in upright(ax)}
    read = []
    for ends in (ends for c in ax.collections[:-1] for ends in c.get_segments() if math.dist(*ends) < 0.9):
        node = min(pos, key=lambda node: min(math.dist(pos[node], end) for end in ends))
        tip = max(ends, key=lambda end: math.dist(pos[node], end))
        beyond = tip + 0.25 * np.sign((tip - pos[node]).round(6)) * [1, 0.2]
        read.append((str(node), notes[min(notes, key=lambda place: math.dist(place, beyond))]))
    wrapping = [(str(u), str(v)) for u, v in graph.edges if math.dist(pos[u], pos[v]) > 1.1]
    assert sorted(read) == sorted(wrapping + [(v, u) for u, v in wrapping])


@pytest.mark.parametrize("options", [{}, {"with_labels": True}])
def test_panels_share_a_frame_that_holds_every_switch(options):
    graph, frames = ej.ej_graph((2, 2)), set()
    for cycle in (None, 0, 2):
        ax = ej.draw(graph, cycle=cycle, switches=True, **options)
        frames.add(ax.axis())
        shades = [path for c in ax.collections if isinstance(c, PolyCollection) for path in c.get_paths()]
        assert all(ax.viewLim.contains(*corner) for path in shades for corner in path.vertices)
    assert len(frames) == 1


def test_panels_of_bent_edges_share_a_frame():
    graph = nx.complete_graph(5)
    rings, pos = ej.decompose(graph), {node: (node, 0) for node in graph}
    frames = [ej.draw(graph, rings, cycle=cycle, pos=pos).axis() for cycle in (None, 0, 1)]
    assert all(np.allclose(*pair) for pair in combinations(frames, 2))


def test_a_name_that_starts_with_an_underscore_is_in_the_legend():
    graph = nx.complete_graph(5)
    ej.annotate(graph, attr="_ring")
    legend = ej.draw(graph, attr="_ring").get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["_ring 0", "_ring 1"]


def test_a_line_bends_round_a_wide_label_only_if_it_would_cross_it():
    graph = nx.Graph([("left", "right")])
    graph.add_node("a rather long name")

    def corners(right):
        pos = {"left": np.subtract(10, right), "right": right, "a rather long name": (5, 4.2)}
        ax = ej.draw(graph, pos=pos, with_labels=True, font_size=12)
        return len(ax.collections[0].get_segments()[0])

    assert corners((10, 5)) == 2
    assert corners((6, 10)) > 2


def test_a_time_out_while_labels_are_made_stays_what_it_is():
    def timed_out(_node):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        ej.draw(nx.path_graph(2), labels=timed_out)
