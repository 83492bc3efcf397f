"""One Hamiltonian cycle, or one Hamiltonian path.

A path is a cycle with a piece taken out. So the graph gets a piece of helper nodes, joined to
wherever the path may end, and a cycle is sought in that. An edge that must be used gets two
helper nodes put into it: two, so that a bipartite graph stays so.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from nx_ejnet.arguments import Seed, is_collection
from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import bipartition, degrees, is_two_way
from nx_ejnet.cycles.ends import Ends
from nx_ejnet.cycles.longest import longest_tour
from nx_ejnet.cycles.strategy import check_quickly, cycles, refusal
from nx_ejnet.cycles.switching import by_switches
from nx_ejnet.errors import InvalidInputError, NoDecompositionError, shown
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.search.instance import ImpossibleError
from nx_ejnet.search.obstructions import find_separator
from nx_ejnet.solving.request import Request, requested


def hamiltonian_cycle(
    graph: Graph,
    *,
    through: Iterable[Sequence[Any]] = (),
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> list[Any]:
    """Return a cycle that passes every node once.

    Self-loops are ignored. The cycle follows the arcs of a directed graph, a matrix or a dict of
    neighbours. Two nodes are a cycle only if two edges join them, or an arc each way.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes.
    through : iterable of pairs of nodes
        Edges that the cycle must use. Arcs keep their direction.
    directed : bool
        Read each row of a table or list as an arc, and each edge of an undirected graph as two.
    seed, time_limit, progress
        As for `decompose`.

    Returns
    -------
    list
        The nodes in order, verified, without repeating the first.

    Raises
    ------
    NoDecompositionError
        If there is proved to be no such cycle, with the reason.
    SearchTimeoutError
        If time ran out first. The cycle may still exist.
    InvalidInputError
        If a pair in `through` is no edge.

    See Also
    --------
    hamiltonian_path, longest_cycle, decompose

    Examples
    --------
    >>> ej.hamiltonian_cycle(nx.DiGraph(["ab", "bc", "ca", "ac"]))
    ['a', 'b', 'c']
    >>> ej.hamiltonian_cycle(nx.complete_graph(4), through=[(0, 2), (2, 1)])
    [0, 3, 1, 2]
    """
    with requested(1, directed, seed, time_limit, progress) as request:
        table = EdgeTable.to_travel(source_of(graph), directed=request.directed)
        if not len(links := _links(table, through)):
            return cycles(table, 1, request).cycles[0]
        try:
            check_quickly(table, 1, request)
            tour = _tour(table, links, np.empty((2, 0), dtype=int), request)
        except ImpossibleError as proof:
            raise refusal(table, proof, wanted="Hamiltonian cycle through those pairs") from None
        return table.labelled(tour)


def hamiltonian_path(
    graph: Graph,
    source: Any = None,
    target: Any = None,
    *,
    through: Iterable[Sequence[Any]] = (),
    directed: bool = False,
    seed: Seed = 0,
    time_limit: float | None = 60.0,
    progress: bool = False,
) -> list[Any]:
    """Return a path that passes every node once.

    Self-loops are ignored, and one node is a path. The path follows the arcs of a directed graph,
    a matrix or a dict of neighbours.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes.
    source, target : node, optional
        The first node and the last. By default each may be any.
    through, directed, seed, time_limit, progress
        As for `hamiltonian_cycle`.

    Returns
    -------
    list
        The nodes in order, verified.

    Raises
    ------
    NoDecompositionError
        If there is proved to be no such path, with the reason.
    SearchTimeoutError
        If time ran out first. The path may still exist.
    InvalidInputError
        If `source` or `target` is not a node, or a pair in `through` is no edge.

    See Also
    --------
    hamiltonian_cycle, longest_path

    Examples
    --------
    >>> ej.hamiltonian_path(nx.grid_2d_graph(2, 3), source=(0, 0), target=(1, 0))
    [(0, 0), (0, 1), (0, 2), (1, 2), (1, 1), (1, 0)]
    >>> len(ej.hamiltonian_path(nx.petersen_graph()))
    10
    """
    with requested(1, directed, seed, time_limit, progress) as request:
        table = EdgeTable.to_travel(source_of(graph), directed=request.directed)
        ends, links = Ends.of(table, source, target), _links(table, through)
        if table.order == 1:
            return list(table.labels)
        if table.directed and not len(links) and is_two_way(table.order, table.u, table.v):
            rising = table.u < table.v
            table = replace(table, u=table.u[rising], v=table.v[rising], directed=False)
        is_torus = not len(links) and by_switches(table, 1)  # which detours fill sooner than the search
        if is_torus and len(path := longest_tour(table, request, None, ends).nodes) == table.order:
            return path
        try:
            _check_path(table, *ends, request)
            return table.labelled(_path(table, ends, links, request))
        except ImpossibleError as proof:
            wanted = f"Hamiltonian {ends.in_words(table)}" + " through those pairs" * bool(len(links))
            raise refusal(table, proof, wanted=wanted) from None


def _links(table: EdgeTable, through: Any) -> Array:
    """Return one link for each distinct pair in `through`."""
    if not (pairs := list(through) if is_collection(through) else [through]):
        return np.arange(0)
    link_of = {table.pair(link): link for link in range(len(table.u))}
    if not table.directed:
        link_of = {pair[::way]: link for pair, link in link_of.items() for way in (1, -1)}
    links = set()
    for pair in pairs:
        try:
            links.add(link_of[tuple(pair) if is_collection(pair) else pair])
        except (KeyError, TypeError):
            raise InvalidInputError(
                f"through has {shown(pair)}, which is no {'arc' if table.directed else 'edge'} between two "
                "nodes of the graph. Pass a list of pairs that are, such as [(u, v)]."
            ) from None
    return np.array(sorted(links))


def _check_path(table: EdgeTable, first: int | None, last: int | None, request: Request) -> None:
    """Raise `ImpossibleError` if there is a plain reason why there is no path."""
    order, u, v = table.order, table.u, table.v
    if not order:
        raise ImpossibleError("it has no nodes")
    separator = find_separator(order, u, v, request.clock, surplus=2)
    if separator:
        raise separator.as_proof()
    if first is not None and first == last:
        raise ImpossibleError("a path cannot end where it starts (hamiltonian_cycle finds a closed tour)")
    fixed = [end for end in (first, last) if end is not None]
    if len(ends := np.union1d(np.flatnonzero(degrees(order, u, v) == 1), fixed).astype(int)) > 2:
        raise ImpossibleError(f"it would have to end at all of {shown(table.labelled(ends))}")
    side = bipartition(order, u, v)
    if side.any():
        # A path takes the sides in turn, so their sizes tell how many of its ends lie on each.
        sizes = np.bincount(side)
        if (np.bincount(side[ends], minlength=2) > 1 + sizes - sizes[::-1]).any():
            raise ImpossibleError(
                f"it is bipartite, and no such path can alternate between sides of {sizes[0]} and {sizes[1]}"
            )


def _tour(table: EdgeTable, links: Array, closing: Array, request: Request) -> Array:
    """Return a cycle of the graph with the (2, m) `closing` edges added, and helpers put into `links`."""
    order = int(closing.max(initial=table.order - 1)) + 1
    helpers = order + 2 * np.arange(len(links))
    detours = np.stack([table.u[links], helpers, helpers + 1, table.v[links]])  # (4, links)
    u = np.concatenate([np.delete(table.u, links), closing[0], *detours[:-1]])
    v = np.concatenate([np.delete(table.v, links), closing[1], *detours[1:]])
    closed = EdgeTable(range(order + 2 * len(links)), u, v, None, None, False, table.directed)
    try:
        tour = np.array(cycles(closed, 1, request).cycles[0])
    except NoDecompositionError:  # its reason may speak of the helper nodes
        raise ImpossibleError("every way through it is ruled out") from None
    return np.asarray(tour[tour < order])


def _path(table: EdgeTable, ends: Ends, links: Array, request: Request) -> Array:
    """Return the nodes of a path, cut out of a cycle through the helper nodes."""
    tour = _tour(table, links, _closing_edges(table, ends), request)
    tour = np.roll(tour, -int(np.argmax(tour >= table.order)))
    path = tour[tour < table.order]
    return np.asarray(path[::-1] if ends.first == path[-1] or ends.last == path[0] else path)


def _closing_edges(table: EdgeTable, ends: Ends) -> Array:
    """Return the (2, m) edges by which a helper node closes any path with these ends, and no other."""
    helper, (out, back) = table.order, ends.helper_arcs(table.order)
    if table.directed or None not in ends:
        return np.hstack([out, back])
    if ends == (None, None):
        return out
    # A cycle could take two edges out and none back. It cannot if each kind has a helper of its own.
    out[0] += 1
    return np.hstack([out, back, [[helper], [helper + 1]]])
