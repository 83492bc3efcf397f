"""One Hamiltonian cycle, or one Hamiltonian path.

A path is a cycle with a piece taken out. So the graph gets a piece of helper nodes, joined to
wherever the path may end, and a cycle is sought in that. An edge that must be used gets two
helper nodes put into it: two, so that a bipartite graph stays so.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array, finite
from nx_ejnet.arrays.traversals import NO_CYCLE, bipartition, components, is_two_way
from nx_ejnet.calls.arguments import Seed, is_collection
from nx_ejnet.calls.budget import Clock
from nx_ejnet.calls.request import requested
from nx_ejnet.errors import InvalidInputError, NoDecompositionError, shown
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.lookup import NodeIndex
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Graph
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import find_rings, lattice_start
from nx_ejnet.rings.refusals import check_degrees, check_obstructions, refusal
from nx_ejnet.rings.search.instance import ImpossibleError
from nx_ejnet.rings.search.obstructions import find_separator
from nx_ejnet.tours.ends import Ends, is_whole_lattice, one_ring, verified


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

    Self-loops are ignored. The cycle follows the arcs of a directed graph, or of a matrix or dict
    that is not symmetric. Two nodes are a cycle only if two edges join them, or an arc each way.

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
    advice = "Or ask for less: longest_cycle returns the longest that it has found."
    with requested(1, directed, seed, time_limit, progress, advice=advice) as request:
        table = EdgeTable.to_travel(source_of(graph), directed=request.directed)
        job, required = Job(table, request), _required_links(table, through)
        if len(required):
            return table.labelled(_cycle_through(job, required))
        return find_rings(job, 1).cycles[0]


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

    Self-loops are ignored, and one node is a path. It follows arcs as `hamiltonian_cycle` does.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes.
    source, target : node, optional
        The first node and the last. By default each may be any. In an igraph, a node may be given
        by its index, its name or its ``Vertex``, here and in `through`.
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
    advice = "Or ask for less: longest_path returns the longest that it has found."
    with requested(1, directed, seed, time_limit, progress, advice=advice) as request:
        table = EdgeTable.to_travel(source_of(graph), directed=request.directed)
        ends, required = Ends.of(table, source, target), _required_links(table, through)
        if table.order == 1:
            return list(table.labels)
        if not len(required):
            table = _undirected_if_two_way(table)
        try:
            path = _path(Job(table, request), ends, required)
        except ImpossibleError as proof:
            wanted = f"Hamiltonian {ends.in_words(table)}"
            if len(required):
                wanted += " through those pairs"
            raise refusal(table, proof, wanted=wanted, instead=_instead_of_path(table, ends)) from None
        return table.labelled(verified(table, path, ends))


def _instead_of_path(table: EdgeTable, ends: Ends) -> str:
    """Return the call to make where there is no Hamiltonian path."""
    if len(ends.fixed) == 2:
        # An arc from the last node to the first closes a cycle just if some path joins them.
        first, last = ends.fixed
        tails, heads = table.as_arcs()
        tails, heads = np.append(tails, last), np.append(heads, first)
        part_of = components(table.order, tails, heads, strong=True)
        if part_of[first] != part_of[last]:
            return "longest_path with no target"
    return "longest_path"


def _undirected_if_two_way(table: EdgeTable) -> EdgeTable:
    """Return a digraph in which every arc has a reverse as a graph, which has the same paths."""
    if not table.directed or not is_two_way(table.order, table.u, table.v):
        return table
    is_rising = table.u < table.v
    u = table.u[is_rising]
    v = table.v[is_rising]
    return replace(table, u=u, v=v, arcs=None, keys=None, directed=False)


def _required_links(table: EdgeTable, through: Any) -> Array:
    """Return one link for each distinct pair in `through`."""
    pairs = list(finite(through, of="pairs in through")) if is_collection(through) else [through]
    if not pairs:
        return np.arange(0)
    index = NodeIndex(table.labels, table.node_names)
    link_of: dict[tuple[int, ...], int] = {}
    ends = zip(table.u.tolist(), table.v.tolist(), strict=True)
    for link, (tail, head) in enumerate(ends):
        link_of[tail, head] = link
        if not table.directed:
            link_of[head, tail] = link
    links = set()
    for pair in pairs:
        nodes = tuple(map(index.find, islice(pair, 3))) if is_collection(pair) else ()
        if nodes not in link_of:
            raise InvalidInputError(
                f"through has {shown(pair)}, which is no {'arc' if table.directed else 'edge'} between two "
                "nodes of the graph. Pass a list of pairs that are, such as [(u, v)]."
            )
        links.add(link_of[nodes])
    return np.array(sorted(links))


def _cycle_through(job: Job, required: Array) -> Array:
    """Return the nodes of a cycle that takes the `required` links, or raise `NoDecompositionError`."""
    table, clock = job.table, job.request.clock
    try:
        check_degrees(table, 1, clock)
        check_obstructions(job, 1)
        cycle = _ring_with_helpers(job, required, closing=np.empty((2, 0), dtype=int))
    except ImpossibleError as proof:
        wanted = "Hamiltonian cycle through those pairs"
        raise refusal(table, proof, wanted=wanted) from None
    return verified(table, cycle, None)


def _path(job: Job, ends: Ends, required: Array) -> Array:
    """Return the nodes of a path, or raise `ImpossibleError`."""
    table = job.table
    if len(ends.fixed) < 2 and not len(required) and is_whole_lattice(job):
        return ends.cut_open(one_ring(job), table.order)

    _check_path(table, ends, job.request.clock)
    cycle = _ring_with_helpers(job, required, ends.closing_edges(table.order, directed=table.directed))
    first_helper = int(np.argmax(cycle >= table.order))
    cycle = np.roll(cycle, -first_helper)
    path = cycle[cycle < table.order]
    is_backwards = ends.first == path[-1] or ends.last == path[0]
    return np.asarray(path[::-1] if is_backwards else path)


def _check_path(table: EdgeTable, ends: Ends, clock: Clock) -> None:
    """Raise `ImpossibleError` if there is a plain reason why there is no path."""
    order, u, v = table.order, table.u, table.v
    if not order:
        raise ImpossibleError("it has no nodes")
    separator = find_separator(order, u, v, clock, surplus=2)
    if separator:
        raise separator.as_proof()
    if ends.first is not None and ends.first == ends.last:
        raise ImpossibleError("a path cannot end where it starts (hamiltonian_cycle finds a closed tour)")

    leaves = np.flatnonzero(table.degrees == 1)
    sure_ends = np.union1d(leaves, ends.fixed).astype(int)
    if len(sure_ends) > 2:
        raise ImpossibleError(f"it would have to end at all of {shown(table.labelled(sure_ends))}")

    side = bipartition(order, u, v)
    if side.any():
        # A path takes the sides in turn. So it has an end on each, or both on a side with one node more.
        sizes = np.bincount(side)
        room_for_ends = 1 + sizes - sizes[::-1]
        if (np.bincount(side[sure_ends], minlength=2) > room_for_ends).any():
            raise ImpossibleError(
                f"it is bipartite, and no such path can alternate between sides of {sizes[0]} and {sizes[1]}"
            )


def _ring_with_helpers(job: Job, required: Array, closing: Array) -> Array:
    """Return a ring of the graph with (2, m) `closing` edges added, which passes the `required` links.

    The helpers of the closing edges stay in it. Those that are put into the links do not.
    """
    table = job.table
    order = int(closing.max(initial=table.order - 1)) + 1
    kept = np.delete(np.arange(len(table.u)), required)

    # Each required link becomes three:   tail -- first -- second -- head
    tails = table.u[required]
    heads = table.v[required]
    firsts = order + 2 * np.arange(len(required))
    seconds = firsts + 1
    closing_u, closing_v = closing
    u = np.concatenate([table.u[kept], closing_u, tails, firsts, seconds])
    v = np.concatenate([table.v[kept], closing_v, firsts, seconds, heads])
    closed = EdgeTable.bare(order + 2 * len(required), u, v, directed=table.directed)

    # With its helpers the graph is no lattice, but a ring of the lattice is nearly right.
    start = None if table.directed else lattice_start(job, 1)
    if start is not None:
        added = len(u) - len(kept)
        start = np.append(start[kept], np.full(added, NO_CYCLE))
    try:
        ring = one_ring(Job.placed(closed, job.request, None), start)
    except NoDecompositionError:  # its reason may speak of the helper nodes
        raise ImpossibleError("every way through it is ruled out") from None
    return np.asarray(ring[ring < order])
