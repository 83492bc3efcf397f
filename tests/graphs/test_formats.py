"""Random marked graphs, right and wrong, get the oracle's verdict in every kind and from every file."""

import json
import random

import igraph
import networkx as nx
import pandas as pd
import polars as pl
import pyarrow.csv
import pyarrow.parquet
import pytest
import rustworkx as rx
import scipy.io

import nx_ejnet as ej
from tests import oracle
from tests.graphs import kinds

# Two marks, and the marks of unused edges.
SPELLINGS = [
    (0, 1, -1),
    (0.0, 1.0, -1.0),
    (0, 1, None),
    ("0", "1", "-1"),
    ("red", "blue", "NA"),
    ("0", "1", "N/A"),
    ("a b", "c", "#N/A"),
    ("0", "1", "null"),
]


def samples(seed):
    """Yield each spelling of two rings and a matching on eight nodes, half of them spoiled."""
    rng = random.Random(seed)
    for number, spelling in enumerate(SPELLINGS):
        node = rng.sample(range(8), 8)
        rings = [[node[step * i % 8] for i in range(8)] for step in (1, 3)]
        rows = [[*step, spelling[mark]] for mark in (0, 1) for step in oracle.steps_of(rings[mark])]
        rows += [[node[i], node[i + 4], spelling[2]] for i in range(4)]
        if (number + seed) % 2:
            first, second = rng.choice(rows[:8]), rng.choice(rows[8:])
            first[2], second[2] = second[2], first[2]
        rows = [(*rng.sample(row[:2], 2), row[2]) for row in rng.sample(rows, len(rows))]
        verdict = oracle.marks_are_hamiltonian(range(8), rows, spelling[:2])
        assert verdict != (number + seed) % 2
        yield rows, rings, verdict


@pytest.mark.parametrize("kind", kinds.EVERY)
def test_every_kind(kind):
    make = kinds.EVERY[kind]
    for rows, rings, verdict in samples(list(kinds.EVERY).index(kind)):
        arcs, listings = kinds.both_ways(rows), []
        if kind not in kinds.DIRECTED:
            listings.append(rows)
        if kind not in kinds.UNDIRECTED:
            listings.append(arcs)
        for graph in map(make, listings):
            for converted in (graph, ej.to_networkx(graph), ej.to_igraph(graph)):
                assert bool(ej.verify(converted)) == (verdict and kind not in kinds.UNMARKED)
        assert ej.verify(graph, rings)
        assert not ej.verify(graph, rings[:1])
    if kind not in kinds.UNDIRECTED:
        with pytest.raises(ej.InvalidInputError, match=rf"\({arcs[1][0]}, {arcs[1][1]}\) has no reverse"):
            ej.verify(make(arcs[1:]))


@pytest.mark.parametrize("kind", ["MultiGraph", "igraph", "pandas", "pairs", "dict of lists", "matrix"])
def test_a_one_way_result_is_taken_with_the_graph_that_it_was_found_in(kind):
    arcs = [(u, (u + step) % 5, None) for step in (1, 2, 4) for u in range(5)]
    graph = kinds.EVERY[kind](arcs)
    assert ej.verify(graph, ej.decompose(graph, 2, directed=True).to_table())
    trees = ej.broadcast_trees(graph, 0, directed=True)
    assert ej.verify_trees(graph, trees)
    assert not any(ej.repair_trees(graph, trees).changed)


def write_with_default(graph, path):
    """Leave one ring's mark to the default of its GraphML key, if every edge has a mark."""
    if all(graph.edges.values()):
        default = next(mark for *_, mark in graph.edges(data="cycle") if mark in (0, "0", "red", "c"))
        graph.graph["edge_default"] = {"cycle": default}
        for data in graph.edges.values():
            if data["cycle"] == default:
                del data["cycle"]
    nx.write_graphml(graph, path)


def write_json(graph, path):
    with open(path, "w") as file:
        json.dump(nx.node_link_data(graph, edges="edges"), file)


def read_json(path):
    with open(path) as file:
        return nx.node_link_graph(json.load(file), edges="edges")


def write_csv(graph, path, **options):
    table = nx.to_pandas_edgelist(graph, source="Source", target="Target")
    table.to_csv(path, index=False, **options)


def write_parquet(graph, path):
    nx.to_pandas_edgelist(graph).to_parquet(path)


FILES = {
    "GraphML": (
        nx.write_graphml,
        [nx.read_graphml, igraph.Graph.Read_GraphML, lambda path: rx.read_graphml(path)[0]],
    ),
    "GraphML with a default": (write_with_default, [nx.read_graphml, igraph.Graph.Read_GraphML]),
    "igraph's GraphML": (lambda graph, path: ej.to_igraph(graph).write_graphml(path), [nx.read_graphml]),
    "GML": (nx.write_gml, [nx.read_gml, igraph.Graph.Read_GML]),
    "GEXF": (nx.write_gexf, [nx.read_gexf]),
    "JSON": (write_json, [read_json]),
    "CSV": (write_csv, [pd.read_csv, pl.read_csv, pyarrow.csv.read_csv]),
    "CSV from a spreadsheet": (
        lambda graph, path: write_csv(graph, path, encoding="utf-8-sig", na_rep="#N/A"),
        [lambda path: pd.read_csv(path, dtype=str, keep_default_na=False), pl.read_csv],
    ),
    "Parquet": (write_parquet, [pd.read_parquet, pl.read_parquet, pyarrow.parquet.read_table]),
}


@pytest.mark.parametrize("name", FILES)
def test_every_file(name, tmp_path):
    (write, readers), path = FILES[name], str(tmp_path / "graph")
    for rows, _, verdict in samples(list(FILES).index(name)):
        arcs = kinds.both_ways(rows)
        for graph in (kinds.networkx(rows), kinds.networkx(arcs, nx.DiGraph)):
            write(graph, path)
            assert [bool(ej.verify(read(path))) for read in readers] == [verdict] * len(readers)
    write(kinds.networkx(arcs[1:], nx.DiGraph), path)
    for read in readers:
        with pytest.raises(ej.InvalidInputError, match="no reverse"):
            ej.verify(read(path))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_dot(tmp_path):
    for rows, _, verdict in list(samples(0))[1:5:3]:
        nx.nx_pydot.write_dot(kinds.networkx(rows), tmp_path / "graph")
        assert bool(ej.verify(nx.nx_pydot.read_dot(tmp_path / "graph"))) == verdict


def test_edge_lists_and_matrix_market(tmp_path):
    for rows, rings, verdict in samples(0):
        nx.write_edgelist(kinds.networkx(rows), tmp_path / "edges", delimiter=";")
        graph = nx.read_edgelist(tmp_path / "edges", comments=None, delimiter=";")
        assert bool(ej.verify(graph)) == verdict
        scipy.io.mmwrite(tmp_path / "graph.mtx", kinds.matrix(kinds.both_ways(rows)))
        assert ej.verify(scipy.io.mmread(tmp_path / "graph.mtx"), rings)
