"""Any graph as an igraph or networkx graph, in linear time."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import networkx as nx
import numpy as np

from nx_ejnet.arrays import integers
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.from_igraph import IgraphSource
from nx_ejnet.graphs.pairing import opposite_arcs
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import Columns, Graph, Listing, Source
from nx_ejnet.graphs.table import has_parallel

# The names that igraph's own converter uses.
LABEL, KEY = "_nx_name", "_nx_multiedge_key"
# By whether the graph is directed, and whether it has parallel edges.
_CLASSES = {
    (False, False): nx.Graph,
    (False, True): nx.MultiGraph,
    (True, False): nx.DiGraph,
    (True, True): nx.MultiDiGraph,
}


def to_igraph(graph: Graph) -> Any:
    """Return a graph as a new ``igraph.Graph``, with its attributes, arcs and loops.

    If the labels are ``0..n-1``, in any order, vertex i is node i. Otherwise they travel in
    the vertex attribute ``_nx_name``. A multigraph's keys travel in ``_nx_multiedge_key``.
    Where a node or edge lacks an attribute, it gets None.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes. Matrix entries become ``weight``.

    Returns
    -------
    igraph.Graph

    Raises
    ------
    InvalidInputError
        If an attribute's name is not a string, or is one of the two above.

    Examples
    --------
    >>> g = ej.to_igraph(nx.Graph([("a", "b", {"weight": 2})]))
    >>> g.vs["_nx_name"], g.es["weight"]
    (['a', 'b'], [2])
    """
    import igraph

    if isinstance(graph, igraph.Graph):
        return graph.copy()
    source = _with_direction(source_of(graph))
    labels, tails, heads = source.labels, source.tails, source.heads
    general, nodes, edges = source.graph_attributes(), source.node_columns(), source.edge_columns()
    for name in (*general, *nodes, *edges):
        if not isinstance(name, str) or (name == LABEL and name in nodes) or (name == KEY and name in edges):
            raise InvalidInputError(
                f"An attribute is named {shown(name)}, but igraph takes only strings, and {LABEL!r} "
                f"and {KEY!r} carry labels and keys. Rename or delete it."
            )
    if _are_indices(labels):
        numbers = np.array(labels, dtype=np.int64)
        tails, heads, ranked = numbers[tails], numbers[heads], np.argsort(numbers).tolist()
        nodes = {name: [values[node] for node in ranked] for name, values in nodes.items()}
    else:
        nodes[LABEL] = labels
    if source.keys is not None and not source.named_by_key:
        edges[KEY] = source.keys
    pairs = zip(integers(tails), integers(heads), strict=True)
    directed = source.listing is Listing.DIRECTED
    return igraph.Graph(len(labels), pairs, directed, general, nodes, edges)


def to_networkx(graph: Graph) -> "nx.Graph[Any]":
    """Return a graph as a new networkx graph, with its attributes, arcs and loops.

    It undoes `to_igraph`: ``_nx_name`` gives the labels, ``_nx_multiedge_key`` the keys, and
    a value of None is left out. The class is a multigraph if there are keys or parallel edges.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes. Matrix entries become ``weight``.

    Returns
    -------
    networkx.Graph, DiGraph, MultiGraph or MultiDiGraph

    Raises
    ------
    InvalidInputError
        If stored labels or keys would merge two nodes or two edges.

    Examples
    --------
    >>> G = ej.to_networkx(ej.ej_igraph((1, 2)))
    >>> G.graph["alpha"], G.edges[0, 1]
    ('1+2rho', {'cycle': 0, 'direction': 'H'})
    """
    if isinstance(graph, nx.Graph):
        return graph.copy()
    source = _with_direction(source_of(graph))
    tails, heads, nodes, edges = source.tails, source.heads, source.node_columns(), source.edge_columns()
    labels, keys = source.labels, None
    if isinstance(source, IgraphSource):
        labels, keys = _stored_labels(nodes.pop(LABEL, labels)), edges.pop(KEY, None)
    directed = source.listing is Listing.DIRECTED
    # Moving the heads past the tails tells an arc from its reverse.
    multiple = keys is not None or has_parallel(2 * len(labels), tails, heads + directed * len(labels))
    result: nx.Graph[Any] = _CLASSES[directed, multiple]()
    result.graph.update(source.graph_attributes())
    result.add_nodes_from(labels)
    for data, record in zip(result.nodes.values(), _records(nodes, len(labels)), strict=True):
        data.update(record)
    ends = [map(labels.__getitem__, integers(end)) for end in (tails, heads)]
    rows = zip(*ends, *([] if keys is None else [keys]), _records(edges, len(tails)), strict=True)
    try:
        # Edges that were added in igraph have no key, and must not take one that comes later.
        result.add_edges_from(rows if keys is None else sorted(rows, key=lambda row: row[2] is None))
        intact = keys is None or result.number_of_edges() == len(tails)
    except TypeError:
        intact = False
    if not intact:
        raise InvalidInputError(
            f"The keys {shown(keys)} in {KEY!r} do not tell parallel edges apart. Delete that attribute."
        )
    return result


def _with_direction(source: Source) -> Source:
    """Decide whether a kind that does not say so is directed. Equal opposite arcs are one edge."""
    if source.listing in (Listing.UNDIRECTED, Listing.DIRECTED):
        return source
    arcs, columns = opposite_arcs(source), source.edge_columns()
    listing = Listing.UNDIRECTED if arcs is None and source.listing is Listing.PAIRS else Listing.DIRECTED
    if arcs is not None:
        there, back = (
            {name: [values[row] for row in rows] for name, values in columns.items()}
            for rows in arcs.tolist()
        )
        if _equal(there, back):
            ends = source.tails[arcs[0]], source.heads[arcs[0]]
            return Source(source.labels, *ends, Listing.UNDIRECTED, columns=there)
    return Source(source.labels, source.tails, source.heads, listing, columns=columns)


def _equal(first: object, second: object) -> bool:
    try:
        return first == second
    except (TypeError, ValueError):  # values such as arrays, which have no one answer
        return False


def _are_indices(labels: Sequence[Any]) -> bool:
    whole = all(type(label) is int or isinstance(label, np.integer) for label in labels)
    return whole and min(labels, default=0) == 0 and max(labels, default=-1) == len(labels) - 1


def _stored_labels(labels: Sequence[Any]) -> Sequence[Any]:
    try:
        unusable = [label for label, count in Counter(labels).items() if count > 1 or label is None]
    except TypeError:
        unusable = list(labels)
    if unusable:
        raise InvalidInputError(
            f"{LABEL!r} holds {shown(unusable)}, but labels must be hashable, distinct and not None. "
            f"Give each vertex its own, or delete the attribute to get indices."
        )
    return labels


def _records(columns: Columns, count: int) -> Iterator[dict[Any, Any]]:
    for _, *values in zip(range(count), *columns.values(), strict=True):
        yield {name: value for name, value in zip(columns, values, strict=True) if value is not None}
