"""How cycles are found, whichever function asks: by switches on an intact lattice, and else by search.

A *start* gives each link the cycle that it should stay in. The marks of a result are then the
numbers that the start gave its cycles. No result leaves this module unverified.
"""

import logging
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from math import inf

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, balanced, is_two_way, opposites
from nx_ejnet.cycles.lattices import Overlay
from nx_ejnet.cycles.switching import agreeing, by_switches
from nx_ejnet.errors import NoDecompositionError, SearchTimeoutError, counted, shown
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.results import Decomposition, cycle_of_links, with_bound
from nx_ejnet.search.instance import ImpossibleError, Instance
from nx_ejnet.search.obstructions import check_connectivity, find_separator, hub_bound
from nx_ejnet.search.portfolio import Answer, find_cycles
from nx_ejnet.solving.request import Request
from nx_ejnet.verification.checker import check_marks

_LOG = logging.getLogger("nx_ejnet")
_MENDING = 250  # steps for each link of a torus, and for 1,000 more, before switches replace its marks
_STRIDE = 2  # times the steps that a cycle last took, before a stride is given up
_LEAP = 20  # the same on a lattice, where the most rings are rarely much harder than one


def cycles(table: EdgeTable, k: int, request: Request, start: Array | None = None) -> Decomposition:
    """Return `k` cycles, or raise `NoDecompositionError` or `SearchTimeoutError`."""
    return _found(table, k, request, start, cache(partial(Overlay.of, table)))


def _found(
    table: EdgeTable, k: int, request: Request, start: Array | None, overlay: Callable[[], Overlay | None]
) -> Decomposition:
    is_in_reach = k <= table.degree_bound
    if start is not None and is_in_reach and check_marks(table, list(range(k)), start, complete=False):
        return Decomposition(table, start, list(range(k)), "search")
    rings = by_switches(table, k)
    lattice = overlay() if is_in_reach and not rings else None
    if lattice:
        rings = lattice.by_switches(k, request)
    if not rings:
        return _verified(table, _searched(table, k, request, start, lattice))
    _LOG.debug("k=%d: the graph is a lattice, and switches have the cycles", k)
    if start is not None:
        rings, keeps_all = agreeing(rings, start)
        with suppress(SearchTimeoutError), request.clock.within(_MENDING * (1_000 + len(start))):
            if not keeps_all:
                return _verified(table, _searched(table, k, request, start, None))
    return _verified(table, rings)


def most_cycles(
    table: EdgeTable,
    request: Request,
    start_for: Callable[[int], Array | None] = lambda k: None,
    first: int = 1,
) -> Decomposition:
    """Return as many cycles as there are or, when time is up, as many as were found: `first` or more.

    The number doubles, or on a lattice goes to the bound at once. A *stride* past the next number is
    given up once it proves harder than the last success, so that it cannot cost the easy numbers
    below it. Those are then tried from the top.
    """
    bound, clock = max(table.degree_bound, 1), request.clock
    if by_switches(table, bound):
        return cycles(table, bound, request, start_for(bound))
    overlay = cache(partial(Overlay.of, table))
    best = _found(table, first, request, start_for(first), overlay)
    bound = min(bound, hub_bound(table.order, table.u, table.v)[0])
    pace, hard, misses = clock.steps / first, bound + 1, 0  # `hard` is the last number that failed
    with suppress(SearchTimeoutError):
        while (found := len(best.marks)) < bound:
            stride, leeway = (bound, _LEAP) if overlay() else (2 * found + 1, _STRIDE)
            k, began = max(found + 1, min(stride, hard - max(misses, 1) ** 2)), clock.steps
            try:
                with clock.within(leeway * pace * k if k > found + 1 else inf):
                    best = _found(table, k, request, start_for(k), overlay)
            except NoDecompositionError:
                bound = k - 1
            if len(best.marks) < k:
                hard, misses = k, misses + 1
            else:
                pace, hard, misses = (clock.steps - began) / k, hard if k < hard else bound + 1, 0
    return with_bound(best, bound)


