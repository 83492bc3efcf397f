"""The arguments that every function which finds cycles or trees shares, and the progress bar."""

import errno
import shutil
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from math import inf
from typing import Literal, TypeAlias

from nx_ejnet.arguments import flag, seconds, whole, whole_seed
from nx_ejnet.budget import Budget, Clock
from nx_ejnet.errors import InvalidInputError, counted, shown

Count: TypeAlias = int | Literal["max"] | None


@dataclass(frozen=True)
class Request:
    """What the caller asked for."""

    k: Count
    directed: bool
    seed: int
    clock: Clock  # it starts with the call


def requested(
    k: object, directed: object, seed: object, time_limit: object, progress: object, *, advice: str = ""
) -> AbstractContextManager[Request]:
    """Check the caller's values for a ``with`` block, which shows its progress if that is wanted.

    `advice` says how to ask for less if time runs out. By default that follows from `k`.
    """
    count = _count(k)
    clock = Clock(seconds(time_limit, "time_limit"), advice=advice or _advice_for(count))
    request = Request(count, flag(directed, "directed"), whole_seed(seed), clock)
    has_bar = flag(progress, "progress") and sys.stderr is not None  # pythonw has no stream to draw on
    return _Bar(request) if has_bar else nullcontext(request)


def _advice_for(k: Count) -> str:
    """Return how to ask for less, in words that suit rings and trees alike."""
    if k in (1, "max"):  # "max" runs out only if it finds not even one
        return ""
    return 'Or ask for less: a smaller k, or k="max", which returns as many as it has found.'


def _count(k: object) -> Count:
    if not isinstance(k, str):
        return None if k is None else whole(k, "k", minimum=1)
    if k != "max":
        raise InvalidInputError(f'k is {shown(k)}, which is not a number. Pass an int, or "max".')
    return "max"


class _Bar:
    """Draws a request's clock on standard error during a ``with`` block.

    An interrupt is lost in any code that the garbage collector runs. So this is no generator, and it uses
    tqdm's functions but no object of its class, which has a ``__del__``, and also a thread and a lock.
    """

    def __init__(self, request: Request) -> None:
        from tqdm import tqdm

        self.request = request
        self.stream = sys.stderr
        self.overwrite = tqdm.status_printer(self.stream)
        self.format_meter = tqdm.format_meter
        self.width = shutil.get_terminal_size().columns - 1  # a full line would wrap
        limit = request.clock.seconds
        self.total = limit if 0 < limit < inf else None

    def __enter__(self) -> Request:
        clock = self.request.clock
        clock.watcher = self._show
        self._show(Budget(clock, "reading"), 0)
        return self.request

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        clock = self.request.clock
        outcome = "stopped" if error_type else "done"
        self._show(Budget(clock, outcome), min(clock.used, self.total or inf))
        self._write(self.stream.write, "\n")

    def _show(self, budget: Budget, used: float) -> None:
        left = f", {counted(budget.subcycles, 'sub-cycle')} left" if budget.subcycles else ""
        title = budget.method + left
        layout = "{desc} |{bar}| {n:.1f} of {total:g} s" if self.total else "{desc}, {n:.1f} s"
        is_ascii = str(getattr(self.stream, "encoding", "")).lower() != "utf-8"
        line = self.format_meter(used, self.total, used, self.width, title, is_ascii, bar_format=layout)
        self._write(self.overwrite, line)

    def _write(self, printer: Callable[[str], object], text: str) -> None:
        """Print, unless the terminal or the pipe has gone. That is no reason to lose a result."""
        try:
            if not getattr(self.stream, "closed", False):
                printer(text)
        except OSError as error:
            if error.errno not in (errno.EIO, errno.EPIPE):
                raise
