"""Rings in every form, and trees."""

import json
import math

import igraph
import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.collections import LineCollection, PolyCollection

import nx_ejnet as ej
from tests.drawing.test_grid_cuts import arcs_seen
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
        lambda result: pd.DataFrame(result.to_table()).sample(frac=1, random_state=0),
    ],
    ids=["lists", "frame"],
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


def test_the_list_of_a_hamiltonian_path_is_drawn_as_a_path():
    graph = nx.grid_2d_graph(3, 3)
    path, pos = ej.hamiltonian_path(graph), {node: node for node in graph}
    assert drawn_steps(ej.draw(graph, path, pos=pos), pos)["tour"] == sorted(nx.utils.pairwise(path))
    with pytest.raises(ej.InvalidInputError, match="pass what longest_path returns"):
        ej.draw(graph, path[:-1])
    assert len(lines(ej.draw(graph, ej.longest_path(graph, at_most=8)))["tour"]) == 7


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def records(result):
    return pd.DataFrame(result.to_table()).to_dict("records")


def with_one_slow_link():
    graph = nx.Graph(torus(5, 6))
    nx.set_edge_attributes(graph, 100, "bw")
    graph.edges[(1, 1), (1, 2)]["bw"] = 25
    return graph


def test_rings_that_share_links_lie_side_by_side():
    graph = with_one_slow_link()
    rings, pos = ej.decompose(graph, 13, capacity="bw", directed=True), ej.lattice_layout(graph)
    together = ej.draw(graph, rings, directed=True)
    names = [f"cycle {i}" for i in range(13)]
    assert [name for name in legend(together) if name.startswith("cycle")] == names
    strokes = np.concatenate([lines(together)[name] for name in names])
    assert len(np.unique(strokes.mean(axis=1).round(6), axis=0)) == len(strokes) > 13 * len(graph)

    alone = ej.draw(graph, records(rings), directed=True, cycle=12)
    assert sorted(arcs_seen(alone, pos, "cycle 12")) == steps_of(rings.cycles[12])
    assert (alone.get_xlim(), alone.get_ylim()) == (together.get_xlim(), together.get_ylim())


def test_trees_that_share_links_look_the_same_as_their_table():
    graph = with_one_slow_link()
    trees = ej.broadcast_trees(graph, (0, 0), 13, capacity="bw")
    by_result, by_table = lines(ej.draw(graph, trees)), lines(ej.draw(graph, records(trees)))
    assert by_result.keys() == by_table.keys() >= {f"tree {i}" for i in range(13)}
    assert all(np.array_equal(by_result[name], by_table[name]) for name in by_result)


def test_a_legend_says_how_many_rings_it_leaves_out():
    graph = nx.cycle_graph(30)
    nx.set_edge_attributes(graph, {edge: i for i, edge in enumerate(graph.edges)}, "cycle")
    assert legend(ej.draw(graph))[-2:] == ["cycle 29", "23 more"]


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
    assert legend(alone) == ["tree 3", "root"]

    (strokes,) = (c for c in alone.collections if isinstance(c, LineCollection))
    (arrows,) = (c for c in alone.collections if isinstance(c, PolyCollection))
    for (tail, head), arrow in zip(strokes.get_segments(), arrows.get_paths(), strict=True):
        tip, left, right = arrow.vertices[:3]
        assert (tip - (left + right) / 2) @ (head - tail) > 0


@pytest.mark.parametrize(
    "form",
    [
        lambda trees: trees.parents,
        lambda trees: [nx.DiGraph(arcs) for arcs in trees.edges],
        lambda trees: json.loads(pd.DataFrame(trees.to_table()).to_json()),
    ],
    ids=["parents", "digraphs", "json"],
)
def test_trees_in_any_form(form):
    graph = torus(5, 6)
    trees = ej.broadcast_trees(graph, (2, 3))
    ax = ej.draw(graph, form(trees), cycle=2)
    assert sorted(arcs_seen(ax, ej.lattice_layout(graph), "tree 2")) == sorted(trees.edges[2])


