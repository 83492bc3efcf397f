"""The arguments that every function which finds cycles or trees shares, and the progress bar."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from math import isinf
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


@contextmanager
def requested(
    k: object, directed: object, seed: object, time_limit: object, progress: object, *, advice: str = ""
) -> Iterator[Request]:
    """Check the caller's values, and show the progress of the ``with`` block if that is wanted.

    `advice` says how to ask for less if time runs out. By default that follows from `k`.
    """
    count = _count(k)
    clock = Clock(seconds(time_limit, "time_limit"), advice=advice or _advice_for(count))
    request = Request(count, flag(directed, "directed"), whole_seed(seed), clock)
    has_bar = flag(progress, "progress") and sys.stderr is not None  # pythonw has no stream to draw on
    with _bar(clock) if has_bar else nullcontext():
        yield request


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


@contextmanager
def _bar(clock: Clock) -> Iterator[None]:
    """Draw the clock on standard error, with tqdm's functions but no object of its class.

    Such an object starts a thread, takes a lock that an interrupt leaves held, and has a ``__del__``
    in which an interrupt is lost.
    """
    from tqdm import tqdm

    stream = sys.stderr
    overwrite = tqdm.status_printer(stream)
    total = None if isinf(clock.seconds) else clock.seconds or None
    layout = "{desc} |{bar}| {n:.1f} of {total:g} s" if total else "{desc}, {n:.1f} s"
    width = shutil.get_terminal_size().columns - 1  # a full line would wrap
    is_ascii = str(getattr(stream, "encoding", "")).lower() != "utf-8"

    def show(budget: Budget, used: float) -> None:
        left = f", {counted(budget.subcycles, 'sub-cycle')} left" if budget.subcycles else ""
        title = budget.method + left
        overwrite(tqdm.format_meter(used, total, used, width, title, is_ascii, bar_format=layout))

    clock.watcher = show
    outcome = "stopped"
    try:
        show(Budget(clock, "reading"), 0)
        yield
        outcome = "done"
    finally:
        show(Budget(clock, outcome), min(clock.used, total or clock.used))
        stream.write("\n")
