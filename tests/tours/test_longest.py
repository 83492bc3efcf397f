import math
from collections import Counter
from itertools import product

import igraph
import networkx as nx
import pytest
import scipy.optimize

import nx_ejnet as ej
from benchmarks import families
from benchmarks.longest import heavy_hexagon
from tests.tours.questions import asked, questions

FREE = None, None


def test_against_brute_force():
    verdicts = Counter()
    for graph, ends, at_most, most in questions(170):
        assert asked(graph, ends, at_most) == (most, most), (graph.edges, ends, at_most)
        verdicts[min(most, 3)] += 1
    assert min(verdicts[length] for length in range(4)) > 30


def test_an_ej_network_has_a_path_of_every_length():
    graph = ej.ej_graph((3, 4))
    # Its symmetries take every pair to node 0 and one of these.
    for x, y in (1, 0), (2, 0), (3, 0), (1, -1), (2, -1), (1, -2):
        target = ej.EJNetwork((3, 4)).node(x, y)
        for length in range(nx.shortest_path_length(graph, 0, target) + 1, 38):
            assert asked(graph, (0, target), length) == (length, length)


@pytest.mark.parametrize("sides", [(60, 50), (16, 16, 16)])
def test_an_even_torus_less_one_node_loses_one_more(sides):
    graph = nx.grid_graph(sides, periodic=True)
    graph.remove_node((3,) * len(sides))
    assert asked(graph) == (math.prod(sides) - 2,) * 2


def test_a_tree_gives_its_diameter():
    tree = nx.random_labeled_tree(2000, seed=0)
    assert asked(tree, FREE) == (nx.diameter(tree, usebounds=True) + 1,) * 2
    assert asked(tree, (None, 5)) == (nx.eccentricity(tree, 5) + 1,) * 2
    assert asked(tree) == (0, 0)


def test_an_acyclic_digraph_agrees_with_networkx():
    dag = nx.DiGraph(map(sorted, nx.gnm_random_graph(1500, 25_000, seed=0).edges))
    assert asked(dag, FREE) == (len(nx.dag_longest_path(dag)),) * 2
    assert asked(dag) == (0, 0)


def test_a_generalized_petersen_graph_misses_one_node():
    assert asked(families.generalized_petersen(503)) == (1005, 1005)


def test_a_heavy_hexagon_has_no_cycle_of_sixteen():
    graph = heavy_hexagon(3, 3)
    assert [asked(graph, None, most) for most in (11, 12, 19, 23)] == [(0, 0), (12, 12), (12, 12), (20, 20)]


def test_wide_graphs_meet_simple_bounds():
    cliques = nx.disjoint_union_all([nx.complete_graph(size) for size in (20, 15, 25)])
    cliques.add_edges_from(product("ab", range(60)))
    assert asked(cliques) == (47, 47)
    assert asked(nx.windmill_graph(4, 20), FREE) == (39, 39)
    assert asked(nx.complete_bipartite_graph(20, 30), FREE) == (41, 41)
    assert asked(nx.grid_2d_graph(30, 30), None, 501) == (500, 500)


def test_a_given_size_that_detours_do_not_reach():
    assert asked(nx.random_regular_graph(3, 600, seed=0), None, 570) == (570, 570)


@pytest.fixture
def hard():
    return nx.gnm_random_graph(3000, 4500, seed=0)


def test_without_time_there_is_still_a_tour_and_a_bound(hard):
    for ends in None, FREE:
        length, bound = asked(hard, ends, time_limit=0)
        assert 0 < length < 2000 < bound
    assert "may exist" in repr(ej.longest_cycle(hard, time_limit=0))


def test_time_runs_out_between_small_blocks():
    stars = nx.disjoint_union_all([nx.star_graph(4)] * 50)
    assert asked(stars, FREE, time_limit=0) == (3, 5)
    assert asked(stars, FREE) == (3, 3)


def test_without_time_no_cycle_is_denied():
    with pytest.raises(ej.SearchTimeoutError):
        ej.longest_cycle(nx.heawood_graph(), at_most=5, time_limit=0)


def test_a_seed_repeats_its_tour_and_progress_shows(capsys):
    graph = nx.random_regular_graph(3, 200, seed=0)
    first, again, other = (ej.longest_cycle(graph, at_most=190, seed=s, progress=True) for s in (1, 1, 2))
    assert first == again != other
    assert "done" in capsys.readouterr().err


def test_every_kind_of_graph_is_read():
    arcs = [(1, 0), (2, 1), (3, 2), (3, 0), (4, 3), (4, 5)]
    digraph = nx.DiGraph(arcs)
    matrix = nx.to_numpy_array(digraph, range(6))
    for graph in digraph, matrix, nx.to_dict_of_lists(digraph), igraph.Graph(arcs, directed=True):
        assert ej.longest_path(graph).nodes == [4, 3, 2, 1, 0]
    for rows in arcs, nx.to_pandas_edgelist(digraph):
        assert len(ej.longest_path(rows).nodes) == 6
        assert sorted(ej.longest_cycle(rows).nodes) == [0, 1, 2, 3]
    assert repr(ej.longest_cycle(nx.path_graph(3), directed=True)) == (
        "<Tour: a directed cycle of 2 nodes; the best possible>"
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ej.longest_cycle(nx.path_graph(5)), "no cycle. Add edges"),
        (lambda: ej.longest_cycle(nx.Graph()), "no cycle"),
        (lambda: ej.longest_path(nx.DiGraph()), "no directed path"),
        (lambda: ej.longest_cycle(nx.cycle_graph(5), at_most=4), "no cycle within at_most=4. Raise"),
        (lambda: ej.longest_path(nx.Graph(["ab", "cd"]), "a", "d"), "no path from 'a' to 'd'"),
        (lambda: ej.decompose(nx.lollipop_graph(4, 1), 1), "longest_cycle"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ej.NoDecompositionError, match=message):
        call()


@pytest.mark.parametrize("graph", [nx.grid_2d_graph(40, 41), nx.path_graph(2000, nx.DiGraph)], ids=str)
def test_the_first_greedy_tour_is_finished_without_any_time(graph):
    assert asked(graph, FREE, time_limit=0) == (len(graph), len(graph))


def test_the_linear_programme_is_given_the_time_that_is_left(monkeypatch):
    limits, linprog = [], scipy.optimize.linprog

    def out_of_time(*arguments, options, **keywords):
        limits.append(options["time_limit"])
        return linprog(*arguments, options={"time_limit": 0, "presolve": False}, **keywords)

    monkeypatch.setattr(scipy.optimize, "linprog", out_of_time)
    tour = ej.longest_cycle(nx.petersen_graph(), time_limit=500)
    assert (len(tour.nodes), tour.upper_bound) == (9, 9)
    assert len(limits) == 1
    assert 0 < limits[0] < 500
