"""The loop for "the most" alone, on numbers whose costs are known."""

from math import inf

import pytest

from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.calls.most import most
from nx_ejnet.errors import NoDecompositionError
from tests.step_clock import count_steps


def reached(cost, bound, limit, leap):
    clock = Clock(limit)

    def solve(k):
        budget = Budget(clock, "test")
        while budget.steps < cost(k):
            budget.spend(limit // 200)
        return k

    return most(solve, 1, 1, bound, clock, links=50, leap=leap)[0]


@pytest.mark.parametrize("power", [1, 2, 3])
@pytest.mark.parametrize("top", ["smooth", "endless"])
def test_it_reaches_each_number_in_five_times_its_cost(monkeypatch, power, top):
    count_steps(monkeypatch)
    for bound in range(2, 13):
        for easy in range(2, bound + 1):

            def cost(k, easy=easy):
                return inf if k > easy and top == "endless" else 200 * k**power

            assert reached(cost, bound, 5 * cost(easy), leap=True) >= easy, (bound, easy)


@pytest.mark.parametrize("leap", [False, True])
def test_only_a_proof_lowers_the_bound(leap):
    def solve(k):
        if k > 8:
            raise NoDecompositionError("proved")
        return k if k <= 5 else None

    best, bound = most(solve, 0, 0, 10, Clock(), links=1, leap=leap)
    assert best == 5
    assert bound == (8 if leap else 10)
