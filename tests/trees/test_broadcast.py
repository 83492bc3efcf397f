import copy
import pickle
from functools import partial
from random import Random

import igraph
import networkx as nx
import pytest
from tqdm.auto import tqdm

import nx_ejnet as ej
from tests import tree_oracle
from tests.graphs import kinds


def is_right(graph, trees):
    arcs = tree_oracle.as_arcs(trees.parents)
    return tree_oracle.are_trees(graph, trees.root, arcs, independent=trees.independent)


def bridged(block, links):
    """Two copies of a graph, with a few links between them."""
    graph = nx.disjoint_union(block, block)
    graph.add_edges_from((5 * link + 3, len(block) + 7 * link) for link in range(links))
    return graph


def test_the_number_is_the_least_flow_where_a_cut_is_the_bound():
    rng, cuts = Random(0), 0
    while cuts < 100:
        graph = tree_oracle.clustered(rng)
        least = tree_oracle.least_flow(graph, 0)
        if least in (0, tree_oracle.least_degree(graph, 0)):
            continue
        cuts += 1
        trees = ej.broadcast_trees(graph, 0, seed=cuts)
        assert len(trees.parents) == trees.upper_bound == least
        assert is_right(graph, trees)
        if cuts % 5 == 0:
            assert tree_oracle.paths(graph, 0, trees.bottleneck) == least


def test_digraphs_in_which_every_arc_is_needed():
    rng = Random(0)
    for _ in range(10):
        graph = tree_oracle.tight(rng, 30, 4)
        assert is_right(graph, ej.broadcast_trees(graph, 0, 4))


def test_many_nodes_behind_a_narrow_cut():
    graph = bridged(ej.ej_graph((7, 8)), 4)
    trees = ej.broadcast_trees(graph, 0)
    assert (len(trees.parents), trees.upper_bound) == (4, 4)
    assert trees.bottleneck >= len(graph) // 2
    assert is_right(graph, trees)


def test_independent_trees_reach_the_connectivity_of_small_graphs():
    for seed in range(30):
        graph = nx.gnp_random_graph(8, 0.55, seed)
        if nx.is_connected(graph):
            least = min(tree_oracle.paths(graph, 0, node, independent=True) for node in range(1, 8))
            trees = ej.broadcast_trees(graph, 0, independent=True)
            assert len(trees.parents) == trees.upper_bound == least
            assert tree_oracle.paths(graph, 0, trees.bottleneck, independent=True) == least
            assert is_right(graph, trees)


def test_a_cut_node_bounds_only_independent_trees():
    bow_tie = nx.windmill_graph(2, 4)
    assert ej.broadcast_trees(bow_tie, 1).upper_bound == 3
    trees = ej.broadcast_trees(bow_tie, 1, independent=True)
    assert (trees.upper_bound, trees.bottleneck in (4, 5, 6)) == (1, True)


LATTICES = {
    "EJ": ej.ej_graph((5, 6)),
    "EJ with a common factor": ej.ej_graph((2, 6)),
    "Gaussian": ej.lattice_graph(ej.Lattice.gaussian((6, 7))),
    "3D": nx.grid_graph([3, 4, 5], periodic=True),
    "long and thin": nx.grid_graph([3, 4, 20], periodic=True),
    "hypercube": nx.hypercube_graph(5),
}


@pytest.mark.parametrize("independent", [False, True])
@pytest.mark.parametrize("name", LATTICES)
def test_a_lattice_has_as_many_shallow_trees_as_its_degree(name, independent):
    graph = LATTICES[name]
    root = list(graph)[7]
    trees = ej.broadcast_trees(graph, root, independent=independent)
    assert (len(trees.parents), trees.root, trees.independent) == (graph.degree[root], root, independent)
    assert is_right(graph, trees)
    assert max(trees.heights) <= 2 * nx.eccentricity(graph, root) + 4


@pytest.mark.parametrize(
    ("dead_links", "k", "independent", "algorithm"),
    [
        (0, 1, True, "breadth-first search"),
        (0, 3, True, "the tree formula"),
        (0, 6, False, "the tree formula"),
        (0, "max", False, "the tree formula"),
        (0, 3, False, "search"),
        (1, "max", True, "the tree formula, repaired"),
        (1, "max", False, "search"),
    ],
)
def test_the_ladder_on_an_ej_network(dead_links, k, independent, algorithm):
    graph = nx.Graph(Random(0).sample(list(ej.ej_graph((3, 5)).edges), 147 - dead_links))
    trees = ej.broadcast_trees(graph, 5, k, independent=independent)
    assert (len(trees.parents), trees.algorithm) == (6 - dead_links if k == "max" else k, algorithm)
    assert is_right(graph, trees)


