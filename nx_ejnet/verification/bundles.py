"""Share out steps that name no key among parallel links, so that their rates fit if they can.

A *bundle* is all the links that can serve one step. Filling it is bin packing, which a greedy rule solves
where all rates are alike. Otherwise that rule may miss a way, and then no overload must be claimed.
"""

import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.graphs.table import EdgeTable


class Dealing(NamedTuple):
    """A link for each step."""

    links: Array  # (steps,)
    is_undecided: Array  # (links,) whether its bundle came out overloaded, though another way might fit


def dealt_out(table: EdgeTable, limits: Array, steps: Array, rates: Array, parts: Array) -> Dealing:
    """Deal out steps, given the code, the rate and the ring or tree of each, and each link's limit."""
    codes = table.codes(table.u, table.v)
    is_undecided = np.zeros(len(codes), dtype=bool)
    if not table.has_parallel:
        ranked = np.argsort(codes)
        return Dealing(ranked[np.searchsorted(codes[ranked], steps)], is_undecided)

    links = np.empty(len(steps), dtype=np.int64)
    links_of_bundle = _places_of_values(codes)
    for code, own in _places_of_values(steps).items():
        bundle = np.array(links_of_bundle[code])
        chosen = _worst_fit(limits[bundle], rates[own], parts[own])
        links[own] = bundle[chosen]
        loads = np.bincount(chosen, rates[own], minlength=len(bundle))
        if (loads > limits[bundle]).any() and not _cannot_fit(limits[bundle], rates[own]):
            is_undecided[bundle] = True
    return Dealing(links, is_undecided)


def _places_of_values(values: Array) -> dict[int, list[int]]:
    places = defaultdict(list)
    for place, value in enumerate(values.tolist()):
        places[value].append(place)
    return places


def _worst_fit(limits: Array, rates: Array, parts: Array) -> Array:
    """Pack steps into the links of a bundle: the fastest first, each where there is most room.

    The two steps of a ring of two nodes get different links.
    """
    room = limits.copy()
    chosen = np.empty(len(rates), dtype=np.int64)
    link_of_part: dict[int, int] = {}
    for step in np.argsort(-rates, kind="stable").tolist():
        allowed = room.copy()
        if parts[step] in link_of_part:
            allowed[link_of_part[parts[step]]] = -math.inf
        link = int(allowed.argmax())
        chosen[step] = link_of_part[parts[step]] = link
        room[link] -= rates[step]
    return chosen


def _cannot_fit(limits: Array, rates: Array) -> bool:
    """Return whether steps that `_worst_fit` could not pack surely fit in no way."""
    is_exact = len(limits) == 1 or rates.min() == rates.max()
    return bool(is_exact or rates.sum() > limits.sum() or rates.max() > limits.max())
