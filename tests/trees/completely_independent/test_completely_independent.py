import copy
import pickle
from random import Random

import igraph as ig
import networkx as nx
import pandas as pd
import pytest

import nx_ejnet as ej
from tests.inner_oracle import are_completely_independent, atlas


def is_right(G, trees):
    return are_completely_independent(G, [list(parents.items()) for parents in trees.parents])


def shuffled(G):
    rng = Random(0)
    H = nx.Graph()
    H.add_nodes_from(rng.sample(list(G), len(G)))
    H.add_edges_from(rng.sample(list(G.edges()), G.number_of_edges()))
    return H


def test_the_most_agree_with_brute_force_on_a_sample_of_the_atlas():
    for G, most in atlas()[::-40]:
        trees = ej.completely_independent_trees(G, "max", time_limit=None)
        assert len(trees.parents) == trees.upper_bound == most
        assert is_right(G, trees)


def test_complete_graphs_have_half_their_order():
    for order in [*range(4, 13), 20]:
        trees = ej.completely_independent_trees(nx.complete_graph(order), "max")
        assert len(trees.parents) == trees.upper_bound == order // 2


@pytest.mark.parametrize("diameter", range(1, 8))
def test_dense_gaussian_networks_have_two(diameter):
    G = ej.lattice_graph(ej.Lattice.gaussian((diameter, diameter + 1)), cycles=False)
    trees = ej.completely_independent_trees(G, "max")
    assert len(trees.parents) == trees.upper_bound == 2


@pytest.mark.parametrize("dimensions", [7, 8])
def test_cubes_have_three(dimensions):
    G = nx.hypercube_graph(dimensions)
    assert len(ej.completely_independent_trees(G, 3).parents) == 3


@pytest.mark.parametrize("alpha", [(10, 11), (0, 20), (1, 19), (12, 12), (4, 22)])
def test_two_shallow_trees_of_an_ej_network_need_no_search(alpha):
    trees = ej.completely_independent_trees(shuffled(ej.ej_graph(alpha)))
    assert trees.algorithm == "stripes"
    assert max(trees.heights) <= 4 * ej.EJNetwork(alpha).diameter()


@pytest.mark.parametrize(
    ("lattice", "k"),
    [
        (ej.Lattice([10, 13]), 2),
        (ej.Lattice([10, 7]), 2),
        (ej.Lattice([11, 13]), 2),
        (ej.Lattice([5, 7, 9]), 2),
        (ej.Lattice.eisenstein((6, 9)), 3),
        (ej.Lattice.eisenstein((2, 13)), 3),
    ],
)
def test_stripes_on_other_lattices_and_for_three(lattice, k):
    G = shuffled(ej.lattice_graph(lattice, cycles=False))
    assert ej.completely_independent_trees(G, k).algorithm == "stripes"


def test_a_damaged_lattice():
    G = ej.ej_graph((3, 5))
    G.remove_nodes_from([0, 5, 23])
    assert is_right(G, ej.completely_independent_trees(G))


def test_a_result_repeats_pickles_and_goes_through_a_table():
    G = nx.relabel_nodes(nx.random_regular_graph(5, 24, seed=0), str)
    before = copy.deepcopy(G)
    trees = ej.completely_independent_trees(G, root="7", seed=3)
    assert nx.utils.graphs_equal(G, before)
    assert (trees.root, trees.independent, trees.completely_independent) == ("7", True, True)
    assert (trees.algorithm, trees.bottleneck) == ("annealing", None)
    assert is_right(G, trees)
    assert trees.parents == ej.completely_independent_trees(G, root="7", seed=3).parents
    assert trees.parents != ej.completely_independent_trees(G, root="7", seed=4).parents

    restored = pickle.loads(pickle.dumps(trees))
    assert restored.completely_independent
    assert restored.edges == trees.edges
    table = pd.DataFrame(trees.to_table()).sample(frac=1, random_state=0)
    assert ej.verify_trees(G, table, completely_independent=True)
    assert ej.verify_trees(G, table, independent=True)


def test_parallel_links_count_once_and_loops_not_at_all():
    G = nx.MultiGraph([*nx.cycle_graph(4).edges] * 3 + [(0, 0)])
    assert ej.completely_independent_trees(G, "max").upper_bound == 1
    G.add_edges_from([(0, 2), (1, 3)])
    trees = ej.completely_independent_trees(G)
    assert all(G.has_edge(*edge) for edges in trees.edges for edge in edges)
    assert is_right(G, trees)


def test_other_kinds_of_graph():
    g = ig.Graph.Full(6)
    g.vs["name"] = list("abcdef")
    trees = ej.completely_independent_trees(g, 3, root="c")
    assert trees.root == 2
    assert are_completely_independent(nx.complete_graph(6), [[g.es[e].tuple for e in t] for t in trees.edges])
    assert is_right(nx.complete_graph(6), ej.completely_independent_trees(nx.complete_graph(6, nx.DiGraph)))


def test_a_flow_names_the_bottleneck():
    G = nx.disjoint_union(nx.complete_graph(12), nx.complete_graph(12))
    G.add_edges_from((end, node) for end in (0, 1) for node in range(12, 24))
    trees = ej.completely_independent_trees(G, "max", root=5)
    assert len(trees.parents) == trees.upper_bound == nx.node_connectivity(G, 5, trees.bottleneck) == 2


@pytest.mark.parametrize(
    ("G", "k", "reason"),
    [
        (nx.empty_graph(0), 1, "no nodes"),
        (nx.empty_graph(1), 2, "only one node"),
        (nx.empty_graph("ab"), "max", "no path joins node 'a' and node 'b'"),
        (nx.petersen_graph(), 2, "each needs 9 edges of its own, out of 15"),
        (nx.lollipop_graph(8, 1), 2, "node 8 has 1 neighbour"),
        (nx.circulant_graph(19, range(1, 6)), 5, "at most 3 inner nodes"),
        (nx.windmill_graph(2, 9), 2, "node 0 is a cut node"),
        (nx.complete_bipartite_graph(3, 9), 3, "out of 27"),
    ],
)
def test_refusals(G, k, reason):
    with pytest.raises(ej.NoDecompositionError, match=reason):
        ej.completely_independent_trees(G, k)


@pytest.mark.parametrize("arguments", [{"k": 0}, {"k": None}, {"k": "all"}, {"root": 9}, {"time_limit": -1}])
def test_bad_arguments(arguments):
    with pytest.raises(ej.InvalidInputError, match=next(iter(arguments))):
        ej.completely_independent_trees(nx.complete_graph(4), **arguments)


def test_a_one_way_graph_is_refused():
    with pytest.raises(ej.InvalidInputError, match="no reverse arc"):
        ej.completely_independent_trees(nx.cycle_graph(4, nx.DiGraph), 1)


def test_the_time_limit():
    G = ej.ej_graph((0, 20))  # on which no method finds three, or refutes them
    with pytest.raises(ej.SearchTimeoutError):
        ej.completely_independent_trees(G, 3, time_limit=0.1)
    trees = ej.completely_independent_trees(G, "max", time_limit=0)
    assert (len(trees.parents), trees.upper_bound) == (1, 3)