def _searched(
    table: EdgeTable, k: int, request: Request, start: Array | None, lattice: Overlay | None
) -> Decomposition:
    order, u, v = table.order, table.u, table.v
    try:
        check_quickly(table, k, request)
        instance = Instance.of(order, u, v, k, start, directed=table.directed)
        if lattice:
            cycle_of, method = lattice.searched(instance, request)
        elif table.directed and k == 1 and start is None and order > 2 and is_two_way(order, u, v):
            cycle_of, method = _either_way(table, request)
        else:
            cycle_of, method = find_cycles(instance, request.seed, request.clock)
    except ImpossibleError as proof:
        raise refusal(table, proof, k) from None
    embedding = lattice.embedding if lattice else None
    result = Decomposition(table, cycle_of, list(range(k)), method, lattice=embedding)
    return agreeing(result, start)[0] if lattice and start is not None else result


def check_quickly(table: EdgeTable, k: int, request: Request) -> None:
    """Raise `ImpossibleError` if degrees, a separator or hubs rule out `k` cycles."""
    order, u, v = table.order, table.u, table.v
    if not order:
        raise ImpossibleError("it has no nodes")
    if k > table.degree_bound:
        kind, counts = min(table.degrees_by_kind.items(), key=lambda item: item[1].min())
        need = "1 arc" if table.directed else "2 edges"
        reason = f"{{}} has {kind} {counts.min()}, and each cycle needs {need} there"
        separator = None if table.degree_bound else find_separator(order, u, v, request.clock)
        nodes = separator.nodes if separator else None
        raise ImpossibleError(reason, counts.argmin(), separator=nodes)
    check_connectivity(order, u, v, request.clock, directed=table.directed)
    bound, hubs = hub_bound(order, u, v)
    if k > bound:
        raise ImpossibleError(
            f"each cycle needs {counted(order - 2 * hubs, 'link')} away from the {counted(hubs, 'node')} "
            f"of highest degree, and there are enough for only {bound}"
        )


def _either_way(table: EdgeTable, request: Request) -> Answer:
    """Find one ring where every arc has a reverse. That is the undirected problem, which is half as wide."""
    arcs = opposites(table.order, table.u, table.v)
    u, v = table.u[arcs[0]], table.v[arcs[0]]
    answer = find_cycles(Instance.of(table.order, u, v, 1), request.seed, request.clock)
    ring, cycle_of = answer[0] == 0, np.full(len(table.u), NO_CYCLE)
    cycle_of[np.where(balanced(np.column_stack([u, v])[ring]), *arcs[:, ring])] = 0
    return Answer(cycle_of, answer[1])


def refusal(table: EdgeTable, proof: ImpossibleError, k: int = 1, wanted: str = "") -> NoDecompositionError:
    """Put a proof that there are no `k` cycles, or whatever else is `wanted`, in the caller's labels."""
    link, cycle = ("arc", "directed Hamiltonian cycle") if table.directed else ("edge", "Hamiltonian cycle")
    wanted = wanted or (cycle if k == 1 else f"{shown(k)} {link}-disjoint {cycle}s")
    cure = f"Add {link}s, or remove the nodes that stand in the way"
    if k > 1:
        cure += ', or pass a smaller k or k="max"'
    else:
        cure += f"; longest_{'path' if 'path' in wanted else 'cycle'} finds the next best thing"
    reason, *nodes = proof.args
    reason = reason.format(*(f"node {shown(table.labels[node])}" for node in nodes)) if nodes else reason
    error = NoDecompositionError(f"The graph has no {wanted}: {reason}. {cure}. {table.caveat}".strip())
    error.separator = None if proof.separator is None else table.labelled(proof.separator)
    return error


def _verified(table: EdgeTable, result: Decomposition) -> Decomposition:
    report = check_marks(table, result.marks, cycle_of_links(result), complete=False)
    if not report:
        raise AssertionError(f"nx_ejnet found wrong cycles by {result.method}. Please report this.\n{report}")
    return result
