"""What users stored with an earlier release opens whole."""

import json
import pickle
import subprocess
import sys
from functools import partial
from pathlib import Path

import igraph
import networkx as nx
import pandas as pd
import pytest

import nx_ejnet as ej
from tests import oracle

STORED = Path(__file__).parent / "stored"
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


def assert_has(result, fields):
    """`method` is gone. A result from before `algorithm` gives it under that name."""
    fields = {field: value for field, value in fields.items() if field != "method"}
    assert json.loads(json.dumps({field: getattr(result, field) for field in fields})) == fields


def test_networks():
    network, torus = stored("network")
    assert (network.alpha, network.order, network.diameter()) == ((-8, 12), 112, 6)
    assert torus == ej.Torus(10, 4, twist=2)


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
    assert isinstance(stored("error")[0], ej.InvalidInputError)
    assert isinstance(stored("error")[1], ej.NoDecompositionError)


def test_embeddings():
    embedding = stored("embedding")
    assert embedding.network == ej.EJNetwork((1, 2))
    assert (sorted(embedding.mapping), sorted(embedding.mapping.values())) == ([*"abcdefg"], [*range(7)])


@pytest.mark.parametrize("name", RESULTS)
def test_decompositions(name):
    result, graph = stored("decomposition")[name], GRAPHS[name]()
    assert_has(result, RESULTS[name])
    assert result.algorithm == RESULTS[name]["method"]
    assert result.algorithm in repr(result)
    assert (result.certificate is not None) == (result.algorithm == "switches")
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
    assert_has(result, fields)
    assert result.algorithm in repr(result)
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
    assert_has(result, fields)
    assert ej.verify(graph, result)
    assert result.embedding.network == ej.Lattice([3, 5])
    assert set(result.embedding.mapping) == set(graph)


def test_a_lattice_graph_that_the_backend_has_seen():
    assert nx.diameter(stored("cached-graph", "0.3.0"), backend="ejnet") == 3


def test_tables_of_rings():
    for table in (
        json.loads((STORED / "rings-0.3.0.json").read_text()),
        pd.read_csv(STORED / "rings-0.3.0.csv"),
    ):
        assert str(ej.verify(table, directed=True)).startswith("Valid: 4 arc-disjoint")


def machine():
    """The graph of the results stored since 0.4.0: two cables between a and b, and one slow link."""
    graph = nx.MultiGraph(nx.complete_graph("abcd"))
    graph.add_edge("a", "b", key="spare")
    nx.set_edge_attributes(graph, 100, "speed")
    graph.edges["c", "d", 0]["speed"] = 25
    return graph


@pytest.mark.parametrize(
    ("release", "name"),
    [(release, name) for release in ("0.4.0", "0.5.0", "0.6.0") for name in stored("results", release)],
)
def test_results_with_keys_rates_and_changes(release, name):
    check = partial(ej.verify, complete=False) if "rings" in name else ej.verify_trees
    result = stored("results", release)[name]
    fields = json.loads((STORED / f"results-{release}.json").read_text())[name]
    assert result.to_table().items() >= fields.pop("table").items()
    assert_has(result, fields)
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


def test_results_of_0_4_0_get_defaults_for_the_newer_fields():
    results = stored("results", "0.4.0")
    assert [result.changed for result in results.values()] == [None] * 5
    assert [result.rate is not None for result in results.values()] == ["shared" in name for name in results]
    trees = results["independent trees"]
    assert (trees.marks, trees.algorithm, trees.completely_independent) == ([0, 1, 2], "search", False)
    assert ej.repair_trees(machine(), trees).changed == [[], [], []]


def test_tables_of_repaired_and_of_completely_independent_trees():
    repaired = pd.read_csv(STORED / "repaired-trees-0.5.0.csv")
    again = ej.repair_trees(machine(), repaired, 2)
    assert (again.marks, again.changed) == ([2, 5], [[], []])
    table = pd.read_csv(STORED / "completely-independent-trees-0.5.0.csv")
    assert ej.verify_trees(machine(), table, completely_independent=True)


def test_networks_that_have_routed():
    network, lattice = stored("networks", "0.5.0")
    assert (network.alpha, lattice) == ((5, 3), ej.Lattice([[4, 0, 4], [0, 4, 4], [0, 0, 8]]))
    assert len(network.disjoint_routes(0, 9)) == len(lattice.disjoint_routes(0, 43)) == 6


def test_routing_tables_stay_as_they_were_written():
    for alpha, parents in json.loads((STORED / "tree-parents-0.5.0.json").read_text()).items():
        network = ej.EJNetwork(json.loads(alpha))
        assert [network.tree_parent(range(network.order), tree).tolist() for tree in range(6)] == parents


@pytest.mark.parametrize(
    ("name", "check", "claim"),
    [
        ("one-way-rings", ej.verify, "arc-disjoint"),
        ("shared-rings", ej.verify, "within each link's 'speed'"),
        ("shared-trees", ej.verify_trees, "within each link's 'speed'"),
        ("independent-trees", ej.verify_trees, "independent"),
        ("tour", ej.verify, "a cycle through 3"),
    ],
)
def test_tables_that_say_their_kind(name, check, claim):
    report = check(machine(), pd.read_csv(STORED / f"{name}-0.6.0.csv"))
    assert report
    assert claim in str(report)


def test_values_that_name_public_classes():
    values, nodes = stored("values", "0.6.0"), json.loads((STORED / "values-0.6.0.json").read_text())
    assert (values["torus"], values["network"].alpha) == (ej.Torus(10, 4, twist=2), (5, 3))
    assert ej.verify_certificate(values["product"])
    assert list(values["ring"]) == list(values["product"].rings[3]) == nodes["ring"]
    assert (values["flat"].cycles, values["flat"].certificate.cost) == (nodes["flat"], 2)
    assert ej.verify(machine(), values["tour"])
    assert values["report"].problems[0].witness == (1, 3)


def test_the_marks_of_a_tour_and_of_trees_are_still_marks():
    graph = nx.read_graphml(STORED / "marked-tour-and-trees-0.6.0.graphml")
    assert ej.annotate(graph, ej.broadcast_trees(graph, "b", 3)).marks == [0, 1, 2]
    assert len(ej.annotate(graph, ej.longest_cycle(graph)).nodes) == 4


def test_a_pickle_opens_before_the_package_is_imported():
    script = "import pickle, sys; print(*pickle.load(sys.stdin.buffer).values())"
    content = (STORED / "results-0.5.0.pickle").read_bytes()
    printed = subprocess.check_output([sys.executable, "-c", script], input=content, cwd=STORED.parents[1])
    assert printed.startswith(b"<Decomposition by ")
