import subprocess
import sys
import tracemalloc

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej

HUGE = ej.EJNetwork((10**10, 10**10 + 1))
PLAIN = ej.Torus(10**10, 10**10 + 1)
TWISTED = ej.Lattice([[300, 0, 300], [0, 300, 300], [0, 0, 600]])
BESIDE_A_SMALLER_ONE = ej.Lattice([10**7, 10**8], [[1, 0], [7, 0], [0, 1], [0, 7]])
TRIANGLE = nx.cycle_graph(3)
SMALL = ej.Torus(200, 200)
CUBE = ej.Lattice([10**9] * 3)

TOO_LARGE = {
    "ej_graph": (lambda: ej.ej_graph((10**6, 10**6 + 1)), "max_nodes.*no graph"),
    "ej_igraph": (lambda: ej.ej_igraph((10**6, 10**6 + 1)), "max_nodes"),
    "torus_graph": (lambda: ej.torus_graph(2000, 1001), "2000000"),
    "lifted": (lambda: ej.ej_igraph(HUGE, max_nodes=None), "edge_table"),
    "certificate": (lambda: ej.certificate(10**12), "max_switches"),
    "array": (lambda: np.asarray(ej.certificate(HUGE).rings[0]), "slices"),
    "slice": (lambda: ej.certificate((10**5, 10**5 + 1)).rings[0][: 10**9], "300000000"),
    "ring edges": (lambda: ej.certificate(HUGE).rings[0].edges(), "slices"),
    "range": (lambda: HUGE.next_hop(0, range(10**18)), "entries in node"),
    "range past len": (lambda: CUBE.coordinates(range(10**26, 0, -1)), "entries in node"),
    "range of trees": (lambda: HUGE.tree_parent(0, range(10**18)), "entries in tree"),
    "range in a list": (lambda: CUBE.node(0, 0, [[0], range(10**18)]), "entries in"),
    "repeated rows": (lambda: PLAIN.distance(0, [[0] * 10**4] * 10**5), "entries in node"),
    "view": (lambda: PLAIN.node(0, np.broadcast_to(0, 10**15)), "entries in y"),
    "periods": (lambda: ej.Lattice(range(10**30)), "entries in periods"),
    "through": (lambda: ej.hamiltonian_cycle(TRIANGLE, through=range(10**18)), "pairs in through"),
    "switches": (lambda: ej.Certificate((2, 2), range(10**18)), "switches"),
    "nbunch": (lambda: nx.eccentricity(HUGE, range(10**18)), "nodes"),
    "view as a graph": (lambda: ej.decompose(np.broadcast_to(0, (10**15, 2))), "the graph"),
    "view as a node": (lambda: ej.broadcast_trees(TRIANGLE, np.broadcast_to(0, 10**15)), "a node"),
    "all pairs": (lambda: SMALL.distance(np.zeros((20_000, 1), int), range(20_000)), "paired"),
    "all points": (lambda: SMALL.node(np.zeros((20_000, 1), int), range(20_000)), "paired"),
    "routes round a cycle": (lambda: ej.Lattice([2**63 - 1]).disjoint_routes(0, 1), "thin"),
    "routes round a strip": (lambda: ej.Torus(10**12, 3).disjoint_routes(0, 50), "thin"),
    "routes round a circulant": (lambda: ej.Lattice([10**18], [1, 2, 3]).disjoint_routes(0, 1), "thin"),
    "spectrum": (HUGE.spectrum, "eigenvalues"),
    "route": (lambda: HUGE.route(0, HUGE.node(10**9, 0)), "distance"),
    "distribution": (HUGE.distance_distribution, "diameter"),
    "plain distribution": (ej.Torus(10**5, 10**5).distance_distribution, "1000000000"),
    "diameter": (PLAIN.diameter, "EJNetwork"),
    "average": (PLAIN.average_distance, "EJNetwork"),
    "lattice diameter": (TWISTED.diameter, "54000000.*50000000"),
    "lattice distance": (lambda: TWISTED.distance(0, 1), "closed form"),
    "lattice factor": (BESIDE_A_SMALLER_ONE.average_distance, "closed form"),
    "lattice route": (lambda: CUBE.route(0, 10**8), "distance"),
    "lattice distribution": (CUBE.distance_distribution, "diameter"),
    "lattice spectrum": (CUBE.spectrum, "eigenvalues"),
    "lattice float": (ej.Lattice([10**400, 3]).average_distance, "float"),
    "float": (ej.EJNetwork((10**400, 1)).average_distance, "float"),
    "edge_table": (lambda: ej.edge_table(HUGE), "start, stop"),
    "to_dask": (lambda: ej.to_dask(HUGE), "partition_size"),
    "to_json": (ej.certificate((10**5000, 1)).to_json, "digits"),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_refused_with_nothing_allocated(name):
    work, cure = TOO_LARGE[name]
    SMALL.disjoint_routes(0, 1)  # which imports scipy
    tracemalloc.start()
    try:
        with pytest.raises(ej.TooLargeError, match=cure):
            work()
        assert tracemalloc.get_traced_memory()[1] < 3_000_000
    finally:
        tracemalloc.stop()


def test_a_huge_range_is_no_pair():
    for work in (ej.EJNetwork, lambda pair: ej.hamiltonian_cycle(TRIANGLE, through=[pair])):
        with pytest.raises(ej.InvalidInputError, match="pair"):
            work(range(10**30))


def test_heavy_libraries_wait_until_they_are_needed():
    script = """
import sys, networkx as nx, nx_ejnet as ej
ej.ej_graph((12, 30))
print(*sys.modules)
for order in 7, 8, 9:
    ej.decompose(nx.circulant_graph(order, [1, 2, 3]))
print(*sys.modules)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    after_generator, after_smallest_tori = map(str.split, printed.splitlines())
    assert not {"igraph", "scipy", "pysolvers", "matplotlib", "dask", "pandas"} & set(after_generator)
    assert not {"igraph", "matplotlib"} & set(after_smallest_tori)
