"""`Decomposition` and `Tour`, the results for rings and tours, and what `Trees` shares with them."""

import math
from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any, Self

import numpy as np

from nx_ejnet.arrays.integers import Array, inverse
from nx_ejnet.arrays.traversals import NO_CYCLE, tour
from nx_ejnet.errors import counted
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.lattice.triangular_torus import Torus
from nx_ejnet.plans.names_and_keys import names_of
from nx_ejnet.plans.plan import Claim, is_complete
from nx_ejnet.recognition.embedding import Embedding
from nx_ejnet.switches import construction
from nx_ejnet.switches.certificate import Certificate

_EQUAL = 1e-9  # as a ratio: a bandwidth that is this near its bound differs only by rounding


@dataclass(frozen=True)
class Sharing:
    """Rings or trees of one rate, which may share links. What is promised is rounded down, and a bound up."""

    capacity: str  # the name of the attribute
    rate: float
    bandwidth: float
    bandwidth_bound: float
    is_number_given: bool = False  # if so, the bound holds only for that many

    @classmethod
    def of(cls, capacity: str, k: int, rate: Fraction, bound: Fraction, *, is_number_given: bool) -> Self:
        """Return the floats for `k` rings or trees of an exact rate."""
        bound_rounded_up = -_rounded_down(-bound)
        return cls(capacity, _rounded_down(rate), _rounded_down(k * rate), bound_rounded_up, is_number_given)

    def __str__(self) -> str:
        bandwidth = f"bandwidth {self.bandwidth:.6g}"
        bound = "the bound for so many" if self.is_number_given else "the bound"
        if math.isclose(self.bandwidth, self.bandwidth_bound, rel_tol=_EQUAL):
            return f"{bandwidth}, which is {bound}"
        return f"{bandwidth}, and {bound} is {self.bandwidth_bound:.6g}"


def _rounded_down(exact: Fraction) -> float:
    nearest = float(exact)
    return nearest if nearest <= exact else math.nextafter(nearest, -math.inf)


@dataclass(frozen=True, eq=False, repr=False)
class SpanningResult(ABC):
    """What a `Decomposition` and `Trees` share: the graph as it was read, a rate, and a table."""

    _table: EdgeTable
    _: KW_ONLY
    _sharing: Sharing | None = None
    _is_new: Array | None = None  # beside `_links`, after a repair: whether the ring or tree lacked that link

    @property
    def rate(self) -> float | None:
        """What each ring or tree carries, in the unit of ``capacity``. None without that."""
        return self._sharing.rate if self._sharing else None

    @property
    def bandwidth(self) -> float | None:
        """The number of rings or trees times their rate, in the unit of ``capacity``. None without that."""
        return self._sharing.bandwidth if self._sharing else None

    @property
    def bandwidth_bound(self) -> float | None:
        """The call has proved that none carry more: or no ``k`` of one rate, if that was given."""
        return self._sharing.bandwidth_bound if self._sharing else None

    @property
    @abstractmethod
    def edges(self) -> list[list[Any]]:
        """The edges of each ring or tree, as the graph's library names them."""

    @property
    @abstractmethod
    def _claim(self) -> Claim:
        """What the result is."""

    @property
    def _directed(self) -> bool:
        return self._table.directed

    @property
    def _names(self) -> dict[Any, Any] | None:
        return _names_by_label(self._table)

    @property
    def _keys(self) -> list[Any]:
        """The key of each of the `edges`, which are (u, v, key) or an index alone."""
        edges = chain.from_iterable(self.edges)
        return [edge[2] if isinstance(edge, tuple) else edge for edge in edges]

    def _as_table(self, **columns: list[Any]) -> dict[str, list[Any]]:
        """Complete the columns that have a row for each of the `edges`."""
        height = len(columns["source"])
        if self._table.has_parallel:
            columns["key"] = self._keys
        if self._sharing:
            columns["rate"] = [self._sharing.rate] * height
            columns["capacity"] = [self._sharing.capacity] * height
        return _finished(columns, self._names, self._claim.in_words(self._directed))


