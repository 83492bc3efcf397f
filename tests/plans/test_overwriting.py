"""Nothing is overwritten but marks, and no mark without need."""

import io
import random

import networkx as nx
import pandas as pd
import pytest
import rustworkx as rx

import nx_ejnet as ej
from tests import oracle, samples

OWN_DATA = {
    "quarters": lambda rng, edge: f"2024-Q{rng.randint(1, 4)}",
    "one word": lambda rng, edge: "monthly",
    "serial numbers": lambda rng, edge: edge,
    "serial words": lambda rng, edge: f"link {edge}",
    "floats": lambda rng, edge: rng.random(),
    "few floats": lambda rng, edge: rng.choice([0.5, 1.5, 2.5]),
    "years": lambda rng, edge: rng.randint(2020, 2024),
    "dates": lambda rng, edge: pd.Timestamp(2024, rng.randint(1, 12), 1),
    "flags": lambda rng, edge: rng.random() < 0.5,
    "zeros": lambda rng, edge: 0,
    "three numbers": lambda rng, edge: rng.randrange(3),
    "five numbers": lambda rng, edge: rng.randrange(5),
    "months": lambda rng, edge: rng.randint(1, 12),
    "one note": lambda rng, edge: "ask first" if edge == 7 else None,
    "one year": lambda rng, edge: 2024 if edge == 7 else None,
    "a few periods": lambda rng, edge: {3: 30, 40: 90}.get(edge),
}


def as_rustworkx(graph):
    copy = rx.PyGraph()
    copy.extend_from_weighted_edge_list(list(graph.edges(data=True)))
    return copy


# How to make each form from a networkx graph, and how to read the attribute back.
FORMS = {
    "Graph": (nx.Graph, lambda graph: list(graph.edges(data="cycle"))),
    "MultiDiGraph": (nx.MultiDiGraph, lambda graph: list(graph.edges(data="cycle"))),
    "igraph": (ej.to_igraph, lambda graph: graph.es["cycle"]),
    "rustworkx": (as_rustworkx, lambda graph: graph.edges()),
    "frame": (
        lambda graph: nx.to_pandas_edgelist(graph).rename(columns={"cycle": " Cycle"}),
        lambda frame: frame.to_dict("list"),
    ),
    "columns": (lambda graph: nx.to_pandas_edgelist(graph).to_dict("list"), dict),
}


def with_values(graph, value_of, seed=0):
    rng = random.Random(seed)
    for edge, data in enumerate(graph.edges.values()):
        data["cycle"] = value_of(rng, edge)
    return graph


def marks_of(graph):
    return nx.get_edge_attributes(graph, "cycle")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("values", OWN_DATA)
def test_the_callers_own_data_is_refused(values, form):
    make, read = FORMS[form]
    graph = make(with_values(ej.ej_graph((3, 4), cycles=False), OWN_DATA[values]))
    before = repr(read(graph))
    for function in (ej.annotate, ej.repair):
        with pytest.raises(ej.InvalidInputError, match="not overwritten.*attr"):
            function(graph)
    assert repr(read(graph)) == before


def test_another_attr_is_the_cure():
    graph = with_values(nx.complete_graph(7), OWN_DATA["years"])
    rings, before = ej.decompose(graph), marks_of(graph)
    with pytest.raises(ej.InvalidInputError, match="attr"):
        ej.annotate(graph, rings)
    ej.annotate(graph, rings, attr="ring")
    assert ej.verify(graph, attr="ring")
    assert marks_of(graph) == before


@pytest.mark.parametrize(
    ("graph", "value_of"),
    [
        (nx.cycle_graph(3), lambda u, v: "2024-Q1"),
        (nx.complete_graph(7), lambda u, v: 0 if u == 0 else None),
        (nx.hypercube_graph(4), lambda u, v: [a == b for a, b in zip(u, v, strict=True)].index(False)),
        (nx.grid_2d_graph(6, 6, periodic=True), lambda u, v: 2023 + (u[0] == v[0])),
    ],
    ids=["one word on a ring", "a star", "an edge colouring", "years by direction"],
)
def test_orderly_data_is_refused_too(graph, value_of):
    nx.set_edge_attributes(graph, {edge: value_of(*edge) for edge in graph.edges}, "cycle")
    with pytest.raises(ej.InvalidInputError, match="not overwritten"):
        ej.annotate(graph)


