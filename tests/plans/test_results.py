"""A decomposition leaves the library as a table."""

import json

import networkx as nx
import pandas as pd
import polars as pl
import pytest

import nx_ejnet as ej
from tests import oracle


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("graph", [nx.complete_graph("abcdefgh"), ej.torus_graph(5, 4)], ids=["K8", "torus"])
def test_a_table_lists_every_step_in_order(graph, directed):
    result = ej.decompose(graph, directed=directed)
    table = result.to_table()
    assert list(table) == ["source", "target", "cycle", "position", "kind"]
    assert list(zip(*table.values(), strict=True)) == [
        (*step, mark, position, "directed " * directed + "decomposition")
        for mark, cycle in enumerate(result.cycles)
        for position, step in enumerate(oracle.steps_of(cycle))
    ]
    for copy in table, pd.DataFrame(table), pl.DataFrame(table), json.loads(json.dumps(table)):
        assert ej.verify(copy, directed=directed)


def test_a_table_has_the_marks_that_repair_kept():
    graph = nx.cycle_graph(4)
    nx.set_edge_attributes(graph, "red", "cycle")
    assert ej.repair(graph).to_table()["cycle"] == ["red"] * 4


def test_a_link_table_goes_through_a_csv_file(tmp_path):
    machine = nx.convert_node_labels_to_integers(nx.grid_2d_graph(4, 6, periodic=True))
    machine.remove_edge(0, 1)
    links = nx.to_pandas_edgelist(machine)
    result = ej.decompose(ej.to_networkx(links), k="max", directed=True)
    pd.DataFrame(result.to_table()).to_csv(tmp_path / "rings.csv", index=False)
    rings = pd.read_csv(tmp_path / "rings.csv")
    assert str(ej.verify(rings, directed=True)).startswith("Valid: 3 arc-disjoint")
    cycles = [ring["source"].tolist() for _, ring in rings.groupby("cycle")]
    assert oracle.are_disjoint_cycles(machine, machine.to_directed().edges, cycles, directed=True)
