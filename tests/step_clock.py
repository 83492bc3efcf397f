"""A clock on which a second passes with each step of a search, so that a time limit is one on steps."""

from types import SimpleNamespace

from nx_ejnet.calls.budget import Budget


def count_steps(monkeypatch):
    """Install the clock, and return it. Its `now` is the number of steps so far."""
    time = SimpleNamespace(now=0, monotonic=lambda: time.now)
    spend = Budget.spend

    def spend_time(budget, steps):
        time.now += steps
        spend(budget, steps)

    monkeypatch.setattr("nx_ejnet.calls.budget.time", time)
    monkeypatch.setattr(Budget, "spend", spend_time)
    return time
