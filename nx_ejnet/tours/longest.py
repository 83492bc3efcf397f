"""The longest cycle or path: put the question to `search.longest`, and verify its answer."""

from contextlib import suppress
from random import Random
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import pair_codes
from nx_ejnet.calls.arguments import Seed, ceiling
from nx_ejnet.calls.request import requested
from nx_ejnet.errors import NoDecompositionError, SearchTimeoutError, shown
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.results import Tour, tour_of
from nx_ejnet.rings.job import Job
from nx_ejnet.tours.ends import Ends
from nx_ejnet.tours.search.block import HELPER
from nx_ejnet.tours.search.portfolio import longest
from nx_ejnet.tours.shared import is_whole_lattice, one_ring, verified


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
    found = _searched(job, table.order, _arcs(table), most)
    if found.nodes or most < 2 or not job.is_two_way:
        return found
    # Two edges, or an arc each way, are a cycle too.
    pairs = pair_codes(table.order, table.u, table.v)
    codes, counts = np.unique(pairs, return_counts=True)
    doubled = codes[counts > 1].tolist()
    if not doubled:
        return _Found([], 2)
    u, v = divmod(doubled[0], table.order)
    return _Found([u, v], 2)


def _longest_path(job: Job, most: int, ends: Ends) -> _Found:
    order = job.table.order
    closing = ends.closing_edges(order, directed=True)
    arcs = np.hstack([_arcs(job.table), closing])
    # A path grows from its first node. So if only the last is fixed, it is sought backwards.
    way = -1 if ends.first is None and ends.last is not None else 1
    # The helper is node 0 to the search, so all the others go up by one.
    arcs = np.where(arcs == order, HELPER, arcs + 1)
    cycle, bound = _searched(job, order + 1, arcs[::way], most + 1, has_helper=True)
    path = [node - 1 for node in cycle[1:]]
    return _Found(path[::way], bound - 1)


def _arcs(table: EdgeTable) -> Array:
    """Return the (2, m) arcs that a tour may follow."""
    arcs = np.stack([table.u, table.v]).astype(int)
    return arcs if table.directed else np.hstack([arcs, arcs[::-1]])


def _searched(job: Job, order: int, arcs: Array, most: int, *, has_helper: bool = False) -> _Found:
    rng = Random(job.request.seed)
    clock = job.request.clock
    directed = not job.is_two_way
    nodes, bound = longest(order, arcs, most, rng, clock, directed=directed, has_helper=has_helper)
    return _Found(nodes, bound)


def _none_at_all(table: EdgeTable, cap: int | None, ends: Ends | None) -> NoDecompositionError:
    wanted = "cycle" if ends is None else ends.in_words(table)
    if table.directed:
        wanted = f"directed {wanted}"
    if cap is not None:
        wanted += f" within at_most={shown(cap)}"
    cure = "Add edges" if cap is None else "Raise that, or add edges"
    return NoDecompositionError(f"The graph has no {wanted}. {cure}. {table.caveat}".strip())
