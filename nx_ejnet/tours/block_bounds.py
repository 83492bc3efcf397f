"""One block, with a lower and an upper bound on its longest tour, and the quick proofs of upper bounds.

The methods work from both sides. Each may `offer` the block a longer tour, or `limit` its upper bound.
Every tour that could beat the best so far is always within that bound, which is computed in whole numbers.

A path is a cycle through the *helper*, node 0, which has an arc to wherever the path may start and one
from wherever it may stop.
"""

from dataclasses import replace
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from nx_ejnet.arrays.blocks import biconnected_blocks
from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.matching import UNMATCHED, match
from nx_ejnet.arrays.traversals import adjacency, components, distinct, tour
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.instance import Instance
from nx_ejnet.rings.search.obstructions import separators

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
        places = tour(len(nodes), u, v, directed=self.directed)
        first, *rest = nodes[places].tolist()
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
    def levels(self) -> Array:
        """The distance of each node from node 0."""
        from scipy.sparse.csgraph import dijkstra

        distances = dijkstra(self.arcs, indices=[0], unweighted=True)
        return np.asarray(distances[0], dtype=int)

    @cached_property
    def _possible_lengths(self) -> tuple[Array, int]:
        """The lengths of tours, modulo the period of the graph: 0 modulo 2 for cycles, if it is bipartite.

        An arc's *lag* is 1, less the distance from node 0 that it gains. Round a cycle the gains cancel, so
        its length is the sum of its lags. The period is their greatest common divisor. A path has just one
        arc back to the helper, so those arcs stay out of the divisor, and give the residues instead.
        """
        lags = 1 - (self.levels[self.heads] - self.levels[self.tails])
        is_last = self.heads == 0
        period = int(np.gcd.reduce(lags[~is_last] if self.has_helper else lags))
        if not period:  # no other arc lags, so the last one tells the very length
            period = self.order
        return np.unique(lags[is_last] % period), period


def by_matching(block: Block, budget: Budget, arcs: Array) -> Work[Array]:
    """Each node of a tour has its own successor, so a tour is no longer than a maximum matching.

    Return which nodes the matching gives a successor. `arcs` lists all arcs in an order that breaks ties.
    """
    arc_from = np.full(block.order, UNMATCHED)
    yield from match(arc_from, block.tails[arcs], block.heads[arcs], budget)
    is_matched = arc_from != UNMATCHED
    block.limit(int(is_matched.sum()))
    return np.asarray(is_matched)


def by_separator(block: Block, budget: Budget) -> None:
    """Without s of its nodes, a cycle lies in s components at most. At best, those are the largest."""
    tails, heads = block.tails, block.heads
    for nodes, _, _ in separators(block.order, tails, heads, budget):
        kept = ~np.isin(tails, nodes) & ~np.isin(heads, nodes)
        component_of = components(block.order, tails[kept], heads[kept])
        sizes = np.sort(np.bincount(np.delete(component_of, nodes)))
        block.limit(len(nodes) + sizes[-len(nodes) :].sum())


