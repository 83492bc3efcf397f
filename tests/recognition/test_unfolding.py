import random

import igraph
import networkx as nx
import pytest

import nx_ejnet as ej
from tests import oracle, samples

A129033 = [1, 1, 2, 1, 1, 4, 2, 2, 4, 5, 2, 5, 3, 6]  # OEIS: tori of order 7, 8, 9, ...


def decomposed(graph):
    """Check a torus's decomposition and embedding, and return its network."""
    result = ej.decompose(graph)
    network, mapping = result.embedding.network, result.embedding.mapping
    shape = network.width, network.height, network.twist
    assert result.algorithm == "the switch formula"
    assert sorted(mapping.values()) == list(range(len(graph)))
    image = {frozenset((mapping[u], mapping[v])) for u, v in graph.edges()}
    assert image == set().union(*(oracle.lines(shape, direction) for direction in "HVD"))
    assert oracle.are_disjoint_cycles(graph, graph.edges, result.cycles)
    assert [[mapping[node] for node in cycle] for cycle in result.cycles] == list(
        map(list, result.certificate.rings)
    )
    return network


def test_the_census_of_small_tori():
    """`benchmarks/sweep.py` goes on to 100 nodes."""
    census = {}
    # The twist height - t gives the mirror image, so one of each two is enough.
    shapes = [(w, h, t) for w, h, t in samples.simple_shapes(range(7, 26)) if t <= (h - t) % w]
    for seed, shape in enumerate(shapes):
        edges = [tuple(edge) for direction in "HVD" for edge in oracle.lines(shape, direction)]
        network = ej.recognize(edges).network
        if network not in census:
            assert decomposed(samples.shuffled(nx.Graph(edges), seed)) == network
        census.setdefault(network, []).append(shape)
    assert [sum(network.order == order for network in census) for order in range(7, 21)] == A129033
    assert len(census) == 68  # as igraph's canonical labelling counts them
    alphas = [network.alpha for network in census if isinstance(network, ej.EJNetwork)]
    expected = [(a, b) for a in range(7) for b in range(a, 7) if 7 <= a * a + a * b + b * b <= 25]
    assert sorted(alphas) == expected
    for network, alike in census.items():
        if not isinstance(network, ej.EJNetwork):
            assert (network.height, network.twist) == min(shape[1:] for shape in alike)


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_random_large_tori(seed):
    rng = random.Random(seed)
    width, height = rng.randint(10, 120), rng.randint(3, 60)
    assert (
        decomposed(samples.shuffled(samples.torus((width, height, rng.randrange(width))))).order
        == width * height
    )


@pytest.mark.parametrize("shape", [(3, 700, 0), (3, 700, 1), (3, 701, 2), (2000, 1, -2)])
def test_thin_tori(shape):
    assert decomposed(samples.shuffled(samples.torus(shape))).order == shape[0] * shape[1]


@pytest.mark.parametrize(("m", "n"), [(3, 6), (4, 8), (5, 7), (8, 12), (9, 20), (12, 10)])
def test_the_periodic_lattices_of_networkx(m, n):
    graph = nx.triangular_lattice_graph(m, n, periodic=True)
    assert decomposed(graph).order == len(graph)


@pytest.mark.parametrize("size", [(12, 12), (24, 12), (48, 24), (96, 60)])
def test_spinnaker_machines(size):
    graph = samples.torus((*size, 0))
    result = ej.decompose(graph)
    assert result.algorithm == "the switch formula"
    assert oracle.are_disjoint_cycles(graph, graph.edges, result.cycles)


@pytest.mark.parametrize(
    ("alpha", "cost"), [((10, 11), 0), ((4, 4), 6), ((-6, 2), 4), ((30, 12), 10), ((9, 0), 16)]
)
def test_a_shuffled_ej_network_gets_the_fewest_switches(alpha, cost):
    graph = samples.shuffled(ej.ej_graph(alpha))
    assert ej.is_ej_graph(graph)
    assert decomposed(graph).alpha == ej.EJNetwork(alpha).normalized
    assert ej.decompose(graph).certificate.cost == cost


def test_a_generated_network_keeps_its_numbers_and_marks():
    graph = ej.ej_graph((4, 8))
    before = samples.snapshot(graph)
    assert ej.decompose(graph).embedding.mapping == {node: node for node in graph}
    ej.annotate(graph)
    assert samples.snapshot(graph) == before


@pytest.mark.parametrize(
    ("graph", "reason"),
    [
        (nx.Graph(), "no nodes"),
        (nx.path_graph("ab"), "'a' has degree 1"),
        (nx.MultiGraph(list(nx.cycle_graph(12).edges) * 3), "parallel"),
        (nx.disjoint_union(nx.complete_graph(7), nx.complete_graph(7)), "disconnected"),
        (nx.disjoint_union(ej.torus_graph(6, 6), ej.torus_graph(6, 6)), "disconnected"),
        (nx.random_regular_graph(6, 57, seed=0), "six triangles"),
        (nx.complement(nx.disjoint_union(nx.cycle_graph(4), nx.cycle_graph(5))), "six triangles"),
        (nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4)), "six triangles"),
        *((samples.klein_bottle(w, h), "Klein") for w in range(4, 9) for h in range(4, 9)),
    ],
)
def test_what_is_not_a_torus(graph, reason):
    with pytest.raises(ej.NotATorusError, match=reason):
        ej.recognize(graph)
    assert not ej.is_ej_graph(graph)


@pytest.mark.parametrize("seed", range(20))
def test_stored_attributes_are_not_trusted(seed):
    graph = nx.double_edge_swap(ej.ej_graph((5, 6)), seed=seed)
    with pytest.raises(ej.NotATorusError, match="node"):
        ej.recognize(graph)


def test_small_dense_graphs_against_igraph():
    found = 0
    for order in range(9, 14):
        tori = [igraph.Graph(list(samples.torus(shape).edges())) for shape in samples.simple_shapes([order])]
        for seed in range(25):
            graph = nx.complement(nx.random_regular_graph(order - 7, order, seed=seed))
            if any(map(igraph.Graph(list(graph.edges)).isomorphic_bliss, tori)):
                found += decomposed(graph).order == order
            else:
                with pytest.raises(ej.NotATorusError):
                    ej.recognize(graph)
    assert found > 10
