"""Each method alone, against brute force or a count from scratch.

The tests give the SAT model a sample of the atlas. Run as a module, this file gives it all.
"""

from random import Random

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.trees.completely_independent import refutations
from nx_ejnet.trees.completely_independent.annealing import Partition
from nx_ejnet.trees.completely_independent.partitions import Partitioning, hung_trees
from nx_ejnet.trees.completely_independent.refutations import TreeBoundError
from nx_ejnet.trees.completely_independent.stripes import striped_partitions
from tests.inner_oracle import are_completely_independent, atlas

BUDGET = Budget(Clock(), "a test")


def question_of(G, k):
    u, v = np.array(list(G.edges())).T
    return Partitioning(len(G), u, v, k)


def finished(work):
    try:
        while True:
            next(work)
    except StopIteration as end:
        return end.value


def edges_of(parents):
    return [[(up, node) for node, up in enumerate(tree) if up != node] for tree in parents.tolist()]


@pytest.mark.parametrize("stride", [8])
def test_the_sat_model_agrees_with_brute_force_on_the_atlas(stride):
    for G, most in atlas()[::-stride]:
        with pytest.raises(TreeBoundError):
            finished(refutations.solve_by_sat(question_of(G, most + 1), BUDGET))
        if most > 1:
            question = question_of(G, most)
            parts = finished(refutations.solve_by_sat(question, BUDGET))
            assert are_completely_independent(G, edges_of(hung_trees(question, parts, root=0)))


@pytest.mark.parametrize(
    "bound", [refutations.edge_bound, refutations.degree_bound, refutations.inner_node_bound]
)
def test_no_count_is_below_brute_force_on_the_atlas(bound):
    excesses = [bound(np.array([degree for _, degree in G.degree])).trees - most for G, most in atlas()]
    assert min(excesses) == 0
    assert excesses.count(0) > len(excesses) // 2


def test_inner_nodes_refute_what_edges_and_degrees_allow():
    degree = np.full(17, 10)  # one of five trees has three inner nodes at most, which reach 3 * 5 + 2 nodes
    assert refutations.inner_node_bound(degree).trees == 5
    degree = np.full(19, 10)
    assert refutations.edge_bound(degree).trees == 5
    assert refutations.inner_node_bound(degree).trees == 4


def test_flows_refute_nothing_that_brute_force_finds_on_the_atlas():
    for G, most in atlas():
        if most > 1:
            finished(refutations.check_connectivity(question_of(G, most), 0, Random(0), BUDGET))


@pytest.mark.parametrize("cut", [1, 2, 3])
@pytest.mark.parametrize("root", [0, 6])
def test_flows_find_a_cut_even_if_it_holds_the_root(cut, root):
    G = nx.compose(nx.complete_graph(7), nx.complete_graph(range(7 - cut, 12)))
    with pytest.raises(TreeBoundError) as caught:
        finished(refutations.check_connectivity(question_of(G, 4), root, Random(0), BUDGET))
    assert caught.value.trees == cut == nx.node_connectivity(G)
    if cut > 1 and root == 0:
        assert nx.node_connectivity(G, root, caught.value.bottleneck) == cut
    else:
        assert caught.value.bottleneck is None


@pytest.mark.parametrize(("degree", "k"), [(3, 2), (4, 2), (6, 3), (12, 4)])
def test_a_move_counts_the_faults_that_it_changes(degree, k):
    rng = Random(0)
    question = question_of(nx.random_regular_graph(degree, 40, seed=0), k)
    partition = Partition(question, np.arange(40) % k, BUDGET)
    for _ in range(60):
        before, after = np.array(partition.parts), np.array(partition.parts)
        nodes = rng.sample(range(40), rng.choice([1, 2]))
        move = {node: (partition.parts[node] + rng.randrange(1, k)) % k for node in nodes}
        after[nodes] = list(move.values())
        faults = question.faults(after, BUDGET).number
        for _ in "counted", "remembered":
            assert not partition.try_move(move, faults - 1)
            assert partition.parts == before.tolist()
        assert partition.try_move(move, faults)
        assert (partition.parts, partition.faults) == (after.tolist(), faults)


def test_trees_are_as_shallow_as_their_parts():
    lattice = ej.Lattice.eisenstein((5, 7))
    G = nx.from_dict_of_lists({node: lattice.neighbors(node) for node in range(lattice.order)})
    parts, root = next(striped_partitions(lattice, 2)), 17
    for tree, edges in enumerate(edges_of(hung_trees(question_of(G, 2), parts, root))):
        depths = nx.shortest_path_length(nx.Graph(edges), root)
        (top,) = [root] if parts[root] == tree else [node for up, node in edges if up == root]
        hops = nx.shortest_path_length(G.subgraph(np.flatnonzero(parts == tree).tolist()), top)
        assert all(depths[node] == depths[top] + hops[node] for node in hops)
        assert max(depths.values()) <= depths[top] + max(hops.values()) + 1


if __name__ == "__main__":
    test_the_sat_model_agrees_with_brute_force_on_the_atlas(stride=1)
