"""Square, 3D and twisted tori, and every other lattice, as graphs."""

from contextlib import suppress
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from nx_ejnet.arrays.integers import Array
from nx_ejnet.arrays.traversals import NO_CYCLE
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import flag, seconds
from nx_ejnet.calls.budget import Clock
from nx_ejnet.calls.request import Request
from nx_ejnet.drawing.layout import network_positions, require_flat
from nx_ejnet.errors import InvalidInputError, NoDecompositionError, SearchTimeoutError, shown
from nx_ejnet.generators.building import Blueprint, as_igraph, as_networkx, require_nodes
from nx_ejnet.lattice.abelian import Lattice, Vectors, as_lattice, translations
from nx_ejnet.lattice.triangular_torus import Torus
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import solve
from nx_ejnet.rings.patching.cayley import CayleyGraph
from nx_ejnet.rings.search.instance import ImpossibleError
from nx_ejnet.switches.construction import has_certificate, link_marks

if TYPE_CHECKING:
    from nx_ejnet.generators.building import GraphClass


def lattice_graph(
    periods: Lattice | Torus | Vectors,
    steps: Vectors | None = None,
    *,
    cycles: bool = True,
    with_positions: bool = False,
    create_using: "type[GraphClass] | nx.Graph[Any] | None" = None,
    max_nodes: int | None = 2_000_000,
    time_limit: float | None = 60.0,
) -> "GraphClass":
    """Return the networkx graph of a torus, a hypercube, a circulant or any lattice, with its rings marked.

    Nodes are ``0..N-1`` as `Lattice` numbers them, with their coordinates in ``x0``, ``x1``, ...
    Edges have ``direction``, the index of their step, and ``cycle``: one of degree // 2 rings, or
    -1 for the matching that an odd degree leaves. Where every step gives two links a node, ring i
    is the lines of step i, switched. The marks are those of `certificate` if that serves the lattice.
    They are the same in every process, and `get_decomposition` lists their rings in order.

    Parameters
    ----------
    periods, steps
        A `Lattice`, or its arguments. A `Torus` or `EJNetwork` keeps its node numbers, with ``x0`` for y.
    cycles : bool
        If False, edges get no ``cycle``.
    with_positions : bool
        Give each node ``pos``, where `lattice_layout` places it. Each edge gets ``wraps``, which is true if
        it leaves the picture or its layer. It is refused past three different steps.
    create_using : networkx graph class or instance, optional
        An instance is cleared first. A directed graph gets both arcs of every link. Only a
        multigraph keeps loops and repeated links, so there a side of 2 is a double link.
    max_nodes : int or None
        Refuse a larger lattice. None lifts the limit.
    time_limit : float or None
        Seconds for the general search, which only a few narrow lattices need. Building the graph and
        switching its lines do not count. None lifts it.

    Raises
    ------
    InvalidInputError
        As for `Lattice`, or if a multigraph would have loops and `cycles` is true.
    TooLargeError
        Past `max_nodes`.
    NoDecompositionError
        If the rings are proved not to exist, as in the multigraph of ``[2, 5]``. No simple lattice
        is known to lack them.
    SearchTimeoutError
        Past `time_limit`.

    Examples
    --------
    >>> ej.verify(ej.lattice_graph([16, 20, 28]))
    Valid: 3 edge-disjoint Hamiltonian cycles on 8960 nodes, with 0 edges left over.
    >>> ej.verify(ej.lattice_graph([2] * 5))
    Valid: 2 edge-disjoint Hamiltonian cycles on 32 nodes, with 16 edges left over.
    """
    lattice = _lattice(periods, steps)
    return as_networkx(create_using, _blueprint, lattice, cycles, with_positions, max_nodes, time_limit)