def assert_mended(graph, **options):
    result = ej.repair(graph, **options)
    marked = graph.edges(data="cycle")
    assert oracle.marks_are_hamiltonian(graph, marked, result.marks, directed=result.directed)


@pytest.mark.parametrize("labels", [(0, 1, 2), ("red", "green", "blue"), (2022, 2023, 2024), (0.5, 10, 20)])
@pytest.mark.parametrize("seed", range(3))
def test_damaged_and_spoiled_marks_of_any_label_are_mended(seed, labels):
    graph, rng = ej.ej_graph((3, 4)), random.Random(seed)
    for data in graph.edges.values():
        data["cycle"] = labels[data["cycle"]]
    graph.remove_node(rng.randrange(37))
    for data in rng.sample(list(graph.edges.values()), 6):
        data["cycle"] = rng.choice([*labels, 99, None])
    assert_mended(graph)


@pytest.mark.parametrize(("order", "left"), [(5, 3), (7, 5), (9, 6), (13, 8)])
def test_marks_outlast_the_loss_of_many_nodes(order, left):
    graph = nx.complete_graph(order)
    ej.annotate(graph)
    graph.remove_nodes_from(range(left, order))
    assert_mended(graph)


def test_any_one_wrong_mark_of_a_small_graph_is_mended():
    for edge in nx.complete_graph(5).edges:
        graph = nx.complete_graph(5)
        ej.annotate(graph)
        graph.edges[edge]["cycle"] ^= 1
        assert_mended(graph)


def test_marks_that_went_through_files_are_marks():
    graph = ej.ej_graph((3, 4))
    graph.add_edge(0, 2)
    graph.remove_node(20)
    table = pd.read_csv(io.StringIO(nx.to_pandas_edgelist(graph).to_csv()), dtype=str)
    assert len(ej.repair(table).marks) == 2
    assert_mended(nx.parse_graphml("".join(nx.generate_graphml(graph))))


VIEWS = {
    "less a node": lambda graph: graph.subgraph(set(graph) - {5}),
    "less a link": lambda graph: nx.restricted_view(graph, [], [(0, 1)]),
    "as arcs": lambda graph: graph.subgraph(set(graph) - {5}).to_directed(as_view=True),
}


@pytest.mark.parametrize("function", [ej.annotate, ej.repair])
@pytest.mark.parametrize("view", VIEWS)
def test_no_mark_changes_through_a_view(view, function):
    graph = ej.ej_graph((3, 4))
    before = samples.snapshot(graph)
    with pytest.raises(ej.InvalidInputError, match=r"view.*\.copy\(\)"):
        function(VIEWS[view](graph), k=2)
    assert samples.snapshot(graph) == before


def test_a_view_of_the_edges_left_over_is_refused_too():
    graph = nx.complete_graph(7)
    rings = ej.annotate(graph, k=1)
    with pytest.raises(ej.InvalidInputError, match="view"):
        ej.annotate(graph.edge_subgraph(rings.leftover), k=1)


def test_a_view_whose_marks_are_right_is_taken():
    graph = ej.ej_graph((3, 4))
    assert ej.repair(graph.subgraph(graph)).changed == [[], [], []]
    assert ej.annotate(graph.subgraph(graph)).marks == [0, 1, 2]


