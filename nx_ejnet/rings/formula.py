"""The rings that a certificate gives a graph which is a whole lattice."""

from nx_ejnet.arrays.integers import Array
from nx_ejnet.rings.job import Job
from nx_ejnet.switches.certificate import rings_of_edges
from nx_ejnet.switches.chart import step_count
from nx_ejnet.switches.construction import certificate, has_certificate


def has_formula(job: Job) -> bool:
    """Return whether the graph has each link of a lattice with a certificate just once, or once each way."""
    table = job.table
    if not job.is_regular or table.has_parallel or not job.placement:
        return False
    network = job.placement.network
    rows_per_link = 2 if table.directed else 1
    is_whole = len(table.u) == rows_per_link * step_count(network) * network.order
    return is_whole and has_certificate(network)


def formula_rings(job: Job) -> Array:
    """Return the ring of each link. If the certificate has k, one-way ring i + k is its ring i backwards."""
    table, placement = job.table, job.placement
    assert placement
    switched = certificate(placement.network, max_switches=None)
    tails, heads = placement.nodes[table.u], placement.nodes[table.v]
    return rings_of_edges(switched, tails, heads, directed=table.directed)
