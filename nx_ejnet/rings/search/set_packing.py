"""Set packing by branch and bound, for small graphs with many parallel edges.

To the other exact methods such a graph is a pigeonhole problem, since they tell parallel edges apart. Here
those are one *bundle*. All the Hamiltonian cycles are listed, and k of them are chosen, with repeats, so
that no bundle is taken more often than it has edges.

The bound comes from the linear relaxation, whose dual gives each bundle a weight. If k of the lightest
cycle weigh more than all the edges do, no k cycles fit. That is checked in integers, so a proof never
rests on the floats of the solver.
"""

from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import matched
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.instance import FREE, ImpossibleError, Instance

_MOST_BUNDLES = 128  # listing the cycles of a larger graph would hardly ever end
_MOST_CYCLES = 6_000  # the complete digraph on 8 nodes has 5,040
_WEIGHT_UNITS = 2**30  # that a weight of 1 is worth in integers


class _Branch(NamedTuple):
    """A part of the search tree."""

    taken: tuple[int, ...]  # cycles, with repeats
    allowed: Array  # the cycles that may still be taken


class _Path(NamedTuple):
    """The beginning of a cycle."""

    leaves_by: int  # the node from which it goes on
    visited: set[int]
    edges: list[int]


def solve(instance: Instance, budget: Budget) -> Work[Array | None]:
    """Return the colours, or None if this is no graph for the method."""
    codes = instance.u * instance.order + instance.v
    _, firsts, bundle_of, sizes = np.unique(codes, return_index=True, return_inverse=True, return_counts=True)
    if instance.k == 1 or instance.length < 3:
        return None
    has_parallel_edges = sizes.max() > 1
    if not has_parallel_edges or len(sizes) > _MOST_BUNDLES:
        return None
    cycles = yield from _all_cycles(instance.restricted(firsts), budget)
    if cycles is None:
        return None
    chosen = yield from _pack(cycles, sizes, instance.k, budget)

    colours = np.full(len(codes), FREE)
    edges = matched(cycles[chosen].ravel(), bundle_of)
    colours[edges] = np.repeat(np.arange(instance.k), instance.length)
    return colours


def _all_cycles(simple: Instance, budget: Budget) -> Work[Array | None]:
    """Return the edges of every Hamiltonian cycle, as a (cycles, length) array, or None if they are many."""
    other_half = simple.other_half.tolist()
    onward: list[list[tuple[int, int]]] = [[] for _ in other_half]  # (edge, its far end)
    ends = zip(simple.u.tolist(), simple.v.tolist(), strict=True)
    for edge, (u, v) in enumerate(ends):
        onward[u].append((edge, v))
        onward[v].append((edge, u))

    # Depth first from node 0.
    home = other_half[0]
    paths = [_Path(leaves_by=0, visited={0, home}, edges=[])]
    cycles = set()  # sorted, so that a cycle and its reverse are one
    while paths:
        node, visited, edges = paths.pop()
        for edge, far_end in onward[node]:
            if far_end not in visited:
                leaves_by = other_half[far_end]
                paths.append(_Path(leaves_by, visited | {far_end, leaves_by}, [*edges, edge]))
            elif far_end == home and len(visited) == simple.order:
                cycles.add(tuple(sorted([*edges, edge])))
        if len(cycles) > _MOST_CYCLES:
            return None
        budget.spend(len(onward[node]))
        yield
    return np.array(sorted(cycles), dtype=np.int64).reshape(-1, simple.length)


def _pack(cycles: Array, sizes: Array, k: int, budget: Budget) -> Work[list[int]]:
    """Return `k` cycles that fit. Each branching takes one cycle once more, or else never again."""
    branches = [_Branch((), np.arange(len(cycles)))]
    while branches:
        taken, allowed = branches.pop()
        if len(taken) == k:
            return list(taken)
        used_bundles = cycles[list(taken)].ravel()
        room = sizes - np.bincount(used_bundles, minlength=len(sizes))
        still_fits = room[cycles[allowed]].all(axis=1)
        allowed = allowed[still_fits]
        if not len(allowed):
            continue

        budget.spend(3_000 + 10 * len(allowed))
        shares, weights = _relaxation(cycles[allowed], room, budget)
        lightest = int(weights[cycles[allowed]].sum(axis=1).min())
        if (k - len(taken)) * lightest <= weights @ room:
            favourite = int(shares.argmax())
            branches.append(_Branch(taken, np.delete(allowed, favourite)))
            branches.append(_Branch((*taken, int(allowed[favourite])), allowed))
        yield
    raise ImpossibleError("a search of all its cycles shows that so many would need more parallel edges")


def _relaxation(cycles: Array, room: Array, budget: Budget) -> tuple[Array, Array]:
    """Return each cycle's share in the greatest fractional packing, and each bundle's weight in its dual."""
    from scipy.optimize import linprog

    uses = np.zeros((len(room), len(cycles)))  # (bundles, cycles)
    uses[cycles, np.arange(len(cycles))[:, None]] = 1
    costs = -np.ones(len(cycles))  # linprog minimises, and we want the most cycles
    optimum = linprog(costs, A_ub=uses, b_ub=room, options={"time_limit": budget.clock.left})
    if not optimum.success:  # weights of 0 rule nothing out
        return np.zeros(len(cycles)), np.zeros_like(room)
    weights = np.clip(-optimum.ineqlin.marginals, 0, 1)
    return np.asarray(optimum.x), np.rint(weights * _WEIGHT_UNITS).astype(np.int64)
