"""Cycle patching by alternating trails: merge the cycles of the 2-factors until each is Hamiltonian.

An *exchange* swaps two colours along a closed trail that alternates between them, which leaves both
2-factors. With four edges, that is a 2-opt move in each. The trail starts with an edge that leaves
a short cycle, so it tends to merge that cycle with another. Free edges are a colour with nothing to lose.

The search is hill climbing on the total number of cycles. An exchange that lowers it is always made.
One that does not is made now and then, to get out of dead ends.

On a bipartite torus, short trails keep the parity of the number of cycles, which may be the wrong
one. So the first few dead ends are left by a trail to the far side of the graph and back.
"""

from collections.abc import Iterator
from itertools import islice
from random import Random

from nx_ejnet.calls.budget import Work
from nx_ejnet.rings.search.instance import FREE
from nx_ejnet.rings.search.undirected.colouring import AlternatingTree, EdgeColouring, is_trail
from nx_ejnet.rings.search.undirected.subcycles import Subcycles

_CANDIDATES = 12  # trails that are scored from one starting edge; later ones are longer, and rarely better
_WALKS = 60  # walks that are looked at for them, since many repeat an edge
_BEFORE_A_TIE = 4  # failures in a row, before an exchange is made that gains nothing
_BEFORE_A_LOSS = 200  # and before one that loses
_CREDIT = 1_000  # steps at most for each record, and more on a large graph


def merge(colouring: EdgeColouring, rng: Random, patience: int, long_trails: int) -> Work[bool]:
    """Make exchanges until every colour is one cycle. Give up after `patience` steps without a record."""
    budget = colouring.budget
    subcycles = Subcycles(colouring)
    budget.subcycles = record = subcycles.excess
    record_at = budget.steps
    failures = 0
    while subcycles.excess:
        broken = [colour for colour, cycles in enumerate(subcycles.cycles) if len(cycles) > 1]
        colour = rng.choice(broken)
        for dart in _exits(subcycles, colour, rng):
            gain, trail = _best_trail(subcycles, dart, colour, rng)
            failures = 0 if gain > 0 else failures + 1

            is_stalled = gain <= 0 and budget.steps > record_at + patience // 4
            if is_stalled and long_trails:
                long_trail = _long_trail(colouring, dart, colour)
                if long_trail:
                    subcycles.exchange(long_trail)
                long_trails -= 1
                record, record_at = subcycles.excess, budget.steps
            elif trail and _is_accepted(gain, failures):
                subcycles.exchange(trail)

            budget.subcycles = subcycles.excess
            if subcycles.excess < record:
                budget.credit(min(budget.steps - record_at, _CREDIT + colouring.order // 5))
                record, record_at = subcycles.excess, budget.steps
            elif budget.steps > record_at + patience:
                return False
            yield
    return True


def _is_accepted(gain: int, failures: int) -> bool:
    if gain > 0 or failures % _BEFORE_A_LOSS == 0:
        return True
    return gain == 0 and failures > _BEFORE_A_TIE


def _exits(subcycles: Subcycles, colour: int, rng: Random) -> Iterator[int]:
    """Yield a random dart from one cycle of a colour to another, for each cycle but the longest.

    Exchanges go on between the yields, so a cycle may be gone by the time its turn comes.
    """
    colouring, cycles = subcycles.colouring, subcycles.cycles[colour]
    head = colouring.head
    shortest_first = sorted(cycles, key=lambda number: len(cycles[number]))
    for number in shortest_first[:-1]:
        exits: list[int] = []
        while number in cycles and not exits:
            colouring.budget.spend(5 * colouring.k)
            on_cycle = cycles[number][rng.randrange(len(cycles[number]))]
            node = head[on_cycle ^ rng.getrandbits(1)]  # either end of it
            darts = [dart for leaving in colouring.leaving for dart in leaving[node]]
            exits = [dart for dart in darts if subcycles.cycle_at(colour, head[dart]) != number]
        if exits:
            yield rng.choice(exits)


def _best_trail(subcycles: Subcycles, dart: int, colour: int, rng: Random) -> tuple[int, list[int]]:
    """Return the first trail from a dart that has a gain, or else a random one of those that lose least."""
    colouring = subcycles.colouring
    other = colouring.colours[dart // 2]
    scored = []
    for trail in islice(_trails(colouring, dart, colour), _CANDIDATES):
        colouring.budget.spend(4 * len(trail))
        gain = subcycles.gain(trail[1::2])
        if other != FREE:
            gain += subcycles.gain(trail[::2])
        if gain > 0:
            return gain, trail
        scored.append((gain, rng.random(), trail))
    gain, _, trail = max(scored, default=(0, 0, []))
    return gain, trail


def _trails(colouring: EdgeColouring, dart: int, colour: int) -> Iterator[list[int]]:
    """Yield those of the first few closed walks that take no edge twice, each once."""
    seen = set()
    for walk in islice(_closed_walks(colouring, dart, colour), _WALKS):
        if is_trail(walk) and tuple(walk) not in seen:
            seen.add(tuple(walk))
            yield walk


def _closed_walks(colouring: EdgeColouring, dart: int, colour: int) -> Iterator[list[int]]:
    """Yield closed walks that start with a dart and alternate with a colour, short ones first.

    It is a bidirectional search: a tree grows from each end of the dart. In an expander they meet
    after about sqrt(n) nodes. The colours alternate at the meeting if one walk is even and one odd.
    """
    ahead, behind = _trees(colouring, dart, colour)
    while ahead.frontier and behind.frontier:
        for node in ahead.grow():
            parity = ahead.depth % 2
            if node in behind.arrivals[1 - parity]:
                yield _walk_through(dart, ahead, behind, node, parity)
        for node in behind.grow():
            parity = 1 - behind.depth % 2
            if node in ahead.arrivals[parity]:
                yield _walk_through(dart, ahead, behind, node, parity)


def _long_trail(colouring: EdgeColouring, dart: int, colour: int) -> list[int] | None:
    """Return a closed trail like those, but through one of the nodes that are farthest away."""
    ahead, behind = _trees(colouring, dart, colour)
    for tree in ahead, behind:
        while tree.frontier:
            list(tree.grow())
    meetings = (node for node in reversed(ahead.arrivals[0]) if node in behind.arrivals[1])
    for node in islice(meetings, _WALKS):
        walk = _walk_through(dart, ahead, behind, node, 0)
        if is_trail(walk):
            return walk
    return None


def _trees(colouring: EdgeColouring, dart: int, colour: int) -> tuple[AlternatingTree, AlternatingTree]:
    """Return the trees that grow from the head of a dart, and from its tail."""
    other = colouring.colours[dart // 2]
    head, tail = colouring.head[dart], colouring.head[dart ^ 1]
    return AlternatingTree(colouring, head, colour, other), AlternatingTree(colouring, tail, colour, other)


def _walk_through(
    dart: int, ahead: AlternatingTree, behind: AlternatingTree, node: int, parity: int
) -> list[int]:
    """Return the walk along a dart, out to a node by a walk of that parity, and back by the other tree."""
    out = ahead.walk_to(node, parity)
    back = [step ^ 1 for step in reversed(behind.walk_to(node, 1 - parity))]
    walk = [dart, *out, *back]
    ahead.colouring.budget.spend(len(walk))
    return walk
