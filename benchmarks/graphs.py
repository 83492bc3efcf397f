"""Building, checking, recognising and converting graphs."""

import subprocess
import sys
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import igraph
import networkx as nx
import numpy as np

import nx_ejnet as ej
from benchmarks.orders import shuffled_against_built
from benchmarks.timing import Row, best, best_of_each, once, peak, peak_after, peak_bytes
from nx_ejnet.lattice.abelian import translations

MILLION = (320, 800)  # 998,400 nodes
LONG = 8  # seconds


def _edges(network: ej.Torus | ej.Lattice) -> Any:
    """Return the (m, 2) edges of a network, in the order of its nodes and generators."""
    if isinstance(network, ej.Lattice):
        moves = translations(network)
        return np.column_stack([np.tile(np.arange(network.order), len(moves)), moves.ravel()])
    table = ej.edge_table(network)
    return np.column_stack([table["source"], table["target"]])


def _igraph(order: int, edges: Any) -> Any:
    graph = igraph.Graph(order)
    graph.add_edges(edges)
    return graph


def shuffled(network: ej.Torus | ej.Lattice) -> Any:
    """Return a network as an igraph with no attributes, its nodes and edges in random order."""
    rng = np.random.default_rng(0)
    edges = rng.permutation(network.order)[_edges(network)]
    return _igraph(network.order, rng.permutation(edges))


def importing() -> Iterator[Row]:
    """Start a new interpreter that imports the package."""
    commands = ([sys.executable, "-c", f"import {names}"] for names in ("nx_ejnet", "networkx, numpy"))
    ours, peer = best_of_each(*(partial(subprocess.run, command, check=True) for command in commands))
    yield Row("`import nx_ejnet`", ours, "`import networkx, numpy`", peer, at_most=2)


def networkx_generators() -> Iterator[Row]:
    """Build networkx graphs with all their attributes."""
    build = partial(ej.ej_graph, (100, 250))
    memory = peak_after(build)
    ours, peer = best_of_each(build, lambda: nx.circulant_graph(97_500, [1, 100, 101]))
    yield Row("`ej_graph`, 97,500 nodes", ours, "`nx.circulant_graph`", peer, at_most=1.5, note=memory)
    ours = best(lambda: ej.torus_graph(50, 50))
    peer = best(lambda: nx.triangular_lattice_graph(50, 100, periodic=True))
    yield Row("`torus_graph(50, 50)`", ours, "`nx.triangular_lattice_graph`", peer, faster=100)


def igraph_generator() -> Iterator[Row]:
    """Build a large igraph with all its attributes."""
    build = partial(ej.ej_igraph, MILLION)
    memory, table = peak_after(build), ej.edge_table(MILLION)
    sources, targets = table["source"].tolist(), table["target"].tolist()
    ours, peer = best_of_each(build, lambda: igraph.Graph(998_400, zip(sources, targets, strict=False)))
    yield Row("`ej_igraph`, 998,400 nodes", ours, "`igraph.Graph` on lists", peer, at_most=2, note=memory)


def verification() -> Iterator[Row]:
    """Check the marks of a large igraph."""
    graph = ej.ej_igraph(MILLION)
    ours, peer = best_of_each(partial(ej.verify, graph), graph.get_edgelist)
    yield Row("`verify`, an EJ igraph of 998,400 nodes", ours, "`get_edgelist`", peer, at_most=4, note=peak())


def memory_of_verification() -> Iterator[Row]:
    """Build an igraph of two million nodes and check it, in a process that has done nothing else."""
    start = time.perf_counter()
    graph = ej.ej_igraph((540, 1080))
    building, alone = time.perf_counter() - start, peak_bytes()
    checking = once(partial(ej.verify, graph))
    growth = peak_bytes() / alone
    note, goal = f"{peak()}, {growth:.2f}x as much", ("at most 1.4x the memory", growth <= 1.4)
    work = "`ej_igraph` and `verify`, 2,041,200 nodes"
    yield Row(work, building + checking, "`ej_igraph`", building, note=note, goal=goal)


def recognition() -> Iterator[Row]:
    """Recognise, decompose and verify a large shuffled igraph."""
    graph = shuffled(ej.EJNetwork(MILLION))
    ours, peer = best_of_each(partial(ej.decompose, graph), graph.get_edgelist)
    yield Row("`decompose` on it, shuffled", ours, "`get_edgelist`", peer, at_most=12, note=peak())


def recognition_growth() -> Iterator[Row]:
    """Do the same for tori of several shapes, at 100,000 nodes and a million."""
    shapes = {
        "EJ with d = 1": (ej.EJNetwork((182, 183)), ej.EJNetwork((576, 577))),
        "square": (ej.Torus(316, 316), ej.Torus(1000, 1000)),
        "twisted": (ej.Torus(1000, 100, twist=37), ej.Torus(3125, 320, twist=117)),
        "4 wide": (ej.Torus(4, 25_000), ej.Torus(4, 250_000)),
        "3 wide": (ej.Torus(3, 33_333), ej.Torus(3, 333_333)),
    }
    for name, networks in shapes.items():
        small, large = best_of_each(*(partial(ej.decompose, shuffled(network)) for network in networks))
        yield Row(f"10^6 nodes, {name}", large, "10^5 nodes", small, at_most=15)