def test_parallel_links_give_an_ej_network_more_trees_than_the_formula():
    graph = nx.MultiGraph(2 * list(ej.ej_graph((2, 3)).edges))
    assert len(ej.broadcast_trees(graph, 0).parents) == 12
    assert ej.broadcast_trees(graph, 0, independent=True).algorithm == "the tree formula"


def test_a_triangular_torus_whose_first_growth_leaves_large_gaps():
    graph = ej.torus_graph(12, 20)
    assert is_right(graph, ej.broadcast_trees(graph, 0, 6, independent=True))


@pytest.mark.parametrize("independent", [False, True])
def test_trees_that_must_be_far_deeper_than_the_graph_is_wide(independent):
    graph = nx.DiGraph([(0, 1), (0, 50), *((50, node) for node in range(1, 50))])
    nx.add_path(graph, range(1, 51))
    trees = ej.broadcast_trees(graph, 0, independent=independent)
    assert len(trees.parents) == 2
    assert max(trees.heights) == 50 or not independent
    assert is_right(graph, trees)


def test_deep_independent_trees():
    graph = nx.circular_ladder_graph(70)
    trees = ej.broadcast_trees(graph, 0, 3, independent=True)
    assert max(trees.heights) > 64
    assert is_right(graph, trees)


def test_a_dense_graph():
    graph = nx.complete_bipartite_graph(12, 12)
    assert is_right(graph, ej.broadcast_trees(graph, 0, 12, independent=True))


def test_one_tree_is_breadth_first():
    graph = nx.gnm_random_graph(40, 120, seed=1)
    table = ej.broadcast_trees(graph, 0, 1).to_table()
    assert {0: 0} | dict(zip(table["target"], table["depth"], strict=True)) == nx.shortest_path_length(
        graph, 0
    )


@pytest.mark.parametrize("kind", kinds.EVERY)
def test_every_kind_of_graph(kind):
    petersen = nx.petersen_graph()
    rows = [(u, v, 0) for u, v in petersen.edges]
    graph = kinds.EVERY[kind](kinds.both_ways(rows) if kind in kinds.DIRECTED else rows)
    trees = ej.broadcast_trees(graph, 3, independent=True)
    assert len(trees.parents) == 3
    assert is_right(petersen, trees)
    assert ej.verify_trees(graph, trees)
    assert ej.verify_trees(graph, trees.to_table(), independent=True)


def test_parallel_edges_count_once_for_independent_trees_and_loops_never():
    graph = nx.MultiGraph([(0, 1), (0, 1), (1, 2), (1, 2), (1, 2), (1, 1), (2, 2)])
    trees = ej.broadcast_trees(graph, 0)
    arcs = [arc for tree in trees.edges for arc in tree]
    assert len(set(arcs)) == 4
    assert all(graph.has_edge(*arc) for arc in arcs)
    assert ej.broadcast_trees(graph, 0, independent=True).upper_bound == 1


def test_an_igraph_takes_a_name_and_gives_indices():
    graph = igraph.Graph.TupleList(["ab", "bc", "ca"])
    trees = ej.broadcast_trees(graph, "b")
    assert trees.root == ej.broadcast_trees(graph, graph.vs[1]).root == 1
    for edges, parents in zip(trees.edges, trees.parents, strict=True):
        assert edges == [graph.get_eid(*arc) for arc in parents.items()]
    assert ej.verify_trees(graph, [{"a": "b", "c": "a"}])


def test_the_forms_of_a_result_agree():
    trees = ej.broadcast_trees(nx.grid_2d_graph(4, 5, periodic=True), (1, 2))
    assert trees.edges == tree_oracle.as_arcs(trees.parents)
    rows = [
        (parent, child, tree, len(tree_oracle.path_to(parents, (1, 2), child)) - 1)
        for tree, parents in enumerate(trees.parents)
        for child, parent in parents.items()
    ]
    assert rows == sorted(rows, key=lambda row: row[2:])
    columns = kinds.columns(rows, ["source", "target", "tree", "depth"])
    assert trees.to_table() == columns | {"kind": ["trees"] * len(rows)}
    assert trees.heights == [nx.dag_longest_path_length(nx.DiGraph(arcs)) for arcs in trees.edges]
    assert (trees.bandwidth, trees.bandwidth_bound) == (None, None)


