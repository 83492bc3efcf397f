import json
import pickle
from math import gcd
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from tests import oracle, samples


def associates(a, b):
    """Those of the six multiples of a + b*rho by a unit that have no coefficient past 25."""
    turned = [(a, b), (-b, a + b), (-a - b, a)]
    return [(s * x, s * y) for x, y in turned for s in (1, -1) if max(abs(x), abs(y)) <= 25]


@pytest.mark.parametrize("a", range(1, 13))
def test_every_small_alpha(a):
    """Every alpha has one associate with a > 0 and b >= 0. They all name one network, which is built once."""
    for b in range(13):
        if a * a + a * b + b * b >= 7:
            alphas, d = associates(a, b), gcd(a, b)
            alpha = alphas[(a + b) % len(alphas)]
            graph = ej.ej_graph(alpha)
            points = {node: (data["x"], data["y"]) for node, data in graph.nodes(data=True)}
            assert oracle.is_ej_network(alpha, points, graph.edges(data="direction"))
            assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"))
            (certificate,) = set(map(ej.certificate, alphas))
            assert certificate.cost == {1: 0, 2: 4, 3: 4}.get(d, 2 * (d - 1))
            assert len({(each.width, each.height, each.twist) for each in map(ej.EJNetwork, alphas)}) == 1


@pytest.mark.parametrize(
    ("alpha", "known"),
    [
        ((1, 2), nx.complete_graph(7)),
        ((0, 3), nx.complete_multipartite_graph(3, 3, 3)),
        ((1, 3), nx.Graph(nx.paley_graph(13))),
        ((3, 4), nx.circulant_graph(37, [1, 10, 11])),
    ],
)
def test_known_graphs(alpha, known):
    assert nx.is_isomorphic(ej.ej_graph(alpha), known)


@pytest.mark.parametrize(
    ("graph", "twin", "attributes"),
    [
        (ej.ej_graph(-4, 10), ej.ej_igraph(-4, 10), {"alpha": "-4+10rho"}),
        (
            ej.torus_graph(6, 4, twist=-1),
            ej.torus_igraph(6, 4, twist=-1),
            {"width": 6, "height": 4, "twist": 5},
        ),
    ],
)
def test_twins_hold_the_same_plain_values(graph, twin, attributes):
    assert type(graph) is nx.Graph
    assert list(graph) == list(range(twin.vcount()))
    assert (
        graph.graph
        == {"name": twin["name"], **attributes}
        == {name: twin[name] for name in twin.attributes()}
    )
    assert list(graph.nodes.values()) == [vertex.attributes() for vertex in twin.vs]
    assert [graph.edges[edge.tuple] for edge in twin.es] == [edge.attributes() for edge in twin.es]
    records = [graph.graph, *graph.nodes.values(), *graph.edges.values()]
    assert {type(value) for record in records for value in record.values()} == {int, str}
    assert len(set(map(id, records))) == len(records)


@pytest.mark.parametrize(("alpha", "order"), [((1, 0), 1), ((1, 1), 3), ((2, 0), 4)])
def test_quotients_that_are_not_simple(alpha, order):
    with pytest.raises(ej.InvalidInputError, match="simple and six-regular.*cycles=False"):
        ej.ej_graph(alpha)
    assert nx.is_isomorphic(ej.ej_graph(alpha, cycles=False), nx.complete_graph(order))
    assert ej.ej_igraph(alpha, cycles=False).isomorphic(igraph.Graph.Full(order))
    assert ej.ej_graph(alpha, cycles=False, create_using=nx.MultiGraph).number_of_edges() == 3 * order


def test_a_torus_two_wide():
    with pytest.raises(ej.InvalidInputError, match="simple"):
        ej.torus_graph(2, 5)
    graph = ej.torus_graph(2, 5, cycles=False, create_using=nx.MultiGraph)
    assert nx.utils.edges_equal(graph.edges(), samples.torus((2, 5, 0)).edges())


@pytest.mark.parametrize("cycles", [1, 0, np.True_, np.False_])
def test_cycles_is_a_truth_value(cycles):
    assert ("cycle" in ej.ej_graph(3, cycles=cycles).edges[0, 1]) == bool(cycles)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_create_using(kind):
    given = kind([("old", "edge")])
    with pytest.raises(ej.TooLargeError):
        ej.ej_graph((2, 2), create_using=given, max_nodes=11)
    assert list(given) == ["old", "edge"]
    assert ej.ej_graph((2, 2), create_using=given, max_nodes=12) is given
    assert (len(given), given.number_of_edges()) == (12, 72 if given.is_directed() else 36)
    assert ej.verify(given)


@pytest.mark.parametrize("name", ["graphml", "gml", "gexf", "edgelist"])
@pytest.mark.parametrize("graph", [ej.ej_graph((-4, 8)), ej.torus_graph(6, 4, twist=1)], ids=["ej", "torus"])
def test_networkx_files(graph, name, tmp_path):
    getattr(nx, f"write_{name}")(graph, tmp_path / "graph")
    assert ej.verify(getattr(nx, f"read_{name}")(tmp_path / "graph"))


@pytest.mark.parametrize("name", ["graphml", "gml", "pickle"])
def test_igraph_files(name, tmp_path):
    ej.ej_igraph((-4, 8)).write(str(tmp_path / "graph"), format=name)
    assert ej.verify(igraph.read(str(tmp_path / "graph"), format=name))


def test_json_pickle_and_graph6():
    graph = ej.ej_graph((4, 4))
    text = json.dumps(nx.node_link_data(graph, edges="edges"))
    assert ej.verify(nx.node_link_graph(json.loads(text), edges="edges"))
    assert ej.verify(pickle.loads(pickle.dumps(graph)))
    assert (
        ej.decompose(nx.from_graph6_bytes(nx.to_graph6_bytes(graph).strip())).algorithm
        == "the switch formula"
    )


def test_a_stored_graph_still_opens():
    graph = nx.read_graphml(Path(__file__).parents[1] / "stored" / "marked-v1.graphml")
    assert ej.verify(graph)
    assert ej.recognize(graph).network == ej.EJNetwork(graph.graph["alpha"])
