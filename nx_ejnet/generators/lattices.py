"""Square, 3D and twisted tori, and every other lattice, as graphs."""

from random import Random
from typing import Any

import networkx as nx
import numpy as np

from nx_ejnet import limits
from nx_ejnet.arguments import flag
from nx_ejnet.arrays import Array
from nx_ejnet.errors import InvalidInputError, NoDecompositionError, shown
from nx_ejnet.generators.building import Plan, as_igraph, as_networkx, require_nodes
from nx_ejnet.lattice.abelian import Lattice, Vectors, translations
from nx_ejnet.search.budget import Clock
from nx_ejnet.search.instance import ImpossibleError
from nx_ejnet.search.lattice.cayley import CayleyGraph
from nx_ejnet.search.lattice.rings import undirected_rings


def lattice_graph(
    periods: Lattice | Vectors,
    steps: Vectors | None = None,
    *,
    cycles: bool = True,
    create_using: Any = None,
    max_nodes: int | None = 2_000_000,
) -> "nx.Graph[int]":
    """Return the networkx graph of a torus, a hypercube, a circulant or any lattice, with its rings marked.

    Nodes are ``0..N-1`` as `Lattice` numbers them, with their coordinates in ``x0``, ``x1``, ...
    Edges have ``direction``, the index of their step, and ``cycle``: one of degree // 2 rings, or
    -1 for the matching that an odd degree leaves. Where every step gives two links a node, ring i
    is the lines of step i, switched. The marks are the same in every process.

    Parameters
    ----------
    periods, steps
        A `Lattice`, or its arguments.
    cycles : bool
        If False, edges get no ``cycle``.
    create_using : networkx graph class or instance, optional
        An instance is cleared first. A directed graph gets both arcs of every link. Only a
        multigraph keeps loops and repeated links, so there a side of 2 is a double link.
    max_nodes : int or None
        Refuse a larger lattice. None lifts the limit.

    Raises
    ------
    InvalidInputError
        As for `Lattice`, or if a multigraph would have loops and `cycles` is true.
    TooLargeError
        Past `max_nodes`.
    NoDecompositionError
        If the rings are proved not to exist, as in the multigraph of ``[2, 5]``. No simple lattice
        is known to lack them.

    Examples
    --------
    >>> ej.verify(ej.lattice_graph([16, 20, 28]))
    Valid: 3 edge-disjoint Hamiltonian cycles on 8960 nodes, with 0 edges left over.
    >>> ej.verify(ej.lattice_graph([2] * 5))
    Valid: 2 edge-disjoint Hamiltonian cycles on 32 nodes, with 16 edges left over.
    """
    return as_networkx(create_using, _plan, periods, steps, cycles, max_nodes)


def lattice_igraph(
    periods: Lattice | Vectors,
    steps: Vectors | None = None,
    *,
    cycles: bool = True,
    max_nodes: int | None = 20_000_000,
) -> Any:
    """Return `lattice_graph` as an ``igraph.Graph``, with the same numbering, attributes and errors.

    Parameters
    ----------
    periods, steps, cycles, max_nodes
        As for `lattice_graph`.

    Examples
    --------
    >>> ej.lattice_igraph(ej.Lattice.gaussian(6 + 8j)).es["cycle"].count(1)
    100
    """
    return as_igraph(_plan(periods, steps, cycles, max_nodes, parallel=False))


def _plan(periods: Any, steps: Any, cycles: bool, max_nodes: int | None, *, parallel: bool) -> Plan:
    if isinstance(periods, Lattice) and steps is not None:
        raise InvalidInputError(f"steps is {shown(steps)}, but {periods} has its own. Leave steps out.")
    lattice = periods if isinstance(periods, Lattice) else Lattice(periods, steps)
    marked, cure = flag(cycles, "cycles"), "pass smaller periods"
    require_nodes(lattice, max_nodes, cure)
    links = lattice.order * len(lattice.steps)
    limits.require(links, limits.ARRAY_ENTRIES, of=f"links in {lattice}", cure=f"{cure.capitalize()}.")
    moves = translations(lattice)
    if marked and parallel and not moves[:, 0].all():
        raise InvalidInputError(
            f"Step {moves[:, 0].argmin()} of {lattice} comes back to where it starts, and no ring can use "
            "a loop. Leave that step out, or pass cycles=False for the graph alone."
        )
    full, halves = (list(range(len(moves))), []) if parallel else _distinct(moves)
    mesh = CayleyGraph.of(moves[full], moves[halves])
    directions = np.array([*np.repeat(full, 2), *halves], dtype=np.int8)[mesh.generators]
    point = {f"x{i}": x for i, x in enumerate(lattice.coordinates(np.arange(lattice.order)))}
    try:
        marks = undirected_rings(mesh, mesh.degree // 2, Random(0), Clock()) if marked else None
    except ImpossibleError:
        raise NoDecompositionError(f"{lattice} does not split into rings. Pass cycles=False.") from None
    u, v = mesh.ends.T
    return Plan(lattice.order, {"name": repr(lattice)}, point, u, v, directions, range(len(moves)), marks)


def _distinct(moves: Array) -> tuple[list[int], list[int]]:
    """Return the steps that give a simple graph two new links at each node, and those that give one."""
    seen, full, halves = {0}, list[int](), list[int]()
    for step, move in enumerate(moves):
        if move[0] not in seen:
            seen |= (ends := {move[0], move.argmin()})
            (full if len(ends) == 2 else halves).append(step)
    return full, halves
