"""Give arcs their old marks back: a descent on the number of changes, by Kempe changes.

Filling the gaps of damaged rings changes many more arcs than it needs to. Each of those may also have split
off a cycle, which takes yet more changes to merge. So they are undone first, wherever that is possible.
"""

from nx_ejnet.search.instance import FREE, Work
from nx_ejnet.search.one_way.colouring import ArcColouring, Change

_SWEEPS = 3  # over the changed arcs; the first gains most
_LONGEST = 24  # tails on a chain; longer ones rarely gain


def tidy(colouring: ArcColouring, old_after: list[list[int]]) -> Work[None]:
    """Bring the rings closer to these old successors. Each must be a permutation, and stays one."""
    for _ in range(_SWEEPS):
        for ring, tail in _changed(colouring, old_after):
            change = _way_back(colouring, ring, tail, old_after[ring][tail])
            if change and _cost(colouring, old_after, change) <= 0:
                colouring.make(change)
                colouring.commit()
            yield


def _changed(colouring: ArcColouring, old_after: list[list[int]]) -> list[tuple[int, int]]:
    """Return the ring and the tail of each changed arc, in random order."""
    changed = []
    for ring, (heads, old_heads) in enumerate(zip(colouring.after, old_after, strict=True)):
        changed += [(ring, tail) for tail, head in enumerate(heads) if head != old_heads[tail]]
        colouring.budget.spend(colouring.order // 20)
    colouring.rng.shuffle(changed)
    return changed


def _way_back(colouring: ArcColouring, ring: int, tail: int, old_head: int) -> Change | None:
    """Return the change that gives a ring its old arc from a node or, if that is dead, any other."""
    if colouring.after[ring][tail] == old_head:
        return None
    arcs = colouring.arcs_from(tail)
    old_arcs = [(colour, head) for colour, head in arcs if head == old_head]
    other, head = colouring.rng.choice(old_arcs or arcs)
    return None if other == ring else colouring.change_by(ring, tail, other, head, _LONGEST)


def _cost(colouring: ArcColouring, old_after: list[list[int]], change: Change) -> int:
    """Return how many more changes there would be."""
    ring, other, tails = change
    colouring.budget.spend(2 * len(tails))
    cost = _cost_to_ring(colouring.after[ring], old_after[ring], tails)
    if other != FREE:
        cost += _cost_to_ring(colouring.after[other], old_after[other], tails[::-1])
    return cost


def _cost_to_ring(after: list[int], old_after: list[int], tails: list[int]) -> int:
    """Return the cost of giving each tail the head of the next.

    A cycle of two nodes counts as one more change, since it takes at least that to merge it.
    """
    new_heads = {tails[place - 1]: after[tail] for place, tail in enumerate(tails)}
    cost = 0
    for tail, new_head in new_heads.items():
        head = after[tail]
        cost += (head == old_after[tail]) - (new_head == old_after[tail])
        was_u_turn = after[head] == tail
        is_u_turn = new_heads.get(new_head, after[new_head]) == tail
        cost += is_u_turn - was_u_turn
    return cost
