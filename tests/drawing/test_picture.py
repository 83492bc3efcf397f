import io
import math
import random
import sys

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import LineCollection, PolyCollection

import nx_ejnet as ej
from tests import samples


def lines(ax):
    """The two ends of every line, by its name in the legend."""
    return {
        c.get_label(): np.array([path[[0, -1]] for path in c.get_segments()])
        for c in ax.collections
        if isinstance(c, LineCollection)
    }


def lengths(segments):
    return np.linalg.norm(segments[:, 0] - segments[:, 1], axis=1)


def parallelograms(ax):
    return [p.vertices[:4] for c in ax.collections if isinstance(c, PolyCollection) for p in c.get_paths()]


@pytest.mark.parametrize("prepare", [lambda graph: graph, samples.shuffled])
def test_the_hexagonal_mesh_is_a_hexagon(prepare):
    graph = prepare(ej.ej_graph((5, 6)))
    pos = ej.lattice_layout(graph)
    spans = [math.dist(pos[u], pos[v]) for u, v in graph.edges]
    # A hexagon with 5 steps to a side has 3 * 5 * 16 unit edges.
    assert sum(math.isclose(span, 1) for span in spans) == 240
    assert min(span for span in spans if not math.isclose(span, 1)) > 8
    assert {type(part) for point in pos.values() for part in point} == {float}


def test_stored_coordinates_are_used_only_if_the_edges_agree():
    graph = ej.torus_graph(8, 6)
    whole = ej.lattice_layout(graph)
    graph.remove_node(9)
    assert ej.lattice_layout(graph).items() <= whole.items()
    graph.add_edge(0, 20)
    with pytest.raises(ej.NotATorusError):
        ej.lattice_layout(graph)
    graph = ej.ej_graph((5, 6))
    nx.set_node_attributes(graph, 0, "x")
    assert len(set(ej.lattice_layout(graph).values())) == len(graph)


def test_wrap_around_links_are_stubs():
    ax = ej.draw(ej.ej_graph((4, 8)))
    assert list(lines(ax)) == [text.get_text() for text in ax.get_legend().get_texts()]
    assert len({tuple(c.get_color()[0]) for c in ax.collections if isinstance(c, LineCollection)}) == 3
    for ring in map(lengths, lines(ax).values()):
        assert np.isclose(ring, 1).sum() + (ring < 0.5).sum() / 2 == 112


@pytest.mark.parametrize(
    "network", [(2, 2), (-3, 9), (0, 7), ej.Torus(3, 7), ej.Torus(12, 8, twist=5)], ids=str
)
def test_the_shaded_switches_are_the_certificates(network):
    certificate = ej.certificate(network)
    shapes = parallelograms(ej.draw(ej.edge_table(network), switches=True))
    assert len(shapes) == certificate.cost
    for shape in shapes:
        assert np.allclose(np.linalg.norm(shape - np.roll(shape, 1, axis=0), axis=1), 1)
    torus = certificate.network
    graph = ej.torus_graph(torus.width, torus.height, twist=torus.twist)
    shapes = parallelograms(ej.draw(graph, switches=True, pos={node: (node, 0) for node in graph}))
    assert sorted(shape[0, 0] for shape in shapes) == sorted(
        torus.node(*s.seed) for s in certificate.switches
    )


@pytest.mark.parametrize("periods", [[6, 8], [9, 4], [3, 7], [[4, 8], [-8, 4]], [[5, 2], [0, 12]]], ids=str)
def test_the_shaded_switches_of_a_flat_lattice(periods):
    lattice = ej.Lattice(periods)
    graph = ej.lattice_graph(lattice)
    seeds = [switch.seed for switch in ej.certificate(lattice).switches]
    squares = [{lattice.node(x + i, y + j) for i in (0, 1) for j in (0, 1)} for x, y in seeds]
    shapes = parallelograms(ej.draw(graph, switches=True, pos={node: (node, 0) for node in graph}))
    assert sorted(sorted(shape[:, 0]) for shape in shapes) == sorted(map(sorted, squares))
    for shape in parallelograms(ej.draw(graph, switches=True)):
        assert np.ptp(shape, axis=0).tolist() == [1, 1]


