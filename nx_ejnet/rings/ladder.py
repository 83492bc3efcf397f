"""From a graph that has been read to its verified rings: identify, solve, verify and wrap.

The ladder: the order in which the methods for Hamiltonian cycles are tried, whichever function asks.

Marks that are right come first, then the formula for a lattice with a certificate, then patching on any other
whole lattice, and last a portfolio of searches, for which a damaged lattice supplies a start.

A solution gives each link its cycle, or `NO_CYCLE`. So does a *start*: the cycle that each link should
stay in where it can, such as the marks that damage has left.

The rings that a certificate gives a graph which is a whole lattice.
"""

import logging
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import count
from random import Random
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, both_ways, opposites
from nx_ejnet.calls.most import most
from nx_ejnet.errors import SearchTimeoutError
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.numbering import keeps_start, numbers_like
from nx_ejnet.plans.results import Decomposition, links_of_cycles, with_bound
from nx_ejnet.recognition.embedding import Embedding
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.patching.streets import streets
from nx_ejnet.rings.refusals import check_degrees, check_obstructions, refusal
from nx_ejnet.rings.search.instance import ImpossibleError, Instance
from nx_ejnet.rings.search.obstructions import hub_bound
from nx_ejnet.rings.search.ring_portfolio import find_cycles
from nx_ejnet.switches.certificate import rings_of_edges
from nx_ejnet.switches.chart import step_count
from nx_ejnet.switches.construction import certificate, has_certificate
from nx_ejnet.verification.marked import check_marks


def has_formula(job: Job) -> bool:
    """Return whether the graph has each link of a lattice with a certificate just once, or once each way."""
    table = job.table
    if not job.is_regular or table.has_parallel or not job.placement:
        return False
    network = job.placement.network
    rows_per_link = 2 if table.directed else 1
    is_whole = len(table.u) == rows_per_link * step_count(network) * network.order
    return is_whole and has_certificate(network)


def formula_rings(job: Job) -> Array:
    """Return the ring of each link. If the certificate has k, one-way ring i + k is its ring i backwards."""
    table, placement = job.table, job.placement
    assert placement
    switched = certificate(placement.network, max_switches=None)
    tails, heads = placement.nodes[table.u], placement.nodes[table.v]
    return rings_of_edges(switched, tails, heads, directed=table.directed)


_LOG = logging.getLogger("nx_ejnet")

# A search gets so many steps to keep a start, before fresh rings replace it. That mends a few wrong marks.
_MENDING_STEPS, _MENDING_STEPS_PER_LINK = 250_000, 250

# With more than so many times the links that the rings need, a search takes less time than placing a piece.
_MOST_SLACK = 4

KEPT_MARKS = "marks that were already right"
FORMULA = "the switch formula"
SWITCHES = "switches on a lattice"
MENDING = "mending the marks"


class Solution(NamedTuple):
    """Cycles that have yet to be verified."""

    cycle_of: Array  # (links,)
    algorithm: str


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
        return _by_portfolio(job, k, start)
    if k == 1 and start is None and job.is_two_way and table.order > 2:
        return _by_undirected_ring(job)
    return _by_one_way_portfolio(job, k, start)


def _by_formula(job: Job, k: int) -> Solution | None:
    """Split a whole lattice by the switches of its certificate."""
    if not has_formula(job):
        return None
    try:
        rings = formula_rings(job)
    except SearchTimeoutError:  # the formula has no clock, so this means that none of its rules fits
        return None
    _LOG.debug("k=%d: the graph is a whole lattice, and the formula has the cycles", k)
    return Solution(_first(k, rings), FORMULA)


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
        return Solution(_first(k, colours[embedding.darts // 2]), SWITCHES)
    by_dart = both_ways(embedding.cayley.ends, colours, rings).ravel()
    return Solution(_first(k, by_dart[embedding.darts]), SWITCHES)


def mending_steps(table: EdgeTable) -> int:
    """Return the steps of a short search from marks."""
    return _MENDING_STEPS + _MENDING_STEPS_PER_LINK * len(table.u)


def _by_short_search(job: Job, k: int, start: Array | None) -> Solution | None:
    """Give the portfolio a few steps to mend a start."""
    with suppress(SearchTimeoutError), job.request.clock.within(mending_steps(job.table)):
        return _searched(job, _instance(job, k, start))
    return None


def _by_portfolio(job: Job, k: int, start: Array | None) -> Solution:
    """Search any undirected graph. On a piece of a lattice, the lattice's rings are a start."""
    if start is None:
        start = lattice_start(job, k)
    return _searched(job, _instance(job, k, start))


def _by_undirected_ring(job: Job) -> Solution:
    """Find one ring where every arc has a reverse. That is the undirected problem, which is half as wide."""
    table = job.table
    arcs = opposites(table.order, table.u, table.v)  # (2, links)
    u, v = table.u[arcs[0]], table.v[arcs[0]]
    start = lattice_start(job, 1)
    instance = Instance.of(table.order, u, v, 1, None if start is None else start[arcs[0]])
    ring, algorithm = _searched(job, instance)

    cycle_of = np.full(len(table.u), NO_CYCLE)
    cycle_of[arcs] = both_ways(np.column_stack([u, v]), ring, 1).T
    return Solution(_first(1, cycle_of), algorithm)


def _by_one_way_portfolio(job: Job, k: int, start: Array | None) -> Solution:
    """Search any digraph. On a lattice or a piece of one, its streets are a start."""
    embedding = job.embedding
    fresh_starts = None
    if embedding:
        rng = Random(job.request.seed)
        fresh_starts = (streets(embedding.cayley, embedding.darts, rng) for _ in count())
    return _searched(job, _instance(job, k, start), fresh_starts)


def lattice_start(job: Job, k: int) -> Array | None:
    """Return what is left of `k` undirected rings of the graph's lattice, if that is of use."""
    table = job.table
    rows_in_rings = k * table.order * (2 if table.directed else 1)
    if len(table.u) > _MOST_SLACK * rows_in_rings or not job.embedding:
        return None
    colours, _ = job.switched_lines(k)
    return np.asarray(colours[job.embedding.darts // 2], dtype=np.int64)


def _instance(job: Job, k: int, start: Array | None) -> Instance:
    table = job.table
    return Instance.of(table.order, table.u, table.v, k, start, directed=table.directed)


def _searched(job: Job, instance: Instance, fresh_starts: Iterator[Array] | None = None) -> Solution:
    return Solution(*find_cycles(instance, job.request.seed, job.request.clock, fresh_starts))


def _first(k: int, cycle_of: Array) -> Array:
    """Keep only the first `k` cycles."""
    return np.where(cycle_of < k, cycle_of, NO_CYCLE).astype(np.int64)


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
