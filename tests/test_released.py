"""What earlier releases promised: their files open whole, and their calls still fit."""

import inspect
import json
import pickle
from functools import partial
from operator import attrgetter
from pathlib import Path

import igraph
import networkx as nx
import pandas as pd
import pytest

import nx_ejnet as ej
from tests import oracle

STORED = Path(__file__).parent / "stored"
SIGNATURES = {
    (release, name): parameters
    for release in ("0.1.0", "0.2.0", "0.3.0", "0.4.0")
    for name, parameters in json.loads((STORED / f"signatures-{release}.json").read_text()).items()
}
DIRECTED = json.loads((STORED / "decomposition-0.2.0.json").read_text())
RESULTS = json.loads((STORED / "decomposition-0.1.0.json").read_text())
GRAPHS = {
    "switches": lambda: ej.torus_graph(5, 4, cycles=False),
    "used": lambda: ej.torus_graph(5, 4, cycles=False),
    "search": lambda: nx.complete_graph("abcdef"),
    "multigraph": lambda: nx.MultiGraph([*nx.complete_graph("abcd").edges] * 2 + [("a", "b")]),
    "digraph": lambda: nx.complete_graph(6, nx.DiGraph),
    "igraph": lambda: igraph.Graph.Full(6),
}


def stored(name, release="0.1.0"):
    return pickle.loads((STORED / f"{name}-{release}.pickle").read_bytes())


@pytest.mark.parametrize(("release", "name"), SIGNATURES)
def test_signatures_still_hold(release, name):
    member, then = attrgetter(name)(ej), SIGNATURES[release, name]
    assert name.partition(".")[0] in ej.__all__
    if then is not None:
        parameters = inspect.signature(member).parameters.values()
        now = [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in parameters]
        assert [parameter for parameter in now if parameter in then] == then
        assert all(new[2] for new in now if new not in then)
        positional = [parameter for parameter in then if parameter[1] != "KEYWORD_ONLY"]
        assert now[: len(positional)] == positional


def test_networks():
    network, torus = stored("network")
    assert (network.alpha, network.order, network.diameter()) == ((-8, 12), 112, 6)
    assert torus == ej.Torus(10, 4, 2)


def test_certificates_and_rings():
    certificate, ring = stored("certificate"), stored("ring")
    assert certificate == ej.certificate((4, 8))
    assert ej.verify_certificate(certificate)
    assert (list(ring), ring.arcs) == (list(certificate.rings[2]), certificate.rings[2].arcs)
    assert ring.index(ring.successor(ring[50])) == 51


def test_reports_and_errors():
    valid, wrong = stored("report")
    assert str(valid).startswith("Valid: 3")
    assert (bool(wrong), wrong.problems[0].kind, wrong.problems[0].witness) == (False, "missing-edge", (1, 3))
    assert [isinstance(error, ej.NoDecompositionError) for error in stored("error")] == [True, True]


def test_embeddings():
    embedding = stored("embedding")
    assert embedding.network == ej.EJNetwork((1, 2))
    assert (sorted(embedding.mapping), sorted(embedding.mapping.values())) == ([*"abcdefg"], [*range(7)])


@pytest.mark.parametrize("name", RESULTS)
def test_decompositions(name):
    result, graph = stored("decomposition")[name], GRAPHS[name]()
    assert json.loads(json.dumps({field: getattr(result, field) for field in RESULTS[name]})) == RESULTS[name]
    assert result.method in repr(result)
    assert (result.certificate is not None) == (result.method == "switches")
    assert ej.verify(graph, result, complete=False)
    ej.annotate(graph, result)
    marked = nx.MultiGraph(ej.to_networkx(graph)) if name != "digraph" else graph.to_undirected()
    assert oracle.marks_are_hamiltonian(marked, marked.edges(data="cycle"), result.marks)


@pytest.mark.parametrize("name", DIRECTED)
def test_directed_decompositions(name):
    result, fields = stored("decomposition", "0.2.0")[name], DIRECTED[name]
    graph = {"switches": ej.torus_graph(5, 4), "proved": nx.complete_graph(4)}.get(
        name, nx.complete_graph("abcde")
    )
    assert json.loads(json.dumps({field: getattr(result, field) for field in fields})) == fields
    assert result.method in repr(result)
    assert ej.verify(graph, result, complete=False)


def test_directed_marks():
    graph = nx.read_graphml(STORED / "marked-directed-0.2.0.graphml")
    before = list(graph.edges(data="cycle"))
    assert str(ej.verify(graph, directed=True, complete=False)).startswith("Valid: 5 arc-disjoint")
    assert len(ej.repair(graph, directed=True).cycles) == 5
    assert list(graph.edges(data="cycle")) == before


