"""The clock of a call, the budget of each method, and the algorithm portfolio in which methods take turns.

Work is counted in steps, so that results repeat. The clock can only stop the work, or show it.

Turns double each round, so a graph costs a small multiple of what the best method for it would
take alone. Steps for which a method has taken credit are free.
"""

import logging
import math
import sys
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

from nx_ejnet.errors import SearchTimeoutError

T = TypeVar("T")
# A method is a generator. It yields wherever another may take a turn, and returns its result.
Work: TypeAlias = Generator[None, None, T]

SAT_SOLVER = "the SAT solver"  # every portfolio has a method of this name

_LOG = logging.getLogger("nx_ejnet")
_CHECK_INTERVAL = 0.1  # seconds between two calls of a watcher, which is often enough for a progress bar
# Seconds of one call that may be put down to imports. Ours take less, but another thread's may never end.
_MOST_EXCUSED = 5.0


class _OutOfStepsError(Exception):
    """It ends the ``with`` block of `Clock.within`."""


class Clock:
    """The time allowed for one call, the steps of all its methods, and who is watching.

    A clock that is made `paused` counts no time until `start` is called. The `advice` ends its error.
    """

    def __init__(self, seconds: float = math.inf, *, paused: bool = False, advice: str = "") -> None:
        self.seconds = seconds
        self.advice = advice
        self.started = self.next_check = self.last_read = math.inf
        self.modules = 0  # how many were loaded at the last reading
        self.excused = 0.0  # the seconds that were put down to imports
        self.steps = 0
        self.step_limit = math.inf
        self.watcher: Callable[[Budget, float], None] | None = None
        if not paused:
            self.start()

    def start(self) -> None:
        """Start a paused clock. One that is running stays as it is."""
        if self.started == math.inf:
            self.started = self.next_check = self.last_read = time.monotonic()
            self.modules = len(sys.modules)

    @property
    def used(self) -> float:
        """The seconds since the start, less up to `_MOST_EXCUSED` for imports.

        Libraries are imported on first use, which can take longer than a short limit allows the whole call.
        So a stretch between two readings does not count if a module was loaded in it.
        """
        now = time.monotonic()
        if self.started == math.inf:
            return 0.0
        if len(sys.modules) > self.modules:
            self.excused = min(self.excused + now - self.last_read, _MOST_EXCUSED)
        self.last_read = now
        self.modules = len(sys.modules)
        return max(now - self.started - self.excused, 0.0)

    @property
    def left(self) -> float:
        """The seconds that remain, for a library that cannot be stopped but takes a limit of its own."""
        return max(self.seconds - self.used, 0.0)

    @contextmanager
    def for_seconds(self, seconds: float) -> Iterator[None]:
        """Give the ``with`` block a time limit of its own, and abandon it in silence if that runs out."""
        outer_limit = self.seconds
        self.seconds = min(outer_limit, self.used + seconds)
        self.next_check = min(self.next_check, self.started + self.excused + self.seconds)
        try:
            with suppress(SearchTimeoutError):
                yield
        finally:
            self.seconds = outer_limit

    @contextmanager
    def within(self, steps: float) -> Iterator[None]:
        """Abandon the ``with`` block, in silence, once it has spent more than so many steps."""
        outer_limit = self.step_limit
        self.step_limit = min(outer_limit, self.steps + steps)
        try:
            with suppress(_OutOfStepsError):
                yield
        finally:
            self.step_limit = outer_limit

    def check(self, budget: "Budget") -> None:
        """Raise `SearchTimeoutError` if time is up, and otherwise show a method's work to the watcher."""
        used = self.used
        if used >= self.seconds:
            raise SearchTimeoutError(
                f"The search reached time_limit={self.seconds:g} seconds, so it is unknown whether there "
                f"is a solution. Raise time_limit (None lifts it), or try another seed. {self.advice}".strip()
            )
        if self.watcher:
            self.watcher(budget, used)
        self.next_check = self.started + self.excused + min(used + _CHECK_INTERVAL, self.seconds)


@dataclass
class Budget:
    """The work of one method. A step is about one node visited in Python.

    A call such as ``spend(500 + len(edges) // 5)`` states a cost in that unit: a fixed part for
    calling numpy, and a fifth of a step for each entry. These are rough measurements. They decide
    how the methods share the time, and never whether an answer is right.

    A method that makes progress takes *credit* for the steps that it cost. Those do not count
    against its turn in the portfolio, and they are what a restart would throw away.
    """

    clock: Clock
    method: str
    steps: int = 0
    credited: int = 0
    subcycles: int | None = None  # how many are left to merge, if the method knows

    def spend(self, steps: int) -> None:
        """Count steps, and raise `SearchTimeoutError` if time is up."""
        clock = self.clock
        self.steps += steps
        clock.steps += steps
        if time.monotonic() >= clock.next_check:
            clock.check(self)
        if clock.steps > clock.step_limit:
            raise _OutOfStepsError

    def credit(self, steps: int) -> None:
        """Record progress that is worth so many steps."""
        self.credited += steps

    def forfeit(self) -> None:
        """Record that all progress is lost."""
        self.credited = 0

    def has_spent(self, allowed: int) -> bool:
        """Return whether the steps without credit have used up an allowance."""
        return self.steps - self.credited >= allowed

    def run_within(self, steps: float, work: Work[T]) -> Work[T | None]:
        """Return the result of some work, or None if it is still going after so many steps."""
        stop = self.steps + steps
        with closing(work):
            while self.steps < stop:
                try:
                    next(work)
                except StopIteration as end:
                    result: T = end.value
                    return result
                yield
        return None

    def should_restart(self, stuck_since: int, grace: int = 0) -> bool:
        """Return whether the steps since that one, less `grace`, outweigh what a restart would lose."""
        return self.steps - stuck_since - grace > self.credited


def restart_effort(attempt: int) -> int:
    """Return how long to try at attempt 1, 2, 3, ... of a search that restarts.

    The restart schedule is 1, 2, 1, 4, 1, 2, 1, 8, ...: the greatest power of 2 that divides the number.
    As in Luby's schedule, each length gets the same total time, so the right one need not be known.
    """
    return attempt & -attempt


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
