import random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx

import nx_ejnet as ej
from tests import oracle, samples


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
