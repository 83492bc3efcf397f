"""The exact methods alone, without the evictions that usually leave them nothing to do."""

from random import Random

import networkx as nx
import numpy as np
import pytest

from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.trees.bottlenecks import BottleneckError, degree_bound, require_paths
from nx_ejnet.trees.completion import complete, route
from nx_ejnet.trees.forest import MISSING, Forest, RootedDigraph
from nx_ejnet.trees.greedy_growth import plant
from tests import tree_oracle


def digraph_of(graph, independent=False):
    tails, heads = np.array(list(graph.to_directed().edges())).T
    return RootedDigraph.of(len(graph), tails, heads, 0, independent=independent)


def forest_of(graph, k):
    return Forest(digraph_of(graph), k, Budget(Clock(), "test"))


def trees_of(forest):
    return [[(parents[node], node) for node in range(1, len(parents))] for parents in forest.parents]


def leave_bare(forest, rng):
    assert forest.shortfall


def grow_selfishly(forest, rng):
    """Let each tree take all that it can before the next one starts."""
    arcs = range(len(forest.tails))
    for tree, depths in enumerate(forest.depths):
        for arc in rng.choices(arcs, k=5 * len(arcs)):
            is_outward = depths[forest.tails[arc]] != MISSING and depths[forest.heads[arc]] == MISSING
            if is_outward and forest.free_copies[arc]:
                forest.attach(tree, arc)


@pytest.mark.parametrize("start", [leave_bare, grow_selfishly, plant])
def test_any_start_is_completed_if_the_trees_exist(start):
    rng, unfinished = Random(1), 0
    for _ in range(80):
        k = rng.randint(2, 5)
        graph = tree_oracle.tight(rng, rng.randint(3, 14), k)
        forest = forest_of(graph, k)
        start(forest, rng)
        unfinished += forest.shortfall > 0
        complete(forest, rng)
        assert tree_oracle.are_trees(graph, 0, trees_of(forest))
    assert unfinished > 16


@pytest.mark.parametrize("start", [leave_bare, grow_selfishly])
def test_one_tree_too_many_is_refuted(start):
    rng = Random(2)
    for _ in range(40):
        graph = tree_oracle.clustered(rng)
        least = tree_oracle.least_flow(graph, 0)
        forest = forest_of(graph, least + 1)
        start(forest, rng)
        with pytest.raises(BottleneckError) as proof:
            complete(forest, rng)
        assert proof.value.paths == tree_oracle.paths(graph, 0, proof.value.node) == least


def test_a_route_leads_every_tree_to_its_node():
    rng = Random(3)
    for _ in range(50):
        graph = tree_oracle.tight(rng, 12, 3)
        forest = forest_of(graph, 3)
        grow_selfishly(forest, rng)
        for node in rng.sample(range(1, 12), 3):
            route(forest, node)
            assert MISSING not in [depths[node] for depths in forest.depths]
        complete(forest, rng)
        assert tree_oracle.are_trees(graph, 0, trees_of(forest))


@pytest.mark.parametrize("independent", [False, True])
def test_the_bounds_agree_with_networkx(independent):
    rng, budget = Random(4), Budget(Clock(), "test")
    for _ in range(40):
        graph = tree_oracle.clustered(rng)
        digraph = digraph_of(graph, independent)
        node = rng.randrange(1, len(graph))
        paths = tree_oracle.paths(graph, 0, node, independent=independent)
        require_paths(digraph, node, paths, budget)
        with pytest.raises(BottleneckError) as proof:
            require_paths(digraph, node, paths + 1, budget)
        assert (proof.value.node, proof.value.paths) == (node, paths)

        tails, heads = np.repeat([digraph.tails, digraph.heads], digraph.multiplicities, axis=1)
        node, bound = degree_bound(len(graph), tails, heads, 0)
        assert bound == tree_oracle.least_degree(nx.DiGraph(graph) if independent else graph, 0)
        assert tree_oracle.paths(graph, 0, node, independent=independent) <= bound
