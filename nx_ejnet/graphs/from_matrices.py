"""Matrices: numpy arrays, scipy sparse matrices, and dicts of rows of numbers.

Where the entries are `capacities`, the diagonal is dropped. GPU tools print there the bandwidth of a
device's own memory, or nothing, and neither is a link.
"""

from collections.abc import Mapping, Sequence, Sized
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array, require_expandable
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import is_collection
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.from_edges import numbered
from nx_ejnet.graphs.from_tables import ENDS, Cells, ColumnsSource
from nx_ejnet.graphs.source import Listing, Source, is_symmetric

_NUMBER = Real | Decimal | np.bool_
# The code that refusals offer.
_AS_IT_IS = "G = ej.to_networkx(G)"
_AS_COUNTS = "G = ej.to_networkx(G, multiplicity='weight')"
_WITHOUT = f"{_AS_IT_IS}; G.remove_edges_from([(u, v) for u, v, w in G.edges(data='weight') if w == {{}}])"
_AS_COLUMNS = "G = {'source': G[:, 0], 'target': G[:, 1]}"
_OFF_DIAGONAL = "~np.eye(G.shape[0], dtype=bool)"


def array_source(array: Array, capacities: bool) -> Source:
    """Read an (n, n) adjacency matrix or an (m, 2) array of edges."""
    if np.ma.is_masked(array):
        raise InvalidInputError("The array has masked entries, which may or may not be edges. Fill them.")
    require_expandable(array, "the graph")
    array = np.asarray(array)
    is_two_by_two = array.shape == (2, 2)
    if is_two_by_two and not capacities:  # bare edges have no capacities
        raise InvalidInputError(
            f"The array {array.tolist()} could be an adjacency matrix or two edges. "
            "For edges, run `G = G.tolist()`. "
            "For a matrix, run `import scipy; G = scipy.sparse.coo_array(G)`."
        )
    if array.ndim == 2 and array.shape[1] == 2 and not is_two_by_two:
        return ColumnsSource(Cells(dict(zip(ENDS, array.T, strict=True)), as_dict=_AS_COLUMNS))
    _require_matrix(array)
    places = np.nonzero(array)
    finite = f"np.isfinite(G) & {_OFF_DIAGONAL}"
    return _matrix_source(range(len(array)), places, array[places], finite, capacities)


def sparse_source(matrix: Any, capacities: bool) -> Source:
    """Read a sparse adjacency matrix, in which an explicit zero is no edge."""
    _require_matrix(matrix)
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    order = matrix.shape[0]
    isolated = order - 2 * entries.nnz  # at least
    cure = "Number the nodes from 0 with no gaps, or pass the edges as pairs."
    limits.require(isolated, limits.PYTHON_INTEGERS, of="isolated nodes", cure=cure)
    finite = f"np.isfinite(G.toarray()) & {_OFF_DIAGONAL}"
    return _matrix_source(range(order), (entries.row, entries.col), entries.data, finite, capacities)


def named_rows_source(graph: Mapping[Any, Any], capacities: bool) -> Source | None:
    """Read a dict whose rows give numbers for nodes, or return None if it is no such dict.

    A row is a dict or a Series, which may leave zeros out, or a list with a number for every node.
    """
    if all(hasattr(row, "keys") for row in graph.values()):
        rows = [row.items() for row in graph.values()]
        finite = "{u: [v for v, w in G[u].items() if v != u and np.isfinite(w)] for u in G}"
    elif _is_square_of_lists(graph, capacities):
        rows = [zip(graph, row, strict=True) for row in graph.values()]
        finite = "{u: [v for v, w in zip(G, G[u]) if v != u and np.isfinite(w)] for u in G}"
    else:
        return None
    ends: list[Any] = []
    cells = []
    for tail, row in zip(graph, rows, strict=True):
        for head, cell in row:
            ends += tail, head
            cells.append(cell)
    kinds = set(map(type, cells))
    odd_kinds = {kind for kind in kinds if not issubclass(kind, _NUMBER)}
    if odd_kinds == kinds:
        return None
    labels, tails, heads = numbered(ends, graph)
    if odd_kinds:
        odd = [type(cell) in odd_kinds for cell in cells].index(True)
        entry = labels[tails[odd]], labels[heads[odd]]
        raise InvalidInputError(
            f"Entry {shown(entry)} is {shown(cells[odd])}, among numbers. Give it one too, or 0 for no edge."
        )

    values = np.array(cells)
    if values.dtype.kind == "O":  # such as fractions
        try:
            values = values.astype(float)
        except OverflowError:
            raise InvalidInputError(
                f"The entry {shown(max(cells, key=abs))} is too large for a float. Scale the entries down."
            ) from None
    return _matrix_source(labels, (tails, heads), values, finite, capacities)


