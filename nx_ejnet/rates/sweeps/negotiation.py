"""Fit rings into the lanes by negotiated congestion, as the routers of chips fit wires.

Each ring that is on an overloaded bundle is taken up, and laid again in the cheapest way. A bundle is dear
if it is full now, and gets dearer for good with each pass that leaves it overloaded. So the rings that have
another way yield to those that have none.
"""

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget
from nx_ejnet.rates.sweeps.legs import Legs

# Prices, where a ring too many on a bundle costs 1. A third or three times any of them does about as well.
_HISTORY = 0.3  # for each pass that has left the bundle overloaded
_SPREAD = 0.05  # for a bundle that is about to be full, so that rings spread out before they clash
_NOISE = 0.01  # at most, to break ties


def negotiate(legs: Legs, tours: Array, lanes: Array, rng: np.random.Generator, budget: Budget) -> Array:
    """Return the (rings, order) bundles of a ring for each tour that has one. They may overload some."""
    room = np.bincount(legs.bundle_of, lanes)
    loads = np.zeros(len(room))
    history = np.zeros(len(room))

    def laid(tour: Array) -> Array | None:
        excess = np.maximum(loads + 1 - room, 0)
        prices = history + (1 + history) * excess
        prices += _SPREAD * loads / (room + 1) + _NOISE * rng.random(len(room))
        ring = legs.cheapest_ring(tour, prices, budget)
        if ring is not None:
            loads[ring] += 1
        return ring

    rings = [(tour, ring) for tour in rng.permutation(tours) if (ring := laid(tour)) is not None]

    # A clash wanders until it meets a free lane, which takes longer on a larger machine.
    patience = legs.order + 2 * len(rings)
    record, stale = np.inf, 0  # the least overload so far, and the rings laid since
    while stale < patience:
        excess = np.maximum(loads - room, 0)
        if not excess.any():
            break
        if excess.sum() < record:
            record, stale = excess.sum(), 0
        history += _HISTORY * (excess > 0)
        for index in rng.permutation(len(rings)):
            tour, ring = rings[index]
            if (loads[ring] > room[ring]).any():
                loads[ring] -= 1
                ring[:] = laid(tour)
                stale += 1
    return np.array([ring for _, ring in rings], dtype=np.int64).reshape(-1, legs.order)
