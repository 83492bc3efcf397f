"""The cycles of one permutation, kept up to date as Kempe changes are made.

A change *cuts* the arcs out of a few tails, and gives each tail the head of the next. With two tails,
that joins their cycles if they differ, and otherwise splits the one. On the cycle a b c d e f:

    tails    new arcs       result
    a d      a>e d>b        a e f and b c d: a gain of -1
    a c e    a>d c>f e>b    a d e b c f: a gain of 0

Each node holds the number of its cycle. Only the smaller of two cycles is ever numbered anew, so joining
them all takes O(n log n).
"""

from itertools import pairwise

from nx_ejnet.calls.budget import Budget

_UNNUMBERED = -1


class PermutationCycles:
    """It follows a permutation through `rotate`, and has its own copy of it."""

    def __init__(self, after: list[int], budget: Budget) -> None:
        self.after = after.copy()
        self.budget = budget
        self.cycle_of = [_UNNUMBERED] * len(after)
        self.sizes: list[int] = []  # by number; a number is never used again
        self.members: dict[int, int] = {}  # by the number of each cycle that exists: one of its nodes
        for node, number in enumerate(self.cycle_of):
            if number == _UNNUMBERED:
                self._add(node)

    def size_at(self, node: int) -> int:
        """Return the number of nodes on the cycle of this one."""
        return self.sizes[self.cycle_of[node]]

    def least_gain(self, tails: list[int]) -> int:
        """Return a quick lower bound on `gain`.

        The first cut on each cycle joins it to the rest, and at worst every further cut splits one off.
        """
        cycles = len({self.cycle_of[tail] for tail in tails})
        return (cycles - 1) - (len(tails) - cycles)

    def gain(self, tails: list[int]) -> int:
        """Return how many cycles fewer there would be after `rotate`, by walking the new ones."""
        after = self.after
        new_heads = {tails[place - 1]: after[tail] for place, tail in enumerate(tails)}
        old_cycles = {self.cycle_of[tail] for tail in tails}
        self.budget.spend(sum(self.sizes[number] for number in old_cycles) // 8)

        gain = len(old_cycles)
        unseen = set(tails)
        while unseen:
            gain -= 1
            node = next(iter(unseen))
            while node in unseen:
                unseen.remove(node)
                node = new_heads[node]
                while node not in new_heads:
                    node = after[node]
        return gain

    def rotate(self, tails: list[int]) -> None:
        """Give each tail the head of the next, and the last one that of the first."""
        for first, second in pairwise(tails):
            if self.cycle_of[first] == self.cycle_of[second]:
                self._split(first, second)
            else:
                self._join(first, second)

    def _join(self, small: int, large: int) -> None:
        """Exchange the heads of two tails on different cycles."""
        if self.size_at(small) > self.size_at(large):
            small, large = large, small
        del self.members[self.cycle_of[small]]
        self._renumber(small, self.cycle_of[large])
        self.after[small], self.after[large] = self.after[large], self.after[small]

    def _split(self, first: int, second: int) -> None:
        """Exchange the heads of two tails on one cycle."""
        after, number = self.after, self.cycle_of[first]
        after[first], after[second] = after[second], after[first]

        # Walking both halves in step finds the smaller, at a cost that the larger does not raise.
        one, other = after[first], after[second]
        while one != first and other != second:
            one, other = after[one], after[other]
        small, large = (first, second) if one == first else (second, first)
        self._add(small)
        self.sizes[number] -= self.size_at(small)
        self.members[number] = large

    def _add(self, node: int) -> None:
        """Give a node's cycle a new number."""
        number = len(self.sizes)
        self.sizes.append(0)
        self.members[number] = node
        self._renumber(node, number)

    def _renumber(self, node: int, number: int) -> None:
        cycle_of, after = self.cycle_of, self.after
        size = 0
        while cycle_of[node] != number:
            cycle_of[node] = number
            node = after[node]
            size += 1
        self.sizes[number] += size
        self.budget.spend(5 + size // 8)
