"""Questions that a flow or a parity settles, on graphs too large for exact methods. Limits are in steps."""

from itertools import permutations
from random import Random

import networkx as nx
import pytest

import nx_ejnet as ej
from benchmarks.pieces import shuffled
from tests.step_clock import count_steps


@pytest.fixture(autouse=True)
def _steps_for_seconds(monkeypatch):
    count_steps(monkeypatch)


def sun_with_hubs(rays, hubs):
    """A cycle with a pendant node at each of its own. The pendants need `rays` links to the hubs."""
    graph = nx.cycle_graph(rays)
    graph.add_edges_from((node, rays + node) for node in range(rays))
    graph.add_edges_from((2 * rays + hub, node) for hub in range(hubs) for node in range(2 * rays))
    return graph


@pytest.mark.parametrize("rays", [21, 33])
def test_a_graph_with_no_2_factor(rays):
    graph = sun_with_hubs(rays, rays // 2)
    for form in graph, shuffled(graph, Random(0)):
        with pytest.raises(ej.NoDecompositionError, match="more links than its neighbours can take"):
            ej.hamiltonian_cycle(form, time_limit=40_000 + 30 * len(graph.edges))
    assert len(ej.hamiltonian_cycle(sun_with_hubs(rays, rays // 2 + 1), time_limit=10**6)) > 2 * rays


def rotate_or_swap(things):
    orders = list(permutations(range(things)))
    rotations = [(order, order[1:] + order[:1]) for order in orders]
    swaps = [(order, (order[1], order[0], *order[2:])) for order in orders]
    return nx.convert_node_labels_to_integers(nx.DiGraph(rotations + swaps))


@pytest.mark.parametrize("seed", range(3))
def test_a_digraph_whose_cycle_covers_are_all_even(seed):
    arcs = list(rotate_or_swap(6).edges)
    Random(seed).shuffle(arcs)
    with pytest.raises(ej.NoDecompositionError, match="their number is even"):
        ej.hamiltonian_cycle(nx.DiGraph(arcs), seed=seed, time_limit=20_000)


@pytest.mark.parametrize(
    ("sides", "target", "at_most", "longest"),
    [((15, 15), 1, 11, 10), ((15, 15), 2, 12, 11), ((15, 15), 1, 15, 15), ((11, 11, 12), 1, 9, 8)],
)
def test_a_short_path_on_a_torus_with_odd_sides_has_one_parity(sides, target, at_most, longest):
    graph = ej.lattice_graph(sides, cycles=False, time_limit=None)
    assert nx.shortest_path_length(graph, 0, target) == target
    tour = ej.longest_path(graph, 0, target, at_most=at_most, time_limit=500_000)
    assert len(tour.nodes) == tour.upper_bound == longest


def test_a_short_cycle_on_a_torus_with_odd_sides_is_even():
    graph = shuffled(ej.lattice_graph([41, 43], cycles=False), Random(0))
    tour = ej.longest_cycle(graph, at_most=21, time_limit=500_000)
    assert len(tour.nodes) == tour.upper_bound == 20
