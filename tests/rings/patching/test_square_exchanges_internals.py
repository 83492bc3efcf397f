import pytest

import nx_ejnet as ej
from nx_ejnet.rings.patching import square_exchanges
from nx_ejnet.rings.patching.square_exchanges import _Region
from tests import oracle
from tests.lattices import torus
from tests.samples import shuffled


@pytest.mark.parametrize("sides", [[300, 5, 3], [5, 300, 3], [3, 5, 300]])
def test_squares_are_enough_whichever_axis_is_long(sides, monkeypatch):
    monkeypatch.setattr(square_exchanges, "_PATIENCE", 5)
    monkeypatch.delattr("nx_ejnet.rings.ladder.find_cycles")
    graph = ej.lattice_graph(sides)
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"))


def test_the_last_cycles_are_joined_on_a_sample(monkeypatch):
    monkeypatch.setattr(square_exchanges, "_LARGE", 0)
    monkeypatch.setattr(square_exchanges, "_NODES_PER_CYCLE", 0)
    monkeypatch.setattr(square_exchanges, "_CORNERS", 100)
    samples, draw = [], _Region.sample
    monkeypatch.setattr(_Region, "sample", lambda *given: samples.append(draw(*given)) or samples[-1])
    graph = shuffled(torus(14, 14, 14))
    assert oracle.are_disjoint_cycles(graph, graph.edges, ej.decompose(graph).cycles)
    assert min(len(sample.corners) for sample in samples) < len(graph)
