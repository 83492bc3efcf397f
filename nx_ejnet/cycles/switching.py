"""The rings that switches give a graph which is a triangular torus, one way or both."""

from dataclasses import replace

import numpy as np

from nx_ejnet.arrays import Array
from nx_ejnet.connectivity import NO_CYCLE, opposites
from nx_ejnet.errors import NotATorusError, SearchTimeoutError
from nx_ejnet.graphs.table import EdgeTable
from nx_ejnet.lattice.torus import quotient_of
from nx_ejnet.recognition.unfolding import unfold
from nx_ejnet.results import Decomposition, Embedding
from nx_ejnet.switches.construction import certificate, link_marks


def by_switches(table: EdgeTable, k: int) -> Decomposition | None:
    """Return the first `k` rings of a torus, or None. Ring i + 3 is ring i backwards."""
    rings = 6 if table.directed else 3
    if k > rings or len(table.u) != rings * table.order or not _has_a_wheel(table):
        return None
    try:
        embedding, cycle_of = _one_way(table) if table.directed else _undirected(table, table.u, table.v)
    except (NotATorusError, SearchTimeoutError):
        return None
    return Decomposition(
        table, np.where(cycle_of < k, cycle_of, NO_CYCLE), list(range(k)), "switches", embedding
    )


def _has_a_wheel(table: EdgeTable) -> bool:
    """Return whether six links join neighbours of node 0. This glance spares a 3D torus the unfolding."""
    u, v, is_near = table.u, table.v, np.zeros(table.order, dtype=bool)
    is_near[v[u == 0]] = is_near[u[v == 0]] = True
    return int(np.count_nonzero(is_near[u] & is_near[v])) >= 6


def _undirected(table: EdgeTable, u: Array, v: Array) -> tuple[Embedding, Array]:
    network, nodes = unfold(table.labels, u, v)
    links = quotient_of(network).links(nodes[u], nodes[v])
    return Embedding(network, table.labels, nodes), link_marks(network)[links]


def _one_way(table: EdgeTable) -> tuple[Embedding, Array]:
    arcs = opposites(table.order, table.u, table.v)
    embedding, rings = _undirected(table, table.u[arcs[0]], table.v[arcs[0]])
    successors = np.empty((3, table.order), dtype=np.int64)
    for ring, successor in zip(
        certificate(embedding.network, max_switches=None).rings, successors, strict=True
    ):
        nodes = ring[:]
        successor[nodes] = np.roll(nodes, -1)
    tails, heads = (embedding._nodes[ends[arcs]] for ends in (table.u, table.v))  # (2, links)
    cycle_of = np.empty(len(table.u), dtype=np.int64)
    cycle_of[arcs] = rings + 3 * (successors[rings, tails] != heads)
    return embedding, cycle_of


def agreeing(rings: Decomposition, start: Array) -> tuple[Decomposition, bool]:
    """Return the rings numbered so as to keep most of `start`, and whether they keep it all."""
    from scipy.optimize import linear_sum_assignment

    k, both = len(rings.marks), (start != NO_CYCLE) & (rings._cycle_of != NO_CYCLE)
    shared = np.bincount(k * rings._cycle_of[both] + start[both], minlength=k * k).reshape(k, k)
    pairs = linear_sum_assignment(shared, maximize=True)
    return replace(rings, marks=pairs[1].tolist()), shared[pairs].sum() == np.count_nonzero(start != NO_CYCLE)
