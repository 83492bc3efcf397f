"""`tree_parent` against the definitions."""

from itertools import product
from random import Random

import numpy as np
import pytest

import nx_ejnet as ej
from benchmarks.ej_oracle import UNITS, fault, residue

TREES = np.arange(6)[:, None]


def all_parents(network, root):
    return network.tree_parent(np.arange(network.order), TREES, root)


def judged(network, parents, root):
    return fault(network.alpha, *network.coordinates(np.arange(network.order)), parents, root)


def test_six_independent_trees_in_every_orientation():
    rng = Random(0)
    for alpha in [*product(range(-5, 6), repeat=2), (24, -7), (-13, -13), (0, 17), (19, 18), (1, 20)]:
        if alpha != (0, 0) and (network := ej.EJNetwork(alpha)).order >= 7:
            root = rng.randrange(network.order)
            parents = all_parents(network, root)
            assert judged(network, parents, root) is None
            assert parents[range(6), network.neighbors(root)].tolist() == [root] * 6
            node, tree = rng.randrange(network.order), rng.randrange(6)
            one = network.tree_parent(node, tree, root)
            assert (type(one), one) == (int, parents[tree, node])


def test_the_oracle_rejects_wrong_trees():
    network = ej.EJNetwork((3, 4))
    right = all_parents(network, 0)
    faults = set()
    for node, other in product(range(1, network.order), range(1, 6)):
        swapped = right.copy()
        swapped[[0, other], node] = right[[other, 0], node]
        faults.add(judged(network, swapped, 0))
    assert {"two paths meet", "a path does not reach the root"} <= faults
    assert "neighbours" in judged(network, right[[0, 0, 2, 3, 4, 5]], 0)
    assert "root has" in judged(network, right, 1)
    assert "not those" in judged(network, right[:5], 0)


@pytest.mark.parametrize(
    "alpha",
    [(10**15, 0), (6 * 10**14, 6 * 10**14), (10**15, 7), (-(10**14), 11 * 10**14), (2**29, 2**29 + 1)],
)
def test_each_node_of_a_huge_network_uses_its_six_links_once(alpha):
    network, rng = ej.EJNetwork(alpha), Random(1)
    root = rng.randrange(network.order)
    x, y = network.coordinates(root)
    # Chance alone would never pick a spoke or a tip.
    lengths = [1, 5, *network.normalized]
    near = product(lengths, UNITS, [(0, 0), (1, 0), (0, 1)])
    nodes = {network.node(x + s * (u + v) + dx, y + s * v + dy) for s, (u, v), (dx, dy) in near}
    nodes = sorted(nodes.union(rng.randrange(network.order) for _ in range(50)) - {root})
    parents = network.tree_parent(nodes, TREES, root)
    for node, six in zip(nodes, parents.T.tolist(), strict=True):
        x, y = network.coordinates(node)
        around = {residue(alpha, x - y + u, y + v) for u, v in UNITS}
        assert {residue(alpha, x - y, y) for x, y in map(network.coordinates, six)} == around
        assert network.tree_parent(node, node % 6, root) == six[node % 6]


def test_arrays_are_paired_up():
    network = ej.EJNetwork((4, 1))
    table = network.tree_parent([[3], [9]], [0, 5, 2], [1, 9, 20])
    assert table.tolist() == [
        [network.tree_parent(u, *rest) for rest in ((0, 1), (5, 9), (2, 20))] for u in (3, 9)
    ]
    assert network.tree_parent([], 0).shape == (0,)


@pytest.mark.parametrize(
    ("alpha", "arguments", "message"),
    [
        ((2, 3), (19, 0), "19 is not a node"),
        ((2, 3), (1, 0, -1), "-1 is not a node"),
        ((2, 3), ((1, 2), 0), "looks like a lattice point"),
        ((2, 3), (1, 6), "tree is 6.*0 to 5"),
        ((2, 3), (1, [0, -1]), "tree is -1"),
        ((2, 3), (1, 10**30), "six trees"),
        ((2, 3), (1, 0.5), "not a whole number"),
        ((2, 3), ([1, 2], [0, 1, 2]), "cannot be paired"),
        *((alpha, (0, 0), "too small") for alpha in ((1, 0), (1, 1), (0, -2))),
    ],
)
def test_bad_arguments(alpha, arguments, message):
    with pytest.raises(ej.InvalidInputError, match=message):
        ej.EJNetwork(alpha).tree_parent(*arguments)
