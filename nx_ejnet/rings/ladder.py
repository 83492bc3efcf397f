"""The ladder: the order in which the methods for Hamiltonian cycles are tried, whichever function asks.

Marks that are right come first, then the formula for a lattice with a certificate, then patching on any other
whole lattice, and last a portfolio of searches, for which a damaged lattice supplies a start. Whatever the
rung, `find_rings` verifies the cycles before it returns them.

A solution gives each link its cycle, or `NO_CYCLE`. So does a *start*: the cycle that each link should
stay in where it can, such as the marks that damage has left.
"""

import logging
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import count
from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, both_ways, opposites
from nx_ejnet.calls.most import most
from nx_ejnet.errors import SearchTimeoutError
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.lattice.network import step_count
from nx_ejnet.plans.numbering import keeps_start, numbers_like
from nx_ejnet.plans.results import Decomposition, links_of_cycles, with_bound
from nx_ejnet.recognition.embedding import Embedding
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.patching.streets import streets
from nx_ejnet.rings.refusals import check_degrees, check_obstructions, refusal
from nx_ejnet.rings.search.instance import ImpossibleError, Instance
from nx_ejnet.rings.search.obstructions import hub_bound
from nx_ejnet.rings.search.ring_portfolio import Solution, find_cycles
from nx_ejnet.switches.certificate import rings_of_edges
from nx_ejnet.switches.construction import certificate, has_certificate
from nx_ejnet.verification.ring_checks import check_marks

_LOG = logging.getLogger("nx_ejnet")

# A search gets so many steps to keep a start, before fresh rings replace it. That mends a few wrong marks.
_MENDING_STEPS, _MENDING_STEPS_PER_LINK = 250_000, 250

# With more than so many times the links that the rings need, a search takes less time than placing a piece.
_MOST_SLACK = 4

KEPT_MARKS = "marks that were already right"
_FORMULA = "the switch formula"
_SWITCHES = "switches on a lattice"
MENDING = "mending the marks"


def find_rings(job: Job, k: int, start: Array | None = None) -> Decomposition:
    """Return `k` rings, or raise `NoDecompositionError` or `SearchTimeoutError`.

    With a `start`, their marks are the numbers that it gave the rings most like them.
    """
    try:
        solution = solve(job, k, start)  # the job identifies its graph when the ladder first asks
    except ImpossibleError as proof:
        raise refusal(job.table, proof, k) from None
    return verified(job, solution, k, start)


def most_rings(job: Job, known: Decomposition | None = None) -> Decomposition:
    """Return as many rings as there are or can be found in time. Those `known` stand unless more are."""
    rings = partial(find_rings, job)
    table, clock = job.table, job.request.clock
    bound = max(table.degree_bound, 1)
    if known and len(known.marks) == bound:
        return known
    if bound == 1 or has_formula(job):
        return rings(bound)
    best = known or rings(1)
    found = len(best.marks)
    by_hubs, _ = hub_bound(table.order, table.u, table.v)
    bound = min(bound, by_hubs)
    is_on_lattice = job.embedding is not None
    best, bound = most(rings, best, found, bound, clock, len(table.u), leap=is_on_lattice)
    return with_bound(best, bound)


def solve(job: Job, k: int, start: Array | None = None) -> Solution:
    """Return `k` cycles, or raise `ImpossibleError` or `SearchTimeoutError`."""
    table, clock = job.table, job.request.clock
    check_degrees(table, k, clock)

    if start is not None and check_marks(table, list(range(k)), start, complete=False):
        return Solution(start, KEPT_MARKS)

    # A whole lattice needs no search, but its fresh rings take no notice of a start.
    fresh = _by_formula(job, k) or _by_switches(job, k)
    if fresh and (start is None or keeps_start(fresh.cycle_of, start, k)):
        return fresh
    if fresh:
        return _by_short_search(job, k, start) or fresh

    check_obstructions(job, k)
    clock.start()  # `lattice_graph` and `lattice_igraph` pause the clock until a search is needed
    if not table.directed:
        return _by_portfolio(job, k, lattice_start(job, k) if start is None else start)
    if k == 1 and start is None and job.is_two_way and table.order > 2:
        return _by_undirected_ring(job)
    return _by_portfolio(job, k, start, _streets(job))


def has_formula(job: Job) -> bool:
    """Return whether the graph has each link of a lattice with a certificate just once, or once each way."""
    table = job.table
    if not job.is_regular or table.has_parallel or not job.placement:
        return False
    network = job.placement.network
    rows_per_link = 2 if table.directed else 1
    is_whole = len(table.u) == rows_per_link * step_count(network) * network.order
    return is_whole and has_certificate(network)


def _by_formula(job: Job, k: int) -> Solution | None:
    """Split a whole lattice by its certificate. If that has r rings, one-way ring i + r is i backwards."""
    if not has_formula(job):
        return None
    table, placement = job.table, job.placement
    assert placement
    try:
        switched = certificate(placement.network, max_switches=None)
    except SearchTimeoutError:  # the formula has no clock, so this means that none of its rules fits
        return None
    tails, heads = placement.nodes[table.u], placement.nodes[table.v]
    rings = rings_of_edges(switched, tails, heads, directed=table.directed)
    _LOG.debug("k=%d: the graph is a whole lattice, and the formula has the cycles", k)
    return Solution(_first(k, rings), _FORMULA)


