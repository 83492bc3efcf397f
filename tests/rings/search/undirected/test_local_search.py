"""Rings through parts with no link to spare. Time limits are in steps."""

from random import Random

import networkx as nx
import pytest

import nx_ejnet as ej
from benchmarks.pieces import shuffled
from tests import oracle
from tests.step_clock import count_steps


def ring_of(part, copies, links, rng):
    """Return copies of a part, each with so many links to the next, which share no end on either side."""
    graph, size = nx.disjoint_union_all([part] * copies), len(part)
    for copy in range(copies):
        here, there = (rng.sample(range(size), links) for _ in range(2))
        following = (copy + 1) % copies
        graph.add_edges_from(
            (size * copy + u, size * following + v) for u, v in zip(here, there, strict=True)
        )
    return graph


@pytest.mark.parametrize(
    ("part", "copies", "k"),
    [
        (nx.complete_graph(9), 20, 4),
        (nx.complete_graph(11), 7, 5),
        (nx.random_regular_graph(7, 16, 0), 15, 3),
    ],
)
def test_each_ring_crosses_each_gap_once(monkeypatch, part, copies, k):
    count_steps(monkeypatch)
    rng = Random(k)
    graph = shuffled(ring_of(part, copies, k, rng), rng)
    result = ej.decompose(graph, "max", time_limit=3_000_000)
    assert len(result.cycles) == result.upper_bound == k
    assert oracle.are_disjoint_cycles(graph, graph.edges(), result.cycles)
