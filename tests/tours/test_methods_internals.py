"""Each method alone, on the blocks of small graphs, against brute force."""

from contextlib import closing
from functools import cache, partial
from itertools import islice
from random import Random

import networkx as nx
import numpy as np
import pytest

from benchmarks import longest as families
from nx_ejnet.calls import limits
from nx_ejnet.tours import block_bounds, lengthening, longest, maxsat
from nx_ejnet.tours.block_bounds import HELPER, Block
from tests.rings.search import cases
from tests.tours.questions import asked, paths_of, questions


def blocks_of(graph, ends=None, at_most=None):
    """Return the blocks that a question is cut into, each with its first tour."""
    blocks = []

    def keep(block, *_):
        lengthening.first_tour(block, cases.budget())
        blocks.append((block.arcs, block.bound, block.directed, block.has_helper, block.best))
        block.bound = len(block.best)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(longest, "_settle", keep)
        asked(graph, ends, at_most)
    return blocks


def rebuilt(arcs, bound, directed, has_helper, best):
    block = Block(arcs, bound, directed=directed, has_helper=has_helper)
    block.best = best
    return block


@cache
def judged():
    """Return (state, graph, the true length) for blocks whose first tour leaves the question open."""
    found = []
    for *question, _ in questions(200, largest=7):
        for state in blocks_of(*question):
            arcs, bound, _, has_helper, best = state
            if len(best) < bound:
                graph = nx.DiGraph(arcs)
                closed = [(a, n) for a, b, n in paths_of(graph) if graph.has_edge(b, a) and n <= bound]
                found.append((state, graph, max(n for a, n in closed if a == HELPER or not has_helper)))
    assert sum(most < state[1] for state, _, most in found) > 15
    return found


def outcomes(method, turns=10**6):
    """Return, for each block, whether the method (found the longest, proved the true bound)."""
    results = []
    is_complete = method in (longest._by_programme, maxsat.solve)
    for state, graph, most in judged()[:: 1 + is_complete]:
        block = rebuilt(*state)
        with closing(method(block, cases.budget()) or (_ for _ in ())) as work:
            for _ in islice(work, turns):
                if len(block.best) == block.bound:
                    break
        assert nx.is_simple_path(graph, block.best)
        assert graph.has_edge(block.best[-1], block.best[0])
        assert block.best[0] == HELPER or not block.has_helper
        assert len(block.best) <= most <= block.bound, (graph.edges, state[1:])
        results.append((len(state[-1]) < len(block.best) == most, state[1] > block.bound == most))
        if is_complete:
            assert len(block.best) == block.bound
    return np.array(results)


@pytest.mark.parametrize("method", [longest._by_programme, maxsat.solve])
def test_a_complete_method_settles_every_block(method):
    assert outcomes(method).sum(axis=0).min() > 15


@pytest.mark.parametrize(
    "method",
    [
        lambda block, budget: block.limit(block.order),
        lambda block, budget: block_bounds.by_matching(block, budget, np.arange(len(block.tails))[::-1]),
        block_bounds.by_separator,
        block_bounds.by_chain,
    ],
    ids=["period", "matching", "separator", "chain"],
)
def test_a_bound_is_never_too_low_and_often_exact(method):
    assert outcomes(method)[:, 1].sum() > 5


@pytest.mark.parametrize("ends", [None, (0, 1), (0, 2)])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_the_bound_by_parity_against_brute_force(kind, ends):
    rng, lowered = Random(0), 0
    for _ in range(25):
        graph = nx.cycle_graph(rng.randint(7, 11), kind)
        graph.add_edges_from((node, (node + rng.choice([-3, -1, 3, 4])) % len(graph)) for node in (0, 2, 5))
        for state in blocks_of(graph, ends, rng.randint(4, 7)):
            block, (arcs, bound, _, has_helper, _) = rebuilt(*state), state
            cases.finished(block_bounds.by_parity(block, cases.budget()))
            cycles = nx.simple_cycles(nx.DiGraph(arcs), bound)
            assert all(len(nodes) <= block.bound for nodes in cycles if HELPER in nodes or not has_helper)
            lowered += block.bound < bound
    assert lowered > 1


@pytest.mark.parametrize(
    ("method", "turns"),
    [
        (lambda block, _: lengthening.greedy_tour(block), 1),
        (lengthening.take_detours, 200),
        (partial(lengthening.rotate, rng=Random(0)), 100),
        (partial(longest._by_ring_finder, rng=Random(0)), 6),
    ],
    ids=["greedy", "detours", "rotations", "ring"],
)
def test_a_finder_offers_true_tours_and_often_the_longest(method, turns):
    assert outcomes(method, turns)[:, 0].sum() > 15


@pytest.mark.parametrize("ends", [None, (None, None), (0, None), (0, 9)])
@pytest.mark.parametrize("at_most", [None, 19])
def test_the_complete_methods_agree_beyond_brute_force(ends, at_most):
    for graph in families.heavy_hexagon(2, 2), families.holed_grid(4, 8):
        state, *_ = blocks_of(nx.convert_node_labels_to_integers(graph), ends, at_most)
        lengths = set()
        for method in longest._by_programme, maxsat.solve:
            block = rebuilt(*state)
            for _ in method(block, cases.budget()):
                if len(block.best) == block.bound:
                    break
            lengths |= {len(block.best), block.bound}
        assert len(lengths) == 1


@pytest.mark.parametrize("limit", ["LP_VARIABLES", "SAT_VARIABLES"])
def test_the_solver_declines_past_a_limit(limit, monkeypatch):
    block = rebuilt(*blocks_of(nx.petersen_graph(), None, 7)[0])
    monkeypatch.setattr(limits, limit, 10)
    cases.finished(maxsat.solve(block, cases.budget()))
    assert block.bound == 7
