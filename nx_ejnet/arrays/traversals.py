"""Traversals of graphs given as two arrays of edge ends, `u` and `v`, on the nodes ``0..order-1``.

A *dart* is an edge taken in one direction. Edge e has the darts 2e, from u to v, and 2e + 1.
So ``dart // 2`` is the edge of a dart, and ``dart ^ 1`` is its reverse.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal, chunks, inverse

# scipy is imported on first use, and needs this module, which refuses to load once the main thread has ended.
with suppress(RuntimeError):
    import concurrent.futures.thread  # noqa: F401

Combiner: TypeAlias = Callable[[Array, Array], Array]  # of the values of an upper and a lower part of a way

# The cycle of an edge that is in none. As an index it picks the entry after the last cycle's.
NO_CYCLE = -1

_CACHED = 2**19  # entries of a permutation that the processor's cache holds, however it is walked
_RULER_GAP = 64  # entries between two rulers, on average: few walks, yet each step fills a numpy call


def degrees(order: int, u: Array, v: Array) -> Array:
    """Return the number of edges at each node."""
    return np.bincount(u, minlength=order) + np.bincount(v, minlength=order)


def pair_codes(order: int, u: Array, v: Array) -> Array:
    """Return one number for each edge, the same for edges between the same two nodes."""
    return np.asarray(np.minimum(u, v) * order + np.maximum(u, v))


def distinct(values: Array) -> Array:
    """Return the different values in ascending order. On many integers it is far faster than np.unique."""
    ranked = np.sort(values, axis=None)
    is_new = np.ones(len(ranked), dtype=bool)
    is_new[1:] = ranked[1:] != ranked[:-1]
    return ranked[is_new]


def distinct_pairs(order: int, u: Array, v: Array) -> tuple[Array, Array]:
    """Return the edges of the underlying simple graph, each from its lower end."""
    return np.divmod(distinct(pair_codes(order, u, v)), order)


def grouped(keys: Array, count: int) -> tuple[Array, Array]:
    """Return (ranked, bounds): the places that hold key i are ``ranked[bounds[i]:bounds[i+1]]``."""
    sizes = np.bincount(keys, minlength=count)
    return _stable_argsort(keys), np.append(0, np.cumsum(sizes))


def _stable_argsort(keys: Array) -> Array:
    """Do as numpy's does, but several times faster: sort each key with its place in the low 32 bits."""
    packed = keys.astype(np.int64) << 32 | np.arange(len(keys))
    packed.sort()
    return packed & 0xFFFFFFFF


def sorted_heads(u: Array, v: Array) -> Array:
    """Return the heads of both darts of every edge, as int32, sorted by tail and then by head."""
    u = u.astype(np.int64, copy=False)
    v = v.astype(np.int64, copy=False)
    darts = np.append(u << 32 | v, v << 32 | u)  # the tail in the high half, so that one sort does it all
    darts.sort()
    return darts.astype(np.int32)


def relabelled(cycle_of: Array, numbers: Array) -> Array:
    """Return each link's cycle under new `numbers`, which has one for each old cycle."""
    # NO_CYCLE is -1, so as an index it picks the entry that is appended here.
    return np.asarray(np.append(numbers, NO_CYCLE)[cycle_of])


def spans(starts: Array, stops: Array) -> Array:
    """Return ``range(start, stop)`` for each pair, one after the other."""
    sizes = stops - starts
    offsets = stops - np.cumsum(sizes)
    return np.asarray(np.repeat(offsets, sizes) + np.arange(sizes.sum()))


def matched(wanted: Array, offered: Array) -> Array:
    """Return a place in `offered` for each value that is `wanted`, no place twice, or -1 if none is left."""
    by_want = np.argsort(wanted, kind="stable")
    by_offer = np.argsort(offered, kind="stable")
    wanted, offered = wanted[by_want], offered[by_offer]
    # The j-th to want a value gets the j-th offer of it.
    repeats = np.arange(len(wanted)) - np.searchsorted(wanted, wanted)
    offers = np.searchsorted(offered, wanted) + repeats
    is_served = offers < np.searchsorted(offered, wanted, "right")
    places = np.full(len(wanted), -1)
    places[by_want[is_served]] = by_offer[offers[is_served]]
    return places


