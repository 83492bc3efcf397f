import math
import sys

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import LineCollection, PolyCollection

import nx_ejnet as ej
from tests import samples


def lines(ax):
    return {
        c.get_label(): np.array(c.get_segments()) for c in ax.collections if isinstance(c, LineCollection)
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
    "network", [(2, 2), (3, 6), (-12, 30), (0, 7), ej.Torus(3, 7), ej.Torus(12, 8, 5)], ids=str
)
def test_the_shaded_switches_are_the_certificates(network):
    certificate = ej.certificate(network)
    shapes = parallelograms(ej.draw(ej.edge_table(network), switches=True))
    assert len(shapes) == certificate.cost
    for shape in shapes:
        assert np.allclose(np.linalg.norm(shape - np.roll(shape, 1, axis=0), axis=1), 1)
    torus = certificate.network
    graph = ej.torus_graph(torus.width, torus.height, torus.twist)
    shapes = parallelograms(ej.draw(graph, switches=True, pos={node: (node, 0) for node in graph}))
    assert sorted(shape[0, 0] for shape in shapes) == sorted(
        torus.node(*s.seed) for s in certificate.switches
    )


def test_one_ring_on_given_axes():
    _, ax = plt.subplots()
    assert ej.draw(ej.ej_igraph((4, 4)), cycle="1", switches=True, ax=ax) is ax
    assert (list(lines(ax)), len(parallelograms(ax))) == (["cycle 1"], 3)


@pytest.mark.parametrize(
    "graph", [nx.complete_graph(8), nx.hypercube_graph(5), nx.circular_ladder_graph(1100)]
)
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
