"""As many rings or trees as there are, by a galloping search over their number.

Asking for one more each time would repeat much work, so the search *strides*: it doubles the number, or
*leaps* to the bound at once. But the numbers near the bound can be far harder than those below, and time may
run out on them. So only the very next number may take all the time that is left. A stride gets about a fifth,
and once one has run out, the search gallops up from the cheap numbers and bisects below that one. That leaves
five tries. Up to a bound of 12, those reach any number that takes a fifth of the time when asked for.

A doubling is also given up after a few times the steps that the last success took, since there may be no
time limit. That says less of its number, so the next stride falls just short of it.
"""

from collections.abc import Callable
from math import inf
from typing import TypeVar

from nx_ejnet.calls.budget import Clock
from nx_ejnet.errors import NoDecompositionError

T = TypeVar("T")

_SHARE = 0.21  # of the time, for one stride: a fifth, and a little for the noise of the clock
_PATIENCE = 2  # times the expected steps, after which a doubling is given up


def most(
    solve: Callable[[int], T | None],
    best: T,
    found: int,
    bound: int,
    clock: Clock,
    links: int,
    *,
    leap: bool = False,
) -> tuple[T, int]:
    """Return the solution for the greatest number that time allows, and a bound that no number exceeds.

    `solve(k)` returns a solution for k, or None if more time would not help it, or else raises
    `NoDecompositionError`. `best` is one for `found`, which took the clock's steps so far. It may have come
    for free, as from marks, but a search is expected to take at least a step for each of the graph's `links`.
    With `leap`, the strides aim at the bound until one runs out of time.
    """
    share = _SHARE * clock.left
    steps_for_each = clock.steps / max(found, 1)
    ceiling = bound  # the greatest number that is worth a try
    too_slow = None  # the last number that ran out of time
    too_hard = bound + 1  # the last number that failed in any other way
    failures = 0  # of that kind, in a row
    while found < ceiling and clock.left:
        if too_slow:
            aim = min(2 * found + 1, (found + too_slow) // 2)
        elif leap:
            aim = ceiling
        else:
            aim = 2 * found + 1
        # Falling short by 1, 1, 4, 9, ... tries the top first, yet soon gets below a run of hard ones.
        shortfall = max(failures, 1) ** 2
        k = max(found + 1, min(aim, ceiling, too_hard - shortfall))
        is_stride = k > found + 1
        steps = _PATIENCE * k * max(steps_for_each, links) if is_stride and not leap else inf

        steps_before = clock.steps
        with clock.for_seconds(share if is_stride else inf), clock.within(steps):
            try:
                solution = solve(k)
            except NoDecompositionError:
                solution, bound = None, k - 1
            if solution is None:
                ceiling = k - 1
            else:
                best, found = solution, k

        spent = clock.steps - steps_before
        if found == k:
            steps_for_each = spent / k
            failures = 0
            if k >= too_hard:
                too_hard = ceiling + 1
        elif ceiling < k or spent > steps:
            too_hard = k
            failures += 1
        elif is_stride:
            too_slow = k
        else:
            break
    return best, bound
