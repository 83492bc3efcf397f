import numpy as np
import pytest

from nx_ejnet import connectivity
from nx_ejnet.connectivity import trails


def test_long_and_short_cycles_of_a_large_graph_are_told_apart():
    rng, lengths = np.random.default_rng(0), [40_000, 3_000, 100, *[3] * 500]
    cycles = np.split(rng.permutation(sum(lengths)), np.cumsum(lengths)[:-1])
    ways = trails(np.vstack([np.column_stack([nodes, np.roll(nodes, 1)]) for nodes in cycles]))
    numbers = np.vstack([np.unique(own, axis=0) for own in np.split(ways, np.cumsum(lengths)[:-1])])
    assert sorted(numbers.ravel()) == list(range(2 * len(lengths)))


@pytest.mark.parametrize("lengths", [[5000], [1] * 300, [4] * 500, [1, 2, 3, 70, 900, 2000]])
def test_a_contracted_permutation_has_the_same_cycles(lengths, monkeypatch):
    monkeypatch.setattr(connectivity, "_CACHED", 0)
    entries = np.random.default_rng(0).permutation(sum(lengths))
    cycles = np.split(entries, np.cumsum(lengths)[:-1])
    permutation = np.empty_like(entries)
    for cycle in cycles:
        permutation[cycle] = np.roll(cycle, -1)
    numbers = connectivity.cycle_numbers(permutation)
    assert sorted(np.unique(numbers[cycle]).tolist() for cycle in cycles) == [[n] for n in range(len(cycles))]
