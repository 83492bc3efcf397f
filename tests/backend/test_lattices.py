"""The backend against networkx itself, on lattices that are built without the library."""

from contextlib import suppress
from itertools import combinations_with_replacement

import networkx as nx
import pytest

import nx_ejnet as ej
from tests import samples
from tests.backend.test_analyses import DISTINCT, FLOWS, WHOLE, assert_same, compare, compare_disjoint_paths
from tests.lattices import LATTICES, all_links, awkward


@pytest.mark.parametrize("family", LATTICES)
def test_every_function(family):
    graph = samples.shuffled(LATTICES[family](), 1, "n{}".format)
    is_small = len(graph) < 50  # networkx takes long over all pairs of nodes
    for name in set(WHOLE) - FLOWS if is_small else DISTINCT:
        compare(name, graph)
    if is_small:
        compare("betweenness_centrality", graph, normalized=False, endpoints=True)
        copy = ej.to_igraph(graph)
        assert nx.node_connectivity(graph, backend="ejnet") == copy.vertex_connectivity()
        assert nx.edge_connectivity(graph, backend="ejnet") == copy.edge_connectivity()
    for name in FLOWS:
        compare(name, graph, "n0", "n2")
        compare(name, graph, "n0", next(iter(graph["n0"])))
    compare_disjoint_paths(graph, graph, "n0", "n2")
    normalized = nx.algebraic_connectivity(graph, normalized=True, backend="ejnet")
    assert normalized == pytest.approx(nx.normalized_laplacian_spectrum(graph)[1])
    assert nx.is_isomorphic(graph, samples.shuffled(graph, 2), backend="ejnet")


def test_isomorphism_is_right_or_declined():
    graphs = [nx.circulant_graph(24, [1, step]) for step in (2, 4, 5, 7, 9, 10, 12)]
    graphs += [nx.grid_graph(sides, periodic=True) for sides in ([4, 6], [3, 8], [2, 3, 4], [5, 5])]
    graphs += [ej.torus_graph(6, 4)]
    verdicts = set()
    for one, other in combinations_with_replacement(graphs, 2):
        try:
            verdict = nx.is_isomorphic(one, samples.shuffled(other), backend="ejnet")
        except NotImplementedError:
            verdict = None
        assert verdict in (None, ej.to_igraph(one).isomorphic(ej.to_igraph(other)))
        verdicts.add(verdict)
    assert verdicts == {True, False, None}


def test_node_connectivity_needs_its_theorem():
    graph = nx.cartesian_product(nx.complete_graph(4), nx.cycle_graph(5))
    compare("edge_connectivity", graph)
    with pytest.raises(NotImplementedError):
        nx.node_connectivity(graph, backend="ejnet")


@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.path_graph(2)])
def test_the_smallest_graphs_are_left_to_networkx(graph):
    with nx.config(backend_priority=["ejnet"]):
        assert nx.betweenness_centrality(graph) == dict.fromkeys(graph, 0)


def simple_graph(lattice):
    graph = nx.empty_graph(lattice.order)
    graph.add_edges_from(all_links(lattice).edges())
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def test_a_lattice_stands_in_for_its_simple_graph():
    lattices = [lattice for lattice in map(awkward, range(40)) if 3 <= lattice.order <= 40]
    assert len(lattices) > 15
    for lattice in lattices:
        graph, last = simple_graph(lattice), lattice.order - 1
        for name in set(WHOLE) - FLOWS - {"algebraic_connectivity"}:
            assert_same(getattr(nx, name)(lattice), getattr(nx, name)(graph))
        assert_same(nx.algebraic_connectivity(lattice), float(nx.laplacian_spectrum(graph)[1]))
        assert_same(nx.shortest_path_length(lattice, 1, last), nx.shortest_path_length(graph, 1, last))
        assert nx.is_path(graph, nx.shortest_path(lattice, 1, last))
        copy = ej.to_igraph(graph)
        assert nx.edge_connectivity(lattice) == copy.edge_connectivity()
        if copy.clique_number() < 4:
            assert nx.node_connectivity(lattice) == copy.vertex_connectivity()
        else:
            with pytest.raises(NotImplementedError):
                nx.node_connectivity(lattice)


def assert_same_matrix(ours, theirs):
    assert (type(ours), ours.dtype, ours.shape) == (type(theirs), theirs.dtype, theirs.shape)
    assert (ours != theirs).nnz == 0


