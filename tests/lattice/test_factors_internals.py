from itertools import pairwise, product

import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet.calls import limits
from tests.lattice.test_factors import check_connectivity, check_distances, times


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(limits, "SEARCHED_NODES", 0)
    monkeypatch.setattr(limits, "SCANNED_NODES", 0)


def test_closed_forms_for_cycles(no_search):
    for order in range(1, 30):
        check_connectivity(ej.Lattice([order]), check_distances(ej.Lattice([order])))


@pytest.mark.parametrize("b", range(1, 10))
def test_closed_forms_for_gaussian_networks(b, no_search):
    for a in range(-b, b + 1):
        lattice = ej.Lattice.gaussian((a, b))
        check_connectivity(lattice, check_distances(lattice))


@pytest.mark.parametrize("b", range(3, 9))
def test_closed_forms_for_ej_networks_however_written(b, no_search):
    for a, signs in zip(range(b + 1), [*product((1, -1), repeat=3)] * 2, strict=False):
        plain = ej.Lattice.eisenstein((a, b))
        lattice = ej.Lattice(plain.periods, np.roll(plain.steps, a, axis=0) * np.array(signs)[:, None])
        check_connectivity(lattice, check_distances(lattice))


@pytest.mark.parametrize("t", [5, 10**4, 2**29, 2**31 + 1, 2**62, 10**40])
def test_products_of_closed_forms_are_exact_at_any_size(t, no_search):
    gaussian = ej.Lattice.gaussian((t, t + 1))
    lattice = times(gaussian, ej.Lattice([2 * t]), ej.Lattice.eisenstein((t, t + 1)))
    assert (gaussian.diameter(), lattice.diameter()) == (t, 3 * t)
    assert gaussian.average_distance() == (2 * t + 1) / 3
    assert gaussian.distance([0], [gaussian.node(2 - t, -2)]).tolist() == [t]
    far = lattice.node(t - 1, -1, t, t, 2)
    assert lattice.distance(0, far) == 3 * t
    assert lattice.distance([[0], [far]], [0, far]).tolist() == [[0, 3 * t], [3 * t, 0]]
    route = lattice.route(lattice.node(-1, 0, -1, 0, 0), lattice.node(1, -2, 1, 2, 2))
    assert len(route) == 9
    assert all(v in lattice.neighbors(u) for u, v in pairwise(route))
