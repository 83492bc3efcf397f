"""The checks of trees against their definitions. A quick way to say yes must never say it wrongly.

Run as a module, this file tries completely independent trees on many more cases.
"""

from collections import Counter
from itertools import product
from random import Random

import networkx as nx
import numpy as np
import pytest

from nx_ejnet.graphs.edge_table import EdgeTable
from nx_ejnet.graphs.reading import source_of
from nx_ejnet.verification import tree_checks
from nx_ejnet.verification.tree_checks import Arcs, _are_opposed, check_completely_independent
from tests import tree_oracle
from tests.inner_oracle import are_completely_independent


def test_arcs_are_counted_across_the_cuts_between_parts(monkeypatch):
    monkeypatch.setattr(tree_checks, "CHUNK", 3)
    rng, verdicts = Random(0), Counter()
    for _ in range(300):
        offered = rng.choices(range(8), k=rng.randint(0, 20))
        wanted = rng.sample(offered, rng.randint(0, len(offered))) + rng.choices(
            range(9), k=rng.randint(0, 2)
        )
        verdict = tree_checks._is_among(np.sort(wanted), np.sort(offered))
        assert verdict == (Counter(wanted) <= Counter(offered))
        verdicts[verdict] += 1
    assert min(verdicts[False], verdicts[True]) > 50


def random_parents(rng, order):
    nodes = [0, *rng.sample(range(1, order), order - 1)]
    return {node: rng.choice(nodes[:place]) for place, node in enumerate(nodes) if node}


def test_opposed_trees_are_independent():
    rng, verdicts = Random(0), Counter()
    for _ in range(300):
        pair = random_parents(rng, 6), random_parents(rng, 6)
        verdict = _are_opposed(*(np.array([parents.get(node, 0) for node in range(6)]) for parents in pair))
        for node in range(1, 6) if verdict else ():
            first, second = (tree_oracle.path_to(parents, 0, node) for parents in pair)
            assert set(first) & set(second) == {0, node}
        verdicts[verdict] += 1
    assert min(verdicts[False], verdicts[True]) > 50


K4_TREES = [[(0, 1), (0, 2), (1, 3)], [(2, 3), (2, 1), (3, 0)]]


def check(G, trees):
    rows = [(tree, u, v) for tree, edges in enumerate(trees) for u, v in edges]
    columns = np.array(rows, dtype=int).reshape(-1, 3).T
    return check_completely_independent(EdgeTable.of(source_of(G)), Arcs(range(len(trees)), *columns))


def nearly_right_trees(order, k, rng):
    """Return trees with their own inner nodes, which may share edges. Some have an edge moved or lost."""
    nodes = rng.sample(range(order), order)
    trees, used = [], set()
    for tree in range(k):
        inner = nodes[tree::k]
        edges = []
        for node in [*inner[1:], *(node for node in nodes if node not in inner)]:
            above = inner[: inner.index(node)] if node in inner else inner
            free = [parent for parent in above if frozenset((parent, node)) not in used]
            edges.append(rng.sample([rng.choice(free or above), node], 2))
        used.update(map(frozenset, edges))
        trees.append(edges)
    if rng.random() < 0.6:
        rng.choice(rng.choice(trees))[0] = rng.randrange(order)
    if rng.random() < 0.1:
        rng.choice(trees).append(rng.sample(nodes, 2))
    return trees


@pytest.mark.parametrize("cases", [250])
def test_the_checker_agrees_with_the_definition(cases):
    rng = Random(0)
    graphs = [nx.complete_graph(order) for order in range(4, 8)]
    graphs.append(nx.complete_multipartite_graph(2, 1, 1, 1, 1))
    verdicts = Counter()
    for _ in range(cases):
        G = rng.choice(graphs)
        trees = nearly_right_trees(len(G), rng.choice([2, 2, 3]), rng)
        report = check(G, trees)
        assert bool(report) == are_completely_independent(G, trees), trees
        verdicts[report.problems[0].kind if report.problems else "valid"] += 1
    assert len(verdicts) == 6
    assert min(verdicts.values()) >= cases // 100


@pytest.mark.parametrize("order", [1, 2, 3])
def test_all_trees_of_the_smallest_graphs(order):
    G = nx.complete_graph(order)
    spanning = [list(tree.edges) for tree in nx.SpanningTreeIterator(G)] if order > 1 else [[]]
    doubled = nx.MultiGraph(G)
    doubled.add_edges_from(G.edges)
    for k in (1, 2):
        for trees in product(spanning, repeat=k):
            expected = are_completely_independent(G, trees)
            assert expected == (k == 1 or order == 1)
            assert bool(check(G, trees)) == bool(check(doubled, trees)) == expected


@pytest.mark.parametrize(
    ("second", "kind", "witness"),
    [
        ([(2, 3), (2, 1), (2, 0)], "shared-edge", (2, 0)),
        ([(2, 3), (2, 1)], "unreachable-node", 0),
        ([(2, 3), (2, 1), (3, 0), (3, 2)], "extra-edge", (3, 2)),
    ],
)
def test_witnesses(second, kind, witness):
    (problem,) = check(nx.complete_graph(4), [K4_TREES[0], second]).problems
    assert (problem.kind, problem.witness) == (kind, witness)


def test_a_node_that_is_inner_twice():
    trees = [[(0, 1), (1, 2), (2, 3), (3, 4)], [(0, 2), (2, 4), (4, 1), (0, 3)]]
    (problem,) = check(nx.complete_graph(5), trees).problems
    assert (problem.kind, problem.witness) == ("shared-inner-node", 2)


def test_an_edge_that_the_graph_lacks():
    G = nx.complete_graph(4)
    assert repr(check(G, K4_TREES)) == "Valid: 2 completely independent spanning trees, on 4 nodes."
    G.remove_edge(0, 3)
    (problem,) = check(G, K4_TREES).problems
    assert (problem.kind, problem.witness) == ("missing-edge", (3, 0))


if __name__ == "__main__":
    test_the_checker_agrees_with_the_definition(cases=5000)
