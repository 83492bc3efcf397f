"""Merge the cycles of each ring into one: an iterated local search on the number of cycles.

In a *sweep*, every short cycle makes the best Kempe change that it finds, unless that adds cycles. While
sweeps set records, that is all. A sweep that sets none is *stale*, and the more of those there are in
a row, the more is tried:

- a tabu list, which keeps recent changes from being undone;
- longer chains, scored exactly, if the graph offers few squares or no free arcs;
- in every other sweep, a *perturbation* of each cycle that finds no good change, for the next to mend;
- a *retreat* to the record, if the perturbations have only done harm;
- a *kick*: a change on a long chain. No short one will do where the ends of two dead links face each other
  across a square, or where a ring of a one-way torus winds round it the wrong number of times.
"""

from collections import deque
from math import inf

from nx_ejnet.calls.budget import Work, restart_effort
from nx_ejnet.rings.search.one_way.colouring import SHORT, ArcColouring
from nx_ejnet.rings.search.one_way.moves import best_change
from nx_ejnet.rings.search.one_way.rings import Permutations

_LONG = 24  # tails on a chain; longer ones tend to split off more cycles than they join
_TABU = 8  # changes that may not be undone
_RETREAT = 6  # stale sweeps between two retreats, where no free arcs take up the disorder
_KICK = 60  # the same where there are free arcs. Each retreat then ends in a kick, which leaves much to mend
_TIGHT_KICK = 3 * _RETREAT  # stale sweeps between two kicks, with neither free arcs nor many squares
_PATIENCE = 12  # stale sweeps, after which a restart is the better bet
_FEW = 4  # cycles too many, with which it pays to go on for some kicks
_NODES_PER_KICK = 400  # a restart costs about as much as one kick for every so many nodes
_CREDIT = 1_000  # steps at most for each cycle fewer


def merge(colouring: ArcColouring, effort: int) -> Work[bool]:
    """Try to make each ring one cycle, and return whether that succeeded. Each must be a permutation."""
    budget = colouring.budget
    rings = Permutations(colouring)
    tabu: deque[set[int]] = deque(maxlen=_TABU)
    retreat_interval = _KICK if colouring.has_spare_arcs else _RETREAT
    record, record_at = rings.excess, budget.steps
    stale = 0
    while record:
        budget.subcycles = rings.excess
        yield from _sweep(rings, stale, tabu)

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


def _patience(rings: Permutations, record: int) -> int:
    """Return the number of stale sweeps after which a short attempt gives up."""
    if record > _FEW:
        return _PATIENCE
    if rings.has_few_squares and rings.colouring.has_spare_arcs:
        # On a one-way torus, short chains keep the parity of each ring. A restart is what changes it.
        return 2 * _PATIENCE
    kicks = 2 + rings.colouring.order // _NODES_PER_KICK
    return kicks * _KICK


def _is_kick_due(rings: Permutations, stale: int) -> bool:
    """Return whether a retreat is followed by a kick."""
    if rings.colouring.has_spare_arcs:
        return True
    return rings.has_few_squares and stale % _TIGHT_KICK == 0


def _sweep(rings: Permutations, stale: int, tabu: deque[set[int]]) -> Work[None]:
    """Give each short cycle one turn to make a change."""
    colouring = rings.colouring
    needs_long_chains = stale > 0 and (rings.has_few_squares or not colouring.has_spare_arcs)
    longest = _LONG * restart_effort(stale + 1) if needs_long_chains else _LONG
    may_perturb = stale % 2 == 1
    for ring, node in rings.short_cycles():
        change, gain = best_change(rings, ring, node, longest, tabu, exactly=needs_long_chains)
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


def _kick(rings: Permutations) -> None:
    """Make a change on a long chain that passes near a short cycle."""
    colouring = rings.colouring
    _, node = colouring.rng.choice(list(rings.short_cycles()))
    change = colouring.change_near(node, _LONG, inf)
    if change:
        rings.make(change)