def lattice_igraph(
    periods: Lattice | Torus | Vectors,
    steps: Vectors | None = None,
    *,
    cycles: bool = True,
    with_positions: bool = False,
    max_nodes: int | None = 20_000_000,
    time_limit: float | None = 60.0,
) -> Any:
    """Return `lattice_graph` as an ``igraph.Graph``, with the same numbering, attributes and errors.

    `get_decomposition` lists the marked rings in order.

    Parameters
    ----------
    periods, steps, cycles, with_positions, max_nodes, time_limit
        As for `lattice_graph`. The positions are in the graph attribute ``layout``, for ``igraph.plot``.

    Examples
    --------
    >>> ej.lattice_igraph(ej.Lattice.gaussian(6 + 8j)).es["cycle"].count(1)
    100
    """
    lattice = _lattice(periods, steps)
    return as_igraph(_blueprint(lattice, cycles, with_positions, max_nodes, time_limit, parallel=False))


def _blueprint(
    lattice: Lattice, cycles: Any, with_positions: Any, max_nodes: Any, time_limit: Any, *, parallel: bool
) -> Blueprint:
    """Return what the graph holds. Loops and repeats stay only if it takes `parallel` edges."""
    marked = flag(cycles, "cycles")
    placed = flag(with_positions, "with_positions")
    if placed:
        require_flat(lattice)
    clock = Clock(seconds(time_limit, "time_limit"), paused=True)
    require_nodes(lattice, max_nodes, "pass smaller periods")
    links = lattice.order * len(lattice.steps)
    limits.require(links, limits.ARRAY_ENTRIES, of=f"links in {lattice}", cure="Pass smaller periods.")

    moves = translations(lattice)
    after_origin = moves[:, 0]
    if marked and parallel and not after_origin.all():
        raise InvalidInputError(
            f"Step {after_origin.argmin()} of {lattice} comes back to where it starts, and no ring can use "
            "a loop. Leave that step out, or pass cycles=False for the graph alone."
        )
    all_steps = range(len(moves))
    two_way, involutions = (list(all_steps), []) if parallel else _distinct_steps(moves)
    cayley = CayleyGraph.of(moves[two_way], moves[involutions])
    step_of_generator = np.array([*np.repeat(two_way, 2), *involutions], dtype=np.int8)

    point = lattice.coordinates(np.arange(lattice.order))
    coordinates = {f"x{axis}": values for axis, values in enumerate(point)}
    u, v = cayley.ends.T
    directions = step_of_generator[cayley.generators]
    marks = _marks(lattice, cayley, clock) if marked else None
    name = repr(lattice)  # from which `lattice_layout` reads the lattice back
    blueprint = Blueprint(lattice.order, {"name": name}, coordinates, u, v, directions, all_steps, marks)
    return blueprint.placed(network_positions(lattice)) if placed else blueprint


def _lattice(periods: Any, steps: Any) -> Lattice:
    if not isinstance(periods, Lattice | Torus):
        return Lattice(periods, steps)
    if steps is not None:
        raise InvalidInputError(f"steps is {shown(steps)}, but {periods} has its own. Leave steps out.")
    return as_lattice(periods)


def _distinct_steps(moves: Array) -> tuple[list[int], list[int]]:
    """Return the steps that give a simple graph two new links at each node, and those that give one."""
    seen = {0}  # node 0, and its neighbours so far
    two_way, involutions = [], []
    for step, move in enumerate(moves):
        after, before = move[0], move.argmin()
        if after in seen:
            continue
        seen |= {after, before}
        if after == before:
            involutions.append(step)
        else:
            two_way.append(step)
    return two_way, involutions


def _marks(lattice: Lattice, cayley: CayleyGraph, clock: Clock) -> Array:
    """Return the ring of each link."""
    k = cayley.degree // 2
    if not k:
        return np.full(len(cayley.ends), NO_CYCLE)
    if has_certificate(lattice):
        with suppress(SearchTimeoutError):  # none of the rules fits
            return link_marks(lattice).reshape(-1, k).T.ravel()  # the Cayley graph lists links step by step
    job = Job.on_cayley_graph(lattice, cayley, Request(k, directed=False, seed=0, clock=clock))
    try:
        return solve(job, k).cycle_of
    except ImpossibleError:
        raise NoDecompositionError(f"{lattice} does not split into rings. Pass cycles=False.") from None
    except SearchTimeoutError:
        raise SearchTimeoutError(
            f"The search for the rings of {lattice} reached time_limit={clock.seconds:g} seconds, and they "
            "may not exist. Pass cycles=False for the graph alone, or raise time_limit (None lifts it)."
        ) from None
