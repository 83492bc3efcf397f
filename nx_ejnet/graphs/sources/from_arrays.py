"""Matrices: numpy arrays, scipy sparse matrices, and dicts that hold a full square of numbers.

Where the entries are `capacities`, the diagonal is dropped. GPU tools print there the bandwidth of a
device's own memory, or nothing, and neither is a link.
"""

from collections.abc import Mapping, Sequence, Sized
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arguments import is_collection
from nx_ejnet.arrays import Array
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.source import Listing, Source
from nx_ejnet.graphs.sources.numbering import numbered_columns

_FAR = 3  # times every other entry; by the triangle inequality, a distance is seldom more than twice
_NEGLIGIBLE = 1e-6  # of 1 and of every other entry; no measured weight is that small twice over


def array_source(array: Array, *, capacities: bool = False) -> Source:
    """Read an (n, n) adjacency matrix or an (m, 2) array of edges."""
    if np.ma.is_masked(array):
        raise InvalidInputError("The array has masked entries, which may or may not be edges. Fill them.")
    array = np.asarray(array)
    is_two_by_two = array.shape == (2, 2)
    if is_two_by_two and not capacities:  # bare edges have no capacities
        raise InvalidInputError(
            f"The array {array.tolist()} could be an adjacency matrix or two edges. "
            "Pass a list of pairs for edges, or a scipy sparse array for a matrix."
        )
    if array.ndim == 2 and array.shape[1] == 2 and not is_two_by_two:
        return Source(*numbered_columns(array[:, 0], array[:, 1]), Listing.PAIRS)
    _require_matrix(array)
    places = np.nonzero(array)
    all_but = "(A != {}) & ~np.eye(len(A), dtype=bool)"
    return _adjacency(range(len(array)), places, array[places], all_but, capacities=capacities)


def sparse_source(matrix: Any, *, capacities: bool = False) -> Source:
    """Read a sparse adjacency matrix, in which an explicit zero is no edge."""
    _require_matrix(matrix)
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    order = matrix.shape[0]
    isolated = order - 2 * entries.nnz  # at least
    cure = "Number the nodes from 0 with no gaps, or pass the edges as pairs."
    limits.require(isolated, limits.PYTHON_INTEGERS, of="isolated nodes", cure=cure)
    all_but = "(A.toarray() != {}) & ~np.eye(A.shape[0], dtype=bool)"
    return _adjacency(range(order), (entries.row, entries.col), entries.data, all_but, capacities=capacities)


def square_source(graph: Mapping[Any, Any], *, capacities: bool = False) -> Source | None:
    """Read a dict that gives each node a number for every node, or return None if it is no such dict."""
    nodes, rows = list(graph), list(graph.values())
    order = len(nodes)
    if not all(_has_length(row, order) for row in rows):
        return None
    is_keyed = all(_has_keys(row, nodes) for row in rows)
    if is_keyed:
        rows = [[row[node] for node in nodes] for row in rows]
    entries = list(chain.from_iterable(rows))
    if not all(isinstance(entry, Real | np.bool_) for entry in entries):
        return None

    matrix = np.array(entries, dtype=float).reshape(order, order)
    # Lists of neighbours have one value all down the diagonal only by a rare chance, unless they are few.
    has_even_diagonal = len(set(matrix.diagonal())) <= 1
    may_be_neighbours = order < 3 or not has_even_diagonal
    if may_be_neighbours and not is_keyed and not capacities:
        return None
    entry = "float(A[u][v])" if is_keyed else "float(A[u][i])"
    all_but = "{{u: [v for i, v in enumerate(A) if v != u and " + entry + " != {}] for u in A}}"
    places = np.nonzero(matrix)
    return _adjacency(nodes, places, matrix[places], all_but, capacities=capacities)


def _has_length(row: Any, length: int) -> bool:
    return isinstance(row, Sized) and is_collection(row) and len(row) == length


def _has_keys(row: Any, nodes: list[Any]) -> bool:
    return hasattr(row, "keys") and set(row.keys()) == set(nodes)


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


def _adjacency(
    labels: Sequence[Any], places: tuple[Array, ...], weights: Array, all_but: str, *, capacities: bool
) -> Source:
    """Read the nonzero entries of a matrix. An infinite one, as in a matrix of distances, is no edge."""
    tails, heads = places
    if capacities:
        is_link = tails != heads
        tails, heads, weights = tails[is_link], heads[is_link], weights[is_link]

    def first_entry(where: Array) -> tuple[Any, Any] | None:
        if not where.any():
            return None
        row = where.argmax()
        return labels[tails[row]], labels[heads[row]]

    nan_entry = first_entry(np.isnan(weights))
    if nan_entry:
        raise InvalidInputError(
            f"Entry {shown(nan_entry)} of the matrix is NaN, "
            "which may or may not be an edge. Use 0 for no edge."
        )
    is_off_diagonal = tails != heads
    is_finite = np.isfinite(weights)
    doubt = ""
    if weights.dtype.kind not in "bc":  # booleans and complex numbers have no other reading
        doubt = _doubt(len(labels), weights[is_off_diagonal], all_but)
    return Source(
        labels,
        tails[is_finite].astype(np.int64),
        heads[is_finite].astype(np.int64),
        Listing.ADJACENCY,
        columns={"weight": weights[is_finite]},
        doubt=doubt,
        infinite_entry=first_entry(is_off_diagonal & ~is_finite),
    )


def _doubt(order: int, entries: Array, all_but: str) -> str:
    """Say how a matrix was read, if its nonzero entries off the diagonal may well mean something else.

    `all_but` is code for the graph of all the entries off the diagonal but one value, which fills its braces.
    """
    finite = entries[np.isfinite(entries)]
    has_infinities = len(finite) < len(entries)
    has_zeros = len(entries) < order * (order - 1)
    filler = None if has_zeros or has_infinities else _filler(finite)
    if has_zeros and has_infinities:
        reading = "both zeros and infinities off its diagonal, and both were read as no edge"
        other = f"a zero is an edge that costs nothing, pass `{all_but.format('np.inf')}`"
    elif filler:
        reading = f"{filler}, which stands far apart from the other entries, and each was read as an edge"
        other = f"that value means no edge, pass `{all_but.format(filler)}`"
    elif _may_count_links(finite):
        reading = f"whole numbers up to {finite.max():g}, and each entry was counted once, as one link"
        other = 'they count links, pass `to_networkx(A, multiplicity="weight")`'
    else:
        return ""
    return f"The matrix holds {reading}. If {other}; if not, pass `to_networkx(A)`."


def _may_count_links(entries: Array) -> bool:
    """Return whether all entries are whole numbers, and one is above 1."""
    if entries.max(initial=0) <= 1:
        return False
    return bool((entries == entries.round()).all())


def _filler(entries: Array) -> Any:
    """Return a repeated entry that may stand for no edge: one that alone is negative, tiny or huge."""
    values, counts = np.unique(entries, return_counts=True)
    if len(values) < 2:
        return None

    least, next_least = values[:2]
    is_far_below = next_least > 0 and least < _NEGLIGIBLE * min(next_least, 1)
    if is_far_below and counts[0] > 1:
        return least.item()

    sizes = np.abs(values.astype(float))
    second, largest = np.argsort(sizes)[-2:]
    is_far_above = sizes[largest] / _FAR > sizes[second]
    if is_far_above and counts[largest] > 1:
        return values[largest].item()
    return None
