"""A colouring that counts its changes against the old marks, and can take them back."""

from collections.abc import Iterable
from random import Random

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.budget import Budget
from nx_ejnet.rings.search.instance import FREE, Instance
from nx_ejnet.rings.search.undirected.colouring import EdgeColouring


class Draft(EdgeColouring):
    """Rings that may have gaps. A *change* is an edge in a ring whose mark it did not have."""

    def __init__(self, instance: Instance, marks: Array, rng: Random, budget: Budget) -> None:
        super().__init__(instance, marks, rng, budget)
        self.rng = rng
        self.marks: list[int] = marks.tolist()
        self.changes = 0
        self.old_colours: dict[int, int] = {}  # of each edge that was painted since the last `commit`

    def paint(self, dart: int, colour: int) -> None:
        """Give a dart's edge another colour."""
        edge = dart // 2
        old_colour = self.colours[edge]
        unchanged = FREE, self.marks[edge]
        self.changes += (colour not in unchanged) - (old_colour not in unchanged)
        self.old_colours.setdefault(edge, old_colour)
        self.budget.spend(2)
        super().paint(dart, colour)

    def commit(self) -> None:
        """Keep what was painted so far."""
        self.old_colours = {}

    def roll_back(self) -> dict[int, int]:
        """Undo what was painted since the last `commit`. Return the colours that those edges had got."""
        undone = {edge: self.colours[edge] for edge in self.old_colours}
        self.repaint(self.old_colours)
        return undone

    def repaint(self, colours: dict[int, int]) -> None:
        """Give some edges these colours, and commit."""
        for edge, colour in list(colours.items()):
            self.paint(2 * edge, colour)
        self.commit()

    def ends(self, dart: int) -> tuple[int, int]:
        """Return the tail and the head of a dart."""
        return self.head[dart ^ 1], self.head[dart]

    def short_cycle(self, ring: int, darts: Iterable[int]) -> list[int]:
        """Return the darts of the shortest cycle of a ring through any of these, unless it is Hamiltonian."""
        seen: set[int] = set()
        cycles = []
        for first in darts:
            if self.colours[first // 2] == ring and first not in seen and first ^ 1 not in seen:
                walk, is_closed = self._walk(first, seen)
                seen.update(walk)
                if is_closed and len(walk) < self.instance.length:
                    cycles.append(walk)
        return min(cycles, key=len, default=[])

    def _walk(self, first: int, seen: set[int]) -> tuple[list[int], bool]:
        """Follow a ring to a gap, a dart that was seen, or its start. Return the darts, and if it closed."""
        head, other_half = self.head, self.other_half
        leaving = self.leaving[self.colours[first // 2]]
        walk = []
        dart = first
        while True:
            walk.append(dart)
            back = dart ^ 1
            onward = leaving[other_half[head[dart]]]
            if not onward or onward == (back,):
                is_closed = False
                break
            dart = onward[-1] if onward[0] == back else onward[0]
            if dart == first or dart in seen:
                is_closed = dart == first
                break
        self.budget.spend(len(walk) // 3)
        return walk, is_closed
