"""The rings that the switches of a certificate give a graph which is a whole triangular torus."""

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of
from nx_ejnet.solving.job import Job
from nx_ejnet.switches.construction import certificate, link_marks

_RINGS = 3


def has_formula(job: Job) -> bool:
    """Return whether the graph has each link of a triangular torus just once, or once each way."""
    table = job.table
    rows_per_link = 2 if table.directed else 1
    if len(table.u) != rows_per_link * _RINGS * table.order or not job.is_regular or table.has_parallel:
        return False
    return job.placement is not None and isinstance(job.placement.network, Torus)


def formula_rings(job: Job) -> Array:
    """Return the ring of each link. One-way ring i + 3 is ring i of the certificate, backwards."""
    table, placement = job.table, job.placement
    assert placement
    torus = placement.network
    assert isinstance(torus, Torus)
    tails, heads = placement.nodes[table.u], placement.nodes[table.v]
    rings = link_marks(torus)[quotient_of(torus).links(tails, heads)]
    if not table.directed:
        return rings

    successors = np.empty((_RINGS, table.order), dtype=np.int64)
    for number, ring in enumerate(certificate(torus, max_switches=None).rings):
        nodes = ring[:]
        successors[number, nodes] = np.roll(nodes, -1)
    is_forward = successors[rings, tails] == heads
    return np.where(is_forward, rings, rings + _RINGS)
