from random import Random

import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet.calls import limits
from tests.lattice.test_disjoint_routes import BELOW_THEIR_DEGREE, SMALL, checked_routes, graph_of

THIN = [
    ej.Torus(40, 3),
    ej.Torus(50, 1, twist=3),
    ej.Lattice([31]),
    ej.Lattice([2, 30]),
    ej.Lattice([2, 2, 2, 9]),
]


def test_there_are_as_many_routes_as_networkx_finds(monkeypatch):
    monkeypatch.setattr("nx_ejnet.lattice.disjoint_routes._FEW_NODES", 0)
    rng = Random(0)
    for network in SMALL + THIN + BELOW_THEIR_DEGREE:
        if 1 < network.order <= 120:
            graph = graph_of(network)
            u, v = rng.sample(range(network.order), 2)
            assert len(checked_routes(network, u, v, graph.has_edge)) == nx.node_connectivity(graph, u, v)


def test_a_small_cut_is_found_without_looking_far(monkeypatch):
    monkeypatch.setattr(limits, "ROUTED_NODES", 2000)
    doubled = ej.Lattice([100, 100, 2], BELOW_THEIR_DEGREE[-1].steps)
    assert (len(doubled.disjoint_routes(0, 4)), doubled.degree) == (8, 9)


def least_total_length(network, u, v):
    """The cost of networkx's flow in the whole graph, with node i split into i and ~i."""
    flows = nx.DiGraph()
    flows.add_edges_from(((node, ~node) for node in range(network.order) if node not in (u, v)), capacity=1)
    arcs = graph_of(network).to_directed().edges
    flows.add_edges_from(((~tail, head) for tail, head in arcs), capacity=1, weight=1)
    flows.add_nodes_from([(~u, {"demand": -network.degree}), (v, {"demand": network.degree})])
    return nx.network_simplex(flows)[0]


# In all but the first, some route goes another way round, or lies far beside the shortest.
@pytest.mark.parametrize(
    ("network", "u", "v"),
    [
        (ej.Lattice([2] * 8), 0, 47),
        (ej.Lattice([16, 16]), 0, 10),
        (ej.Lattice([[10, 23], [0, 33]]), 231, 188),
        (ej.Lattice.gaussian((5, 21)), 308, 169),
        (ej.Lattice([15, 13, 2]), 86, 45),
        (ej.Lattice([3, 4, 5, 6]), 0, 213),
        (ej.Lattice([499], [1, 87, 46]), 482, 332),
        (ej.Torus(39, 14), 382, 360),
        (ej.Torus(11, 33), 266, 22),
        (ej.Torus(547, 1, twist=11), 131, 365),
        (ej.EJNetwork((7, 18)), 361, 483),
    ],
    ids=str,
)
def test_the_routes_have_the_least_total_length(network, u, v, monkeypatch):
    monkeypatch.setattr(
        "nx_ejnet.lattice.disjoint_routes._FEW_NODES", 0
    )  # or the whole network would be taken
    routes = checked_routes(network, u, v, lambda tail, head: head in network.neighbors(tail))
    assert sum(len(route) - 1 for route in routes) == least_total_length(network, u, v)