def _lattice_rows(name: str, small: ej.Lattice, large: ej.Lattice, at_most: float) -> Iterator[Row]:
    """Decompose a shuffled lattice at 100,000 nodes, and at a million: just once, if that takes long."""
    split, graph = partial(ej.decompose, time_limit=None), shuffled(large)
    tenth, ours = best(partial(split, shuffled(small))), once(partial(split, graph))
    work, memory = f"10^6 nodes, {name}", peak()
    peer = once(graph.get_edgelist)
    for _ in range(2):  # in turns, so that a slow spell falls on both
        if ours < LONG:
            ours = min(ours, once(partial(split, graph)))
        peer = min(peer, once(graph.get_edgelist))
    yield Row(work, ours, "`get_edgelist`", peer, at_most=at_most, note=memory)
    yield Row(work, ours, "10^5 nodes", tenth, at_most=15)


def square_torus() -> Iterator[Row]:
    """Recognise, decompose and verify a square torus."""
    return _lattice_rows("square torus", ej.Lattice([316, 316]), ej.Lattice([1000, 1000]), 12)


def uneven_tori() -> Iterator[Row]:
    """Do the same for square tori with an odd side."""
    for sides in [1002, 999], [999, 1001]:
        graph = shuffled(ej.Lattice(sides))
        ours, peer = best_of_each(partial(ej.decompose, graph), graph.get_edgelist)
        yield Row("{:,} x {:,} torus".format(*sides), ours, "`get_edgelist`", peer, at_most=12)


def lattices_as_built() -> Iterator[Row]:
    """Decompose a lattice of each kind in both orders, at about 100,000 nodes."""
    networks: list[ej.Torus | ej.Lattice] = [
        ej.EJNetwork((182, 183)),
        ej.Torus(4, 25_000),
        ej.Lattice([315, 317]),
        ej.Lattice([46, 46, 48]),
        ej.Lattice([4, 4, 6250]),
        ej.Lattice.eisenstein((7, 13), 2),
    ]
    ej.decompose(ej.lattice_graph([3, 4, 5]))  # neither order should pay for the imports
    built = [once(partial(ej.decompose, _igraph(each.order, _edges(each)))) for each in networks]
    mixed = [once(partial(ej.decompose, shuffled(each))) for each in networks]
    yield shuffled_against_built("`decompose`, six kinds of lattice, 10^5 nodes", mixed, built)


def paths_on_a_torus() -> Iterator[Row]:
    """Find paths with free ends on a whole lattice."""
    graph = shuffled(ej.Lattice([300, 300]))
    finders = ej.hamiltonian_cycle, ej.hamiltonian_path, ej.longest_path
    cycle, *paths = best_of_each(*(partial(finder, graph) for finder in finders))
    for finder, ours in zip(finders[1:], paths, strict=True):
        yield Row(f"`{finder.__name__}`, 300 x 300 torus", ours, "`hamiltonian_cycle`", cycle, at_most=3)


def piece_recognition() -> Iterator[Row]:
    """Place a 3D torus with 2% of its links dead, at two sizes."""
    graphs = [shuffled(ej.Lattice([side] * 3)) for side in (22, 47)]
    for graph in graphs:
        graph.delete_edges(range(graph.ecount() // 50))
    small, large = best_of_each(*(partial(ej.recognize_lattice, graph, partial=True) for graph in graphs))
    yield Row("Placing 10^5 nodes, 3D, 2% of links dead", large, "10^4 nodes", small, at_most=15)


def cubic_torus() -> Iterator[Row]:
    """Do the same for a 3D torus."""
    return _lattice_rows("3D torus", ej.Lattice([46, 46, 48]), ej.Lattice([100, 100, 100]), 25)


def thin_torus() -> Iterator[Row]:
    """Do the same for a 3D torus that has a short line for every two nodes."""
    return _lattice_rows("4 x 4 x 62,500", ej.Lattice([4, 4, 6250]), ej.Lattice([4, 4, 62_500]), 25)


def ej_squared() -> Iterator[Row]:
    """Do the same for the Cartesian square of an EJ network, which has degree 12."""
    small, large = (ej.Lattice.eisenstein(alpha, 2) for alpha in ((7, 13), (12, 24)))  # 309 and 1,008 nodes
    return _lattice_rows("EJ squared", small, large, 25)


def lattice_generator() -> Iterator[Row]:
    """Build a 3D torus with its rings marked."""
    sides = [50, 50, 50]
    ours, peer = best(partial(ej.lattice_graph, sides)), once(partial(nx.grid_graph, sides, periodic=True))
    yield Row("`lattice_graph([50, 50, 50])`, marked", ours, "`nx.grid_graph`", peer, faster=1)


def eisenstein_generator() -> Iterator[Row]:
    """Build an EJ network that is written as a `Lattice`."""
    alpha = 120, 180
    ours, peer = best_of_each(
        partial(ej.lattice_igraph, ej.Lattice.eisenstein(alpha)), partial(ej.ej_igraph, alpha)
    )
    yield Row("`lattice_igraph` of an EJ network, 68,400 nodes", ours, "`ej_igraph`", peer, at_most=5)


def conversion() -> Iterator[Row]:
    """Convert a labelled igraph to networkx."""
    graph = ej.to_igraph(nx.relabel_nodes(ej.torus_graph(100, 100), "node {}".format))
    ours, peer = best(lambda: ej.to_networkx(graph)), best(graph.to_networkx)
    yield Row("`to_networkx`, 10,000 labels", ours, "igraph's `to_networkx`", peer, faster=10)


BUILDING = [
    importing,
    networkx_generators,
    igraph_generator,
    lattice_generator,
    eisenstein_generator,
    conversion,
]
TRIANGULAR = [verification, memory_of_verification, recognition, recognition_growth]
LATTICES = [
    square_torus,
    uneven_tori,
    cubic_torus,
    thin_torus,
    ej_squared,
    lattices_as_built,
    paths_on_a_torus,
    piece_recognition,
]
