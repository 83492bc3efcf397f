"""The edge table: the one form in which everything below sees a graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import degrees, pair_codes
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.source import Listing, Source


@dataclass(frozen=True, eq=False)
class EdgeTable:
    """An undirected multigraph without loops. It keeps no hold on the graph it was read from."""

    labels: Sequence[Any]
    u: Array  # (links,) indices into labels
    v: Array  # (links,)
    arcs: Array | None  # (2, links) the rows u -> v and v -> u; None if each row is a link
    keys: Sequence[Any] | None  # by row
    named_by_key: bool

    @classmethod
    def of(cls, source: Source) -> "EdgeTable":
        """Read a source's rows as links, joining opposite arcs."""
        tails, heads, labels = source.tails, source.heads, source.labels
        for node in tails[tails == heads][:1]:
            raise InvalidInputError(
                f"Node {shown(labels[node])} has a self-loop, which no Hamiltonian cycle can use. Remove "
                "loops first: G.remove_edges_from(list(nx.selfloop_edges(G))), or zero the diagonal."
            )
        arcs = None if source.listing is Listing.UNDIRECTED else opposite_arcs(source)
        if arcs is not None:
            tails, heads = tails[arcs[0]], heads[arcs[0]]
        elif source.listing is not Listing.UNDIRECTED:
            _require_undirected(source)
        keys = source.keys
        bare = source.listing in (Listing.PAIRS, Listing.ADJACENCY)
        if bare and has_parallel(len(labels), tails, heads):
            keys = range(len(source.tails))
        return cls(labels, tails, heads, arcs, keys, source.named_by_key)

    @property
    def order(self) -> int:
        """The number of nodes."""
        return len(self.labels)

    @cached_property
    def degrees(self) -> Array:
        """The number of links at each node."""
        return degrees(self.order, self.u, self.v)

    def labelled(self, nodes: Array) -> list[Any]:
        """Return the labels of some nodes."""
        indices: list[int] = nodes.tolist()
        return indices if isinstance(self.labels, range) else [self.labels[node] for node in indices]

    def pair(self, link: int) -> tuple[Any, Any]:
        """Return the labels at the ends of a link."""
        return self.labels[self.u[link]], self.labels[self.v[link]]

    def names(self, links: Array, tails: Array) -> list[Any]:
        """Return links as the caller's library names them, each leaving its node in `tails`."""
        rows = links if self.arcs is None else self.arcs[(tails != self.u[links]).astype(int), links]
        ends = self.labelled(tails), self.labelled(self.u[links] + self.v[links] - tails)
        if self.keys is None:
            return list(zip(*ends, strict=True))
        keys = [self.keys[row] for row in rows.tolist()]
        return keys if self.named_by_key else list(zip(*ends, keys, strict=True))

    def by_row(self, values: Array) -> Array:
        """Spread one value for each link over the rows of the source."""
        if self.arcs is None:
            return values
        spread = np.empty(self.arcs.size, dtype=values.dtype)
        spread[self.arcs] = values
        return spread


def has_parallel(order: int, u: Array, v: Array) -> bool:
    """Return whether two edges join the same two nodes."""
    return bool((np.diff(np.sort(pair_codes(order, u, v))) == 0).any())


def opposite_arcs(source: Source) -> Array | None:
    """Pair each row with a reversed one, as a (2, links) array, or return None. A loop is its own."""
    tails, heads = source.tails, source.heads
    codes = pair_codes(len(source.labels), tails, heads)
    halves = np.flatnonzero(tails <= heads), np.flatnonzero(tails >= heads)
    if len(halves[0]) != len(halves[1]):
        return None
    arcs = np.stack([rows[np.argsort(codes[rows], kind="stable")] for rows in halves])
    return arcs if np.array_equal(codes[arcs[0]], codes[arcs[1]]) else None


def _require_undirected(source: Source) -> None:
    """Refuse rows that do not pair off, unless they are plainly a list of undirected edges."""
    tails, heads, labels = source.tails, source.heads, source.labels
    _, firsts, pair = np.unique(pair_codes(len(labels), tails, heads), return_index=True, return_inverse=True)
    up, down = (np.bincount(pair[rows], minlength=len(firsts)) for rows in (tails < heads, tails > heads))
    if source.listing is Listing.PAIRS and not (up * down).all():
        return
    odd = int(np.argmax(up != down))
    low, high = sorted((tails[firsts[odd]], heads[firsts[odd]]))
    arc = shown((labels[low], labels[high]) if up[odd] > down[odd] else (labels[high], labels[low]))
    cause = f"the graph is directed: the arc {arc} has no reverse arc to pair with"
    cure = "Make it undirected (to_undirected(), or A + A.T), or list every link in both directions"
    for node in np.flatnonzero(degrees(len(labels), tails, heads) == 0)[:1]:
        cause += f", and vertex {shown(labels[node])} is isolated"
        cure += "; delete the isolated vertex, which a file that counts from 1 leaves behind"
    raise InvalidInputError(f"Hamiltonian decompositions are of undirected graphs, but {cause}. {cure}.")
