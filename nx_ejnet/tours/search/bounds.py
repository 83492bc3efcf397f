"""Quick upper bounds: proofs that no tour is longer than some number."""

from graphlib import TopologicalSorter
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.blocks import biconnected_blocks
from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.matching import UNMATCHED, match
from nx_ejnet.arrays.traversals import adjacency, components, distinct
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.obstructions import separators
from nx_ejnet.tours.search.block import HELPER, Block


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
        levels = dijkstra(block.arcs, indices=[0], unweighted=True)[0]
        starts = distinct(tails[levels[tails] % 2 == levels[heads] % 2]).tolist()
    else:
        return

    cover = adjacency(2 * order, np.append(tails, order + tails), np.append(order + heads, heads))
    layer = 0 if bound % 2 else order  # of the last node before the walk closes
    for start in starts:
        distances = dijkstra(cover, indices=[start], limit=bound)[0]
        budget.spend(100 + len(tails) // 200 + int(np.isfinite(distances).sum()) // 5)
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
