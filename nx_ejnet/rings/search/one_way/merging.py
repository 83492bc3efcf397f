"""Merge the cycles of each one-way ring into one: an iterated local search on the number of cycles.

Every ring stays a permutation. A move is a Kempe change whose chain starts with an *exit*: an arc of another
colour that leaves a short cycle. The best change also joins two cycles of that colour, or else takes free
arcs, which have nothing to lose. Failing that, one that splits a cycle there will do. That moves the fault to
another ring, where it may be easier to mend.

In a *round*, every short cycle makes the best change that it finds, unless that adds cycles. While rounds set
records, that is all. A round that sets none is *stale*, and the more of those in a row, the more is tried:

- a tabu list, which keeps recent changes from being undone;
- longer chains, scored exactly, if the graph offers few squares or no free arcs;
- in every other round, a *perturbation* of each cycle that finds no good change, for the next to mend;
- a *retreat* to the record, if the perturbations have only done harm;
- a *kick*: a change on a long chain. No short one will do where the ends of two dead links face each other
  across a square, or where a ring of a one-way torus winds round it the wrong number of times;
- giving up, so that the caller restarts.
"""

from collections import deque
from collections.abc import Container, Iterator
from itertools import islice, pairwise
from math import inf
from typing import TypeAlias

from nx_ejnet.calls.budget import Budget, Work, restart_effort
from nx_ejnet.rings.search.instance import FREE
from nx_ejnet.rings.search.one_way.kempe_chains import SHORT, ArcColouring, Change

# What one round looks at. More of each finds better changes, and makes every round dearer.
_LONG = 24  # tails on a chain. Longer ones tend to split off more cycles than they join, so they are kicks
_EXITS = 20  # that are tried for one cycle, of each of the two kinds
_EXITS_PER_COLOUR = 1  # and more on a dense graph, where few chains are short
_SAMPLE = 4  # long chains whose gain is worked out exactly, each in linear time
_OFFSET = 200  # the most nodes that are passed over, so that a cycle is not always looked at from one place

_TABU = 8  # changes that may not be undone. Too few let the search go in circles, and too many bar good ones

# Stale rounds between two retreats. Sooner wastes less on a bad perturbation, and later lets a good one work.
_RETREAT = 6  # where no free arcs take up the disorder
# Stale rounds between two kicks. Sooner escapes a dead end earlier, and later gives the last kick time to be
# mended. A kick comes only after a retreat, so with free arcs the retreats keep to this slower pace too.
_KICK = 60
_TIGHT_KICK = 3 * _RETREAT  # with neither free arcs nor many squares

# When to give up. Sooner throws away a good attempt, and later is time that a better start would have used.
_PATIENCE = 12  # stale rounds, while more than `_FEW` cycles are left to merge
_FEW = 4  # with no more, the attempt is near enough to its end to be worth some kicks
_NODES_PER_KICK = 400  # it gets as many as a restart would cost, which is about one for every so many nodes

# Steps at most for each cycle fewer, which do not count against the turn. More keeps the exact methods
# waiting longer while this search gains ground. It acts on none of the above.
_CREDIT = 1_000

_UNNUMBERED = -1

_Exit: TypeAlias = tuple[int, int, int]  # the arc's tail, colour and head


def merge(colouring: ArcColouring, effort: int) -> Work[bool]:
    """Try to make each ring one cycle, and return whether that succeeded. Each must be a permutation."""
    budget = colouring.budget
    rings = _Permutations(colouring)
    tabu: deque[set[int]] = deque(maxlen=_TABU)
    retreat_interval = _KICK if colouring.has_spare_arcs else _RETREAT
    record, record_at = rings.excess, budget.steps
    stale = 0
    while record:
        budget.subcycles = rings.excess
        yield from _round(rings, stale, tabu)

        if rings.excess < record:
            budget.credit(min(budget.steps - record_at, _CREDIT * (record - rings.excess)))
            record, record_at = rings.excess, budget.steps
            rings.commit()
            stale = 0
            continue

        stale += 1
        if stale >= effort * _patience(rings, record):
            return False
        if stale % retreat_interval == 0:
            if rings.excess > record:
                rings.roll_back()
            rings.commit()
            if record <= _FEW and _is_kick_due(rings, stale):
                _kick(rings)
    return True


class _PermutationCycles:
    """The cycles of one permutation, of which it has its own copy.

    A change *cuts* the arcs out of a few tails, and gives each tail the head of the next. With two tails,
    that joins their cycles if they differ, and otherwise splits the one. On the cycle a b c d e f:

        tails    new arcs       result
        a d      a>e d>b        a e f and b c d: a gain of -1
        a c e    a>d c>f e>b    a d e b c f: a gain of 0

    Each node holds the number of its cycle. Only the smaller of two cycles is ever numbered anew, so joining
    them all takes O(n log n).
    """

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


