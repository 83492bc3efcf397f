import pickle
import random
from itertools import product

import numpy as np
import pytest

import nx_ejnet as ej


def test_plain_sides_are_numbered_as_by_numpy():
    lattice, points = ej.Lattice([3, 4, 5]), np.random.default_rng(0).integers(-50, 50, (3, 200))
    nodes = np.ravel_multi_index(points, (3, 4, 5), mode="wrap")
    assert np.array_equal(lattice.node(*points), nodes)
    assert np.array_equal(lattice.coordinates(nodes), np.unravel_index(nodes, (3, 4, 5)))


@pytest.mark.parametrize("seed", range(40))
def test_points_share_a_node_when_they_differ_by_periods(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 3)
    periods = np.array([[rng.randint(-4, 4) for _ in range(n)] for _ in range(n)])
    if not (order := abs(round(np.linalg.det(periods)))):
        with pytest.raises(ej.InvalidInputError, match="not independent"):
            ej.Lattice(periods)
        return
    lattice, points = ej.Lattice(periods), np.array(list(product(range(-4, 5), repeat=n)))
    multiples = points @ np.linalg.inv(periods)
    assert np.array_equal(lattice.node(*points.T) == 0, np.isclose(multiples, multiples.round()).all(axis=1))
    assert lattice.order == order
    assert lattice.node(*lattice.coordinates(np.arange(order))).tolist() == list(range(order))
    form = np.array(lattice.periods)
    assert np.array_equal(np.triu(form), form)
    assert ((form >= 0) & (np.triu(form, 1) < form.diagonal())).all()
    assert lattice == ej.Lattice(periods[::-1]) == pickle.loads(pickle.dumps(lattice))
    assert eval(repr(lattice), {"Lattice": ej.Lattice}) == lattice


@pytest.mark.parametrize("side", [10**6, 10**9, 10**30])
def test_large_lattices_are_exact(side):
    lattice = ej.Lattice([[side, 3, side - 1], [0, side, 7], [0, 0, side + 1]])
    point = (5 * side - 1, -(side**2), 2**62)
    node = lattice.node(*point)
    assert lattice.node(*(x + 9 * p for x, p in zip(point, lattice.periods[0], strict=True))) == node
    assert lattice.node(*([x] for x in point)).tolist() == [node]
    assert lattice.node(*lattice.coordinates(node)) == node


def test_named_families():
    assert ej.Lattice.gaussian(3 + 4j) == ej.Lattice.gaussian((3, 4)) == ej.Lattice([[3, 4], [-4, 3]])
    assert ej.Lattice.gaussian(5) == ej.Lattice([5, 5])
    assert (ej.Lattice.eisenstein((2, 3), 3).order, len(ej.Lattice.eisenstein((2, 3), 3).steps)) == (19**3, 9)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([4, 0],), "too small"),
        (([],), "not a list"),
        (([[1, 2], [3]],), "not a vector"),
        (([4, [1, 2]],), "not a vector"),
        (([4, 2.5],), "whole number"),
        (([12], [[2], [4]]), "one node in 2"),
        (([12], [1, [5]]), "not a vector"),
        (([12, 4], [1, 5]), "not a vector"),
    ],
)
def test_bad_periods_and_steps(arguments, cause):
    with pytest.raises(ej.InvalidInputError, match=cause):
        ej.Lattice(*arguments)


def test_a_point_needs_all_its_coordinates():
    with pytest.raises(ej.InvalidInputError, match="1 coordinate"):
        ej.Lattice([4, 4]).node((1, 2))