@pytest.mark.parametrize("form", [nx.DiGraph, ej.to_igraph, nx.to_pandas_edgelist])
@pytest.mark.parametrize("k", [1, 6])
def test_one_way_marks_are_not_repaired_into_undirected_rings(k, form):
    graph = ej.lattice_graph([4, 4, 4], cycles=False).to_directed()
    ej.annotate(graph, k=k, directed=True)
    graph.remove_edges_from([(0, 1), (1, 0)])
    graph = form(graph)
    before = samples.snapshot(ej.to_networkx(graph))
    with pytest.raises(ej.InvalidInputError, match="directed=True"):
        ej.repair(graph)
    assert samples.snapshot(ej.to_networkx(graph)) == before


def reordered(graph, seed):
    edges = list(graph.edges(data=True))
    return type(graph)(random.Random(seed).sample(edges, len(edges)))


@pytest.mark.parametrize("k", [None, 3, "max"])
@pytest.mark.parametrize("spell", [int, "ring {}".format])
def test_marks_that_answer_the_request_stay(spell, k):
    graph = reordered(ej.ej_graph((4, 8)), seed=1)
    for data in graph.edges.values():
        data["cycle"] = spell(data["cycle"])
    before = samples.snapshot(graph)
    result = ej.annotate(graph, k=k, seed=5)
    assert samples.snapshot(graph) == before
    assert [graph.edges[edges[0]]["cycle"] for edges in result.edges] == result.marks


def test_one_way_marks_that_answer_the_request_stay():
    graph = nx.complete_graph(8, nx.DiGraph)
    ej.annotate(graph, directed=True)
    before = marks_of(graph)
    ej.annotate(graph, directed=True, seed=1)
    assert marks_of(graph) == before


def test_marks_stay_where_no_more_rings_exist():
    graph = nx.line_graph(nx.petersen_graph())
    ej.annotate(graph, k=1, seed=3)
    before = marks_of(graph)
    assert ej.annotate(graph, k="max").upper_bound == 1
    assert marks_of(graph) == before


@pytest.mark.parametrize(("k", "count"), [(None, 4), ("max", 4), (1, 1), (3, 3)])
def test_marks_that_answer_another_request_are_replaced(k, count):
    graph = nx.complete_graph(9)
    ej.annotate(graph, k=2)
    assert len(ej.annotate(graph, k=k).marks) == count
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"), range(count))


@pytest.mark.parametrize("order", [2, 3, 4])
def test_our_own_marks_on_the_smallest_graphs_are_marks(order):
    graph = nx.MultiDiGraph([*nx.complete_graph(order, nx.DiGraph).edges] * 4)
    for directed in (False, True, False):
        ej.annotate(graph, directed=directed)
        ej.annotate(graph, ej.broadcast_trees(graph, 0))
        assert ej.verify(graph, directed=directed)


def test_a_few_high_numbers_are_no_marks_though_three_of_them_meet():
    graph = ej.ej_graph((3, 4), cycles=False)
    some = [*list(graph.edges(0))[:3], *list(graph.edges)[::12]]
    nx.set_edge_attributes(graph, dict.fromkeys(some, 7), "cycle")
    with pytest.raises(ej.InvalidInputError, match="not overwritten"):
        ej.annotate(graph)


@pytest.mark.parametrize("k", [None, "max"])
@pytest.mark.parametrize("graph", [ej.ej_graph((2, 4)), ej.lattice_graph([4, 5])], ids=["EJ", "square"])
def test_kept_marks_of_the_formula_have_its_certificate(graph, k):
    shuffled = nx.Graph(random.Random(0).sample(list(graph.edges), len(graph.edges)))
    found = ej.annotate(shuffled)
    kept = ej.annotate(shuffled, k=k)
    assert kept.algorithm != found.algorithm
    assert (kept.embedding.mapping, kept.cycles) == (found.embedding.mapping, found.cycles)
    assert kept.certificate.to_json() == found.certificate.to_json()

    for *_, attributes in shuffled.edges(data=True):
        attributes["cycle"] = 9 - attributes["cycle"]
    reordered = ej.annotate(shuffled, k=k)
    assert reordered.embedding.mapping == found.embedding.mapping
    assert reordered.certificate is None
    assert ej.verify(shuffled, reordered)
