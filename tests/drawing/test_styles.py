"""The colours, line styles and widths of a picture, and how a repair's changes show."""

import itertools

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_hex, to_rgb

import nx_ejnet as ej
from tests import samples

G = ej.ej_graph((3, 4))


def collections(ax):
    return {c.get_label(): c for c in ax.collections if isinstance(c, LineCollection)}


def colours(ax):
    return [to_hex(c.get_color()[0]) for c in collections(ax).values()]


def dots(ax):
    (found,) = (c for c in ax.collections if isinstance(c, PathCollection))
    return found


def on_a_circle(graph):
    """Positions at which no line bends or wraps, and the node at each."""
    pos = nx.circular_layout(graph)
    return pos, lambda point: min(pos, key=lambda node: np.linalg.norm(pos[node] - point))


@pytest.mark.parametrize("graph", [G, samples.shuffled(G, 1, str), nx.grid_2d_graph(3, 4)])
def test_a_series_goes_by_node(graph):
    hops = pd.Series(nx.shortest_path_length(graph, next(iter(graph))))
    pos, node_at = on_a_circle(graph)
    drawn = dots(ej.draw(graph, pos=pos, node_color=hops, node_size=10 + hops, cmap="Greys"))
    expected = np.array([hops.to_dict()[node_at(point)] for point in drawn.get_offsets()])
    assert np.allclose(drawn.get_facecolor(), plt.get_cmap("Greys")(expected / hops.max()))
    assert list(drawn.get_sizes()) == list(10 + expected)


def test_the_first_three_rings_and_the_other_edges_differ_in_grey():
    graph = nx.complete_graph(8)
    rgb = np.array([to_rgb(colour) for colour in colours(ej.draw(graph, ej.decompose(graph)))])
    levels = np.sort(255 * rgb @ [0.299, 0.587, 0.114])
    assert len(levels) == 4
    assert np.diff(levels).min() >= 40


@pytest.mark.parametrize(
    ("edge_color", "expected"),
    [
        ("k", ["#000000"] * 3),
        ((1, 0, 0), ["#ff0000"] * 3),
        (("r", "b", "k"), ["#ff0000", "#0000ff", "#000000"]),
        (np.eye(3), ["#ff0000", "#00ff00", "#0000ff"]),
        ({2: "r", 0: "b", 1: "k", 3: "y"}, ["#0000ff", "#000000", "#ff0000"]),
    ],
)
def test_a_colour_for_all_rings_or_for_each(edge_color, expected):
    ax = ej.draw(G, edge_color=edge_color)
    assert colours(ax) == [to_hex(line.get_color()) for line in ax.get_legend().get_lines()] == expected
    assert colours(ej.draw(G, edge_color=edge_color, cycle=2)) == expected[2:]


def test_other_edges_take_the_colour_only_if_there_is_no_ring():
    graph = nx.complete_graph(4)
    assert colours(ej.draw(graph, edge_color="r")) == ["#ff0000"]
    assert colours(ej.draw(graph, ej.decompose(graph), edge_color="r")) == ["#cccccc", "#ff0000"]


def test_a_style_for_all_trees_or_for_each():
    def dashes(style):
        ax = ej.draw(G, ej.broadcast_trees(G, 0, 2), style=style, width=1)
        ax.figure.canvas.draw()
        return [collections(ax)[name].get_linestyle()[0][1] for name in ("tree 0", "tree 1")]

    assert dashes(["-", (0, (5, 2))]) == [None, [5, 2]]
    assert dashes((0, (5, 2))) == [[5, 2]] * 2


def test_widths_follow_the_order_of_the_edges():
    assert {width for c in collections(ej.draw(G, width=4)).values() for width in c.get_linewidth()} == {4}
    graph = samples.shuffled(nx.complete_graph(6))
    pos, node_at = on_a_circle(graph)
    ax = ej.draw(graph, ej.decompose(graph), pos=pos, width=[u * v / 5 for u, v in graph.edges])
    for lines in collections(ax).values():
        for path, width in zip(lines.get_segments(), lines.get_linewidth(), strict=True):
            assert width == node_at(path[0]) * node_at(path[-1]) / 5


@pytest.mark.parametrize(
    "options",
    [
        {"edge_color": "reddish"},
        {"edge_color": ["r", "b"]},
        {"edge_color": itertools.cycle("rgb")},
        {"edge_color": {7: "r"}},
        {"style": "wavy"},
        {"style": (0, (1, 2, 3))},
        {"style": (0, (0, 0))},
        {"style": []},
        {"width": -1},
        {"width": [1, 2, 3]},
        {"width": dict.fromkeys(range(111), 1)},
        {"cmap": "no such map"},
        {"cmap": [1]},
        {"node_color": pd.Series([1, 2], index=[0, 0])},
    ],
    ids=lambda options: next(iter(options)),
)
def test_refusals_name_the_argument(options):
    with pytest.raises(ej.InvalidInputError, match=f"^{next(iter(options))} "):
        ej.draw(G, **options)
    assert not plt.get_fignums()


@pytest.mark.parametrize("library", [nx.Graph, ej.to_igraph])
@pytest.mark.parametrize("word", ["cycle", "tree"])
def test_the_changed_edges_of_a_repair_are_bold(library, word):
    graph = nx.convert_node_labels_to_integers(samples.shuffled(G, 2))
    before = ej.annotate(graph) if word == "cycle" else ej.broadcast_trees(graph, 0, 3)
    graph.remove_edges_from([edges[9] for edges in before.edges])
    pos, node_at = on_a_circle(graph)
    graph = library(graph)
    after = ej.repair(graph) if word == "cycle" else ej.repair_trees(graph, before)
    ax = ej.draw(graph, after, pos=pos)
    assert "changed" in [text.get_text() for text in ax.get_legend().get_texts()]
    usual = collections(ax)[f"no {word}"].get_linewidth()[0]
    for mark, changed in zip(after.marks, after.changed, strict=True):
        lines = collections(ax)[f"{word} {mark}"]
        paths = zip(lines.get_segments(), itertools.cycle(lines.get_linewidth()))
        bold = [sorted(map(node_at, path[[0, -1]])) for path, width in paths if width > 1.5 * usual]
        ends = changed if library is nx.Graph else [graph.es[edge].tuple for edge in changed]
        assert sorted(bold) == sorted(map(sorted, ends))
    assert any(after.changed)
