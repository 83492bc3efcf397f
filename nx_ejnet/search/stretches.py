"""Find where a colour that leaves a window comes back, without walking all the way each time.

A *stretch* is a run of darts that has been walked before. It is remembered by its first dart and
its last, and forgotten when a window opens at any of its nodes, since only there can colours change.
"""

from collections.abc import Collection

from nx_ejnet.search.colouring import Colouring

_LENGTH = 64  # of a stretch at most


class Stretches:
    """The stretches of a colouring that only windows change."""

    def __init__(self, colouring: Colouring) -> None:
        self.colouring = colouring
        self.window: Collection[int] = ()
        self._last: dict[int, int] = {}  # by the first dart
        self._first = [-1] * len(colouring.head)  # of the stretch that each dart was last put in

    def open(self, window: Collection[int]) -> None:
        """Move the window to these nodes."""
        self.window = window
        for leaving in self.colouring.leaving:
            for dart in (dart for node in window for dart in leaving[node]):
                self._last.pop(self._first[dart], None)
                self._last.pop(self._first[dart ^ 1], None)

    def end(self, dart: int) -> int:
        """Return the dart by which a colour that leaves the window by this one returns to it, or stops."""
        colouring, run, steps = self.colouring, list[int](), 0
        while True:
            steps += 1
            if dart in self._last or len(run) == _LENGTH:
                self._remember(run)
            if dart in self._last:
                dart = self._last[dart]
            else:
                run.append(dart)
            if colouring.head[dart] in self.window or (onward := colouring.after(dart)) is None:
                colouring.budget.spend(steps // 2)
                return dart
            dart = onward

    def _remember(self, run: list[int]) -> None:
        if run:
            self._last[run[0]] = run[-1]
            for dart in run:
                self._first[dart] = run[0]
            run.clear()
