"""Choose a Kempe change that joins a short cycle to another.

Its chain starts with an *exit*: an arc of another colour that leaves the cycle. The best change also
joins two cycles of that colour, or else takes free arcs, which have nothing to lose. Failing that, one
that splits a cycle there will do. That moves the fault to another ring, where it may be easier to mend.
"""

from collections.abc import Container, Iterator
from itertools import islice
from typing import TypeAlias

from nx_ejnet.rings.search.instance import FREE
from nx_ejnet.rings.search.one_way.colouring import Change
from nx_ejnet.rings.search.one_way.rings import Permutations

_Exit: TypeAlias = tuple[int, int, int]  # the arc's tail, colour and head

_EXITS = 20  # that are tried for one cycle, of each of the two kinds
_EXITS_PER_COLOUR = 1  # and more on a dense graph, where few chains are short
_SAMPLE = 4  # long chains whose gain is worked out exactly
_OFFSET = 200  # the most nodes that are passed over, so that a cycle is not always looked at from one place


def best_change(
    rings: Permutations, ring: int, node: int, longest: int, tabu: Container[set[int]], *, exactly: bool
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


def _exits_to_try(rings: Permutations, ring: int, node: int) -> Iterator[_Exit]:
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


def _exits(rings: Permutations, ring: int, tail: int, colours: list[int]) -> Iterator[_Exit]:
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