def test_one_ring_on_given_axes():
    _, ax = plt.subplots()
    assert ej.draw(ej.ej_igraph((4, 4)), cycle="1", switches=True, ax=ax) is ax
    assert (list(lines(ax)), len(parallelograms(ax))) == (["cycle 1"], 3)


@pytest.mark.parametrize("graph", [nx.complete_graph(8), nx.dodecahedral_graph()])
def test_other_graphs(graph):
    ej.annotate(graph)
    drawn = lines(ej.draw(graph))
    assert sum(map(len, drawn.values())) == graph.number_of_edges()
    assert len(drawn["no cycle"]) == len(graph) // 2
    assert all(lengths(segments).min() > 0 for segments in drawn.values())


@pytest.mark.parametrize("graph", [nx.Graph(), nx.empty_graph(3)])
def test_nothing_to_draw(graph):
    assert lines(ej.draw(graph)) == {}


@pytest.mark.parametrize(
    "options",
    [{"cycle": 3}, {"cycle": [0]}, {"attr": "cylce"}, {"pos": {0: (0, 0)}}, {"pos": 5}, {"ax": "left"}],
)
def test_a_refusal_opens_no_figure(options):
    with pytest.raises(ej.InvalidInputError):
        ej.draw(ej.ej_graph((1, 2)), **options)
    assert not plt.get_fignums()


@pytest.mark.parametrize(
    ("module", "extra", "work"),
    [
        ("matplotlib.pyplot", "draw", lambda: ej.draw([(0, 1)])),
        ("dask.dataframe", "dask", lambda: ej.to_dask(3)),
    ],
)
def test_a_missing_extra_names_the_install_command(module, extra, work, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=rf'pip install "nx-ejnet\[{extra}\]"'):
        work()


def test_parallel_edges_do_not_hide_each_other():
    graph = nx.MultiGraph(list(nx.complete_graph(4).edges) * 2)
    ej.annotate(graph)
    middles = np.concatenate(list(lines(ej.draw(graph)).values())).mean(axis=1)
    assert len(np.unique(middles.round(6), axis=0)) == 12


def test_switches_need_a_lattice():
    with pytest.raises(ej.NotATorusError):
        ej.draw(nx.petersen_graph(), switches=True)


@pytest.mark.parametrize("order", [100, 2100])
def test_a_free_layout_repeats_and_leaves_random_alone(order):
    graph, state = nx.disjoint_union(nx.cycle_graph(order), nx.star_graph(3)), random.getstate()
    first, second = (lines(ej.draw(graph))["no cycle"] for _ in range(2))
    assert np.array_equal(first, second)
    assert random.getstate() == state
    assert 0 < np.median(lengths(first)) < np.ptp(first) / 10


def test_marks_and_labels_are_plain_text():
    graph = nx.cycle_graph([r"$\frac$", "$a$", (0, 1)])
    nx.set_edge_attributes(graph, r"$\frac$ a", "cycle")
    ax = ej.draw(graph, with_labels=True, pos={node: (i, i * i) for i, node in enumerate(graph)})
    ax.figure.savefig(io.BytesIO())
    assert [(text.get_text(), text.get_position()) for text in ax.texts] == [
        (r"$\frac$", (0, 0)),
        ("$a$", (1, 1)),
        ("(0, 1)", (2, 4)),
    ]
    assert not ej.draw(graph).texts


def one_way_rings(alpha):
    """A two-way digraph with ring i + 3 as ring i backwards."""
    graph = ej.ej_graph(alpha, create_using=nx.DiGraph)
    for mark, ring in enumerate(ej.certificate(alpha).rings):
        for u, v in ring.edges().tolist():
            graph[u][v]["cycle"], graph[v][u]["cycle"] = mark, mark + 3
    return graph


