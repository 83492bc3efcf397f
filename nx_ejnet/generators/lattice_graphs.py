"""The generators: EJ networks, tori and all other lattices as graphs, with each edge marked by its ring.

Each draws up a `Blueprint` of arrays, from which a networkx or an igraph graph is filled.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import networkx as nx
import numpy as np

from nx_ejnet.arrays.integers import Array, integers
from nx_ejnet.arrays.traversals import NO_CYCLE, pair_codes
from nx_ejnet.calls import limits
from nx_ejnet.calls.arguments import ceiling, flag, seconds
from nx_ejnet.calls.budget import Clock
from nx_ejnet.calls.interrupts import all_or_nothing
from nx_ejnet.calls.request import Request
from nx_ejnet.drawing.layout import network_positions, require_flat
from nx_ejnet.errors import InvalidInputError, NoDecompositionError, SearchTimeoutError, shown
from nx_ejnet.generators.edge_columns import require_rows
from nx_ejnet.lattice.abelian import Lattice, Vectors, as_lattice, translations
from nx_ejnet.lattice.eisenstein import Alpha, EJNetwork, write_alpha
from nx_ejnet.lattice.network import link_ends
from nx_ejnet.lattice.triangular_grid import DIRECTIONS
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of
from nx_ejnet.rings.job import Job
from nx_ejnet.rings.ladder import solve
from nx_ejnet.rings.patching.cayley import CayleyGraph
from nx_ejnet.rings.search.instance import ImpossibleError
from nx_ejnet.switches.construction import has_certificate, link_marks

if TYPE_CHECKING:  # which always has typing_extensions. Python's own TypeVar takes a default only from 3.13
    from typing_extensions import TypeVar

    GraphClass = TypeVar("GraphClass", bound=nx.Graph[Any], default=nx.Graph[int])


def ej_graph(
    alpha: Alpha | Torus,
    b: int | None = None,
    *,
    cycles: bool = True,
    with_positions: bool = False,
    create_using: "type[GraphClass] | nx.Graph[Any] | None" = None,
    max_nodes: int | None = 2_000_000,
) -> "GraphClass":
    """Return the networkx graph of the Eisenstein-Jacobi network of a + b*rho, with its three rings marked.

    Nodes are ``0..N-1`` in order, as `EJNetwork` numbers them, with their coordinates in ``x``
    and ``y``. Edges have ``cycle`` (0, 1 or 2) and ``direction`` ("H", "V" or "D"). The graph
    has ``name`` and ``alpha``. Every value is a plain int or str. Time and memory are O(N).
    `get_decomposition` lists the marked rings in order.

    Parameters
    ----------
    alpha : pair of int, int, str or EJNetwork
        ``(12, 30)`` or ``"12+30rho"``, in any orientation.
    b : int, optional
        If given, `alpha` is the integer a.
    cycles : bool
        If False, edges get no ``cycle``, and a network too small to be simple and six-regular
        is allowed: it gives its underlying simple graph, or all 3N links in a multigraph.
    with_positions : bool
        Give each node ``pos``, where `lattice_layout` places it. Each edge gets ``wraps``, which is true if
        it leaves the picture.
    create_using : networkx graph class or instance, optional
        An instance is cleared first. A directed graph gets both arcs of every link.
    max_nodes : int or None
        Refuse a larger network. None lifts the limit.

    Raises
    ------
    InvalidInputError
        If `alpha` is not a generator, or `cycles` is true and the network is too small (N is 1, 3 or 4).
    TooLargeError
        Past `max_nodes`.

    Examples
    --------
    >>> G = ej.ej_graph((12, 30))
    >>> len(G), G.edges[0, 1]
    (1404, {'cycle': 2, 'direction': 'H'})
    """
    return _as_networkx(create_using, _torus_blueprint, _network(alpha, b), cycles, with_positions, max_nodes)


def ej_igraph(
    alpha: Alpha | Torus,
    b: int | None = None,
    *,
    cycles: bool = True,
    with_positions: bool = False,
    max_nodes: int | None = 20_000_000,
) -> Any:
    """Return `ej_graph` as an ``igraph.Graph``, with the same numbering, attributes and errors.

    Edges ``3*node``, ``3*node + 1`` and ``3*node + 2`` leave a node along H, V and D.
    `get_decomposition` lists the marked rings in order.

    Parameters
    ----------
    alpha, b, cycles, with_positions, max_nodes
        As for `ej_graph`. The positions are in the graph attribute ``layout``, for ``igraph.plot``.

    Examples
    --------
    >>> g = ej.ej_igraph("12+30rho")
    >>> g.vcount(), g.es["cycle"].count(0)
    (1404, 1404)
    """
    return _as_igraph(_torus_blueprint(_network(alpha, b), cycles, with_positions, max_nodes, parallel=False))


def torus_graph(
    width: int,
    height: int,
    *,
    twist: int = 0,
    cycles: bool = True,
    with_positions: bool = False,
    create_using: "type[GraphClass] | nx.Graph[Any] | None" = None,
    max_nodes: int | None = 2_000_000,
) -> "GraphClass":
    """Return the networkx graph of a triangular torus, with its three rings marked.

    It is like `ej_graph`, errors included, with ``width``, ``height`` and ``twist`` in place of ``alpha``.
    For square and 3D tori, call `lattice_graph`.
    `get_decomposition` lists the marked rings in order.

    Parameters
    ----------
    width, height, twist : int
        As for `Torus`.
    cycles, with_positions, create_using, max_nodes
        As for `ej_graph`.

    Examples
    --------
    >>> ej.verify(ej.torus_graph(48, 24))
    Valid: 3 edge-disjoint Hamiltonian cycles on 1152 nodes, with 0 edges left over.
    """
    torus = Torus(width, height, twist=twist)
    return _as_networkx(create_using, _torus_blueprint, torus, cycles, with_positions, max_nodes)


def torus_igraph(
    width: int,
    height: int,
    *,
    twist: int = 0,
    cycles: bool = True,
    with_positions: bool = False,
    max_nodes: int | None = 20_000_000,
) -> Any:
    """Return `torus_graph` as an ``igraph.Graph``, with the same numbering, attributes and errors.

    `get_decomposition` lists the marked rings in order.

    Parameters
    ----------
    width, height, twist, cycles, with_positions, max_nodes
        As for `torus_graph`. The positions are in the graph attribute ``layout``, for ``igraph.plot``.

    Examples
    --------
    >>> ej.torus_igraph(48, 24).ecount()
    3456
    """
    torus = Torus(width, height, twist=twist)
    return _as_igraph(_torus_blueprint(torus, cycles, with_positions, max_nodes, parallel=False))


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
    return _as_networkx(
        create_using, _lattice_blueprint, lattice, cycles, with_positions, max_nodes, time_limit
    )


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
    return _as_igraph(
        _lattice_blueprint(lattice, cycles, with_positions, max_nodes, time_limit, parallel=False)
    )


class Blueprint(NamedTuple):
    """All that a generated graph holds."""

    order: int
    description: dict[str, int | str]
    coordinates: dict[str, Array]  # each (nodes,)
    u: Array
    v: Array
    directions: Array  # (edges,) indices into `names`
    names: Sequence[int | str]
    cycles: Array | None
    positions: list[tuple[float, float]] | None = None
    wraps: Array | None = None  # (edges,) given with the positions

    def placed(self, positions: Array) -> "Blueprint":
        """Add (nodes, 2) positions, among which an edge has length 1 unless it leaves the picture."""
        x, y = positions.T
        lengths = np.linalg.norm(positions[self.u] - positions[self.v], axis=1)
        pairs = list(zip(x.tolist(), y.tolist(), strict=True))
        return self._replace(positions=pairs, wraps=~np.isclose(lengths, 1))


def _network(alpha: Any, b: int | None) -> EJNetwork:
    return EJNetwork(alpha if b is None else (alpha, b))


def _torus_blueprint(
    network: Torus, cycles: bool, with_positions: bool, max_nodes: int | None, *, parallel: bool
) -> Blueprint:
    """Return what the graph holds. Loops and repeats stay only if it takes `parallel` edges."""
    order, marked = network.order, flag(cycles, "cycles")
    placed = flag(with_positions, "with_positions")
    instead = "use certificate, edge_table and the methods of Torus and EJNetwork, which need no graph"
    _require_nodes(network, max_nodes, instead)
    require_rows(network, order)
    marks = link_marks(network) if marked else None
    u, v = link_ends(network, 0, order)
    directions = np.tile(np.arange(3, dtype=np.int8), order)
    if not (parallel or quotient_of(network).is_simple):
        _, firsts = np.unique(pair_codes(order, u, v), return_index=True)
        firsts.sort()
        kept = firsts[u[firsts] != v[firsts]]
        u, v, directions = u[kept], v[kept], directions[kept]
    x, y = network.coordinates(np.arange(order))
    coordinates = {"x": x, "y": y}
    blueprint = Blueprint(order, _description(network), coordinates, u, v, directions, DIRECTIONS, marks)
    return blueprint.placed(network_positions(network)) if placed else blueprint


def _description(network: Torus) -> dict[str, int | str]:
    if isinstance(network, EJNetwork):
        alpha = write_alpha(*network.alpha)
        return {"name": f"EJ network {alpha}", "alpha": alpha}
    return {"name": repr(network), "width": network.width, "height": network.height, "twist": network.twist}


def _lattice_blueprint(
    lattice: Lattice, cycles: Any, with_positions: Any, max_nodes: Any, time_limit: Any, *, parallel: bool
) -> Blueprint:
    """Return what the graph holds. Loops and repeats stay only if it takes `parallel` edges."""
    marked = flag(cycles, "cycles")
    placed = flag(with_positions, "with_positions")
    if placed:
        require_flat(lattice)
    clock = Clock(seconds(time_limit, "time_limit"), paused=True)
    _require_nodes(lattice, max_nodes, "pass smaller periods")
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


def _require_nodes(network: Any, max_nodes: int | None, instead: str) -> None:
    """Refuse a network that is larger than the caller allows, and say what to do `instead`."""
    limits.require(
        network.order,
        ceiling(max_nodes, "max_nodes"),
        of=f"nodes in the graph of {network}",
        cure=f"Raise max_nodes (igraph holds ten times as many as networkx), or {instead}.",
    )


def _as_networkx(
    create_using: "type[GraphClass] | nx.Graph[Any] | None",
    planned: Callable[..., Blueprint],
    *arguments: Any,
) -> "GraphClass":
    """Fill a graph with ``planned(*arguments, parallel=...)``. On any failure, it stays as it was."""
    model = nx.Graph if create_using is None else create_using
    graph = model() if isinstance(model, type) and issubclass(model, nx.Graph) else model
    if not isinstance(graph, nx.Graph) or nx.is_frozen(graph):
        raise InvalidInputError(
            f"create_using is {shown(create_using)}, which cannot be filled. "
            "Pass a networkx graph class, such as nx.MultiGraph, or an instance that is not frozen."
        )
    blueprint = planned(*arguments, parallel=graph.is_multigraph())
    restore = _restorer(graph)
    all_or_nothing(lambda: _fill(graph, blueprint), undo=restore)
    return cast("GraphClass", graph)


def _restorer(graph: "nx.Graph[Any]") -> Callable[[], None]:
    """Return a function that gives a graph back what it holds now."""
    description = dict(graph.graph)
    nodes = list(graph.nodes(data=True))
    with_keys: dict[str, Any] = {"keys": True} if graph.is_multigraph() else {}
    edges = list(graph.edges(data=True, **with_keys))

    def restore() -> None:
        graph.clear()
        graph.graph.update(description)
        graph.add_nodes_from(nodes)
        graph.add_edges_from(edges)

    return restore


def _fill(graph: "nx.Graph[int]", blueprint: Blueprint) -> None:
    graph.clear()
    nodes = list(range(blueprint.order))
    graph.graph.update(blueprint.description)
    graph.add_nodes_from(nodes)
    columns = {name: values.tolist() for name, values in blueprint.coordinates.items()}
    if blueprint.positions is not None:
        columns["pos"] = blueprint.positions
    for name, values in columns.items():
        for data, value in zip(graph.nodes.values(), values, strict=True):
            data[name] = value

    kinds, attributes = _kinds_of_edge(blueprint)
    ways = [(blueprint.u, blueprint.v)]
    if graph.is_directed():
        ways.append((blueprint.v, blueprint.u))
    for u, v in ways:
        # Taking the ends from `nodes` keeps one int object for each node, not seven.
        tails = map(nodes.__getitem__, integers(u))
        heads = map(nodes.__getitem__, integers(v))
        contents = map(attributes.__getitem__, integers(kinds))
        graph.add_edges_from(zip(tails, heads, contents, strict=True))


def _kinds_of_edge(blueprint: Blueprint) -> tuple[Array, list[dict[str, Any]]]:
    """Return each edge's place in a list of attribute dicts. networkx copies them, so a few serve all."""
    kinds = blueprint.directions.astype(np.int16)
    attributes: list[dict[str, Any]] = [{"direction": name} for name in blueprint.names]
    if blueprint.cycles is not None:
        rings = range(NO_CYCLE, int(blueprint.cycles.max(initial=NO_CYCLE)) + 1)
        kinds += len(attributes) * (blueprint.cycles.astype(np.int16) - NO_CYCLE)
        attributes = [{"cycle": ring, **others} for ring in rings for others in attributes]
    if blueprint.wraps is not None:
        kinds += len(attributes) * blueprint.wraps
        attributes = [{**others, "wraps": wraps} for wraps in (False, True) for others in attributes]
    return kinds, attributes


def _as_igraph(blueprint: Blueprint) -> Any:
    """Return the blueprint as an ``igraph.Graph``."""
    import igraph

    pairs = zip(integers(blueprint.u), integers(blueprint.v), strict=True)
    graph = igraph.Graph(blueprint.order, pairs, graph_attrs=blueprint.description)
    for name, values in blueprint.coordinates.items():
        graph.vs[name] = integers(values)
    if blueprint.cycles is not None:
        graph.es["cycle"] = integers(blueprint.cycles)
    names = np.array(blueprint.names, dtype=object)
    graph.es["direction"] = names[blueprint.directions].tolist()
    if blueprint.wraps is not None:
        graph["layout"] = blueprint.positions
        graph.es["wraps"] = blueprint.wraps.tolist()
    return graph
