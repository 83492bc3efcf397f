"""Decide whether a source's rows are one-way arcs or two-way links.

A library that says which is believed. Bare rows say it by how they stand: if each has its own reverse, each
two are one link, and if none has, each is a link. The caller may ask for arcs instead. Rows that could mean
either are refused, and a converter's ``directed`` settles them.
"""

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal
from nx_ejnet.arrays.traversals import opposites, pair_codes
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.source import Listing, Source

_AS_LINKS = "G = ej.to_networkx(G, directed=False)"
_AS_ARCS = "G = ej.to_networkx(G, directed=True)"
_AS_PARALLEL = "G = nx.MultiGraph(list(ej.to_networkx(G, directed=True).edges(data=True)))"


def paired_rows(source: Source) -> Array | None:
    """Return the two rows of each link as a (2, links) array, or None if each row is a link.

    Refuse rows that are neither.
    """
    if source.listing is Listing.UNDIRECTED:
        return None
    arcs = _opposite_arcs(source)
    if arcs is None and lists_arcs(source):
        raise _directed_error(source)
    if arcs is None and _two_way_rows(source).size:
        raise _mixed_error(source)
    return arcs


def require_some_reverse(source: Source) -> None:
    """Refuse to take bare rows for arcs if none has its reverse."""
    rows = _proper_rows(source)
    if source.listing is Listing.PAIRS and len(rows) and not _two_way_rows(source).size:
        raise InvalidInputError(
            f"Arcs are to be followed, but no row has its reverse, so {shown(source.pair(rows[0]))} and the "
            f"others may be links that are listed once. If each is a two-way link, run `{_AS_LINKS}`. "
            f"If each is a one-way arc, run `{_AS_ARCS}`."
        )


def lists_arcs(source: Source) -> bool:
    """Return whether each row is an arc by the very kind of graph, whatever the other rows are."""
    return source.listing is Listing.DIRECTED


def has_one_way_arcs(source: Source) -> bool:
    """Return whether the rows are arcs, and some have no reverse, so that they cannot be read as links."""
    return lists_arcs(source) and _opposite_arcs(source) is None


def is_symmetric(tails: Array, heads: Array, values: Array) -> bool:
    """Return whether each row has its own reverse, with the same value."""
    order = max(tails.max(initial=0), heads.max(initial=0)) + 1
    arcs, reverses = tails * order + heads, heads * order + tails
    there, back = np.lexsort((values, arcs)), np.lexsort((values, reverses))
    are_opposite = are_equal(arcs[there], reverses[back])
    return are_opposite and are_equal(values[there], values[back])


def rows_of_links(source: Source) -> Array:
    """Return one row for each link, where a row and its reverse are one link, and so is a row that has none.

    Between two nodes, the direction with more rows is kept or, if neither has more, that of the first row.
    """
    directions = np.sign(source.heads - source.tails)
    codes = pair_codes(len(source.labels), source.tails, source.heads)
    _, first_rows, pair_of_row = np.unique(codes, return_index=True, return_inverse=True)
    majority = np.sign(np.bincount(pair_of_row, weights=directions))
    kept = np.where(majority, majority, directions[first_rows])
    return np.flatnonzero(directions == kept[pair_of_row])


def _proper_rows(source: Source) -> Array:
    """Return the rows that are not loops."""
    return np.flatnonzero(source.tails != source.heads)


def _two_way_rows(source: Source) -> Array:
    """Pair as many rows as have a reverse, as a (2, pairs) array."""
    return opposites(len(source.labels), source.tails, source.heads, source.ranks)


def _opposite_arcs(source: Source) -> Array | None:
    """Pair each row with a reversed one, as a (2, links) array, or return None. A loop is its own."""
    tails, heads = source.tails, source.heads
    if np.count_nonzero(tails < heads) != np.count_nonzero(tails > heads):
        return None
    paired = _two_way_rows(source)
    loops = np.flatnonzero(tails == heads)
    if paired.size + len(loops) < len(tails):
        return None
    return np.append(paired, [loops, loops], axis=1)


def _unpaired(source: Source, paired: Array) -> str:
    """Show the first row that is left with no reverse."""
    row = np.setdiff1d(_proper_rows(source), paired)[0]
    return shown(source.pair(row))


def _mixed_error(source: Source) -> InvalidInputError:
    """Return the refusal of bare rows of which only some have their reverse."""
    paired = _two_way_rows(source)
    return InvalidInputError(
        f"The row {shown(source.pair(paired.min()))} stands in both directions, but the row "
        f"{_unpaired(source, paired)} has no reverse to pair with. "
        f"If a row and its reverse are one link, run `{_AS_LINKS}`. "
        f"If each row is a one-way arc, run `{_AS_ARCS}`, or pass directed=True. "
        f"If each row is a link of its own, run `{_AS_PARALLEL}`."
    )


def _directed_error(source: Source) -> InvalidInputError:
    """Return the refusal of a directed graph where an undirected one is needed."""
    paired = _two_way_rows(source)
    sentences = [
        f"The graph is directed: the arc {_unpaired(source, paired)} has no reverse arc to pair with.",
        "For one-way rings, pass directed=True, in a call that takes it.",
    ]
    if paired.size:
        sentences.append(f"For just the links that work both ways, run `{source.advice.paired_arcs}`.")
    sentences.append(f"If an arc with no reverse is a two-way link, run `{source.advice.every_arc}`.")
    is_first_isolated = 0 not in source.tails and 0 not in source.heads
    if is_first_isolated and isinstance(source.labels, range):
        sentences.append("Also, vertex 0 is isolated, as after reading a file that counts from 1: delete it.")
    return InvalidInputError(" ".join(sentences))
