"""Work that builds no graph."""

import logging
import pickle
from collections.abc import Iterator
from functools import partial
from typing import Any

import networkx as nx
import numpy as np

import nx_ejnet as ej
from benchmarks.timing import Row, best, best_of_each, peak


def _unchecked(certificate: ej.Certificate) -> ej.Certificate:
    """Return a copy that has worked nothing out yet."""
    return ej.Certificate(certificate.network, certificate.switches, certificate.directions)


def _listed(certificate: ej.Certificate) -> list[Any]:
    return [np.asarray(ring) for ring in certificate.rings]


def rings() -> Iterator[Row]:
    """List three rings of ten million nodes."""
    for alpha in ((1012, 2530), (1825, 1826)):
        network = ej.EJNetwork(alpha)
        ours, memory = best(_listed, partial(_unchecked, ej.certificate(network))), peak()
        peer = best(partial(np.arange, 3 * network.order))
        work = f"three rings as arrays, 10^7 nodes, d = {network.d}"
        yield Row(work, ours, "`np.arange(3 * N)`", peer, at_most=8, note=memory)


def certificates() -> Iterator[Row]:
    """Verify certificates of more switches, and of more nodes."""

    def timed(d: int, u: int) -> float:
        return best(ej.verify_certificate, partial(_unchecked, ej.certificate((d * u, d * u + d))))

    work = "`verify_certificate`, 200,000 switches"
    yield Row(work, timed(100_001, 2), "20,000 switches", timed(10_001, 2), at_most=15, note=peak())
    work = "`verify_certificate`, 20,000 switches, 10^60 nodes"
    yield Row(work, timed(10_001, 6 * 10**25), "10^30 nodes", timed(10_001, 6 * 10**10), at_most=3)


def distances() -> Iterator[Row]:
    """Measure an EJ network of 100,000 nodes."""
    alpha = (182, 183)
    graph = ej.ej_graph(alpha)
    search = best(lambda: nx.single_source_shortest_path_length(graph, 0))
    ours = best(lambda network: (network.diameter(), network.average_distance()), lambda: ej.EJNetwork(alpha))
    peer = "one networkx breadth-first search"
    yield Row("`diameter` and `average_distance`, 10^5 nodes", ours, peer, search, faster=1000)
    u, v = np.random.default_rng(0).integers(len(graph), size=(2, 10**6))
    yield Row(
        "`distance`, 10^6 pairs of those nodes",
        best(lambda: ej.EJNetwork(alpha).distance(u, v)),
        peer,
        search,
    )


def _searched_by_igraph(lattice: ej.Lattice) -> int:
    """Return the diameter from one search, of a graph that has edges and nothing else."""
    import igraph

    nodes = np.arange(lattice.order)
    point = np.array(lattice.coordinates(nodes))
    ends = [lattice.node(*(point + np.array(step)[:, None])) for step in lattice.steps]
    pairs = zip(np.tile(nodes, len(ends)).tolist(), np.concatenate(ends).tolist(), strict=True)
    return int(igraph.Graph(lattice.order, pairs).eccentricity(0))


def lattice_diameter() -> Iterator[Row]:
    """Measure a twisted 3D torus of a million nodes, which has no closed form."""
    twisted = partial(ej.Lattice, [[80, 0, 80], [0, 80, 80], [0, 0, 160]])
    ours, memory = best(ej.Lattice.diameter, twisted), peak()
    assert twisted().diameter() == _searched_by_igraph(twisted())
    work = "`Lattice.diameter`, twisted 3D torus, 10^6 nodes"
    peer = "building the igraph and searching it once"
    yield Row(work, ours, peer, best(_searched_by_igraph, twisted), at_most=1, note=memory)


def _counted(alpha: tuple[int, int]) -> tuple[float, str]:
    """Return the time to count each cycle's edges on two fresh workers, and their peak memory."""
    import distributed

    dask: Any = distributed
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    options["silence_logs"] = logging.CRITICAL
    with dask.LocalCluster(**options) as cluster, dask.Client(cluster) as client:

        def count() -> None:
            counts = ej.to_dask(alpha)["cycle"].value_counts(split_out=1).compute()
            assert counts.tolist() == [ej.EJNetwork(alpha).order] * 3

        return best(count), " and ".join(client.run(peak).values())


def cluster() -> Iterator[Row]:
    """Count the edges of each cycle on Dask."""
    (small, less), (large, more) = _counted((1012, 2530)), _counted((3202, 8005))
    yield Row(
        "Dask edge count, 10^8 nodes", large, "10^7 nodes", small, note=f"workers: {more}; at 10^7, {less}"
    )


def dask_task() -> Iterator[Row]:
    """Pickle and unpickle what a Dask worker is sent, on a network of many switches."""
    partition = ej.to_dask((100_001, 100_001)).partitions[0]
    tasks = dict(partition.optimize().dask)
    ours, peer = best_of_each(
        lambda: pickle.loads(pickle.dumps(tasks)), partial(partition.compute, scheduler="sync")
    )
    yield Row("sending a Dask task, 200,000 switches", ours, "computing its partition", peer, at_most=3)


CASES = [rings, certificates, distances, lattice_diameter, cluster, dask_task]
