"""The arguments that every function which finds cycles or trees shares, and the progress bar."""

import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from math import inf
from typing import Literal, TypeAlias

from nx_ejnet.calls.arguments import flag, seconds, whole, whole_seed
from nx_ejnet.calls.budget import Budget, Clock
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
    return _with_bar(request) if has_bar else nullcontext(request)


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
def _with_bar(request: Request) -> Iterator[Request]:
    """Show the seconds used, and the method that is at work."""
    from tqdm.auto import tqdm

    clock = request.clock
    total = clock.seconds if 0 < clock.seconds < inf else None
    layout = f"{{desc}} |{{bar}}| {{n:.1f}} of {total:g} s" if total else "{desc}, {n:.1f} s"
    with tqdm(desc="reading", total=total, miniters=0, bar_format=layout) as bar:

        def show(budget: Budget, used: float) -> None:
            left = f", {counted(budget.subcycles, 'sub-cycle')} left" if budget.subcycles else ""
            bar.set_description_str(budget.method + left, refresh=False)
            bar.update(min(used, clock.seconds) - bar.n)

        clock.watcher = show
        try:
            yield request
        except BaseException:
            show(Budget(clock, "stopped"), clock.used)
            raise
        show(Budget(clock, "done"), clock.used)
        bar.total = bar.n  # a notebook shows a bar that is not full as a failure
