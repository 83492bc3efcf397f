import json
import math
import pickle
import random
from math import gcd
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from benchmarks.lattices import awkward, every_lattice
from tests import oracle, samples


def associates(a, b):
    """Those of the six multiples of a + b*rho by a unit that have no coefficient past 25."""
    turned = [(a, b), (-b, a + b), (-a - b, a)]
    return [(s * x, s * y) for x, y in turned for s in (1, -1) if max(abs(x), abs(y)) <= 25]


@pytest.mark.parametrize("a", range(1, 11))
def test_every_small_alpha(a):
    """Every alpha has one associate with a > 0 and b >= 0. They all name one network, which is built once."""
    for b in range(11):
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


def has_all_its_rings(graph):
    rings = graph.degree[0] // 2
    marks = graph.edges(data="cycle")
    return {mark for *_, mark in marks} <= set(range(-1, rings)) and oracle.marks_are_hamiltonian(
        graph, marks, range(rings)
    )


def by_points(graph, n):
    return nx.relabel_nodes(
        graph, {v: tuple(data[f"x{i}"] for i in range(n)) for v, data in graph.nodes.items()}
    )


@pytest.mark.parametrize("sides", [[5, 7], [3, 4, 6], [2, 3, 4], [1, 6], [2, 2]])
def test_tori_agree_with_networkx(sides):
    expected = nx.grid_graph(sides[::-1], periodic=True)
    expected.remove_edges_from(list(nx.selfloop_edges(expected)))
    assert nx.utils.edges_equal(by_points(ej.lattice_graph(sides), len(sides)).edges, expected.edges)


def test_other_families_agree_with_networkx():
    assert nx.utils.edges_equal(by_points(ej.lattice_graph([2] * 5), 5).edges, nx.hypercube_graph(5).edges)
    for offsets in [1, 7, 49], [3, 50, 97, 4]:
        circulant = ej.lattice_graph([100], [[offset] for offset in offsets])
        assert nx.utils.edges_equal(circulant.edges, nx.circulant_graph(100, offsets).edges)
    square, network = ej.lattice_igraph(ej.Lattice.eisenstein((2, 3), 2)), ej.ej_graph((2, 3))
    assert square.isomorphic(ej.to_igraph(nx.cartesian_product(network, network)))


def test_a_sample_of_the_sweep():
    rng = random.Random(1)
    small = rng.sample([*every_lattice(2, 60), *every_lattice(3, 16)], 40)
    for lattice in [*small, *(awkward(rng, 600) for _ in range(15))]:
        assert has_all_its_rings(ej.lattice_graph(lattice)), lattice


@pytest.mark.parametrize("alpha", [(3, 4), (2, 4), (3, 6), (8, 12), (10, 0), (7, 7), (30, 45)])
def test_a_gaussian_network_gets_the_fewest_switches(alpha):
    graph = ej.lattice_graph(ej.Lattice.gaussian(alpha))
    moved = sum(data["cycle"] != data["direction"] for *_, data in graph.edges(data=True))
    assert (moved, has_all_its_rings(graph)) == (4 * (math.gcd(*alpha) - 1), True)


@pytest.mark.parametrize("sides", [[2], [2, 6], [2, 2, 4], [2, 3, 4]])
def test_a_side_of_two_is_a_double_link_in_a_multigraph(sides):
    graph = ej.lattice_graph(sides, create_using=nx.MultiGraph)
    assert {degree for _, degree in graph.degree} == {2 * len(sides)}
    assert has_all_its_rings(graph)


def test_an_odd_prism_with_double_rungs_does_not_split():
    graph = ej.lattice_graph([2, 5], cycles=False, create_using=nx.MultiGraph)
    assert not oracle.has_disjoint_cycles(graph, list(graph.edges()), 2)
    with pytest.raises(ej.NoDecompositionError, match="cycles=False"):
        ej.lattice_graph([2, 5], create_using=nx.MultiGraph)


def test_loops_stay_only_in_an_unmarked_multigraph():
    assert nx.number_of_selfloops(ej.lattice_graph([1, 5], cycles=False, create_using=nx.MultiGraph)) == 5
    graph = nx.MultiGraph([(1, 2)])
    with pytest.raises(ej.InvalidInputError, match=r"Step 0 .* loop"):
        ej.lattice_graph([1, 5], create_using=graph)
    assert list(graph.edges()) == [(1, 2)]


def test_igraph_holds_the_same_plain_values():
    graph, twin = ej.lattice_graph([2, 3, 4]), ej.lattice_igraph([2, 3, 4])
    assert [vertex.attributes() for vertex in twin.vs] == list(graph.nodes.values())
    assert all(edge.attributes() == graph.edges[edge.tuple] for edge in twin.es)
    assert twin.ecount() == graph.number_of_edges()
    assert {type(value) for edge in twin.es for value in edge.attributes().values()} == {int}


def test_refusals():
    for periods in [10**6] * 3, [2] * 33:
        with pytest.raises(ej.TooLargeError):
            ej.lattice_graph(periods)
    with pytest.raises(ej.InvalidInputError, match="has its own"):
        ej.lattice_graph(ej.Lattice([7]), [[1]])


@pytest.mark.parametrize(
    "lattice",
    [
        ej.Lattice.eisenstein((4, 8)),
        ej.Lattice([[6, 2], [0, 9]], [[1, 1], [0, -1], [1, 0]]),
        ej.Lattice([40], [[3], [-8], [5]]),
    ],
    ids=repr,
)
def test_a_triangular_lattice_takes_the_formula(lattice, monkeypatch):
    monkeypatch.delattr("nx_ejnet.rings.job.switch_lines")
    assert has_all_its_rings(ej.lattice_graph(lattice))


def test_the_formula_leaves_each_ring_on_the_lines_of_its_step():
    graph = ej.lattice_graph(ej.Lattice.eisenstein((8, 12)))
    moved = sum(data["cycle"] != data["direction"] for *_, data in graph.edges(data=True))
    assert moved <= 4 * ej.certificate((8, 12)).cost


@pytest.mark.parametrize("network", [ej.Torus(5, 4, twist=2), ej.EJNetwork((3, 6))], ids=repr)
def test_a_torus_keeps_its_node_numbers(network):
    graph = ej.lattice_graph(network)
    assert all(set(graph[node]) == set(network.neighbors(node)) for node in range(network.order))
    assert has_all_its_rings(graph)


def test_the_time_limit_counts_only_the_search():
    assert has_all_its_rings(ej.lattice_graph([6, 7, 8], time_limit=0))
    with pytest.raises(ej.SearchTimeoutError, match=r"time_limit=0.01 .* cycles=False"):
        ej.lattice_graph([2, 2, 201], create_using=nx.MultiGraph, time_limit=0.01)
