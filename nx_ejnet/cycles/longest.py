"""The longest cycle or path: put the question to `search.longest`, and verify its answer."""

from functools import partial
from random import Random
from typing import Any

import numpy as np

from nx_ejnet.arguments import Seed, ceiling
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import is_two_way, pair_codes
from nx_ejnet.cycles.ends import Ends
from nx_ejnet.errors import NoDecompositionError, shown
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.results import Tour
from nx_ejnet.search.longest.portfolio import longest
from nx_ejnet.solving.request import Request, requested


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
        return longest_tour(table, request, at_most)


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
        return longest_tour(table, request, at_most, Ends.of(table, source, target))


def longest_tour(table: EdgeTable, request: Request, at_most: object, ends: Ends | None = None) -> Tour:
    """Return the longest cycle of a graph that has been read, or with `ends` the longest path."""
    cap = ceiling(at_most, "at_most")
    nodes, bound = _searched(table, request, table.order if cap is None else cap, ends)
    if not nodes:
        wanted = "directed " * table.directed + (ends.in_words(table) if ends else "cycle")
        fault = ". Add edges" if cap is None else f" within at_most={shown(cap)}. Raise that, or add edges"
        raise NoDecompositionError(f"The graph has no {wanted}{fault}. {table.caveat}".strip())
    tour = np.array(nodes)
    if len(tour) > bound or not _is_tour(table, tour, ends):
        raise AssertionError(f"nx_ejnet found a wrong tour, {shown(nodes)}. Please report this.")
    return Tour(table.labelled(tour), bound, ends is None, table.directed)


def _searched(table: EdgeTable, request: Request, most: int, ends: Ends | None) -> tuple[list[int], int]:
    """Return the best tour of up to `most` nodes, or no nodes if there is none, and the bound."""
    order, arcs = table.order, np.stack([table.u, table.v]).astype(int)
    directed = table.directed and not is_two_way(order, *arcs)
    arcs = arcs if table.directed else np.hstack([arcs, arcs[::-1]])
    search = partial(longest, rng=Random(request.seed), clock=request.clock, directed=directed)
    if ends:
        way = -1 if ends.first is None and ends.last is not None else 1  # a path grows from its fixed end
        # The helper is node 0 to the search, so all the others go up by one.
        arcs = (np.hstack([arcs, *ends.helper_arcs(order)])[::way] + 1) % (order + 1)
        cycle, bound = search(order + 1, arcs, most + 1, has_helper=True)
        return [node - 1 for node in cycle[1:]][::way], bound - 1
    nodes, bound = search(order, arcs, most, has_helper=False)
    if nodes or most < 2 or directed:
        return nodes, bound
    # Two edges, or an arc each way, are a cycle too.
    codes, counts = np.unique(pair_codes(order, table.u, table.v), return_counts=True)
    return [node for code in codes[counts > 1][:1] for node in divmod(code, order)], 2


def _is_tour(table: EdgeTable, tour: Array, ends: Ends | None) -> bool:
    steps = table.codes(tour[:-1], tour[1:]) if ends else table.codes(tour, np.roll(tour, -1))
    has_ends = not ends or (ends.first in (None, tour[0]) and ends.last in (None, tour[-1]))
    is_walk = bool(np.isin(steps, table.codes(table.u, table.v)).all())
    return has_ends and is_walk and len(np.unique(tour)) == len(tour)
