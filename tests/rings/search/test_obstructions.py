"""An obstruction must never refute a graph that has the cycles, and must find all that it looks for."""

import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from nx_ejnet.calls.budget import Clock
from nx_ejnet.rings.search import forced_edges, obstructions
from nx_ejnet.rings.search.instance import ImpossibleError
from tests import oracle, samples
from tests.rings.search import cases


def proof(check, *arguments, **options):
    """Return the reason and the nodes that a check gives, or nothing."""
    try:
        if (work := check(*arguments, **options)) is not None:
            cases.finished(work)
    except ImpossibleError as error:
        return error.args
    return ()


def flaws(graph):
    plain = nx.Graph(graph.edges())
    if not (nx.is_strongly_connected if graph.is_directed() else nx.is_connected)(graph):
        return "connected"
    if not nx.is_biconnected(plain):
        return "cut node"
    is_uneven = nx.is_bipartite(plain) and 2 * len(nx.bipartite.sets(plain)[0]) != len(plain)
    return "bipartite" if is_uneven else None


@pytest.mark.parametrize("directed", [False, True])
def test_shapes_against_networkx(directed):
    seen = Counter()
    for order, edges, exists in (case for k in (1, 2, 3) for case in cases.judged(k, directed, cases.MANY)):
        graph = samples.graph_of(order, edges, directed=directed)
        found = proof(obstructions.check_connectivity, order, *np.array(edges).T, Clock(), directed=directed)
        seen[flaw := flaws(graph)] += 1
        assert not (found and exists), (order, edges)
        assert flaw in found[0] if flaw else not found or "separator" in found[0], (order, edges)
        if flaw == "cut node":
            assert found[1] in nx.articulation_points(nx.Graph(edges))
    assert len(seen) == 4
    assert min(seen.values()) > 5


@pytest.mark.parametrize("cut_node", range(5))
def test_a_cut_node_is_found_however_often_the_clock_is_read(cut_node, monkeypatch):
    monkeypatch.setattr("nx_ejnet.arrays.blocks.CHUNK", 1)
    ends = (np.array(nx.windmill_graph(2, 3).edges).T + cut_node) % 5
    assert proof(obstructions.check_connectivity, 5, *ends, Clock(), directed=False)[1:] == (cut_node,)


@cases.every_kind
def test_the_least_cut_refutes_just_when_it_is_too_small(k, directed):
    margins = Counter()
    for order, edges, exists in cases.judged(k, directed, cases.MANY):
        splits = np.arange(1, 2 ** (order - 1))[:, None] >> np.arange(order) & 1  # (splits, nodes)
        tails, heads = splits.T[np.array(edges).T]  # (edges, splits)
        out, back = (tails > heads).sum(axis=0), (tails < heads).sum(axis=0)
        margin = np.minimum(out, back) - k if directed else out + back - 2 * k
        instance = cases.instance_of(order, edges, k, directed)
        found = proof(obstructions.check_cuts, instance, splits[margin.argmin(), instance.origins])
        assert bool(found) == (margin.min() < 0), (order, edges)
        assert not (found and exists)
        margins[margin.min()] += 1
    assert min(margins[-1], margins[0]) > 2


def has_flow(order, edges, k, directed):
    """Whether each node can send as many units as the cycles have edges there, by one along each arc."""
    need = k if directed else 2 * k
    arcs = Counter(edges if directed else [*edges, *(edge[::-1] for edge in edges)])
    network = nx.DiGraph((u, ~v, {"capacity": count}) for (u, v), count in arcs.items())
    network.add_edges_from((("in", node) for node in range(order)), capacity=need)
    network.add_edges_from(((~node, "out") for node in range(order)), capacity=need)
    return nx.maximum_flow_value(network, "in", "out") == need * order


@cases.every_kind
def test_a_factor_is_refuted_just_when_no_flow_serves_every_node(k, directed):
    refuted = 0
    for order, edges, exists in cases.judged(k, directed):
        instance = cases.instance_of(order, edges, k, directed)
        found = proof(obstructions.check_factor, instance, cases.budget())
        assert bool(found) != has_flow(order, edges, k, directed), (order, edges)
        assert not (found and exists)
        refuted += bool(found)
    assert refuted > 10


@cases.every_kind
def test_nothing_is_refuted_wrongly_after_forced_edges(k, directed):
    rng = random.Random(k)
    for order, edges, exists in cases.judged(k, directed):
        if exists:
            reduced, _ = forced_edges.reduce(cases.instance_of(order, edges, k, directed), cases.budget())
            parts = reduced.components(np.array([rng.random() < 0.4 / k for _ in reduced.u]))
            assert not proof(obstructions.check_cuts, reduced, parts), (order, edges)
            assert not proof(obstructions.check_factor, reduced, cases.budget()), (order, edges)


@pytest.mark.parametrize("directed", [False, True])
def test_every_separator_leaves_the_components_that_it_claims(directed):
    for order, edges, _ in cases.judged(1, directed):
        graph = samples.graph_of(order, edges, directed=False)
        for nodes, parts, _ in obstructions.separators(order, *np.array(edges).T, cases.budget()):
            assert nx.number_connected_components(nx.restricted_view(graph, nodes.tolist(), [])) == parts


@pytest.mark.parametrize("directed", [False, True])
def test_the_bound_from_hubs_against_brute_force(directed):
    rng, sharper = random.Random(0), 0
    for _ in range(120):
        order = rng.randint(3, 5)
        edges = [rng.sample(range(order), 2) for _ in range(rng.randint(2, 8))]
        edges += [(0, node) for node in range(1, order)] * 3 + [(node, 0) for node in range(1, order)] * 3
        bound = obstructions.hub_bound(order, *np.array(edges).T)[0]
        most = oracle.most_disjoint_cycles(range(order), edges, directed=directed)
        assert most <= bound, edges
        sharper += most == bound < 3  # the degrees allow three
    assert sharper > 15
