"""Rings in every form, and trees."""

import math

import igraph
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.collections import LineCollection, PolyCollection

import nx_ejnet as ej
from tests.drawing.test_layers import arcs_seen
from tests.drawing.test_picture import drawn_steps, lines
from tests.lattices import torus

GRAPH = nx.complete_graph("abcde")
POS = nx.circular_layout(GRAPH)


def steps_of(ring):
    return sorted(nx.utils.pairwise(ring, cyclic=True))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    "form",
    [
        lambda result: result.cycles,
        lambda result: result.to_table(),
        lambda result: pd.DataFrame(result.to_table()).sample(frac=1, random_state=0),
    ],
    ids=["lists", "dict", "frame"],
)
def test_rings_in_any_form(form, directed):
    result = ej.decompose(GRAPH, directed=directed)
    drawn = drawn_steps(ej.draw(GRAPH, form(result), pos=POS, directed=directed), POS)
    assert drawn == {f"cycle {i}": steps_of(ring) for i, ring in enumerate(result.cycles)}


def test_one_list_is_a_ring_and_the_table_of_a_path_is_a_path():
    assert drawn_steps(ej.draw(GRAPH, list("acebd"), pos=POS), POS)["cycle 0"] == steps_of("acebd")
    path = ej.longest_path(GRAPH, at_most=3)
    drawn = drawn_steps(ej.draw(GRAPH, path.to_table(), pos=POS), POS)
    assert drawn["tour"] == sorted(nx.utils.pairwise(path.nodes))


@pytest.mark.parametrize(
    ("rings", "message"),
    [
        ([list("abcdx")], "cycle 0 visits 'x'"),
        ([list("abcd")], "cycle 0 does not visit node 'e'"),
        ([list("abcde"), list("abdce")], r"cycle 1 takes the step \('a', 'b'\)"),
        ({"source": ["a"], "target": ["x"], "tree": [3]}, "tree 3 visits 'x'"),
        ({"source": ["a", "a"], "target": ["b", "b"], "tree": [0, 1]}, r"tree 1 takes the step \('a', 'b'\)"),
        ({"source": ["a", "c"], "target": ["b", "d"], "tree": [0, 0]}, "one root"),
    ],
)
def test_a_misfit_is_named(rings, message):
    with pytest.raises(ej.InvalidInputError, match=message):
        ej.draw(GRAPH, rings)
    assert not plt.get_fignums()


def test_a_result_shows_on_the_graph_as_it_was_before_a_node_died():
    result = ej.decompose(GRAPH.subgraph("abcd"), 1)
    assert len(lines(ej.draw(GRAPH, result))["cycle 0"]) == 4


def test_rings_with_a_rate_may_share_a_link():
    rings = ["abcde", "abdce"]
    rows = [
        {"source": u, "target": v, "cycle": cycle, "position": position, "rate": 50}
        for cycle, ring in enumerate(rings)
        for position, (u, v) in enumerate(nx.utils.pairwise(ring, cyclic=True))
    ]
    ax = ej.draw(GRAPH, rows, pos=POS)
    middles = np.concatenate(list(lines(ax).values())).mean(axis=1)
    assert len(np.unique(middles.round(6), axis=0)) == 5 + 5 + 3
    for cycle, ring in enumerate(rings):
        ax = ej.draw(GRAPH, pd.DataFrame(rows), cycle=cycle, pos=POS)
        assert drawn_steps(ax, POS) == {f"cycle {cycle}": steps_of(ring)}


def test_an_igraph_shows_its_names():
    graph = igraph.Graph.TupleList(["ab", "bc", "ca"])
    graph.vs[2]["name"] = None
    assert [text.get_text() for text in ej.draw(graph, ["a", "b", 2], with_labels=True).texts] == [
        "a",
        "b",
        "2",
    ]
    assert [text.get_text() for text in ej.draw(graph, labels={"b": "B", 2: "C"}).texts] == ["B", "C"]


@pytest.mark.parametrize("kind", [lambda graph: graph, nx.DiGraph, lambda graph: list(graph.edges)])
def test_each_tree_can_be_followed_from_its_root(kind):
    graph = kind(torus(5, 6))
    trees, pos = ej.broadcast_trees(graph, (2, 3)), ej.lattice_layout(graph)
    together = ej.draw(graph, trees)
    alone = ej.draw(graph, trees.to_table(), cycle=3)
    for ax, tree in [(together, 0), (together, 1), (together, 2), (together, 3), (alone, 3)]:
        assert sorted(arcs_seen(ax, pos, f"tree {tree}")) == sorted(trees.edges[tree])
        (root,) = (c for c in ax.collections if c.get_label() == "root")
        assert math.dist(root.get_offsets()[0], pos[2, 3]) == 0
    assert [text.get_text() for text in alone.get_legend().get_texts()] == ["tree 3", "root"]

    (strokes,) = (c for c in alone.collections if isinstance(c, LineCollection))
    (arrows,) = (c for c in alone.collections if isinstance(c, PolyCollection))
    for (tail, head), arrow in zip(strokes.get_segments(), arrows.get_paths(), strict=True):
        tip, left, right = arrow.vertices[:3]
        assert (tip - (left + right) / 2) @ (head - tail) > 0


def test_the_tree_of_one_node():
    graph = nx.empty_graph(1)
    ax = ej.draw(graph, ej.broadcast_trees(graph, 0), with_labels=True)
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["root"]