def test_a_graph_that_the_backend_has_seen():
    graph, embedding = stored("cached-graph", "0.2.0"), stored("embedding", "0.2.0")
    assert nx.diameter(graph, backend="ejnet") == nx.diameter(nx.Graph(graph.edges), backend="networkx")
    assert embedding.network == ej.recognize(graph).network
    assert sorted(embedding.mapping) == sorted(map(str, graph))


def test_a_refusal():
    assert "no Hamiltonian cycle" in str(stored("error", "0.2.0"))


def test_lattices():
    twisted, circulant = stored("lattice", "0.3.0")
    assert twisted == ej.Lattice([[4, 0, 4], [0, 4, 4], [0, 0, 8]])
    assert (circulant.steps, circulant.node(118)) == (((1,), (18,)), 18)


def test_tours():
    cycle, path = stored("tour", "0.3.0")
    assert repr(cycle) == "<Tour: a cycle of 9 nodes; the best possible>"
    assert nx.is_path(nx.petersen_graph(), cycle.nodes + cycle.nodes[:1])
    assert (path.nodes, path.upper_bound) == (["a", "b", "d", "c"], 4)


@pytest.mark.parametrize("name", ["lattice", "one-way"])
def test_the_results_of_a_lattice(name):
    result, graph = stored("decomposition", "0.3.0")[name], nx.grid_2d_graph(3, 5, periodic=True)
    fields = json.loads((STORED / "decomposition-0.3.0.json").read_text())[name]
    assert json.loads(json.dumps({field: getattr(result, field) for field in fields})) == fields
    assert ej.verify(graph, result)
    assert result.lattice.network == ej.Lattice([3, 5])
    assert set(result.lattice.mapping) == set(graph)


def test_a_lattice_graph_that_the_backend_has_seen():
    assert nx.diameter(stored("cached-graph", "0.3.0"), backend="ejnet") == 3


def test_tables_of_rings():
    for table in (
        json.loads((STORED / "rings-0.3.0.json").read_text()),
        pd.read_csv(STORED / "rings-0.3.0.csv"),
    ):
        assert str(ej.verify(table, directed=True)).startswith("Valid: 4 arc-disjoint")


def test_an_old_result_takes_its_algorithm_from_its_method():
    result = next(iter(stored("decomposition").values()))
    assert result.algorithm == result.method
    assert result.method in repr(result)


def machine():
    """The graph of the results that 0.4.0 stored: two cables between a and b, and one slow link."""
    graph = nx.MultiGraph(nx.complete_graph("abcd"))
    graph.add_edge("a", "b", key="spare")
    nx.set_edge_attributes(graph, 100, "speed")
    graph.edges["c", "d", 0]["speed"] = 25
    return graph


@pytest.mark.parametrize(
    ("name", "check"),
    [
        ("rings", partial(ej.verify, complete=False)),
        ("given rings", partial(ej.verify, complete=False)),
        ("shared rings", ej.verify),
        ("independent trees", ej.verify_trees),
        ("shared trees", ej.verify_trees),
    ],
)
def test_results_with_keys_and_rates(name, check):
    result = stored("results", "0.4.0")[name]
    fields = json.loads((STORED / "results-0.4.0.json").read_text())[name]
    assert result.to_table() == fields.pop("table")
    assert json.loads(json.dumps({field: getattr(result, field) for field in fields})) == fields
    assert check(machine(), result)


@pytest.mark.parametrize(("name", "check"), [("rings", ej.verify), ("trees", ej.verify_trees)])
def test_tables_with_keys_and_rates(name, check):
    table = pd.read_csv(STORED / f"shared-{name}-0.4.0.csv")
    assert str(check(machine(), table, capacity="speed")).endswith("within each link's 'speed'.")


def test_the_table_of_a_tour():
    table = json.loads((STORED / "tour-0.4.0.json").read_text())
    assert str(ej.verify(nx.petersen_graph(), table)) == "Valid: a cycle through 9 of the 10 nodes."


def test_a_lattice_that_has_been_measured():
    lattice, graph = stored("lattice", "0.4.0"), stored("cached-graph", "0.4.0")
    assert lattice == ej.Lattice([[4, 0, 4], [0, 4, 4], [0, 0, 8]])
    assert (lattice.diameter(), nx.diameter(graph, backend="ejnet")) == (6, 3)


def test_a_piece_of_a_lattice():
    piece = stored("embedding", "0.4.0")
    assert (piece.network, len(set(piece.mapping.values()))) == (ej.Lattice([5, 6]), 29)
