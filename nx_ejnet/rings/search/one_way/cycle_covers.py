"""Make every ring a *cycle cover*, or permutation, with a number of cycles whose parity lets them merge.

**Filling.** A node that lacks a ring starts an augmenting path: forward by a free arc, back by a ring's arc,
and so on, to a head that lacks a ring. The rings give up their arcs on it, and take the free ones. If the
path keeps to one ring, that is all. Otherwise each new arc needs a ring that both its ends lack, and one
Kempe change always provides that: it is the proof of Kőnig's theorem on colouring bipartite graphs' edges.

But a long change would scatter the marks, or the orderly colours that make merging easy. So a path that
needs one is undone, and tried again after a few short changes nearby, with a little more allowed.

**Parity.** A Kempe change on m tails multiplies each of its two permutations by an m-cycle. So it keeps the
product of their signs, and with that the parity of the total number of cycles. With a free arc nowhere, half
of all colourings can therefore never become rings: they stay one cycle short of it.

Dealing three or four colours anew can change the parity. That is tried on the arcs round one node first,
which disturbs little, and then on more and more of the graph.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from nx_ejnet.arrays.traversals import components, cycle_numbers, distinct
from nx_ejnet.calls.budget import Work
from nx_ejnet.rings.search.instance import ImpossibleError
from nx_ejnet.rings.search.one_way.kempe_chains import NONE, SHORT, ArcColouring

_LENIENCE = 0.06  # by which the longest chain allowed grows, for each free arc of a path that was undone
_STIRS = 4  # short changes, at most, before a path is tried again

_Arc: TypeAlias = tuple[int, int]  # its tail and its head


_DEALT = 4  # rings at most; with three, a small deal mostly gives what Kempe changes could reach
_FIRST_REGION = 10  # tails whose arcs are dealt
_GROWTH = 1.03  # of the region from one deal to the next
_DEALS = 300  # after which the parity may well be the only one that there is


def fill(colouring: ArcColouring, longest: float) -> Work[None]:
    """Make every ring a permutation, at first by chains of at most `longest` tails.

    Raise `ImpossibleError` if there is no way.
    """
    gaps = []  # a tail for each arc that is lacking
    for ring in colouring.rings:
        nodes = _lacking(colouring, ring)
        is_mostly_missing = 2 * len(nodes) >= colouring.order
        if is_mostly_missing:
            nodes = yield from _match(colouring, ring, nodes)
        gaps += nodes

    colouring.rng.shuffle(gaps)
    for node in gaps:
        yield from _close_gap(colouring, node, longest)


def _match(colouring: ArcColouring, ring: int, nodes: list[int]) -> Work[list[int]]:
    """Fill one ring as far as the free arcs allow, and return the nodes that it still does not leave."""
    unmatched = []
    for node in nodes:
        path = _augmenting_path(colouring, node, [ring])
        if path:
            _augment(colouring, path, [ring], SHORT)
            colouring.commit()
        else:
            unmatched.append(node)
        yield
    return unmatched


def _close_gap(colouring: ArcColouring, node: int, longest: float) -> Work[None]:
    """Give a node one more arc out, of whichever ring."""
    while True:
        path = _augmenting_path(colouring, node, colouring.rings)
        if not path:
            reason = "some set of nodes, {} among them, has too few arcs to go on by"
            raise ImpossibleError(reason, colouring.digraph.origins[node])
        if _augment(colouring, path, colouring.rings, longest):
            colouring.commit()
            return
        colouring.roll_back()
        longest *= min(1 + _LENIENCE * len(path), 2)
        _stir(colouring, node)
        yield


def _insert(colouring: ArcColouring, arc: _Arc, rings: Sequence[int], longest: float) -> bool:
    """Give a free arc to one of some rings, of which each end lacks one. Fail if that takes a long chain."""
    tail, head = arc
    colouring.budget.spend(5 + len(rings) // 3)
    tail_lacks = [ring for ring in rings if colouring.after[ring][tail] == NONE]
    both_lack = [ring for ring in tail_lacks if colouring.before[ring][head] == NONE]
    ring = colouring.rng.choice(both_lack or tail_lacks)
    if not both_lack:
        # The head swaps this ring for one that it lacks. The chain cannot reach the tail, which has no
        # arc of this ring to be reached by.
        head_lacks = [other for other in rings if colouring.before[other][head] == NONE]
        other = colouring.rng.choice(head_lacks)
        tails = colouring.chain(ring, other, colouring.before[ring][head], longest)
        if not tails:
            return False
        colouring.swap(ring, other, tails)
    colouring.paint(ring, tail, head)
    return True


def _lacking(colouring: ArcColouring, ring: int) -> list[int]:
    """Return the nodes that a ring does not leave, in random order."""
    nodes = [node for node, head in enumerate(colouring.after[ring]) if head == NONE]
    colouring.budget.spend(colouring.order // 10 + len(nodes))
    colouring.rng.shuffle(nodes)
    return nodes


def _augmenting_path(colouring: ArcColouring, start: int, rings: Sequence[int]) -> list[_Arc]:
    """Return the free arcs of a shortest augmenting path through some rings, or none if there is none."""
    arrivals: dict[int, _Arc] = {start: (NONE, NONE)}  # by tail: the free arc before it on the path
    seen_heads = set()
    tails = [start]
    for tail in tails:  # it grows, as the queue of a breadth-first search
        colouring.budget.spend(1 + len(colouring.free_heads[tail]) // 10)
        for head in colouring.free_heads[tail]:
            if head in seen_heads:
                continue
            seen_heads.add(head)
            colouring.budget.spend(2 + len(rings) // 2)
            rivals = [colouring.before[ring][head] for ring in rings]
            if NONE in rivals:
                return _path_to((tail, head), arrivals)
            colouring.rng.shuffle(rivals)
            for rival in rivals:
                if rival not in arrivals:
                    arrivals[rival] = tail, head
                    tails.append(rival)
    return []


def _path_to(arc: _Arc, arrivals: dict[int, _Arc]) -> list[_Arc]:
    path = []
    while arc[0] != NONE:
        path.append(arc)
        arc = arrivals[arc[0]]
    return path[::-1]


def _augment(colouring: ArcColouring, path: list[_Arc], rings: Sequence[int], longest: float) -> bool:
    """Give the free arcs of an augmenting path to the rings, in place of the arcs between them."""
    for (_, head), (tail, _) in pairwise(path):
        ring = next(ring for ring in rings if colouring.after[ring][tail] == head)
        colouring.release(ring, tail)
    return all(_insert(colouring, arc, rings, longest) for arc in path)


def _stir(colouring: ArcColouring, node: int) -> None:
    """Make a few short changes near a node."""
    for _ in range(colouring.rng.randint(0, _STIRS)):
        change = colouring.change_near(node, 2, SHORT)
        if change:
            colouring.make(change)


def correct_parity(colouring: ArcColouring) -> Work[bool]:
    """Try to make the number of cycles beyond one for each ring even, and return whether it is."""
    rng, k = colouring.rng, len(colouring.rings)
    if k == 1:
        _check_covers(colouring)
    if colouring.has_spare_arcs or k == 1 or not _parity(colouring, list(colouring.rings)):
        return True
    if k == 2:
        # Each Kempe chain can be coloured in just two ways, so all colourings have the same parity.
        raise ImpossibleError("however its arcs are split in two, they form an odd number of cycles")

    for deal in range(_DEALS):
        rings = rng.sample(colouring.rings, min(_DEALT, k))
        parity_before = _parity(colouring, rings)
        tails = _region(colouring, rings, _FIRST_REGION * _GROWTH**deal)
        if _deal(colouring, rings, tails) and _parity(colouring, rings) != parity_before:
            colouring.commit()
            return True
        colouring.roll_back()
        yield
    return False


def _check_covers(colouring: ArcColouring) -> None:
    """Raise `ImpossibleError` if the first ring shows that every cycle cover has an even number of cycles.

    A tail can take another's head, if that one moves on to a third's, and so on round an *alternating
    cycle*. Any two covers differ by such cycles. One of m tails is an m-cycle, which keeps the sign of the
    permutation if m is odd. All of them are, if each strong component of these moves is just one odd cycle.
    """
    order, tails, heads = colouring.order, colouring.digraph.tails, colouring.digraph.heads
    tail_of = np.array(colouring.before[0])
    cycles = cycle_numbers(tail_of).max() + 1
    if cycles % 2:
        return
    takers, rivals = np.divmod(distinct(tails * order + tail_of[heads]), order)
    component_of = components(order, takers, rivals, strong=True)
    is_on_cycle = (takers != rivals) & (component_of[takers] == component_of[rivals])
    choices = np.bincount(takers[is_on_cycle], minlength=order)
    is_odd = np.bincount(component_of) % 2 == 1
    if choices.max() <= 1 and is_odd.all():
        raise ImpossibleError("however its nodes are covered by disjoint cycles, their number is even")


def _parity(colouring: ArcColouring, rings: list[int]) -> int:
    """Return the parity of the number of cycles that some rings have too many."""
    order = colouring.order
    after = np.array([colouring.after[ring] for ring in rings])
    side_by_side = after + order * np.arange(len(rings))[:, None]  # one permutation of all their nodes
    cycles = int(cycle_numbers(side_by_side.ravel()).max()) + 1
    colouring.budget.spend(300 + order * len(rings) // 5)
    return (cycles - len(rings)) % 2


def _region(colouring: ArcColouring, rings: list[int], size: float) -> list[int]:
    """Return about so many tails, the nearest to a random one along the chains of some rings."""
    tails = [colouring.rng.randrange(colouring.order)]
    seen = set(tails)
    for tail in tails:
        if len(tails) >= size:
            break
        heads = [colouring.after[ring][tail] for ring in rings]
        rivals = {colouring.before[ring][head] for ring in rings for head in heads}
        tails += sorted(rivals - seen)
        seen |= rivals
        colouring.budget.spend(len(rings) ** 2)
    return tails


def _deal(colouring: ArcColouring, rings: list[int], tails: list[int]) -> bool:
    """Free the arcs by which some rings leave some nodes, and try to colour them again in random order."""
    arcs = []
    for ring in rings:
        for tail in tails:
            arcs.append((tail, colouring.after[ring][tail]))
            colouring.release(ring, tail)
    colouring.rng.shuffle(arcs)
    return all(_insert(colouring, arc, rings, len(tails)) for arc in arcs)
