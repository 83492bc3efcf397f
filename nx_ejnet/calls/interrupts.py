"""Change the caller's graph wholly or not at all, though a signal's handler may raise at any moment.

No handler is swapped and no signal is held back: they belong to the caller, and Python cannot put
back a handler that a C library installed.
"""

from collections.abc import Callable

# More than anyone presses Ctrl-C. There is an end, because an undo may fail for a reason of its own.
_TRIES = range(100)


def all_or_nothing(change: Callable[[], None], undo: Callable[[], None]) -> None:
    """Call `change`, and `undo` if anything is raised. Then raise the latest exception.

    `undo` must work from any state in between, since it starts again if it is interrupted too.
    """
    try:
        change()
    except BaseException as error:
        latest = error
        for _ in _TRIES:
            try:
                undo()
                break
            except BaseException as another:
                latest = another
        raise latest  # noqa: B904, as it already has its context