def test_the_matrix_of_a_network_that_is_not_built():
    lattices = [lattice for lattice in map(awkward, range(40)) if lattice.order >= 3]
    pairs = [(lattice, simple_graph(lattice)) for lattice in lattices]
    pairs += [(ej.EJNetwork((2, 4)), ej.ej_graph((2, 4))), (ej.Torus(5, 4), ej.torus_graph(5, 4))]
    for network, graph in pairs:
        assert_same_matrix(nx.adjacency_matrix(network), nx.adjacency_matrix(graph))
        options = {"nodelist": list(graph)[:0:-1], "dtype": float, "format": "coo"}
        assert_same_matrix(
            nx.to_scipy_sparse_array(network, **options), nx.to_scipy_sparse_array(graph, **options)
        )


def test_a_corner_of_a_matrix_that_is_too_large():
    side = 10**12
    corner = nx.adjacency_matrix(ej.Lattice([side, side]), [0, side**2 - side, 2])
    assert corner.toarray().tolist() == [[0, 1, 0], [1, 0, 0], [0, 0, 0]]
    for function in nx.adjacency_matrix, nx.edge_betweenness_centrality:
        with pytest.raises(ej.TooLargeError):
            function(ej.Lattice([side, side]))


@pytest.mark.parametrize(
    "options", [{"nodelist": nodes} for nodes in ([], [1, 1], [1, 12], ["a"])] + [{"format": "x"}]
)
def test_a_wrong_request_for_a_matrix_raises_what_networkx_does(options):
    for graph in ej.Lattice([3, 4]), ej.lattice_graph([3, 4]):
        with pytest.raises(nx.NetworkXError):
            nx.to_scipy_sparse_array(graph, **options)


def test_edge_betweenness_where_the_paths_are_too_many_for_a_float():
    lattice = ej.Lattice(
        [4400], [1, 2201]
    )  # a cycle of twins: all edges are alike, and each hop has two choices
    values = nx.edge_betweenness_centrality(lattice)
    assert list(values.values()) == pytest.approx([lattice.average_distance() / 8800] * 8800)


def test_isomorphism_of_networks_is_right_or_declined():
    networks = [ej.Lattice([9], steps) for steps in ([1, 2, 4], [1, 2, 3], [2, 4, 6], [1, 3], [1, 2])]
    networks += [ej.Lattice([3, 3]), ej.Lattice.eisenstein(3), ej.Torus(3, 3), ej.Torus(9, 1, twist=2)]
    networks += [ej.Lattice([4, 4]), ej.Lattice([2] * 4), ej.Lattice([2, 8]), ej.Lattice([8, 1, 2])]
    verdicts = []
    for one, other in combinations_with_replacement(networks, 2):
        expected = ej.lattice_igraph(one, cycles=False).isomorphic(ej.lattice_igraph(other, cycles=False))
        with suppress(NotImplementedError):
            assert nx.is_isomorphic(one, other) is expected
            verdicts.append(expected)
    assert verdicts.count(True) > len(networks)
    assert verdicts.count(False) > 9 * 4  # the pairs of different orders


def test_lattices_too_large_to_build():
    side = 10**12
    assert nx.diameter(ej.Lattice([4, 8])) == 6
    assert nx.diameter(ej.Lattice([side, 2, side])) == side + 1
    assert nx.edge_connectivity(ej.Lattice([side, 2, side])) == 5
    assert nx.algebraic_connectivity(ej.Lattice([side, 5])) == pytest.approx(
        (6.283185 / side) ** 2, abs=0, rel=1e-6
    )
    assert nx.is_isomorphic(ej.Lattice([side, side + 1]), ej.Lattice([side + 1, side]))
    assert not nx.is_isomorphic(ej.Lattice([side, side]), ej.Lattice([2 * side, side // 2]))


@pytest.mark.parametrize("sides", [(6, 8), (4, 6, 6)])
def test_a_regular_piece_of_a_lattice_is_not_taken_for_the_whole(sides):
    graph = nx.grid_graph(sides, periodic=True)
    for point in list(graph):
        if (point[0] + (point[1] == 0)) % 2 == 0:  # a perfect matching, shifted along one line
            graph.remove_edge(point, ((point[0] + 1) % sides[-1], *point[1:]))
    assert nx.is_regular(graph)
    with nx.config(backend_priority=["ejnet"]):
        ours = nx.wiener_index(graph)
    assert ours == nx.wiener_index(graph)


@pytest.mark.parametrize("function", [nx.adjacency_matrix, nx.to_scipy_sparse_array])
@pytest.mark.parametrize("size", [10**18, 10**30])
def test_a_huge_nodelist_is_refused(function, size):
    with pytest.raises(ej.TooLargeError, match="entries in the matrix"):
        function(ej.EJNetwork((10**15, 1)), nodelist=range(size))
