from itertools import count
from random import Random
from types import SimpleNamespace

import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet.recognition import pieces as propagation
from nx_ejnet.recognition.squares import Adjacency
from tests import oracle


@pytest.mark.parametrize(
    ("graph", "dead"),
    [
        (nx.circulant_graph(300, range(1, 33)), 150),
        (nx.complete_graph(64), 45),
        (nx.complete_bipartite_graph(60, 60), 40),
    ],
    ids=["circulant", "complete", "bipartite"],
)
def test_dense_graphs_are_declined_from_a_sample(graph, dead, monkeypatch):
    graph.remove_edges_from(Random(0).sample(list(graph.edges), dead))
    monkeypatch.delattr(Adjacency, "squares")
    assert oracle.are_disjoint_cycles(graph, graph.edges, [ej.hamiltonian_cycle(graph)])


def test_placing_a_piece_heeds_the_clock(monkeypatch):
    monkeypatch.setattr("nx_ejnet.calls.budget.time", SimpleNamespace(monotonic=count().__next__))
    monkeypatch.delattr("nx_ejnet.recognition.identify.enclosing_lattice")
    with pytest.raises(ej.SearchTimeoutError):
        ej.hamiltonian_cycle(nx.grid_2d_graph(30, 30), time_limit=2)


def test_a_search_soon_gives_up_on_a_graph_that_only_looks_like_a_piece(monkeypatch):
    graph = nx.circular_ladder_graph(200)
    graph.add_edge(0, 77)
    rounds = []
    propagate = propagation._Directions.propagate
    monkeypatch.setattr(
        propagation._Directions, "propagate", lambda state: rounds.append(1) or propagate(state)
    )
    assert len(ej.hamiltonian_cycle(graph)) == 400
    assert 0 < len(rounds) <= propagation._ROUNDS
