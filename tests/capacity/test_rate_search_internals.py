from fractions import Fraction
from functools import partial
from random import Random

import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from nx_ejnet.calls import limits
from nx_ejnet.calls.budget import Budget, Clock
from nx_ejnet.capacity.cuts import TreeCuts
from nx_ejnet.capacity.rate_bounds import Finder, Found
from nx_ejnet.capacity.rate_search import best_of_any_number
from nx_ejnet.errors import NoDecompositionError
from nx_ejnet.graphs.edge_table import EdgeTable
from tests.capacity.brute_force import all_rings, all_trees, best_bandwidths, fractional_optimum, small_graph
from tests.capacity.machines import product
from tests.capacity.test_rate_search import assert_fits
from tests.step_clock import count_steps


def problem(shape, graph):
    """The call, all its rings or trees by brute force, and whether directions are loaded apart."""
    if shape == "trees":
        return partial(ej.broadcast_trees, graph, 0, capacity="bw"), all_trees(graph, 0), True
    directed = shape == "one-way rings" or graph.is_directed()
    return (
        partial(ej.decompose, graph, capacity="bw", directed=directed),
        all_rings(graph, directed),
        directed,
    )


SHAPES = ["rings", "one-way rings", "trees"]


@pytest.mark.parametrize("shape", SHAPES)
def test_each_number_has_the_bandwidth_of_brute_force(shape):
    solved = 0
    for seed in range(24):
        graph = small_graph(seed, [2, 3, 4, 4] if shape == "trees" else [2, 3, 4, 5, 5])
        find, (capacities, shapes), directed = problem(shape, graph)
        if not shapes:
            with pytest.raises(NoDecompositionError):
                find(1)
            continue
        for k, best in best_bandwidths(capacities, shapes, 3).items():
            result = find(k)
            assert len(result.edges) == k
            assert best * (1 - Fraction(2, 10**12)) <= result.bandwidth <= best <= result.bandwidth_bound, (
                seed
            )
            assert result.bandwidth_bound == pytest.approx(best, rel=1e-9)
            assert_fits(graph, result, directed)
        solved += 1
    assert 14 < solved < 24


@pytest.mark.parametrize("shape", SHAPES)
def test_the_number_is_the_fewest_that_carry_most(shape, monkeypatch):
    monkeypatch.setattr(limits, "CHOSEN_NUMBER", 0)  # only the usual numbers are all settled
    solved = 0
    for seed in range(17):
        graph = small_graph(seed, [2, 3] if shape == "trees" else [2, 3, 4, 4])
        find, (capacities, shapes), directed = problem(shape, graph)
        if not 0 < len(shapes) <= 5:
            continue
        result = find("max")
        live = graph.edge_subgraph(edge for edge in graph.edges if graph.edges[edge]["bw"])
        degrees = [*live.in_degree, *live.out_degree] if graph.is_directed() else live.degree
        most = max(4 * max(degree for _, degree in degrees), len(result.edges))
        bandwidths = best_bandwidths(capacities, shapes, most)
        best = max(bandwidths.values())
        assert result.bandwidth == pytest.approx(best, rel=1e-11), seed
        assert len(result.edges) == min(
            k for k in bandwidths if bandwidths[k] >= best * (1 - Fraction(1, 10**12))
        )
        assert result.bandwidth_bound >= best
        assert result.bandwidth_bound >= fractional_optimum(capacities, shapes) * (1 - 1e-6)
        assert result.upper_bound >= len(result.edges)
        assert_fits(graph, result, directed)
        solved += 1
    assert solved > 7


def test_an_easy_answer_at_the_bound_waits_for_no_flow(monkeypatch):
    monkeypatch.setattr(
        "nx_ejnet.capacity.cuts.behind_narrowest_cut", lambda *_: pytest.fail("a flow was run")
    )
    torus = product(nx.cycle_graph(24), 100, nx.cycle_graph(24), 100)
    assert ej.decompose(torus, capacity="bw", directed=True).bandwidth == 400
    assert ej.decompose(torus, 2, capacity="bw").bandwidth == 200
    assert ej.broadcast_trees(torus, (0, 0), capacity="bw").bandwidth == 400


def hub(leaves):
    return {"source": [0, *[1] * leaves], "target": range(1, leaves + 2), "weight": [1, *[10] * leaves]}