def _by_switches(job: Job, k: int) -> Solution | None:
    """Switch the lines of any other whole lattice into rings. Each gives two one-way rings."""
    if not job.is_regular:
        return None
    embedding, directed = job.embedding, job.table.directed
    if not embedding or not embedding.is_intact:
        return None
    rings = (k + 1) // 2 if directed else k
    if 2 * rings > embedding.cayley.degree:  # the last one-way ring of an odd degree
        return None
    colours, are_rings = job.switched_lines(rings)
    if not are_rings:
        return None
    _LOG.debug("k=%d: the graph is a lattice, and switches have the cycles", k)
    if not directed:
        return Solution(_first(k, colours[embedding.darts // 2]), _SWITCHES)
    by_dart = both_ways(embedding.cayley.ends, colours, rings).ravel()
    return Solution(_first(k, by_dart[embedding.darts]), _SWITCHES)


def mending_steps(table: EdgeTable) -> int:
    """Return the steps of a short search from marks."""
    return _MENDING_STEPS + _MENDING_STEPS_PER_LINK * len(table.u)


def _by_short_search(job: Job, k: int, start: Array | None) -> Solution | None:
    """Give the portfolio a few steps to mend a start."""
    with suppress(SearchTimeoutError), job.request.clock.within(mending_steps(job.table)):
        return _by_portfolio(job, k, start)
    return None


def _by_portfolio(
    job: Job, k: int, start: Array | None, fresh_starts: Iterator[Array] | None = None
) -> Solution:
    """Search any graph."""
    instance = Instance.of_table(job.table, k, start)
    return find_cycles(instance, job.request.seed, job.request.clock, fresh_starts)


def _by_undirected_ring(job: Job) -> Solution:
    """Find one ring where every arc has a reverse. That is the undirected problem, which is half as wide."""
    table = job.table
    arcs = opposites(table.order, table.u, table.v)  # (2, links)
    u, v = table.u[arcs[0]], table.v[arcs[0]]
    start = lattice_start(job, 1)
    if start is not None:
        start = start[arcs[0]]
    instance = Instance.of(table.order, u, v, 1, start)
    ring, algorithm = find_cycles(instance, job.request.seed, job.request.clock)

    cycle_of = np.full(len(table.u), NO_CYCLE)
    cycle_of[arcs] = both_ways(np.column_stack([u, v]), ring, 1).T
    return Solution(_first(1, cycle_of), algorithm)


def lattice_start(job: Job, k: int) -> Array | None:
    """Return what is left of `k` undirected rings of the graph's lattice, if that is of use."""
    table = job.table
    rows_in_rings = k * table.order * (2 if table.directed else 1)
    if len(table.u) > _MOST_SLACK * rows_in_rings or not job.embedding:
        return None
    colours, _ = job.switched_lines(k)
    return np.asarray(colours[job.embedding.darts // 2], dtype=np.int64)


def _streets(job: Job) -> Iterator[Array] | None:
    """Return endless starts for one-way rings, if the graph is a lattice or a piece of one."""
    embedding, rng = job.embedding, Random(job.request.seed)
    if not embedding:
        return None
    return (streets(embedding.cayley, embedding.darts, rng) for _ in count())


def _first(k: int, cycle_of: Array) -> Array:
    """Keep only the first `k` cycles."""
    return np.where(cycle_of < k, cycle_of, NO_CYCLE).astype(np.int64)


def verified(job: Job, solution: Solution, k: int, start: Array | None) -> Decomposition:
    """Check a solution, and return it as a result."""
    marks = list(range(k))
    report = check_marks(_to_check(job, solution), marks, solution.cycle_of, complete=False)
    if not report:
        raise AssertionError(
            f"nx_ejnet found wrong cycles by {solution.algorithm}. Please report this.\n{report}"
        )

    if start is not None:
        marks = numbers_like(solution.cycle_of, start, k)
    links = links_of_cycles(solution.cycle_of, k)
    embedding = None if solution.algorithm in (KEPT_MARKS, MENDING) else whole_lattice(job)
    return Decomposition(job.table, links, marks, solution.algorithm, embedding)


def _to_check(job: Job, solution: Solution) -> EdgeTable:
    """Return the graph, on a whole lattice with its nodes renumbered, so that neighbours lie close in memory.

    That makes a large check several times as fast. Numbers that were not one to one would fail it.
    """
    table = job.table
    if solution.algorithm not in (_FORMULA, _SWITCHES):
        return table
    assert job.placement
    u, v = job.placement.nodes[table.u], job.placement.nodes[table.v]
    return EdgeTable.bare(table.order, u, v, directed=table.directed)


def whole_lattice(job: Job) -> Embedding | None:
    """Return the whole network that the graph is, if any, with the place of each node."""
    if not job.is_regular or not job.placement:
        return None
    labels, nodes = job.table.labels, job.placement.nodes
    if has_formula(job):
        return Embedding(job.placement.network, labels, nodes)
    if job.embedding and job.embedding.is_intact:
        return Embedding(job.embedding.lattice, labels, nodes)
    return None
