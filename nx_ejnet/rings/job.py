"""A graph and a request, with what has been learnt of the graph. Each thing is worked out once in a call."""

from dataclasses import dataclass, field
from functools import cached_property
from random import Random
from typing import Self

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import is_two_way
from nx_ejnet.calls.budget import Budget
from nx_ejnet.calls.request import Request
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.lattice.abelian import Lattice, as_lattice, translations
from nx_ejnet.recognition.identify import Placement, identify
from nx_ejnet.rings.patching.cayley import CayleyGraph
from nx_ejnet.rings.patching.square_exchanges import switch_lines

# Of the lattice's links, or arcs. With fewer, as on a one-way torus, rings of the lattice are a poor start.
_LEAST_SHARE = 0.6
_MOST_GENERATORS = 256  # with more parallel links, the planes between each two would be too many to list


@dataclass(frozen=True, eq=False)
class CayleyEmbedding:
    """A graph as a subgraph of a Cayley graph. A step with parallel links is several generators."""

    lattice: Lattice
    cayley: CayleyGraph
    darts: Array  # (links,) the dart of the Cayley graph for each link of the table
    is_intact: bool  # whether the table has every link of the Cayley graph, both ways if it is directed

    @classmethod
    def of(cls, table: EdgeTable, placement: Placement) -> Self | None:
        """Return the embedding, or None if the lattice has no squares, or is too empty or too full."""
        lattice = as_lattice(placement.network)
        if len(lattice.steps) < 2:
            return None
        moves = translations(lattice)
        tails, heads = placement.nodes[table.u], placement.nodes[table.v]
        copies = _copies(table, moves, tails, heads)
        is_involution = moves[:, 0] == moves.argmin(axis=1)  # the node after 0 is the node before it

        degree = int(copies @ np.where(is_involution, 1, 2))
        rows_when_intact = lattice.order * degree // (1 if table.directed else 2)
        if degree > _MOST_GENERATORS or len(table.u) < _LEAST_SHARE * rows_when_intact:
            return None

        # Repeats come after all the steps, so that two involutions pair with each other and span squares.
        has_copy = copies > np.arange(copies.max())[:, None]  # (repeats, steps)
        _, steps = np.nonzero(has_copy)
        others, involutions = steps[~is_involution[steps]], steps[is_involution[steps]]
        cayley = CayleyGraph.of(moves[others], moves[involutions])
        darts = cayley.darts_between(tails, heads, directed=table.directed)
        if darts.min() < 0:
            return None
        return cls(lattice, cayley, darts, is_intact=len(table.u) == rows_when_intact)


def _copies(table: EdgeTable, moves: Array, tails: Array, heads: Array) -> Array:
    """Return the most parallel links along each step."""
    if not table.has_parallel:
        return np.ones(len(moves), dtype=int)
    codes = table.codes(table.u, table.v)
    _, links, counts = np.unique(codes, return_index=True, return_counts=True)
    tails, heads = tails[links], heads[links]
    is_along = (moves[:, tails] == heads) | (moves[:, heads] == tails)  # (steps, pairs)
    return np.asarray((is_along * counts).max(axis=1))


@dataclass(eq=False)
class Job:
    """The graph is identified on first use, since marks that are right or a low degree make that needless."""

    table: EdgeTable
    request: Request
    is_well_connected: bool = False  # whether it has passed the checks that do not depend on k
    _switched: dict[int, tuple[Array, bool]] = field(default_factory=dict)

    @classmethod
    def placed(cls, table: EdgeTable, request: Request, placement: Placement | None) -> Self:
        """Return the job for a graph that is known to lie there, or nowhere."""
        job = cls(table, request)
        job.placement = placement
        return job

    @classmethod
    def on_cayley_graph(cls, lattice: Lattice, cayley: CayleyGraph, request: Request) -> Self:
        """Return the job for a lattice's own graph, whose links are in the order of its Cayley graph."""
        u, v = cayley.ends.T.astype(np.int64)
        table = EdgeTable.bare(lattice.order, u, v)
        placement = Placement(lattice, np.arange(lattice.order), is_whole=True)
        job = cls.placed(table, request, placement)
        job.embedding = CayleyEmbedding(lattice, cayley, 2 * np.arange(len(u)), is_intact=True)
        return job

    @cached_property
    def placement(self) -> Placement | None:
        """Where the graph lies, if on a lattice. Only a cycle does so with no more links than nodes."""
        table = self.table
        may_be_cycle = not table.directed and len(table.u) == table.order and self.is_regular
        if len(table.u) <= table.order and not may_be_cycle:
            return None
        return identify(table, self.request.clock)

    @cached_property
    def embedding(self) -> CayleyEmbedding | None:
        """The graph's links on that lattice, if its lines are of use."""
        return CayleyEmbedding.of(self.table, self.placement) if self.placement else None

    @property
    def is_regular(self) -> bool:
        """Whether all nodes have one degree, as on a whole lattice. This pre-check spares placing a piece."""
        return bool(np.ptp(self.table.degrees) == 0)

    @cached_property
    def is_two_way(self) -> bool:
        """Whether every link can be travelled in both directions."""
        table = self.table
        return not table.directed or is_two_way(table.order, table.u, table.v)

    def switched_lines(self, k: int) -> tuple[Array, bool]:
        """Return `k` 2-factors of the embedding's Cayley graph, and whether each is one ring."""
        assert self.embedding
        if k not in self._switched:
            budget = Budget(self.request.clock, "switches")
            rng = Random(self.request.seed)
            self._switched[k] = switch_lines(self.embedding.cayley, k, rng, budget)
        return self._switched[k]
