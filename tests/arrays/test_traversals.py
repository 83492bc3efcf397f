from unittest.mock import Mock

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csgraph

from nx_ejnet.arrays import traversals
from nx_ejnet.arrays.traversals import trails


def test_long_and_short_cycles_of_a_large_graph_are_told_apart():
    rng, lengths = np.random.default_rng(0), [40_000, 3_000, 100, *[3] * 500]
    cycles = np.split(rng.permutation(sum(lengths)), np.cumsum(lengths)[:-1])
    ways = trails(np.vstack([np.column_stack([nodes, np.roll(nodes, 1)]) for nodes in cycles]))
    numbers = np.vstack([np.unique(own, axis=0) for own in np.split(ways, np.cumsum(lengths)[:-1])])
    assert sorted(numbers.ravel()) == list(range(2 * len(lengths)))


@pytest.mark.parametrize("lengths", [[5000], [1] * 300, [4] * 500, [1, 2, 3, 70, 900, 2000]])
def test_a_contracted_permutation_has_the_same_cycles(lengths, monkeypatch):
    monkeypatch.setattr(traversals, "_CACHED", 0)
    entries = np.random.default_rng(0).permutation(sum(lengths))
    cycles = np.split(entries, np.cumsum(lengths)[:-1])
    permutation = np.empty_like(entries)
    for cycle in cycles:
        permutation[cycle] = np.roll(cycle, -1)
    numbers = traversals.cycle_numbers(permutation)
    assert sorted(np.unique(numbers[cycle]).tolist() for cycle in cycles) == [[n] for n in range(len(cycles))]


@pytest.mark.parametrize("order", [1, 2, 50, 20_000])
def test_values_are_combined_in_order_from_the_root(order):
    rng = np.random.default_rng(order)
    parents = np.maximum(np.arange(order) - rng.choice([1, 1, 1, 9], order), 0)
    turns = rng.permuted(np.tile(np.arange(4), (order, 1)), axis=1)  # which do not commute
    turns[0] = np.arange(4)
    expected = turns.copy()
    for node in range(1, order):
        expected[node] = turns[node, expected[parents[node]]]
    found = traversals.along_tree(parents, turns, lambda first, then: np.take_along_axis(then, first, 1))
    assert np.array_equal(found, expected)


def test_depths_and_roots_of_forests_of_which_one_has_a_cycle():
    depths, roots = traversals.depths_and_roots(np.array([[3, 1, 0, 1, 4], [1, 2, 0, 4, 4]]))
    assert (depths[0].tolist(), roots[0].tolist()) == ([2, 0, 3, 1, 0], [1, 1, 1, 1, 4])
    assert (depths[1, 3:].tolist(), roots[1, 3:].tolist()) == ([1, 0], [4, 4])
    assert set(roots[1, :3]) <= {0, 1, 2}


def test_scipy_never_has_to_sort_the_neighbours_of_a_hub(monkeypatch):
    """It would take quadratic time."""
    graph = nx.gnm_random_graph(60, 90, seed=0)
    graph.add_edges_from((30, node) for node in range(60) if node != 30)
    sweep = Mock(wraps=csgraph.reverse_cuthill_mckee)
    monkeypatch.setattr(csgraph, "reverse_cuthill_mckee", sweep)
    assert sorted(traversals.sweep_order(60, *np.array(graph.edges).T)) == list(range(60))
    (matrix,) = sweep.call_args.args
    degrees = (matrix + matrix.T).sum(axis=1).tolist()
    assert degrees == sorted(degrees)
