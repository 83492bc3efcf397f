"""Any graph as an igraph or networkx graph, in linear time."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np

from nx_ejnet.arrays import integers
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.conversion.parts import Parts, picked
from nx_ejnet.graphs.source import Columns, Graph
from nx_ejnet.graphs.sources.from_igraph import KEY, LABEL
from nx_ejnet.graphs.sources.from_networkx import CLASSES
from nx_ejnet.graphs.table import has_parallel


def to_igraph(graph: Graph, *, multiplicity: str | None = None) -> Any:
    """Return a graph as a new ``igraph.Graph``, with its attributes, arcs and loops.

    If the labels are ``0..n-1``, in any order, vertex i is node i. Otherwise they travel in
    the vertex attribute ``_nx_name``. A multigraph's keys travel in ``_nx_multiedge_key``.
    Where a node or edge lacks an attribute, it gets None.

    Parameters
    ----------
    graph, multiplicity
        As for `to_networkx`, which says what else is refused, and what gives a warning.

    Raises
    ------
    InvalidInputError
        If an attribute's name is not a string, or is one of the two above.

    Examples
    --------
    >>> g = ej.to_igraph(nx.Graph([("a", "b", {"weight": 2})]))
    >>> g.vs["_nx_name"], g.es["weight"]
    (['a', 'b'], [2])
    >>> ej.to_igraph(g, multiplicity="weight").get_edgelist()
    [(0, 1), (0, 1)]
    """
    import igraph

    if isinstance(graph, igraph.Graph) and multiplicity is None:
        return graph.copy()
    parts = Parts.of(graph, multiplicity)
    _require_igraph_names(parts)
    labels, nodes, edges = parts.labels, parts.nodes, parts.edges
    tails, heads = parts.tails, parts.heads
    if _are_indices(labels) and not isinstance(graph, igraph.Graph):  # whose vertices keep their indices
        numbers = np.array(labels, dtype=np.int64)
        tails, heads = numbers[tails], numbers[heads]
        nodes = picked(nodes, np.argsort(numbers))
    elif not isinstance(labels, range):
        nodes = {**nodes, LABEL: labels}
    if parts.keys is not None:
        edges = {**edges, KEY: parts.keys}
    pairs = zip(integers(tails), integers(heads), strict=True)
    return igraph.Graph(len(labels), pairs, parts.directed, parts.general, nodes, edges)


def _require_igraph_names(parts: Parts) -> None:
    attributes = parts.general, parts.nodes, parts.edges
    for names, reserved in zip(attributes, (None, LABEL, KEY), strict=True):
        for name in names:
            if not isinstance(name, str) or name == reserved:
                raise InvalidInputError(
                    f"An attribute is named {shown(name)}, but igraph takes only strings, and {LABEL!r} "
                    f"and {KEY!r} carry labels and keys. Rename or delete it."
                )


def to_networkx(
    graph: Graph, *, labels: str | None = None, multiplicity: str | None = None
) -> "nx.Graph[Any]":
    """Return a graph as a new networkx graph, with its attributes, arcs and loops.

    It undoes `to_igraph`: ``_nx_name`` gives the labels, ``_nx_multiedge_key`` the keys, and
    a value of None is left out. The class is a multigraph if there are keys or parallel edges,
    or if `multiplicity` is given.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes. Matrix entries become ``weight``.
    labels : str, optional
        A node attribute, such as igraph's ``"name"``, whose values become the labels.
    multiplicity : str, optional
        An edge attribute that counts links; a matrix's entries are ``"weight"``. Each edge becomes
        that many parallel edges, each with the other attributes and no old key. An edge without
        the attribute counts once, and zero is no edge.

    Raises
    ------
    InvalidInputError
        If stored labels or keys would merge two nodes or two edges; if a node's `labels` is missing
        or repeated; or if no edge has `multiplicity`, or one has a negative or fractional count.
    TooLargeError
        If `multiplicity` asks for more than 20 million edges.

    Warns
    -----
    AmbiguousGraphWarning
        If some rows of a list or table stand both ways. They become parallel edges; if most do,
        the graph is directed.

    Examples
    --------
    >>> G = ej.to_networkx(ej.ej_igraph((1, 2)))
    >>> G.graph["alpha"], G.edges[0, 1]
    ('1+2rho', {'cycle': 0, 'direction': 'H'})
    >>> print(ej.to_networkx(2 * (1 - np.eye(4)), multiplicity="weight"))
    MultiGraph with 4 nodes and 12 edges
    """
    if isinstance(graph, nx.Graph) and multiplicity is None and labels is None:
        return graph.copy()
    parts = Parts.of(graph, multiplicity, labels)
    multiple = (
        multiplicity is not None
        or parts.keys is not None
        or has_parallel(len(parts.labels), parts.tails, parts.heads, directed=parts.directed)
    )
    result: nx.Graph[Any] = CLASSES[parts.directed, multiple]()
    result.graph.update(parts.general)
    result.add_nodes_from(parts.labels)
    records = _records(parts.nodes, len(parts.labels))
    for data, record in zip(result.nodes.values(), records, strict=True):
        data.update(record)
    _add_edges(result, parts)
    return result


def _add_edges(result: Any, parts: Parts) -> None:
    label_of = parts.labels.__getitem__
    tails = map(label_of, integers(parts.tails))
    heads = map(label_of, integers(parts.heads))
    records = _records(parts.edges, len(parts.tails))
    if parts.keys is None:
        result.add_edges_from(zip(tails, heads, records, strict=True))
        return
    # Edges that were added in igraph have no key, and must not take one that comes later.
    rows = list(zip(tails, heads, parts.keys, records, strict=True))
    rows.sort(key=lambda row: row[2] is None)
    with suppress(TypeError):  # a key that is not hashable
        result.add_edges_from(rows)
    if result.number_of_edges() != len(rows):
        raise InvalidInputError(
            f"The keys {shown(parts.keys)} in {KEY!r} do not tell parallel edges apart. "
            "Delete that attribute."
        )


def _are_indices(labels: Sequence[Any]) -> bool:
    """Return whether distinct labels are 0 to n - 1, in any order."""
    if not all(type(label) is int or isinstance(label, np.integer) for label in labels):
        return False
    return not labels or bool(min(labels) == 0 and max(labels) == len(labels) - 1)


def _records(columns: Columns, count: int) -> Iterator[dict[Any, Any]]:
    for _, *values in zip(range(count), *columns.values(), strict=True):
        yield {name: value for name, value in zip(columns, values, strict=True) if value is not None}
