"""A SAT model of disjoint 2-factors, with lazy subtour elimination.

A variable says that an edge has a colour, and cardinality constraints give each node its edges of each
colour. A Hamiltonian cycle leaves every proper subset of the nodes. So each sub-cycle in a solution
gives one more clause, and the solver is asked again. When no solution is left, there are no cycles.
The same model serves a whole instance, and a neighbourhood in one.

Each colour has its own *copy* of the nodes, numbered ``colour * order + node``.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array
from nx_ejnet.budget import Budget
from nx_ejnet.connectivity import bipartition, components, degrees, grouped
from nx_ejnet.search.instance import FREE, ImpossibleError, Instance, Work
from nx_ejnet.search.sat.solver import Solver


@dataclass(frozen=True, eq=False)
class Model:
    """Colour edges so that each node gets what it needs, and each colour is connected."""

    u: Array
    v: Array
    needs: Array  # (k, nodes) the edges of each colour at each node
    dummy_edges: Array  # (2, pairs) copies that count as connected already
    start: Array | None  # colours to try first
    is_symmetric: bool = False  # whether all colours have the same needs and dummy edges


def solve(instance: Instance, budget: Budget) -> Work[Array | None]:
    """Return the colours, or None if the model would be too large. Raise if there is no solution."""
    k = instance.k
    if k * len(instance.u) > limits.SAT_VARIABLES:
        return None
    needs = np.tile(instance.needs, (k, 1))
    dummy_edges = np.hstack([instance.split_nodes + colour * instance.order for colour in range(k)])
    model = Model(instance.u, instance.v, needs, dummy_edges, instance.start, is_symmetric=True)
    colours = yield from satisfy(model, budget)
    if colours is None:
        raise ImpossibleError("an exhaustive search with a SAT solver rules out every choice")
    return colours


def satisfy(model: Model, budget: Budget) -> Work[Array | None]:
    """Return the colour of each edge, or None if there is no way."""
    k, order = model.needs.shape
    colours = np.arange(k)[:, None]
    ends = np.stack([model.u + order * colours, model.v + order * colours])  # (2, k, edges) copies
    side = bipartition(order, model.u, model.v)
    with Solver(budget, k * len(model.u)) as solver:
        variables = solver.variables(k, len(model.u))
        yield from require_degrees(solver, model, variables, ends)
        if model.is_symmetric:
            solver.add(_symmetry_breakers(model, variables))
        if model.start is not None:
            solver.prefer(np.where(model.start == colours, variables, -variables))

        while True:
            chosen = yield from solver.solve(variables)  # (k, edges)
            if chosen is None:
                return None
            joined = np.hstack([ends[:, chosen], model.dummy_edges])
            cycle_of = components(k * order, *joined).reshape(k, order)
            broken = np.flatnonzero(np.ptp(cycle_of, axis=1))
            if not len(broken):
                return np.where(chosen.any(axis=0), chosen.argmax(axis=0), FREE)

            budget.subcycles = int(cycle_of.max()) + 1 - k
            for colour in broken:
                # Where the colours are alike, what one must cross, all must.
                bound_colours = variables if model.is_symmetric else variables[[colour]]
                clauses = []
                for cut in cuts(model, cycle_of[colour], side):
                    clauses += bound_colours[:, cut].tolist()
                solver.add(clauses)
            budget.spend(500 + variables.size // 4)


def require_degrees(solver: Solver, model: Model, variables: Array, ends: Array) -> Work[None]:
    """Give each node the edges that it needs of each colour, and each edge one colour at most.

    `variables` is (k, edges), and `ends` holds the copies at their ends: (2, k, edges).
    """
    darts, bounds = grouped(ends.ravel(), model.needs.size)
    literals = variables.ravel()[darts % variables.size]  # copy by copy
    degree = np.diff(bounds)
    needs = model.needs.ravel()
    # Copies with the same degree and need are constrained together, as the rows of one array.
    for width, need in sorted(set(zip(degree.tolist(), needs.tolist(), strict=True))):
        starts = bounds[:-1][(degree == width) & (needs == need)]
        rows = literals[starts[:, None] + np.arange(width)]
        yield from solver.require_count(rows, need, need)

    # At a node with no edge to spare, each edge has exactly one colour.
    order = model.needs.shape[1]
    has_none_spare = degree[:order] == model.needs.sum(axis=0)
    is_needed = has_none_spare[model.u] | has_none_spare[model.v]
    yield from solver.require_count(variables.T[is_needed], 1, 1)
    yield from solver.require_count(variables.T[~is_needed], 0, 1)


def _symmetry_breakers(model: Model, variables: Array) -> list[list[int]]:
    """Return clauses that keep one of the colourings that differ only by the names of the colours.

    Number the colours by their first edge at one node. Its edge j then has no colour above j.
    """
    k, order = model.needs.shape
    node = degrees(order, model.u, model.v).argmin()
    edges = np.flatnonzero((model.u == node) | (model.v == node))
    # The start must stay allowed, so its colours are numbered as they come in it.
    in_start = [] if model.start is None else model.start[edges].tolist()
    colours = [colour for colour in dict.fromkeys([*in_start, *range(k)]) if colour != FREE]
    clauses = []
    for j, edge in enumerate(edges):
        for colour in colours[j + 1 :]:
            clauses.append([-int(variables[colour, edge])])
    return clauses


def cuts(model: Model, cycle_of: Array, side: Array) -> list[Array]:
    """Return the edges that leave each sub-cycle. A solution takes an edge from every one of these cuts.

    In a bipartite graph, as many of a solution's edges leave the sub-cycle's nodes from one `side` as
    from the other, so each side has a cut of its own. In a digraph, that is to both leave and enter.
    """
    crossing = np.flatnonzero(cycle_of[model.u] != cycle_of[model.v])
    ends = np.append(model.u[crossing], model.v[crossing])
    numbers, cycle_of = np.unique(cycle_of, return_inverse=True)
    sides = 2 if side.any() else 1
    cut_of = sides * cycle_of[ends] + side[ends]
    by_cut, bounds = grouped(cut_of, sides * len(numbers))
    edges = np.tile(crossing, 2)[by_cut]
    return [edges[start:stop] for start, stop in pairwise(bounds.tolist())]
