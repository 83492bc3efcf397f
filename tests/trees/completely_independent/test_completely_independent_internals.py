import nx_ejnet as ej
from nx_ejnet.calls.budget import Budget
from tests.step_clock import count_steps


def test_a_lattice_is_recognised_again_if_the_first_number_had_too_little_time_for_that(monkeypatch):
    count_steps(monkeypatch)
    spend, delays = Budget.spend, [3000]  # more than a stride's share of the time limit

    def stall_once(budget, steps):
        delay = delays.pop() if delays and budget.method == "recognition" else 0
        spend(budget, steps + delay)

    monkeypatch.setattr(Budget, "spend", stall_once)
    trees = ej.completely_independent_trees(ej.lattice_graph([7, 8, 9]), "max", time_limit=10_000)
    assert (len(trees.parents), trees.algorithm) == (2, "stripes")
