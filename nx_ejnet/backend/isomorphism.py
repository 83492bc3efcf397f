"""Whether two networks are the same graph, where that can be told without a search."""

from itertools import islice, permutations, product
from typing import Any

import networkx as nx
import numpy as np

from nx_ejnet.backend.backend_graph import BackendGraph, Recognized, degree, neighbor_counts, network_of
from nx_ejnet.lattice.abelian import Lattice, as_lattice, product_of
from nx_ejnet.lattice.hermite import Rows, number_of
from nx_ejnet.lattice.network import total_distance
from nx_ejnet.lattice.triangular_grid import PERMUTATIONS
from nx_ejnet.lattice.triangular_torus import Torus, quotient_of

_MOST_TURNS = 3_840  # every way to reorder and reverse five steps


def differ_at_a_glance(first: Any, second: Any) -> bool:
    """Return whether two graphs or networks differ in order or in degrees, which needs no recognition."""
    return _order(first) != _order(second) or _degrees(first) != _degrees(second)


def _order(graph: Any) -> int:
    return len(graph) if isinstance(graph, nx.Graph) else int(graph.order)


def _degrees(graph: Any) -> set[int]:
    return neighbor_counts(graph) if isinstance(graph, nx.Graph) else {degree(graph)}


def are_isomorphic(one: BackendGraph, other: BackendGraph) -> bool:
    """Return the answer, or raise `NotImplementedError` where the lattices alone do not give it."""
    pair = one, other
    if differ_at_a_glance(*(each.graph if isinstance(each, Recognized) else each for each in pair)):
        return False
    first, second = map(network_of, pair)
    if isinstance(first, Torus) and isinstance(second, Torus):
        turned = (quotient_of(first).turned(turn) for turn in PERMUTATIONS)
        return quotient_of(second) in turned
    has_torus = isinstance(first, Torus) or isinstance(second, Torus)
    if has_torus and any(map(_is_known_to_be_no_torus, pair)):
        return False
    return _are_alike(as_lattice(first), as_lattice(second))


def _is_known_to_be_no_torus(graph: BackendGraph) -> bool:
    """Return whether recognition, which prefers a triangular torus, has found another lattice."""
    return isinstance(graph, Recognized) and isinstance(graph.network, Lattice)


def _are_alike(first: Lattice, second: Lattice) -> bool:
    """Say yes if only the order and sense of the steps differ, and no if the distances do."""
    if _differ_by_a_turn(product_of(first).relations, product_of(second).relations):
        return True
    if total_distance(first) != total_distance(second):  # needs no list, so it goes first
        return False
    if first.distance_distribution() != second.distance_distribution():
        return False
    raise NotImplementedError("two different lattices may still be the same graph")


def _differ_by_a_turn(relations: Rows, others: Rows) -> bool:
    """Return whether reordering and reversing the steps turns some relations into others of that order."""
    if len(relations) != len(others):
        return False
    steps = range(len(relations))
    senses = (1, -1)
    turns = (
        (order, signs)  # lazily, since 32 steps have too many of either to list
        for order in permutations(steps)
        for signs in product(senses, repeat=len(steps))
    )
    matrix = np.array(relations, dtype=object)
    for order, signs in islice(turns, _MOST_TURNS):
        turned = matrix[:, order] * signs
        if all(number_of(row, others) == 0 for row in turned):
            return True
    return False
