"""Large-neighbourhood search: merge a cycle that resists exchanges, by solving a window round it exactly.

A *window* is the nodes nearest to an edge that leaves the cycle. Among them, the edges of a few colours
and the free ones are *open*: the SAT solver colours them anew. Whatever a colour does outside is a set of
paths, which the model sees as dummy edges between their ends. A solution joins the cycle to another and
splits off no new one. Failure proves nothing, and the next window is wider.

The model counts from 0. A node is its *place* in the window, and a colour is its *layer*, its index among
the open colours. The cycle's own colour is layer 0.
"""

from random import Random

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import components, degrees
from nx_ejnet.search.instance import FREE, Work
from nx_ejnet.search.sat.model import Model, satisfy
from nx_ejnet.search.undirected.colouring import EdgeColouring

_NODES = 16  # in the first window, which is enough for most cycles
_GROWTH = 1.3  # from one window to the next; the solver's time grows much faster
_COLOURS = 4  # in the first window, since each more multiplies the choices
_WINDOWS = 3  # round one edge, and one more after every second edge that fails
_EFFORT = 60  # steps for each variable of a window, after which a wider one is the better bet
_SETUP = 20_000  # steps more for any window, so that a small one is rarely cut short
_PATIENCE = 50_000  # steps for each try


def merge_cycles(colouring: EdgeColouring, rng: Random, tries: int) -> Work[bool]:
    """Make each 2-factor one cycle. Give up when failing has cost more than starting again would lose."""
    for colour in range(colouring.k):
        is_merged = yield from _merge_factor(colouring, colour, rng, tries)
        if not is_merged:
            return False
    return True


def _merge_factor(colouring: EdgeColouring, colour: int, rng: Random, tries: int) -> Work[bool]:
    """Join the shortest cycle of a colour to another, again and again."""
    instance, budget = colouring.instance, colouring.budget
    while True:
        cycle_of = _components(colouring, np.array(colouring.colours) == colour)
        budget.subcycles = int(cycle_of.max())
        if not budget.subcycles:
            return True
        is_on_shortest = cycle_of == np.bincount(cycle_of).argmin()
        exits = np.flatnonzero(is_on_shortest[instance.u] != is_on_shortest[instance.v])

        began, failures = budget.steps, 0
        while True:
            edge = rng.choice(exits)
            u, v = int(instance.u[edge]), int(instance.v[edge])
            ends = [u, v] if is_on_shortest[u] else [v, u]
            is_joined = yield from _join(colouring, colour, ends, rng, _WINDOWS + failures // 2)
            if is_joined:
                break
            failures += 1
            # The first few tries may cost more than a restart would lose. After those, only that counts.
            grace = _PATIENCE * tries if failures < tries else 0
            if budget.should_restart(began, grace):
                return False


def _join(colouring: EdgeColouring, colour: int, ends: list[int], rng: Random, windows: int) -> Work[bool]:
    """Try wider and wider windows round an edge, to join the cycle of its first end to another."""
    budget = colouring.budget
    others = [other for other in range(colouring.k) if other != colour]
    began = budget.steps
    for width in range(windows):
        if budget.should_restart(began, _PATIENCE * windows):
            return False
        other_count = min(_COLOURS - 1 + width // 2, len(others))
        layers = [colour, *rng.sample(others, other_count)]
        nodes = _nearest(colouring, ends, [*layers, FREE], round(_NODES * _GROWTH**width))
        edges, model = _model(colouring, layers, nodes)
        variables = len(edges) * len(layers)
        if variables > limits.SAT_VARIABLES:
            return False

        allowed = _SETUP + _EFFORT * variables * (1 + width)
        solution = yield from budget.run_within(allowed, satisfy(model, budget))
        if solution is not None:
            for edge, layer in zip(edges.tolist(), solution.tolist(), strict=True):
                colouring.paint(2 * edge, FREE if layer == FREE else layers[layer])
            budget.credit(budget.steps - began)
            return True
    return False


def _nearest(colouring: EdgeColouring, centres: list[int], colours: list[int], size: int) -> list[int]:
    """Return about so many nodes, by distance from the centres along some colours. No node is halved."""
    nodes: dict[int, None] = {}  # a set that keeps its order
    queue = centres.copy()
    for node in queue:
        if len(nodes) >= size:
            break
        for half in node, colouring.other_half[node]:
            if half not in nodes:
                nodes[half] = None
                darts = [dart for colour in colours for dart in colouring.leaving[colour][half]]
                queue += [colouring.head[dart] for dart in darts]
                colouring.budget.spend(2 + len(colours) + len(darts) // 8)
    return list(nodes)


def _model(colouring: EdgeColouring, layers: list[int], nodes: list[int]) -> tuple[Array, Model]:
    """Return the open edges of a window, and the model for them. The first node's cycle is to be joined."""
    instance, size = colouring.instance, len(nodes)
    colours = np.array(colouring.colours)
    place_of = np.full(colouring.order, -1)
    place_of[nodes] = np.arange(size)
    u, v = place_of[instance.u], place_of[instance.v]
    is_inside = (u >= 0) & (v >= 0)
    edges = np.flatnonzero(is_inside & np.isin(colours, [*layers, FREE]))
    u, v = u[edges], v[edges]

    start = np.full(len(edges), FREE)
    needs, dummy_edges = [], []
    for layer, colour in enumerate(layers):
        is_held = colours[edges] == colour
        start[is_held] = layer
        held = np.stack([u, v])[:, is_held]
        needs.append(degrees(size, *held))  # each node keeps as many open edges as it has

        path_of = _components(colouring, (colours == colour) & ~is_inside)[nodes]
        paths = _stars(path_of)
        cycle_of = components(size, *np.hstack([held, paths]))
        # The model wants each layer connected. So dummy edges also chain one node of each cycle,
        # except the cycle to be joined: only real edges can bring that in.
        _, anchors = np.unique(cycle_of, return_index=True)  # the first place on each
        if layer == 0:  # the window grew from place 0, which is on the cycle to be joined
            anchors = anchors[anchors != 0]
        chain = np.stack([anchors[:-1], anchors[1:]])
        dummy_edges.append(np.hstack([paths, chain]) + layer * size)
    return edges, Model(u, v, np.array(needs), np.hstack(dummy_edges), start)


def _components(colouring: EdgeColouring, is_edge: Array) -> Array:
    """Return the number of each node's component along some edges."""
    colouring.budget.spend(300 + len(is_edge) // 10)
    return colouring.instance.components(is_edge)


def _stars(groups: Array) -> Array:
    """Return (2, places) edges that join each place to the first of its group."""
    _, firsts, group_of = np.unique(groups, return_index=True, return_inverse=True)
    return np.stack([np.arange(len(groups)), firsts[group_of]])
