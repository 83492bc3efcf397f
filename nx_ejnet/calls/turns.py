"""An algorithm portfolio: the methods take turns until one of them has the answer.

Turns are counted in steps and double each round, so a graph costs a small multiple of what the
best method for it would take alone. Steps for which a method has taken credit are free.
"""

import logging
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Generic

from nx_ejnet.calls.budget import Budget, Clock, T, Work

_LOG = logging.getLogger("nx_ejnet")

SAT_SOLVER = "the SAT solver"  # every portfolio has a method of this name


@dataclass(frozen=True)
class Method(Generic[T]):
    """A member of a portfolio. It drops out by returning None."""

    name: str
    run: Callable[[Budget], Work[T | None]]
    share: int = 1  # how many times as long its turns are


def take_turns(methods: Sequence[Method[T]], allowed: int, clock: Clock) -> tuple[T, str]:
    """Return the first answer, and the name of its method. One of them must never drop out."""
    with ExitStack() as stack:
        running = {}
        for method in methods:
            budget = Budget(clock, method.name)
            running[method] = budget, stack.enter_context(closing(method.run(budget)))
        while True:
            for method, (budget, work) in list(running.items()):
                _LOG.debug("%s takes a turn after %d steps", method.name, budget.steps)
                try:
                    while not budget.has_spent(method.share * allowed):
                        next(work)
                except StopIteration as end:
                    if end.value is not None:
                        _LOG.debug("%s has the answer after %d steps", method.name, budget.steps)
                        return end.value, method.name
                    del running[method]
            allowed *= 2
