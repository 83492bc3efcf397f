"""How capacities are parted into kinds of link."""

import numpy as np
import pytest

from nx_ejnet.drawing.link_groups import by_speed


@pytest.mark.parametrize("noise", [0, 0.05])
@pytest.mark.parametrize(
    ("nominal", "kinds"),
    [
        ([100], []),
        ([100, 75], [{75}]),
        ([100, 0], [{0}]),
        ([50, 25, 12.5], [{25}, {12.5}]),
        ([900, 100, 75, 10], [{100, 75}, {10}]),
    ],
)
def test_noise_moves_no_link_to_another_kind(nominal, kinds, noise):
    rng = np.random.default_rng(0)
    for copies in (1, 2, 50):
        exact = np.repeat(nominal, copies)
        found = by_speed(exact * rng.uniform(1 - noise, 1 + noise, len(exact)))
        assert [kind.links.tolist() for kind in found] == [
            np.flatnonzero(np.isin(exact, list(kind))).tolist() for kind in kinds
        ]


def test_capacities_with_no_gap_are_parted_in_the_middle():
    (slow,) = by_speed(np.arange(25.0, 101))
    assert (slow.name, len(slow.links)) == ("slow: 25 to 50", 26)
