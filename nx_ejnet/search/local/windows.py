"""Mend a colouring in one place at a time, by solving a window round it exactly.

A window opens the edges of a few colours, and the free ones, among the nodes nearest to a fault:
a gap in a colour, or an edge between two of its cycles. Whatever a colour does outside is a set of
paths, which the model sees as ties between their ends. A solution mends the fault and makes no new
one. Failure proves nothing, and the next window is wider.

In one-way rings, a gap or a short cycle that resists is usually held by how the long paths outside are
joined up. So the wider windows round it see only the short ones. They may split off long cycles, which
are easy to merge elsewhere.
"""

from collections.abc import Iterator
from contextlib import closing
from itertools import islice, product
from random import Random
from typing import NamedTuple

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import components
from nx_ejnet.search.instance import FREE, Work
from nx_ejnet.search.local.colouring import Colouring
from nx_ejnet.search.local.stretches import Stretches
from nx_ejnet.search.matching import match
from nx_ejnet.search.sat.model import Model, satisfy

_NODES = 16  # in the first window, which is enough for most faults
_GROWTH = 1.3  # from one window to the next; the solver's time grows much faster
_GAP = 40  # nodes among which the other end of a gap is first looked for
_STRICT = 3  # windows round a fault that see every path
_SHORT = 30  # edges of a path that every window sees
_COLOURS = 4  # in the first window, since each more multiplies the choices
_EFFORT = 60  # steps for each variable of a window, after which a wider one is the better bet
_SETUP = 20_000  # steps more for any window, so that a small one is rarely cut short
_PATIENCE = 50_000  # steps for each try at a fault


class _Fault(NamedTuple):
    colour: int
    ends: tuple[int, int]
    is_gap: bool  # whether each end lacks an edge; otherwise the first is on a cycle to merge
    may_split: bool  # whether mending it may split off long cycles


def close_gaps(colouring: Colouring, rng: Random, tries: int) -> Work[bool]:
    """Close the gaps of one-way rings that are mostly there, with `tries` windows for each.

    A ring that is mostly missing is left to `factors.complete`.
    A gap may be held open by another beside it, so one that resists gets a second turn at the end.
    """
    budget, stretches, gaps = colouring.budget, Stretches(colouring), []
    for colour in range(colouring.k):
        if 2 * len(nodes := colouring.lacking(colour)) < colouring.order:
            pairs = yield from _gaps(colouring, nodes)
            gaps += [_Fault(colour, ends, is_gap=True, may_split=True) for ends in pairs]
    first_turns = len(gaps)
    for turn, gap in enumerate(gaps):
        began = budget.steps
        if not (yield from _mend(stretches, gap, rng, tries)):
            if turn >= first_turns or budget.should_restart(began):
                return False
            gaps.append(gap)
    return True


