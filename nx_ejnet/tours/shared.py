"""What the functions for one cycle or one path share: a ring as an array of nodes, and the last check."""

import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE, distinct, tour
from nx_ejnet.errors import shown
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.plans.results import cycle_of_links
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import find_rings
from nx_ejnet.tours.ends import Ends


def one_ring(job: Job, start: Array | None = None) -> Array:
    """Return the nodes of a verified Hamiltonian cycle, from node 0."""
    table = job.table
    links = cycle_of_links(find_rings(job, 1, start)) != NO_CYCLE
    return tour(table.order, table.u[links], table.v[links], directed=table.directed)


def is_whole_lattice(job: Job) -> bool:
    """Return whether the graph is a two-way lattice with nothing missing. That always has a ring."""
    if job.table.order < 3 or not job.is_regular:
        return False
    return job.placement is not None and job.placement.is_whole and job.is_two_way


def verified(table: EdgeTable, nodes: Array, ends: Ends | None, at_most: int | None = None) -> Array:
    """Return a tour that has passed the last check. It has all the nodes, or else `at_most` so many."""
    has_right_size = len(nodes) == table.order if at_most is None else len(nodes) <= at_most
    if not has_right_size or not is_tour(table, nodes, ends):
        raise AssertionError(f"nx_ejnet found a wrong tour, {shown(nodes.tolist())}. Please report this.")
    return nodes


def is_tour(table: EdgeTable, nodes: Array, ends: Ends | None) -> bool:
    """Return whether some nodes are a path with these ends or, without `ends`, a cycle."""
    if ends is None:
        steps = table.codes(nodes, np.roll(nodes, -1))
    elif ends.first in (None, nodes[0]) and ends.last in (None, nodes[-1]):
        steps = table.codes(nodes[:-1], nodes[1:])
    else:
        return False
    is_walk = np.isin(steps, table.codes(table.u, table.v)).all()
    return bool(is_walk) and len(distinct(nodes)) == len(nodes)
