from random import Random

import networkx as nx
import pytest

import nx_ejnet as ej
from benchmarks.sweep import small_tori
from nx_ejnet.lattice.abelian import as_lattice, as_torus


def test_a_torus_is_found_again_under_any_order_and_signs_of_its_steps():
    rng = Random(0)
    for torus in rng.sample(list(small_tori(40)), 60):
        plain = as_lattice(torus)
        steps = [[sign * entry for entry in step] for step in plain.steps for sign in [rng.choice([1, -1])]]
        lattice = ej.Lattice(plain.periods, rng.sample(steps, 3))
        found, nodes = as_torus(lattice)
        image = nx.relabel_nodes(ej.lattice_graph(lattice, cycles=False), dict(enumerate(nodes.tolist())))
        assert all(set(image[node]) == set(found.neighbors(node)) for node in range(torus.order))


@pytest.mark.parametrize(
    "lattice", [ej.Lattice([3, 4, 5]), ej.Lattice([5, 5]), ej.Lattice.eisenstein((2, 0))]
)
def test_other_lattices_are_no_torus(lattice):
    assert as_torus(lattice) is None