@pytest.mark.parametrize("stored", [True, False])
def test_arcs_stay_on_the_lattice_and_point_their_way(stored):
    graph = one_way_rings((3, 3))
    if not stored:
        graph.graph.clear()
    graph.remove_edges_from([(0, 1), (5, 4)])
    pos = ej.lattice_layout(graph)
    ax = ej.draw(graph, directed=True)
    rings = [c for c in ax.collections if isinstance(c, LineCollection)]
    heads = [c for c in ax.collections if isinstance(c, PolyCollection)]
    assert len({tuple(ring.get_color()[0]) for ring in rings}) == 6

    def node_at(point):
        return min(pos, key=lambda node: math.dist(pos[node], point))

    middles = []
    for mark, (ring, arrows) in enumerate(zip(rings, heads, strict=True)):
        segments = np.array(ring.get_segments())
        whole = segments[np.isclose(lengths(segments), 1)]
        arcs = [(u, v) for u, v, cycle in graph.edges(data="cycle") if cycle == mark]
        near = {(u, v) for u, v in arcs if math.isclose(math.dist(pos[u], pos[v]), 1)}
        assert {(node_at(tail), node_at(head)) for tail, head in whole} == near
        assert len(segments) == 2 * len(arcs) - len(near)
        for (tail, head), arrow in zip(segments, arrows.get_paths(), strict=True):
            tip, left, right = arrow.vertices[:3]
            assert (tip - (left + right) / 2) @ (head - tail) > 0
        middles += segments.mean(axis=1).round(3).tolist()
    assert len(set(map(tuple, middles))) == len(middles)


def test_marks_of_arcs_need_arcs():
    with pytest.raises(ej.InvalidInputError, match="to_directed"):
        ej.draw(ej.ej_graph((1, 2)), directed=True)
    with pytest.raises(ej.InvalidInputError, match="directed=True"):
        ej.draw(one_way_rings((1, 2)))


def test_many_rings_have_different_colours():
    graph = nx.MultiDiGraph([(u, 1 - u, {"cycle": mark}) for mark in range(15) for u in (0, 1)])
    rings = [c for c in ej.draw(graph, directed=True).collections if isinstance(c, LineCollection)]
    assert len({tuple(ring.get_color()[0]) for ring in rings}) == 15


def drawn_steps(ax, pos):
    """Each line as the pair of nodes nearest its ends."""

    def node_at(point):
        return min(pos, key=lambda node: math.dist(pos[node], point))

    return {name: sorted((node_at(a), node_at(b)) for a, b in ends) for name, ends in lines(ax).items()}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "kind",
    [
        lambda graph: graph,
        lambda graph: samples.shuffled(graph).to_directed(),
        lambda graph: graph.edges,
        lambda graph: list(graph.to_directed().edges),
        lambda graph: nx.to_pandas_edgelist(graph.to_directed()),
    ],
)
def test_a_directed_result_on_every_kind_of_graph(kind):
    graph = nx.complete_graph(5)
    result, pos = ej.decompose(graph, 3, directed=True), nx.circular_layout(graph)
    before = samples.snapshot(graph)
    drawn = drawn_steps(ej.draw(kind(graph), result, pos=pos), pos)
    assert [drawn[f"cycle {i}"] for i in range(3)] == list(map(sorted, result.edges))
    assert drawn["no cycle"] == sorted(result.leftover)
    assert samples.snapshot(graph) == before


def test_a_result_takes_the_place_of_marks_and_shares_out_parallel_edges():
    graph = nx.MultiGraph(list(nx.cycle_graph(4).edges) * 3)
    nx.set_edge_attributes(graph, "old", "cycle")
    result = ej.decompose(graph, 2)
    counts = {name: len(ends) for name, ends in lines(ej.draw(graph, result)).items()}
    assert counts == {"no cycle": 4, "cycle 0": 4, "cycle 1": 4}
    assert list(lines(ej.draw(graph, result, cycle=1))) == ["cycle 1"]


