"""One Hamiltonian cycle, or one Hamiltonian path.

A path is a cycle with a piece taken out. So the graph gets a piece of helper nodes, joined to
wherever the path may end, and a cycle is sought in that.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import components, degrees, is_two_way, sides
from nx_ejnet.cycles.request import Request, requested
from nx_ejnet.cycles.strategy import cycles
from nx_ejnet.errors import InvalidInputError, NoDecompositionError, shown
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph, Listing
from nx_ejnet.graphs.table import EdgeTable


def hamiltonian_cycle(
    graph: Graph,
    *,
    directed: bool = False,
    seed: int = 0,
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
    directed : bool
        Say that each row of a table or list is an arc. Other kinds of graph say so themselves.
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

    See Also
    --------
    hamiltonian_path, decompose

    Examples
    --------
    >>> ej.hamiltonian_cycle(nx.DiGraph(["ab", "bc", "ca", "ac"]))
    ['a', 'b', 'c']
    """
    with requested(1, directed, seed, time_limit, progress) as request:
        return cycles(_read(graph, request), 1, request).cycles[0]


def hamiltonian_path(
    graph: Graph,
    source: Any = None,
    target: Any = None,
    *,
    directed: bool = False,
    seed: int = 0,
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
    directed, seed, time_limit, progress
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
        If `source` or `target` is not a node.

    Examples
    --------
    >>> ej.hamiltonian_path(nx.grid_2d_graph(2, 3), source=(0, 0), target=(1, 0))
    [(0, 0), (0, 1), (0, 2), (1, 2), (1, 1), (1, 0)]
    >>> len(ej.hamiltonian_path(nx.petersen_graph()))
    10
    """
    with requested(1, directed, seed, time_limit, progress) as request:
        table = _read(graph, request)
        first, last = _node(table, source, "source"), _node(table, target, "target")
        if table.order == 1:
            return list(table.labels)
        if table.directed and is_two_way(table.order, table.u, table.v):
            rising = table.u < table.v
            table = replace(table, u=table.u[rising], v=table.v[rising], directed=False)
        if not (reason := _obstruction(table, first, last)):
            try:
                return table.labelled(_path(table, first, last, request))
            except NoDecompositionError:  # its reason may speak of the helper nodes
                reason = "every way through it is ruled out"
        ends = (
            f" {word} {shown(end)}" for word, end in (("from", source), ("to", target)) if end is not None
        )
        raise NoDecompositionError(
            f"The graph has no Hamiltonian path{''.join(ends)}: {reason}. "
            f"Add edges, or remove the nodes that stand in the way. {table.caveat}".strip()
        )


def _read(graph: Graph, request: Request) -> EdgeTable:
    source = source_of(graph)
    directed = (
        request.directed if source.listing is Listing.PAIRS else source.listing is not Listing.UNDIRECTED
    )
    return EdgeTable.of(source, directed=directed, ignore_loops=True)


def _node(table: EdgeTable, label: Any, name: str) -> int | None:
    if label is None:
        return None
    try:
        return {own: node for node, own in enumerate(table.labels)}[label]
    except (KeyError, TypeError):
        raise InvalidInputError(
            f"{name} is {shown(label)}, which is not a node of the graph. Pass one of its nodes, or None."
        ) from None


def _obstruction(table: EdgeTable, first: int | None, last: int | None) -> str | None:
    """Return a plain reason why there is no path, if there is one."""
    order, u, v = table.order, table.u, table.v
    if not order:
        return "it has no nodes"
    if first is not None and first == last:
        return "a path cannot end where it starts (hamiltonian_cycle finds a closed tour)"
    if parts := components(order, u, v).max():
        return f"it is disconnected, with {parts + 1} components"
    fixed = [end for end in (first, last) if end is not None]
    if len(ends := np.union1d(np.flatnonzero(degrees(order, u, v) == 1), fixed).astype(int)) > 2:
        return f"it would have to end at all of {shown(table.labelled(ends))}"
    side = sides(order, u, v)
    if side.any():
        # A path takes the sides in turn, so their sizes tell how many of its ends lie on each.
        sizes = np.bincount(side)
        if (np.bincount(side[ends], minlength=2) > 1 + sizes - sizes[::-1]).any():
            return (
                f"it is bipartite, and no such path can alternate between sides of {sizes[0]} and {sizes[1]}"
            )
    return None


def _path(table: EdgeTable, first: int | None, last: int | None, request: Request) -> Array:
    """Return the nodes of a path, cut out of a cycle through the helper nodes."""
    tails, heads = _closing_edges(table, first, last)
    u, v = np.append(table.u, tails), np.append(table.v, heads)
    closed = EdgeTable(range(int(max(tails.max(), heads.max())) + 1), u, v, None, None, False, table.directed)
    tour = np.array(cycles(closed, 1, request).cycles[0])
    tour = np.roll(tour, -int(np.argmax(tour >= table.order)))
    path = tour[tour < table.order]
    return np.asarray(path[::-1] if first == path[-1] or last == path[0] else path)


def _closing_edges(table: EdgeTable, first: int | None, last: int | None) -> Array:
    """Return the (2, m) edges by which a helper node closes any path with these ends, and no other."""
    helper, nodes = table.order, np.arange(table.order)
    starts, stops = (nodes if end is None else nodes[[end]] for end in (first, last))
    out = np.stack([np.full(len(starts), helper), starts])
    back = np.stack([stops, np.full(len(stops), helper)])
    if table.directed or (first is not None and last is not None):
        return np.hstack([out, back])
    if first is None and last is None:
        return out
    # A cycle could take two edges out and none back. It cannot if each kind has a helper of its own.
    out[0] += 1
    return np.hstack([out, back, [[helper], [helper + 1]]])