def by_parity(block: Block, budget: Budget) -> Work[None]:
    """Lower the bound by one, if even the shortest closed walk of its parity is longer.

    A torus with odd sides is bipartite as far as a short tour can tell. The walks are shortest paths in the
    bipartite double cover, where node ``order + x`` is x after an odd number of arcs.
    """
    from scipy.sparse.csgraph import dijkstra

    order, tails, heads = block.order, block.tails, block.heads
    bound = block.bound
    if bound == order:  # no shortest walk is that long, but in the thinnest of graphs
        return
    if block.has_helper:
        starts = [HELPER]
        tails, heads = tails[heads != HELPER], heads[heads != HELPER]  # no path goes round twice
    elif bound % 2:
        # Every odd cycle has an arc that does not lead from an odd level to an even one, or back.
        parity = block.levels % 2
        starts = distinct(tails[parity[tails] == parity[heads]]).tolist()
    else:
        return

    cover_tails = np.append(tails, order + tails)
    cover_heads = np.append(order + heads, heads)
    cover = adjacency(2 * order, cover_tails, cover_heads)
    layer = 0 if bound % 2 else order  # of the last node before the walk closes
    for start in starts:
        distances = dijkstra(cover, indices=[start], limit=bound)[0]
        reached = int(np.isfinite(distances).sum())
        budget.spend(100 + len(tails) // 200 + reached // 5)
        last_nodes = block.tails[block.heads == start]
        if (distances[layer + last_nodes] < bound).any():
            return
        yield
    block.limit(bound - 1)


class _Chain(NamedTuple):
    """A row of blocks or strong components, each of which leads to the next."""

    size: int  # in nodes
    start: int  # a node of the first
    is_usable: Array  # whether each arc stays on it


def by_chain(block: Block, budget: Budget) -> None:
    """Count the nodes on the largest chain of blocks or strong components. A path never returns to one.

    These are the blocks of what is left without the helper. Also offer a way along the chain, which
    in a tree or an acyclic digraph is the longest path.
    """
    from scipy.sparse.csgraph import dijkstra

    if not (block.stops_anywhere or (block.directed and block.has_helper)):
        return
    is_inner = (block.tails != HELPER) & (block.heads != HELPER)
    tails, heads = block.tails[is_inner], block.heads[is_inner]
    starts = np.array(block.successors[HELPER])
    largest_chain = _chain_of_strong_components if block.directed else _chain_of_blocks
    chain = largest_chain(block.order, tails, heads, starts, budget)
    block.limit(chain.size + 1)

    usable = adjacency(block.order, tails[chain.is_usable], heads[chain.is_usable])
    (distance,), (parents,) = dijkstra(usable, indices=[chain.start], return_predecessors=True)
    is_on_chain = np.isfinite(distance)
    is_on_chain[HELPER] = True
    block.promising = is_on_chain

    stops = block.tails[(block.heads == HELPER) & is_on_chain[block.tails]]
    path = [int(stops[distance[stops].argmax()])]
    while path[-1] != chain.start:
        path.append(int(parents[path[-1]]))
    block.offer([HELPER, *reversed(path)])


def _chain_of_blocks(order: int, u: Array, v: Array, starts: Array, budget: Budget) -> _Chain:
    """Find the longest path in the block-cut tree, by going twice to the farthest node."""
    from scipy.sparse.csgraph import dijkstra

    # The tree joins each block to its nodes. A way across a block is as long as it has other nodes.
    blocks, _ = biconnected_blocks(order, u, v, budget)
    sizes = np.array([len(block) for block in blocks])
    members = np.concatenate(blocks)
    owners = order + np.repeat(np.arange(len(blocks)), sizes)
    tree = adjacency(order + len(blocks), members, owners)
    tree.data = (sizes[tree.indices - order] - 1) / 2

    def distances_from(node: int) -> Array:
        return np.asarray(dijkstra(tree, directed=False, indices=[node])[0])

    first = starts[distances_from(starts[0])[starts].argmax()]
    from_first = distances_from(first)
    last = 1 + int(from_first[1:order].argmax())  # among the nodes, but for the helper
    is_between = from_first + distances_from(last) == from_first[last]
    on_chain = members[is_between[owners]]
    is_usable = np.isin(u, on_chain) & np.isin(v, on_chain)
    return _Chain(int(from_first[last]) + 1, first, is_usable)


def _chain_of_strong_components(
    order: int, tails: Array, heads: Array, starts: Array, budget: Budget
) -> _Chain:
    """Find the heaviest path in the condensation, which is acyclic, from its end backwards."""
    component_of = components(order, tails, heads, strong=True)
    here, there = component_of[tails], component_of[heads]
    leaves = here != there
    chain_size = np.bincount(component_of)  # in the end, of the largest chain from each component
    count = len(chain_size)
    successors = adjacency(count, here[leaves], there[leaves]).tolil().rows
    following = np.arange(count)
    for component in TopologicalSorter(dict(enumerate(successors))).static_order():
        if successors[component]:
            best = max(successors[component], key=chain_size.item)
            following[component] = best
            chain_size[component] += chain_size[best]
        budget.spend(2 + len(successors[component]))
    first = starts[chain_size[component_of[starts]].argmax()]
    is_usable = ~leaves | (there == following[here])
    return _Chain(chain_size[component_of[first]], first, is_usable)
