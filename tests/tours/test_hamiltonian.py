import random
import re
from collections import Counter
from itertools import pairwise, permutations, product

import igraph
import networkx as nx
import numpy as np
import pytest

import nx_ejnet as ej
from benchmarks import families
from tests import oracle, samples

COUNT = 24  # small graphs of each kind


def thinned(count, directed, largest):
    """Yield small graphs, labelled by letters, that have lost up to two edges."""
    for number, (order, edges) in enumerate(
        samples.small_graphs(count, 1, directed=directed, largest=largest)
    ):
        graph = samples.graph_of(order, edges[number // 6 % 3 :], directed=directed)
        yield nx.relabel_nodes(graph, dict(enumerate("abcdefghijkl")))


def answer(function, graph, *ends, **options):
    """Return the nodes, or the message of a refusal."""
    try:
        return function(graph, *ends, **options)
    except ej.NoDecompositionError as error:
        return str(error)


@pytest.mark.parametrize("directed", [False, True])
def test_cycles_against_brute_force(directed):
    verdicts = Counter()
    for graph in thinned(3 * COUNT, directed, 9):
        exists = oracle.has_disjoint_cycles(graph, graph.edges(), 1, directed=directed)
        graph.add_edges_from(["aa", "bb", "bb"])
        cycle = answer(ej.hamiltonian_cycle, graph)
        assert isinstance(cycle, list) == exists, graph.edges
        assert not exists or oracle.are_disjoint_cycles(graph, graph.edges, [cycle], directed=directed)
        verdicts[exists] += 1
    assert min(verdicts[True], verdicts[False]) > COUNT // 2


@pytest.mark.parametrize("kind", ["undirected", "directed", "two-way"])
def test_paths_with_every_choice_of_ends_against_brute_force(kind):
    verdicts, directed = Counter(), kind != "undirected"
    for graph in thinned(COUNT // 4 if kind == "two-way" else COUNT // 2, kind == "directed", 6):
        graph = graph.to_directed() if directed else graph
        possible = oracle.path_ends(graph, graph.edges(), directed=directed)
        graph.add_edge("a", "a")
        for source, target in product([None, *graph], repeat=2):
            fitting = {ends for ends in possible if source in (None, ends[0]) and target in (None, ends[1])}
            path = answer(ej.hamiltonian_path, graph, source, target)
            assert isinstance(path, list) == bool(fitting), (graph.edges, source, target)
            if fitting:
                assert oracle.is_hamiltonian_path(graph, graph.edges, path, directed=directed)
                assert (path[0], path[-1]) in fitting
            else:
                assert path.startswith("The graph has no Hamiltonian path")
                assert not re.search(r"helper|(?<!hamiltonian_)cycle|node \d", path)
            verdicts[bool(fitting)] += 1
    assert min(verdicts[True], verdicts[False]) > COUNT


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_one_node_is_a_path_and_no_cycle(kind):
    for graph in nx.empty_graph("a", kind), kind(["aa"]):
        for ends in product([None, "a"], repeat=2):
            assert ej.hamiltonian_path(graph, *ends) == ["a"]
        with pytest.raises(ej.NoDecompositionError, match="'a' has .*degree 0"):
            ej.hamiltonian_cycle(graph)


@pytest.mark.parametrize("function", [ej.hamiltonian_cycle, ej.hamiltonian_path])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_no_nodes(function, kind):
    with pytest.raises(ej.NoDecompositionError, match="no nodes"):
        function(kind())


@pytest.mark.parametrize("name", ["source", "target"])
def test_an_end_must_be_a_node(name):
    for graph in nx.path_graph(3), nx.empty_graph(1):
        with pytest.raises(ej.InvalidInputError, match=f"{name} is 3, which is not a node"):
            ej.hamiltonian_path(graph, **{name: 3})


@pytest.mark.parametrize(
    ("graph", "ends", "reason"),
    [
        (nx.complete_bipartite_graph(30, 32), (), "bipartite"),
        (nx.complete_bipartite_graph(32, 30).to_directed(), (), "bipartite"),
        (nx.grid_2d_graph(20, 20), ((0, 0), (19, 19)), "bipartite"),
        (nx.grid_2d_graph(20, 20), ((0, 1), (1, 0)), "bipartite"),
        (nx.grid_2d_graph(21, 21), ((0, 1),), "bipartite"),
        (nx.grid_2d_graph(21, 21), (None, (0, 1)), "bipartite"),
        (nx.grid_2d_graph(21, 21), ((0, 0), (0, 1)), "bipartite"),
        (nx.star_graph("abcd"), (), "'a' is a cut node between 3 parts"),
        (nx.Graph(["ab", "bc", "ca", "ax", "by", "cz"]), (), r"all of \['x', 'y', 'z'\]"),
        (nx.path_graph(5), (2,), r"from 2: .*all of \[0, 2, 4\]"),
        (nx.complete_graph(5), (0, 0), "from 0 to 0: .*where it starts"),
        (nx.Graph(["ab", "cd"]), (), "2 components"),
    ],
)
def test_counting_needs_no_search(graph, ends, reason):
    with pytest.raises(ej.NoDecompositionError, match=reason):
        ej.hamiltonian_path(graph, *ends, time_limit=0)


@pytest.mark.parametrize(
    ("graph", "source", "target"),
    [
        (nx.grid_2d_graph(20, 20), (0, 0), (0, 19)),
        (nx.grid_2d_graph(21, 21), (0, 0), (20, 20)),
        (nx.grid_2d_graph(21, 21), (10, 10), None),
        (nx.complete_bipartite_graph(30, 31), None, 30),
        (families.knights(4, 8), None, None),
        (families.flower_snark(15), 0, None),
        (nx.tournament.random_tournament(40, seed=0), None, None),
    ],
)
def test_larger_paths(graph, source, target):
    path = ej.hamiltonian_path(graph, source, target, time_limit=None)
    assert oracle.is_hamiltonian_path(graph, graph.edges, path, directed=graph.is_directed())
    assert source in (None, path[0])
    assert target in (None, path[-1])


def test_running_out_of_time_refutes_no_path():
    with pytest.raises(ej.SearchTimeoutError):
        ej.hamiltonian_path(nx.complete_graph(9), time_limit=0)


def test_arcs_are_followed_unless_they_are_bare_rows():
    arcs = [(1, 0), (2, 1), (3, 2), (3, 0)]
    digraph = nx.DiGraph(arcs)
    matrix = nx.to_numpy_array(digraph, range(4))
    for graph in digraph, matrix, nx.to_dict_of_lists(digraph), igraph.Graph(arcs, directed=True):
        assert ej.hamiltonian_path(graph) == [3, 2, 1, 0]
        assert "no directed Hamiltonian cycle" in answer(ej.hamiltonian_cycle, graph)
    for rows in arcs, np.array(arcs), nx.to_pandas_edgelist(digraph):
        assert ej.hamiltonian_path(rows, 0, 3) == [0, 1, 2, 3]
        assert len(ej.hamiltonian_cycle(rows)) == 4
        assert "no directed Hamiltonian cycle" in answer(
            ej.hamiltonian_cycle, ej.to_networkx(rows, directed=True)
        )


def test_a_de_bruijn_digraph():
    order = 2**10
    graph = nx.DiGraph((word, (2 * word + bit) % order) for word in range(order) for bit in (0, 1))
    cycle = ej.hamiltonian_cycle(graph, time_limit=None)
    assert oracle.are_disjoint_cycles(graph, graph.edges, [cycle], directed=True)


def test_one_link_is_a_ring_of_two_arcs():
    assert ej.hamiltonian_cycle(nx.path_graph(2), directed=True) == [0, 1]
    assert "degree 1" in answer(ej.hamiltonian_cycle, nx.path_graph(2))


@pytest.mark.parametrize("kind", ["undirected", "directed", "two-way"])
@pytest.mark.parametrize("closed", [False, True])
def test_required_edges_against_brute_force(closed, kind):
    rng, verdicts, directed = random.Random(0), Counter(), kind != "undirected"
    steps = oracle.steps_of if closed else pairwise
    for graph in thinned(3 * COUNT // 2, kind == "directed", 6):
        edges = list((graph.to_directed() if directed else graph).edges())
        through = rng.choices(edges, k=rng.randint(1, 3)) if edges else []
        through = [pair if directed else pair[:: rng.choice([1, -1])] for pair in through]
        ends = () if closed else [rng.choice([None, None, node]) for node in rng.sample(list(graph), 2)]
        links, needed = oracle.links(edges, directed), set(oracle.links(through, directed))
        tours = [
            list(tour)
            for tour in permutations(graph)
            if (used := oracle.links(steps(tour), directed)) <= links and needed <= set(used)
            if closed or (ends[0] in (None, tour[0]) and ends[1] in (None, tour[-1]))
        ]
        function = ej.hamiltonian_cycle if closed else ej.hamiltonian_path
        tour = answer(function, graph, *ends, through=iter(through), directed=directed)
        assert tour in tours if tours else not re.search(r"^\[|node \d", str(tour)), (edges, through, ends)
        verdicts[bool(tours)] += 1
    assert min(verdicts[True], verdicts[False]) > COUNT // 3


@pytest.mark.parametrize("function", [ej.hamiltonian_cycle, ej.hamiltonian_path])
@pytest.mark.parametrize("through", [[(1, 0)], [(0, 2)], [(0, 9)], [(0, 0)], (0, 1), [(0, 1, 0)], None])
def test_a_required_pair_must_be_an_arc(through, function):
    with pytest.raises(ej.InvalidInputError, match="through has .*, which is no arc"):
        function(nx.DiGraph([(0, 0), (0, 1), (1, 2), (2, 0)]), through=through)