def test_the_stubs_of_trees_on_a_hexagon_are_paired_by_numbers():
    graph = ej.ej_graph((3, 4))
    trees, pos = ej.broadcast_trees(graph, 0), ej.lattice_layout(graph)
    ax = ej.draw(graph, trees)

    def nearest(places, point):
        return min(places, key=lambda name: math.dist(places[name], point))

    tags = {text: text.get_position() for text in ax.texts}
    arcs, stubs = [], {}
    for start, end in lines(ax)["tree 4"]:
        tail, head = nearest(pos, start), nearest(pos, end)
        if tail != head:
            arcs.append((tail, head))
            continue
        is_leaving = math.dist(start, pos[tail]) < math.dist(end, pos[tail])
        number = nearest(tags, end if is_leaving else start).get_text()
        stubs.setdefault(number, {})[is_leaving] = tail
    assert stubs
    arcs += [(ends[True], ends[False]) for ends in stubs.values()]
    assert sorted(arcs) == sorted(trees.edges[4])


# In K5 the inner nodes of these are a and b, and c and d. Their edges lead away from no root.
TWO_TREES = [["ab", "ac", "db", "ea"], ["cd", "bc", "ad", "ce"]]


@pytest.mark.parametrize("form", ["result", "table", "graphs", "edges"])
def test_completely_independent_trees_have_inner_nodes_and_no_root(form):
    result = ej.completely_independent_trees(GRAPH)
    edges = [list(map(tuple, tree)) for tree in TWO_TREES] if form in ("graphs", "edges") else result.edges
    given = {"result": result, "table": result.to_table(), "graphs": map(nx.Graph, edges), "edges": edges}
    ax = ej.draw(GRAPH, given[form], pos=POS)
    assert legend(ax) == ["no tree", "tree 0", "tree 1"]
    assert not any(isinstance(c, PolyCollection) for c in ax.collections)

    dots = ax.collections[-1]
    colour_at = dict(zip(map(tuple, dots.get_offsets()), map(tuple, dots.get_facecolor()), strict=True))
    expected = {}
    for tree, strokes in zip(map(nx.Graph, edges), ax.collections[1:3], strict=True):
        expected |= {
            tuple(POS[node]): tuple(strokes.get_color()[0]) for node in tree if tree.degree[node] > 1
        }
    assert colour_at == expected


def test_too_many_trees_get_advice_about_trees():
    with pytest.raises(ej.TooLargeError, match=r"Too many trees to draw: 501.*some of the trees"):
        ej.draw(nx.MultiGraph([(0, 1)] * 501), [{1: 0}] * 501)


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (nx.path_graph(["a", "b" * 100_000]), {"with_labels": True}),
        (nx.path_graph(2), {"labels": {0: "b\n" * 50_000}}),
        (nx.Graph([(0, 1, {"cycle": "b" * 100_000})]), {}),
    ],
    ids=["node", "label", "mark"],
)
def test_a_huge_text_is_refused(graph, options):
    with pytest.raises(ej.TooLargeError, match=r"Too many letters.*the limit is 1000"):
        ej.draw(graph, **options)
    assert not plt.get_fignums()


def test_the_tree_of_one_node():
    graph = nx.empty_graph(1)
    ax = ej.draw(graph, ej.broadcast_trees(graph, 0), with_labels=True)
    assert legend(ax) == ["root"]


def test_a_legend_stays_in_a_figure_that_the_picture_nearly_fills():
    graph = ej.ej_graph((3, 4), cycles=False)
    ax = ej.draw(graph, routes=nx.node_disjoint_paths(graph, 0, 20))
    ax.figure.canvas.draw()
    assert ax.get_legend().get_window_extent().y0 >= 0


def test_a_long_legend_stays_in_the_figure():
    graph = nx.cycle_graph(21)
    nx.set_edge_attributes(graph, {edge: i for i, edge in enumerate(graph.edges)}, "cycle")
    figure, ax = plt.subplots(figsize=(7, 7.6), layout="constrained")
    ej.draw(graph, ax=ax)
    figure.canvas.draw()
    assert ax.get_legend().get_window_extent().y0 >= 0
