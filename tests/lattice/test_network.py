"""A network where it does not belong. The code that the error offers must work."""

import inspect
import re
from itertools import product

import networkx as nx
import pytest

import nx_ejnet as ej

LATTICE, TORUS, EJ = ej.Lattice([4, 5]), ej.Torus(5, 4), ej.EJNetwork((2, 3))
FUNCTIONS = filter(inspect.isfunction, (getattr(ej, name) for name in ej.__all__))
TAKE_ALPHA = [ej.ej_graph, ej.ej_igraph, ej.EJNetwork, ej.Lattice.eisenstein]
TAKE_A_GRAPH = [function for function in FUNCTIONS if "graph" in inspect.signature(function).parameters]


def followed(message, **names):
    """Run the statements in a message, and return the names that they leave."""
    names |= {"ej": ej}
    exec("\n".join(re.findall("`(.*?)`", str(message))), names)
    return names


@pytest.mark.parametrize("function", TAKE_A_GRAPH, ids=lambda function: function.__name__)
@pytest.mark.parametrize("network", [LATTICE, TORUS, EJ], ids=repr)
def test_a_network_in_place_of_a_graph(function, network):
    needed = [p for p in inspect.signature(function).parameters.values() if p.default is p.empty]
    with pytest.raises(ej.InvalidInputError, match="is a network") as raised:
        function(network, *[0] * (len(needed) - 1))
    graph = followed(raised.value, G=network)["G"]
    assert set(graph[7]) == set(network.neighbors(7))
    assert ej.verify(graph, ej.decompose(graph))


@pytest.mark.parametrize(
    ("function", "network"),
    [
        *product(TAKE_ALPHA, [LATTICE]),
        *product([ej.Lattice, ej.Lattice.gaussian], [LATTICE, TORUS]),
    ],
)
def test_a_network_of_another_kind(function, network):
    with pytest.raises(ej.InvalidInputError, match=re.escape(repr(network))) as raised:
        function(network)
    names = followed(raised.value, network=network)
    assert nx.diameter(names["G"]) == network.diameter()
    assert ej.verify(names["table"])


@pytest.mark.parametrize("function", TAKE_ALPHA)
def test_a_torus_that_is_no_ej_network(function):
    with pytest.raises(ej.InvalidInputError, match="no EJ network") as raised:
        function(TORUS)
    assert nx.utils.graphs_equal(followed(raised.value, network=TORUS)["G"], ej.torus_graph(5, 4))


@pytest.mark.parametrize("alpha", [(2, 3), (3, 2), (-4, 6), (5, 0)])
def test_an_ej_network_serves_as_its_alpha(alpha):
    network = ej.EJNetwork(alpha)
    plain = ej.Torus(network.width, network.height, twist=network.twist)
    assert ej.EJNetwork(plain) == network
    assert list(ej.ej_graph(plain).edges) == list(ej.ej_graph(alpha).edges)
    assert (
        ej.Lattice.eisenstein(network, 2)
        == ej.Lattice.eisenstein(plain, 2)
        == ej.Lattice.eisenstein(alpha, 2)
    )
