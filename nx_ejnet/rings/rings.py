"""From a graph that has been read to its verified rings: identify, solve, verify and wrap."""

from functools import partial

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.most import most
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.numbering import numbers_like
from nx_ejnet.plans.results import Decomposition, links_of_cycles, with_bound
from nx_ejnet.recognition.embedding import Embedding
from nx_ejnet.rings.formula import has_formula
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import FORMULA, KEPT_MARKS, MENDING, SWITCHES, Solution, solve
from nx_ejnet.rings.refusals import refusal
from nx_ejnet.rings.search.instance import ImpossibleError
from nx_ejnet.rings.search.obstructions import hub_bound
from nx_ejnet.verification.marked import check_marks


def find_rings(job: Job, k: int, start: Array | None = None) -> Decomposition:
    """Return `k` rings, or raise `NoDecompositionError` or `SearchTimeoutError`.

    With a `start`, their marks are the numbers that it gave the rings most like them.
    """
    try:
        solution = solve(job, k, start)  # the job identifies its graph when the ladder first asks
    except ImpossibleError as proof:
        raise refusal(job.table, proof, k) from None
    return verified(job, solution, k, start)


def verified(job: Job, solution: Solution, k: int, start: Array | None) -> Decomposition:
    """Check a solution, and return it as a result."""
    report = check_marks(_to_check(job, solution), list(range(k)), solution.cycle_of, complete=False)
    if not report:
        raise AssertionError(
            f"nx_ejnet found wrong cycles by {solution.algorithm}. Please report this.\n{report}"
        )

    marks = list(range(k)) if start is None else numbers_like(solution.cycle_of, start, k)
    return _wrapped(job, solution, marks)


def most_rings(job: Job, known: Decomposition | None = None) -> Decomposition:
    """Return as many rings as there are or can be found in time. Those `known` stand unless more are."""
    rings = partial(find_rings, job)
    table = job.table
    bound = max(table.degree_bound, 1)
    if known and len(known.marks) == bound:
        return known
    if bound == 1 or has_formula(job):
        return rings(bound)
    best = known or rings(1)
    found = len(best.marks)
    bound = min(bound, hub_bound(table.order, table.u, table.v)[0])
    is_on_lattice = job.embedding is not None
    best, bound = most(rings, best, found, bound, job.request.clock, len(table.u), leap=is_on_lattice)
    return with_bound(best, bound)


def _to_check(job: Job, solution: Solution) -> EdgeTable:
    """Return the graph, on a whole lattice with its nodes renumbered, so that neighbours lie close in memory.

    That makes a large check several times as fast. Numbers that were not one to one would fail it.
    """
    table = job.table
    if solution.algorithm not in (FORMULA, SWITCHES):
        return table
    assert job.placement
    nodes = job.placement.nodes
    return EdgeTable.bare(table.order, nodes[table.u], nodes[table.v], directed=table.directed)


def _wrapped(job: Job, solution: Solution, marks: list[int]) -> Decomposition:
    """Return the result in the caller's labels, with the whole network that the graph was found to be."""
    table, algorithm = job.table, solution.algorithm
    embedding = None
    if algorithm not in (KEPT_MARKS, MENDING) and job.placement:
        nodes = job.placement.nodes
        if algorithm == FORMULA:
            embedding = Embedding(job.placement.network, table.labels, nodes)
        elif job.embedding and job.embedding.is_intact:
            embedding = Embedding(job.embedding.lattice, table.labels, nodes)
    links = links_of_cycles(solution.cycle_of, len(marks))
    return Decomposition(table, links, marks, algorithm, embedding)
