"""Finding the lattice that a damaged graph was."""

from itertools import islice
from random import Random

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from benchmarks import pieces
from tests import samples

LATTICES = [
    ej.Lattice([12, 15]),
    ej.Lattice([4, 4, 8]),
    ej.Lattice([[4, 0, 4], [0, 4, 4], [0, 0, 8]]),
    ej.Lattice([2] * 7),
    ej.Lattice.gaussian((7, 10)),
    ej.Lattice.eisenstein((7, 8)),
]


def placed(graph):
    """Return the lattice that a shuffled copy of the graph is laid on, having checked every edge."""
    graph = samples.shuffled(graph)
    found = ej.recognize_lattice(graph, partial=True)
    whole, place = ej.lattice_graph(found.network, cycles=False), found.mapping
    assert len(set(place.values())) == len(graph)
    assert all(whole.has_edge(place[u], place[v]) for u, v in graph.edges)
    return found.network


@pytest.mark.parametrize("damage", ["links", "links at one node", "a node"])
@pytest.mark.parametrize("lattice", LATTICES, ids=repr)
def test_a_damaged_lattice_is_laid_on_a_whole_one(lattice, damage):
    for rng in map(Random, range(2)):
        graph = ej.lattice_graph(lattice, cycles=False)
        if damage == "a node":
            graph.remove_node(rng.randrange(lattice.order))
        else:
            graph.remove_edges_from(rng.sample(list(graph.edges(None if damage == "links" else 0)), 2))
        assert placed(graph).order == lattice.order


@pytest.mark.parametrize(
    "graph", [samples.klein_bottle(9, 10), nx.random_regular_graph(4, 80, seed=0), nx.petersen_graph()]
)
def test_other_damaged_graphs_are_declined(graph):
    with pytest.raises(ej.NotATorusError):
        ej.recognize_lattice(nx.Graph(list(graph.edges)[1:]), partial=True)


def test_a_sample_of_the_sweep():
    rng = Random(5)
    assert [piece for piece in islice(pieces.pieces(rng), 30) if not pieces.is_placed(piece.graph)] == []
    assert not any(map(pieces.is_placed, islice(pieces.impostors(rng), 8)))


@pytest.mark.parametrize(("sides", "block"), [([16, 16], [2, 2]), ([8, 8, 8], [2, 2, 2]), ([9, 12], [4, 5])])
def test_a_dead_board_leaves_the_lattice_as_it_was(sides, block):
    graph = nx.grid_graph(sides[::-1], periodic=True)
    graph.remove_nodes_from(np.ndindex(*block))
    assert placed(graph) == ej.Lattice(sides)


@pytest.mark.parametrize("periodic", [(True, False), (False, True), False])
def test_an_open_side_is_one_whose_wrap_around_links_are_dead(periodic):
    graph = nx.grid_2d_graph(8, 10, periodic=periodic)
    assert placed(graph) == ej.Lattice([8, 10])
    with pytest.raises(ej.NotATorusError, match="partial=True"):
        ej.recognize_lattice(graph)
    assert ej.decompose(graph, 1).embedding is None


def test_a_triangular_torus_is_placed_with_a_fifth_of_its_links_dead():
    graph = ej.torus_graph(20, 18)
    graph.remove_edges_from(Random(0).sample(list(graph.edges), 216))
    assert placed(graph).order == 360
