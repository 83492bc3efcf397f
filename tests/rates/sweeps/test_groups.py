import numpy as np
import pytest

from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.rates.sweeps.groups import find_groups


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
