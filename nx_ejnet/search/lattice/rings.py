"""Rings on a lattice. Each method starts from the lines, and leaves the rest to the general search."""

from random import Random

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import matched
from nx_ejnet.search.budget import Budget, Clock
from nx_ejnet.search.instance import FREE, Instance, Work
from nx_ejnet.search.lattice import swaps
from nx_ejnet.search.lattice.arcs import Arcs
from nx_ejnet.search.lattice.cayley import CayleyGraph
from nx_ejnet.search.lattice.streets import streets
from nx_ejnet.search.portfolio import Answer, find_cycles

_SHARE = 0.9  # of the swaps' steps are free, since the other methods settle only small or narrow lattices
_SMALL = 32  # nodes, up to which they do that at once
_TRIES = 3  # from the marks; if these fail, the rings are mostly spirals that offer no swaps
_MENDING = 40  # steps for each arc, and for 2,000 more, before fresh streets replace the marks


def one_way_rings(instance: Instance, mesh: CayleyGraph, darts: Array, rng: Random, clock: Clock) -> Answer:
    """Solve a directed instance whose arcs are these darts of a mesh, or raise `ImpossibleError`.

    Marks to keep have the first try. After that, fresh streets take turns with the general methods.
    """
    order, k = instance.length, instance.k
    u, v = instance.u, instance.v - order

    def attempt(start: Array, effort: int, budget: Budget) -> Array | None:
        arcs = Arcs(order, u, v, start, range(k), range(k, mesh.degree), rng, budget)
        arcs.fill()
        if not swaps.merge(arcs, effort):
            return None
        places = matched(u * order + v, (np.arange(order) * order + arcs.after[:k]).ravel())
        return np.where(places < 0, FREE, places // order)

    def from_streets(budget: Budget) -> Work[Array]:
        number = 1
        while (colours := attempt(streets(mesh, rng)[darts], number & -number, budget)) is None:
            budget.credit(int(share * budget.steps) - budget.credited)
            number += 1
            yield
        return colours

    has_dead_nodes = order < mesh.order
    if (marks := instance.start) is not None and Arcs.can_keep(order, u, v, marks):
        with clock.within(steps := _MENDING * (2_000 + len(u))):
            for _ in range(_TRIES):
                if (colours := attempt(marks, 1, Budget(clock, "swaps"))) is not None:
                    return Answer(colours, "Kempe changes")
        if has_dead_nodes:
            with clock.within(steps):
                return find_cycles(instance, rng.getrandbits(32), clock)
    # The general search takes undirected rings both ways, and those are easier to bring round a dead node.
    suits_search = has_dead_nodes and k <= np.bincount(u).min() // 2 * 2
    share = 0 if suits_search or order <= _SMALL else _SHARE
    return find_cycles(instance, rng.getrandbits(32), clock, from_streets)