class _Permutations:
    """A colouring with the cycles of each ring. It scores Kempe changes, makes them, and can undo them."""

    def __init__(self, colouring: ArcColouring) -> None:
        self.colouring = colouring
        self.subcycles = [_PermutationCycles(after, colouring.budget) for after in colouring.after]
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


def _patience(rings: _Permutations, record: int) -> int:
    """Return the number of stale rounds after which a short attempt gives up."""
    if record > _FEW:
        return _PATIENCE
    if rings.has_few_squares and rings.colouring.has_spare_arcs:
        # On a one-way torus, short chains keep the parity of each ring. A restart is what changes it.
        return 2 * _PATIENCE
    kicks = 2 + rings.colouring.order // _NODES_PER_KICK
    return kicks * _KICK


def _is_kick_due(rings: _Permutations, stale: int) -> bool:
    """Return whether a retreat is followed by a kick."""
    if rings.colouring.has_spare_arcs:
        return True
    return rings.has_few_squares and stale % _TIGHT_KICK == 0


def _round(rings: _Permutations, stale: int, tabu: deque[set[int]]) -> Work[None]:
    """Give each short cycle one turn to make a change."""
    colouring = rings.colouring
    needs_long_chains = stale > 0 and (rings.has_few_squares or not colouring.has_spare_arcs)
    longest = _LONG * restart_effort(stale + 1) if needs_long_chains else _LONG
    may_perturb = stale % 2 == 1
    for ring, node in rings.short_cycles():
        change, gain = _best_change(rings, ring, node, longest, tabu, exactly=needs_long_chains)
        if not change or gain < 0:
            # Half of the perturbations are the change that loses least, and the others are random.
            if not may_perturb:
                change = None
            elif not change or colouring.rng.getrandbits(1):
                change = colouring.change_near(node, 2, SHORT)
        if change:
            rings.make(change)
            if stale:
                tabu.append(set(change.tails))
        yield


def _kick(rings: _Permutations) -> None:
    """Make a change on a long chain that passes near a short cycle."""
    colouring = rings.colouring
    _, node = colouring.rng.choice(list(rings.short_cycles()))
    change = colouring.change_near(node, _LONG, inf)
    if change:
        rings.make(change)


def _best_change(
    rings: _Permutations, ring: int, node: int, longest: int, tabu: Container[set[int]], *, exactly: bool
) -> tuple[Change | None, int]:
    """Return a good change for the cycle of a node, and a lower bound on its gain.

    Its chain has at most `longest` tails, and their set is not `tabu`. If every change seems to lose,
    a few long ones may be scored `exactly`: the bound is poor on those, but the gain takes linear time.
    """
    colouring = rings.colouring
    best, best_gain = None, 0
    long_changes = []
    for tail, other, head in _exits_to_try(rings, ring, node):
        change = colouring.change_by(ring, tail, other, head, longest)
        if not change or set(change.tails) in tabu:
            continue
        gain = rings.least_gain(change)
        if gain > 0:
            return change, gain
        if not best or gain > best_gain:
            best, best_gain = change, gain
        if len(change.tails) > 2:
            long_changes.append(change)

    if exactly and best_gain < 0:
        for change in colouring.rng.sample(long_changes, min(_SAMPLE, len(long_changes))):
            gain = rings.gain(change)
            if gain >= 0:
                return change, gain
    return best, best_gain


def _exits_to_try(rings: _Permutations, ring: int, node: int) -> Iterator[_Exit]:
    """Yield some exits by colours that have nothing to lose, and then some by finished rings."""
    colouring = rings.colouring
    others = [other for other in colouring.rings if other != ring]
    if colouring.has_spare_arcs:
        others.append(FREE)
    colouring.rng.shuffle(others)
    colouring.budget.spend(10 + len(others))

    unfinished = [other for other in others if not rings.is_finished(other)]
    finished = [other for other in others if rings.is_finished(other)]
    most = _EXITS + _EXITS_PER_COLOUR * len(others)
    for colours in unfinished, finished:
        if colours:
            yield from islice(_exits(rings, ring, node, colours), most)


def _exits(rings: _Permutations, ring: int, tail: int, colours: list[int]) -> Iterator[_Exit]:
    """Yield each exit from the cycle of a node, from a random place on."""
    colouring, cycles = rings.colouring, rings.subcycles[ring]
    cycle_of, after = cycles.cycle_of, cycles.after
    number, size = cycle_of[tail], cycles.size_at(tail)
    for _ in range(colouring.rng.randrange(min(size, _OFFSET))):
        tail = after[tail]
    for _ in range(size):
        tail = after[tail]
        colouring.budget.spend(1 + len(colours) // 4)
        for colour in colours:
            heads = colouring.free_heads[tail] if colour == FREE else (colouring.after[colour][tail],)
            for head in heads:
                if cycle_of[head] != number:
                    yield tail, colour, head