def _finished(columns: dict[str, list[Any]], names: dict[Any, Any] | None, kind: str) -> dict[str, list[Any]]:
    """Return columns with the `names` of the ends, their `kind`, and Python's scalars for numpy's."""
    table = columns | {"kind": [kind] * len(columns["source"])}
    if names:
        for end in ("source", "target"):
            table[end] = [names.get(label, label) for label in table[end]]
    return {heading: _plain_column(cells) for heading, cells in table.items()}


def _plain_column(cells: list[Any]) -> list[Any]:
    return list(map(_plain, cells)) if _holds_numpy(cells) else cells


def _holds_numpy(cells: list[Any]) -> bool:
    kinds = set(map(type, cells))
    if any(issubclass(kind, np.generic) for kind in kinds):
        return True
    if tuple not in kinds:
        return False
    tuples = (cell for cell in cells if type(cell) is tuple)
    return _holds_numpy(list(chain.from_iterable(tuples)))


def _plain(value: Any) -> Any:
    if type(value) is tuple:
        return tuple(map(_plain, value))
    is_time = isinstance(value, np.datetime64 | np.timedelta64)  # whose `item` may be a bare number
    return value.item() if isinstance(value, np.generic) and not is_time else value


def _names_by_label(table: EdgeTable) -> dict[Any, Any] | None:
    """Return the name of each vertex of an igraph: empty if labels are names, and None if only indices."""
    names = names_of(table.labels, table.node_names)
    if names is not table.labels:
        return dict(zip(table.labels, names, strict=True))
    return None if table.named_by_key else {}


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition(SpanningResult):
    """Verified edge-disjoint Hamiltonian cycles of a graph, in the graph's own labels.

    The long lists are built on first use, from the graph as it was when it was read.

    Attributes
    ----------
    marks : list
        The mark of each cycle, as `annotate` writes it: 0, 1, 2, ... unless `repair` kept others.
    algorithm : str
        A few words for what found the cycles, such as "the switch formula". They are meant for
        people, and may change.
    embedding : Embedding or None
        If the graph was recognised as a whole lattice, of any kind: where its nodes lie.

    Examples
    --------
    >>> result = ej.decompose(nx.complete_graph(8))
    >>> len(result.cycles), len(result.cycles[0]), len(result.leftover)
    (3, 8, 4)
    """

    _links: Array  # (cycles, order) the links of each cycle, in any order. With `_sharing`, some repeat
    marks: list[Any]
    algorithm: str
    embedding: Embedding | None = None
    _bound: int | None = None  # if more was proved than the degrees show
    _first_steps: Array | None = None  # (cycles, 2) each cycle's first two nodes, if the caller chose them
    _capacities: Array | None = None  # (links,) those of which `_sharing` holds, if they are known

    def __repr__(self) -> str:
        more = f"; up to {self.upper_bound} cycles may exist" if self.upper_bound > len(self.marks) else ""
        if self._sharing:
            more = f"; {self._sharing}"
        links = "arcs" if self.directed else "edges"
        left = f"{len(_unused_links(self))} {links} left over"
        if self._is_new is not None:
            left += f", {np.count_nonzero(self._is_new)} changed"
        nodes = f"{len(self.marks)} x {self._table.order} nodes"
        if self.embedding and not isinstance(self.embedding.network, Torus):
            nodes += f" of {self.embedding.network}"
        return f"<Decomposition by {self.algorithm}: {nodes}, {left}{more}>"

    @property
    def directed(self) -> bool:
        """Whether the cycles are one-way rings. They and their edges are then in the order of travel."""
        return self._table.directed

    @property
    def upper_bound(self) -> int:
        """A number that no set of cycles can exceed: what the call proved, or else the degrees allow.

        With ``capacity``, it counts cycles of this result's rate.
        """
        return self._bound or self._table.degree_bound

    @property
    def _claim(self) -> Claim:
        uses_up_graph = not self._sharing and is_complete(self._table, _unused_links(self))
        return Claim.DECOMPOSITION if uses_up_graph else Claim.RINGS

    @cached_property
    def certificate(self) -> Certificate | None:
        """None unless the switch formula gave the cycles. Cycle i is its ring i, seen through `embedding`.

        If it has k rings and the cycles are directed, cycle i + k is ring i backwards.
        """
        if not self.embedding:
            return None
        cycle_of = cycle_of_links(self)
        links = np.flatnonzero(cycle_of != NO_CYCLE)
        places = self.embedding._nodes
        u = places[self._table.u[links]]
        v = places[self._table.v[links]]
        network, rings = self.embedding.network, cycle_of[links]
        return construction.certificate_behind(network, u, v, rings, directed=self.directed)

    @cached_property
    def cycles(self) -> list[list[Any]]:
        """Each cycle as a list of labels, without repeating the first."""
        return [self._table.labelled(nodes) for nodes in self._tours]

    @cached_property
    def edges(self) -> list[list[Any]]:
        """Each cycle's edges in order, edge j leaving node j of the cycle.

        For igraph and rustworkx they are edge indices. Otherwise they are (u, v), or
        (u, v, key) in a multigraph; in a list of edges the key is the row number.
        """
        return [self._in_order(cycle, links) for cycle, links in enumerate(self._links)]

    @cached_property
    def changed(self) -> list[list[Any]] | Any:  # Any for None, so that a repair's caller need not test it
        """After `repair`, the edges that each cycle did not have before, as in `edges`. Otherwise None."""
        if self._is_new is None:
            return None
        new_links = map(np.extract, self._is_new, self._links)
        return [self._in_order(cycle, links) for cycle, links in enumerate(new_links)]

    @cached_property
    def leftover(self) -> list[Any]:
        """The edges in no cycle, named as in `edges`."""
        links = _unused_links(self)
        return self._table.names(links, self._table.u[links])

    def to_table(self) -> dict[str, list[Any]]:
        """Return the cycles as columns that pandas, polars and ``json`` take, and `verify` checks.

        Returns
        -------
        dict of lists
            A row for each step, cycle by cycle, in the order of travel. ``source`` and ``target``
            are the graph's labels, or an igraph's names if it has them. ``cycle`` is the mark, and
            ``position`` counts a cycle's steps from 0. If the graph has parallel edges, ``key`` is the key or
            index by which `edges` names each. With ``capacity``, ``rate`` is what the cycle carries, and
            ``capacity`` is that attribute's name. ``kind`` is "decomposition" if the cycles use up the graph
            and have no rate, and otherwise "rings". If they are one-way, "directed " comes first.

        Examples
        --------
        >>> table = ej.decompose(nx.cycle_graph("abc")).to_table()
        >>> list(table)
        ['source', 'target', 'cycle', 'position', 'kind']
        >>> list(zip(*table.values()))[0]
        ('a', 'b', 0, 0, 'decomposition')
        """
        positions = range(self._table.order)
        return self._as_table(
            source=[node for nodes in self.cycles for node in nodes],
            target=[node for nodes in self.cycles for node in nodes[1:] + nodes[:1]],
            cycle=[mark for mark in self.marks for _ in positions],
            position=list(positions) * len(self.marks),
        )

    def _in_order(self, cycle: int, links: Array) -> list[Any]:
        """Name some links of a cycle, in the order of travel."""
        table, nodes = self._table, self._tours[cycle]
        ranks = inverse(nodes)
        here, there = ranks[table.u[links]], ranks[table.v[links]]
        steps = np.where((here + 1) % table.order == there, here, there)
        if table.order == 2 and len(links) == 2 and not self.directed:
            steps = np.arange(2)  # either link could take either step
        by_step = np.argsort(steps)
        return table.names(links[by_step], nodes[steps[by_step]])

    @cached_property
    def _tours(self) -> list[Array]:
        """Each cycle's nodes, in the order of travel."""
        count = len(self.marks)
        if self._first_steps is None and self.certificate and self.embedding:
            graph_node_at = inverse(self.embedding._nodes)
            rings = self.certificate.rings[:count]
            forwards = [graph_node_at[ring[:]] for ring in rings]
            backwards = [nodes[::-1] for nodes in forwards]
            return (forwards + backwards)[:count]

        table = self._table
        ends = zip(table.u[self._links], table.v[self._links], strict=True)
        tours = [tour(table.order, u, v, directed=self.directed) for u, v in ends]
        if self._first_steps is None:
            return tours
        return list(map(_starting_with, self._first_steps, tours))


