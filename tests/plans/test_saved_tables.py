"""A table of rings comes back from a file or a spreadsheet: it is read rightly, or the fault is named."""

import csv
import io
import json
import random

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import nx_ejnet as ej
from tests import oracle

CABLES = nx.MultiGraph([(*edge, key, {}) for edge in nx.complete_graph(4).edges for key in ("fast", "slow")])
RESULT = ej.decompose(CABLES)
FRAME = pd.DataFrame(RESULT.to_table())
OLD_FRAME = FRAME.drop(columns="kind")
GRID = nx.grid_2d_graph(3, 4, periodic=True)


def through_csv(frame, **options):
    return pd.read_csv(io.StringIO(frame.to_csv(**options)))


def with_row(frame, *cells):
    return pd.DataFrame([*frame.to_numpy().tolist(), cells], columns=frame.columns)


def kinds_of_problem(graph, table):
    return {problem.kind for problem in ej.verify(graph, table, complete=False).problems}


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("suffix", ["csv", "json", "parquet"])
def test_rings_from_a_file_are_mended(tmp_path, suffix, directed):
    graph = ej.torus_graph(8, 6, cycles=False, create_using=nx.DiGraph if directed else nx.Graph)
    rings, path = ej.decompose(graph, directed=directed), tmp_path / f"rings.{suffix}"
    getattr(pd.DataFrame(rings.to_table()), f"to_{suffix}")(path)
    saved = getattr(pd, f"read_{suffix}")(path)
    assert ej.annotate(graph, saved, directed=directed).cycles == rings.cycles
    graph.remove_edges_from([(0, 1), (1, 0)])
    before = nx.get_edge_attributes(graph, "cycle")
    mended = ej.repair(graph, directed=directed)
    assert len(mended.marks) == (5 if directed else 2)
    assert oracle.marks_are_hamiltonian(graph, graph.edges(data="cycle"), mended.marks, directed=directed)
    kept = sum(
        before[edge] == mark
        for mark, ring in zip(mended.marks, mended.edges, strict=True)
        for edge in ring
        if edge in before
    )
    assert kept > len(graph)


HARMLESS = {
    "sorted": lambda frame: frame.sort_values(["target", "source"]),
    "an index column": through_csv,
    "floats": lambda frame: frame.astype(dict.fromkeys(["source", "cycle", "position"], float)),
    "text": lambda frame: frame.astype({"cycle": str, "position": str}),
    "positions that text sorts wrongly": lambda frame: frame.assign(
        position=(frame.position + 8).astype(str)
    ),
    "capitals": lambda frame: frame.rename(columns=str.upper),
    "padding": lambda frame: frame.rename(columns=" {} ".format).assign(**{" key ": " " + frame.key}),
    "columns reversed": lambda frame: frame.iloc[:, ::-1],
    "a note": lambda frame: frame.assign(directed="yes", cycles="three"),
    "an empty row": lambda frame: with_row(frame, *[None] * 6),
}


@pytest.mark.parametrize("change", HARMLESS)
def test_changes_that_do_no_harm(change):
    result = ej.get_decomposition(CABLES, HARMLESS[change](FRAME))
    assert (result.cycles, result.edges) == (RESULT.cycles, RESULT.edges)


