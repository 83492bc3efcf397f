import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_ejnet as ej


@pytest.mark.parametrize(
    "spellings",
    [
        [1, 1.0, "1", "1.0", np.int8(1), '"1"'],
        [2.5, "2.5", np.float32(2.5)],
        ["red", '"red"', " red"],
        [(0, 1)],
    ],
)
def test_spellings_of_one_label(spellings):
    graph = nx.cycle_graph(6)
    for i, data in enumerate(graph.edges.values()):
        data["cycle"] = spellings[i % len(spellings)]
    assert ej.verify(graph)


@pytest.mark.parametrize(
    "blank",
    [
        -1,
        -1.0,
        "-1",
        "-1.0",
        None,
        "None",
        float("nan"),
        "nan",
        "NaN",
        "",
        pd.NA,
        '"-1"',
        "NA",
        "N/A",
        "#N/A",
        "NULL",
    ],
)
def test_spellings_of_no_cycle(blank):
    graph = nx.cycle_graph(4)
    nx.set_edge_attributes(graph, 0, "cycle")
    graph.add_edges_from([(0, 2, {"cycle": blank}), (1, 3)])
    assert ej.verify(graph)


@pytest.mark.parametrize("pair", [("red", "Red"), (1, 1.5), (1, -2), ("1", '"1x'), (2**53, str(2**53 + 1))])
def test_different_labels(pair):
    graph = nx.cycle_graph(6)
    for i, data in enumerate(graph.edges.values()):
        data["cycle"] = pair[i % 2]
    assert not ej.verify(graph)


@pytest.mark.parametrize("arc", [(0, 1), (1, 0)])
def test_opposite_arcs_must_agree(arc):
    graph = ej.ej_graph((1, 2), create_using=nx.DiGraph)
    graph.edges[arc]["cycle"] = 2
    assert [(p.kind, p.witness) for p in ej.verify(graph).problems] == [("mark-conflict", (0, 1))]


def test_parallel_arcs_pair_by_their_marks():
    graph = nx.MultiDiGraph()
    for u, v in nx.cycle_graph(3).edges:
        graph.add_edges_from(
            [(u, v, {"cycle": 0}), (u, v, {"cycle": 1}), (v, u, {"cycle": 1}), (v, u, {"cycle": 0})]
        )
    assert ej.verify(graph)


def test_an_unhashable_mark():
    with pytest.raises(ej.InvalidInputError, match="cannot name a cycle"):
        ej.verify(nx.Graph([(0, 1, {"cycle": [0]})]))
