"""Any graph as an igraph or networkx graph, in linear time."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np

from nx_ejnet.arrays.integers import Array, integers
from nx_ejnet.arrays.traversals import pair_codes
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import flag
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.edge_table import has_parallel
from nx_ejnet.graphs.from_libraries import CLASSES, IN_GML, IgraphSource, NetworkxSource
from nx_ejnet.graphs.lookup import is_hashable
from nx_ejnet.graphs.marks import is_missing, parsed
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.graphs.source import (
    KEY,
    LABEL,
    Columns,
    Graph,
    Listing,
    Source,
    is_symmetric,
    numbered_records,
    paired_rows,
    picked,
)


def to_igraph(graph: Graph, *, directed: bool | None = None, multiplicity: str | None = None) -> Any:
    """Return a graph as a new ``igraph.Graph``, with its attributes, arcs and loops.

    If the labels are ``0..n-1``, in any order, vertex i is node i. Otherwise they travel in
    the vertex attribute ``_nx_name`` and, if all are text and no node has a ``name``, in ``name`` too.
    A multigraph's keys travel in ``_nx_multiedge_key``. Where a node or edge lacks an attribute,
    it gets None.

    Parameters
    ----------
    graph, directed, multiplicity
        As for `to_networkx`, which says what else is refused.

    Raises
    ------
    InvalidInputError
        If an attribute's name is not a string, or is one of the two above.

    Examples
    --------
    >>> g = ej.to_igraph(nx.Graph([("a", "b", {"weight": 2})]))
    >>> g.vs["name"], g.es["weight"]
    (['a', 'b'], [2])
    >>> ej.to_igraph(g, multiplicity="weight").get_edgelist()
    [(0, 1), (0, 1)]
    """
    import igraph

    if isinstance(graph, igraph.Graph) and directed is None and multiplicity is None:
        return graph.copy()
    parts = _parts_of(graph, directed, multiplicity)
    _require_igraph_names(parts)
    labels, nodes, edges = parts.labels, parts.nodes, parts.edges
    tails, heads = parts.tails, parts.heads
    if _are_indices(labels) and not isinstance(graph, igraph.Graph):  # whose vertices keep their indices
        numbers = np.array(labels, dtype=np.int64)
        tails, heads = numbers[tails], numbers[heads]
        nodes = picked(nodes, np.argsort(numbers).tolist())
    elif not isinstance(labels, range):
        nodes = {**nodes, LABEL: labels}
        if all(isinstance(label, str) for label in labels):
            nodes.setdefault("name", labels)
    if parts.keys is not None:
        edges = {**edges, KEY: parts.keys}
    pairs = zip(integers(tails), integers(heads), strict=True)
    return igraph.Graph(len(labels), pairs, parts.directed, parts.general, nodes, edges)


def to_networkx(
    graph: Graph, *, directed: bool | None = None, labels: str | None = None, multiplicity: str | None = None
) -> "nx.Graph[Any]":
    """Return a graph as a new networkx graph, with its attributes, arcs and loops.

    It undoes `to_igraph`: ``_nx_name`` gives the labels, ``_nx_multiedge_key`` the keys, and
    a value of None is left out. The class is a multigraph if there are keys or parallel edges,
    or if `multiplicity` is given.

    Parameters
    ----------
    graph : graph
        Any kind that `decompose` takes. Matrix entries become ``weight``.
    directed : bool, optional
        If true, each row is an arc, and each edge of an undirected graph is two. If false, a row and
        its reverse are one edge, with the values of the first, and so is a row that has no reverse.
        By default, the graph says which. A table or list is then undirected, unless every row has its
        reverse and some differ from it in a value.
    labels : str, optional
        A node attribute, such as igraph's ``"name"``, whose values become the labels.
    multiplicity : str, optional
        An edge attribute that counts links; a matrix's entries are ``"weight"``. Each edge becomes
        that many parallel edges, each with the other attributes and no old key. An edge without
        the attribute counts once, and zero is no edge.

    Raises
    ------
    InvalidInputError
        If only some rows of a table or list have their reverse, and `directed` is not given;
        if stored labels or keys would merge two nodes or two edges; if a node's `labels` is missing
        or repeated; or if no edge has `multiplicity`, or one has a negative or fractional count.
    TooLargeError
        If `multiplicity` asks for more than 20 million edges.

    Examples
    --------
    >>> G = ej.to_networkx(ej.ej_igraph((1, 2)))
    >>> G.graph["alpha"], G.edges[0, 1]
    ('1+2rho', {'cycle': 0, 'direction': 'H'})
    >>> print(ej.to_networkx(2 * (1 - np.eye(4)), multiplicity="weight"))
    MultiGraph with 4 nodes and 12 edges
    """
    if isinstance(graph, nx.Graph) and directed is None and multiplicity is None and labels is None:
        return graph.copy()
    parts = _parts_of(graph, directed, multiplicity, labels)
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


@dataclass(frozen=True, eq=False)
class _Parts:
    """A graph that is directed or not, and whose labels and keys are no longer attributes."""

    labels: Sequence[Any]
    tails: Array  # (edges,) indices into labels
    heads: Array  # (edges,)
    directed: bool
    keys: Sequence[Any] | None  # of a networkx multigraph
    general: dict[Any, Any]
    nodes: Columns
    edges: Columns


def _parts_of(
    graph: Graph, directed: bool | None, multiplicity: str | None, label_attribute: str | None = None
) -> _Parts:
    """Take a graph apart, repeating each edge as often as its attribute `multiplicity` says."""
    source = source_of(graph)
    nodes, edges = source.node_columns(), source.edge_columns()
    labels = _take_labels(source, nodes, label_attribute)
    keys = None if source.named_by_key else source.keys
    if keys is None and not isinstance(source, NetworkxSource):
        keys = _taken_out(edges, KEY)

    directed = _has_arcs(source, edges) if directed is None else flag(directed, "directed")
    rows = np.arange(len(source.tails))
    if not directed and source.listing is not Listing.UNDIRECTED:
        rows = _rows_of_links(source)
    if multiplicity is not None:
        rows = _repeated_rows(source, edges, multiplicity, rows)
        keys = None
    tails, heads = source.tails[rows], source.heads[rows]
    if directed and source.listing is Listing.UNDIRECTED:
        links = rows[tails != heads]  # a loop is one arc
        rows = np.append(rows, links)
        tails = np.append(tails, source.heads[links])
        heads = np.append(heads, source.tails[links])

    if len(rows) != len(source.tails) or multiplicity is not None:
        edges = picked(edges, rows.tolist())
        keys = None if keys is None else [keys[row] for row in rows.tolist()]
    return _Parts(labels, tails, heads, directed, keys, source.graph_attributes(), nodes, edges)


def _has_arcs(source: Source, edges: Columns) -> bool:
    """Return whether a copy is directed. It is if a row and its reverse differ, so that no value is lost."""
    if source.listing is not Listing.PAIRS:
        return source.listing is Listing.DIRECTED
    if paired_rows(source) is None:
        return False
    records = numbered_records(edges, len(source.tails))
    source.pair_off_by(records)
    return not is_symmetric(source, records)


def _rows_of_links(source: Source) -> Array:
    """Return one row for each link, where a row and its reverse are one link, and so is a row that has none.

    Between two nodes, the direction with more rows is kept or, if neither has more, that of the first row.
    """
    directions = np.sign(source.heads - source.tails)
    codes = pair_codes(len(source.labels), source.tails, source.heads)
    _, first_rows, pair_of_row = np.unique(codes, return_index=True, return_inverse=True)
    majority = np.sign(np.bincount(pair_of_row, weights=directions))
    kept = np.where(majority, majority, directions[first_rows])
    return np.flatnonzero(directions == kept[pair_of_row])


def _require_igraph_names(parts: _Parts) -> None:
    attributes = parts.general, parts.nodes, parts.edges
    for names, reserved in zip(attributes, (None, LABEL, KEY), strict=True):
        for name in names:
            if not isinstance(name, str) or name == reserved:
                raise InvalidInputError(
                    f"An attribute is named {shown(name)}, but igraph takes only strings, and {LABEL!r} "
                    f"and {KEY!r} carry labels and keys. Rename or delete it."
                )


def _add_edges(result: Any, parts: _Parts) -> None:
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


def _taken_out(columns: Columns, name: str) -> Sequence[Any] | None:
    """Remove and return a column of igraph's converter, under its own name or the one it has in GML."""
    return columns.pop(name if name in columns else IN_GML[name], None)


