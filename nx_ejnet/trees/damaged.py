"""The trees that the formula would give an EJ network, had it not lost some links and nodes."""

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import degrees
from nx_ejnet.calls.budget import Clock
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.abelian import as_lattice, translations
from nx_ejnet.lattice.plane import COMPASS, STEPS
from nx_ejnet.plans.tree_results import NO_LINK
from nx_ejnet.recognition.identify import identify
from nx_ejnet.trees.formula import formula_trees
from nx_ejnet.trees.repair.former import NO_PARENT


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