def _is_square_of_lists(graph: Mapping[Any, Any], capacities: bool) -> bool:
    """Return whether a dict's lists are the rows of a matrix, and not lists of neighbours."""
    rows = list(graph.values())
    for row in rows:
        is_full = isinstance(row, Sized) and is_collection(row) and len(row) == len(rows)
        if not is_full or not all(isinstance(cell, _NUMBER) for cell in row):
            return False
    # Lists of neighbours have one value all down the diagonal only by a rare chance, unless they are few.
    diagonal = {list(row)[place] for place, row in enumerate(rows)}
    return capacities or (len(rows) >= 3 and len(diagonal) == 1)


def _require_matrix(matrix: Any) -> None:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InvalidInputError(
            f"An array of shape {matrix.shape} is neither an (n, n) adjacency matrix nor (m, 2) edges. "
            "Transpose (2, m) edges, and leave out any column of weights."
        )
    if matrix.dtype.kind not in "biufc":
        raise InvalidInputError(
            f"The adjacency matrix has dtype {matrix.dtype}, which is not numeric. Convert it with astype."
        )


def _matrix_source(
    labels: Sequence[Any], places: Any, values: Array, finite: str, capacities: bool
) -> Source:
    """Read entries, given their rows and columns. An infinite one, as among distances, is no edge.

    `finite` is the code for the graph that has an edge for each finite entry off the diagonal, even a zero.
    """
    tails, heads = np.array(places, dtype=np.int64)
    is_read = (values != 0) & ((tails != heads) | (not capacities))
    tails, heads, values = tails[is_read], heads[is_read], values[is_read]
    entries = Source(labels, tails, heads, Listing.DIRECTED)  # finite or not
    for row in np.flatnonzero(np.isnan(values))[:1].tolist():
        raise InvalidInputError(
            f"Entry {shown(entries.pair(row))} of the matrix is NaN, which may or may not be an edge. "
            "Use 0 for no edge, as np.nan_to_num does, or give the edge a weight."
        )

    is_edge = np.isfinite(values)
    weights = values[is_edge]
    source = Source(labels, tails[is_edge], heads[is_edge], Listing.DIRECTED, columns={"weight": weights})
    if is_symmetric(source, weights):
        source.listing = Listing.SYMMETRIC
    infinite = np.flatnonzero(~is_edge & (tails != heads))
    source.infinite_entry = entries.pair(infinite[0]) if len(infinite) else None
    if not capacities and values.dtype.kind in "iuf":  # truth values have no other reading
        cells = len(labels) * (len(labels) - 1)
        has_zeros = bool(np.count_nonzero(tails != heads) < cells)
        _note_doubts(source, finite, has_zeros=has_zeros)
    return source


def _note_doubts(source: Source, finite: str, *, has_zeros: bool) -> None:
    """Give a source its refusals, if the values off the diagonal may say which links there are."""
    links = np.flatnonzero(source.tails != source.heads)
    if not len(links):
        return
    weights = source.columns["weight"][links]
    least, greatest = weights.min().item(), weights.max().item()
    example = f"{greatest} at {shown(source.pair(links[weights.argmax()]))}"
    as_links = f"If each entry is one link, run `{_AS_IT_IS}`, or pass capacity='weight' for their speeds."
    may_count = greatest > 1 and (weights == weights.round()).all()
    as_counts = f" If they count parallel links, run `{_AS_COUNTS}`." if may_count else ""

    if has_zeros and source.infinite_entry:
        source.doubt = (
            f"The matrix has zeros off its diagonal, and an infinity at {shown(source.infinite_entry)}. "
            f"If both mean no link, run `{_AS_IT_IS}`. "
            f"If a zero is a link that costs nothing, run `G = {finite}`."
        )
    elif not has_zeros and not source.infinite_entry and least != greatest:
        source.doubt = (
            f"The matrix has several values off its diagonal, such as {example}, and no zero or infinity. "
            f"{as_links} If the greatest means no link, run `{_WITHOUT.format(greatest)}`. "
            f"If the least does, run `{_WITHOUT.format(least)}`.{as_counts}"
        )
    elif may_count:
        source.doubt_of_counts = (
            f"The matrix has only whole numbers, such as {example}.{as_counts} {as_links}"
        )
