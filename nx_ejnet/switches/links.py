"""The links of a network of k steps, and the ring of each. Link ``k*node + step`` leaves a node forward."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nx_ejnet.arrays.integers import Array, chunks, dtype_for, exact, progression
from nx_ejnet.lattice.hermite import Rows, box_sides, number_of, point_of
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of
from nx_ejnet.switches.chart import AnyNetwork, Homomorphism, step_count


def nodes_ahead(network: AnyNetwork, node: int) -> tuple[int, ...]:
    """Return the node that each step leads to."""
    if isinstance(network, Torus):
        along_h, along_d, along_v, *_ = network.neighbors(node)
        return along_h, along_v, along_d
    return network.neighbors(node)[: len(network.steps)]


def link_ends(network: AnyNetwork, start: int, stop: int) -> tuple[Array, Array]:
    """Return the two ends of the links that leave the nodes ``start..stop-1``."""
    nodes = _nodes(network, start, stop)
    if isinstance(network, Torus):
        targets = quotient_of(network).targets(nodes)
    else:
        moves = nodes_ahead(network, 0)
        targets = np.empty((len(nodes), len(moves)), dtype=nodes.dtype)
        for chunk in chunks(len(nodes)):
            point = point_of(nodes[chunk], network.periods)
            for step, move in enumerate(moves):
                targets[chunk, step] = _translated(nodes[chunk], point, move, network.periods)
    return np.repeat(nodes, step_count(network)), targets.ravel()


def _translated(nodes: Array, point: Sequence[Array], by: int, periods: Rows) -> Array:
    """Add one node to many, which lie at a `point` each. Where a sum stays in the box, the numbers add up."""
    move = point_of(by, periods)
    wraps = np.zeros(len(nodes), dtype=bool)
    for x, dx, side in zip(point, move, box_sides(periods), strict=True):
        wraps |= x >= side - dx
    outside = [x[wraps] + dx for x, dx in zip(point, move, strict=True)]
    sums = nodes + by
    sums[wraps] = number_of(outside, periods)
    return sums


def links_between(network: AnyNetwork, u: Array, v: Array) -> Array:
    """Return the link between each two neighbours of a simple network."""
    periods = quotient_of(network).periods if isinstance(network, Torus) else network.periods
    k = step_count(network)
    forward = nodes_ahead(network, 0)
    backward = [number_of([-x for x in point_of(node, periods)], periods) for node in forward]
    moves: Array = np.array([*forward, *backward], dtype=dtype_for(network.order))  # the neighbours of node 0
    by_number = np.argsort(moves)

    links: Array = np.empty(len(u), dtype=dtype_for(network.order * k))
    for chunk in chunks(len(u)):
        tails, heads = u[chunk], v[chunk]
        ends = zip(point_of(tails, periods), point_of(heads, periods), strict=True)
        differences = number_of([to - at for at, to in ends], periods)
        move = by_number[np.searchsorted(moves, differences, sorter=by_number)]
        sources = exact(np.where(move < k, tails, heads), network.order * k)
        links[chunk] = k * sources + move % k
    return links


def _nodes(network: AnyNetwork, start: int, stop: int) -> Array:
    return np.asarray(exact(progression(range(start, stop)), network.order))


class FactorRings(NamedTuple):
    """The rings that a product's links have from one factor, before the planes are switched."""

    steps: list[int]  # of the product
    project: Homomorphism
    rings: Array  # (the factor's nodes, steps)


@dataclass(frozen=True, eq=False)
class LinkRings:
    """The ring of every link, in O(m) memory for m switches. This is all that a Dask worker is sent."""

    network: AnyNetwork
    home: Array  # (steps,) the ring that grows from each
    moved: Array  # the links that switches move, ascending
    rings: Array  # the ring that each of them ends in
    factors: tuple[FactorRings, ...] = ()

    def of_nodes(self, start: int, stop: int) -> Array:
        """Return the ring of each link that leaves the nodes ``start..stop-1``."""
        k = len(self.home)
        marks = np.tile(self.home.astype(np.int8), stop - start)
        for steps, project, rings in self.factors:
            nodes = _nodes(self.network, start, stop)
            for chunk in chunks(len(nodes)):
                marks.reshape(-1, k)[chunk, steps] = rings[project(nodes[chunk])]

        span = np.array([k * start, k * stop], dtype=self.moved.dtype)
        inside = slice(*np.searchsorted(self.moved, span))
        rows = self.moved[inside] - k * start
        marks[rows.astype(int)] = self.rings[inside]
        return marks
