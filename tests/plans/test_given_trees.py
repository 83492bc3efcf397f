"""Trees in every form, and back from files: they are read rightly, or the fault is named."""

import csv
import io
import json

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import nx_ejnet as ej
from tests.graphs import kinds

CABLES = nx.MultiGraph([(*edge, key, {}) for edge in nx.cycle_graph("abcd").edges for key in ("fast", "7")])
TREES = ej.broadcast_trees(CABLES, "a")
FRAME = pd.DataFrame(TREES.to_table())
VALID = "Valid: 4 arc-disjoint spanning trees from 'a', on 4 nodes."

FORMS = {
    "result": lambda: TREES,
    "parents": lambda: TREES.parents,
    "parents, with the root": lambda: [tree | {"a": None} for tree in TREES.parents],
    "a root that is its own parent": lambda: [tree | {"a": "a"} for tree in TREES.parents],
    "keyed arcs": lambda: TREES.edges,
    "arcs from JSON": lambda: json.loads(json.dumps(TREES.edges)),
    "an array": lambda: np.array(TREES.edges)[:, :, :2],
    "iterators": lambda: map(iter, TREES.edges),
    "digraphs": lambda: [nx.DiGraph([arc[:2] for arc in tree]) for tree in TREES.edges],
    "edge views": lambda: [nx.DiGraph([arc[:2] for arc in tree]).edges for tree in TREES.edges],
    "arcs with data": lambda: [[(u, v, {"weight": 2}) for u, v, _ in tree] for tree in TREES.edges],
    "columns": TREES.to_table,
    "pandas": lambda: FRAME,
    "polars": lambda: pl.DataFrame(TREES.to_table()),
    "pyarrow": lambda: pa.table(TREES.to_table()),
    "shuffled": lambda: FRAME.sample(frac=1, random_state=0),
    "capitals": lambda: FRAME.rename(columns=str.upper).to_dict("list"),
    "floats": lambda: FRAME.astype({"tree": float}),
    "pandas' JSON": lambda: json.loads(FRAME.to_json()),
    "records": lambda: FRAME.to_dict("records"),
    "DictReader": lambda: csv.DictReader(io.StringIO(FRAME.to_csv())),
    "no keys": lambda: FRAME.drop(columns=["key", "depth"]),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form(form):
    assert repr(ej.verify_trees(CABLES, FORMS[form]())) == VALID
    damaged = CABLES.copy()
    damaged.remove_edge("a", "b", "fast")
    assert not ej.verify_trees(damaged, FORMS[form]())


def test_one_tree_needs_no_list():
    tree = nx.bfs_tree(CABLES, "b")
    for form in tree, {child: parent for parent, child in tree.edges}, nx.to_pandas_edgelist(tree):
        assert "1 arc-disjoint spanning tree from 'b'" in repr(ej.verify_trees(CABLES, form))


def test_nodes_may_have_the_names_of_columns():
    graph = nx.path_graph(["root", "source", "target"])
    assert ej.verify_trees(graph, {"source": "root", "target": "source"})


DOUBLED = [(u, v, None) for u, v in 2 * list(nx.cycle_graph(5).edges)]
MULTIGRAPHS = {
    "networkx": kinds.networkx(DOUBLED, nx.MultiGraph),
    "arcs": kinds.networkx(kinds.both_ways(DOUBLED), nx.MultiDiGraph),
    "igraph": igraph.Graph([row[:2] for row in DOUBLED]),
    "rustworkx": kinds.rustworkx(DOUBLED),
    "rows": [row[:2] for row in DOUBLED],
}


@pytest.mark.parametrize("suffix", ["csv", "json", "parquet"])
@pytest.mark.parametrize("kind", MULTIGRAPHS)
def test_keys_survive_a_file_and_are_heeded(tmp_path, kind, suffix):
    graph, path = MULTIGRAPHS[kind], tmp_path / f"trees.{suffix}"
    getattr(pd.DataFrame(ej.broadcast_trees(graph, 0, 4).to_table()), f"to_{suffix}")(path)
    saved = getattr(pd, f"read_{suffix}")(path)
    assert ej.verify_trees(graph, saved)
    one_key = saved.assign(key=saved.groupby(["source", "target"]).key.transform("min"))
    assert {problem.kind for problem in ej.verify_trees(graph, one_key).problems} == {"shared-edge"}
    assert {problem.kind for problem in ej.verify_trees(graph, saved.assign(key=99)).problems} == {
        "missing-edge"
    }


def test_tuples_survive_json_parquet_and_csv(tmp_path):
    graph = nx.grid_2d_graph(np.arange(3), np.arange(3))
    table = ej.broadcast_trees(graph, (0, 0)).to_table()
    assert "key" not in table
    assert ej.verify_trees(graph, json.loads(json.dumps(table)))
    pd.DataFrame(table).to_parquet(tmp_path / "trees.parquet")
    assert ej.verify_trees(graph, pd.read_parquet(tmp_path / "trees.parquet"))
    from_text = pd.read_csv(io.StringIO(pd.DataFrame(table).to_csv()))
    assert ej.verify_trees(graph, from_text)


def test_a_report_keeps_the_numbers_of_a_table():
    report = ej.verify_trees(CABLES, FRAME.assign(tree=FRAME.tree + 10).iloc[:-1])
    assert "in tree 13, node" in report.problems[0].message


@pytest.mark.parametrize("function", [ej.verify_trees, ej.repair_trees, ej.draw])
@pytest.mark.parametrize("lost", [["tree"], ["tree", "kind"]])
def test_a_table_that_has_lost_its_column_tree_is_refused(function, lost):
    with pytest.raises(ej.InvalidInputError, match="needs one 'tree'"):
        function(CABLES, FRAME.drop(columns=lost))


@pytest.mark.parametrize(
    ("trees", "message"),
    [
        (None, "holds no trees"),
        ("trees.csv", "holds no trees"),
        ([3], "Tree 0 is 3"),
        ([("a", "b")], "not an arc"),
        ([[0, 1]], "not an arc"),
        ([nx.path_graph("abcd")], "bfs_tree"),
        (FRAME.assign(tree="first"), "Row 0 .*'first'"),
        (FRAME.drop(columns="source"), "needs one 'source'"),
    ],
)
def test_what_is_no_tree_is_refused(trees, message):
    with pytest.raises(ej.InvalidInputError, match=message):
        ej.verify_trees(CABLES, trees)
