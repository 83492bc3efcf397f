"""Nothing is overwritten but marks, and no mark without need."""

import io
import random
from collections import Counter
from itertools import product

import igraph
import networkx as nx
import numpy as np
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


def assert_carries(graph, result):
    for mark, edges in zip(result.marks, result.edges, strict=True):
        assert {graph.edges[edge]["cycle"] for edge in edges} == {mark}
    assert {graph.edges[edge]["cycle"] for edge in result.leftover} <= {-1}


def keyed(kind, edges, seed):
    return kind([(*edge, {}) for edge in random.Random(seed).sample(edges, len(edges))])


@pytest.mark.parametrize("seed", range(5))
def test_parallel_edges_are_matched_by_key(seed):
    edges = [(*edge, key) for edge in nx.complete_graph(4).edges for key in "abc"]
    result, other = ej.decompose(keyed(nx.MultiGraph, edges, 99), k=3), keyed(nx.MultiGraph, edges, seed)
    assert ej.annotate(other, result).edges == result.edges
    assert_carries(other, result)


def test_keys_in_another_order_on_edges_in_the_same_order():
    first, second = (
        nx.MultiGraph([(*edge, key, {}) for edge in nx.cycle_graph(4).edges for key in keys])
        for keys in ("ab", "ba")
    )
    result = ej.decompose(first)
    assert ej.annotate(second, result).edges == result.edges
    assert_carries(second, result)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_parallel_arcs_in_another_order(seed, directed):
    arcs = [(*arc, key) for arc in nx.complete_graph(4, nx.DiGraph).edges for key in "abc"]
    old = ej.decompose(keyed(nx.MultiDiGraph, arcs, 99), k=3, directed=directed)
    other = keyed(nx.MultiDiGraph, arcs, seed)
    result = ej.annotate(other, old)
    assert result.cycles == old.cycles
    assert result.edges == old.edges or not directed
    assert_carries(other, result)
    assert ej.verify(other, complete=False, directed=directed)


def test_a_key_that_is_gone_gives_way_to_a_spare():
    graph = nx.MultiGraph([*nx.cycle_graph(4).edges] * 3)
    old = ej.decompose(graph, k=2)
    graph.remove_edge(*old.edges[0][0])
    result = ej.annotate(graph, old)
    assert (result.edges[0][1:], result.edges[1]) == (old.edges[0][1:], old.edges[1])
    assert_carries(graph, result)


@pytest.mark.parametrize(
    ("make", "k"), [(lambda: igraph.Graph.Full(6), 2), (lambda: ej.torus_igraph(5, 4), 2)]
)
def test_edge_ids_are_those_of_the_graph_as_it_is_now(make, k):
    graph = make()
    old = ej.decompose(graph, k)
    graph.delete_edges(min(old.leftover))
    result = ej.annotate(graph, old)
    assert (result.cycles, len(result.leftover)) == (old.cycles, len(old.leftover) - 1)
    for mark, cycle, edges in zip(result.marks, result.cycles, result.edges, strict=True):
        assert edges == graph.get_eids(oracle.steps_of(cycle))
        assert set(graph.es[edges]["cycle"]) == {mark}


def test_a_result_moves_between_libraries_and_orders():
    graph = samples.shuffled(ej.torus_graph(5, 4))
    old, twin = ej.decompose(graph), ej.to_igraph(graph)
    result = ej.annotate(twin, old)
    assert (result.cycles, result.embedding.mapping) == (old.cycles, old.embedding.mapping)
    assert result.edges == [twin.get_eids(oracle.steps_of(cycle)) for cycle in old.cycles]


def test_a_renamed_leftover_edge():
    graph = nx.complete_graph(4, nx.MultiGraph)
    old = ej.decompose(graph)
    u, v, key = old.leftover[0]
    graph.remove_edge(u, v, key)
    graph.add_edge(u, v, "new")
    assert (u, v, "new") in ej.annotate(graph, old).leftover


def test_a_bound_is_not_carried_to_another_graph():
    graph = nx.disjoint_union(nx.complete_graph(5), nx.complete_graph(5))
    graph.add_edges_from([(0, 5), (1, 6)])
    old = ej.decompose(graph, k="max")
    assert old.upper_bound == 1
    graph.add_edges_from((u, v) for u in range(5) for v in range(5, 10))
    assert ej.annotate(graph, old).upper_bound == 4


def test_the_same_shape_with_other_labels_does_not_fit():
    with pytest.raises(ej.InvalidInputError, match="unknown-node"):
        ej.annotate(nx.complete_graph("abcde"), ej.decompose(nx.complete_graph(5)))


@pytest.mark.parametrize("spell", [str, float, "{:02}".format, '"{}"'.format])
def test_marks_keep_their_spelling(spell):
    graph = ej.torus_graph(6, 6)
    nx.set_edge_attributes(graph, {(u, v): spell(mark) for u, v, mark in graph.edges(data="cycle")}, "cycle")
    graph.remove_edge(*next(edge for edge, data in graph.edges.items() if data["cycle"] == spell(1)))
    table = nx.to_pandas_edgelist(graph)
    expected = [spell(0), spell(2), -1.0 if spell is float else "-1"]
    assert repr(ej.repair(graph).marks) == repr(ej.repair(table).marks) == repr(expected[:2])
    for marks in (nx.get_edge_attributes(graph, "cycle").values(), table["cycle"].tolist()):
        assert set(map(repr, marks)) == set(map(repr, expected))


