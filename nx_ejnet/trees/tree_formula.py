"""The six independent trees of an EJ network, by the formula of `lattice/six_trees.py`, laid on a graph.

A whole network gets them as they are. A damaged one gets those that it would have had, to be mended.
"""

import numpy as np

from nx_ejnet.arrays.integers import Array, are_equal, chunks
from nx_ejnet.arrays.traversals import degrees
from nx_ejnet.calls.budget import Clock
from nx_ejnet.errors import NotATorusError
from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.lattice.abelian import as_lattice, translations
from nx_ejnet.lattice.eisenstein import EJNetwork
from nx_ejnet.lattice.six_trees import TREES, Sectors
from nx_ejnet.lattice.triangular_grid import COMPASS, STEPS, Quotient
from nx_ejnet.lattice.triangular_torus import quotient_of
from nx_ejnet.plans.tree_results import NO_LINK
from nx_ejnet.recognition.identify import identify
from nx_ejnet.recognition.unfolding import may_be_triangular, unfold
from nx_ejnet.trees.regrowth import NO_PARENT


def formula_trees(table: EdgeTable, root: int) -> Array | None:
    """Return the link by which each of six trees enters each node, or None if the graph is no EJ network.

    The array is (6, order). A digraph needs both arcs of each link, except those into the root. Of parallel
    links, one is used. The time is near-linear, so there is no clock.
    """
    placed = _placed(table)
    if placed is None:
        return None
    quotient, places = placed
    entering = _entering(table, quotient, places)
    sectors = Sectors.of(quotient)
    trees = np.arange(TREES)[:, None]
    links = np.empty((TREES, table.order), dtype=np.int64)
    for chunk in chunks(table.order):
        directions = sectors.direction(places[chunk], trees, int(places[root]))  # (trees, nodes)
        links[:, chunk] = entering[places[chunk], directions]

    links[:, root] = NO_LINK
    has_every_arc = np.count_nonzero(links == NO_LINK) == TREES
    return links if has_every_arc else None


def undamaged_parents(table: EdgeTable, root: int, clock: Clock) -> Array | None:
    """Return six independent trees as (6, order) parents, or None if the graph lies on no EJ network.

    A parent that is dead is `NO_PARENT`. The link to one that lives may still be dead.
    """
    if degrees(table.order, *table.simple_edges).max() != len(COMPASS):
        return None
    placement = identify(table, clock)
    if placement is None:
        return None
    network, places = as_lattice(placement.network), placement.nodes
    if len(network.steps) != len(STEPS):
        return None
    heads = translations(network).ravel()
    tails = np.tile(np.arange(network.order), len(STEPS))
    links = formula_trees(EdgeTable.bare(network.order, tails, heads), int(places[root]))
    if links is None:
        return None

    links = links[:, places]
    node_at = np.full(network.order, NO_PARENT)
    node_at[places] = np.arange(table.order)
    other_ends = np.where(tails[links] == places, heads[links], tails[links])
    return np.where(links == NO_LINK, NO_PARENT, node_at[other_ends])


def _placed(table: EdgeTable) -> tuple[Quotient, Array] | None:
    """Return the graph's EJ network and its node for each of the graph's, or None if it has none.

    Recognition may turn or mirror the graph, which would renumber the trees. So a graph that is as
    `ej_graph` made it keeps its own numbers.
    """
    u, v = table.simple_edges
    if not may_be_triangular(table.order, u, v):
        return None
    try:
        network, places = unfold(table.labels, u, v)
    except NotATorusError:
        return None
    if not isinstance(network, EJNetwork):
        return None

    a, b = network.alpha
    for quotient in Quotient.modulo(a, b), Quotient.modulo(b, a):
        if _is_as_generated(table, quotient):
            return quotient, np.arange(table.order)
    return quotient_of(network), places


def _is_as_generated(table: EdgeTable, quotient: Quotient) -> bool:
    """Return whether the graph has the quotient's numbers, and begins with node 0's links along H, V and D.

    If a and b are coprime, (a, b) and (b, a) have the same edges, and only that order tells them apart.
    """
    first_links = np.arange(len(STEPS))
    u, v = table.u[first_links], table.v[first_links]
    if not are_equal(quotient.links(u, v), first_links):
        return False
    return bool((quotient.links(table.u, table.v) >= 0).all())


def _entering(table: EdgeTable, quotient: Quotient, places: Array) -> Array:
    """Return the link that enters each of the network's nodes from each direction, or NO_LINK: (order, 6)."""
    entering = np.full((table.order, len(COMPASS)), NO_LINK)
    for chunk in chunks(len(table.u)):
        links = np.arange(chunk.start, chunk.stop)
        tails, heads = places[table.u[chunk]], places[table.v[chunk]]
        back = quotient.direction(heads, tails)
        entering[heads, back] = links
        if not table.directed:
            entering[tails, (back + 3) % 6] = links
    return entering
