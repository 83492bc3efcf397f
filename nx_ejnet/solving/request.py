"""The arguments that every function which finds cycles or trees shares, and the progress bar."""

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
    k: object, directed: object, seed: object, time_limit: object, progress: object
) -> Iterator[Request]:
    """Check the caller's values, and show the progress of the ``with`` block if that is wanted."""
    clock = Clock(seconds(time_limit, "time_limit"))
    request = Request(_count(k), flag(directed, "directed"), whole_seed(seed), clock)
    with _bar(clock) if flag(progress, "progress") else nullcontext():
        yield request


def _count(k: object) -> Count:
    if not isinstance(k, str):
        return None if k is None else whole(k, "k", minimum=1)
    if k != "max":
        raise InvalidInputError(f'k is {shown(k)}, which is not a number. Pass an int, or "max".')
    return "max"


@contextmanager
def _bar(clock: Clock) -> Iterator[None]:
    from tqdm.auto import tqdm

    total = None if isinf(clock.seconds) else clock.seconds or None
    layout = "{desc} |{bar}| {n:.1f} of {total:g} s" if total else "{desc}, {n:.1f} s"
    with tqdm(desc="reading", total=total, bar_format=layout) as bar:

        def show(budget: Budget, used: float) -> None:
            left = f", {counted(budget.subcycles, 'sub-cycle')} left" if budget.subcycles else ""
            bar.n = used
            bar.set_description_str(budget.method + left)

        clock.watcher = show
        outcome = "stopped"
        try:
            yield
            outcome = "done"
        finally:
            show(Budget(clock, outcome), min(clock.used, total or clock.used))
