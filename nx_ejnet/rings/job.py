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
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.abelian import Lattice
from nx_ejnet.recognition.identify import Placement, identify
from nx_ejnet.rings.embedding import CayleyEmbedding
from nx_ejnet.rings.patching.cayley import CayleyGraph
from nx_ejnet.rings.patching.switching import switch_lines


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
        job = cls.placed(table, request, Placement(lattice, np.arange(lattice.order), is_whole=True))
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
            self._switched[k] = switch_lines(self.embedding.cayley, k, Random(self.request.seed), budget)
        return self._switched[k]