def test_a_result_that_does_not_fit():
    graph = nx.complete_graph(5)
    two_way, one_way = ej.decompose(graph), ej.decompose(graph, directed=True)
    for other, result in [
        (nx.cycle_graph(5), two_way),
        (nx.complete_graph("abcde"), two_way),
        (list(graph.to_directed().edges)[1:], one_way),
        (nx.DiGraph(list(graph.edges)), one_way),
    ]:
        with pytest.raises(ej.InvalidInputError, match="does not fit"):
            ej.draw(other, result)
    with pytest.raises(ej.InvalidInputError, match="contradicts"):
        ej.draw(graph, two_way, directed=True)
    with pytest.raises(ej.InvalidInputError, match="goes in attr"):
        ej.draw(graph, "cycle")
    assert not plt.get_fignums()


@pytest.mark.parametrize(
    ("graph", "place"),
    [(nx.grid_2d_graph(8, 8, periodic=True), lambda v: v), (nx.complete_graph(6), lambda v: (v, v))],
)
def test_an_edge_keeps_clear_of_the_nodes_that_it_passes(graph, place):
    pos = {node: place(node) for node in graph}
    ax = ej.draw(graph, pos=pos)
    ax.figure.draw_without_rendering()
    edges, nodes = ax.collections
    radius = (math.sqrt(nodes.get_sizes()[0]) + edges.get_linewidth()[0]) / 2 * ax.figure.dpi / 72
    centres, middles = ax.transData.transform(list(pos.values())), []
    for corners in map(ax.transData.transform, edges.get_segments()):
        trace = np.linspace(corners[:-1], corners[1:], 41, axis=1).reshape(-1, 2)
        assert (np.linalg.norm(trace[:, None] - centres, axis=2).min(axis=0) < radius).sum() == 2
        middles.append(trace[len(trace) // 2])
    assert len({tuple(middle.round()) for middle in middles}) == graph.number_of_edges()


@pytest.mark.parametrize("inches", [3, 12])
def test_labels_fit_the_axes(inches):
    graph = nx.grid_2d_graph(6, 6)
    ax = plt.subplots(figsize=(inches, inches))[1]
    ej.draw(graph, pos={node: node for node in graph}, ax=ax, with_labels=True)
    ax.figure.draw_without_rendering()
    spacing = math.dist(*ax.transData.transform([(0, 0), (1, 0)]))
    assert all(0.15 < text.get_window_extent().width / spacing < 0.6 for text in ax.texts)


@pytest.mark.filterwarnings("error")
def test_a_layout_does_not_ask_what_rows_mean():
    graph = samples.shuffled(ej.ej_graph((2, 3)))
    for rows in (list(graph.edges), list(graph.to_directed().edges)[1:]):
        assert ej.lattice_layout(rows).keys() == set(graph)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [lambda graph: list(graph.edges(data=True)), nx.to_pandas_edgelist])
def test_rows_that_list_each_link_once_are_not_taken_for_arcs(kind):
    graph = ej.lattice_graph([5, 4])
    assert ej.lattice_layout(kind(graph)).keys() == set(graph)
    for result in (None, ej.decompose(graph)):
        assert {"cycle 0", "cycle 1"} <= lines(ej.draw(kind(graph), result)).keys()
    with pytest.raises(ej.InvalidInputError, match="to_networkx"):
        ej.draw(kind(graph), ej.decompose(graph, 2, directed=True))


@pytest.mark.parametrize("huge", [range(10**18), range(10**30), np.broadcast_to(0, 10**15)])
def test_a_huge_argument_is_refused(huge):
    for name in "pos", "node_color", "node_size", "edge_color", "style", "width", "routes":
        for value in huge, [huge], (0, huge), [(0, huge)]:
            with pytest.raises(ej.EJNetError):
                ej.draw(nx.path_graph(3), **{name: value})
