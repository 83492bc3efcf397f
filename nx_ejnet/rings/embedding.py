"""Match the links of a graph that lies on a lattice with those of the lattice's Cayley graph."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.abelian import Lattice, as_lattice, translations
from nx_ejnet.recognition.identify import Placement
from nx_ejnet.rings.patching.cayley import CayleyGraph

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
        steps = np.concatenate([np.flatnonzero(copies > repeat) for repeat in range(copies.max())])
        cayley = CayleyGraph.of(moves[steps[~is_involution[steps]]], moves[steps[is_involution[steps]]])
        darts = cayley.darts_between(tails, heads, directed=table.directed)
        if darts.min() < 0:
            return None
        return cls(lattice, cayley, darts, is_intact=len(table.u) == rows_when_intact)


def _copies(table: EdgeTable, moves: Array, tails: Array, heads: Array) -> Array:
    """Return the most parallel links along each step."""
    if not table.has_parallel:
        return np.ones(len(moves), dtype=int)
    _, links, counts = np.unique(table.codes(table.u, table.v), return_index=True, return_counts=True)
    tails, heads = tails[links], heads[links]
    is_along = (moves[:, tails] == heads) | (moves[:, heads] == tails)  # (steps, pairs)
    return np.asarray((is_along * counts).max(axis=1))
