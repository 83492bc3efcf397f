"""As many rings or trees as there are, by a galloping search over their number.

Asking for one more each time would repeat much work, so the search *strides*: it doubles the number, or
goes to the bound at once. But the numbers near the bound can be far harder than those below, and time may
run out on them. So a stride gets only a few times the steps that the last success took. When one is given
up, the next falls short of it, by more after each failure. Only the very next number is tried without limit.
"""

from collections.abc import Callable
from contextlib import suppress
from math import inf
from typing import TypeVar

from nx_ejnet.budget import Clock
from nx_ejnet.errors import NoDecompositionError, SearchTimeoutError

T = TypeVar("T")

_PATIENCE = 2  # times the expected steps, after which a stride is given up
_LEAP_PATIENCE = 20  # the same where the bound is rarely much harder to reach than one


def most(
    solve: Callable[[int], T],
    best: T,
    found: int,
    bound: int,
    clock: Clock,
    links: int,
    *,
    leap: bool = False,
) -> tuple[T, int]:
    """Return the solution for the greatest number that time allows, and a bound that no number exceeds.

    `solve(k)` returns a solution for k, or raises `NoDecompositionError`. `best` is one for `found`, which
    took the clock's steps so far. It may have come for free, as from marks, but a search is expected to take
    at least a step for each of the graph's `links`. With `leap`, each stride aims at the bound.
    """
    patience = _LEAP_PATIENCE if leap else _PATIENCE
    steps_for_each = clock.steps / found
    too_hard = bound + 1  # the last number that failed
    failures = 0  # in a row
    with suppress(SearchTimeoutError):
        while found < bound:
            aim = bound if leap else 2 * found + 1
            # Falling short by 1, 1, 4, 9, ... tries the top first, yet soon gets below a run of hard ones.
            shortfall = max(failures, 1) ** 2
            k = max(found + 1, min(aim, too_hard - shortfall))
            allowed = inf if k == found + 1 else patience * max(steps_for_each, links) * k

            steps_before = clock.steps
            try:
                with clock.within(allowed):
                    best = solve(k)
                    found = k
            except NoDecompositionError:
                bound = k - 1

            if found < k:
                too_hard = k
                failures += 1
            else:
                steps_for_each = (clock.steps - steps_before) / k
                failures = 0
                if k >= too_hard:
                    too_hard = bound + 1
    return best, bound
