"""The longest cycle or path, by an algorithm portfolio on each biconnected block.

A cycle stays within one strong component and one block, so each such block is a question by itself.
A path is a cycle through a helper node. Methods take turns at a block until its tour meets its bound:

    method                 gives      settles
    `lengthening`          tours      most lattices, and a given size in a wide graph
    `block_bounds`         bounds     trees, acyclic digraphs, bipartite graphs, and those with a few hubs
    `maxsat`               both       most sparse graphs of some hundreds of nodes
    `_by_programme`        both       graphs of low treewidth, however long
    `_by_ring_finder`      tours      graphs that are nearly Hamiltonian

Finding the blocks and a greedy tour takes linear time and ignores the clock, so that any limit gives a tour.
"""

from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from math import inf
from random import Random
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from nx_ejnet.arrays.blocks import biconnected_blocks
from nx_ejnet.arrays.integers import Array, numpy_rng
from nx_ejnet.arrays.traversals import adjacency, components, pair_codes
from nx_ejnet.calls.arguments import Seed, ceiling
from nx_ejnet.calls.budget import SAT_SOLVER, Budget, Clock, Method, Work, take_turns
from nx_ejnet.calls.request import requested
from nx_ejnet.errors import NoDecompositionError, SearchTimeoutError, shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.plans.results import Tour, tour_of
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.search import bucket_elimination
from nx_ejnet.rings.search.instance import FREE, ImpossibleError, Instance
from nx_ejnet.rings.search.ring_portfolio import PROGRAMME, find_cycles
from nx_ejnet.tours import block_bounds, lengthening, maxsat
from nx_ejnet.tours.block_bounds import HELPER, Block
from nx_ejnet.tours.ends import Ends, is_whole_lattice, one_ring, verified

_FIRST_TURN, _TURN_PER_ARC = 2_000, 5  # steps: short, since the quick methods settle most blocks
_FIRST_VISIT, _VISIT_PER_ARC = 300_000, 100  # steps at one block while others wait, lest a hard one take all
_VISIT_GROWTH = 4  # from round to round, since each visit starts afresh
_SKIP_GROWTH = 8  # from one try of the dynamic programme to the next, so that there are few tries
_FIRST_TRY, _TRY_PER_ARC = 20_000, 5  # steps for the ring finder, which are enough for it to set up

_Improver: TypeAlias = Callable[[Block, Budget], Work[None]]


