"""Solve the sides of *tight* cuts apart: those with just the 2k edges that k rings need.

Each ring crosses such a cut twice, so it passes a tight part as it would a single node. The rings of the
graph with those parts contracted therefore give colours to the edges of the cuts, and what is left of each
2-factor lies within the parts. A search of the whole graph rarely gets there. In a ring of cliques, say,
whether a colour crosses every gap once is a parity, which no short trail changes.
"""

from random import Random

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.calls.budget import Budget, Work
from nx_ejnet.rings.search.instance import FREE, Instance
from nx_ejnet.rings.search.undirected import factors
from nx_ejnet.rings.search.undirected.colouring import EdgeColouring


def _is_in_tight_part(instance: Instance, part_of: Array) -> Array:
    """Return whether each node's part has a tight cut round it, with several nodes on either side."""
    ends = part_of[np.stack([instance.u, instance.v])]  # (2, edges)
    sizes = np.bincount(part_of)
    cuts = np.bincount(ends[:, ends[0] != ends[1]].ravel(), minlength=len(sizes))
    is_tight = (cuts == 2 * instance.k) & (sizes > 1) & (sizes < instance.order - 1)
    return np.asarray(is_tight[part_of])


def round_subcycles(instance: Instance, colours: Array, budget: Budget) -> Array:
    """Return whether each edge is in a tight cut round a cycle that an attempt was stuck on."""
    u, v = instance.u, instance.v
    is_on_cut = np.zeros(len(u), dtype=bool)
    if instance.k == 1:  # there are no colours to share out
        return is_on_cut
    for colour in range(instance.k):
        budget.spend(300 + len(u) // 5)
        part_of = instance.components(colours == colour)
        is_tight = _is_in_tight_part(instance, part_of)
        is_on_cut |= (part_of[u] != part_of[v]) & (is_tight[u] | is_tight[v])
    return is_on_cut


def contracted(instance: Instance, part_of: Array) -> tuple[Instance, Array]:
    """Return the instance in which each tight part is one node, and the edges that it keeps."""
    own_parts = part_of.max() + 1 + np.arange(instance.order)
    groups = np.where(_is_in_tight_part(instance, part_of), part_of, own_parts)
    kept, node_of = np.unique(groups, return_inverse=True)
    u, v = node_of[instance.u], node_of[instance.v]
    edges = np.flatnonzero(u != v)
    return Instance.of(len(kept), u[edges], v[edges], instance.k), edges


def filled_in(instance: Instance, fixed: Array, rng: Random, budget: Budget, patience: int) -> Work[Array]:
    """Return 2-factors, as far as they are found, in which the edges with `fixed` colours keep those."""
    is_free = fixed == FREE
    needs = np.tile(instance.needs, (instance.k, 1))  # (colours, nodes)
    for ends in instance.u, instance.v:
        np.subtract.at(needs, (fixed[~is_free], ends[~is_free]), 1)
    colouring = EdgeColouring(instance.restricted(is_free), fixed[is_free], rng, budget)
    colouring.needs = needs.tolist()
    yield from factors.complete(colouring, rng, patience)
    colours = fixed.copy()
    colours[is_free] = colouring.colours
    return colours