def _take_labels(source: Source, nodes: Columns, attribute: Any) -> Sequence[Any]:
    """Return the labels of a copy, and take any attribute that holds them out of the nodes' columns."""
    is_stored = isinstance(source, IgraphSource) and str(attribute) not in (LABEL, IN_GML[LABEL])
    stored = _taken_out(nodes, LABEL) if is_stored else None
    if attribute is None:
        if stored is None:
            return source.labels
        _require_labels(stored, LABEL, "delete the attribute to get indices")
        names = nodes.get("name", [None])
        if all(isinstance(name, str) for name in names) and names == stored:  # `to_igraph` set both
            del nodes["name"]
        return stored
    if not isinstance(attribute, str) or (attribute not in nodes and source.labels):
        raise InvalidInputError(
            f"labels is {shown(attribute)}, which is no attribute of the nodes. "
            f"They have {shown(list(nodes))}; pass one of those, or leave it out."
        )
    labels = nodes.pop(attribute, [])
    # GML and GraphML give a vertex that had no name an empty one.
    filled = [None if is_missing(label) or str(label) == "" else label for label in labels]
    _require_labels(filled, attribute, "leave labels out")
    return labels


def _require_labels(labels: Sequence[Any], name: str, alternative: str) -> None:
    seen = set()
    for vertex, label in enumerate(labels):
        if label is None or not is_hashable(label) or label in seen:
            raise InvalidInputError(
                f"{name!r} holds {shown(label)} for vertex {vertex}, but labels must be hashable, distinct "
                f"and not missing. Give each vertex its own, or {alternative}."
            )
        seen.add(label)


