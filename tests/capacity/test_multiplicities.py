from fractions import Fraction

import numpy as np

from nx_ejnet.capacity.multiplicities import greatest_rate, in_whole_units, multiplicities_at, next_rate_down

CAPACITIES = np.array([0, 0.1, 0.2, 0.3, 0.1 + 0.2, 0.7, 1, 1 - 2**-53, 49, 1e-280, 1e280])
EXACT = [Fraction(capacity) for capacity in CAPACITIES.tolist()]
RATES = sorted({capacity / share for capacity in EXACT[1:] for share in range(1, 51)})


def test_multiplicities_are_exact_at_every_rate_that_matters():
    for rate in RATES:
        assert multiplicities_at(CAPACITIES, rate, 50).tolist() == [min(c // rate, 50) for c in EXACT]


def test_rates_step_through_every_share_of_a_capacity():
    for lower, rate in zip([0, *RATES], RATES, strict=False):
        multiplicities = multiplicities_at(CAPACITIES, rate, 50)
        assert greatest_rate(CAPACITIES, multiplicities) == rate
        assert next_rate_down(CAPACITIES, multiplicities, 50) == lower


def test_whole_units_lose_nothing():
    widths, unit = in_whole_units(CAPACITIES)
    assert [width * unit for width in widths] == EXACT
    assert {type(width) for width in widths} == {int}
