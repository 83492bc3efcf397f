from collections import Counter

import networkx as nx
import numpy as np
import pytest

from nx_ejnet.rings.search import bucket_elimination, forced_edges, subtour_sat
from nx_ejnet.rings.search.instance import FREE, ImpossibleError
from tests import oracle
from tests.rings.search import cases


def has_solution(instance):
    """Ask brute force. A new node between two halves makes every cycle pass from one to the other."""
    edges = list(zip(instance.u.tolist(), instance.v.tolist(), strict=True))
    for middle, (first, second) in enumerate(instance.split_nodes.T.tolist(), instance.order):
        edges += [(first, middle), (middle, second)] * instance.k
    return oracle.has_disjoint_cycles(
        range(instance.order + instance.split_nodes.shape[1]), edges, instance.k
    )


@cases.every_kind
def test_no_solution_is_lost_and_none_is_made(k, directed):
    outcomes = Counter()
    for order, edges, exists in cases.judged(k, directed, cases.MANY):
        try:
            reduced, states = forced_edges.reduce(
                cases.instance_of(order, edges, k, directed), cases.budget()
            )
        except ImpossibleError:
            assert not exists, (order, edges)
            outcomes["refuted"] += 1
        else:
            assert len(reduced.u) == np.count_nonzero(states == forced_edges.OPEN)
            if len(reduced.u) < len(edges):
                assert has_solution(reduced) == exists, (order, edges)
                outcomes["reduced"] += 1
    assert min(outcomes["refuted"], outcomes["reduced"]) > 4


@pytest.mark.parametrize("method", [bucket_elimination, subtour_sat])
@pytest.mark.parametrize("directed", [False, True])
def test_a_solution_of_what_is_left_completes_the_forced_paths(directed, method):
    def solve(instance):
        reduced, states = forced_edges.reduce(instance, cases.budget())
        colours = np.where(states == forced_edges.USED, 0, FREE)
        colours[states == forced_edges.OPEN] = cases.finished(method.solve(reduced, cases.budget()))
        return colours

    assert cases.agrees(solve, 1, directed)


def test_an_edge_that_would_close_a_path_too_early_is_lost():
    edges = [(0, 5), (5, 6), (6, 1), *nx.complete_graph(5).edges]
    reduced, states = forced_edges.reduce(cases.instance_of(7, edges, 1), cases.budget())
    assert states.tolist() == [forced_edges.USED] * 3 + [forced_edges.LOST] + [forced_edges.OPEN] * 9
    assert (reduced.origins.tolist(), reduced.other_half.tolist()) == ([0, 1, 2, 3, 4], [1, 0, 2, 3, 4])


def test_forced_edges_alone_solve_a_dense_graph_with_one_cycle():
    """Sheehan's graph, which has as many edges as a graph with one Hamiltonian cycle can."""
    chords = [(u, v) for u in range(0, 30, 2) for v in range(u + 2, 30) if u or v % 2 == 0]
    edges = list(nx.Graph([*nx.cycle_graph(30).edges, *chords]).edges)
    reduced, states = forced_edges.reduce(cases.instance_of(30, edges, 1), cases.budget())
    assert (len(edges), reduced.order, len(reduced.u)) == (226, 2, 1)
    assert cases.solves(30, edges, np.where(states == forced_edges.LOST, FREE, 0), 1)