def longest_cycle(
    graph: Graph,
    *,
    at_most: int | None = None,
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Tour:
    """Return a cycle through as many nodes as possible, with a bound on how many that can be.

    The search ends when the cycle meets the bound, or else at `time_limit` with the best so far.

    Parameters
    ----------
    graph, directed, seed, time_limit, progress
        As for `hamiltonian_cycle`. The graph may be disconnected, and weights play no part.
    at_most : int, optional
        The most nodes to pass. If some cycle has just so many, that is the best.

    Returns
    -------
    Tour
        Its ``nodes`` are the cycle, which is the best possible if there are ``upper_bound`` of them.

    Raises
    ------
    NoDecompositionError
        If there is no cycle at all, or none within `at_most`.
    SearchTimeoutError
        If time ran out before any cycle within `at_most` was found.

    Examples
    --------
    >>> ej.longest_cycle(nx.petersen_graph())
    <Tour: a cycle of 9 nodes; the best possible>
    """
    with requested(1, directed, seed, time_limit, progress) as request:
        table = EdgeTable.to_travel(source_of(graph), directed=request.directed)
        return _longest_tour(Job(table, request), at_most)


def longest_path(
    graph: Graph,
    source: Any = None,
    target: Any = None,
    *,
    at_most: int | None = None,
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> Tour:
    """Return a path through as many nodes as possible, with a bound on how many that can be.

    Parameters
    ----------
    graph, at_most, directed, seed, time_limit, progress
        As for `longest_cycle`.
    source, target : node, optional
        The first node and the last. By default each may be any. If they are one, so is the path.

    Returns
    -------
    Tour
        Its ``nodes`` are the path, which is the best possible if there are ``upper_bound`` of them.

    Raises
    ------
    NoDecompositionError
        If no path joins those ends, or none within `at_most`.
    InvalidInputError
        If `source` or `target` is not a node.

    Examples
    --------
    >>> ej.longest_path(nx.cycle_graph("abcde"), "a", "c").nodes
    ['a', 'e', 'd', 'c']
    """
    with requested(1, directed, seed, time_limit, progress) as request:
        table = EdgeTable.to_travel(source_of(graph), directed=request.directed)
        return _longest_tour(Job(table, request), at_most, Ends.of(table, source, target))


def _longest_tour(job: Job, at_most: object, ends: Ends | None = None) -> Tour:
    """Return the longest cycle of a graph that has been read, or with `ends` the longest path."""
    table, cap = job.table, ceiling(at_most, "at_most")
    most = table.order if cap is None else min(cap, table.order)
    found = _from_ring(job, most, ends)
    if not found:
        found = _longest_cycle(job, most) if ends is None else _longest_path(job, most, ends)

    nodes, bound = found
    if not nodes:
        raise _none_at_all(table, cap, ends)
    tour = verified(table, np.array(nodes), ends, at_most=bound)
    return tour_of(table, tour, bound, is_closed=ends is None)


class _Found(NamedTuple):
    nodes: list[int]  # none if there is no tour
    bound: int


def _from_ring(job: Job, most: int, ends: Ends | None) -> _Found | None:
    """Return the ring of a whole lattice, or a part of it, if that is the answer."""
    if _ring_would_serve(job.table.order, most, ends) and is_whole_lattice(job):
        with suppress(SearchTimeoutError):  # the search still has its greedy tour to offer
            ring = one_ring(job)
            nodes = ring if ends is None else ends.cut_open(ring, most)
            return _Found(nodes.tolist(), most)
    return None


def _ring_would_serve(order: int, most: int, ends: Ends | None) -> bool:
    if ends is None:
        return most == order  # no part of a ring is a cycle
    return most > 0 and len(ends.fixed) < 2  # cutting a ring can choose only one end


def _longest_cycle(job: Job, most: int) -> _Found:
    table = job.table
    found = _search(job, np.stack(table.as_arcs()), most, has_helper=False)
    if found.nodes or most < 2 or not job.is_two_way:
        return found
    # Two edges, or an arc each way, are a cycle too.
    pairs = pair_codes(table.order, table.u, table.v)
    codes, counts = np.unique(pairs, return_counts=True)
    doubled = codes[counts > 1].tolist()
    nodes = list(divmod(doubled[0], table.order)) if doubled else []
    return _Found(nodes, 2)


def _longest_path(job: Job, most: int, ends: Ends) -> _Found:
    order = job.table.order
    closing = ends.closing_edges(order, directed=True)
    arcs = np.hstack([job.table.as_arcs(), closing])
    # A path grows from its first node. So if only the last is fixed, it is sought backwards.
    way = -1 if ends.first is None and ends.last is not None else 1
    # The helper is node 0 to the search, so all the others go up by one.
    arcs = np.where(arcs == order, HELPER, arcs + 1)
    cycle, bound = _search(job, arcs[::way], most + 1, has_helper=True)
    path = [node - 1 for node in cycle[1:]]
    return _Found(path[::way], bound - 1)


def _none_at_all(table: EdgeTable, cap: int | None, ends: Ends | None) -> NoDecompositionError:
    wanted = "cycle" if ends is None else ends.in_words(table)
    if table.directed:
        wanted = f"directed {wanted}"
    if cap is not None:
        wanted += f" within at_most={shown(cap)}"
    cure = "Add edges" if cap is None else "Raise that, or add edges"
    return NoDecompositionError(f"The graph has no {wanted}. {cure}. {table.caveat}".strip())


@dataclass
class _Candidate:
    """A block that may hold the longest tour."""

    nodes: list[int]
    bound: int


def _search(job: Job, arcs: Array, most: int, *, has_helper: bool) -> _Found:
    """Return the best cycle along (2, m) `arcs` with up to `most` nodes.

    Blocks are visited from the largest down, round after round, while one may beat the best so far.
    """
    rng, clock = Random(job.request.seed), job.request.clock
    directed = not job.is_two_way
    order = job.table.order + has_helper
    tails, heads = arcs
    strong = components(order, tails, heads, strong=True)
    on_cycles = strong[tails] == strong[heads]
    matrix = adjacency(order, tails[on_cycles], heads[on_cycles])
    candidates = _candidates(matrix, most, directed=directed, has_helper=has_helper)

    best: list[int] = []
    visit = _FIRST_VISIT
    try:
        while candidates:
            for candidate in candidates:
                if candidate.bound <= len(best):
                    continue
                if best:  # a small block may be settled with no look at the clock
                    Budget(clock, "blocks").spend(len(candidate.nodes))
                inside = matrix[candidate.nodes][:, candidate.nodes].sorted_indices()
                block = Block(inside, candidate.bound, directed=directed, has_helper=has_helper)
                steps = visit + _VISIT_PER_ARC * inside.nnz if len(candidates) > 1 else inf
                try:
                    with clock.within(steps):
                        _settle(block, len(best), rng, clock)
                finally:  # what was found counts even if time is up
                    candidate.bound = block.bound
                    if len(block.best) > len(best):
                        best = [candidate.nodes[node] for node in block.best]
            candidates = [candidate for candidate in candidates if candidate.bound > len(best)]
            visit *= _VISIT_GROWTH
    except SearchTimeoutError:
        if not best:
            raise
    bounds = [candidate.bound for candidate in candidates]
    return _Found(best, max([len(best), *bounds]))


def _candidates(matrix: Any, most: int, *, directed: bool, has_helper: bool) -> list[_Candidate]:
    """Return the blocks that can hold a tour, the largest first."""
    tails, heads = matrix.nonzero()
    blocks, _ = biconnected_blocks(matrix.shape[0], tails, heads, Budget(Clock(), "blocks"))
    shortest = 2 if directed or has_helper else 3
    blocks = [nodes for nodes in blocks if len(nodes) >= shortest]
    if has_helper:
        blocks = [nodes for nodes in blocks if HELPER in nodes]
    blocks.sort(key=len, reverse=True)
    return [_Candidate(sorted(nodes), min(len(nodes), most)) for nodes in blocks]


def _settle(block: Block, rival: int, rng: Random, clock: Clock) -> None:
    """Go on until the bound is down to the best tour: this block's, or a `rival` length from another."""

    def is_settled() -> bool:
        return block.bound <= max(len(block.best), rival)

    def until_settled(improve: _Improver, budget: Budget) -> Work[bool | None]:
        """Run a method, and end the portfolio once the block is settled. One that runs out drops out."""
        if not is_settled():
            with closing(improve(block, budget)) as work:
                for _ in work:
                    yield
                    if is_settled():
                        break
        return True if is_settled() else None

    lengthening.first_tour(block, Budget(clock, "growth"))
    if block.best:
        lengthening.greedy_tour(block)
    improvers: dict[str, _Improver] = {
        "growth": _quick_methods,
        SAT_SOLVER: maxsat.solve,
        PROGRAMME: _by_programme,
        "ring finder": partial(_by_ring_finder, rng=rng),
        "rotations": partial(lengthening.rotate, rng=rng),
    }
    methods = [Method(name, partial(until_settled, improve)) for name, improve in improvers.items()]
    take_turns(methods, _FIRST_TURN + _TURN_PER_ARC * len(block.tails), clock)


def _quick_methods(block: Block, budget: Budget) -> Work[None]:
    """Run the methods that take about linear time, the most useful first."""
    block_bounds.by_chain(block, budget)
    yield
    yield from block_bounds.by_parity(block, budget)
    yield
    yield from lengthening.take_detours(block, budget)
    yield
    yield from block_bounds.by_matching(block, budget, np.arange(len(block.tails)))
    yield
    block_bounds.by_separator(block, budget)


def _by_programme(block: Block, budget: Budget) -> Work[None]:
    """Settle a block of low treewidth. Few skips make few states, so the first tries allow few."""
    optional = range(1 if block.has_helper else 0, block.order)
    while len(block.best) < block.bound:
        fewest = block.order - block.bound
        no_better = block.order - len(block.best)
        skips = range(fewest, min(_SKIP_GROWTH * fewest + 2, no_better))
        try:
            colours = yield from bucket_elimination.solve(block.instance, budget, optional, skips)
        except ImpossibleError:
            block.limit(block.order - skips.stop)
            continue
        if colours is not None:
            block.offer_edges(colours != FREE)
            block.prove_best()
        return


def _by_ring_finder(block: Block, budget: Budget, rng: Random) -> Work[None]:
    """Seek a Hamiltonian cycle of the promising nodes, or else of those that a matching covers."""
    shuffler = numpy_rng(rng, 32)
    while True:
        # The ring finder cannot yield, so each try is paid for in advance, and is twice as long as the last.
        steps = _FIRST_TRY + _TRY_PER_ARC * len(block.tails) + budget.steps
        budget.spend(steps)
        yield

        is_kept = block.promising
        if is_kept is None or not len(block.best) < is_kept.sum() <= block.bound:
            arcs = shuffler.permutation(len(block.tails))
            is_kept = yield from block_bounds.by_matching(block, budget, arcs)
        if is_kept.sum() > block.bound or (block.has_helper and not is_kept[HELPER]):
            continue

        edges, induced = _induced(block.instance, is_kept)
        try:
            with budget.clock.within(2 * steps):
                cycle_of, _ = find_cycles(induced, rng.getrandbits(32), budget.clock)
                block.offer_edges(edges[cycle_of != FREE])
        except ImpossibleError:
            if is_kept.all():
                block.limit(block.order - 1)
            block.promising = None


def _induced(instance: Instance, is_kept: Array) -> tuple[Array, Instance]:
    """Return the edges among some whole nodes, and the instance of those alone."""
    is_kept = is_kept[instance.whole_nodes]
    edges = np.flatnonzero(is_kept[instance.u] & is_kept[instance.v])
    number = np.cumsum(is_kept) - 1
    u, v = number[instance.u[edges]], number[instance.v[edges]]
    other_half = number[instance.other_half[is_kept]]
    return edges, Instance(u, v, 1, other_half, instance.origins[is_kept], instance.directed)