def merge_cycles(colouring: Colouring, rng: Random, tries: int) -> Work[bool]:
    """Make each 2-factor one cycle. Give up when failing has cost more than starting again would lose."""
    instance, budget, stretches = colouring.instance, colouring.budget, Stretches(colouring)
    passes = (True, False) if instance.directed else (False,)  # the last merges what the first split off
    for may_split, colour in product(passes, range(colouring.k)):
        failures, fewest, last_gain = 0, colouring.order, budget.steps
        while (parts := instance.components(np.array(colouring.colours) == colour)).any():
            budget.spend(500 + len(instance.u) // 5)
            budget.subcycles = int(parts.max())
            failures += 1
            if budget.subcycles < fewest:
                failures, fewest, last_gain = 0, budget.subcycles, budget.steps
            grace = _PATIENCE * tries if failures < tries else 0
            if budget.should_restart(last_gain, grace):
                return False
            smallest = parts == np.bincount(parts).argmin()
            edge = rng.choice(np.flatnonzero(smallest[instance.u] != smallest[instance.v]))
            u, v = int(instance.u[edge]), int(instance.v[edge])
            ends = (u, v) if smallest[u] else (v, u)
            fault = _Fault(colour, ends, is_gap=False, may_split=may_split and smallest.sum() <= _SHORT)
            yield from _mend(stretches, fault, rng, 3 + failures // 2)
    return True


def _gaps(colouring: Colouring, nodes: list[int]) -> Work[list[tuple[int, int]]]:
    """Match the exits that lack an arc to near entrances that do.

    If each just took the nearest, some would be left with partners too far away for any window.
    """
    is_exit, colours = colouring.instance.is_exit, list(range(FREE, colouring.k))
    exits = [node for node in nodes if is_exit[node]]
    entrances = [node for node in nodes if not is_exit[node]]
    index = {node: place for place, node in enumerate(entrances)}
    pairs: list[tuple[int, int]] = []  # places in the two lists
    chosen, reach = np.full(len(exits), -1), _GAP
    while single := np.flatnonzero(chosen < 0).tolist():
        for place in single:
            near = islice(_nearest(colouring, [exits[place]], colours), reach)
            pairs += [(place, index[node]) for node in near if node in index]
            yield
        chosen, reach = np.full(len(exits), -1), 2 * reach
        tails, heads = np.array(pairs, dtype=np.int64).reshape(-1, 2).T
        yield from match(chosen, tails, heads, colouring.budget)
    return [(node, entrances[pairs[pair][1]]) for node, pair in zip(exits, chosen, strict=True)]


def _nearest(colouring: Colouring, centres: list[int], colours: list[int]) -> Iterator[int]:
    """Yield nodes by their distance from the centres along some colours, each with its twin next."""
    head, twin, seen, reached = colouring.head, colouring.other_half, set[int](), list(centres)
    for node in reached:
        if node not in seen:
            for end in dict.fromkeys((node, twin[node])):
                seen.add(end)
                yield end
                beyond = [head[dart] for colour in colours for dart in colouring.leaving[colour][end]]
                reached += beyond
                colouring.budget.spend(2 + len(colours) + len(beyond) // 8)


def _mend(stretches: Stretches, fault: _Fault, rng: Random, tries: int) -> Work[bool]:
    """Try wider and wider windows round a fault, and return whether one has mended it."""
    colouring = stretches.colouring
    budget, others = colouring.budget, [other for other in range(colouring.k) if other != fault.colour]
    began = budget.steps
    for attempt in range(tries):
        if budget.should_restart(began, _PATIENCE * tries):
            return False
        colours = [fault.colour, *rng.sample(others, min(_COLOURS - 1 + attempt // 2, len(others)))]
        size = round(_NODES * _GROWTH**attempt) * (1 + colouring.instance.directed)
        near = islice(_nearest(colouring, list(fault.ends), [*colours, FREE]), size)
        nodes = dict.fromkeys(end for node in near for end in (node, colouring.other_half[node]))
        stretches.open(nodes)
        reach = _SHORT if fault.may_split and attempt >= _STRICT else None
        darts, model = _window(stretches, colours, fault, reach)
        if (variables := len(darts) * len(colours)) > limits.SAT_VARIABLES:
            return False
        with closing(satisfy(model, budget)) as solving:
            stop = budget.steps + _SETUP + _EFFORT * variables * (1 + attempt)
            try:
                while budget.steps < stop:
                    yield next(solving)
            except StopIteration as solved:
                if solved.value is not None:
                    for dart, chosen in zip(darts, solved.value.tolist(), strict=True):
                        colouring.paint(dart, [*colours, FREE][chosen])
                    budget.credit(budget.steps - began)
                    return True
    return False


def _window(
    stretches: Stretches, colours: list[int], fault: _Fault, reach: int | None
) -> tuple[list[int], Model]:
    """Return a dart of each open edge, and the model for them.

    The model counts from 0: a node is its *place* in the window, and a colour is its *layer*, its index
    in `colours`. The fault's colour is layer 0. A node's *copy* in a layer is ``layer*size + place``.

    In a solution each copy has as many open edges as before, and the ends of a gap have one more. Each
    layer is connected, with its ties: so no cycle is split off, and the faulty one is joined to another.
    """
    colouring, places = stretches.colouring, {node: place for place, node in enumerate(stretches.window)}
    head, size = colouring.head, len(places)
    edges = [
        (dart, place, places[head[dart]], layer)
        for layer, colour in [*enumerate(colours), (FREE, FREE)]
        for node, place in places.items()
        for dart in colouring.leaving[colour][node]
        if not dart & 1 and head[dart] in places
    ]
    darts, u, v, layers = np.array(edges, dtype=np.int64).reshape(-1, 4).T
    held = (np.stack([u, v]) + size * layers)[:, layers != FREE]  # (2, edges) copies
    ends = [places[node] for node in fault.ends]
    mended, to_join = (ends, ends) if fault.is_gap else ([], ends[:1])
    needs = np.bincount([*held.ravel(), *mended], minlength=len(colours) * size).reshape(-1, size)
    outside = [
        _outside(stretches, places, colour, mended if colour == fault.colour else [], reach)
        for colour in colours
    ]
    ties = [layer * size + paths for layer, (paths, _) in enumerate(outside)]
    all_parts = components(needs.size, *np.hstack([held, *ties])).reshape(-1, size)
    for layer, ((_, loose), parts) in enumerate(zip(outside, all_parts, strict=True)):
        # The model wants each layer connected. So false ties chain the loose ends and one node of every
        # part but the fault's, which only real edges can then join to the rest.
        accounted = loose + to_join if layer == 0 else loose
        numbers, firsts = np.unique(parts, return_index=True)
        others = np.delete(firsts, np.searchsorted(numbers, parts[accounted]))
        anchors = layer * size + np.array([*loose, *others], dtype=np.int64)
        ties.append(np.stack([anchors[:-1], anchors[1:]]))
    return darts.tolist(), Model(u, v, needs, np.hstack(ties), layers)


def _outside(
    stretches: Stretches, places: dict[int, int], colour: int, mended: list[int], reach: int | None
) -> tuple[Array, list[int]]:
    """Return the (2, n) ends of a colour's paths outside a window, and the places that lead elsewhere."""
    colouring = stretches.colouring
    head, paths, loose, followed = colouring.head, [], [], set()
    for node, place in places.items():
        paths.append((place, places[colouring.other_half[node]]))
        if colouring.lacks(colour, node) and place not in mended:
            loose.append(place)
        for dart in colouring.leaving[colour][node]:
            if head[dart] not in places and dart ^ 1 not in followed:
                followed.add(last := stretches.end(dart, reach))
                if head[last] in places:
                    paths.append((place, places[head[last]]))
                else:
                    loose.append(place)
    return np.array(paths).T, loose
