"""Distances, routes and eigenvalues of a network.

Translations carry any node to any other, so the distances from node 0 tell the whole story.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from nx_ejnet import limits
from nx_ejnet.arrays import Array, Integers, blocks, dtype_for
from nx_ejnet.lattice.plane import hops
from nx_ejnet.lattice.quotient import Quotient


def between(quotient: Quotient, u: Integers, v: Integers) -> Integers:
    """Return the distance between two nodes, or between two arrays of one shape."""
    if isinstance(u, int):
        return quotient.distance(*_displacement(quotient, u, v))
    result = np.empty(u.size, dtype=dtype_for(quotient.order))
    sources, targets = u.ravel(), v.ravel()
    for block in blocks(u.size):
        result[block] = quotient.distance(*_displacement(quotient, sources[block], targets[block]))
    return result.reshape(u.shape)


def route(quotient: Quotient, u: int, v: int) -> list[int]:
    """Return a shortest path: along D while that helps both coordinates, then H, then V."""
    dx, dy = quotient.nearest(*_displacement(quotient, u, v))
    limits.require(
        hops(dx, dy) + 1,
        limits.PYTHON_INTEGERS,
        of="nodes on the route",
        cure="Use distance(u, v) for its length, and on neighbors(u) to choose the next hop.",
    )
    taken = np.arange(hops(dx, dy) + 1, dtype=dtype_for(quotient.order))
    x, y = quotient.point(u)
    taken_v = taken if dx * dy > 0 else np.maximum(taken - abs(dx), 0)
    xs = x + np.minimum(taken, abs(dx)) * (1 if dx > 0 else -1)
    ys = y + np.minimum(taken_v, abs(dy)) * (1 if dy > 0 else -1)
    return list(quotient.node(xs, ys).tolist())


def _displacement(quotient: Quotient, u: Integers, v: Integers) -> tuple[Integers, Integers]:
    (ux, uy), (vx, vy) = quotient.point(u), quotient.point(v)
    return vx - ux, vy - uy


def scan(quotient: Quotient) -> Iterator[Array]:
    """Yield the distances from node 0 to every node, a block at a time."""
    limits.require(
        quotient.order,
        limits.SCANNED_NODES,
        of="nodes to measure one by one",
        cure="Sample distance(u, v) instead. An EJNetwork has closed forms at any size.",
    )
    for block in blocks(quotient.order):
        yield quotient.distance(*quotient.point(np.arange(block.start, block.stop)))


def scanned_distribution(quotient: Quotient) -> list[int]:
    """Count the nodes at each distance."""
    # Every point is within half of each basis vector of the lattice.
    reach = sum(hops(*vector) for vector in quotient.basis) // 2
    _require_listable(reach + 1)
    counts = np.zeros(reach + 1, dtype=np.int64)
    for distances in scan(quotient):
        np.add.at(counts, distances, 1)
    return [int(count) for count in np.trim_zeros(counts, "b")]


def ej_diameter(a: int, b: int) -> int:
    """Return the diameter for a normalised alpha."""
    return (a + 2 * b) // 3


def _shells(a: int, b: int) -> list[tuple[range, int, int]]:
    """Return runs (distances, constant, slope) with constant + slope*s nodes at distance s.

    Shells around a node grow as hexagons until they meet round the back at T = (a + b)/2,
    and then shrink to nothing at M = (a + 2b)/3.
    """
    twice_t, thrice_m = a + b, a + 2 * b
    runs = [
        (range(1), 1, 0),
        (range(1, (twice_t + 1) // 2), 0, 6),
        (range(twice_t // 2 + 1, (thrice_m + 2) // 3), 6 * thrice_m, -18),
    ]
    if thrice_m % 3 == 0 and a != b:
        runs.append((range(thrice_m // 3, thrice_m // 3 + 1), 2, 0))
    if twice_t % 2 == 0:
        counted = sum(constant * _sums(span)[0] + slope * _sums(span)[1] for span, constant, slope in runs)
        runs.append((range(twice_t // 2, twice_t // 2 + 1), a * a + a * b + b * b - counted, 0))
    return [run for run in runs if run[0]]


def _sums(span: range) -> tuple[int, ...]:
    """Return the sums of 1, s and s**2 over a range."""
    below = [(n, n * (n - 1) // 2, n * (n - 1) * (2 * n - 1) // 6) for n in (span.start, span.stop)]
    return tuple(high - low if span else 0 for low, high in zip(*below, strict=True))


def ej_total_distance(a: int, b: int) -> int:
    """Return the sum of the distances from one node, for a normalised alpha."""
    return sum(constant * _sums(span)[1] + slope * _sums(span)[2] for span, constant, slope in _shells(a, b))


def ej_distribution(a: int, b: int) -> list[int]:
    """Count the nodes at each distance, for a normalised alpha."""
    _require_listable(ej_diameter(a, b) + 1)
    runs = sorted(_shells(a, b), key=lambda run: run[0].start)
    return [constant + slope * s for span, constant, slope in runs for s in span]


def _require_listable(length: int) -> None:
    limits.require(
        length,
        limits.PYTHON_INTEGERS,
        of="distances to list",
        cure="Use diameter() and average_distance(), or sample distance(u, v).",
    )


def laplacian_spectrum(quotient: Quotient) -> Array:
    """Return the Laplacian eigenvalues in ascending order. The adjacency ones are 6 less each.

    There is one for each character of the group. Character (j, k) turns by j/width of a circle
    along H, and along V by what makes (twist, height) a whole turn.
    """
    limits.require(
        quotient.order,
        limits.ARRAY_ENTRIES,
        of="eigenvalues",
        cure="Use a smaller network. distance(u, v) needs no array at any size.",
    )
    values = np.empty(quotient.order)
    for block in blocks(quotient.order):
        j, k = quotient.point(np.arange(block.start, block.stop))
        values[block] = _eigenvalue(quotient, j * quotient.height, k * quotient.width - j * quotient.twist)
    values.sort()
    return values


def algebraic_connectivity(quotient: Quotient) -> float:
    """Return the least Laplacian eigenvalue above 0 of a simple network, in O(1).

    Each lattice vector (x, y) gives the character that turns by y/N along H and -x/N along V.
    The eigenvalue grows with the vector's length almost alike in every direction, so the least
    comes from a vector of the reduced basis, or from their sum or difference.
    """
    (a, b), (c, d) = quotient.basis
    return float(
        min(_eigenvalue(quotient, y, -x) for x, y in ((a, b), (c, d), (a + c, b + d), (a - c, b - d)))
    )


def _eigenvalue(quotient: Quotient, along_h: Integers, along_v: Integers) -> Any:
    """Return the Laplacian eigenvalue of the character that turns by so many N-ths of a circle."""
    order, half = quotient.order, quotient.order // 2
    # Sines of angles near 0 keep the digits of a small eigenvalue, which 6 less the cosines loses.
    turns = (((turn + half) % order - half) / order for turn in (along_h, along_v, along_h + along_v))
    return 4 * sum(np.sin(np.pi * turn) ** 2 for turn in turns)
