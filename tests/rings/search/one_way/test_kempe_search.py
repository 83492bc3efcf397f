"""The whole search for one-way rings: alone against brute force, and where every arc must be used."""

from collections import Counter
from random import Random

import igraph as ig
import networkx as nx
import pytest

import nx_ejnet as ej
from nx_ejnet.rings.search.instance import ImpossibleError
from nx_ejnet.rings.search.one_way import kempe_search
from tests import oracle
from tests.rings.search import cases

_STEPS = 10_000  # for a search that may never end


@pytest.mark.parametrize("k", [1, 2, 3])
def test_alone_it_gives_no_wrong_answer_and_no_false_proof(k):
    outcomes = Counter()
    for order, arcs, exists in cases.judged(k, True):
        instance, budget = cases.instance_of(order, arcs, k, directed=True), cases.budget()
        work = budget.run_within(_STEPS, kempe_search.solve(instance, budget, Random(0)))
        try:
            colours = cases.finished(work)
        except ImpossibleError:
            assert not exists, arcs
            outcomes["refuted"] += 1
        else:
            assert colours is None or cases.solves(order, arcs, colours, k, directed=True)
            outcomes["solved"] += colours is not None
        outcomes["solvable"] += exists
    assert outcomes["solved"] > 0.9 * outcomes["solvable"]
    assert outcomes["refuted"] > 10


@pytest.mark.parametrize(
    ("graph", "k"),
    [
        (nx.complete_graph(72), 71),
        (nx.cartesian_product(nx.complete_graph(8), nx.complete_graph(9)), 15),
        (ig.Graph.Lattice([3] * 5, directed=True, mutual=False).to_networkx(), 5),
    ],
    ids=["K72", "K8 x K9", "one-way 3^5"],
)
def test_every_arc_is_used(graph, k):
    result = ej.decompose(graph, k, directed=True, time_limit=None)
    assert len(result.cycles) == k
    assert oracle.are_disjoint_cycles(graph, graph.to_directed().edges(), result.cycles, directed=True)


def test_parity_refutes_a_one_way_torus_of_any_size():
    """Its sides are coprime, so all its arcs lie on one Kempe chain, and no exact method need run."""
    graph = ig.Graph.Lattice([40, 41], directed=True, mutual=False)
    with pytest.raises(ej.NoDecompositionError, match="odd number of cycles"):
        ej.decompose(graph, 2, directed=True, time_limit=None)
