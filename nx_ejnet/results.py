"""What `recognize` and `decompose` return."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nx_ejnet.arrays import Array, inverse
from nx_ejnet.connectivity import NO_CYCLE, depth_first
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.torus import Torus
from nx_ejnet.switches import construction
from nx_ejnet.switches.certificate import Certificate


@dataclass(frozen=True, eq=False, repr=False)
class Embedding:
    """An isomorphism from a graph to a triangular torus.

    Attributes
    ----------
    network : EJNetwork or Torus
        An `EJNetwork` with normalised alpha if the graph is one, else the `Torus` with the
        least (height, twist) among its orientations. Isomorphic graphs give equal networks.

    Examples
    --------
    >>> embedding = ej.recognize(nx.complete_graph("abcdefg"))
    >>> embedding.network, sorted(embedding.mapping.values())
    (EJNetwork((1, 2)), [0, 1, 2, 3, 4, 5, 6])
    """

    network: Torus
    _labels: Sequence[Any]
    _nodes: Array

    def __repr__(self) -> str:
        return f"<Embedding in {self.network}>"

    @cached_property
    def mapping(self) -> dict[Any, int]:
        """A dict from each of the graph's labels to its node in the network."""
        return dict(zip(self._labels, self._nodes.tolist(), strict=True))


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition:
    """Verified edge-disjoint Hamiltonian cycles of a graph, in the graph's own labels.

    The long lists are built on first use, from the graph as it was when it was read.

    Attributes
    ----------
    marks : list
        The mark of each cycle, as `annotate` writes it: 0, 1, 2, ... unless `repair` kept others.
    method : {"switches", "search", "exact"}
        How the cycles were found.
    embedding : Embedding or None
        If the method is "switches": where the graph's nodes lie on the torus.

    Examples
    --------
    >>> result = ej.decompose(nx.complete_graph(8))
    >>> len(result.cycles), len(result.cycles[0]), len(result.leftover), result.method
    (3, 8, 4, 'search')
    """

    _table: EdgeTable
    _cycle_of: Array  # (links,) an index into marks, or NO_CYCLE
    marks: list[Any]
    method: str
    embedding: Embedding | None = None

    def __repr__(self) -> str:
        return (
            f"<Decomposition by {self.method}: {len(self.marks)} x {self._table.order} nodes, "
            f"{np.count_nonzero(self._cycle_of == NO_CYCLE)} edges left over>"
        )

    @cached_property
    def certificate(self) -> Certificate | None:
        """None unless the method is "switches". Cycle i is its ring i, seen through `embedding`."""
        return construction.certificate(self.embedding.network, max_switches=None) if self.embedding else None

    @cached_property
    def cycles(self) -> list[list[Any]]:
        """Each cycle as a list of labels, without repeating the first."""
        return [self._table.labelled(tour) for tour in self._tours]

    @cached_property
    def edges(self) -> list[list[Any]]:
        """Each cycle's edges in order, edge j leaving node j of the cycle.

        For igraph and rustworkx they are edge indices. Otherwise they are (u, v), or
        (u, v, key) in a multigraph; in a list of edges the key is the row number.
        """
        table, named = self._table, []
        for cycle, tour in enumerate(self._tours):
            links, ranks = np.flatnonzero(self._cycle_of == cycle), inverse(tour)
            here, there = ranks[table.u[links]], ranks[table.v[links]]
            leaving = np.where((here + 1) % table.order == there, here, there)
            named.append(table.names(links[np.argsort(leaving, kind="stable")], tour))
        return named

    @cached_property
    def leftover(self) -> list[Any]:
        """The edges in no cycle, named as in `edges`."""
        links = np.flatnonzero(self._cycle_of == NO_CYCLE)
        return self._table.names(links, self._table.u[links])

    @cached_property
    def _tours(self) -> list[Array]:
        if self.certificate and self.embedding:
            at = inverse(self.embedding._nodes)
            return [at[ring[:]] for ring in self.certificate.rings[: len(self.marks)]]
        table = self._table
        held = (self._cycle_of == cycle for cycle in range(len(self.marks)))
        return [depth_first(table.order, table.u[links], table.v[links])[0] for links in held]


def cycles_on(decomposition: Decomposition, table: EdgeTable) -> Array | None:
    """Return the cycle of each link, if the table lists the decomposed graph in the same order."""
    own = decomposition._table
    same = np.array_equal(own.u, table.u) and np.array_equal(own.v, table.v) and own.labels == table.labels
    return decomposition._cycle_of if same else None
