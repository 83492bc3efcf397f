"""The parity of the number of cycles: put it right where every arc is in a ring, or prove it wrong.

A Kempe change on m tails multiplies each of its two permutations by an m-cycle. So it keeps the product
of their signs, and with that the parity of the total number of cycles. With a free arc nowhere, half of
all colourings can therefore never become rings: they stay one cycle short of it.

Dealing three or four colours anew can change the parity. That is tried on the arcs round one node first,
which disturbs little, and then on more and more of the graph.
"""

import numpy as np

from nx_ejnet.arrays.traversals import components, cycle_numbers, distinct
from nx_ejnet.calls.budget import Work
from nx_ejnet.rings.search.instance import ImpossibleError
from nx_ejnet.rings.search.one_way.colouring import ArcColouring
from nx_ejnet.rings.search.one_way.filling import insert

_DEALT = 4  # rings at most; with three, a small deal mostly gives what Kempe changes could reach
_FIRST_REGION = 10  # tails whose arcs are dealt
_GROWTH = 1.03  # of the region from one deal to the next
_DEALS = 300  # after which the parity may well be the only one that there is


def put_right(colouring: ArcColouring) -> Work[bool]:
    """Try to make the number of cycles beyond one for each ring even, and return whether it is."""
    rng, k = colouring.rng, len(colouring.rings)
    if k == 1:
        check_covers(colouring)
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


def check_covers(colouring: ArcColouring) -> None:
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
    side_by_side = [np.array(colouring.after[ring]) + order * place for place, ring in enumerate(rings)]
    cycles = int(cycle_numbers(np.concatenate(side_by_side)).max()) + 1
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
    return all(insert(colouring, arc, rings, len(tails)) for arc in arcs)