def opposites(order: int, tails: Array, heads: Array, kinds: Array | None = None) -> Array:
    """Return as many pairs of opposite arcs as there are, as a (2, pairs) array with the rising arc first.

    Parallel arcs are paired in the order of their `kinds`, or else as they are listed.
    """
    # In this order, the falling arcs between two nodes come right after the rising ones.
    codes = 2 * pair_codes(order, tails, heads) + (tails > heads)
    ranked = np.argsort(codes, kind="stable") if kinds is None else np.lexsort((kinds, codes))
    codes = codes[ranked]
    copies = np.searchsorted(codes, codes, "right") - np.searchsorted(codes, codes)
    partners = np.arange(len(codes)) + copies
    rising = np.flatnonzero((codes % 2 == 0) & (partners < len(codes)))
    rising = rising[codes[partners[rising]] == codes[rising] + 1]
    return np.asarray(ranked[np.stack([rising, partners[rising]])])


def is_two_way(order: int, tails: Array, heads: Array) -> bool:
    """Return whether every arc has a reverse, however many there are of each."""
    return are_equal(distinct(tails * order + heads), distinct(heads * order + tails))


def trails(edges: Array) -> Array:
    """Join (m, 2) edges into closed trails. Return the number of each one's trail, forward and backward.

    The darts at each node are paired off, so where every degree is 2 the trails are the cycles.
    """
    pairs = _stable_argsort(edges.ravel()).reshape(-1, 2)
    # A trail that arrives by the reverse of one dart of a pair leaves by the other.
    following = np.empty(edges.size, dtype=np.int32)
    following[pairs ^ 1] = pairs[:, ::-1]
    return cycle_numbers(following).reshape(-1, 2)


def cycle_numbers(permutation: Array) -> Array:
    """Return the number of each entry's cycle in a permutation."""
    from scipy.sparse.csgraph import connected_components

    places: Array | slice = slice(None)
    if len(permutation) > _CACHED:
        permutation, places = _contracted(permutation)
    arcs = _row_adjacency(permutation[:, None])
    return connected_components(arcs, connection="strong")[1][places]


def _contracted(permutation: Array) -> tuple[Array, Array]:
    """Return a shorter permutation with the same cycles, and the entry of it that stands for each old one.

    One walk along a long cycle waits for memory at every step. So, as in list ranking by a ruling set, walks
    start at once from random *rulers*, and each takes in the entries up to the next. A cycle with no ruler
    stays as it is.
    """
    entries = np.arange(len(permutation), dtype=np.int32)
    rng = np.random.default_rng(0)
    lots = rng.integers(_RULER_GAP, size=len(entries), dtype=np.uint8)
    is_ruler = lots == 0
    ruler_of = entries.copy()
    following = permutation.copy()

    rulers = entries[is_ruler]
    here = permutation.take(rulers)
    while len(rulers):
        has_arrived = is_ruler.take(here)
        following[rulers[has_arrived]] = here[has_arrived]
        rulers, here = rulers[~has_arrived], here[~has_arrived]
        ruler_of[here] = rulers
        here = permutation.take(here)

    is_kept = ruler_of == entries
    new_number = np.cumsum(is_kept, dtype=np.int32) - 1
    return new_number.take(following[is_kept]), new_number.take(ruler_of)


def balanced(edges: Array) -> Array:
    """Return which of (m, 2) edges to take as listed, so that about as many enter each node as leave it.

    This is an Eulerian orientation: each closed trail is followed one way.
    """
    forward, backward = trails(edges).T
    return np.asarray(forward < backward)


def both_ways(edges: Array, colours: Array, k: int) -> Array:
    """Take each of `k` undirected rings both ways. Return the one-way ring of each dart: (m, 2).

    Ring i + k is ring i backwards.
    """
    in_ring = colours != NO_CYCLE
    rings = colours[in_ring].astype(np.int64)[:, None]
    # Each ring gets its own copy of the nodes, so that no trail passes from one to another.
    order = int(edges.max()) + 1
    is_as_listed = balanced(edges[in_ring] + order * rings)[:, None]
    by_dart = np.full(edges.shape, NO_CYCLE)
    by_dart[in_ring] = rings + np.where(is_as_listed, [0, k], [k, 0])
    return by_dart


def components(order: int, u: Array, v: Array, *, strong: bool = False) -> Array:
    """Return the number of each node's component, or strong component if the edges are arcs."""
    from scipy.sparse.csgraph import connected_components

    return connected_components(adjacency(order, u, v), directed=strong, connection="strong")[1]


def bipartition(order: int, u: Array, v: Array) -> Array:
    """Return each node's side, 0 or 1, if the graph is bipartite, and otherwise 0."""
    # In the bipartite double cover, an odd cycle joins the two copies of a node.
    in_first_copy = np.append(u, v)
    in_second_copy = np.append(v, u) + order
    cover = components(2 * order, in_first_copy, in_second_copy)
    first, second = cover.reshape(2, order)
    if (first == second).any():
        return np.zeros(order, dtype=np.int64)
    return np.where(first < second, 1, 0)


