from random import Random

import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet.calls import limits
from nx_ejnet.lattice.disjoint_routes import _fewest_hops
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
        if 1 < network.order <= 60:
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
        (ej.Lattice([2] * 7), 0, 47),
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


def test_the_lower_bound_is_never_above_the_least_total_length():
    gaps = set()
    for network in ej.Lattice([2, 3, 4]), ej.Lattice([3, 7]), ej.Torus(7, 3, twist=2), ej.Lattice([9]):
        for v in range(1, network.order):
            gaps.add(least_total_length(network, 0, v) - _fewest_hops(network, 0, v))
    assert min(gaps) == 0 < max(gaps)


@pytest.mark.parametrize(
    ("network", "point"),
    [
        (ej.Lattice([999, 999]), (328, 0)),
        (ej.Torus(999, 999), (215, 0)),
        (ej.Lattice([999] * 3), (45, 0, 0)),
    ],
    ids=str,
)
def test_ends_are_served_for_as_long_as_the_narrowest_tube_fits(network, point, monkeypatch):
    monkeypatch.setattr(limits, "ROUTED_NODES", 12_000)
    routes = checked_routes(network, 0, network.node(*point), lambda u, v: v in network.neighbors(u))
    assert len(routes) == network.degree
    with pytest.raises(ej.TooLargeError):
        network.disjoint_routes(0, network.node(point[0] + 1, *point[1:]))
