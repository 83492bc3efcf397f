"""A colouring in which every ring is a permutation, together with the cycles of each."""

from collections.abc import Iterator

from nx_ejnet.rings.search.instance import FREE
from nx_ejnet.rings.search.one_way.colouring import ArcColouring, Change
from nx_ejnet.rings.search.one_way.subcycles import PermutationCycles


class Permutations:
    """It scores Kempe changes, makes them, and can take them back."""

    def __init__(self, colouring: ArcColouring) -> None:
        self.colouring = colouring
        self.subcycles = [PermutationCycles(after, colouring.budget) for after in colouring.after]
        self._made: list[Change] = []
        self._squares = self._longer_chains = 0  # among all the changes made

    @property
    def excess(self) -> int:
        """The number of cycles beyond one for each ring."""
        return sum(len(cycles.members) - 1 for cycles in self.subcycles)

    @property
    def has_few_squares(self) -> bool:
        """Whether most changes have been on longer chains, as on a one-way torus or a sparse random graph."""
        return self._longer_chains >= self._squares

    def is_finished(self, colour: int) -> bool:
        """Return whether a colour is a ring of one cycle, which a change can only harm."""
        return colour != FREE and len(self.subcycles[colour].members) == 1

    def short_cycles(self) -> Iterator[tuple[int, int]]:
        """Yield a ring and a node for each cycle, short ones first.

        Changes go on between the yields. A cycle that holds most nodes by its turn is left out.
        """
        by_size = [
            (cycles.size_at(node), ring, node)
            for ring, cycles in enumerate(self.subcycles)
            for node in cycles.members.values()
        ]
        self.colouring.budget.spend(len(by_size))
        for _, ring, node in sorted(by_size):
            if 2 * self.subcycles[ring].size_at(node) <= self.colouring.order:
                yield ring, node

    def least_gain(self, change: Change) -> int:
        """Return a quick lower bound on `gain`, which is exact for a change on two tails."""
        gain = self.subcycles[change.ring].least_gain(change.tails)
        if change.other != FREE:
            gain += self.subcycles[change.other].least_gain(change.tails)
        return gain

    def gain(self, change: Change) -> int:
        """Return by how much a change would lower the `excess`."""
        gain = self.subcycles[change.ring].gain(change.tails)
        if change.other != FREE:
            gain += self.subcycles[change.other].gain(change.tails[::-1])
        return gain

    def make(self, change: Change) -> None:
        """Make a Kempe change."""
        self.colouring.make(change)
        self.subcycles[change.ring].rotate(change.tails)
        if change.other != FREE:
            self.subcycles[change.other].rotate(change.tails[::-1])
        self._made.append(change)
        if len(change.tails) <= 2:
            self._squares += 1
        else:
            self._longer_chains += 1

    def commit(self) -> None:
        """Keep the changes so far."""
        self._made.clear()
        self.colouring.commit()

    def roll_back(self) -> None:
        """Undo the changes since the last `commit`. Each is undone by its own chain, taken backwards."""
        for ring, other, tails in self._made[::-1]:
            self.make(Change(ring, other, tails[::-1]))
        self.commit()