def sweep_order(order: int, u: Array, v: Array) -> Array:
    """Return all the nodes, in an order that keeps neighbours close: Cuthill and McKee's, reversed."""
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    # scipy sorts each node's neighbours by insertion, which is quadratic unless they are numbered by degree.
    u, v = distinct_pairs(order, u, v)
    by_degree = _stable_argsort(degrees(order, u, v))
    rank = inverse(by_degree)
    return by_degree[reverse_cuthill_mckee(adjacency(order, rank[u], rank[v]))]


def spanning_tree(neighbours: Array, root: int = 0) -> tuple[Array, Array]:
    """Return the nodes that a root reaches, breadth first, and the place of each one's parent among them."""
    from scipy.sparse.csgraph import breadth_first_order

    reached, parents = breadth_first_order(_row_adjacency(neighbours), root)
    parents[root] = root
    places = np.zeros(len(neighbours), dtype=reached.dtype)
    places[reached] = np.arange(len(reached))
    return reached, places[parents[reached]]


def _along_forest(parents: Array, values: Array, combined: Combiner) -> tuple[Array, Array]:
    """Combine the values on the way from its root to each node, by pointer jumping. Return the roots too.

    A root is its own parent, and has a value that changes nothing. Each pass doubles the way that a value
    covers. What is returned for a node whose parents go round a cycle means nothing.
    """
    ancestors = parents
    for _ in range(len(parents).bit_length()):
        higher = ancestors.take(ancestors)
        if are_equal(higher, ancestors):
            break
        values = combined(values.take(ancestors, axis=0), values)
        ancestors = higher
    return values, ancestors


def along_tree(parents: Array, values: Array, combined: Combiner) -> Array:
    """Do as `_along_forest` in place, for one tree with the root 0 and each parent before its children.

    The jumps stay within one chunk, and so in the cache: all nodes before that chunk are done already.
    """
    for chunk in chunks(len(parents)):
        inner = parents[chunk] - chunk.start
        entries = np.flatnonzero(inner < 0)  # the nodes whose parents are done
        nodes = chunk.start + entries
        above = values.take(parents[nodes], axis=0)
        at_entries = combined(above, values.take(nodes, axis=0))

        inner[entries] = entries
        own = values[chunk].copy()
        own[entries] = values[0]
        below_entry, entry_of = _along_forest(inner, own, combined)
        values[nodes] = at_entries
        values[chunk] = combined(values[chunk].take(entry_of, axis=0), below_entry)
    return values


def depths_and_roots(parents: Array) -> tuple[Array, Array]:
    """Return each node's depth and root in each of some forests, given as (forests, nodes) parents."""
    nodes = np.arange(parents.size).reshape(parents.shape)
    firsts = nodes[:, :1]
    apart = parents + firsts  # each forest has its own copy of the nodes
    hops = (apart != nodes).astype(np.int64)
    depths, roots = _along_forest(apart.ravel(), hops.ravel(), np.add)
    return depths.reshape(parents.shape), roots.reshape(parents.shape) - firsts


def tour(order: int, u: Array, v: Array, *, directed: bool) -> Array:
    """Return the nodes of a cycle from node 0. An undirected one goes to the lower neighbour first."""
    from scipy.sparse.csgraph import depth_first_order  # quadratic in a degree, which here is 2

    if not directed:
        u, v = np.append(u, v), np.append(v, u)
    nodes = depth_first_order(adjacency(order, u, v), 0, return_predecessors=False)
    return nodes.astype(np.int64)


def adjacency(order: int, u: Array, v: Array) -> Any:
    """Return a csr_array with one entry for each pair. With two, scipy's strong components may never end."""
    from scipy.sparse import coo_array

    ends = u.astype(np.int32), v.astype(np.int32)
    entries = np.ones(len(u))
    matrix = coo_array((entries, ends), shape=(order, order))
    return matrix.tocsr()  # which adds up repeated entries


def _row_adjacency(neighbours: Array) -> Any:
    """Return the csr_array of a graph that is given as a (nodes, degree) array, which needs no sorting."""
    from scipy.sparse import csr_array

    order, degree = neighbours.shape
    heads = neighbours.astype(np.int32, copy=False).ravel()
    starts = np.arange(0, neighbours.size + 1, degree, dtype=np.int32)
    return csr_array((np.ones(neighbours.size), heads, starts), shape=(order, order))
