import networkx as nx
import numpy as np
import pytest

from nx_ejnet.budget import Budget, Clock
from nx_ejnet.rates.sweeps.paths import hamiltonian_paths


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
