"""The question that the methods share, and what they know of its answer so far.

A cycle stays within one strong component and one biconnected block, so each such block of the graph
is a question by itself. A path is a cycle through the *helper*, node 0, which has an arc to wherever
the path may start and one from wherever it may stop.

The methods work from both sides. Each may `offer` the block a longer tour, or `limit` its upper bound.
"""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import tour
from nx_ejnet.rings.search.instance import Instance

HELPER = 0


class Block:
    """A strongly connected block, as a csr_array with two arcs for an edge. Lengths count the helper."""

    def __init__(self, arcs: Any, bound: int, *, directed: bool, has_helper: bool) -> None:
        self.arcs = arcs
        self.directed = directed
        self.has_helper = has_helper
        self.order: int = arcs.shape[0]
        self.tails, self.heads = np.array(arcs.nonzero(), dtype=np.int64)
        heads = arcs.indices.tolist()
        rows = pairwise(arcs.indptr.tolist())
        self.successors: list[list[int]] = [heads[start:stop] for start, stop in rows]
        # Each end of a path is one given node, or else any node at all.
        self.starts_anywhere = has_helper and len(self.successors[HELPER]) > 1
        self.stops_anywhere = has_helper and heads.count(HELPER) > 1

        self.best: list[int] = []  # a cycle, from the helper if there is one
        self.bound = bound  # no tour has more nodes: at first the caller's `at_most`, and then what is proved
        self.promising: Array | None = None  # whether each node is in a set that may well be the best tour's

    @cached_property
    def instance(self) -> Instance:
        """The question of a cycle through all the nodes. Its `whole_nodes` are the nodes of this block."""
        tails, heads = self.tails, self.heads
        if self.directed:
            return Instance.of(self.order, tails, heads, 1, directed=True)
        if not self.has_helper or (self.starts_anywhere and self.stops_anywhere):
            rising = tails < heads
            return Instance.of(self.order, tails[rising], heads[rising], 1)

        # The helper is split, so that a cycle takes one edge to a start and one from a stop.
        entrance = self.order
        heads = np.where(heads == HELPER, entrance, heads)
        rising = tails < heads
        instance = Instance.of(self.order + 1, tails[rising], heads[rising], 1)
        other_half = np.arange(self.order + 1)
        other_half[[HELPER, entrance]] = entrance, HELPER
        return replace(instance, other_half=other_half)

    def offer(self, cycle: list[int]) -> None:
        """Keep a cycle within the bound, unless the best is longer. A path with a free end is cut to fit."""
        if self.stops_anywhere:
            cycle = cycle[: self.bound]
        if len(self.best) <= len(cycle) <= self.bound:
            self.best = list(cycle)

    def offer_edges(self, edges: Array) -> None:
        """Do the same for a cycle that is given as edges of the `instance`."""
        instance = self.instance
        ends = instance.whole_nodes[np.append(instance.u[edges], instance.v[edges])]
        nodes, renumbered = np.unique(ends, return_inverse=True)
        u, v = renumbered.reshape(2, -1)
        first, *rest = nodes[tour(len(nodes), u, v, directed=self.directed)].tolist()
        # The helper's arcs have a direction even where the others have none.
        is_forwards = rest[0] in self.successors[first] and first in self.successors[rest[-1]]
        self.offer([first, *rest] if is_forwards else [first, *reversed(rest)])

    def limit(self, bound: int) -> None:
        """Record that no better tour exceeds `bound`, rounded down to a length that can occur."""
        bound = min(bound, self.bound)
        residues, period = self._possible_lengths
        excess = ((bound - residues) % period).min()
        self.bound = max(int(bound - excess), len(self.best))

    def prove_best(self) -> None:
        """Record that no tour is better than the best so far."""
        self.bound = len(self.best)

    @cached_property
    def _possible_lengths(self) -> tuple[Array, int]:
        """The lengths of tours, modulo the period of the graph: 0 modulo 2 for cycles, if it is bipartite.

        An arc's *lag* is 1, less the distance from node 0 that it gains. Round a cycle the gains cancel, so
        its length is the sum of its lags. The period is their greatest common divisor. A path has just one
        arc back to the helper, so those arcs stay out of the divisor, and give the residues instead.
        """
        from scipy.sparse.csgraph import dijkstra

        distance = dijkstra(self.arcs, indices=[0], unweighted=True)[0].astype(int)
        lags = 1 - (distance[self.heads] - distance[self.tails])
        is_last = self.heads == 0
        period = int(np.gcd.reduce(lags[~is_last] if self.has_helper else lags))
        if not period:  # no other arc lags, so the last one tells the very length
            period = self.order
        return np.unique(lags[is_last] % period), period
