"""What earlier releases promised: their files open whole, and their calls still fit."""

import inspect
import json
import pickle
from operator import attrgetter
from pathlib import Path

import igraph
import networkx as nx
import pytest

import nx_ejnet as ej
from tests import oracle

STORED = Path(__file__).parent / "stored"
SIGNATURES = json.loads((STORED / "signatures-0.1.0.json").read_text())
RESULTS = json.loads((STORED / "decomposition-0.1.0.json").read_text())
GRAPHS = {
    "switches": lambda: ej.torus_graph(5, 4, cycles=False),
    "used": lambda: ej.torus_graph(5, 4, cycles=False),
    "search": lambda: nx.complete_graph("abcdef"),
    "multigraph": lambda: nx.MultiGraph([*nx.complete_graph("abcd").edges] * 2 + [("a", "b")]),
    "digraph": lambda: nx.complete_graph(6, nx.DiGraph),
    "igraph": lambda: igraph.Graph.Full(6),
}


def stored(name):
    return pickle.loads((STORED / f"{name}-0.1.0.pickle").read_bytes())


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures_still_hold(name):
    member, then = attrgetter(name)(ej), SIGNATURES[name]
    assert name.partition(".")[0] in ej.__all__
    if then is not None:
        parameters = inspect.signature(member).parameters.values()
        now = [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in parameters]
        assert [parameter for parameter in now if parameter in then] == then
        assert all(new[1] == "KEYWORD_ONLY" and new[2] for new in now if new not in then)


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
