"""How a figure is measured and written."""

import resource
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple


class Row(NamedTuple):
    """One line of a table in docs/performance.md."""

    work: str
    seconds: float
    peer: str
    peer_seconds: float
    at_most: float | None = None  # times the peer
    faster: float | None = None  # times faster than the peer
    note: str = ""
    goal: tuple[str, bool] = "", True  # a target that is no ratio of times, and whether it is met

    def __str__(self) -> str:
        ratio = self.seconds / self.peer_seconds
        limit = 1 / self.faster if self.faster else self.at_most
        if limit:
            target = f"at {'most' if limit >= 1 else 'least'} {in_words(limit)}"
            is_met = ratio <= limit
        else:
            target, is_met = self.goal
        work = f"{self.work} ({self.note})" if self.note else self.work
        cells = (
            work,
            f"{self.seconds:.3g}",
            self.peer,
            in_words(ratio),
            target + ("" if is_met else ", missed"),
        )
        return f"| {' | '.join(cells)} |"


def in_words(ratio: float) -> str:
    """Write a ratio of two times as the longer over the shorter, so that it is never below 1."""
    times = max(ratio, 1 / ratio)
    number = f"{times:,.0f}" if times >= 100 else f"{round(times, 1):g}"
    return f"{number}x as {'long' if ratio >= 1 else 'fast'}"


def run(case: Callable[[], Iterator[Row]]) -> list[Row]:
    """Print the rows of one case as they come, and return them."""
    rows = []
    for row in case():
        print(row, flush=True)
        rows.append(row)
    return rows


def once(work: Callable[[], object]) -> float:
    """Return one timing, without the time to free the result."""
    start = time.perf_counter()
    _result = work()
    return time.perf_counter() - start


def best(work: Callable[..., object], prepare: Callable[[], Any] | None = None) -> float:
    """Return the least of three timings. `prepare` makes a fresh argument, off the clock."""
    return min(once(partial(work, prepare()) if prepare else work) for _ in range(3))


def best_of_each(*works: Callable[[], object]) -> list[float]:
    """Time several works in turn, three times over, so that a slow spell falls on them all."""
    return [min(timings) for timings in zip(*([once(work) for work in works] for _ in range(3)), strict=True)]


def peak_bytes() -> int:
    """Return the most memory that this process has held so far."""
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def peak() -> str:
    """Return that peak as a note."""
    return f"peak {peak_bytes() / 1e6:,.0f} MB"


def peak_after(work: Callable[[], object]) -> str:
    """Return the peak memory after one run, before a peer has added its own."""
    work()
    return peak()
