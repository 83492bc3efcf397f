"""The marked edges of a network as columns, with no graph in between."""

from typing import Any

import numpy as np

from nx_ejnet.arrays.integers import Array, entry_limit
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import whole
from nx_ejnet.calls.extras import optional
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.lattice.eisenstein import Alpha
from nx_ejnet.lattice.network import link_ends, step_count
from nx_ejnet.lattice.triangular_grid import DIRECTIONS
from nx_ejnet.lattice.triangular_torus import Torus
from nx_ejnet.switches.certificate import Certificate, LinkRings, link_rings
from nx_ejnet.switches.chart import AnyNetwork, as_network
from nx_ejnet.switches.construction import certificate


def edge_table(
    network: AnyNetwork | Alpha | Certificate, *, start: int = 0, stop: int | None = None
) -> dict[str, Array]:
    """Return the marked edges that leave a range of nodes, along each step for each node.

    Ranges that tile ``0..N`` list every edge once, with the directions and marks of `ej_graph`,
    or for a `Lattice` of `lattice_graph`.

    Parameters
    ----------
    network : Torus, Lattice, alpha or Certificate
        Alpha is one argument, ``(12, 30)``. A certificate gives its own marks.
    start, stop : int
        The nodes ``start..stop-1``. The default is all of them.

    Returns
    -------
    dict of arrays
        ``source``, ``target``, ``direction`` and ``cycle``. On a network of 2**60 nodes or
        more, the first two hold Python integers.

    Raises
    ------
    InvalidInputError
        If the range leaves the network, or `certificate` does not serve the network.
    TooLargeError
        Past 300,000,000 rows (20,000,000 of Python integers), or 5,000,000 switches.

    Examples
    --------
    >>> table = ej.edge_table((12, 30), stop=1)
    >>> table["target"].tolist(), table["direction"].tolist(), table["cycle"].tolist()
    ([1, 234, 235], ['H', 'V', 'D'], [2, 0, 2])
    """
    given, network = _split(network)
    start = whole(start, "start", minimum=0)
    stop = network.order if stop is None else whole(stop, "stop", minimum=0)
    if not start <= stop <= network.order:
        raise InvalidInputError(
            f"start={shown(start)} and stop={shown(stop)} are not a range of nodes of {network}. "
            f"Keep start <= stop <= {shown(network.order)}."
        )
    require_rows(network, stop - start)
    rings = link_rings(given or certificate(network))
    names = np.array(DIRECTIONS) if isinstance(network, Torus) else _steps(network)
    return _columns(rings, start, stop, np.tile(names, stop - start))


def to_dask(network: AnyNetwork | Alpha | Certificate, *, partition_size: int = 1_000_000) -> Any:
    """Return the columns of `edge_table` as a lazy ``dask.dataframe.DataFrame``.

    It is indexed by row number, and the ``direction`` of a `Torus` is categorical. Each task computes its
    own rows, so only the few links that switches move travel to a worker, as arrays. The workers need
    nx-ejnet installed. Needs the ``dask`` extra. The errors are those of `edge_table` for one partition.

    Parameters
    ----------
    network : Torus, Lattice, alpha or Certificate
        Alpha is one argument, ``(12, 30)``. A certificate gives its own marks.
    partition_size : int
        Nodes in each partition, with a row for each step of each. There may be 1,000,000 partitions.

    Examples
    --------
    >>> edges = ej.to_dask((12, 30), partition_size=500)
    >>> edges.npartitions, edges["cycle"].value_counts().compute().tolist()
    (3, [1404, 1404, 1404])
    """
    given, network = _split(network)
    size = min(whole(partition_size, "partition_size", minimum=1), network.order)
    limits.require(
        -(-network.order // size),
        limits.PARTITIONS,
        of="partitions",
        cure="Raise partition_size, or take the ranges that you need from edge_table.",
    )
    require_rows(network, size)
    frames = optional("dask.dataframe", extra="dask")
    rings = link_rings(given or certificate(network))
    k = step_count(network)
    starts = range(0, network.order, size)
    return frames.from_map(
        _partition,
        starts,
        args=[size, rings],
        meta=_partition(0, 0, rings),
        divisions=(*(k * start for start in starts), k * network.order - 1),
        label="ej-edges",
    )


def _split(network: AnyNetwork | Alpha | Certificate) -> tuple[Certificate | None, AnyNetwork]:
    """Return the caller's certificate, if that is what they gave, and the network."""
    if isinstance(network, Certificate):
        return network, network.network
    return None, as_network(network)


def _steps(network: AnyNetwork) -> Array:
    return np.arange(step_count(network), dtype=np.int8)


def _partition(start: int, size: int, rings: LinkRings) -> Any:
    import pandas as pd

    network = rings.network
    stop = min(start + size, network.order)
    directions: Any = np.tile(_steps(network), stop - start)
    if isinstance(network, Torus):
        directions = pd.Categorical.from_codes(directions, pd.Index(DIRECTIONS))
    k = step_count(network)
    rows = pd.RangeIndex(k * start, k * stop)
    return pd.DataFrame(_columns(rings, start, stop, directions), index=rows, copy=False)


def require_rows(network: AnyNetwork, nodes: int) -> None:
    """Refuse to list the edges of too many nodes at once."""
    limits.require(
        step_count(network) * nodes,
        entry_limit(network.order),
        of="edges to list at once",
        cure="Take shorter ranges from edge_table with start, stop, or smaller partitions from to_dask.",
    )


def _columns(rings: LinkRings, start: int, stop: int, directions: Any) -> dict[str, Array]:
    source, target = link_ends(rings.network, start, stop)
    return {"source": source, "target": target, "direction": directions, "cycle": rings.of_nodes(start, stop)}