def _repeated_rows(source: Source, edges: Columns, name: Any, rows: Array) -> Array:
    """Return each of `rows` as often as the column `name` says, which is taken out."""
    if not isinstance(name, str):
        raise InvalidInputError(
            f"multiplicity is {shown(name)}, which cannot name an attribute. Pass a string such as 'weight'."
        )
    column = edges.pop(source.matched(name), [None] * len(source.tails))
    values = list(map(parsed, column))
    if values and all(value is None for value in values):
        raise InvalidInputError(
            f"multiplicity is {name!r}, but no edge has that attribute. "
            f"The edges have {shown(list(edges))}; pass one of those, or leave it out."
        )
    counts = [1 if value is None else _count(value) for value in values]
    if min(counts, default=0) < 0:
        row = counts.index(min(counts))
        raise InvalidInputError(
            f"Edge {shown(source.pair(row))} has the {name!r} {shown(values[row])}, which is not a number "
            "of links. Give each edge a whole number, 0 or more."
        )
    counts = [counts[row] for row in rows.tolist()]
    cure = f"Divide {name!r} by that of one link."
    limits.require(sum(counts), limits.PARALLEL_EDGES, of="edges", cure=cure)
    return np.repeat(rows, np.array(counts, dtype=np.int64))


def _count(value: Any) -> int:
    """Return a whole number as an int, and anything else as a negative one."""
    try:
        return int(value) if value == int(value) else -1
    except (TypeError, ValueError, ArithmeticError):
        return -1
