"""The edge table: the one form in which every algorithm sees a graph."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import degrees, distinct_pairs, pair_codes
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.graphs.lookup import UNKNOWN, NodeIndex
from nx_ejnet.graphs.source import Listing, Source, lists_arcs, paired_rows, require_some_reverse

_PAIRED = (
    "Opposite arcs were paired, and each two counted as one link. For one-way rings, pass directed=True."
)


@dataclass(frozen=True, eq=False)
class EdgeTable:
    """A multigraph without loops. It keeps no hold on the graph it was read from."""

    labels: Sequence[Any]
    u: Array  # (links,) indices into labels
    v: Array  # (links,)
    arcs: Array | None  # (2, links) the rows that stand for u -> v and v -> u; None if link i is row i
    keys: Sequence[Any] | None  # by row
    named_by_key: bool
    directed: bool = False  # whether each link is the one arc u -> v
    caveat: str = ""  # sentences on how the graph was read, to follow any proof that it has no cycles
    node_names: Sequence[Any] | None = None  # an igraph's vertex names, which pictures show; one may be None

    @classmethod
    def of(cls, source: Source, *, directed: bool = False, ignore_loops: bool = False) -> "EdgeTable":
        """Read a source's rows as links: opposite arcs joined or, if `directed`, each arc by itself."""
        if source.doubt:
            raise InvalidInputError(source.doubt)
        u, v, arcs = source.tails, source.heads, None
        if directed:
            require_some_reverse(source)
        elif (arcs := paired_rows(source)) is not None:
            u, v = u[arcs[0]], v[arcs[0]]
        was_paired = arcs is not None and source.listing is not Listing.SYMMETRIC and (u != v).any()
        table = cls(source.labels, u, v, arcs, source.keys, source.named_by_key)
        table = replace(table, caveat=_PAIRED if was_paired else "", node_names=source.node_names)
        if directed:
            table = table.one_way() if source.listing is Listing.UNDIRECTED else replace(table, directed=True)

        loops = u[u == v]
        if len(loops) and not ignore_loops:
            raise InvalidInputError(
                f"Node {shown(source.labels[loops[0]])} has a self-loop, which no Hamiltonian cycle can use. "
                f"Remove the loops first: `{source.advice.no_loops}`."
            )
        if len(loops):
            table = table._without_loops()
        if source.keys is None and table.has_parallel:
            table = replace(table, keys=source.row_numbers or range(len(source.tails)))
        return table

    @classmethod
    def bare(cls, order: int, u: Array, v: Array, *, directed: bool = False) -> "EdgeTable":
        """Return the table of a graph of our own, on the nodes ``0..order-1``."""
        return cls(range(order), u, v, None, None, False, directed)

    @classmethod
    def to_travel(cls, source: Source, *, directed: bool = False) -> "EdgeTable":
        """Read a source for one cycle or path, which ignores loops and follows any arcs that there are."""
        return cls.of(source, directed=directed or lists_arcs(source), ignore_loops=True)

    def one_way(self) -> "EdgeTable":
        """Return the table in which each link that is undirected has become two arcs."""
        if self.directed:
            return self
        tails, heads = self.as_arcs()
        rows = self.rows_each_way().ravel()  # forward and then backward, as the arcs are
        arcs = np.stack([rows, rows])
        return replace(self, u=tails, v=heads, arcs=arcs, directed=True, caveat="")

    def rows_each_way(self) -> Array:
        """Return `arcs`, spelled out even where link i is row i."""
        if self.arcs is not None:
            return self.arcs
        links = np.arange(len(self.u))
        return np.stack([links, links])

    def _without_loops(self) -> "EdgeTable":
        is_kept = self.u != self.v
        u, v = self.u[is_kept], self.v[is_kept]
        return replace(self, u=u, v=v, arcs=self.rows_each_way()[:, is_kept])

    @property
    def order(self) -> int:
        """The number of nodes."""
        return len(self.labels)

    @cached_property
    def degrees(self) -> Array:
        """The number of links at each node, whichever way they point."""
        return degrees(self.order, self.u, self.v)

    @cached_property
    def degrees_by_kind(self) -> dict[str, Array]:
        """The "degree" of each node or, if `directed`, its "out-degree" and its "in-degree"."""
        if not self.directed:
            return {"degree": self.degrees}
        out = np.bincount(self.u, minlength=self.order)
        return {"out-degree": out, "in-degree": self.degrees - out}

    @cached_property
    def has_parallel(self) -> bool:
        """Whether two links can serve the same step."""
        return has_parallel(self.order, self.u, self.v, directed=self.directed)

    @property
    def simple_edges(self) -> tuple[Array, Array]:
        """The two ends of each pair of nodes that is joined, however often and whichever way."""
        if self.directed or self.has_parallel:
            return distinct_pairs(self.order, self.u, self.v)
        return self.u, self.v

    @property
    def highest_degree(self) -> int:
        """The most links at a node or, if `directed`, the most arcs out of one or into one."""
        return max(int(counts.max()) for counts in self.degrees_by_kind.values())

    @property
    def degree_bound(self) -> int:
        """The most cycles that the lowest degree leaves room for."""
        if not self.order:
            return 0
        lowest = min(int(counts.min()) for counts in self.degrees_by_kind.values())
        return lowest if self.directed else lowest // 2

    def as_arcs(self) -> tuple[Array, Array]:
        """Return the tails and heads of the links and then, unless `directed`, of the links backwards."""
        if self.directed:
            return self.u, self.v
        return np.append(self.u, self.v), np.append(self.v, self.u)

    def codes(self, tails: Array, heads: Array) -> Array:
        """Return one number for each step, the same for steps that the same links can serve."""
        return _codes(self.order, tails, heads, self.directed)

    def node(self, label: Any, name: str) -> int:
        """Return the index of the node that the caller gave as the argument `name`."""
        node = NodeIndex(self.labels, self.node_names).find(label)
        if node == UNKNOWN:
            example = f", such as {self.in_words(0)}" if self.order else ""
            raise InvalidInputError(
                f"{name} is {shown(label)}, which is not a node of the graph. Pass one of its nodes{example}."
            )
        return node

    def in_words(self, node: int) -> str:
        """Return a node as a message shows it: its label, and in an igraph its name too."""
        label = shown(self.labels[node])
        name = None if self.node_names is None else self.node_names[node]
        return label if name is None else f"{label} ({shown(name)})"

    def labelled(self, nodes: Array) -> list[Any]:
        """Return the labels of some nodes."""
        indices: list[int] = nodes.tolist()
        return indices if isinstance(self.labels, range) else [self.labels[node] for node in indices]

    def pair(self, link: int) -> tuple[Any, Any]:
        """Return the labels at the ends of a link."""
        return self.labels[self.u[link]], self.labels[self.v[link]]

    def names(self, links: Array, tails: Array) -> list[Any]:
        """Return links as the caller's library names them, each leaving its node in `tails`."""
        is_backward = tails != self.u[links]
        heads = np.where(is_backward, self.u[links], self.v[links])
        ends = self.labelled(tails), self.labelled(heads)
        if self.keys is None:
            return list(zip(*ends, strict=True))

        rows = links
        if self.arcs is not None:
            forward, backward = self.arcs[:, links]
            rows = np.where(is_backward, backward, forward)
        keys = [self.keys[row] for row in rows.tolist()]
        if self.named_by_key:
            return keys
        return list(zip(*ends, keys, strict=True))


def has_parallel(order: int, u: Array, v: Array, *, directed: bool = False) -> bool:
    """Return whether two edges join the same two nodes, and if `directed` in the same direction."""
    codes = np.sort(_codes(order, u, v, directed))
    return bool((codes[1:] == codes[:-1]).any())


def _codes(order: int, u: Array, v: Array, directed: bool) -> Array:
    return np.asarray(u * order + v) if directed else pair_codes(order, u, v)
