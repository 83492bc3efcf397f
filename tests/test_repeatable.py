"""Results are the same in every process, though each orders its sets in its own way."""

import os
import subprocess
import sys
from pathlib import Path

import networkx as nx

import nx_ejnet as ej
from nx_ejnet.graphs.reading import source_of


def readings():
    """Yield how sets and views are read."""
    names = [f"n{i}" for i in range(6)]
    parent = nx.complete_graph(names, nx.MultiGraph)
    parent.add_edges_from((name, f"far{i}") for name in names for i in range(30))
    frozen = nx.complete_graph([frozenset((name, name.upper(), "x")) for name in names])
    for graph in (
        set(frozen.edges),
        set(map(frozenset, frozen.edges)),
        {node: set(frozen[node]) for node in frozen},
        parent.subgraph(names),
        parent.to_directed().subgraph(names),
        parent.edge_subgraph(list(parent.subgraph(names).edges)),
        nx.Graph(parent).subgraph(names),
    ):
        source = source_of(graph)
        labels = [sorted(label) for label in source.labels]
        yield labels, source.tails.tolist(), source.heads.tolist(), source.keys


def rings():
    """Yield the rings that a search, the formula and a generator give."""
    graph = nx.relabel_nodes(nx.complete_graph(30), "n{}".format)
    torus = nx.relabel_nodes(ej.torus_graph(6, 5), str)
    sets = {node: set(graph[node]) for node in graph}
    for given in graph, torus, sets, set(map(frozenset, torus.edges)), graph.subgraph(list(graph)[:8]):
        result = ej.decompose(given, seed=5)
        yield result.cycles, result.leftover
    yield list(ej.lattice_graph([4, 5, 6]).edges(data="cycle"))


def transcript():
    return "\n".join(map(repr, [*readings(), *rings()]))


def test_another_process_gives_the_same_results():
    """A process takes seconds to import its libraries, so this one answers every such question."""
    salt = "2" if os.environ.get("PYTHONHASHSEED") == "1" else "1"
    printed = subprocess.check_output(
        [sys.executable, "-c", "from tests.test_repeatable import transcript; print(transcript())"],
        cwd=Path(__file__).parent.parent,
        env={**os.environ, "PYTHONHASHSEED": salt},
        text=True,
    )
    assert printed.splitlines() == transcript().splitlines()
