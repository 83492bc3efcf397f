import sys
from contextlib import suppress
from types import ModuleType, SimpleNamespace

import pytest

import nx_ejnet as ej
from nx_ejnet.calls.budget import Budget, Clock
from tests.rings.search.cases import finished
from tests.step_clock import count_steps


def test_a_block_is_abandoned_when_all_its_methods_have_spent_its_steps():
    clock = Clock()
    first, second = Budget(clock, "first"), Budget(clock, "second")
    first.spend(100)
    with clock.within(10), clock.within(50):
        for _ in range(20):
            first.spend(1)
            second.spend(1)
    assert (first.steps, second.steps) == (106, 5)
    second.spend(1000)
    assert clock.steps == 1111


def test_progress_lengthens_a_turn_and_puts_off_a_restart():
    budget = Budget(Clock(), "test")
    budget.spend(100)
    budget.credit(30)
    assert [budget.has_spent(allowed) for allowed in (70, 71)] == [True, False]
    assert [budget.should_restart(60, grace) for grace in (9, 10)] == [True, False]
    budget.forfeit()
    assert budget.has_spent(100)
    assert budget.should_restart(99)


@pytest.mark.parametrize(("allowed", "result", "spent"), [(31, "done", 30), (15, None, 20), (0, None, 0)])
def test_work_is_abandoned_once_it_has_spent_its_steps(allowed, result, spent):
    budget = Budget(Clock(), "test")

    def work():
        for _ in range(3):
            budget.spend(10)
            yield
        return "done"

    assert finished(budget.run_within(allowed, work())) == result
    assert budget.steps == spent


def test_an_import_is_off_the_clock(monkeypatch):
    now = [0]
    monkeypatch.setattr("nx_ejnet.calls.budget.time", SimpleNamespace(monotonic=lambda: now[0]))
    budget = Budget(Clock(3), "test")
    now[0] += 2
    budget.spend(1)

    now[0] += 4
    monkeypatch.setitem(sys.modules, "a slow library", ModuleType("slow"))
    budget.spend(1)
    assert budget.clock.left == 1

    now[0] += 1
    with pytest.raises(ej.SearchTimeoutError):
        budget.spend(1)


def seconds_until_timeout(monkeypatch, clock_of, imports_at):
    """Spend a step each second, and load a module at the given times."""
    now = 0
    monkeypatch.setattr("nx_ejnet.calls.budget.time", SimpleNamespace(monotonic=lambda: now))
    budget = Budget(clock_of(), "test")
    with suppress(ej.SearchTimeoutError):
        while now < 100:
            now += 1
            if now in imports_at:
                monkeypatch.setitem(sys.modules, f"library {now}", ModuleType("another"))
            budget.spend(1)
    return now


def test_imports_without_end_do_not_lift_the_limit(monkeypatch):
    assert seconds_until_timeout(monkeypatch, lambda: Clock(3), range(100)) == 3 + 5


def test_a_limit_for_one_block_ends_only_that(monkeypatch):
    count_steps(monkeypatch)
    budget = Budget(Clock(10), "test")
    with budget.clock.for_seconds(3):
        while True:
            budget.spend(1)
    assert (budget.steps, budget.clock.left) == (3, 7)
