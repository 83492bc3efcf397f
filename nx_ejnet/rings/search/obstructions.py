"""Quick proofs that the cycles cannot exist. Each check raises `ImpossibleError` or does nothing.

Most rest on *toughness*: without s of its nodes, a cycle falls into s paths at most. So no s nodes may
leave more than s components, and each cycle has n - 2s edges or more that avoid them. The sets that
are tried are a cut node, a side of a bipartite graph, and *hubs*: the s nodes of highest degree.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.blocks import biconnected_blocks
from nx_ejnet.arrays.integers import Array, inverse
from nx_ejnet.arrays.matching import shortfalls
from nx_ejnet.arrays.traversals import components, degrees, distinct_pairs
from nx_ejnet.calls.budget import Budget, Clock, Work
from nx_ejnet.errors import SearchTimeoutError
from nx_ejnet.rings.search.instance import ImpossibleError, Instance


class Separator(NamedTuple):
    """A set of nodes, and what the graph is like without them."""

    nodes: Array
    components: int  # how many are left
    reason: str  # the same in words, in which ``{}`` may stand for the first node

    def as_proof(self) -> ImpossibleError:
        """Return the error that gives this separator as its reason."""
        return ImpossibleError(self.reason, *self.nodes[:1], separator=self.nodes)


def check_connectivity(order: int, u: Array, v: Array, clock: Clock, *, directed: bool) -> None:
    """Look for a second strong component, and for a separator."""
    separator = find_separator(order, u, v, clock)
    if directed:
        strong = components(order, u, v, strong=True)
        if strong.any():
            reason = "it is not strongly connected, so no round trip passes both {} and {}"
            nodes = separator.nodes if separator else None
            raise ImpossibleError(reason, strong.argmin(), strong.argmax(), separator=nodes)
    if separator:
        raise separator.as_proof()


def find_separator(order: int, u: Array, v: Array, clock: Clock, surplus: int = 1) -> Separator | None:
    """Return nodes that leave `surplus` more components than their number, if some are found in time."""
    with suppress(SearchTimeoutError):  # the caller may have another proof at hand
        for separator in separators(order, u, v, Budget(clock, "quick checks")):
            if separator.components >= len(separator.nodes) + surplus:
                return separator
    return None


def separators(order: int, u: Array, v: Array, budget: Budget) -> Iterator[Separator]:
    """Yield the best separator of each kind."""
    count = components(order, u, v).max() + 1
    if count > 1:
        yield Separator(np.arange(0), count, f"it is disconnected, with {count} components")
        return

    blocks, depth = biconnected_blocks(order, u, v, budget)
    if len(blocks) > 1:
        blocks_at = np.bincount(np.concatenate(blocks))
        cut_node, count = blocks_at.argmax(), blocks_at.max()
        yield Separator(np.array([cut_node]), count, f"{{}} is a cut node between {count} parts")

    is_odd = depth % 2 == 1
    if len(u) and (is_odd[u] != is_odd[v]).all():
        few, many = sorted([np.flatnonzero(is_odd), np.flatnonzero(~is_odd)], key=len)
        reason = f"it is bipartite with uneven sides, of {len(many)} and {len(few)} nodes"
        yield Separator(few, len(many), reason)

    is_regular = np.ptp(degrees(order, u, v)) == 0
    if not is_regular:
        hubs, count = _best_hubs(order, u, v)
        reason = f"it has {count} components without the {len(hubs)} nodes in error.separator"
        yield Separator(hubs, count, reason)


def hub_bound(order: int, u: Array, v: Array) -> tuple[int, int]:
    """Return the most cycles that the edges which avoid some hubs can serve, and the number of those hubs."""
    _, first_hub = _by_falling_degree(order, u, v)
    hub_counts = np.arange((order + 1) // 2)
    edges_left = len(u) - np.searchsorted(np.sort(first_hub), hub_counts)
    bounds = edges_left // (order - 2 * hub_counts)
    return int(bounds.min()), int(bounds.argmin())


def _best_hubs(order: int, u: Array, v: Array) -> tuple[Array, int]:
    """Return the hubs that leave most components for their number, and how many they leave.

    Putting the nodes back, hubs last, and joining components with a union-find is Kruskal's algorithm.
    Every edge of its forest that avoids the hubs makes one component fewer.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import minimum_spanning_tree

    u, v = distinct_pairs(order, u, v)
    ranked, first_hub = _by_falling_degree(order, u, v)
    weights = order - first_hub  # how many nodes are back when the edge is
    ends = u.astype(np.int32), v.astype(np.int32)
    forest = minimum_spanning_tree(coo_array((weights, ends), shape=(order, order)))

    hub_counts = np.arange(order)
    nodes_left = order - hub_counts
    forest_edges_left = np.searchsorted(np.sort(forest.data), nodes_left, "right")
    components_left = nodes_left - forest_edges_left
    surplus = components_left - hub_counts
    best = 1 + surplus[1:].argmax()
    return ranked[:best], int(components_left[best])


def _by_falling_degree(order: int, u: Array, v: Array) -> tuple[Array, Array]:
    """Return the nodes by falling degree, and for each edge the rank of its earlier end."""
    ranked = np.argsort(-degrees(order, u, v), kind="stable")
    rank = inverse(ranked)
    return ranked, np.minimum(rank[u], rank[v])


def check_cuts(instance: Instance, part_of: Array) -> None:
    """Look for an edge cut that is too small, round each part of a partition of the nodes."""
    parts = part_of.max() + 1
    if parts == 1:
        return
    here, there = part_of[instance.u], part_of[instance.v]
    crosses = here != there
    leaving = np.bincount(here[crosses], minlength=parts)
    entering = np.bincount(there[crosses], minlength=parts)
    if instance.directed:
        cuts, need, edges = np.minimum(leaving, entering), 1, "usable arcs one way"
    else:
        cuts, need, edges = leaving + entering, 2, "usable edges"
    if cuts.min() < need * instance.k:
        is_inside = part_of == cuts.argmin()
        raise ImpossibleError(
            f"an edge cut of only {cuts.min()} {edges} separates {{}} from {{}}, and each cycle needs {need}",
            instance.origins[is_inside.argmax()],
            instance.origins[is_inside.argmin()],
        )


def check_factor(instance: Instance, budget: Budget) -> Work[None]:
    """Look for a 2k-factor, as far as a flow can: k cycles have 2k edges at each node, or k at a half.

    So each node can send that many units to its neighbours and receive as many, by one each way along an
    edge. This implies Hall's condition, and for a digraph it is exact.
    """
    # In sorted order, a few nodes would win every tie, and each phase would serve only those.
    darts = np.random.default_rng(0).permutation(2 * len(instance.u))
    tails, heads = instance.tails[darts], instance.tails[darts ^ 1]
    lacking = yield from shortfalls(instance.k * instance.needs, tails, heads, budget)
    if lacking.any():
        raise ImpossibleError(
            "some set of nodes, {} among them, needs more links than its neighbours can take, "
            "even for cycles that are not Hamiltonian",
            instance.origins[lacking.argmax()],
        )
