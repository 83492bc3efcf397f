"""The exact solver: a SAT model of disjoint 2-factors, with sub-cycles cut off as they appear.

Variable ``k*edge + colour + 1`` says that an edge has a colour. Every Hamiltonian cycle
leaves every proper subset of the nodes, so each sub-cycle of a solution gives a clause for
each colour. When no solution is left, there are no such cycles.
"""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import combinations

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import components
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.instance import FREE, Instance
from nx_ejnet.search.obstructions import check_cuts

# Up to this many literals, listing subsets takes fewer clauses than a counter.
_FEW = 8


def solve_exactly(instance: Instance, budget: Budget) -> Generator[Array | None, None, None]:
    """Yield None after each slice of work, and last the colours. Raise if there are none."""
    from pysat.solvers import Cadical195

    variables = np.arange(1, instance.k * len(instance.u) + 1).reshape(-1, instance.k)
    # CaDiCaL cannot be interrupted, so it runs for a few conflicts at a time: fewer on a large
    # model, where each takes longer. On the main thread python-sat would answer Ctrl-C by
    # jumping out of the solver and leaving its own signal handler behind.
    conflict_steps = 30 + variables.size // 100
    conflicts = 1 + 100_000 // conflict_steps
    with Cadical195() as solver, ThreadPoolExecutor(max_workers=1) as worker:
        for clauses in _model(instance, variables):
            solver.append_formula(clauses)
            budget.spend(3 * len(clauses))
            yield None
        if instance.start is not None:
            kept = instance.start[:, None] == np.arange(instance.k)
            solver.set_phases(np.where(kept, variables, -variables).ravel().tolist())
        while True:
            solver.conf_budget(conflicts)
            satisfiable = worker.submit(solver.solve_limited).result()
            if satisfiable is False:
                raise instance.impossible("an exhaustive search with a SAT solver rules out every choice")
            if satisfiable:
                chosen = np.array(solver.get_model()[: variables.size]).reshape(variables.shape) > 0
                cuts = [cut for edges in chosen.T for cut in _cuts(instance, edges)]
                if not cuts:
                    yield np.where(chosen.any(axis=1), chosen.argmax(axis=1), FREE)
                    return
                for cut in cuts:
                    solver.append_formula(variables[cut].T.tolist())
            budget.spend(1000 + 10 * variables.size if satisfiable else conflicts * conflict_steps)
            yield None


def _model(instance: Instance, variables: Array) -> Iterator[list[list[int]]]:
    """Yield the clauses for k disjoint 2-factors, a few at a time."""
    ends = np.append(instance.u, instance.v)
    degree = np.bincount(ends)
    incident = np.split(np.argsort(ends, kind="stable") % len(variables), np.cumsum(degree)[:-1])
    top = variables.size

    def counted(literals: list[int], least: int, most: int) -> list[list[int]]:
        nonlocal top
        template, size = _template(len(literals), least, most)
        names = [0, *literals, *range(top + 1, top + 1 + size - len(literals))]
        top += size - len(literals)
        return [[names[x] if x > 0 else -names[-x] for x in clause] for clause in template]

    # A node with no edge to spare has none that is free.
    needed = np.minimum(degree[instance.u], degree[instance.v]) == 2 * instance.k
    for literals, least in zip(variables.tolist(), needed.tolist(), strict=True):
        yield counted(literals, least, 1)
    for edges in incident:
        for literals in variables[edges].T.tolist():
            yield counted(literals, 2, 2)
    if instance.start is None:
        # Colours are interchangeable. Number them by their first edge at one node, and its
        # edge j can have no colour above j.
        edges = incident[degree.argmin()]
        yield [[-int(x)] for j, edge in enumerate(edges) for x in variables[edge, j + 1 :]]


@cache
def _template(count: int, least: int, most: int) -> tuple[list[list[int]], int]:
    """Return clauses that bound how many of the variables ``1..count`` hold, and the last variable used."""
    from pysat.card import CardEnc

    literals = list(range(1, count + 1))
    if count <= _FEW:
        enough = [list(subset) for subset in combinations(literals, count + 1 - least)]
        return enough + [[-x for x in subset] for subset in combinations(literals, most + 1)], count
    with ThreadPoolExecutor(max_workers=1) as worker:
        counter = worker.submit(CardEnc.equals if least == most else CardEnc.atmost, literals, most).result()
    return counter.clauses, counter.nv


def _cuts(instance: Instance, edges: Array) -> list[Array]:
    """Return the edges that leave each cycle of a 2-factor, if it has several."""
    parts = components(instance.order, instance.u[edges], instance.v[edges])
    check_cuts(instance, parts)
    here, there = parts[instance.u], parts[instance.v]
    crossing = np.flatnonzero(here != there)
    sides = np.append(here[crossing], there[crossing])
    by_side = np.tile(crossing, 2)[np.argsort(sides, kind="stable")]
    return np.split(by_side, np.cumsum(np.bincount(sides)))[:-1]
