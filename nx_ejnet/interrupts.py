"""Put off Ctrl-C during the few operations that cannot survive it."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def interrupts_deferred() -> Iterator[None]:
    """Hold back SIGINT until the ``with`` block has ended, and then hand it to the caller's own handler."""
    handler = signal.getsignal(signal.SIGINT)
    # Python runs handlers on the main thread alone, and one that is not its own raises nothing.
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return
    received = []
    signal.signal(signal.SIGINT, lambda *arguments: received.append(arguments))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if received:
            handler(*received[0])
