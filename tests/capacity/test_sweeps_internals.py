import networkx as nx
import numpy as np
import pytest

from nx_ejnet.calls import limits
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.capacity.sweeps import find_groups, hamiltonian_paths
from nx_ejnet.graphs.edge_table import EdgeTable
from tests.capacity.machines import product, shuffled
from tests.capacity.test_sweeps import C, planned


@pytest.mark.parametrize(
    ("capacities", "expected"),
    [
        ([100, 10, 100, 10, 100, 10], ["01", "23", "45"]),
        ([97, 10.3, 103, 9.7, 100, 10], ["01", "23", "45"]),
        ([100, 0, 100, 10, 100, 10], ["01", "23", "45"]),
        ([100, 0.1, 100, 10, 100, 10], ["01", "23", "45"]),
        ([900, 100, 10, 900, 100, 10], ["012", "345"]),
        ([97, 103, 100, 99, 101, 98], list("012345")),
    ],
)
def test_groups_of_a_ring_of_six(capacities, expected):
    nodes = np.arange(6)
    group_of = find_groups(EdgeTable.bare(6, nodes, (nodes + 1) % 6), np.array(capacities, dtype=float))
    assert sorted("".join(map(str, nodes[group_of == group])) for group in set(group_of)) == expected


@pytest.mark.parametrize(
    ("group", "count"),
    [
        (nx.empty_graph(1), 1),
        (nx.cycle_graph(16), 32),
        (nx.cycle_graph(5, nx.DiGraph), 5),
        (nx.path_graph(6), 2),
        (nx.complete_graph(3), 6),
        (nx.star_graph(3), 0),
    ],
)
def test_a_group_with_few_paths_gives_them_all(group, count):
    paths = hamiltonian_paths(nx.to_numpy_array(group), np.random.default_rng(0), Budget(Clock(), "sweeps"))
    assert paths.shape == (count, len(group))
    assert all(nx.is_simple_path(group, path) for path in paths.tolist())


def test_noise_costs_no_more_than_itself(monkeypatch):
    monkeypatch.setattr(limits, "CHOSEN_NUMBER", 32)
    rings = planned(shuffled(product(C(8), 150, C(8), 6.25), 0, noise=0.03))
    assert len(rings.cycles) == 16
    assert 97 <= rings.bandwidth < rings.bandwidth_bound <= 103
