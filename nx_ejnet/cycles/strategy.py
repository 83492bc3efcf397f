"""How cycles are found, whichever function asks: by switches on a torus, and by search elsewhere.

A *start* gives each link the cycle that it should stay in. The marks of a result are then the
numbers that the start gave its cycles. No result leaves this module unverified.
"""

import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, balanced, is_two_way, opposites
from nx_ejnet.cycles.request import Request
from nx_ejnet.cycles.switching import agreeing, by_switches
from nx_ejnet.errors import NoDecompositionError, SearchTimeoutError, shown
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.results import Decomposition
from nx_ejnet.search.instance import ImpossibleError, Instance
from nx_ejnet.search.obstructions import check_shape
from nx_ejnet.search.turns import Answer, find_cycles
from nx_ejnet.verification.checker import check_marks

_LOG = logging.getLogger("nx_ejnet")


def cycles(table: EdgeTable, k: int, request: Request, start: Array | None = None) -> Decomposition:
    """Return `k` cycles, or raise `NoDecompositionError` or `SearchTimeoutError`."""
    result = _found(table, k, request, start, briefly=False)
    assert result is not None
    return result


def most_cycles(
    table: EdgeTable, request: Request, start_for: Callable[[int], Array | None] = lambda k: None
) -> Decomposition:
    """Return as many cycles as there are or, when time is up, as many as were found.

    The number rises in strides that double. A stride past the next number is tried only briefly,
    so that a hard number cannot cost the easy ones below it.
    """
    bound = max(table.degree_bound, 1)
    if by_switches(table, bound):
        return cycles(table, bound, request, start_for(bound))
    best, stride = cycles(table, 1, request, start_for(1)), 2
    with suppress(SearchTimeoutError):
        while (found := len(best.marks)) < bound:
            k = min(found + stride, bound)
            try:
                more = _found(table, k, request, start_for(k), briefly=k > found + 1)
            except NoDecompositionError:
                more, bound = None, k - 1
            best, stride = (more, 2 * stride) if more else (best, 1)
    return replace(best, _bound=bound)


def _found(
    table: EdgeTable, k: int, request: Request, start: Array | None, *, briefly: bool
) -> Decomposition | None:
    if (
        start is not None
        and k <= table.degree_bound
        and check_marks(table, list(range(k)), start, complete=False)
    ):
        return Decomposition(table, start, list(range(k)), "search")
    if not (rings := by_switches(table, k)):
        return _searched(table, k, request, start, briefly=briefly)
    _LOG.debug("k=%d: the graph is a torus, and switches have the cycles", k)
    if start is not None:
        rings, keeps_all = agreeing(rings, start)
        with suppress(SearchTimeoutError):
            if not keeps_all and (mended := _searched(table, k, request, start, briefly=True)):
                return mended
    return _verified(rings)


def _searched(
    table: EdgeTable, k: int, request: Request, start: Array | None, *, briefly: bool
) -> Decomposition | None:
    order, u, v = table.order, table.u, table.v
    try:
        _check_degrees(table, k)
        check_shape(order, u, v, request.clock, directed=table.directed)
        if table.directed and k == 1 and start is None and order > 2 and is_two_way(order, u, v):
            answer = _either_way(table, request)
        else:
            instance = Instance.of(order, u, v, k, start, directed=table.directed)
            answer = find_cycles(instance, request.seed, request.clock, briefly=briefly)
    except ImpossibleError as proof:
        raise _refusal(table, k, *proof.args) from None
    return _verified(Decomposition(table, answer[0], list(range(k)), answer[1])) if answer else None


def _check_degrees(table: EdgeTable, k: int) -> None:
    if not table.order:
        raise ImpossibleError("it has no nodes")
    if k > table.degree_bound:
        kind, counts = min(table.degrees_by_kind.items(), key=lambda item: item[1].min())
        need = "1 arc" if table.directed else "2 edges"
        raise ImpossibleError(
            f"{{}} has {kind} {counts.min()}, and each cycle needs {need} there", counts.argmin()
        )


def _either_way(table: EdgeTable, request: Request) -> Answer | None:
    """Find one ring where every arc has a reverse. That is the undirected problem, which is half as wide."""
    arcs = opposites(table.order, table.u, table.v)
    u, v = table.u[arcs[0]], table.v[arcs[0]]
    answer = find_cycles(Instance.of(table.order, u, v, 1), request.seed, request.clock)
    assert answer is not None
    ring, cycle_of = answer[0] == 0, np.full(len(table.u), NO_CYCLE)
    cycle_of[np.where(balanced(np.column_stack([u, v])[ring]), *arcs[:, ring])] = 0
    return cycle_of, answer[1]


def _refusal(table: EdgeTable, k: int, reason: str, *nodes: int) -> NoDecompositionError:
    link, cycle = ("arc", "directed Hamiltonian cycle") if table.directed else ("edge", "Hamiltonian cycle")
    wanted = cycle if k == 1 else f"{shown(k)} {link}-disjoint {cycle}s"
    cure = f"Add {link}s, or remove the nodes that stand in the way"
    if k > 1:
        cure += ', or pass a smaller k or k="max"'
    reason = reason.format(*(f"node {shown(table.labels[node])}" for node in nodes))
    return NoDecompositionError(f"The graph has no {wanted}: {reason}. {cure}. {table.caveat}".strip())


def _verified(result: Decomposition) -> Decomposition:
    report = check_marks(result._table, result.marks, result._cycle_of, complete=False)
    if not report:
        raise AssertionError(f"nx_ejnet found wrong cycles by {result.method}. Please report this.\n{report}")
    return result