def test_a_new_ring_is_spelled_like_the_others():
    graph = nx.complete_graph(5)
    nx.set_edge_attributes(graph, dict.fromkeys(nx.path_graph(5).edges, "red"), "cycle")
    assert sorted(ej.repair(graph).marks) == sorted({*nx.get_edge_attributes(graph, "cycle").values()})


def test_a_padded_column_is_written_in_its_place():
    table = pd.DataFrame([(0, 1, 7), (1, 2, 7), (2, 0, 7)], columns=["Source", " Target", " cycle"])
    ej.annotate(table, [0, 1, 2])
    assert (list(table), list(table[" cycle"])) == (["Source", " Target", " cycle"], [0, 0, 0])
    with pytest.raises(ej.InvalidInputError, match="holds the edges"):
        ej.annotate(table, attr="Source")


def test_rustworkx_payloads_keep_their_other_keys():
    shared, graph = {"weight": 2}, rx.PyGraph()
    graph.extend_from_weighted_edge_list([(*edge, shared) for edge in nx.complete_graph(5).edges])
    ej.annotate(graph)
    assert sorted((data["weight"], data["cycle"]) for data in graph.edges()) == [(2, 0)] * 5 + [(2, 1)] * 5
    assert shared == {"weight": 2}


def test_an_interrupted_rustworkx_write_is_undone():
    class Interrupting(rx.PyGraph):
        def update_edge_by_index(self, edge, payload):
            if edge == 6 and payload is not None:
                raise KeyboardInterrupt
            super().update_edge_by_index(edge, payload)

    graph = Interrupting()
    graph.extend_from_edge_list(list(nx.complete_graph(5).edges))
    with pytest.raises(KeyboardInterrupt):
        ej.annotate(graph)
    assert graph.edges() == [None] * 10


def test_edges_with_the_same_tails_and_other_heads_do_not_fit():
    first, second = (np.column_stack([range(5), np.roll(range(5), step)]) for step in (1, 2))
    with pytest.raises(ej.InvalidInputError, match="missing-edge"):
        ej.annotate(pd.DataFrame(second, columns=["source", "target"]), ej.decompose(first))


def test_each_step_is_named_by_the_arc_that_it_follows():
    there = [(0, 1), (1, 2), (0, 2)]
    back = [arc[::-1] for arc in there]
    old = ej.decompose(igraph.Graph(there + back, directed=True))
    graph = igraph.Graph(back + there, directed=True)
    assert ej.annotate(graph, old).edges == [graph.get_eids(oracle.steps_of(old.cycles[0]))]


def test_the_first_spelling_of_a_mark_is_kept():
    graph = nx.Graph([(0, 1, {"cycle": "7"}), (1, 2, {"cycle": 7.0}), (2, 0)])
    assert ej.repair(graph).marks == ["7"]


@pytest.mark.parametrize("whole", [nx.grid_2d_graph(6, 6, periodic=True), ej.torus_graph(6, 6)])
def test_no_embedding_is_carried_to_another_graph(whole):
    old = ej.decompose(whole, k=1)
    assert old.embedding
    result = ej.annotate(nx.Graph(old.edges[0]), old)
    assert (result.embedding, result.certificate) == (None, None)
    assert (result.cycles, result.upper_bound) == (old.cycles, 1)


def test_a_certificate_moves_with_the_result():
    graph = samples.shuffled(ej.torus_graph(5, 4), label=str)
    old, twin = ej.decompose(graph), ej.to_igraph(nx.Graph(sorted(graph.edges)))
    result = ej.annotate(twin, old)
    assert [twin.vs[cycle]["_nx_name"] for cycle in result.cycles] == old.cycles
    for cycle, ring in zip(result.cycles, result.certificate.rings, strict=True):
        assert [result.embedding.mapping[node] for node in cycle] == list(ring)


def test_a_generated_network_keeps_its_marks_and_has_its_certificate():
    graph = ej.ej_graph((4, 8))
    before = samples.snapshot(graph)
    kept = ej.annotate(graph)
    assert kept.embedding.mapping == {node: node for node in graph}
    assert kept.certificate.to_json() == ej.certificate((4, 8)).to_json()
    assert samples.snapshot(graph) == before


def test_on_a_small_graph_annotate_overwrites_no_numbers_that_crowd_a_node():
    graph, refused = nx.complete_graph(5), 0
    for numbers in product([0, 1], repeat=9):
        column = dict(zip(graph.edges, [0, *numbers], strict=True))
        nx.set_edge_attributes(graph, column, "cycle")
        meetings = Counter((node, number) for edge, number in column.items() for node in edge)
        if max(meetings.values()) > 2:
            with pytest.raises(ej.InvalidInputError, match="not overwritten"):
                ej.annotate(graph)
            refused += 1
    assert refused == 2**9 - 6  # of the 12 Hamiltonian cycles of K5, 6 hold the first edge
