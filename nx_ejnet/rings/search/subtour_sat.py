"""A SAT model of disjoint 2-factors, with lazy subtour elimination.

A variable says that an edge has a colour, and cardinality constraints give each node its edges of each
colour. A Hamiltonian cycle leaves every proper subset of the nodes. So each sub-cycle in a solution
gives one more clause, and the solver is asked again. When no solution is left, there are no cycles.

Each colour has its own *copy* of the nodes, numbered ``colour * order + node``.
"""

from itertools import pairwise

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.sat_solver import Solver
from nx_ejnet.arrays.traversals import bipartition, degrees, grouped
from nx_ejnet.calls import limits
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.instance import FREE, ImpossibleError, Instance


def solve(instance: Instance, budget: Budget) -> Work[Array | None]:
    """Return the colours, or None if the model would be too large. Raise if there is no solution."""
    k, order, u, v = instance.k, instance.order, instance.u, instance.v
    if k * len(u) > limits.SAT_VARIABLES:
        return None
    colours = np.arange(k)[:, None]
    side = bipartition(order, u, v)
    with Solver(budget, k * len(u)) as solver:
        variables = solver.variables(k, len(u))
        yield from require_degrees(solver, instance, variables)
        solver.add(_symmetry_breakers(instance, variables))
        if instance.start is not None:
            solver.prefer(np.where(instance.start == colours, variables, -variables))

        while True:
            chosen = yield from solver.solve(variables)  # (k, edges)
            if chosen is None:
                raise ImpossibleError("an exhaustive search with a SAT solver rules out every choice")
            cycles_by_colour = [instance.components(edges) for edges in chosen]
            broken = [cycle_of for cycle_of in cycles_by_colour if cycle_of.any()]
            if not broken:
                return np.where(chosen.any(axis=0), chosen.argmax(axis=0), FREE)

            budget.subcycles = sum(int(cycle_of.max()) for cycle_of in broken)
            for cycle_of in broken:
                clauses = []
                for cut in cuts(instance, cycle_of, side):
                    clauses += variables[:, cut].tolist()  # what one colour must cross, all must
                solver.add(clauses)
            budget.spend(500 + variables.size // 4)


def require_degrees(solver: Solver, instance: Instance, variables: Array) -> Work[None]:
    """Give each node the edges that it needs of each colour, and each edge one colour at most.

    `variables` is (k, edges).
    """
    offsets = instance.order * np.arange(instance.k)[:, None]
    ends = np.stack([instance.u + offsets, instance.v + offsets])  # (2, k, edges) copies
    needs = np.tile(instance.needs, instance.k)  # (copies,)
    darts, bounds = grouped(ends.ravel(), len(needs))
    literals = variables.ravel()[darts % variables.size]  # copy by copy
    degree = np.diff(bounds)
    # Copies with the same degree and need are constrained together, as the rows of one array.
    kinds = set(zip(degree.tolist(), needs.tolist(), strict=True))
    for width, need in sorted(kinds):
        starts = bounds[:-1][(degree == width) & (needs == need)]
        rows = literals[starts[:, None] + np.arange(width)]
        yield from solver.require_count(rows, need, need)

    # At a node with no edge to spare, each edge has exactly one colour.
    has_none_spare = instance.spare == 0
    is_needed = has_none_spare[instance.u] | has_none_spare[instance.v]
    yield from solver.require_count(variables.T[is_needed], 1, 1)
    yield from solver.require_count(variables.T[~is_needed], 0, 1)


def _symmetry_breakers(instance: Instance, variables: Array) -> list[list[int]]:
    """Return clauses that keep one of the colourings that differ only by the names of the colours.

    Number the colours by their first edge at one node. Its edge j then has no colour above j.
    """
    node = degrees(instance.order, instance.u, instance.v).argmin()
    edges = np.flatnonzero((instance.u == node) | (instance.v == node))
    # The start must stay allowed, so its colours are numbered as they come in it.
    in_start = [] if instance.start is None else instance.start[edges].tolist()
    as_they_come = dict.fromkeys([*in_start, *range(instance.k)])
    colours = [colour for colour in as_they_come if colour != FREE]
    clauses = []
    for j, edge in enumerate(edges):
        for colour in colours[j + 1 :]:
            clauses.append([-int(variables[colour, edge])])
    return clauses


def cuts(instance: Instance, cycle_of: Array, side: Array) -> list[Array]:
    """Return the edges that leave each sub-cycle. A solution takes an edge from every one of these cuts.

    In a bipartite graph, as many of a solution's edges leave the sub-cycle's nodes from one `side` as
    from the other, so each side has a cut of its own. In a digraph, that is to both leave and enter.
    """
    crossing = np.flatnonzero(cycle_of[instance.u] != cycle_of[instance.v])
    ends = np.append(instance.u[crossing], instance.v[crossing])
    numbers, cycle_of = np.unique(cycle_of, return_inverse=True)
    sides = 2 if side.any() else 1
    cut_of = sides * cycle_of[ends] + side[ends]
    by_cut, bounds = grouped(cut_of, sides * len(numbers))
    edges = np.tile(crossing, 2)[by_cut]
    return [edges[start:stop] for start, stop in pairwise(bounds.tolist())]