def test_a_result_pickles_and_neither_changes_nor_holds_the_graph():
    graph = ej.ej_graph((2, 3))
    before = copy.deepcopy(graph)
    trees = ej.broadcast_trees(graph, 4, independent=True)
    assert nx.utils.graphs_equal(graph, before)
    graph.clear()
    again = pickle.loads(pickle.dumps(trees))
    assert (again.edges, again.bottleneck, repr(again)) == (trees.edges, trees.bottleneck, repr(trees))
    assert is_right(before, again)


@pytest.mark.parametrize("independent", [False, True])
def test_a_seed_repeats(independent):
    graph = nx.random_regular_graph(4, 30, seed=1)
    first, again, other = (ej.broadcast_trees(graph, 0, independent=independent, seed=s) for s in (1, 1, 2))
    assert first.edges == again.edges != other.edges


def test_progress(capsys, monkeypatch):
    monkeypatch.setattr("tqdm.auto.tqdm", partial(tqdm, mininterval=0))
    ej.broadcast_trees(nx.complete_graph(5), 0)
    assert capsys.readouterr() == ("", "")
    ej.broadcast_trees(nx.complete_graph(5), 0, progress=True)
    bar = capsys.readouterr().err
    assert "growing 4 trees" in bar
    assert "done" in bar


def test_without_time_there_is_one_tree():
    graph = nx.petersen_graph()
    trees = ej.broadcast_trees(graph, 0, time_limit=0)
    assert repr(trees) == "<Trees: 1 arc-disjoint from 0, on 10 nodes, of height up to 2; up to 3 may exist>"
    with pytest.raises(ej.SearchTimeoutError):
        ej.broadcast_trees(graph, 0, 2, time_limit=0)


@pytest.mark.parametrize("independent", [False, True])
def test_one_node_has_one_tree(independent):
    graph = nx.Graph([("a", "a")])
    trees = ej.broadcast_trees(graph, "a", independent=independent)
    assert (trees.parents, trees.edges, trees.heights) == ([{}], [[]], [0])
    assert (trees.upper_bound, trees.bottleneck) == (1, None)
    assert trees.to_table() == {"source": [], "target": [], "tree": [], "depth": [], "kind": []}
    assert ej.verify_trees(graph, trees)
    assert ej.verify_trees(graph, trees.to_table())


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (nx.empty_graph(1), {"k": 2}, "one node has one tree"),
        (nx.empty_graph(2), {}, "node 1, which cannot be reached"),
        (nx.DiGraph([(0, 1), (2, 3), (3, 2), (2, 0)]), {"k": 1}, "node 2, which cannot be reached"),
        (nx.lollipop_graph(4, 1), {"k": 2}, "node 4, which has at most 1 arc-disjoint path "),
        (nx.barbell_graph(4, 0), {"k": 3}, "node [4-7], which has at most 1 arc-disjoint path "),
        (nx.cycle_graph(4), {"k": 10**30, "independent": True}, "at most 2 node-disjoint paths"),
    ],
)
def test_a_refusal_names_the_bottleneck(graph, options, message):
    with pytest.raises(ej.NoDecompositionError, match=message):
        ej.broadcast_trees(graph, 0, **options)


@pytest.mark.parametrize(
    "options",
    [
        {"root": 9},
        {"root": [0, {}]},
        {"root": None},
        {"k": 0},
        {"k": None},
        {"k": "all"},
        {"k": 1.5},
        {"independent": "no"},
        {"time_limit": -1},
        {"seed": "x"},
    ],
    ids=str,
)
def test_a_bad_argument_is_named(options):
    with pytest.raises(ej.InvalidInputError, match=f"^{next(iter(options))} is"):
        ej.broadcast_trees(nx.cycle_graph(4), **{"root": 0} | options)


def test_an_empty_graph_has_no_root():
    with pytest.raises(ej.InvalidInputError):
        ej.broadcast_trees(nx.Graph(), 0)
