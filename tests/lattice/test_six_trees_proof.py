"""Each step of the proof in docs/ej-trees.md, on small networks. A point (u, v) is u + v*rho."""

from itertools import combinations, pairwise, product

import numpy as np
import pytest

import nx_ejnet as ej
from benchmarks.ej_oracle import UNITS, residue

NETWORKS = [(p, q) for p in range(2, 10) for q in range(p + 1) if (p, q) != (2, 0)]
ORIGIN = 0, 0


def hops(u, v):
    return max(abs(u), abs(v), abs(u + v))


def turned(u, v, sixths):
    return turned(-v, u + v, sixths - 1) if sixths else (u, v)


def points_of_cells(p, q):
    """Yield (cell, position, point) for one copy of each cell. Only a spoke's nodes have positions."""
    yield "root", 0, ORIGIN
    for j, s in product(range(6 if q else 3), range(1, p)):
        yield f"S{j}", s, turned(s, 0, j)
    for j, u, v in product(range(3), range(1, p), range(1, p)):
        if v < q:
            yield f"P{j}", 0, turned(u, v, j)
        if j < 2 and q < v < p - u:
            yield f"T{j}", 0, turned(u, v, j)
    if p == q:
        yield from ((f"X{j}", 0, turned(p, 0, j)) for j in range(2))


def claims(p, q, cell, u, v):
    """The rows of the page's tables: for each tree, its path's corners and the cells that it may pass."""
    A, B, w = (p, q), (p + q, -p), u + v
    anywhere = range(p)
    if w < q:
        detour = [(w, 0), (w + 1, -1), (q + 1, -1), B]
    elif w < p:
        detour = [(w, 0), (w + 1, -1), (w + 1, q - w - 1), B]
    else:
        detour = [(p, w - p), (p, q - p), B]
    beyond = {"P2": [0], "T1": [0], "S2": anywhere}
    along_row = [(u - 1, 1), (0, 1), ORIGIN]

    if cell == "T0":
        down = {"S3": [p - u], "P0": [0]} if q else {}
        across = {"S3": range(p - u)} if q else {"S0": range(u + 1, p)}
        return {
            0: ([(u, 0), ORIGIN], {"T0": [0], "S0": range(u + 1)} | down),
            3: ([(w - q, q), A], {"T0": [0]} | across),
        }
    if cell == "P0":
        return {
            0: ([(u, 0), ORIGIN], {"P0": [0], "S0": range(u + 1)}),
            1: ([(0, v), ORIGIN], {"P0": [0], "S1": range(v + 1)}),
            2: (detour, {"P0": [0], "S0": [w], "S4": range(q - v + 1, p), "X0": [0]} | beyond),
        }
    if cell == "X0":
        return {0: ([ORIGIN], {"S0": anywhere}), 1: (along_row, {"P0": [0], "S1": [1]})}
    if q == 0:
        return {
            0: ([ORIGIN], {"S0": range(u)}),
            1: (along_row, {"T0": [0], "S1": [1]}),
            2: ([(u, 1), (p - 1, 1), A], {"T0": [0], "S2": [1]}),
        }
    return {
        0: ([ORIGIN], {"S0": range(u)}),
        1: (along_row, {"P0": [0], "S3": range(p - u + 1, p), "S1": [1]}),
        2: (detour, {"S4": range(q + 1, p)} | beyond),
        3: ([(u, q), A], {"P0": [0], "S3": range(p - u + 1)}),
        4: ([(p, 0), A], {"S0": range(u + 1, p), "X0": [0], "S4": range(q + 1)}),
        5: ([(u, -1), (1, -1), ORIGIN], {"S5": [1]} | beyond),
    }


def along(corners):
    """The points of straight runs from corner to corner."""
    points = [corners[0]]
    for (u, v), (to_u, to_v) in pairwise(corners):
        length = hops(to_u - u, to_v - v)
        for _ in range(length):
            du, dv = (to_u - u) // length, (to_v - v) // length
            assert (du, dv) in UNITS
            points.append((points[-1][0] + du, points[-1][1] + dv))
        assert points[-1] == (to_u, to_v)
    return points


def test_a_nearest_point_is_less_than_p_hops_away():
    for p, q in NETWORKS:
        for u, v in product(range(1, 3 * p), range(3 * p)):
            assert u + v < p or u + v == p == q or hops(u - p, v - q) < u + v


def test_the_cells_hold_each_node_once():
    for p, q in NETWORKS:
        nodes = [residue((p, q), *point) for _, _, point in points_of_cells(p, q)]
        assert len(nodes) == len(set(nodes)) == p * p + p * q + q * q


def parent_function(p, q):
    """`tree_parent`, from a point to the residue of its parent."""
    network = ej.EJNetwork((p, q))
    nodes = np.arange(network.order)
    x, y = network.coordinates(nodes)
    names = residue((p, q), x - y, y)
    parents = names[network.tree_parent(nodes, np.arange(6)[:, None])]
    parents_of = dict(zip(names.tolist(), parents.T.tolist(), strict=True))
    return lambda point, tree: parents_of[residue((p, q), *point)][tree % 6]


@pytest.mark.parametrize(("p", "q"), NETWORKS)
def test_the_paths_are_those_of_the_tables(p, q):
    parent = parent_function(p, q)
    cells = list(points_of_cells(p, q))
    place_of = {residue((p, q), *point): (cell, position) for cell, position, point in cells}
    lengths = []
    for cell, _, start in cells:
        if cell not in ("S0", "P0", "T0", "X0"):
            continue
        paths = []
        for tree, (corners, may_pass) in claims(p, q, cell, *start).items():
            points = along([start, *corners])
            # A turn of the points turns the trees alike. That gives the paths which the tables leave out.
            for sixths in range(6):
                path = [turned(*point, sixths) for point in points]
                assert all(parent(u, tree + sixths) == residue((p, q), *v) for u, v in pairwise(path))
            *passed, end = (place_of[residue((p, q), *point)] for point in points[1:])
            assert end == ("root", 0)
            assert all(position in may_pass[other] for other, position in passed)
            paths.append(points[1:-1])
            lengths.append(len(points) - 1)

        # Where paths share a cell, they pass one copy of it, at different points.
        for first, second in combinations(paths, 2):
            assert set(first).isdisjoint(second)
        copy_of = {}
        for point in (point for path in paths for point in path):
            assert copy_of.setdefault(residue((p, q), *point), point) == point
        if cell == "P0":
            assert {v for u, v in paths[2] if place_of[residue((p, q), u, v)][0] == "P2"} <= {-1}
    assert max(lengths) == (p + q - 1 if q else p)