@pytest.mark.parametrize("row", range(len(FRAME)))
def test_a_row_that_is_lost_or_repeated(row):
    assert kinds_of_problem(CABLES, FRAME.drop(row)) == {"missing-row"}
    assert kinds_of_problem(CABLES, pd.concat([FRAME, FRAME.iloc[[row]]])) == {"repeated-row"}
    with pytest.raises(ej.InvalidInputError, match=f"cycle {row // 4} reaches"):
        ej.get_decomposition(CABLES, FRAME.drop(row))


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (with_row(OLD_FRAME, "Total", None, 12, 18, None), "Row 12 .* in the column 'target'"),
        (with_row(OLD_FRAME, 18, 18, 12, 18, None), "cycle 12"),
        (with_row(FRAME, 18, 18, 12, 18, None, None), "Row 12 .* in the column 'kind'"),
        (FRAME.assign(kind="fibre"), "kind is 'fibre', which is none of"),
        (FRAME.assign(kind=["rings"] * 4 + ["decomposition"] * 8), "Row 4 .* the one kind"),
        (FRAME.drop(columns="cycle"), "needs one 'cycle'"),
        (OLD_FRAME.rename(columns={"cycle": "ring"}), "needs one 'cycle'"),
        (with_row(OLD_FRAME, *OLD_FRAME.columns), "Row 12 .* 'position' in the column 'position'"),
        (with_row(OLD_FRAME, 0, 1, None, 4, "fast"), "Row 12 .* in the column 'cycle'"),
        (FRAME.assign(position=FRAME.position / 2), "Row 1 .* 0.5 in the column 'position'"),
        (FRAME.rename(columns={"position": "step"}), "needs one 'position'"),
        (FRAME.rename(columns={"source": "from"}), "needs one 'source'"),
        (FRAME.rename(columns={"source": "target", "target": "source"}), "missing-row"),
        (FRAME.assign(target=sorted(FRAME.target)), "missing-row"),
        (through_csv(FRAME.assign(source=["#REF!", *FRAME.source[1:]])), "leaves '#REF!'"),
        (FRAME.assign(key="fast"), "'fast'.*already used"),
        (OLD_FRAME.assign(key=FRAME.key.str.upper()), "no edge there has that key"),
        (through_csv(FRAME, sep=";"), "separator"),
        (FRAME.iloc[:0], "there is no cycle"),
    ],
)
def test_changes_that_are_refused(frame, words):
    with pytest.raises(ej.InvalidInputError, match=words):
        ej.get_decomposition(CABLES, frame)


def test_without_keys_a_step_takes_any_parallel_edge():
    assert ej.verify(CABLES, through_csv(FRAME.drop(columns="key")))


def test_a_tour_that_has_lost_a_row():
    table = pd.DataFrame(ej.longest_cycle(GRID).to_table())
    assert kinds_of_problem(GRID, table.drop(0)) == kinds_of_problem(GRID, table.drop(5)) == {"missing-row"}
    assert kinds_of_problem(GRID, table.drop(11)) == kinds_of_problem(GRID, table[:-2]) == {"missing-row"}
    assert "a path through" in str(ej.verify(GRID, table.drop(index=11, columns="kind")))


def test_tuples_come_back_as_lists():
    table = ej.decompose(GRID).to_table()
    for copy in pl.DataFrame(table), pl.DataFrame(table).to_pandas(), json.loads(json.dumps(table)):
        assert ej.verify(copy)
        assert ej.verify(GRID, copy)


def test_nodes_whose_type_a_csv_file_has_changed():
    saved = through_csv(pd.DataFrame(ej.decompose(GRID).to_table()))
    assert ej.verify(GRID, saved)
    assert ej.verify(CABLES, csv.DictReader(io.StringIO(FRAME.to_csv())))
    serials = nx.cycle_graph(["007", "008", "009"])
    saved = through_csv(pd.DataFrame(ej.decompose(serials).to_table()))
    assert ej.get_decomposition(serials, saved).cycles == [["007", "008", "009"]]
    assert not ej.verify(nx.cycle_graph(["7", "8", "9"]), ej.decompose(serials).to_table())
    with pytest.raises(ej.InvalidInputError, match=r"7 may be any of \['007', '7'\]"):
        ej.verify(nx.cycle_graph(["007", "008", "009", "7"]), saved)


@pytest.mark.parametrize("label", [np.int64, np.float32, np.str_, lambda node: (np.int8(node), "rack")])
def test_numpy_scalars_are_written_as_pythons(label):
    graph = nx.MultiGraph()
    for key, (u, v) in zip(np.arange(6), [(0, 1), (1, 2), (2, 0)] * 2, strict=True):
        graph.add_edge(label(u), label(v), key)
    for result in ej.decompose(graph), ej.longest_path(graph):
        assert "np." not in repr(result.to_table())
        assert ej.verify(graph, json.loads(json.dumps(result.to_table())))


@pytest.mark.parametrize("seed", range(10))
def test_each_step_keeps_its_arc_however_parallel_arcs_are_paired(seed):
    arcs = [(*arc, key, {}) for arc in nx.complete_graph(4, nx.DiGraph).edges for key in "123"]
    rng = random.Random(seed)
    first, second = (nx.MultiDiGraph(rng.sample(arcs, len(arcs))) for _ in range(2))
    result = ej.decompose(first, k=4, seed=seed)
    assert ej.annotate(second, through_csv(pd.DataFrame(result.to_table()))).edges == result.edges
    for mark, edges in enumerate(result.edges):
        assert {second.edges[edge]["cycle"] for edge in edges} == {mark}
    marked = ej.get_decomposition(second)
    assert all(second.edges[edge]["cycle"] == 3 for edge in marked.edges[3])
