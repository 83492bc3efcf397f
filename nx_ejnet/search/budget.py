"""Work is counted in steps, so that results repeat. The clock can only stop it."""

import time

from nx_ejnet.errors import SearchTimeoutError


class Budget:
    """The steps taken so far, and the time allowed. A step is about one node visited."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.deadline = time.monotonic() + seconds
        self.steps = 0

    def spend(self, steps: int) -> None:
        """Count steps, and raise `SearchTimeoutError` if time is up."""
        self.steps += steps
        if time.monotonic() >= self.deadline:
            raise SearchTimeoutError(
                f"The search reached time_limit={self.seconds:g} seconds, so it is unknown whether the "
                "cycles exist. Raise time_limit (None lifts it), try another seed, or ask for a smaller k."
            )
