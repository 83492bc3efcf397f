"""Rings that the caller gives: how they are read, and what is kept of them."""

import itertools
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_ejnet as ej
from tests import oracle, samples

K5 = nx.complete_graph("abcde")


def test_the_rings_that_a_generator_marked():
    graph = ej.lattice_graph([4, 4, 8])
    before = samples.snapshot(graph)
    result = ej.get_decomposition(graph)
    assert oracle.are_disjoint_cycles(graph, graph.edges, result.cycles)
    for mark, cycle in zip([0, 1, 2], result.cycles, strict=True):
        assert {graph.edges[step]["cycle"] for step in oracle.steps_of(cycle)} == {mark}
    assert samples.snapshot(graph) == before
    assert pickle.loads(pickle.dumps(result)).cycles == result.cycles


def test_help_leads_to_the_marked_rings():
    for family, library in itertools.product(["ej", "torus", "lattice"], ["graph", "igraph"]):
        assert "get_decomposition" in getattr(ej, f"{family}_{library}").__doc__
    assert "get_decomposition" in ej.decompose.__doc__


def test_rings_keep_their_own_marks_and_come_in_the_order_of_those():
    table = ej.decompose(K5).to_table()
    table["cycle"] = ["red"] * 5 + ["blue"] * 5
    graph = K5.copy()
    result = ej.annotate(graph, table, attr="ring")
    assert (result.marks, result.cycles) == (["blue", "red"], [table["source"][5:], table["source"][:5]])
    assert ej.get_decomposition(graph, attr="ring").marks == ["blue", "red"]


def test_a_result_whose_marks_are_out_of_order_is_sorted():
    graph = nx.complete_graph(7)
    graph.edges[0, 1]["cycle"] = 5
    result = ej.repair(graph)
    again = ej.get_decomposition(graph, result)
    assert result.marks != again.marks == [0, 1, 5]
    assert dict(zip(again.marks, again.edges, strict=True)) == dict(
        zip(result.marks, result.edges, strict=True)
    )


def test_wrong_marks_are_refused_with_the_report():
    graph = ej.ej_graph((2, 2))
    graph.remove_edge(0, 1)
    for wrong in graph, K5:
        with pytest.raises(ej.InvalidInputError) as error:
            ej.get_decomposition(wrong)
        assert str(ej.verify(wrong)) in str(error.value)


@pytest.mark.parametrize("function", [ej.annotate, ej.get_decomposition])
@pytest.mark.parametrize(
    ("rings", "words"),
    [
        ([list("abcde"), list("acebz")], "cycle 1 visits 'z'"),
        ([list("abcde"), list("abdec")], r"cycle 1 takes the step \('a', 'b'\)"),
        ([], "there is no cycle"),
    ],
)
def test_rings_that_do_not_fit_are_named_and_change_nothing(function, rings, words):
    graph = K5.copy()
    with pytest.raises(ej.InvalidInputError, match=words):
        function(graph, rings)
    assert samples.snapshot(graph) == samples.snapshot(K5)


@pytest.mark.parametrize(
    ("tour", "words"),
    [
        (list("abcd"), "cycle 0 does not visit node 'e'"),
        (ej.longest_cycle(K5, at_most=4), "does not visit node"),
        (ej.longest_path(K5, "a", "b"), r"a path with the ends \('a', 'b'\), not a ring"),
        (ej.longest_path(K5).to_table(), "not a ring"),
    ],
)
def test_a_tour_counts_as_a_ring_only_if_it_is_one(tour, words):
    with pytest.raises(ej.InvalidInputError, match=words):
        ej.get_decomposition(K5, tour)


def test_a_tour_is_verified_as_what_it_is():
    graph = nx.petersen_graph()
    graph.add_edge(0, 0)
    cycle, path = ej.longest_cycle(graph), ej.longest_path(graph)
    for tour, claim in (cycle, "a cycle through 9"), (path, "a path through 10"):
        for form in tour, tour.to_table():
            assert str(ej.verify(graph, form)) == f"Valid: {claim} of the 10 nodes."
            assert not ej.is_hamiltonian_decomposition(nx.petersen_graph(), form)
    closing = cycle.nodes[-1], cycle.nodes[0]
    graph.remove_edge(*closing)
    assert [(each.kind, each.witness) for each in ej.verify(graph, cycle).problems] == [
        ("missing-edge", closing)
    ]
    path.nodes[-1] = path.nodes[0]
    assert ej.verify(graph, path).problems[0].kind == "repeated-node"
    assert ej.is_hamiltonian_decomposition(nx.cycle_graph(5), ej.longest_cycle(nx.cycle_graph(5)))
    assert not ej.is_hamiltonian_decomposition(K5, ej.longest_cycle(K5))


def test_one_cycle_of_a_directed_graph_follows_its_arcs():
    graph = nx.cycle_graph(4, nx.DiGraph)
    tour = ej.longest_cycle(graph)
    for form in ej.hamiltonian_cycle(graph), tour, tour.to_table():
        assert ej.get_decomposition(graph, form).directed
        assert not ej.verify(graph.reverse(), form)


def test_items_that_are_both_nodes_and_rings_are_rings():
    graph = nx.complete_graph([0, 1, (0, 1)])
    assert ej.verify(graph, [(0, 1), 0, 1][::-1])
    assert [problem.witness for problem in ej.verify(graph, [(0, 1)]).problems] == [(0, 1)]
    sets = [frozenset({node}) for node in range(3)]
    assert ej.verify(nx.cycle_graph(sets), sets)


def test_other_containers_of_rings():
    cycles = ej.decompose(K5).cycles
    steps = [(mark, node) for mark, cycle in enumerate(cycles) for node in cycle]
    groups = itertools.groupby(steps, key=lambda step: step[0])
    assert ej.verify(K5, ((node for _, node in group) for _, group in groups))
    assert ej.verify(K5, pd.Series(cycles))
    assert ej.verify(K5, np.array(cycles[0]), complete=False)
    assert len(ej.verify(K5, itertools.repeat(cycles[0])).problems) == 20


@pytest.mark.parametrize("function", [ej.annotate, ej.get_decomposition])
@pytest.mark.parametrize(
    ("capacity", "rate", "bound"),
    [(10, 10, 10), (50, 10, 50), (4, 4, 4), (None, None, None)],
)
def test_a_rate_and_its_bound_are_true_of_the_graph_as_it_is_now(function, capacity, rate, bound):
    graph = nx.cycle_graph(4)
    nx.set_edge_attributes(graph, 10, "bw")
    plan = ej.decompose(graph, capacity="bw")
    nx.set_edge_attributes(graph, capacity, "bw")
    for now in graph, nx.Graph(list(graph.edges(data=True))[::-1]):
        again = function(now, plan)
        assert (again.rate, again.bandwidth, again.bandwidth_bound) == (rate, rate, bound)
        assert ej.verify(now, again)


def test_a_bound_that_dead_links_gave_is_not_kept_when_they_come_back():
    graph = nx.complete_graph(5)
    nx.set_edge_attributes(graph, 0, "bw")
    nx.add_cycle(graph, range(5), bw=10)
    plan = ej.decompose(graph, capacity="bw")
    assert (plan.upper_bound, plan.rate) == (1, 10)
    assert ej.get_decomposition(nx.Graph(list(graph.edges)[::-1]), plan).upper_bound == 2
