"""Decide whether a source's rows are one-way arcs or two-way links.

A library that says which is believed. Otherwise a row and its reverse are one link if every row has one,
and bare pairs are each a link unless most of them stand both ways. The caller may ask for arcs instead.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import degrees, opposites, pair_codes
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.source import Listing, Source

Reading: TypeAlias = tuple[Array, Array, Array | None, str]  # u, v, arcs and caveat, as in an `EdgeTable`

_AS_PARALLEL = "list all the rows between two nodes in the same direction"
_PAIRED = (
    "Opposite arcs were paired, and each two counted as one link. For one-way rings, pass directed=True."
)
_ONE_WAY = (
    "Each row was read as a one-way arc, and none has its reverse. If each is a two-way link, run "
    "`G = ej.to_networkx(G)`. For true arcs, pass a networkx DiGraph."
)


def as_links(source: Source) -> Reading:
    """Read the rows as undirected links, or refuse them if they are a directed graph."""
    may_pair = source.listing is not Listing.UNDIRECTED and not source.are_steps
    if may_pair and (arcs := _opposite_arcs(source)) is not None:
        u, v = source.tails[arcs[0]], source.heads[arcs[0]]
        return u, v, arcs, _PAIRED if (u != v).any() else ""
    if _is_directed(source, as_steps=source.are_steps):
        raise _unpaired_error(source)
    return source.tails, source.heads, None, ""


def as_arcs(source: Source) -> Reading:
    """Read the rows as arcs. An undirected edge is two, which share its row."""
    tails, heads = source.tails, source.heads
    if source.listing is Listing.UNDIRECTED:
        return np.append(tails, heads), np.append(heads, tails), np.tile(np.arange(len(tails)), (2, 2)), ""
    bare = source.listing is Listing.PAIRS and not source.are_steps and (tails != heads).any()
    if doubtful := bare and not opposites(len(source.labels), tails, heads).size:
        source.warn(_ONE_WAY)
    return tails, heads, None, _ONE_WAY if doubtful else ""


def as_converted(source: Source, alike: Callable[[Array, Array], bool]) -> tuple[bool, Array | None]:
    """Return whether a copy is directed, and which rows it keeps if opposite ones are `alike` and merge."""
    if source.listing in (Listing.UNDIRECTED, Listing.DIRECTED) or (arcs := _opposite_arcs(source)) is None:
        return _is_directed(source), None
    return (False, arcs[0]) if alike(*arcs) else (True, None)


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


def _opposite_arcs(source: Source) -> Array | None:
    """Pair each row with a reversed one, as a (2, links) array, or return None. A loop is its own."""
    tails, heads = source.tails, source.heads
    if np.count_nonzero(tails < heads) != np.count_nonzero(tails > heads):
        return None
    loops = np.flatnonzero(tails == heads)
    arcs = np.append(opposites(len(source.labels), tails, heads), [loops, loops], axis=1)
    return arcs if arcs.size == len(tails) + len(loops) else None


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
    odd = int(np.argmax(up != down))
    low, high = _ends(source, pairs[odd])
    arc = (low, high) if up[odd] > down[odd] else (high, low)
    sentences = [
        f"The graph is directed: the arc {shown(arc)} has no reverse arc to pair with.",
        "For one-way rings, pass directed=True.",
    ]
    if (up * down).any():
        sentences.append(
            f"For an undirected graph of the links that work both ways, run `{source.advice.paired_arcs}`."
        )
    else:
        sentences.append(f"If each arc stands for an undirected link, run `{source.advice.every_arc}`.")
    if source.listing is Listing.PAIRS:
        sentences.append(f"If each row is a link of its own, {_AS_PARALLEL}.")
    if not degrees(len(source.labels), source.tails, source.heads)[0] and isinstance(source.labels, range):
        sentences.append("Also, vertex 0 is isolated, as after reading a file that counts from 1: delete it.")
    return InvalidInputError(" ".join(sentences))


def _tally(source: Source) -> tuple[Array, Array, Array]:
    """Return the code of each joined pair of nodes, and how many of its rows run up and down."""
    proper = source.tails != source.heads
    tails, heads = source.tails[proper], source.heads[proper]
    pairs, pair = np.unique(pair_codes(len(source.labels), tails, heads), return_inverse=True)
    up, down = (np.bincount(pair[rows], minlength=len(pairs)) for rows in (tails < heads, tails > heads))
    return pairs, up, down


def _ends(source: Source, code: int) -> tuple[object, object]:
    low, high = divmod(int(code), len(source.labels))
    return source.labels[low], source.labels[high]