def _starting_with(step: Array, nodes: Array) -> Array:
    """Turn a cycle, and reverse it if need be, so that it starts with these two nodes."""
    first, second = step
    turned = np.roll(nodes, -np.argmax(nodes == first))
    return turned if turned[1] == second else np.append(first, turned[:0:-1])


@dataclass(frozen=True, repr=False)
class Tour:
    """A verified cycle or path, and how long the longest can be.

    Attributes
    ----------
    nodes : list
        The graph's labels in the order of travel. A cycle does not repeat the first.
    upper_bound : int
        The call has proved that no tour has more nodes. It is never more than ``at_most``.
        If it is ``len(nodes)``, the tour is the best possible.

    Examples
    --------
    >>> tour = ej.longest_cycle(nx.petersen_graph(), at_most=7)
    >>> len(tour.nodes), tour.upper_bound
    (6, 6)
    """

    nodes: list[Any]
    upper_bound: int
    _closed: bool  # whether the last node leads back to the first
    _directed: bool  # whether the steps follow arcs
    _table: EdgeTable | None = field(default=None, compare=False)  # of the graph that the bound is true of

    @property
    def _names(self) -> dict[Any, Any] | None:
        return _names_by_label(self._table) if self._table else None  # pickles of 0.5.0 have no table

    @property
    def _claim(self) -> Claim:
        return Claim.CYCLE if self._closed else Claim.PATH

    def __repr__(self) -> str:
        shape = self._claim.in_words(self._directed)
        is_best = self.upper_bound == len(self.nodes)
        verdict = "the best possible" if is_best else f"one of up to {self.upper_bound} may exist"
        return f"<Tour: a {shape} of {counted(len(self.nodes), 'node')}; {verdict}>"

    def to_table(self) -> dict[str, list[Any]]:
        """Return the tour as columns that pandas, polars and ``json`` take, and `verify` checks.

        Returns
        -------
        dict of lists
            A row for each step: ``source`` and ``target``, as in `Decomposition.to_table`; ``position``,
            which counts from 0; and ``kind``, "cycle" or "path", after "directed " if arcs are followed.

        Examples
        --------
        >>> ej.longest_path(nx.path_graph("abc"), "a").to_table()
        {'source': ['a', 'b'], 'target': ['b', 'c'], 'position': [0, 1], 'kind': ['path', 'path']}
        """
        nodes = self.nodes + self.nodes[:1] if self._closed else self.nodes
        positions = list(range(len(nodes) - 1))
        columns = {"source": nodes[:-1], "target": nodes[1:], "position": positions}
        return _finished(columns, self._names, self._claim.in_words(self._directed))


