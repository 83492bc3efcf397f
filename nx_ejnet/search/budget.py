"""Work is counted in steps, so that results repeat. The clock can only stop it, or show it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from nx_ejnet.errors import SearchTimeoutError

_GLANCE = 0.1  # seconds between two calls of a watcher


class Clock:
    """The time allowed for one call, and who is watching it pass."""

    def __init__(self, seconds: float = math.inf) -> None:
        self.seconds = seconds
        self.started = self.alarm = time.monotonic()
        self.watcher: Callable[[Budget, float], None] | None = None

    @property
    def used(self) -> float:
        """The seconds since the call."""
        return time.monotonic() - self.started

    def ring(self, budget: "Budget") -> None:
        """Show the work to the watcher, or raise `SearchTimeoutError` if time is up."""
        if (used := self.used) >= self.seconds:
            raise SearchTimeoutError(
                f"The search reached time_limit={self.seconds:g} seconds, so it is unknown whether there "
                "is a solution. Raise time_limit (None lifts it), try another seed, or ask for less."
            )
        if self.watcher:
            self.watcher(budget, used)
        self.alarm = self.started + min(used + _GLANCE, self.seconds)


@dataclass
class Budget:
    """The work of one method. A step is about one node visited."""

    clock: Clock
    method: str
    steps: int = 0
    earned: int = 0  # steps that progress has paid for, which do not count against a turn
    subcycles: int | None = None  # how many are left to merge, if the method knows

    def spend(self, steps: int) -> None:
        """Count steps, and raise `SearchTimeoutError` if time is up."""
        self.steps += steps
        if time.monotonic() >= self.clock.alarm:
            self.clock.ring(self)
