"""Local search for undirected rings, with restarts: make 2-factors, and merge the cycles of each.

It is far faster than the exact methods at finding cycles. All that it can prove is a small edge cut, which
is often what it is stuck on.

A cut is *tight* if it has just the 2k edges that k rings need. A search of the whole graph rarely gets past
many of those. In a ring of cliques, say, whether a colour crosses every gap once is a parity, which no short
trail changes. But each ring crosses a tight cut twice, so it passes the part inside as it would a single
node. The rings of the graph with those parts contracted therefore give colours to the edges of the cuts, and
what is left of each 2-factor lies within the parts.
"""

from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.budget import Budget, Work, restart_effort
from nx_ejnet.rings.search.instance import FREE, Instance
from nx_ejnet.rings.search.obstructions import check_cuts
from nx_ejnet.rings.search.undirected import exchanges, two_factors
from nx_ejnet.rings.search.undirected.two_factors import EdgeColouring

_AFRESH = 3  # one attempt in so many does without the instance's start, in case that is what holds it back
_PATIENCE = 10_000  # steps without a record, after which a short attempt gives up a technique
_PATIENCE_PER_EDGE = 10  # and so many more for each edge
_LONG_TRAILS = 6  # in an attempt with no marks to keep


def solve(instance: Instance, budget: Budget, rng: Random) -> Work[Array]:
    """Return the colours, from as many attempts as it takes."""
    number = 1
    is_on_cut = np.zeros(len(instance.u), dtype=bool)  # the edges of the tight cuts that have been met
    while True:
        start = instance.start if number % _AFRESH else None
        colours, is_solved = yield from attempt(instance, start, restart_effort(number), rng, budget)
        if is_solved:
            return colours
        budget.forfeit()
        yield from check_subcycles(instance, colours, budget)

        is_on_cut |= _tight_cuts(instance, colours, budget)
        if is_on_cut.any():
            solution = yield from _attempt_apart(instance, is_on_cut, restart_effort(number), rng, budget)
            if solution is not None:
                return solution
            budget.forfeit()
        number += 1


def attempt(
    instance: Instance, start: Array | None, effort: int, rng: Random, budget: Budget
) -> Work[tuple[Array, bool]]:
    """Return the colours as far as one attempt gets them, and whether they are a solution."""
    patience = _patience(instance, effort)
    colours = np.full(len(instance.u), FREE) if start is None else start
    colours = yield from two_factors.from_matchings(instance, colours, rng, budget)
    colouring = EdgeColouring(instance, colours, rng, budget)
    has_factors = yield from two_factors.complete(colouring, rng, patience)
    if not has_factors:
        return np.array(colouring.colours), False

    long_trails = _LONG_TRAILS if start is None else 0
    is_solved = yield from exchanges.merge(colouring, rng, patience, long_trails)
    return np.array(colouring.colours), is_solved


def _patience(instance: Instance, effort: int) -> int:
    return effort * (_PATIENCE + _PATIENCE_PER_EDGE * len(instance.u))


def check_subcycles(instance: Instance, colours: Array, budget: Budget) -> Work[None]:
    """Raise `ImpossibleError` if too few edges leave one of the cycles that an attempt was stuck on."""
    for colour in range(instance.k):
        check_cuts(instance, instance.components(colours == colour))
        budget.spend(300 + len(colours) // 5)
        yield


def _tight_cuts(instance: Instance, colours: Array, budget: Budget) -> Array:
    """Return whether each edge is in a tight cut round a cycle that an attempt was stuck on."""
    u, v = instance.u, instance.v
    is_on_cut = np.zeros(len(u), dtype=bool)
    if instance.k == 1:  # there are no colours to share out
        return is_on_cut
    for colour in range(instance.k):
        budget.spend(300 + len(u) // 5)
        part_of = instance.components(colours == colour)
        is_tight = _is_in_tight_part(instance, part_of)
        is_on_cut |= (part_of[u] != part_of[v]) & (is_tight[u] | is_tight[v])
    return is_on_cut


def _is_in_tight_part(instance: Instance, part_of: Array) -> Array:
    """Return whether each node's part has a tight cut round it, with several nodes on either side."""
    ends = part_of[np.stack([instance.u, instance.v])]  # (2, edges)
    sizes = np.bincount(part_of)
    crosses = ends[0] != ends[1]
    cuts = np.bincount(ends[:, crosses].ravel(), minlength=len(sizes))
    has_several_each_side = (sizes > 1) & (sizes < instance.order - 1)
    is_tight = (cuts == 2 * instance.k) & has_several_each_side
    return np.asarray(is_tight[part_of])


def _attempt_apart(
    instance: Instance, is_on_cut: Array, effort: int, rng: Random, budget: Budget
) -> Work[Array | None]:
    """Colour the edges of some tight cuts first, and then the parts between them."""
    part_of = instance.components(~is_on_cut)
    outline, edges = _contracted(instance, part_of)
    crossings, is_solved = yield from attempt(outline, None, effort, rng, budget)
    if not is_solved:
        return None
    fixed = np.full(len(instance.u), FREE)
    fixed[edges] = crossings
    start = yield from _filled_in(instance, fixed, rng, budget, _patience(instance, effort))
    colours, is_solved = yield from attempt(instance, start, effort, rng, budget)
    return colours if is_solved else None


def _contracted(instance: Instance, part_of: Array) -> tuple[Instance, Array]:
    """Return the instance in which each tight part is one node, and the edges that it keeps."""
    own_parts = part_of.max() + 1 + np.arange(instance.order)
    groups = np.where(_is_in_tight_part(instance, part_of), part_of, own_parts)
    kept, node_of = np.unique(groups, return_inverse=True)
    u, v = node_of[instance.u], node_of[instance.v]
    edges = np.flatnonzero(u != v)
    return Instance.of(len(kept), u[edges], v[edges], instance.k), edges


def _filled_in(instance: Instance, fixed: Array, rng: Random, budget: Budget, patience: int) -> Work[Array]:
    """Return 2-factors, as far as they are found, in which the edges with `fixed` colours keep those."""
    is_free = fixed == FREE
    needs = np.tile(instance.needs, (instance.k, 1))  # (colours, nodes)
    for ends in instance.u, instance.v:
        np.subtract.at(needs, (fixed[~is_free], ends[~is_free]), 1)
    colouring = EdgeColouring(instance.restricted(is_free), fixed[is_free], rng, budget)
    colouring.needs = needs.tolist()
    yield from two_factors.complete(colouring, rng, patience)
    colours = fixed.copy()
    colours[is_free] = colouring.colours
    return colours
