"""Lay a graph on the lattice that it is or was, and find its rings there."""

from dataclasses import dataclass, replace
from random import Random
from typing import Self

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, balanced, matched, opposites, pair_codes
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.abelian import Lattice, translations
from nx_ejnet.recognition.identify import identify
from nx_ejnet.results import Decomposition, Embedding
from nx_ejnet.search.budget import Budget
from nx_ejnet.search.instance import ImpossibleError, Instance
from nx_ejnet.search.lattice.cayley import CayleyGraph
from nx_ejnet.search.lattice.rings import one_way_rings, undirected_rings
from nx_ejnet.search.lattice.switching import switch_lines
from nx_ejnet.search.portfolio import Answer, find_cycles
from nx_ejnet.solving.request import Request


@dataclass(frozen=True, eq=False)
class Overlay:
    """A graph on a lattice."""

    table: EdgeTable
    mesh: CayleyGraph
    darts: Array  # (links,) the mesh's dart for each of the table's links
    embedding: Embedding | None  # unless something has died

    @classmethod
    def of(cls, table: EdgeTable) -> Self | None:
        """Return the overlay, or None if the graph is not recognised, or has no squares."""
        links = opposites(table.order, table.u, table.v)[0] if table.directed else slice(None)
        u, v = table.u[links], table.v[links]
        placement = identify(table) if len(u) > table.order else None
        if not placement or not isinstance(placement.network, Lattice) or len(placement.network.steps) < 2:
            return None
        lattice, nodes, order = placement.network, placement.nodes, placement.network.order
        moves, at_origin = translations(lattice), np.append(nodes[v[nodes[u] == 0]], nodes[u[nodes[v] == 0]])
        copies = np.count_nonzero(moves[:, :1] == at_origin, axis=1)
        # Repeats come after all the steps, so that two steps of order 2 pair with each other first.
        moves = np.vstack([moves, *(moves[copies > repeat] for repeat in range(1, copies.max()))])
        is_half = moves[:, 0] == moves.argmin(axis=1)
        mesh = CayleyGraph.of(moves[~is_half], moves[is_half])
        tails, heads = nodes[table.u].astype(np.int64), nodes[table.v]
        if table.directed:
            darts = matched(tails * order + heads, (mesh.ends * np.int64(order) + mesh.ends[:, ::-1]).ravel())
        else:
            darts = 2 * matched(
                pair_codes(order, tails, heads), pair_codes(order, *mesh.ends.T.astype(np.int64))
            )
        is_intact = len(darts) == len(mesh.ends) << table.directed
        embedding = Embedding(lattice, table.labels, nodes) if is_intact else None
        return cls(table, mesh, darts, embedding) if darts.min() >= 0 else None

    def by_switches(self, k: int, request: Request) -> Decomposition | None:
        """Return `k` rings if the lattice is intact and has so many links. One-way rings go both ways."""
        mesh, table, rings = self.mesh, self.table, (k + 1) // 2 if self.table.directed else k
        if not self.embedding or 2 * rings > mesh.degree:
            return None
        try:
            colours = undirected_rings(mesh, rings, Random(request.seed), request.clock).astype(np.int64)
        except ImpossibleError:  # the general search will say why, or find one-way rings after all
            return None
        cycle_of = colours[self.darts >> 1]
        if table.directed:
            held, is_forward = colours != NO_CYCLE, np.zeros(len(colours), dtype=bool)
            is_forward[held] = balanced(mesh.ends[held] + mesh.order * colours[held, None])
            cycle_of += rings * (held[self.darts >> 1] & (is_forward[self.darts >> 1] == self.darts % 2))
        cycle_of[cycle_of >= k] = NO_CYCLE
        return Decomposition(table, cycle_of, list(range(k)), "search", lattice=self.embedding)

    def searched(self, instance: Instance, request: Request) -> Answer:
        """Solve the graph's instance from the lattice's lines, or raise `ImpossibleError`."""
        rng, clock, start = Random(request.seed), request.clock, instance.start
        if instance.directed:
            return one_way_rings(instance, self.mesh, self.darts, rng, clock)
        if start is None:
            start = switch_lines(self.mesh, instance.k, rng, Budget(clock, "switches"))[0][self.darts >> 1]
        return find_cycles(replace(instance, start=start.astype(np.int64)), request.seed, clock)
