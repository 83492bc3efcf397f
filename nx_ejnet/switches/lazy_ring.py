"""`Ring`: a Hamiltonian cycle as a sequence that is never stored."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

import numpy as np

from nx_ejnet.arrays.integers import CHUNK, Array, chunks, entry_limit
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import whole
from nx_ejnet.errors import InvalidInputError, RingIndexError, RingLengthError, shown
from nx_ejnet.lattice.network import checked_node
from nx_ejnet.lattice.triangular_grid import STEPS, Point
from nx_ejnet.switches.arc_walk import Ranks
from nx_ejnet.switches.chart import AnyNetwork

if TYPE_CHECKING:
    from nx_ejnet.switches.certificate import Certificate


@dataclass(frozen=True, slots=True)
class Arc:
    """A straight run of a ring, as `Ring.arcs` describes it."""

    start: int
    step: Point
    size: int
    connector: tuple[int, int]


class Ring:
    """One Hamiltonian cycle of a `Certificate`, as a read-only sequence of nodes.

    It runs from node 0 to the smaller of that node's two ring neighbours. Memory is O(m) and
    one look-up is O(log m) for m switches, whatever the size of the network. ``ring[i]`` is a
    node, ``ring[i:j]`` and ``np.asarray(ring)`` are arrays, and iteration is lazy. ``in`` and
    ``len`` work too, though ``len`` stops at 2**63 - 1, where `size` does not.

    Raises
    ------
    TooLargeError
        For an array, a slice or `edges` of over 300,000,000 nodes (20,000,000 on networks past 2**60).

    Examples
    --------
    >>> ring = ej.certificate((10**12, 10**12 + 1)).rings[2]
    >>> ring.index(ring[10**20]) == 10**20
    True
    >>> ring = ej.certificate((1, 2)).rings[1]
    >>> ring[:], ring.index(6), ring.successor(5), ring.predecessor(0)
    (array([0, 2, 4, 6, 1, 3, 5]), 3, 0, 5)
    >>> ring.edges(5).tolist()
    [[3, 5], [5, 0]]
    >>> len(ej.certificate((12, 30)).rings[2].arcs)
    18
    """

    def __init__(self, certificate: "Certificate", number: int) -> None:
        self._network: AnyNetwork = certificate.network
        self._chart, self._circuit = certificate._laid_out(number)
        # What a pickle calls to make the ring again. The certificate holds its rings, so this is a copy.
        self._recipe: tuple[Any, ...] = Ring, (certificate._without_caches(), number)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._recipe

    @cached_property
    def _ranks(self) -> Ranks:
        """Those that start with the arc of node 0, and head for the smaller of its two neighbours."""
        ranks = Ranks(self._circuit)
        after, before = (self._chart.numbered(ranks.node(rank)) for rank in (1, -1))
        sign = 1 if after < before else -1
        count = len(self._circuit.sizes)
        first, _ = ranks.locate(0)
        order = (first + sign * np.arange(count)) % count
        return Ranks(self._circuit.reordered(order, sign))

    def _node(self, rank: int) -> int:
        return int(self._chart.numbered(self._ranks.node(rank)))

    def _nodes(self, ranks: range) -> Array:
        nodes = self._ranks.nodes(ranks)
        if self._chart.numbering:
            for chunk in chunks(len(nodes)):
                nodes[chunk] = self._chart.numbered(nodes[chunk])
        return nodes

    def __repr__(self) -> str:
        return f"<Ring of {shown(self.size)} nodes in {len(self._ranks.sizes)} arcs>"

    @property
    def size(self) -> int:
        """The number of nodes, which may be more than ``len`` can return."""
        return self._network.order

    def __len__(self) -> int:
        if self.size > sys.maxsize:
            raise RingLengthError(
                f"The ring has {shown(self.size)} nodes, past the limit of len(), {sys.maxsize}. "
                "Use ring.size, and take slices in place of a list."
            )
        return self.size

    def __bool__(self) -> bool:
        return True

    def __contains__(self, node: object) -> bool:
        try:
            checked_node(self._network, node)
        except InvalidInputError:
            return False
        return True

    @overload
    def __getitem__(self, index: int) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> Array: ...
    def __getitem__(self, index: int | slice) -> int | Array:
        if isinstance(index, slice):
            return self._slice(index)
        rank = whole(index, "The ring index")
        if not -self.size <= rank < self.size:
            raise RingIndexError(
                f"Index {shown(rank)} is outside a ring of {shown(self.size)} nodes. Use index % ring.size."
            )
        return self._node(rank)

    def _slice(self, index: slice) -> Array:
        parts = (index.start, index.stop, index.step)
        start, stop, step = (None if part is None else whole(part, "A part of the slice") for part in parts)
        if step == 0:
            raise InvalidInputError("The step of the slice is 0, which goes nowhere. Pass another step.")
        ranks = range(self.size)[start:stop:step]
        limits.require(
            (ranks[-1] - ranks[0]) // ranks.step + 1 if ranks else 0,
            entry_limit(self.size),
            of="ring nodes for one array",
            cure="Take shorter slices, iterate, or use ring[i], index and successor, which need no array.",
        )
        if ranks.step > 0:
            return self._nodes(ranks)
        return self._nodes(ranks[::-1])[::-1]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        is_integer = dtype is not None and np.dtype(dtype).kind in "iu"
        if is_integer and np.iinfo(dtype).max < self.size - 1:
            raise InvalidInputError(
                f"dtype {np.dtype(dtype)} cannot hold node {shown(self.size - 1)}. Leave the dtype out."
            )
        return np.asarray(self[:], dtype=dtype)

    def __iter__(self) -> Iterator[int]:
        for start in range(0, self.size, CHUNK):
            yield from self[start : start + CHUNK].tolist()

    def __reversed__(self) -> Iterator[int]:
        for stop in range(self.size, 0, -CHUNK):
            yield from reversed(self[max(stop - CHUNK, 0) : stop].tolist())

    def edges(self, start: int = 0, stop: int | None = None) -> Array:
        """Return the links that leave the nodes of ``ring[start:stop]``, as (n, 2) rows: node, successor.

        Parameters
        ----------
        start, stop : int
            Positions on the ring, read as in a slice. The default is the whole ring, with the
            link that closes it.
        """
        nodes = self[whole(start, "start") : None if stop is None else whole(stop, "stop")]
        edges: Array = np.empty((len(nodes), 2), dtype=nodes.dtype)
        if len(nodes):
            edges[:, 0] = nodes
            edges[:-1, 1] = nodes[1:]
            edges[-1, 1] = self.successor(nodes[-1])
        return edges

    def index(self, node: int) -> int:
        """Return the position of a node on the ring."""
        node = checked_node(self._network, node)
        numbering = self._chart.numbering
        return self._ranks.rank(numbering.to_quotient(node) if numbering else node)

    def successor(self, node: int) -> int:
        """Return the node that comes after `node`."""
        return self._node(self.index(node) + 1)

    def predecessor(self, node: int) -> int:
        """Return the node that comes before `node`."""
        return self._node(self.index(node) - 1)

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        """The straight runs in ring order, from the one that holds node 0.

        Each has a ``start`` (its first node), a ``step`` (the signed hops along H and V from node to
        node), a ``size`` (in nodes) and a ``connector`` (the edge from its last node to the next start).
        For the last ring of an EJ network this is the paper's rank certificate, of 4d - 6 arcs when d >= 4.
        In a product, H follows a ring of the first factor, and V one of the second.
        """
        ranks, chart = self._ranks, self._chart
        dx, dy = chart.turn(*STEPS[ranks.lines.direction])
        starts = chart.numbered(ranks.at_places(ranks.bounds[:-1]))
        lasts = chart.numbered(ranks.at_places(ranks.bounds[1:] - 1))
        columns = (starts, ranks.signs, ranks.sizes, lasts, np.roll(starts, -1))
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return tuple(
            Arc(start, (sign * dx, sign * dy), size, (last, following))
            for start, sign, size, last, following in rows
        )
