"""The marked edges of a network as columns, with no graph in between."""

from typing import Any

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arguments import whole
from nx_ejnet.arrays import Array, entry_limit, exact, progression
from nx_ejnet.errors import InvalidInputError, shown
from nx_ejnet.extras import optional
from nx_ejnet.lattice.alpha import Alpha
from nx_ejnet.lattice.eisenstein import as_network
from nx_ejnet.lattice.plane import DIRECTIONS
from nx_ejnet.lattice.quotient import Quotient
from nx_ejnet.lattice.triangular_torus import Torus
from nx_ejnet.switches.certificate import Certificate, moves_of, require_valid
from nx_ejnet.switches.construction import certified_moves
from nx_ejnet.switches.moves import Moves


def edge_table(
    network: Torus | Alpha | Certificate, *, start: int = 0, stop: int | None = None
) -> dict[str, Array]:
    """Return the marked edges that leave a range of nodes, along H, V and D for each node.

    Ranges that tile ``0..N`` list every edge once, with the marks of `ej_graph`.

    Parameters
    ----------
    network : Torus, alpha or Certificate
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
        If the range leaves the network, or the network is not simple and six-regular.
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
    moves = given or certified_moves(network)
    return _columns(moves, start, stop, np.tile(DIRECTIONS, stop - start))


def to_dask(network: Torus | Alpha | Certificate, *, partition_size: int = 1_000_000) -> Any:
    """Return the columns of `edge_table` as a lazy ``dask.dataframe.DataFrame``.

    It is indexed by row number, with ``direction`` categorical. Each task computes its own rows, so
    only the few links that switches move travel to a worker, as arrays. The workers need nx-ejnet
    installed. Needs the ``dask`` extra. The errors are those of `edge_table` for one partition.

    Parameters
    ----------
    network : Torus, alpha or Certificate
        Alpha is one argument, ``(12, 30)``. A certificate gives its own marks.
    partition_size : int
        Nodes in each partition, which has three times as many rows. There may be 1,000,000 partitions.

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
    moves = given or certified_moves(network)
    starts = range(0, network.order, size)
    return frames.from_map(
        _partition,
        starts,
        args=[size, moves],
        meta=_partition(0, 0, moves),
        divisions=(*(3 * start for start in starts), 3 * network.order - 1),
        label="ej-edges",
    )


def _split(network: Torus | Alpha | Certificate) -> tuple[Moves | None, Torus]:
    """Return the moves of the caller's certificate, if that is what they gave, and the network."""
    if isinstance(network, Certificate):
        require_valid(network)
        return moves_of(network), network.network
    return None, as_network(network)


def _partition(start: int, size: int, moves: Moves) -> Any:
    import pandas as pd

    stop = min(start + size, moves.quotient.order)
    codes: Any = np.tile(np.arange(3, dtype=np.int8), stop - start)
    columns = _columns(moves, start, stop, pd.Categorical.from_codes(codes, pd.Index(DIRECTIONS)))
    return pd.DataFrame(columns, index=pd.RangeIndex(3 * start, 3 * stop), copy=False)


def require_rows(network: Torus, nodes: int) -> None:
    """Refuse to list the edges of too many nodes at once."""
    limits.require(
        3 * nodes,
        entry_limit(network.order),
        of="edges to list at once",
        cure="Take shorter ranges from edge_table with start, stop, or smaller partitions from to_dask.",
    )


def link_ends(quotient: Quotient, start: int, stop: int) -> tuple[Array, Array]:
    """Return the two ends of the links that leave the nodes ``start..stop-1``."""
    nodes = exact(progression(range(start, stop)), quotient.order)
    return np.repeat(nodes, 3), quotient.targets(nodes).ravel()


def _columns(moves: Moves, start: int, stop: int, directions: Any) -> dict[str, Array]:
    source, target = link_ends(moves.quotient, start, stop)
    return {"source": source, "target": target, "direction": directions, "cycle": moves.marks(start, stop)}
