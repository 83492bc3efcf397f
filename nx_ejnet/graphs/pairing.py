"""Decide whether a source's rows are one-way arcs or two-way links.

A library that says which is believed. Otherwise a row and its reverse are one link if every row has one,
and bare pairs are each a link unless most of them stand both ways. The caller may ask for arcs instead.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import opposites, pair_codes
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.source import Listing, Source

_AS_PARALLEL = "list all the rows between two nodes in the same direction"
_PAIRED = (
    "Opposite arcs were paired, and each two counted as one link. For one-way rings, pass directed=True."
)
_ONE_WAY = (
    "Each row was read as a one-way arc, and none has its reverse. If each is a two-way link, run "
    "`G = ej.to_networkx(G)`. For true arcs, pass a networkx DiGraph."
)


class Reading(NamedTuple):
    """The links that a source's rows stand for. The fields are those of an `EdgeTable`."""

    u: Array
    v: Array
    arcs: Array | None = None
    caveat: str = ""


def as_links(source: Source) -> Reading:
    """Read the rows as undirected links, or refuse them if they are a directed graph."""
    may_pair = source.listing is not Listing.UNDIRECTED and not source.are_steps
    arcs = _opposite_arcs(source) if may_pair else None
    if arcs is not None:
        forward = arcs[0]
        caveat = _PAIRED if _joins_two_nodes(source) else ""
        return Reading(source.tails[forward], source.heads[forward], arcs, caveat)
    if _is_directed(source, as_steps=source.are_steps):
        raise _unpaired_error(source)
    return Reading(source.tails, source.heads)


def as_arcs(source: Source) -> Reading:
    """Read the rows as arcs. An undirected edge is two, which share its row."""
    tails, heads = source.tails, source.heads
    if source.listing is Listing.UNDIRECTED:
        rows = np.arange(len(tails))
        arcs = np.tile(rows, (2, 2))  # link i and link i + len(rows) both stand for row i
        return Reading(np.append(tails, heads), np.append(heads, tails), arcs)
    if _may_list_links_once(source):
        source.warn(_ONE_WAY)
        return Reading(tails, heads, caveat=_ONE_WAY)
    return Reading(tails, heads)


def as_converted(source: Source, alike: Callable[[Array, Array], bool]) -> tuple[bool, Array | None]:
    """Return whether a copy is directed, and which rows it keeps if opposite ones are `alike` and merge."""
    is_stated = source.listing in (Listing.UNDIRECTED, Listing.DIRECTED)
    arcs = None if is_stated else _opposite_arcs(source)
    if arcs is None:
        return _is_directed(source), None
    forward, backward = arcs
    if alike(forward, backward):
        return False, forward
    return True, None


def lists_arcs(source: Source) -> bool:
    """Return whether each row is an arc by the very kind of graph, whatever the other rows are."""
    return source.listing in (Listing.DIRECTED, Listing.ADJACENCY)


def has_one_way_arcs(source: Source) -> bool:
    """Return whether the rows are arcs, and some have no reverse, so that they cannot be read as links."""
    return lists_arcs(source) and _opposite_arcs(source) is None


def may_be_undirected(source: Source) -> bool:
    """Return whether a matrix or a dict of neighbours is symmetric, so that its arcs may mean links."""
    return source.listing is Listing.ADJACENCY and _opposite_arcs(source) is not None


def warn_if_one_link(source: Source, cycle: list[Any], *, directed: bool) -> None:
    """Warn of a cycle that goes there and back by what may be one link, unless arcs were asked for."""
    if len(cycle) == 2 and not directed and may_be_undirected(source):
        source.warn(
            f"The cycle {shown(cycle)} goes there and back, since each entry was read as a one-way arc. "
            "If opposite entries are one link, run `G = ej.to_networkx(G)`. If not, pass directed=True."
        )


def _joins_two_nodes(source: Source) -> bool:
    """Return whether some row is not a loop."""
    return bool((source.tails != source.heads).any())


def _may_list_links_once(source: Source) -> bool:
    """Return whether the rows are bare pairs, of which none stands both ways."""
    if source.listing is not Listing.PAIRS or source.are_steps or not _joins_two_nodes(source):
        return False
    return not opposites(len(source.labels), source.tails, source.heads).size


def _opposite_arcs(source: Source) -> Array | None:
    """Pair each row with a reversed one, as a (2, links) array, or return None. A loop is its own."""
    tails, heads = source.tails, source.heads
    if np.count_nonzero(tails < heads) != np.count_nonzero(tails > heads):
        return None
    paired = opposites(len(source.labels), tails, heads, source.ranks)
    loops = np.flatnonzero(tails == heads)
    if paired.size + len(loops) < len(tails):
        return None
    return np.append(paired, [loops, loops], axis=1)


def _is_directed(source: Source, *, as_steps: bool = False) -> bool:
    """Return whether rows that do not pair off are arcs. Bare rows are, if most pairs stand both ways."""
    if source.listing is not Listing.PAIRS:
        return lists_arcs(source)
    pairs, up, down = _tally(source)
    both = pairs[(up > 0) & (down > 0)]
    if 2 * len(both) > len(pairs) and not as_steps:
        return True
    if len(both):
        source.warn(
            f"{len(both)} of the {len(pairs)} pairs of nodes, such as {shown(_ends(source, both[0]))}, stand "
            "in both directions, and each of their rows was read as a link of its own. To state that, "
            f"{_AS_PARALLEL}. If such a pair is one link, drop the reversed rows. "
            "If each row is an arc, pass directed=True."
        )
    return False


def _unpaired_error(source: Source) -> InvalidInputError:
    """Return the refusal of a directed graph where an undirected one is needed."""
    pairs, up, down = _tally(source)
    uneven = int(np.argmax(up != down))
    low, high = _ends(source, pairs[uneven])
    arc = (low, high) if up[uneven] > down[uneven] else (high, low)
    sentences = [
        f"The graph is directed: the arc {shown(arc)} has no reverse arc to pair with.",
        "For one-way rings, pass directed=True, in a call that takes it.",
    ]
    if (up * down).any():
        sentences.append(
            f"For an undirected graph of the links that work both ways, run `{source.advice.paired_arcs}`."
        )
    else:
        sentences.append(f"If each arc stands for an undirected link, run `{source.advice.every_arc}`.")
    if source.listing is Listing.PAIRS:
        sentences.append(f"If each row is a link of its own, {_AS_PARALLEL}.")
    is_first_isolated = 0 not in source.tails and 0 not in source.heads
    if is_first_isolated and isinstance(source.labels, range):
        sentences.append("Also, vertex 0 is isolated, as after reading a file that counts from 1: delete it.")
    return InvalidInputError(" ".join(sentences))


def _tally(source: Source) -> tuple[Array, Array, Array]:
    """Return the code of each joined pair, and how many of its rows go to a higher index, or a lower."""
    is_proper = source.tails != source.heads
    tails, heads = source.tails[is_proper], source.heads[is_proper]
    codes = pair_codes(len(source.labels), tails, heads)
    pairs, pair_of_row = np.unique(codes, return_inverse=True)
    up = np.bincount(pair_of_row[tails < heads], minlength=len(pairs))
    down = np.bincount(pair_of_row[tails > heads], minlength=len(pairs))
    return pairs, up, down


def _ends(source: Source, code: int) -> tuple[object, object]:
    low, high = divmod(int(code), len(source.labels))
    return source.labels[low], source.labels[high]
