"""Raise an exception at a chosen moment, as a signal's handler would. The tests use this too."""

import inspect
import sys
from collections.abc import Callable
from types import FrameType


class AlarmError(Exception):
    """What a time-out decorator raises. Unlike `KeyboardInterrupt`, ``except Exception`` would catch it."""


def is_interrupted_at(moment: int, work: Callable[[], object]) -> bool:
    """Return whether the work lasts until that moment. Raise unless the alarm then comes through as itself.

    A *moment* is the start of a Python function or the end of a C function, which is where handlers run.
    They are counted from 0.
    """
    alarm = AlarmError()
    left = moment

    def count(frame: FrameType, event: str, _: object) -> None:
        nonlocal left
        # A generator that is dropped shows as a call, though no handler can run there.
        is_start = event == "call" and not frame.f_code.co_flags & inspect.CO_GENERATOR
        if is_start or event == "c_return":
            left -= 1
            if left < 0:
                raise alarm  # which also ends the profiling

    try:
        sys.setprofile(count)
        work()
    except AlarmError as error:
        if error is not alarm:
            raise
        return True
    finally:
        sys.setprofile(None)
    if left < 0:
        raise AssertionError(f"The alarm at moment {moment} was lost.")
    return False