def noisy_groups(order):
    groups = np.arange(order) // 8
    speeds = np.where(groups[:, None] == groups, 300, 25) * (1 - np.eye(order))
    return speeds * np.random.default_rng(0).uniform(0.95, 1.05, speeds.shape)


@pytest.mark.parametrize("graph", [hub(600), noisy_groups(48)], ids=["hub", "matrix"])
def test_little_is_done_between_two_looks_at_the_clock(graph, monkeypatch):
    """Fractions are slow, and scipy's depth-first search is quadratic in the degree of a hub."""
    made, looks, new, spend = [0], [], Fraction.__new__, Budget.spend

    def counted(*args, **options):
        made[0] += 1
        return new(*args, **options)

    def look(budget, steps):
        looks.append(made[0])
        if budget.clock.steps > 100_000:
            raise ej.SearchTimeoutError
        spend(budget, steps)

    monkeypatch.setattr(Fraction, "__new__", counted)
    monkeypatch.setattr(Budget, "spend", look)
    monkeypatch.setattr("scipy.sparse.csgraph.depth_first_order", lambda *_, **__: pytest.fail("scipy's ran"))
    assert ej.verify_trees(graph, ej.broadcast_trees(graph, 0, capacity="weight"))
    assert 0 < np.diff([0, *looks, made[0]]).max() < 500


def test_a_hub_does_not_hold_up_the_first_answers(monkeypatch):
    def check_early(clock, _):
        clock.next_check = 0  # at every step
        if clock.steps > 500_000:
            raise ej.SearchTimeoutError

    monkeypatch.setattr(Clock, "check", check_early)
    graph = nx.windmill_graph(1000, 3)
    rng = np.random.default_rng(0)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, rng.uniform(1, 2, graph.size()), strict=True)), "bw")
    assert ej.broadcast_trees(graph, 0, capacity="bw").bandwidth >= 2


@pytest.mark.parametrize(("directed", "k"), [(True, 2), (True, 6), (False, 1)])
def test_max_carries_no_less_than_a_given_number_in_a_fifth_of_the_time(monkeypatch, directed, k):
    clock, rng = count_steps(monkeypatch), Random(1)
    graph = ej.lattice_graph([5, 6, 7], cycles=False)
    nx.set_edge_attributes(graph, {edge: 25 if rng.random() < 0.05 else 100 for edge in graph.edges}, "bw")
    graph.remove_nodes_from(rng.sample(list(graph), 3))
    find = partial(ej.decompose, graph, capacity="bw", directed=directed)
    outright = find(k, time_limit=None)
    assert find("max", time_limit=5 * clock.now).bandwidth >= outright.bandwidth >= 100


def test_a_wide_ratio_needs_no_more_copies(monkeypatch):
    graph = nx.complete_graph(5)
    nx.set_edge_attributes(graph, 1e6, "bw")
    graph.edges[0, 1]["bw"] = graph.edges[0, 2]["bw"] = graph.edges[0, 3]["bw"] = 1
    monkeypatch.setattr(limits, "LINK_COPIES", 3 * graph.size())
    assert ej.decompose(graph, 3, capacity="bw").bandwidth == 3
    with pytest.raises(ej.TooLargeError, match="smaller k"):
        ej.decompose(graph, 7, capacity="bw")


class _StuckFinder(Finder):
    """Each tree is one of some parallel links. It never settles a question on four or more."""

    def __init__(self, capacities):
        tails = np.zeros(len(capacities), dtype=int)
        cuts = TreeCuts(EdgeTable.bare(2, tails, tails + 1, directed=True), 0)
        super().__init__(np.array(capacities, dtype=float), cuts)
        self.clock = Clock()

    def find(self, multiplicities, k):
        while k >= 4:
            Budget(self.clock, "stuck").spend(10_000)
            if self.clock.steps > 1_000_000:
                raise ej.SearchTimeoutError
        yield Found(np.repeat(np.arange(len(multiplicities)), multiplicities)[:k, None])


def test_a_hard_rate_does_not_cost_an_easy_one():
    finder = _StuckFinder([4, 2, 1])
    best = best_of_any_number(finder, Found(np.array([[2]])), 2, finder.clock)
    assert (len(best.found.links), best.rate, best.bound) == (3, 2, 7)
