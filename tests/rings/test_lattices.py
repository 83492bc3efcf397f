import networkx as nx
import pytest

import nx_ejnet as ej
from tests import oracle
from tests.lattices import LATTICES, torus
from tests.samples import shuffled

# A plain cycle has no squares to switch on.
WITH_SQUARES = [name for name in LATTICES if name != "cycle"]


def degree(graph):
    return 2 * graph.number_of_edges() // len(graph)


def has_rings(graph, result, k):
    edges = (graph.to_directed() if result.directed else graph).edges()
    return len(result.cycles) == k and oracle.are_disjoint_cycles(
        graph, edges, result.cycles, directed=result.directed
    )


@pytest.mark.parametrize("name", WITH_SQUARES)
def test_a_shuffled_lattice_is_split_and_named(name):
    graph = shuffled(LATTICES[name](), label=str)
    result = ej.decompose(graph)
    assert has_rings(graph, result, degree(graph) // 2)
    network, mapping = result.embedding.network, result.embedding.mapping
    image = nx.relabel_nodes(graph, mapping)
    assert nx.utils.edges_equal(image.edges, ej.lattice_graph(network, cycles=False).edges)
    assert repr(result).startswith(f"<Decomposition by {result.algorithm}: ")
    assert f"nodes of {network}" in repr(result)


def test_other_graphs_have_no_lattice():
    assert ej.decompose(nx.wheel_graph(7), k=1).embedding is None


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", ["square", "twisted 3D", "circulant"])
def test_any_number_of_rings(name, directed):
    graph = shuffled(LATTICES[name]())
    most = degree(graph) if directed else degree(graph) // 2
    for k in [*range(1, most + 1), "max"]:
        result = ej.decompose(graph, k=k, directed=directed)
        assert has_rings(graph, result, most if k == "max" else k)
        assert result.embedding
    with pytest.raises(ej.NoDecompositionError, match="degree"):
        ej.decompose(graph, k=most + 1, directed=directed)


def test_one_way_rings_use_the_matching_of_an_odd_degree():
    graph = shuffled(LATTICES["hypercube"]())
    result = ej.decompose(graph, directed=True)
    assert has_rings(graph, result, 5)
    assert result.embedding


@pytest.mark.parametrize(("sides", "axis"), [((5, 6), 0), ((3, 4, 5), 1), ((2, 6, 5), 2)])
def test_a_doubled_direction_gives_more_rings(sides, axis):
    graph = nx.MultiGraph(torus(*sides))
    graph.add_edges_from([(u, v) for u, v in graph.edges() if u[axis] != v[axis]])
    graph = shuffled(graph)
    result = ej.annotate(graph)
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"), range(degree(graph) // 2))
    assert result.embedding


@pytest.mark.parametrize(("directed", "k"), [(False, 2), (False, 3), (True, 3), (True, 6)])
def test_annotate_marks_the_rings(directed, k):
    graph = shuffled(LATTICES["twisted 3D"]())
    graph = graph.to_directed() if directed else graph
    assert ej.annotate(graph, k=k, directed=directed).embedding
    marks = graph.edges(data="cycle")
    assert oracle.marks_are_hamiltonian(graph, marks, range(k), directed=directed)
    assert {mark for *_, mark in marks} - {-1} == set(range(k))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", LATTICES)
def test_one_hamiltonian_cycle(name, directed):
    graph = shuffled(LATTICES[name]())
    assert oracle.are_disjoint_cycles(graph, graph.edges, [ej.hamiltonian_cycle(graph, directed=directed)])


@pytest.mark.parametrize("function", [ej.decompose, ej.annotate, ej.hamiltonian_cycle])
def test_switches_heed_the_time_limit(function):
    with pytest.raises(ej.SearchTimeoutError, match="time_limit"):
        function(shuffled(torus(12, 10)), time_limit=1e-9)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("graph", [torus(6, 7), torus(3, 4, 5), ej.ej_graph((3, 4))], ids=["2D", "3D", "EJ"])
def test_a_path_with_a_free_end_is_a_ring_cut_open(graph, directed, monkeypatch):
    monkeypatch.delattr("nx_ejnet.rings.ladder.find_cycles")
    monkeypatch.delattr("nx_ejnet.tours.longest._search")
    graph = shuffled(graph)
    for source, target in (None, None), (5, None), (None, 5):
        whole = ej.hamiltonian_path(graph, source, target, directed=directed)
        tours = [
            ej.longest_path(graph, source, target, at_most=most, directed=directed) for most in (None, 9, 1)
        ]
        assert [tour.upper_bound for tour in tours] == [len(graph), 9, 1]
        for path, length in [(whole, len(graph)), *((tour.nodes, tour.upper_bound) for tour in tours)]:
            assert nx.is_simple_path(graph, path)
            assert (len(path), source in (None, path[0]), target in (None, path[-1])) == (length, True, True)
    assert len(ej.longest_cycle(graph, directed=directed).nodes) == len(graph)


def test_a_one_way_torus_is_not_taken_for_a_two_way_one():
    graph = nx.cartesian_product(nx.cycle_graph(5, nx.DiGraph), nx.cycle_graph(7, nx.DiGraph))
    assert nx.is_simple_path(graph, ej.hamiltonian_path(graph))
    assert len(ej.longest_cycle(graph).nodes) < 35


def test_each_algorithm_has_its_name():
    marked = ej.lattice_graph([3, 5, 6])
    results = [ej.decompose(ej.ej_graph((3, 4))), ej.decompose(marked), ej.repair(marked)]
    results.append(ej.decompose(nx.complete_graph(9)))
    for result, word in zip(results, ["formula", "lattice", "already right", "local search"], strict=True):
        assert word in result.algorithm
        assert result.algorithm in repr(result)