def tour_of(table: EdgeTable, nodes: Array, bound: int, is_closed: bool) -> Tour:
    """Return a verified cycle or path in the caller's labels."""
    return Tour(table.labelled(nodes), bound, is_closed, table.directed, table)


def links_of_cycles(cycle_of: Array, count: int) -> Array:
    """Return the (cycles, order) links of Hamiltonian cycles, from each link's cycle or `NO_CYCLE`."""
    # On the narrowest type that holds the numbers, numpy's stable sort is a radix sort.
    numbers = cycle_of.astype(np.min_scalar_type(-count))
    ranked = np.argsort(numbers, kind="stable")
    return ranked[np.count_nonzero(numbers == NO_CYCLE) :].reshape(count, -1)


def cycle_of_links(result: Decomposition) -> Array:
    """Return each link's index into ``marks``, or `NO_CYCLE`. A shared link gets one of its cycles."""
    cycle_of = np.full(len(result._table.u), NO_CYCLE)
    cycle_of[result._links] = np.arange(len(result._links))[:, None]
    return cycle_of


def _unused_links(result: Decomposition) -> Array:
    """Return the links that are in no cycle."""
    return np.flatnonzero(cycle_of_links(result) == NO_CYCLE)


def with_bound(result: Decomposition, bound: int) -> Decomposition:
    """Return the same cycles, with the knowledge that there cannot be more than `bound`."""
    return replace(result, _bound=bound)
